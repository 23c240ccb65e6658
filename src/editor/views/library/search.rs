//! The field for the search's words, and the keys and tempos that were understood in them.

use egui::{Id, Rect, Shape, Stroke, vec2};

use crate::editor::canvas::Canvas;
use crate::editor::controls::{RADIUS, cross_button, text_field};
use crate::editor::layout::{take_left, take_right};
use crate::editor::theme::{self, CAPTION};
use crate::editor::{Action, LibraryAction, Scene, pasted_path, wording};
use crate::library::{ListView, Meaning, Query};

const TOOLTIP: &str = "Words from a name or a folder, a key, and a tempo. Put a word in quotes to find it \
    as it is written, or a minus before it to leave it out. Down plays the first file.";

pub fn show(canvas: &mut Canvas, whole: Rect, view: &ListView, scene: &Scene) {
    canvas.fill(whole, RADIUS, theme::CARD);
    let (mut area, mut words) = (whole, view.words.clone());
    let lens = take_left(&mut area, 26.0, 0.0).center() + vec2(1.0, -1.0);
    let stroke = Stroke::new(1.3, theme::QUIET_TEXT);
    canvas.shape(Shape::circle_stroke(lens, 3.8, stroke));
    canvas.shape(Shape::line_segment([lens + vec2(2.8, 2.8), lens + vec2(6.0, 6.0)], stroke));
    let corner = take_right(&mut area, 24.0, 2.0).shrink2(vec2(3.0, 4.0));
    if !words.is_empty() && cross_button(canvas, corner, "Clear the search") {
        words.clear();
    }
    let understood = understood(&words, scene);
    let width = canvas.text_width(&understood, CAPTION);
    if width + canvas.text_width(&words, theme::BODY) + 20.0 < area.width() {
        canvas.text_right(
            take_right(&mut area, width, 6.0),
            &understood,
            CAPTION.coloured(theme::SIGNAL),
        );
    }
    let hint = "Search, as in: bass fm 140";
    let is_entered =
        text_field(canvas, [whole, area], Id::unique("search"), &mut words, [hint, TOOLTIP]);
    if let Some(path) = pasted_path::parse_whole(&words).filter(|_| is_entered) {
        canvas.act(Action::AnalyseFiles(vec![path]));
        words.clear();
    }
    if words != view.words {
        canvas.act(LibraryAction::View(ListView { words, recent: None, ..view.clone() }));
    }
}

fn understood(words: &str, scene: &Scene) -> String {
    let query = Query::new(words, []);
    let names = query.meanings().filter_map(|meaning| match meaning {
        Meaning::Key(key) => Some(wording::key_name(*key, scene.notation)),
        Meaning::Root(root) => Some(format!("root {root:#}")),
        Meaning::Tempo(range) if range.end() - range.start() < 1.01 => {
            Some(wording::bpm(range.start().midpoint(*range.end())) + " BPM")
        }
        Meaning::Tempo(range) => {
            Some(format!("{} to {} BPM", range.start().ceil(), range.end().floor()))
        }
        _ => None,
    });
    Vec::from_iter(names).join(" · ")
}
