//! The progression in a line, and the two ways to take it away.

use egui::{Align2, Rect};

use crate::analysis::progression;
use crate::analysis::{ChordSpan, Method, chord_sequence};
use crate::editor::canvas::Canvas;
use crate::editor::controls::{button, copy_when_clicked};
use crate::editor::layout::{take_left, take_right};
use crate::editor::theme::{QUIET, VALUE};
use crate::editor::{Action, Midi, Scene, in_use, wording};
use crate::theory::{Chord, HeardChord};

const MOST_PLAYED: usize = 5;

/// The commonest first, each without its seventh.
fn most_played(spans: &[ChordSpan]) -> Vec<HeardChord> {
    let mut totals: Vec<(HeardChord, f32)> = Vec::new();
    for (triad, length_s) in spans.iter().filter_map(|s| Some((s.chord?.triad(), s.length_s()))) {
        match totals.iter_mut().find(|total| total.0 == triad) {
            Some(total) => total.1 += length_s,
            None => totals.push((triad, length_s)),
        }
    }
    totals.sort_by(|a, b| b.1.total_cmp(&a.1));
    totals.into_iter().take(MOST_PLAYED).map(|total| total.0).collect()
}

pub fn show(canvas: &mut Canvas, mut area: Rect, scene: &Scene) {
    let (spans, tonality) = (scene.chord_spans(), scene.reading().tonality());
    if spans.iter().all(|span| span.chord.is_none()) {
        let is_file = scene.shown_file().is_some();
        let words = match scene.reading().method {
            Method::Classic => "Chords need the Learned method.",
            // A project keeps a file's answer, but not its chords.
            _ if spans.is_empty() && is_file && scene.reading().verdict.is_answer() => {
                "Drop the file again to see its chords."
            }
            _ if spans.is_empty() && !is_file => "Chords show here as they play.",
            _ => "No chords were heard.",
        };
        canvas.text(area.left_center(), Align2::LEFT_CENTER, words, QUIET);
        return;
    }
    let written = |chords: &[HeardChord], write: fn(Chord) -> String| {
        chords.iter().map(|chord| write(chord.spelled(tonality))).collect::<Vec<_>>().join(" ")
    };
    let turn = progression(spans);
    let tooltip = "Save the chords as a MIDI file, with their timing and tempo.";
    if button(canvas, take_right(&mut area, 72.0, 4.0), "Save MIDI", tooltip).clicked() {
        let used = in_use::of(scene).reading;
        canvas.act(Action::SaveMidi(Midi {
            name: wording::midi_name(&used, scene),
            chords: spans.to_vec(),
            tempo: used.tempo,
        }));
    }
    let all = turn.clone().unwrap_or_else(|| chord_sequence(spans));
    let copy = button(canvas, take_right(&mut area, 46.0, 8.0), "Copy", "Copy the chords as text.");
    if let Some(notice) = copy_when_clicked(canvas, &copy, written(&all, |c| c.to_string())) {
        canvas.paragraph(area.left_center(), Align2::LEFT_CENTER, &notice, QUIET, area.width(), 1);
        return;
    }
    let (lead, chords) = turn.map_or_else(|| ("Mostly ", most_played(spans)), |turn| ("", turn));
    let names = lead.to_owned() + &written(&chords, |chord| format!("{chord:#}"));
    let style = canvas.fitted(&names, VALUE, area.width());
    let drawn = canvas.text(area.left_center(), Align2::LEFT_CENTER, &names, style);
    take_left(&mut area, drawn.width(), 0.0);
    let numerals = format!(" · {}", written(&chords, Chord::numeral));
    let style = canvas.fitted(&numerals, QUIET, area.width());
    if lead.is_empty() && tonality.is_some() && style.size >= 9.0 {
        canvas.text(area.left_center(), Align2::LEFT_CENTER, &numerals, style);
    }
}
