//! What baseview leaves undone on macOS. Sizes are in points, keys already reach the host, and the
//! Open dialog floats above every window.

use std::path::PathBuf;

use objc2::rc::Retained;
use objc2::runtime::ProtocolObject;
use objc2::{
    ClassType, DefinedClass, MainThreadMarker, MainThreadOnly, define_class, msg_send, sel,
};
use objc2_app_kit::{
    NSAutoresizingMaskOptions, NSDragOperation, NSDraggingInfo, NSPasteboardTypeFileURL, NSView,
};
use objc2_foundation::{NSArray, NSPoint, NSURL};
use raw_window_handle::{RawDisplayHandle, RawWindowHandle};

use super::drop_zone::DropZone;
use super::system::System;

/// It holds nothing, since the editor's view owns the overlay.
pub struct MacOs;

impl System for MacOs {
    fn keep_library_loaded() {
        super::pin::keep_library_loaded();
    }

    /// baseview calls this unchecked, and it came with macOS 14.
    fn can_draw() -> bool {
        NSView::class().responds_to(sel!(displayLinkWithTarget:selector:))
    }

    fn attach(window: RawWindowHandle, _: RawDisplayHandle, drops: DropZone) -> Option<Self> {
        let RawWindowHandle::AppKit(handle) = window else { return None };
        let overlay = Overlay::alloc(MainThreadMarker::new()?).set_ivars(drops);
        // SAFETY: the handle is baseview's living view, and this is the main thread.
        let view: &NSView = unsafe { handle.ns_view.cast().as_ref() };
        // SAFETY: this is NSView's own initialiser.
        let overlay: Option<Retained<Overlay>> =
            unsafe { msg_send![super(overlay), initWithFrame: view.bounds()] };
        let overlay = overlay?;
        overlay.setAutoresizingMask(
            NSAutoresizingMaskOptions::ViewWidthSizable
                | NSAutoresizingMaskOptions::ViewHeightSizable,
        );
        // SAFETY: it is a constant.
        overlay
            .registerForDraggedTypes(&NSArray::from_slice(&[unsafe { NSPasteboardTypeFileURL }]));
        view.addSubview(&overlay);
        Some(Self)
    }
}

define_class!(
    /// A clear view over the editor, which takes drags and lets the mouse through.
    // SAFETY: NSView may be subclassed, and each method has the signature that AppKit declares.
    #[unsafe(super(NSView))]
    #[thread_kind = MainThreadOnly]
    #[ivars = DropZone]
    struct Overlay;

    impl Overlay {
        #[unsafe(method(hitTest:))]
        fn hit_test(&self, _: NSPoint) -> *mut NSView {
            std::ptr::null_mut()
        }

        #[unsafe(method(draggingEntered:))]
        fn entered(&self, _: &ProtocolObject<dyn NSDraggingInfo>) -> NSDragOperation {
            self.ivars().set_hovered(true);
            NSDragOperation::Copy
        }

        #[unsafe(method(draggingExited:))]
        fn exited(&self, _: Option<&ProtocolObject<dyn NSDraggingInfo>>) {
            self.ivars().set_hovered(false);
        }

        #[unsafe(method(performDragOperation:))]
        fn perform(&self, drag: &ProtocolObject<dyn NSDraggingInfo>) -> bool {
            self.ivars().drop_files(paths(drag));
            true
        }
    }
);

fn paths(drag: &ProtocolObject<dyn NSDraggingInfo>) -> Vec<PathBuf> {
    let items = drag.draggingPasteboard().pasteboardItems().unwrap_or_default();
    let paths = items.iter().filter_map(|item| {
        // SAFETY: it is a constant.
        let url = item.stringForType(unsafe { NSPasteboardTypeFileURL })?;
        // Finder's URLs hold a file's id, and not its path.
        Some(NSURL::URLWithString(&url)?.filePathURL()?.path()?.to_string().into())
    });
    paths.collect()
}
