//! The tempo, on a tile beside the key's badge.

use egui::{Align2, Rect, vec2};

use crate::analysis::Tempo;
use crate::editor::canvas::Canvas;
use crate::editor::layout::{take_left, take_right};
use crate::editor::theme::{self, Type};
use crate::editor::{Action, wording};
use crate::sound::COUNTED_BPM;

/// A tile lower than this has no room for buttons.
const ROOMY: f32 = 50.0;

pub fn show(canvas: &mut Canvas, tile: Rect, tempo: Option<Tempo>) {
    let height = tile.height();
    // A sure tempo is as bright as the key's badge, and is found as fast.
    let (fill, colour, hovered) = match tempo.is_some_and(Tempo::is_sure) {
        true => (theme::TEXT, theme::INK, theme::NEUTRAL),
        false => (theme::RAISED, theme::NEUTRAL, theme::SELECTED),
    };
    canvas.fill(tile, 0.18 * height, fill);
    let (upper, mut lower) = tile.shrink(0.06 * height).split_top_bottom_at_fraction(0.68);
    let (number, style) = (wording::tempo(tempo), Type::bold(0.58 * height).coloured(colour));
    let style = canvas.fitted(&number, style, 0.92 * upper.width());
    canvas.text(upper.center() + vec2(0.0, 1.0), Align2::CENTER_CENTER, &number, style);
    canvas.text_centred(lower, "BPM", Type::bold(10.5).coloured(colour));
    canvas.tooltip(upper, &wording::about_tempo(tempo));
    let Some(tempo) = tempo.filter(|_| height >= ROOMY) else { return };
    for (area, label, name, factor) in [
        (take_left(&mut lower, 26.0, 0.0), "½", "Halve the tempo", 0.5),
        (take_right(&mut lower, 26.0, 0.0), "×2", "Double the tempo", 2.0),
    ] {
        let bpm = factor * tempo.bpm;
        if !COUNTED_BPM.contains(&bpm) {
            continue;
        }
        let tooltip = format!("Count it as {} BPM.", wording::bpm(bpm));
        let response = canvas.explain(canvas.clickable(area, name), &tooltip);
        let strength = if response.hovered() { 1.0 } else { 0.4 };
        canvas.fill(area, 7.0, fill.lerp_to_gamma(hovered, strength));
        canvas.text_centred(area, label, Type::regular(11.5).coloured(colour));
        if response.clicked() {
            canvas.act(Action::CountTempoAs(bpm));
        }
    }
}
