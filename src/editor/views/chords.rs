//! The scale's seven chords, and the one that plays.

use egui::{Align2, Color32, Rect, vec2};

use crate::audition::Tone;
use crate::editor::Scene;
use crate::editor::canvas::Canvas;
use crate::editor::layout::columns;
use crate::editor::theme::{self, CAPTION, Type};
use crate::theory::{Chord, HeardChord};

pub fn show(canvas: &mut Canvas, place: Rect, scene: &Scene) {
    let (upper, lower) = place.shrink(9.0).split_top_bottom_at_fraction(0.5);
    let rows = [upper.with_max_y(upper.bottom() - 2.0), lower.with_min_y(lower.top() + 2.0)];
    let cells: Vec<_> = rows.into_iter().flat_map(|row| columns(row, 4, 4.0)).collect();
    let reading = scene.reading();
    let (tonality, accent) = (reading.tonality(), theme::accent(reading.verdict));
    let mut playing = scene.playing_chord().map(|chord| chord.spelled(tonality));
    for (degree, &area) in cells[1..].iter().enumerate() {
        let Some(chord) = tonality.map(|tonality| tonality.chords()[degree]) else {
            canvas.outline(area, 6.0, theme::RAISED);
            continue;
        };
        match playing.take_if(|p| (p.root, p.quality.triad()) == (chord.root, chord.quality)) {
            Some(playing) => cell(canvas, area, playing, Some(accent), scene),
            None => cell(canvas, area, chord, None, scene),
        }
    }
    // A chord from outside the key takes the caption's place.
    match playing.filter(|_| tonality.is_some()) {
        Some(outsider) => cell(canvas, cells[0], outsider, Some(theme::NEUTRAL), scene),
        None => _ = canvas.text_centred(cells[0], "Chords", CAPTION),
    }
}

fn cell(canvas: &mut Canvas, area: Rect, chord: Chord, light: Option<Color32>, scene: &Scene) {
    let tone = Tone::Chord(HeardChord { root: chord.root.pitch_class(), quality: chord.quality });
    let response = canvas
        .pressable(area, &format!("the chord {chord}"), tone)
        .on_hover_text("Hold to hear it.");
    let light = (scene.pressed == Some(tone)).then_some(theme::TEXT).or(light);
    let unlit = canvas.raised(response.hovered());
    canvas.fill(area, 6.0, light.map_or(unlit, |light| theme::tint(light, 0.36)));
    if let Some(light) = light {
        canvas.outline(area, 6.0, light);
    }
    let name = if light.is_some() { Type::bold(12.5) } else { Type::regular(12.5) };
    for (y, text, style) in [(-7.0, format!("{chord:#}"), name), (8.0, chord.numeral(), CAPTION)] {
        let style = if light.is_some() { style.coloured(theme::TEXT) } else { style };
        let style = canvas.fitted(&text, style, area.width() - 4.0);
        canvas.text(area.center() + vec2(0.0, y), Align2::CENTER_CENTER, &text, style);
    }
}
