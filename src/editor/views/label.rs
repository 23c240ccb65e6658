//! A file's label, and whether the sound bears it out.

use egui::{Rect, vec2};

use crate::analysis::Verdict;
use crate::editor::canvas::Canvas;
use crate::editor::theme::{self, BODY};
use crate::editor::{Scene, wording};
use crate::sound::Sound;

/// None unless a labelled file is on show.
pub fn words(scene: &Scene) -> Option<String> {
    let Sound { label, heard, .. } = scene.sound();
    let name = |verdict| match verdict {
        Verdict::Note(note) => format!("{note:#}"),
        _ => wording::verdict_name(verdict, scene.notation),
    };
    let parts = [label.about_key(heard, name), label.about_tempo(heard)];
    parts.into_iter().flatten().map(|part| part + ".").reduce(|key, tempo| key + " " + &tempo)
}

pub fn show(canvas: &Canvas, row: Rect, words: &str, scene: &Scene) {
    let is_wrong = scene.sound().label.is_contradicted(&scene.sound().heard);
    let style = BODY.coloured(if is_wrong { theme::CAUTION } else { theme::TEXT });
    canvas.rule(row.translate(vec2(0.0, -5.0)));
    canvas.text_left_fitted(row, words, style);
    canvas.tooltip(row, "What the file's maker wrote. It has no part in what Keyglass hears.");
}
