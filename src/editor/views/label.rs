//! A file's label, and whether the sound bears it out.

use egui::{Rect, vec2};

use crate::analysis::Verdict;
use crate::editor::canvas::Canvas;
use crate::editor::layout::take_left;
use crate::editor::theme::{self, BODY};
use crate::editor::{Scene, wording};

/// For the key and the tempo, each with whether the sound speaks against it.
pub fn sentences(scene: &Scene) -> Vec<(String, bool)> {
    let name = |verdict| match verdict {
        Verdict::Note(note) => format!("{note:#}"),
        _ => wording::verdict_name(verdict, scene.notation),
    };
    let (sound, dispute) = (scene.sound(), scene.sound().dispute());
    let parts =
        [(sound.about_key_label(name), dispute.key), (sound.about_tempo_label(), dispute.tempo)];
    parts.into_iter().filter_map(|(words, differs)| Some((words? + ".", differs))).collect()
}

pub fn show(canvas: &Canvas, mut row: Rect, sentences: &[(String, bool)]) {
    canvas.rule(row.translate(vec2(0.0, -5.0)));
    canvas.tooltip(row, "What the file's maker wrote. It has no part in what Keyglass hears.");
    let all = Vec::from_iter(sentences.iter().map(|sentence| &*sentence.0)).join("  ");
    let style = canvas.fitted(&all, BODY, row.width());
    for (words, differs) in sentences {
        let colour = if *differs { theme::CAUTION } else { theme::TEXT };
        let drawn = canvas.text_left(row, words, style.coloured(colour));
        take_left(&mut row, drawn.width(), 0.3 * style.size);
    }
}
