//! Which of the keyboard's keys the editor uses. All others are the DAW's.

use egui::{Context, EventFilter, Id, Key, Modifiers, Rect, Sense, Ui};

/// Each has those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keys {
    None,
    UpAndDown,
    /// While the user types.
    All,
}

fn list_id() -> Id {
    Id::unique("the list's keys")
}

/// After a frame.
pub fn keys_in_use(context: &Context) -> Keys {
    match context.memory(|memory| memory.focused()) {
        _ if context.text_edit_focused() => Keys::All,
        Some(id) if id == list_id() => Keys::UpAndDown,
        _ => Keys::None,
    }
}

/// How many rows further down the arrows have asked for. That ends any typing, so that the space bar
/// is the DAW's again.
pub fn take_steps(ui: &Ui) -> isize {
    let presses = |key| {
        ui.input_mut(|input| {
            if input.modifiers.is_none() {
                input.count_and_consume_key(Modifiers::NONE, key)
            } else {
                0
            }
        })
    };
    let steps = presses(Key::ArrowDown) as isize - presses(Key::ArrowUp) as isize;
    if steps != 0 {
        ui.memory_mut(|memory| memory.request_focus(list_id()));
    }
    steps
}

/// egui-baseview keeps no key from the host unless something has the focus.
pub fn keep_for_the_list(ui: &Ui) {
    ui.interact(Rect::ZERO, list_id(), Sense::focusable_noninteractive());
    let all =
        EventFilter { tab: true, horizontal_arrows: true, vertical_arrows: true, escape: true };
    ui.memory_mut(|memory| {
        if memory.focused().is_none() {
            memory.request_focus(list_id());
        }
        memory.set_focus_lock_filter(list_id(), all);
    });
}
