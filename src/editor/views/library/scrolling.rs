//! Which rows are in sight. egui's own area counts in points, and an `f32` of those is too coarse
//! for a million rows.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use egui::{Id, Rect, Sense, vec2};

use super::row::HEIGHT;
use crate::editor::Listing;
use crate::editor::canvas::Canvas;
use crate::editor::theme;

const SHORTEST_HANDLE: f32 = 24.0;
/// So many rows stay in sight past the one that was stepped to.
const MARGIN_ROWS: f64 = 1.0;

#[derive(Clone, Copy, Default)]
struct Scroll {
    first_row: f64,
    /// A hash of the view and the folder.
    view: u64,
    /// Those of the listing, once its selected row has been brought into sight.
    steps: Option<u32>,
}

/// The row at the top of `rows`, with the share of it that is out of sight. It draws the `bar` too.
pub fn first_row(canvas: &Canvas, rows: Rect, bar: Rect, listing: &Listing) -> f64 {
    let (id, room) = (Id::unique("scroll"), f64::from(rows.height() / HEIGHT));
    let name = listing.dropped.as_ref().map(|dropped| &dropped.name);
    let view = BuildHasherDefault::<DefaultHasher>::default().hash_one((&listing.view, name));
    let mut scroll = match canvas.ui.data(|data| data.get_temp::<Scroll>(id)) {
        Some(scroll) if scroll.view == view => scroll,
        // Another search starts at its top, and a new window at the row that was selected.
        other => Scroll { view, steps: other.map(|_| listing.steps), first_row: 0.0 },
    };
    if let Some(row) = listing.selected.filter(|_| scroll.steps != Some(listing.steps)) {
        let row = row as f64;
        scroll.first_row =
            scroll.first_row.max(row + 1.0 + MARGIN_ROWS - room).min(row - MARGIN_ROWS);
    }
    if listing.rows.count() > 0 {
        scroll.steps = Some(listing.steps);
    }
    if canvas.ui.rect_contains_pointer(canvas.placement * rows.union(bar)) {
        let points = canvas.ui.input(|input| input.smooth_scroll_delta().y);
        scroll.first_row -= f64::from(points / canvas.scale() / HEIGHT);
    }
    let last = (listing.rows.count() as f64 - room).max(0.0);
    scroll.first_row = scroll.first_row.clamp(0.0, last);
    if last > 0.0 {
        scroll.first_row =
            last * handle(canvas, bar, room / (last + room), scroll.first_row / last);
    }
    canvas.ui.data_mut(|data| data.insert_temp(id, scroll));
    scroll.first_row
}

/// Both are shares: of the list that is in sight, and of the way down. Returns the second anew.
fn handle(canvas: &Canvas, bar: Rect, in_sight: f64, mut down: f64) -> f64 {
    let length = (in_sight as f32 * bar.height()).max(SHORTEST_HANDLE);
    let (id, travel) = (Id::unique("scroll bar"), (bar.height() - length).max(1.0));
    let response = canvas.ui.interact(canvas.placement * bar, id, Sense::DRAG);
    if let Some(pointer) = response.interact_pointer_pos() {
        let y = (canvas.placement.inverse() * pointer).y - bar.top();
        if response.drag_started() {
            let on_it = Some(y - down as f32 * travel).filter(|grip| (0.0..=length).contains(grip));
            canvas.ui.data_mut(|data| data.insert_temp(id, on_it.unwrap_or(length / 2.0)));
        }
        let grip = canvas.ui.data(|data| data.get_temp(id)).unwrap_or(length / 2.0);
        down = f64::from((y - grip) / travel).clamp(0.0, 1.0);
    }
    let area = Rect::from_min_size(
        bar.min + vec2(bar.width() - 6.0, down as f32 * travel),
        vec2(5.0, length),
    );
    let strength = if response.hovered() || response.dragged() { 0.7 } else { 0.35 };
    canvas.fill(area, 2.5, theme::tint(theme::NEUTRAL, strength));
    down
}
