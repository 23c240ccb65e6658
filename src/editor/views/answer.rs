//! The answer: what key and tempo this is, and how sure that is.

use egui::{Align2, Rect, vec2};

use super::{candidates, choosing, label, origin, tempo};
use crate::analysis::{Method, Reading};
use crate::editor::canvas::{Canvas, Tooltips};
use crate::editor::controls::copy_when_clicked;
use crate::editor::layout::{PADDING, take_left, take_right};
use crate::editor::theme::{self, BODY, QUIET, Type, VALUE};
use crate::editor::{Scene, wording};
use crate::library::Item;
use crate::sound::chance_word;
use crate::theory::Notation;

/// The tops of the card's rows.
struct Rows {
    headline: f32,
    headline_height: f32,
    second: f32,
    third: f32,
}

const ROWS: Rows = Rows { headline: 35.0, headline_height: 62.0, second: 109.0, third: 135.0 };
const ROWS_OVER_A_LABEL: Rows =
    Rows { headline: 32.0, headline_height: 54.0, second: 93.0, third: 114.0 };

pub fn show(canvas: &mut Canvas, card: Rect, scene: &Scene) {
    let (reading, is_chosen) = (scene.reading(), scene.is_chosen());
    let lineup = candidates::lineup(canvas, card, scene);
    let is_side_by_side = lineup.is_side_by_side && !is_chosen;
    let glow = reading.verdict.key().filter(|_| !is_side_by_side).map(theme::key_colour);
    canvas.tint = glow.map(|glow| theme::tint(glow, 0.09));
    canvas.fill(card, 10.0, canvas.tint.unwrap_or(theme::CARD));
    if scene.hold && scene.shown_file().is_none() {
        canvas.outline(card, 10.0, theme::CAUTION);
    }
    canvas.tooltips = Tooltips::Under(card);
    let inner = card.shrink2(vec2(PADDING + 2.0, 0.0));
    let label = label::sentences(scene);
    let rows = if !label.is_empty() { ROWS_OVER_A_LABEL } else { ROWS };
    let large = canvas.row(inner, rows.headline, rows.headline_height);
    let (mut second, mut third) =
        (canvas.row(inner, rows.second, 16.0), canvas.row(inner, rows.third, 16.0));
    let copied =
        (!is_side_by_side).then(|| copy_on_click(canvas, large.expand2(vec2(0.0, 2.0)), scene));
    origin::row(
        canvas,
        canvas.row(inner, 7.0, 20.0),
        scene,
        copied.flatten().or(scene.notice.clone()),
    );
    if !label.is_empty() {
        label::show(canvas, canvas.row(inner, 140.0, 16.0), &label);
    }
    let tempo_width = 1.55 * large.height();
    if reading.verdict.is_answer() {
        let width = if is_side_by_side { tempo_width } else { 70.0 };
        choosing::picker(
            canvas,
            take_right(&mut second, width, 8.0).expand2(vec2(0.0, 2.0)),
            scene,
        );
    }
    if is_side_by_side {
        let mut tiles = large.with_max_y(second.bottom() + 2.0);
        let (tile, _) = candidates::split(take_right(&mut tiles, tempo_width, 8.0));
        tempo::show(canvas, tile, reading.tempo);
        candidates::tiles(canvas, tiles, &lineup.keys, scene);
        let word = format!("{}.", chance_word(reading.confidence().unwrap_or(0.0)));
        let drawn = canvas.text_left(third, &word, VALUE.coloured(theme::CAUTION));
        take_left(&mut third, drawn.width(), 5.0);
        let drawn = canvas.text_left(third, "Hold each key to hear it, then choose.", BODY);
        take_left(&mut third, drawn.width(), 8.0);
        facts(canvas, third, &Reading { verdict: Default::default(), ..reading }, scene.notation);
    } else {
        headline(canvas, large, scene, false);
        under_the_headline(canvas, second, scene);
        candidates::chips(canvas, &mut third, &lineup.keys, scene);
        facts(canvas, third, &reading, scene.notation);
    }
    (canvas.tooltips, canvas.tint) = (Tooltips::Beside, None);
}

fn under_the_headline(canvas: &mut Canvas, row: Rect, scene: &Scene) {
    let reading = scene.reading();
    if scene.is_chosen() {
        choosing::choice_row(canvas, row, scene);
    } else if let Some(words) = wording::about_only_chord(&reading, scene.notation) {
        canvas.text_left_fitted(row, &words, BODY);
    } else if reading.verdict.key().is_some() {
        confidence(canvas, row, &reading);
    } else {
        let style = Type::regular(13.0).coloured(theme::QUIET_TEXT);
        let (_, sentence) = wording::headline(scene);
        match wording::about_root(&reading).filter(|_| !scene.sound().in_use().is_drums) {
            Some(words) => _ = canvas.text_left_fitted(row, &words, BODY),
            None => {
                _ = canvas.paragraph(row.min, Align2::LEFT_TOP, sentence, style, row.width(), 3)
            }
        }
    }
}

