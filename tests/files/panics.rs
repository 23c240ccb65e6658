//! Tells our own panics from a decoder's. Both are caught, and become the same error.

use std::cell::RefCell;
use std::panic;
use std::sync::Once;

thread_local!(static OURS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

/// Runs `work`, and lists each panic in it that did not begin in another crate.
pub fn of_our_own(work: impl FnOnce()) -> Vec<String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if panic.location().is_none_or(|place| !place.file().contains("registry")) {
                OURS.with_borrow_mut(|ours| ours.push(panic.to_string()));
            }
            usual(panic);
        }));
    });
    OURS.take();
    work();
    OURS.take()
}
