//! Ends a press whose release will never come.
//!
//! The system keeps the release that ends a drag out, and Windows sends none once Alt-Tab has taken the
//! pointer away. egui would go on with the press: a note would hang, and nothing else could be dragged.
//! A release of our own would not do, as egui-baseview drops one that comes from outside the window.

use std::time::Duration;

use egui::Context;

/// The real release may only be on its way.
const GRACE_PERIOD: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct LostButton {
    since_s: Option<f64>,
}

impl LostButton {
    /// For each frame. `is_held` asks the system whether the button is still down for this window.
    pub fn watch(&mut self, context: &Context, is_held: impl FnOnce() -> bool) {
        let (is_down, now_s) = context.input(|input| (input.pointer.primary_down(), input.time));
        self.since_s = (is_down && !is_held()).then(|| self.since_s.unwrap_or(now_s));
        if self.since_s.is_some_and(|since_s| now_s - since_s >= GRACE_PERIOD.as_secs_f64()) {
            context.input_mut(|input| input.pointer = Default::default());
            context.stop_dragging();
        }
    }
}
