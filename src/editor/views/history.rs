//! The input's last answers and the analysed files, the newest first.

use std::path::Path;
use std::sync::Arc;

use egui::{Align2, Color32, Id, Rect, Vec2, vec2};

use crate::analysis::{PastAnswer, Verdict};
use crate::editor::canvas::Canvas;
use crate::editor::controls::{arrow, captioned};
use crate::editor::layout::{PADDING, columns, take_right};
use crate::editor::theme::{self, QUIET, Type};
use crate::editor::{Action, FileResult, Scene, wording};

const CELLS: usize = 6;
const GAP: f32 = 4.0;
/// A file takes this many cells, for its name.
const FILE_CELLS: usize = 2;

#[derive(Clone, Copy)]
enum Entry<'a> {
    Heard(&'a PastAnswer),
    File(&'a Arc<FileResult>),
}

impl Entry<'_> {
    fn cells(&self) -> usize {
        if matches!(self, Self::File(_)) { FILE_CELLS } else { 1 }
    }
}

fn entries(scene: &Scene) -> Vec<Entry<'_>> {
    let (mut entries, mut files) = (Vec::new(), scene.files.iter().peekable());
    for (age, answer) in scene.history.answers().iter().enumerate() {
        while let Some(file) = files.next_if(|file| file.after_answers >= scene.history.total - age)
        {
            entries.push(Entry::File(file));
        }
        entries.push(Entry::Heard(answer));
    }
    entries.extend(files.map(Entry::File));
    entries
}

/// The entries in rows that fit. There is always a first.
fn pages(entries: Vec<Entry<'_>>) -> Vec<Vec<Entry<'_>>> {
    let mut pages: Vec<Vec<Entry>> = vec![Vec::new()];
    for entry in entries {
        let last = pages.len() - 1;
        match pages[last].iter().chain([&entry]).map(Entry::cells).sum() {
            ..=CELLS => pages[last].push(entry),
            _ => pages.push(vec![entry]),
        }
    }
    pages
}

pub fn show(canvas: &mut Canvas, place: Rect, scene: &Scene) {
    let (whole, pages) = (place.shrink2(vec2(PADDING, 4.0)), pages(entries(scene)));
    canvas.rule(whole.translate(vec2(0.0, -6.0)));
    let (upper, lower) = whole.split_top_bottom_at_fraction(0.5);
    let left = captioned(canvas, if pages.len() > 1 { upper } else { whole }, "History").left();
    let (row, arrows) = (whole.with_min_x(left), lower.with_max_x(left));
    let page = if pages.len() > 1 { pager(canvas, arrows, pages.len(), scene) } else { 0 };
    if pages[0].is_empty() {
        canvas.text(row.left_center(), Align2::LEFT_CENTER, "Earlier answers and files.", QUIET);
    }
    let mut cells = columns(row, CELLS, GAP);
    for entry in &pages[page] {
        let area = cells.by_ref().take(entry.cells()).fold(Rect::NOTHING, Rect::union);
        match entry {
            Entry::Heard(answer) => heard(canvas, area, answer, scene),
            Entry::File(result) => file(canvas, area, result, scene),
        }
    }
}

/// Returns the page to show, which is the first again after anything new.
fn pager(canvas: &Canvas, mut area: Rect, count: usize, scene: &Scene) -> usize {
    let newest = (scene.history.total, scene.files.first().map(|file| Arc::as_ptr(file).addr()));
    let (id, last) = (Id::unique("history page"), count - 1);
    let kept = canvas.ui.data(|data| data.get_temp::<((usize, Option<usize>), usize)>(id));
    let mut page = kept.filter(|kept| kept.0 == newest).map_or(0, |kept| kept.1).min(last);
    take_right(&mut area, 6.0, 0.0);
    let arrows = [
        (Vec2::LEFT, "Newer answers", page.saturating_sub(1)),
        (Vec2::RIGHT, "Older answers", page + 1),
    ];
    for (cell, (way, name, to)) in columns(area, 2, 3.0).zip(arrows) {
        if arrow(canvas, cell, way, name, to != page && to <= last) {
            page = to;
        }
    }
    canvas.ui.data_mut(|data| data.insert_temp(id, (newest, page)));
    page
}

/// The answer at its shortest.
fn words(verdict: Verdict, scene: &Scene, between: &str) -> String {
    match verdict {
        Verdict::Key(key) => wording::short_pair(key, scene.notation).join(between),
        _ => wording::verdict_name(verdict, scene.notation),
    }
}

fn tempo_words(answer: &PastAnswer) -> Option<String> {
    answer.tempo.map(|tempo| format!("{} BPM", wording::tempo(Some(tempo))))
}

fn description(answer: &PastAnswer, scene: &Scene) -> String {
    let mut words = vec![wording::verdict_name(answer.verdict, scene.notation)];
    words.extend(tempo_words(answer));
    words.extend(answer.tuning_cents.map(|cents| wording::tuning(cents)[0].clone()));
    words.push(format!("heard for {}", wording::clock(answer.heard_s)));
    words.join(", ")
}

fn cell(canvas: &Canvas, area: Rect, colour: Color32, upper: &str, lower: Option<&str>) {
    canvas.fill(area, 5.0, theme::RAISED);
    let (width, lift) = (area.width() - 6.0, if lower.is_some() { 6.0 } else { 0.0 });
    let style = canvas.fitted(upper, Type::regular(11.5).coloured(colour), width);
    canvas.text(area.center() - vec2(0.0, lift), Align2::CENTER_CENTER, upper, style);
    let (lower, mut style) =
        (lower.unwrap_or_default(), Type::regular(10.0).coloured(theme::QUIET_TEXT));
    style.size = canvas.fitted(lower, style, width).size.max(9.0);
    let lower = canvas.shortened(lower, style, width + 1.0);
    canvas.text(area.center() + vec2(0.0, 7.0), Align2::CENTER_CENTER, &lower, style);
}

fn heard(canvas: &Canvas, area: Rect, answer: &PastAnswer, scene: &Scene) {
    let (upper, lower) = (words(answer.verdict, scene, " "), tempo_words(answer));
    cell(canvas, area, theme::accent(answer.verdict), &upper, lower.as_deref());
    canvas.tooltip(area, &description(answer, scene));
}

fn file(canvas: &mut Canvas, area: Rect, file: &Arc<FileResult>, scene: &Scene) {
    let verdict = file.reading.verdict;
    let (colour, upper, detail) = match &file.failure {
        Some(cause) => (theme::FAULT, "Not read".to_owned(), cause.clone()),
        None => {
            let tempo =
                file.reading.tempo.map(|tempo| format!(" · {}", wording::tempo(Some(tempo))));
            let upper = words(verdict, scene, " · ") + &tempo.unwrap_or_default();
            (theme::accent(verdict), upper, description(&PastAnswer::of(&file.reading), scene))
        }
    };
    let stem = Path::new(&file.name).file_stem().and_then(|stem| stem.to_str());
    cell(canvas, area, colour, &upper, stem.or(Some(&file.name)));
    if scene.shown_file().is_some_and(|shown| std::ptr::eq(shown, &**file)) {
        canvas.outline(area, 5.0, colour);
    }
    let response = canvas.clickable(area, &format!("Show {}", file.name));
    if response.on_hover_text(format!("{}\n{detail}", file.name)).clicked() {
        canvas.act(Action::ShowFile(file.clone()));
    }
}
