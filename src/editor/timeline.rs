//! The key over what has been heard.

use egui::{Align2, Rect, vec2};

use super::canvas::Canvas;
use super::layout::{PADDING, take_left, take_right};
use super::theme::{self, CAPTION, Type};
use super::{Scene, wording};

/// The width of the caption that this row and the history's begin with.
pub const CAPTION_WIDTH: f32 = 52.0;

pub fn show(canvas: &Canvas, card: Rect, scene: &Scene) {
    canvas.card(card);
    let mut track = card.shrink2(vec2(PADDING, 9.0));
    canvas.text(
        take_left(&mut track, CAPTION_WIDTH, 0.0).left_center(),
        Align2::LEFT_CENTER,
        "Timeline",
        CAPTION,
    );
    let timeline = scene.timeline();
    let Some(total_s) = timeline.segments().last().map(|last| last.end_s.max(0.01)) else {
        return canvas.outline(track, 4.0, theme::RAISED);
    };
    let total = wording::clock(total_s.max(scene.reading().heard_s));
    let width = if total_s < 3600.0 { 30.0 } else { 46.0 };
    canvas.text(
        take_right(&mut track, width, 4.0).right_center(),
        Align2::RIGHT_CENTER,
        &total,
        CAPTION,
    );
    for segment in timeline.segments() {
        let x = |time_s: f32| track.left() + track.width() * time_s / total_s;
        // The gap marks a change for those who cannot tell the colours apart.
        let end = (x(segment.end_s) - 2.0).max(x(segment.start_s) + 0.5);
        let area = track.with_min_x(x(segment.start_s)).with_max_x(end);
        let colour = theme::accent(segment.verdict);
        canvas.fill(area, 4.0, theme::tint(colour, 0.36));
        let name = wording::verdict_name(segment.verdict, scene.notation);
        let (start, end) = (wording::clock(segment.start_s), wording::clock(segment.end_s));
        canvas.tooltip(area, &format!("{name}, from {start} to {end}"));
        let short =
            segment.verdict.key().map(|key| wording::short_pair(key, scene.notation)[0].clone());
        let style = Type::bold(11.0);
        let fits = |label: &String| canvas.text_width(label, style) + 4.0 < area.width();
        if let Some(label) = [name].into_iter().chain(short).find(fits) {
            canvas.text(area.center(), Align2::CENTER_CENTER, &label, style);
        }
    }
}
