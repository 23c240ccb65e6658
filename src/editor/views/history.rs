//! The input's last answers and the analysed files, the newest first.

use std::path::Path;

use egui::{Align2, Color32, Id, Rect, Vec2, vec2};

use crate::analysis::Method;
use crate::editor::canvas::Canvas;
use crate::editor::controls::{arrow, captioned, tick};
use crate::editor::layout::{PADDING, columns, take_right};
use crate::editor::theme::{self, QUIET, Type};
use crate::editor::{Action, Scene, lineup, wording};
use crate::library::Item;
use crate::sound::Sound;

const CELLS: usize = 6;
const GAP: f32 = 4.0;
/// A file takes this many cells, for its name.
const FILE_CELLS: usize = 2;

fn cells_of(item: &Item) -> usize {
    if item.is_file() { FILE_CELLS } else { 1 }
}

/// The items in rows that fit. There is always a first.
fn pages(items: &[Item]) -> Vec<Vec<&Item>> {
    let mut pages: Vec<Vec<&Item>> = vec![Vec::new()];
    for item in items {
        let last = pages.len() - 1;
        match pages[last].iter().copied().chain([item]).map(cells_of).sum() {
            ..=CELLS => pages[last].push(item),
            _ => pages.push(vec![item]),
        }
    }
    pages
}

pub fn show(canvas: &mut Canvas, place: Rect, scene: &Scene) {
    let (whole, pages) = (place.shrink2(vec2(PADDING, 4.0)), pages(&scene.history));
    canvas.rule(whole.translate(vec2(0.0, -6.0)));
    let (upper, lower) = whole.split_top_bottom_at_fraction(0.5);
    let left = captioned(canvas, if pages.len() > 1 { upper } else { whole }, "History").left();
    let (row, arrows) = (whole.with_min_x(left), lower.with_max_x(left));
    let page = if pages.len() > 1 { pager(canvas, arrows, pages.len(), scene) } else { 0 };
    if pages[0].is_empty() {
        canvas.text_left(row, "Earlier answers and files.", QUIET);
    }
    let mut cells = columns(row, CELLS, GAP);
    for item in &pages[page] {
        let area = cells.by_ref().take(cells_of(item)).fold(Rect::NOTHING, Rect::union);
        match item.sound().filter(|_| !item.is_file()) {
            Some(sound) => answer(canvas, area, sound, scene),
            None => file(canvas, area, item, scene),
        }
    }
}

/// Returns the page to show, which is the first again after anything new.
fn pager(canvas: &Canvas, mut area: Rect, count: usize, scene: &Scene) -> usize {
    let (id, last, newest) = (Id::unique("history page"), count - 1, &scene.history[0]);
    let kept = canvas.ui.data(|data| data.get_temp::<(Item, usize)>(id));
    let mut page = kept.filter(|kept| kept.0.is_same(newest)).map_or(0, |kept| kept.1).min(last);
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
    canvas.ui.data_mut(|data| data.insert_temp(id, (newest.clone(), page)));
    page
}

/// The answer at its shortest, and its colour. Doubt takes the colour away.
fn words(sound: &Sound, scene: &Scene, between: &str) -> (String, Color32) {
    let verdict = sound.heard_or_chosen().verdict;
    let is_unsure = sound.choices.key.is_none() && lineup::is_unsure(&sound.heard);
    match verdict.key().map(|key| wording::short_pair(key, scene.notation)) {
        Some([first, second]) if is_unsure => {
            (format!("{first}?{between}{second}"), theme::QUIET_TEXT)
        }
        Some(pair) => (pair.join(between), theme::accent(verdict)),
        None => (wording::verdict_name(verdict, scene.notation), theme::accent(verdict)),
    }
}

fn tempo_words(sound: &Sound) -> Option<String> {
    sound.heard_or_chosen().tempo.map(|tempo| wording::tempo(Some(tempo)))
}

fn description(sound: &Sound, scene: &Scene) -> String {
    let (heard, name) = (&sound.heard, |verdict| wording::verdict_name(verdict, scene.notation));
    let lead = sound.choices.key.map(|chosen| format!("{} is your choice. Heard ", name(chosen)));
    let mut words = vec![lead.unwrap_or_default() + &name(heard.verdict)];
    words.extend(heard.answer_chance().map(|chance| wording::score(chance, Method::Learned)));
    words.extend(tempo_words(sound).map(|bpm| bpm + " BPM"));
    words.extend(heard.tuning_cents.map(|cents| wording::tuning(cents)[0].clone()));
    words.push(format!("heard for {}", wording::clock(heard.heard_s)));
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
    let drawn = canvas.text_centred(area.translate(vec2(indent / 2.0, -lift)), &upper, style);
    if is_chosen {
        tick(canvas, drawn.left_center() - vec2(7.0, 0.0), theme::SIGNAL);
    }
    let (lower, mut style) =
        (lower.unwrap_or_default(), Type::regular(10.0).coloured(theme::QUIET_TEXT));
    style.size = canvas.fitted(lower, style, width).size.max(9.0);
    let lower = canvas.shortened(lower, style, width + 1.0);
    canvas.text(area.center() + vec2(0.0, 7.0), Align2::CENTER_CENTER, &lower, style);
}

fn answer(canvas: &Canvas, area: Rect, sound: &Sound, scene: &Scene) {
    let (upper, lower) = (words(sound, scene, " "), tempo_words(sound).map(|bpm| bpm + " BPM"));
    cell(canvas, area, upper, lower.as_deref(), sound.choices.key.is_some());
    canvas.tooltip(area, &description(sound, scene));
}

fn file(canvas: &mut Canvas, area: Rect, file: &Item, scene: &Scene) {
    let (name, sound) = (file.name().unwrap_or_default(), file.sound());
    let ((mut upper, colour), detail) = match file {
        Item::Unreadable(file) => (("Not read".to_owned(), theme::FAULT), file.cause.clone()),
        Item::Sound(sound) => (words(sound, scene, " · "), description(sound, scene)),
    };
    upper.extend(sound.and_then(|sound| tempo_words(sound)).map(|bpm| format!(" · {bpm}")));
    let stem = Path::new(&name).file_stem().and_then(|stem| stem.to_str());
    let is_chosen = sound.is_some_and(|sound| sound.choices.key.is_some());
    cell(canvas, area, (upper, colour), stem.or(Some(&name)), is_chosen);
    if scene.shown_file().is_some_and(|shown| shown.is_same(file)) {
        canvas.outline(area, 5.0, colour);
    }
    let response = canvas.clickable(area, &format!("Show {name}"));
    if response.on_hover_text(format!("{name}\n{detail}")).clicked() {
        canvas.act(Action::ShowFile(file.clone()));
    }
}
