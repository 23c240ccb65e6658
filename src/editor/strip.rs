//! The compact strip: the answer alone.

use egui::{Align2, Rect, vec2};

use super::canvas::Canvas;
use super::layout::take_right;
use super::theme::BODY;
use super::{Scene, answer, wording};

pub fn show(canvas: &mut Canvas, area: Rect, scene: &Scene) {
    // The right margin leaves room for the corner that resizes the window.
    let inner = Rect::from_min_max(area.min + vec2(12.0, 7.0), area.max - vec2(18.0, 5.0));
    let (top, mut bottom) = inner.split_top_bottom_at_y(inner.top() + 40.0);
    bottom.min.y += 3.0;
    let copied = answer::copy_on_click(canvas, top, scene);
    answer::headline(canvas, top, scene);
    let reading = scene.reading();
    if let Some(score) = reading.confidence().filter(|_| reading.chord.is_none()) {
        let mut words = wording::confidence(score, reading.method);
        if let Some(score) = reading.notes_confidence() {
            words += &format!(" · notes {}", wording::score(score, reading.method));
        }
        canvas.text(
            take_right(&mut bottom, 166.0, 6.0).right_center(),
            Align2::RIGHT_CENTER,
            &words,
            BODY,
        );
    }
    answer::origin(canvas, bottom, scene, copied);
}
