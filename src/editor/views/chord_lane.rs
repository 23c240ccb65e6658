//! The chords in order, under the timeline's keys. Of a long piece it shows a window.

use std::ops::Range;

use egui::Rect;

use crate::analysis::ChordSpan;
use crate::audition::Tone;
use crate::editor::Scene;
use crate::editor::canvas::Canvas;
use crate::editor::theme::{self, Type};

/// The window is as long as leaves a chord of middling length this much room for its name.
const NAME_WIDTH: f32 = 34.0;
/// Eight bars at 96 BPM, so that a loop is shown whole.
const SHORTEST_WINDOW_S: f32 = 20.0;

/// `pointer` is the share of the whole piece that is pointed at. Returns the shares on show.
pub fn show(canvas: &mut Canvas, lane: Rect, scene: &Scene, pointer: Option<f32>) -> Range<f32> {
    // As in the lane of keys, gaps of silence take no room.
    let spans = || scene.sound().chords.iter().filter(|span| !span.is_gap);
    let mut lengths_s: Vec<_> = spans().filter_map(|s| s.chord.and(Some(s.length_s()))).collect();
    lengths_s.sort_by(f32::total_cmp);
    let Some(middling_s) = lengths_s.get(lengths_s.len() / 2) else {
        canvas.outline(lane, 4.0, theme::RAISED);
        return 0.0..1.0;
    };
    let total_s: f32 = spans().map(ChordSpan::length_s).sum();
    let window_s = (middling_s * lane.width() / NAME_WIDTH).max(SHORTEST_WINDOW_S).min(total_s);
    let unpointed = if scene.shown_file().is_some() { 0.0 } else { 1.0 };
    let first_s = pointer.unwrap_or(unpointed) * total_s - window_s / 2.0;
    let first_s = first_s.clamp(0.0, total_s - window_s);
    let x =
        |time_s: f32| lane.left() + lane.width() * ((time_s - first_s) / window_s).clamp(0.0, 1.0);
    let mut start_s = 0.0;
    for span in spans() {
        let (left, right) = (x(start_s), x(start_s + span.length_s()) - 2.0);
        start_s += span.length_s();
        if right > left {
            block(canvas, lane.with_min_x(left).with_max_x(right), span, scene);
        }
    }
    first_s / total_s..(first_s + window_s) / total_s
}

fn block(canvas: &mut Canvas, area: Rect, span: &ChordSpan, scene: &Scene) {
    let Some(chord) = span.chord else { return };
    let (name, mut style) =
        (format!("{:#}", chord.spelled(scene.reading().tonality())), Type::bold(11.0));
    let response =
        canvas.pressable(area, &format!("{name} at {:.0} s", span.start_s), Tone::Chord(chord));
    if scene.pressed == Some(Tone::Chord(chord)) {
        canvas.fill(area, 4.0, theme::tint(theme::TEXT, 0.36));
    } else if span.is_sure() {
        canvas.fill(area, 4.0, theme::HOVERED);
        response.on_hover_text(format!("{name}. Hold to hear it."));
    } else {
        canvas.outline(area, 4.0, theme::HOVERED);
        response.on_hover_text(format!("Perhaps {name}. Hold to hear it."));
        style = Type::regular(11.0).coloured(theme::QUIET_TEXT);
    }
    let style = canvas.fitted(&name, style, area.width() - 3.0);
    if style.size >= 8.5 {
        canvas.text_centred(area, &name, style);
    }
}
