//! A file's label, and whether the sound bears it out.

use egui::{Align2, Rect, vec2};

use crate::analysis::Verdict;
use crate::editor::canvas::Canvas;
use crate::editor::theme::{self, BODY};
use crate::editor::{FileResult, Scene, wording};

/// None unless a labelled file is on show.
pub fn words(scene: &Scene) -> Option<String> {
    let FileResult { label, reading, .. } = scene.shown_file()?;
    let name = |verdict| match verdict {
        Verdict::Note(note) => format!("{note:#}"),
        _ => wording::verdict_name(verdict, scene.notation),
    };
    let parts = [label.about_key(reading, name), label.about_tempo(reading)];
    parts.into_iter().flatten().map(|part| part + ".").reduce(|key, tempo| key + " " + &tempo)
}

pub fn show(canvas: &Canvas, row: Rect, words: &str, scene: &Scene) {
    let is_wrong = scene.shown_file().is_some_and(|file| file.label.is_contradicted(&file.reading));
    let style = BODY.coloured(if is_wrong { theme::CAUTION } else { theme::TEXT });
    canvas.rule(row.translate(vec2(0.0, -5.0)));
    let style = canvas.fitted(words, style, row.width());
    canvas.text(row.left_center(), Align2::LEFT_CENTER, words, style);
    canvas.tooltip(row, "What the file's maker wrote. It has no part in what Keyglass hears.");
}
