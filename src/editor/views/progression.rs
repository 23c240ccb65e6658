//! The progression in a line, and the ways to take it away.

use egui::{Align2, Rect};

use crate::analysis::{ChordSpan, Method, chord_sequence, progression};
use crate::editor::canvas::Canvas;
use crate::editor::controls::{button, copy_when_clicked, drag_handle};
use crate::editor::layout::{take_left, take_right};
use crate::editor::theme::{BODY, QUIET, VALUE};
use crate::editor::{Request, Scene, wording};
use crate::sound::midi::Clip;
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

fn midi(scene: &Scene, semitones: i32, request: fn(String, Clip) -> Request) -> Request {
    let clip = scene.sound().chord_clip().transposed(semitones);
    request(wording::midi_name(scene.sound(), &clip, semitones), clip)
}

/// At the right of `area`, where the chords are not in the project's key as they are.
fn in_project_key(canvas: &mut Canvas, area: &mut Rect, scene: &Scene) -> Option<()> {
    let project = scene.project()?.pitch;
    let semitones = scene.sound().in_use().transposition(project)?.semitones;
    let label = (semitones != 0)
        .then(|| format!("In {}", wording::short_pair(project.key, scene.notation)[0]))?;
    let mut handle = take_right(area, canvas.text_width(&label, BODY) + 24.0, 4.0);
    let tooltip = "Drag these chords onto a track, as MIDI in your project's key.";
    if drag_handle(canvas, &mut handle, "Drag the chords in the project's key", tooltip) {
        canvas.act(midi(scene, semitones, Request::DragMidi));
    }
    canvas.text_left(handle, &label, BODY);
    Some(())
}

pub fn show(canvas: &mut Canvas, mut area: Rect, scene: &Scene) {
    let (spans, tonality) = (&scene.sound().chords, scene.reading().tonality());
    if spans.iter().all(|span| span.chord.is_none()) {
        let is_file = scene.shown_file().is_some();
        let words = match scene.reading().method {
            Method::Classic => "Chords need the Learned method.",
            // A project has room for the chords of its newest files only.
            _ if spans.is_empty() && is_file && scene.reading().verdict.is_answer() => {
                "Drop the file again to see its chords."
            }
            _ if spans.is_empty() && !is_file => "Chords show here as they play.",
            _ => "No chords were heard.",
        };
        canvas.text_left(area, words, QUIET);
        return;
    }
    let written = |chords: &[HeardChord], write: fn(Chord) -> String| {
        chords.iter().map(|chord| write(chord.spelled(tonality))).collect::<Vec<_>>().join(" ")
    };
    let turn = progression(spans);
    let tooltip = "Save the chords as a MIDI file.";
    if button(canvas, take_right(&mut area, 72.0, 4.0), "Save MIDI", tooltip).clicked() {
        canvas.act(midi(scene, 0, Request::SaveMidi));
    }
    let all = turn.clone().unwrap_or_else(|| chord_sequence(spans));
    let copy = button(canvas, take_right(&mut area, 46.0, 4.0), "Copy", "Copy the chords as text.");
    let numerals = tonality.map(|_| format!(" ({})", written(&all, Chord::numeral)));
    let text = written(&all, |chord| chord.to_string()) + &numerals.unwrap_or_default();
    if let Some(notice) = copy_when_clicked(canvas, &copy, text) {
        canvas.paragraph(area.left_center(), Align2::LEFT_CENTER, &notice, QUIET, area.width(), 1);
        return;
    }
    in_project_key(canvas, &mut area, scene);
    if drag_handle(canvas, &mut area, "Drag the chords", "Drag these chords onto a track, as MIDI.")
    {
        canvas.act(midi(scene, 0, Request::DragMidi));
    }
    let (lead, chords) = turn.map_or_else(|| ("Mostly ", most_played(spans)), |turn| ("", turn));
    let names = lead.to_owned() + &written(&chords, |chord| format!("{chord:#}"));
    let drawn = canvas.text_left_fitted(area, &names, VALUE);
    take_left(&mut area, drawn.width(), 0.0);
    let numerals = format!(" · {}", written(&chords, Chord::numeral));
    let style = canvas.fitted(&numerals, QUIET, area.width());
    if lead.is_empty() && tonality.is_some() && style.size >= 9.0 {
        canvas.text_left(area, &numerals, style);
    }
}
