//! A file's waveform, with the place that plays.

use egui::{Mesh, Rect, pos2};

use crate::editor::canvas::Canvas;
use crate::editor::controls::RADIUS;
use crate::editor::theme;
use crate::editor::{Action, Scene};

const TOOLTIP: &str =
    "Click to play from there. While your song plays, a loop moves by whole bars.";

pub fn show(canvas: &mut Canvas, area: Rect, scene: &Scene) {
    canvas.fill(area, RADIUS, theme::BACKGROUND);
    let (inner, duration_s) = (area.shrink(4.0), scene.sound().duration_s);
    let played = scene.playhead_s.map(|place_s| (place_s / duration_s).clamp(0.0, 1.0) as f32);
    let colour = theme::accent(scene.sound().in_use().reading.verdict);
    let (mut mesh, peaks) =
        (Mesh::default(), scene.waveform.as_ref().map_or(&[][..], |own| &own.0));
    for (column, peak) in peaks.iter().enumerate() {
        let [start, end] = [column, column + 1].map(|edge| edge as f32 / peaks.len() as f32);
        let half = (0.5 * peak * inner.height()).max(0.5);
        let corner =
            |share: f32, y: f32| pos2(inner.left() + share * inner.width(), inner.center().y + y);
        let strength = if played.is_some_and(|played| start < played) { 1.0 } else { 0.5 };
        mesh.add_colored_rect(
            Rect::from_min_max(corner(start, -half), corner(end, half)),
            theme::tint(colour, strength),
        );
    }
    canvas.shape(mesh);
    if let Some(played) = played {
        // A line would be rounded to whole pixels, and move in steps.
        let x = inner.left() + played * inner.width();
        let line = Rect::from_x_y_ranges(x - 0.75..=x + 0.75, area.y_range());
        canvas.shape(
            egui::epaint::RectShape::filled(line, 0.0, theme::TEXT).with_round_to_pixels(false),
        );
    }
    let response = canvas.explain(canvas.clickable(area, "Waveform"), TOOLTIP);
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) {
        let share = ((canvas.placement.inverse() * pointer).x - inner.left()) / inner.width();
        canvas.act(Action::Seek(f64::from(share.clamp(0.0, 0.999)) * duration_s));
    }
}
