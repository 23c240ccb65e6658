//! The key over what has been heard, with the chords under it.

use egui::{Align2, Rect, vec2};

use super::{chord_lane, progression};
use crate::editor::canvas::Canvas;
use crate::editor::controls::captioned;
use crate::editor::layout::PADDING;
use crate::editor::theme::{self, Type};
use crate::editor::{Scene, wording};

pub fn show(canvas: &mut Canvas, place: Rect, scene: &Scene) {
    let inner = place.shrink2(vec2(PADDING, 7.0));
    let row = |top: f32, height: f32| {
        Rect::from_min_size(inner.min + vec2(0.0, top), vec2(inner.width(), height))
    };
    let last = scene.timeline().last();
    let heard = last.map(|last| wording::clock(last.end_s.max(scene.reading().heard_s)));
    let keys = captioned(canvas, row(0.0, 15.0), "Timeline");
    let chords = captioned(canvas, row(18.0, 17.0), &heard.unwrap_or_default());
    key_lane(canvas, keys, scene);
    let pointer = canvas.ui.input(|input| input.pointer.hover_pos());
    let pointer = pointer
        .map(|at| canvas.placement.inverse() * at)
        .filter(|at| keys.union(chords).contains(*at));
    let shown = chord_lane::show(
        canvas,
        chords,
        scene,
        pointer.map(|at| (at.x - keys.left()) / keys.width()),
    );
    if shown.end - shown.start < 0.999 {
        let [left, right] =
            [shown.start, shown.end].map(|share| keys.left() + share * keys.width());
        canvas.outline(keys.with_min_x(left).with_max_x(right.max(left + 3.0)), 4.0, theme::TEXT);
    }
    progression::show(canvas, row(39.0, 19.0), scene);
}

fn key_lane(canvas: &Canvas, track: Rect, scene: &Scene) {
    let segments = scene.timeline();
    let Some(total_s) = segments.last().map(|last| last.end_s.max(0.01)) else {
        return canvas.outline(track, 4.0, theme::RAISED);
    };
    for segment in segments {
        let x = |time_s: f32| track.left() + track.width() * time_s / total_s;
        // The gap marks a change for those who cannot tell the colours apart.
        let end = (x(segment.end_s) - 2.0).max(x(segment.start_s) + 0.5);
        let area = track.with_min_x(x(segment.start_s)).with_max_x(end);
        let (verdict, colour) = (segment.verdict, theme::accent(segment.verdict));
        canvas.fill(area, 4.0, theme::tint(colour, 0.36));
        let name = wording::verdict_name(verdict, scene.notation);
        let (start, end) = (wording::clock(segment.start_s), wording::clock(segment.end_s));
        canvas.tooltip(area, &format!("{name}, from {start} to {end}"));
        let short = verdict.key().map(|key| wording::short_pair(key, scene.notation)[0].clone());
        let style = Type::bold(10.5);
        let fits = |label: &String| canvas.text_width(label, style) + 4.0 < area.width();
        if let Some(label) = [name].into_iter().chain(short).find(fits) {
            canvas.text(area.center(), Align2::CENTER_CENTER, &label, style);
        }
    }
}
