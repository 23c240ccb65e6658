//! The input's last answers and the analysed files, the newest first.

use std::path::Path;
use std::sync::Arc;

use egui::{Align2, Color32, Id, Rect, Vec2, vec2};

use crate::analysis::{Method, PastAnswer, Verdict};
use crate::editor::canvas::Canvas;
use crate::editor::controls::{arrow, captioned, tick};
use crate::editor::layout::{PADDING, columns, take_right};
use crate::editor::theme::{self, QUIET, Type};
use crate::editor::{Action, FileResult, Scene, lineup, wording};

const CELLS: usize = 6;
const GAP: f32 = 4.0;
/// A file takes this many cells, for its name.
const FILE_CELLS: usize = 2;

#[derive(Clone, Copy)]
enum Entry<'a> {
    Heard(&'a PastAnswer, Option<Verdict>),
    File(&'a Arc<FileResult>),
}

impl Entry<'_> {
    fn cells(&self) -> usize {
        if matches!(self, Self::File(_)) { FILE_CELLS } else { 1 }
    }
}

fn entries(scene: &Scene) -> Vec<Entry<'_>> {
    let (mut entries, mut files) = (Vec::new(), scene.files.iter().peekable());
    for (age, answer) in scene.input.history.answers().iter().enumerate() {
        while let Some(file) =
            files.next_if(|file| file.after_answers >= scene.input.history.total - age)
        {
            entries.push(Entry::File(file));
        }
        entries.push(Entry::Heard(answer, scene.input.past_choices.get(age).copied().flatten()));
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
            &Entry::Heard(answer, chosen) => heard(canvas, area, answer, chosen, scene),
            Entry::File(result) => file(canvas, area, result, scene),
        }
    }
}

/// Returns the page to show, which is the first again after anything new.
fn pager(canvas: &Canvas, mut area: Rect, count: usize, scene: &Scene) -> usize {
    let newest =
        (scene.input.history.total, scene.files.first().map(|file| Arc::as_ptr(file).addr()));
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

/// The answer at its shortest, and its colour. Doubt takes the colour away.
fn words(
    answer: &PastAnswer,
    chosen: Option<Verdict>,
    scene: &Scene,
    between: &str,
) -> (String, Color32) {
    let (verdict, is_unsure) =
        (chosen.unwrap_or(answer.verdict), chosen.is_none() && lineup::is_unsure(answer));
    match verdict.key().map(|key| wording::short_pair(key, scene.notation)) {
        Some([first, second]) if is_unsure => {
            (format!("{first}?{between}{second}"), theme::QUIET_TEXT)
        }
        Some(pair) => (pair.join(between), theme::accent(verdict)),
        None => (wording::verdict_name(verdict, scene.notation), theme::accent(verdict)),
    }
}

fn tempo_words(answer: &PastAnswer) -> Option<String> {
    answer.tempo.map(|tempo| format!("{} BPM", wording::tempo(Some(tempo))))
}

fn description(answer: &PastAnswer, chosen: Option<Verdict>, scene: &Scene) -> String {
    let name = |verdict| wording::verdict_name(verdict, scene.notation);
    let lead = chosen.map(|chosen| format!("{} is your choice. Heard ", name(chosen)));
    let mut words = vec![lead.unwrap_or_default() + &name(answer.verdict)];
    words.extend(answer.chance.map(|chance| wording::score(chance, Method::Learned)));
    words.extend(tempo_words(answer));
    words.extend(answer.tuning_cents.map(|cents| wording::tuning(cents)[0].clone()));
    words.push(format!("heard for {}", wording::clock(answer.heard_s)));
    words.join(", ")
}

fn cell(
    canvas: &Canvas,
    area: Rect,
    (upper, colour): (String, Color32),
    lower: Option<&str>,
    is_chosen: bool,
) {
    canvas.fill(area, 5.0, theme::RAISED);
    let (width, lift) = (area.width() - 6.0, if lower.is_some() { 6.0 } else { 0.0 });
    let indent = if is_chosen { 11.0 } else { 0.0 };
    let style = canvas.fitted(&upper, Type::regular(11.5).coloured(colour), width - indent);
    let drawn = canvas.text(
        area.center() + vec2(indent / 2.0, -lift),
        Align2::CENTER_CENTER,
        &upper,
        style,
    );
    if is_chosen {
        tick(canvas, drawn.left_center() - vec2(7.0, 0.0), theme::SIGNAL);
    }
    let (lower, mut style) =
        (lower.unwrap_or_default(), Type::regular(10.0).coloured(theme::QUIET_TEXT));
    style.size = canvas.fitted(lower, style, width).size.max(9.0);
    let lower = canvas.shortened(lower, style, width + 1.0);
    canvas.text(area.center() + vec2(0.0, 7.0), Align2::CENTER_CENTER, &lower, style);
}

fn heard(canvas: &Canvas, area: Rect, answer: &PastAnswer, chosen: Option<Verdict>, scene: &Scene) {
    let (upper, lower) = (words(answer, chosen, scene, " "), tempo_words(answer));
    cell(canvas, area, upper, lower.as_deref(), chosen.is_some());
    canvas.tooltip(area, &description(answer, chosen, scene));
}

fn file(canvas: &mut Canvas, area: Rect, file: &Arc<FileResult>, scene: &Scene) {
    let (answer, chosen) = (PastAnswer::of(&file.reading), file.detail.chosen);
    let ((mut upper, colour), detail) = match &file.failure {
        Some(cause) => (("Not read".to_owned(), theme::FAULT), cause.clone()),
        None => (words(&answer, chosen, scene, " · "), description(&answer, chosen, scene)),
    };
    upper.extend(answer.tempo.map(|tempo| format!(" · {}", wording::tempo(Some(tempo)))));
    let stem = Path::new(&file.name).file_stem().and_then(|stem| stem.to_str());
    cell(canvas, area, (upper, colour), stem.or(Some(&file.name)), chosen.is_some());
    if scene.shown_file().is_some_and(|shown| std::ptr::eq(shown, &**file)) {
        canvas.outline(area, 5.0, colour);
    }
    let response = canvas.clickable(area, &format!("Show {}", file.name));
    if response.on_hover_text(format!("{}\n{detail}", file.name)).clicked() {
        canvas.act(Action::ShowFile(file.clone()));
    }
}
