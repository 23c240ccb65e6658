//! The key over what has been heard, with the chords under it.

use egui::{Id, Rect, vec2};

use super::{chord_lane, progression};
use crate::editor::canvas::Canvas;
use crate::editor::controls::captioned;
use crate::editor::layout::PADDING;
use crate::editor::theme::{self, Type};
use crate::editor::{Scene, wording};

pub fn show(canvas: &mut Canvas, place: Rect, scene: &Scene) {
    let inner = place.shrink2(vec2(PADDING, 7.0));
    let last = scene.sound().timeline.last();
    let heard = last.map(|last| wording::clock(last.end_s.max(scene.reading().heard_s)));
    let keys = captioned(canvas, canvas.tall_row(inner, 0.0, 15.0), "Timeline");
    let chords = captioned(canvas, canvas.tall_row(inner, 18.0, 17.0), &heard.unwrap_or_default());
    key_lane(canvas, keys, scene);
    let pointed = pointed_share(canvas, keys, chords);
    let shown = chord_lane::show(canvas, chords, scene, pointed);
    if shown.end - shown.start < 0.999 {
        let [left, right] =
            [shown.start, shown.end].map(|share| keys.left() + share * keys.width());
        let under = Rect::from_x_y_ranges(
            left..=right.max(left + 3.0),
            keys.bottom()..=keys.bottom() + 2.0,
        );
        canvas.fill(under, 1.0, theme::NEUTRAL);
    }
    progression::show(canvas, canvas.row(inner, 39.0, 19.0), scene);
}

/// How far along the keys the pointer is. That stays as it moves down, so a chord can be pressed.
fn pointed_share(canvas: &Canvas, keys: Rect, chords: Rect) -> Option<f32> {
    let (id, pointer) =
        (Id::unique("pointed share"), canvas.ui.input(|input| input.pointer.hover_pos()));
    let share = match pointer.map(|at| canvas.placement.inverse() * at) {
        Some(at) if keys.contains(at) => Some((at.x - keys.left()) / keys.width()),
        Some(at) if keys.union(chords).contains(at) => {
            canvas.ui.data(|data| data.get_temp(id)).flatten()
        }
        _ => None,
    };
    canvas.ui.data_mut(|data| data.insert_temp(id, share));
    share
}

fn key_lane(canvas: &Canvas, track: Rect, scene: &Scene) {
    let segments = &scene.sound().timeline;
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
            canvas.text_centred(area, &label, style);
        }
    }
}
