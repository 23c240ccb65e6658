//! What baseview leaves undone on macOS. Sizes are in points, keys already reach the host, and the
//! Open dialog floats above every window.

use std::ffi::c_int;
use std::path::{Path, PathBuf};
use std::ptr::NonNull;

use objc2::rc::Retained;
use objc2::runtime::{NSObjectProtocol, ProtocolObject};
use objc2::{
    AnyThread, ClassType, DefinedClass, MainThreadMarker, MainThreadOnly, define_class, msg_send,
    sel,
};
use objc2_app_kit::{
    NSAutoresizingMaskOptions, NSDragOperation, NSDraggingContext, NSDraggingInfo, NSDraggingItem,
    NSDraggingSession, NSDraggingSource, NSEvent, NSEventModifierFlags, NSEventType,
    NSPasteboardTypeFileURL, NSView, NSWorkspace,
};
use objc2_foundation::{NSArray, NSPoint, NSRect, NSSize, NSString, NSURL};
use raw_window_handle::{RawDisplayHandle, RawWindowHandle};

use super::drop_zone::DropZone;
use super::system::System;

const ICON_POINTS: f64 = 32.0;

// From sys/resource.h, as the libc crate lacks them.
const IOPOL_TYPE_DISK: c_int = 0;
const IOPOL_SCOPE_THREAD: c_int = 1;
const IOPOL_THROTTLE: c_int = 3;
unsafe extern "C" {
    fn setiopolicy_np(kind: c_int, scope: c_int, policy: c_int) -> c_int;
}

/// The editor's view owns the overlay, and outlives this.
pub struct MacOs(NonNull<Overlay>);

// SAFETY: the pointer is followed on the main thread alone.
unsafe impl Send for MacOs {}

impl System for MacOs {
    fn keep_library_loaded() {
        super::pin::keep_library_loaded();
    }

    fn is_visible(&self) -> bool {
        // SAFETY: as above.
        let overlay = MainThreadMarker::new().map(|_| unsafe { self.0.as_ref() });
        overlay.is_none_or(|overlay| overlay.window().is_some_and(|window| window.isVisible()))
    }

    fn holds_the_button(&self) -> bool {
        NSEvent::pressedMouseButtons() & 1 != 0
    }

    fn lower_priority() {
        // SAFETY: they take numbers alone.
        unsafe {
            libc::pthread_set_qos_class_self_np(libc::qos_class_t::QOS_CLASS_UTILITY, 0);
            setiopolicy_np(IOPOL_TYPE_DISK, IOPOL_SCOPE_THREAD, IOPOL_THROTTLE);
        }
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
        Some(Self(NonNull::from(&*overlay)))
    }

    fn drag_out(&mut self, path: &Path) {
        if MainThreadMarker::new().is_some() {
            // SAFETY: as above.
            unsafe { self.0.as_ref() }.begin_drag(path);
        }
    }
}

define_class!(
    /// A clear view over the editor, which takes and starts drags, and lets the mouse through.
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
        fn entered(&self, drag: &ProtocolObject<dyn NSDraggingInfo>) -> NSDragOperation {
            let is_own = drag.draggingSource().is_some_and(|source| source.downcast_ref::<Self>().is_some());
            self.ivars().set_hovered(!is_own);
            if is_own { NSDragOperation::None } else { NSDragOperation::Copy }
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

    unsafe impl NSObjectProtocol for Overlay {}

    unsafe impl NSDraggingSource for Overlay {
        #[unsafe(method(draggingSession:sourceOperationMaskForDraggingContext:))]
        fn allowed(&self, _: &NSDraggingSession, _: NSDraggingContext) -> NSDragOperation {
            NSDragOperation::Copy
        }
    }
);

impl Overlay {
    /// A drag needs one, and baseview keeps the real ones.
    fn drag_event(&self) -> Option<Retained<NSEvent>> {
        let window = self.window()?;
        NSEvent::mouseEventWithType_location_modifierFlags_timestamp_windowNumber_context_eventNumber_clickCount_pressure(
            NSEventType::LeftMouseDragged,
            window.mouseLocationOutsideOfEventStream(),
            NSEventModifierFlags::empty(),
            0.0,
            window.windowNumber(),
            None,
            0,
            1,
            1.0,
        )
    }

    fn begin_drag(&self, path: &Path) -> Option<()> {
        let (path, event) = (NSString::from_str(path.to_str()?), self.drag_event()?);
        let url = NSURL::fileURLWithPath(&path);
        let item = NSDraggingItem::initWithPasteboardWriter(
            NSDraggingItem::alloc(),
            ProtocolObject::from_ref(&*url),
        );
        let at = self.convertPoint_fromView(event.locationInWindow(), None);
        let corner = NSPoint::new(at.x - ICON_POINTS / 2.0, at.y - ICON_POINTS / 2.0);
        let (frame, icon) = (
            NSRect::new(corner, NSSize::new(ICON_POINTS, ICON_POINTS)),
            NSWorkspace::sharedWorkspace().iconForFile(&path),
        );
        // SAFETY: an image is one of the kinds of contents that it takes.
        unsafe { item.setDraggingFrame_contents(frame, Some(&icon)) };
        let items = NSArray::from_retained_slice(&[item]);
        self.beginDraggingSessionWithItems_event_source(
            &items,
            &event,
            ProtocolObject::from_ref(self),
        );
        Some(())
    }
}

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
