//! The library's picture: the `search` and the `filters` at the top, the `list`, and the `chosen` file.

mod chosen;
mod filters;
mod folders;
mod list;
mod row;
mod scrolling;
mod search;
mod status;

use egui::Rect;

use super::{matching, settings, strip, volume};
use crate::editor::canvas::Canvas;
use crate::editor::controls::button;
use crate::editor::layout::{LibraryAreas, take_left, take_right};
use crate::editor::theme::CAPTION;
use crate::editor::{LibraryAction, Listing, Scene, keys};

pub fn show(canvas: &mut Canvas, areas: LibraryAreas, listing: &Listing, scene: &Scene) {
    let steps = keys::take_steps(canvas.ui);
    if steps != 0 {
        canvas.act(LibraryAction::Step(steps));
    }
    header(canvas, areas.header, listing, scene);
    filters::show(canvas, areas.filters, listing, scene);
    canvas.card(areas.list);
    let rows = status::show(canvas, areas.list.shrink(6.0), listing, scene);
    list::show(canvas, rows, listing, scene);
    chosen::show(canvas, areas.chosen, listing, scene);
    keys::keep_for_the_list(canvas.ui);
}

fn header(canvas: &mut Canvas, mut area: Rect, listing: &Listing, scene: &Scene) {
    let tooltip = "Go back to the key, tempo and chords of one sound.";
    if button(canvas, take_left(&mut area, 64.0, 8.0), "Answer", tooltip).clicked() {
        canvas.act(LibraryAction::Show(false));
    }
    settings::show(canvas, take_right(&mut area, 26.0, 6.0), scene);
    strip::offer(canvas, take_right(&mut area, 26.0, 6.0));
    volume::show(canvas, take_right(&mut area, volume::WIDTH, 14.0), scene);
    matching::picker(canvas, take_right(&mut area, 88.0, 6.0), scene);
    let caption = if scene.project_key_is_apart { "This track" } else { "Project" };
    let place = take_right(&mut area, canvas.text_width(caption, CAPTION), 14.0);
    canvas.text_left(place, caption, CAPTION);
    search::show(canvas, area, &listing.view, scene);
}
