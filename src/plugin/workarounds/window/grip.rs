//! The corner that resizes the window. nice-plug-egui's does that inside the frame, before the host
//! has agreed.

use egui::{CentralPanel, Id, Rect, Sense, Ui, UiBuilder, Vec2};
use nice_plug_egui::resizable_window::paint_resize_corner;

use crate::editor::{LARGEST_SIZE, SMALLEST_SIZE};

/// Fills the window with `draw`. Also returns the size that the corner has just been dragged to.
pub fn around<R>(ui: &mut Ui, draw: impl FnOnce(&mut Ui) -> R) -> (R, Option<Vec2>) {
    let panel = CentralPanel::default().show(ui, |ui| {
        let (id, window) = (Id::unique("grip"), ui.clip_rect());
        let mut access = ui.new_child(UiBuilder::new().max_rect(window));
        let drawn = draw(&mut access);
        let corner = window.max - Vec2::splat(ui.visuals().resize_corner_size);
        let grip = ui.interact(Rect::from_min_max(corner, window.max), id, Sense::drag());
        paint_resize_corner(&access, &grip);
        if grip.drag_started() {
            ui.data_mut(|data| data.insert_temp(id, window.size()));
        }
        let has_moved = grip.drag_started() || grip.drag_delta() != Vec2::ZERO;
        let size = ui.data(|data| data.get_temp::<Vec2>(id)).zip(grip.total_drag_delta());
        let size = size.filter(|_| has_moved).map(|(before, moved)| (before + moved).round());
        (drawn, size.map(|size| size.clamp(SMALLEST_SIZE, LARGEST_SIZE)))
    });
    panel.inner
}
