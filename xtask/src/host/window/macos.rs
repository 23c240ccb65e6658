//! The host's window on macOS. Its sizes are in points, as the plugin's are there.

use std::ffi::c_void;

use anyhow::{Context, Result};
use objc2::rc::{Retained, autoreleasepool};
use objc2::{MainThreadMarker, MainThreadOnly};
use objc2_app_kit::{
    NSApplication, NSApplicationActivationPolicy, NSBackingStoreType, NSEventMask, NSView,
    NSWindow, NSWindowStyleMask,
};
use objc2_foundation::{NSDate, NSDefaultRunLoopMode, NSPoint, NSRect, NSSize, NSString};

use super::frame::Frame;
use crate::host::plugin::Pixels;

pub struct MacFrame {
    application: Retained<NSApplication>,
    window: Retained<NSWindow>,
    view: Retained<NSView>,
}

// SAFETY: Keyglass asks for a size on the main thread alone, and nothing else shares the frame.
unsafe impl Send for MacFrame {}
unsafe impl Sync for MacFrame {}

impl Frame for MacFrame {
    fn titled(title: &str) -> Result<Self> {
        let main = MainThreadMarker::new().context("windows belong to the main thread")?;
        let application = NSApplication::sharedApplication(main);
        application.setActivationPolicy(NSApplicationActivationPolicy::Regular);
        application.finishLaunching();
        let area = NSRect::new(NSPoint::new(200.0, 600.0), NSSize::new(100.0, 100.0));
        let style =
            NSWindowStyleMask::Titled | NSWindowStyleMask::Closable | NSWindowStyleMask::Resizable;
        // SAFETY: the window is told at once that closing must not release it.
        let window = unsafe {
            let (made, store) = (NSWindow::alloc(main), NSBackingStoreType::Buffered);
            let window = NSWindow::initWithContentRect_styleMask_backing_defer(
                made, area, style, store, false,
            );
            window.setReleasedWhenClosed(false);
            window
        };
        window.setTitle(&NSString::from_str(title));
        window.makeKeyAndOrderFront(None);
        window.orderFrontRegardless();
        let view = window.contentView().context("the window has no view")?;
        Ok(Self { application, window, view })
    }

    fn handle(&self) -> *mut c_void {
        Retained::as_ptr(&self.view).cast_mut().cast()
    }

    fn fit(&self, [width, height]: Pixels) -> Result<()> {
        self.window.setContentSize(NSSize::new(width.into(), height.into()));
        Ok(())
    }

    fn repaint(&self) {
        self.window.display();
    }

    fn size(&self) -> Result<Pixels> {
        let size = self.view.frame().size;
        Ok([size.width as u32, size.height as u32])
    }

    fn is_closed(&self) -> bool {
        !self.window.isVisible() && !self.application.isHidden()
    }

    fn pause(&self, seconds: f64) {
        autoreleasepool(|_| {
            let end = NSDate::dateWithTimeIntervalSinceNow(seconds);
            // SAFETY: it is a constant.
            let (mode, any) = (unsafe { NSDefaultRunLoopMode }, NSEventMask::Any);
            let application = &self.application;
            while let Some(event) = application.nextEventMatchingMask_untilDate_inMode_dequeue(
                any,
                Some(&end),
                mode,
                true,
            ) {
                application.sendEvent(&event);
            }
        });
    }
}
