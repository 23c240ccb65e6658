//! One octave, with how much of each note was heard and the names of the scale's notes.

use egui::{Align2, Color32, Rect, pos2, vec2};

use crate::analysis::Reading;
use crate::audition::Tone;
use crate::editor::Scene;
use crate::editor::canvas::Canvas;
use crate::editor::layout::{PADDING, columns};
use crate::editor::theme::{self, Type};
use crate::theory::{NoteName, PitchClass};

const WHITE_KEY: Color32 = theme::SELECTED;
const BLACK_KEY: Color32 = theme::BACKGROUND;

/// The name to write at a piano key, if the answer holds that note.
fn marked_name(reading: &Reading, note: PitchClass) -> Option<NoteName> {
    match reading.tonality() {
        Some(tonality) => tonality.notes().into_iter().find(|name| name.pitch_class() == note),
        None => reading.verdict.root_name().filter(|name| name.pitch_class() == note),
    }
}

pub fn show(canvas: &mut Canvas, place: Rect, scene: &Scene) {
    let reading = scene.reading();
    let strongest = reading.chroma.into_iter().fold(f32::MIN_POSITIVE, f32::max);
    let accent = theme::accent(reading.verdict);
    let keys = place.shrink2(vec2(PADDING, 22.0));
    let naturals = PitchClass::all().filter(|note| note.is_natural());
    let whites: Vec<_> = naturals.zip(columns(keys, 7, 2.0)).collect();
    let blacks =
        whites.iter().filter(|(note, _)| !note.transposed(1).is_natural()).map(|(note, white)| {
            let centre = white.right() + 1.0;
            let width = 0.54 * white.width();
            let corner = pos2(centre - width / 2.0, white.top());
            (note.transposed(1), Rect::from_min_size(corner, vec2(width, 0.62 * white.height())))
        });
    for (note, area) in whites.iter().copied().chain(blacks) {
        let name = marked_name(&reading, note);
        if !note.is_natural() {
            canvas.fill(area.expand(1.5), 4.0, theme::CARD);
        }
        let response = canvas.pressable(area, &format!("the note {note}"), Tone::Note(note));
        let light = match scene.pressed == Some(Tone::Note(note)) {
            true => 0.55,
            false => 0.15 * f32::from(response.hovered()),
        };
        let own = if note.is_natural() { WHITE_KEY } else { BLACK_KEY };
        canvas.fill(area, 3.0, own.lerp_to_gamma(theme::TEXT, light));
        response.on_hover_text("Hold to hear it. The bar shows how much of it is in the sound.");
        // Narrow enough to rise between the black keys.
        let track = Rect::from_center_size(area.center(), vec2(7.0, area.height() - 8.0));
        let height = track.height() * reading.chroma[note.index()] / strongest;
        if height >= 1.0 {
            let colour = if name.is_some() { accent } else { theme::tint(theme::NEUTRAL, 0.65) };
            canvas.fill(track.with_min_y(track.bottom() - height), 2.0, colour);
        }
        let Some(name) = name else { continue };
        let y = if note.is_natural() { keys.bottom() + 11.0 } else { keys.top() - 11.0 };
        let (at, mut style) = (pos2(area.center().x, y), Type::bold(11.0));
        if reading.verdict.root() == Some(note) {
            canvas.fill(Rect::from_center_size(at, vec2(24.0, 15.0)), 7.0, accent);
            style = style.coloured(theme::INK);
        }
        canvas.text(at, Align2::CENTER_CENTER, &format!("{name:#}"), style);
    }
}

#[test]
fn the_marked_notes_are_the_scale_s_and_spelled_for_the_key() {
    let marked = |key: &str, scale: &str| {
        let verdict = crate::analysis::Verdict::Key(key.parse().unwrap());
        let reading = Reading { verdict, scale: scale.parse().ok(), ..Reading::default() };
        let names = PitchClass::all().filter_map(|note| marked_name(&reading, note));
        names.map(|name| format!("{name:#}")).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(marked("F#", ""), "C♯ D♯ E♯ F♯ G♯ A♯ B");
    assert_eq!(marked("Ebm", "minor"), "D♭ E♭ F G♭ A♭ B♭ C♭");
    assert_eq!(marked("Em", "phrygian"), "C D E F G A B");
}
