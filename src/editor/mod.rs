//! The editor: it draws a [`Scene`], and returns the [`Action`]s that the user asked for.
//!
//! It knows nothing of hosts or windows, and `wording` and `advice` hold what its `views` say.

mod action;
mod advice;
mod canvas;
mod controls;
mod keys;
mod layout;
mod lineup;
pub(crate) mod pasted_path;
mod scene;
mod shorten;
#[cfg(test)]
mod tests;
mod theme;
mod views;
mod wording;

pub use action::{Action, Edit, LibraryAction, Request};
pub use keys::{Keys, keys_in_use};
pub use layout::Zoom;
pub(crate) use layout::{DEFAULT_SIZE, LARGEST_SIZE, SMALLEST_SIZE};
pub use scene::{Dropped, Listing, Playing, Progress, Scene};
pub(crate) use theme::{BACKGROUND, install as install_theme};

use self::canvas::Canvas;
use self::layout::Layout;
use self::views::{
    answer, chords, footer, header, history, keyboard, library, matching, notice, player, strip,
    timeline,
};

pub fn show(ui: &mut egui::Ui, scene: &Scene) -> Vec<Action> {
    let window = ui.clip_rect();
    ui.painter().rect_filled(window, 0.0, BACKGROUND);
    let (placement, layout) =
        layout::arrange(window, scene.listing.is_some().then_some(scene.zoom));
    let mut canvas = Canvas::new(ui, placement);
    match layout {
        Layout::Strip(area) => strip::show(&mut canvas, area, scene),
        Layout::Library(areas) => {
            if let Some(listing) = &scene.listing {
                library::show(&mut canvas, areas, listing, scene);
            }
        }
        Layout::Answer(areas) => {
            canvas.stretch = areas.stretch;
            areas.cards.into_iter().for_each(|card| canvas.card(card));
            header::show(&mut canvas, areas.header, scene);
            answer::show(&mut canvas, areas.answer, scene);
            player::show_or_the_wheel(&mut canvas, areas.wheel, scene);
            keyboard::show(&mut canvas, areas.keyboard, scene);
            chords::show(&mut canvas, areas.chords, scene);
            timeline::show(&mut canvas, areas.timeline, scene);
            history::show(&mut canvas, areas.history, scene);
            matching::show(&mut canvas, areas.matching, scene);
            footer::show(&mut canvas, areas.footer, scene);
        }
    }
    // Wherever the pointer has gone, and whatever has become of the place that it pressed.
    if (scene.pressed.is_some() || scene.is_making_a_file)
        && !canvas.ui.input(|input| input.pointer.primary_down())
    {
        canvas.act(Action::Release);
    }
    let actions = canvas.into_actions();
    if scene.file_hovers {
        notice::show(ui, "Drop for key and tempo", "Files, or a whole folder.", theme::SIGNAL);
    }
    actions
}

/// Takes the place of an editor whose drawing has panicked.
pub fn show_fault(ui: &mut egui::Ui) {
    ui.painter().rect_filled(ui.ctx().content_rect(), 0.0, BACKGROUND);
    let advice = "Keyglass still listens. Close this window and open it again.";
    notice::show(ui, "This window has failed", advice, theme::FAULT);
}