/// The large words, the key's other name on a badge of its colour, and the tempo.
pub fn headline(canvas: &mut Canvas, mut area: Rect, scene: &Scene, is_unsure: bool) {
    let (Reading { verdict, tempo, method, .. }, height) = (scene.reading(), area.height());
    // Beside a key the tile keeps its place, so that nothing moves when the tempo comes.
    if tempo.is_some() || verdict.key().is_some() && method == Method::Learned {
        tempo::show(canvas, take_right(&mut area, 1.55 * height, 0.1 * height), tempo);
    }
    if let Some(key) = verdict.key() {
        let badge = take_right(&mut area, 1.45 * height, 0.2 * height);
        let colour = theme::key_colour(key);
        let (fill, ink) = if is_unsure { (theme::RAISED, colour) } else { (colour, theme::INK) };
        canvas.fill(badge, 0.18 * height, fill);
        let [_, other] = wording::short_pair(key, scene.notation);
        let style = Type::bold(0.64 * height).coloured(ink);
        let style = canvas.fitted(&other, style, 0.86 * badge.width());
        canvas.text_centred(badge, &other, style);
    }
    let style = match scene.shown_file() {
        Some(Item::Unreadable(_)) => Type::bold(0.6 * height).coloured(theme::FAULT),
        _ if is_unsure => Type::bold(0.8 * height).coloured(theme::NEUTRAL),
        _ if verdict.is_answer() => Type::bold(0.97 * height),
        _ => Type::bold(0.6 * height).coloured(theme::NEUTRAL),
    };
    let words = wording::headline(scene).0 + if is_unsure { "?" } else { "" };
    let fitted = canvas.fitted(&words, style, area.width());
    match words.split_once(' ').filter(|_| verdict.key().is_some() && fitted.size < 0.6 * height) {
        Some((tonic, scale)) => long_name(canvas, area, tonic, scale),
        None => _ = canvas.text_left(area, &words, fitted),
    }
}

/// The tonic stays large, and the scale's name takes a line for each word.
fn long_name(canvas: &Canvas, mut area: Rect, tonic: &str, scale: &str) {
    let height = area.height();
    let style = canvas.fitted(tonic, Type::bold(0.97 * height), 0.42 * area.width());
    let drawn = canvas.text_left(area, tonic, style);
    take_left(&mut area, drawn.width(), 0.14 * height);
    let lines = scale.replace(' ', "\n");
    canvas.text_left_fitted(area, &lines, Type::bold(0.41 * height));
}

/// Returns the text that was copied a moment ago.
pub fn copy_on_click(canvas: &Canvas, area: Rect, scene: &Scene) -> Option<String> {
    let text = wording::clipboard_text(&scene.reading(), scene.notation)?;
    let response = canvas.explain(canvas.clickable(area, "Copy the answer"), "Click to copy.");
    copy_when_clicked(canvas, &response, text)
}

fn confidence(canvas: &Canvas, mut area: Rect, reading: &Reading) {
    let Some(score) = reading.confidence() else { return };
    let meaning = match reading.method {
        Method::Learned => "The chance that this key is exactly right.",
        Method::Classic => "How alike the notes and the key's profile are. It is not a chance.",
    };
    let notes_score = reading.notes_confidence();
    if let Some(score) = notes_score {
        let notes = take_right(&mut area, 72.0, 10.0);
        canvas.text_left(notes, "Notes", QUIET);
        let number = wording::score(score, reading.method);
        canvas.text_right(notes, &number, VALUE);
        let meaning = "The chance that it is this key or its relative, which has the same notes. \
            For tuning a vocal or layering a sample, that is all you need.";
        canvas.tooltip(notes, meaning);
    }
    canvas.tooltip(area, meaning);
    let words = take_left(&mut area, 104.0, 6.0);
    let verdict = wording::confidence(score, reading.method);
    canvas.text_left(words, &verdict, VALUE);
    let colour = if reading.method == Method::Learned {
        theme::accent(reading.verdict)
    } else {
        theme::QUIET_TEXT
    };
    let bar = area.shrink2(vec2(0.0, 5.0));
    canvas.bar(bar, notes_score.unwrap_or(0.0), theme::tint(colour, 0.4));
    canvas.fill(bar.with_max_x(bar.left() + score * bar.width()), bar.height() / 2.0, colour);
}

/// From the right, as far as there is room: the tuning, and the key with the same notes.
fn facts(canvas: &Canvas, mut row: Rect, reading: &Reading, notation: Notation) {
    let tuning = reading.tuning_cents.map(wording::tuning);
    let tuning =
        tuning.map(|[cents, hertz]| ("Tuning", cents, format!("The music is tuned to {hertz}.")));
    let kin = reading.tonality().map(wording::kindred_key).map(|(kinship, key)| {
        (
            kinship,
            wording::short_pair(key, notation).join(" · "),
            "The other key with these notes.".to_owned(),
        )
    });
    for (caption, value, meaning) in tuning.into_iter().chain(kin) {
        let width = canvas.text_width(caption, QUIET) + 5.0 + canvas.text_width(&value, BODY);
        // A little smaller is better than not at all.
        let shrink = (row.width() / width).min(1.0);
        if shrink >= 0.8 {
            let place = take_right(&mut row, shrink * width, 10.0);
            let [quiet, body] = [QUIET, BODY].map(|style| style.scaled(shrink));
            canvas.text_left(place, caption, quiet);
            canvas.text_right(place, &value, body);
            canvas.tooltip(place, &meaning);
        }
    }
}
