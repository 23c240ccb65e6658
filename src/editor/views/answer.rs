//! The answer: what key and tempo this is, and how sure that is.

use egui::{Align2, Color32, Pos2, Rect, Shape, Stroke, vec2};

use super::{label, tempo};
use crate::analysis::{Method, Reading};
use crate::editor::canvas::Canvas;
use crate::editor::controls::{RADIUS, button, copy_when_clicked};
use crate::editor::layout::{PADDING, take_left, take_right};
use crate::editor::theme::{self, BODY, QUIET, Type, VALUE};
use crate::editor::wording::{self, Origin};
use crate::editor::{Action, FileResult, Scene};
use crate::theory::{Notation, Tonality};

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
    let reading = scene.reading();
    let glow = reading.verdict.key().map(|key| theme::tint(theme::key_colour(key), 0.09));
    canvas.fill(card, 10.0, glow.unwrap_or(theme::CARD));
    if scene.hold && scene.shown_file().is_none() {
        canvas.outline(card, 10.0, theme::CAUTION);
    }
    let row = |top: f32, height: f32| {
        let corner = card.min + vec2(PADDING + 2.0, top);
        Rect::from_min_size(corner, vec2(card.width() - 2.0 * PADDING - 4.0, height))
    };
    let label = label::words(scene);
    let rows = if label.is_some() { ROWS_OVER_A_LABEL } else { ROWS };
    let large = row(rows.headline, rows.headline_height);
    let copied = copy_on_click(canvas, large.expand2(vec2(0.0, 2.0)), scene);
    origin_row(canvas, row(7.0, 20.0), scene, copied.or(scene.notice.clone()));
    headline(canvas, large, scene);
    if let Some(words) = label {
        label::show(canvas, row(140.0, 16.0), &words, scene);
    }
    let (second, third) = (row(rows.second, 16.0), row(rows.third, 16.0));
    if let Some(tonality) = reading.tonality() {
        match wording::about_only_chord(&reading, scene.notation) {
            Some(words) => _ = canvas.text(second.left_center(), Align2::LEFT_CENTER, &words, BODY),
            None => confidence(canvas, second, &reading),
        }
        facts(canvas, third, &reading, tonality, scene.notation);
        return;
    }
    let (corner, style) = (second.min - vec2(0.0, 3.0), Type::regular(13.0));
    let (sentence, quiet) = (wording::headline(scene).1, style.coloured(theme::QUIET_TEXT));
    canvas.paragraph(corner, Align2::LEFT_TOP, sentence, quiet, second.width(), 3);
    if let Some(cents) = reading.tuning_cents {
        let words = format!("Tuning {}", wording::tuning(cents).join(", "));
        canvas.text(third.min - vec2(0.0, 5.0), Align2::LEFT_TOP, &words, style);
    }
}

/// The large words, the key's other name on a badge of its colour, and the tempo.
pub fn headline(canvas: &mut Canvas, mut area: Rect, scene: &Scene) {
    let (Reading { verdict, tempo, method, .. }, height) = (scene.reading(), area.height());
    // Beside a key the tile keeps its place, so that nothing moves when the tempo comes.
    if tempo.is_some() || verdict.key().is_some() && method == Method::Learned {
        tempo::show(canvas, take_right(&mut area, 1.55 * height, 0.1 * height), tempo);
    }
    if let Some(key) = verdict.key() {
        let badge = take_right(&mut area, 1.45 * height, 0.2 * height);
        canvas.fill(badge, 0.18 * height, theme::key_colour(key));
        let [_, other] = wording::short_pair(key, scene.notation);
        let style = Type::bold(0.64 * height).coloured(theme::INK);
        let style = canvas.fitted(&other, style, 0.86 * badge.width());
        canvas.text(badge.center(), Align2::CENTER_CENTER, &other, style);
    }
    let style = match scene.shown_file() {
        Some(FileResult { failure: Some(_), .. }) => {
            Type::bold(0.6 * height).coloured(theme::FAULT)
        }
        _ if verdict.is_answer() => Type::bold(0.97 * height),
        _ => Type::bold(0.6 * height).coloured(theme::NEUTRAL),
    };
    let (words, _) = wording::headline(scene);
    let fitted = canvas.fitted(&words, style, area.width());
    match words.split_once(' ').filter(|_| verdict.key().is_some() && fitted.size < 0.6 * height) {
        Some((tonic, scale)) => long_name(canvas, area, tonic, scale),
        None => _ = canvas.text(area.left_center(), Align2::LEFT_CENTER, &words, fitted),
    }
}

/// The tonic stays large, and the scale's name takes a line for each word.
fn long_name(canvas: &Canvas, mut area: Rect, tonic: &str, scale: &str) {
    let height = area.height();
    let style = canvas.fitted(tonic, Type::bold(0.97 * height), 0.42 * area.width());
    let drawn = canvas.text(area.left_center(), Align2::LEFT_CENTER, tonic, style);
    take_left(&mut area, drawn.width(), 0.14 * height);
    let lines = scale.replace(' ', "\n");
    let style = canvas.fitted(&lines, Type::bold(0.41 * height), area.width());
    canvas.text(area.left_center(), Align2::LEFT_CENTER, &lines, style);
}

/// Returns the text that was copied a moment ago.
pub fn copy_on_click(canvas: &Canvas, area: Rect, scene: &Scene) -> Option<String> {
    let text = wording::clipboard_text(&scene.reading(), scene.notation)?;
    let response = canvas.clickable(area, "Copy the answer").on_hover_text("Click to copy.");
    copy_when_clicked(canvas, &response, text)
}

fn origin_row(canvas: &mut Canvas, mut area: Rect, scene: &Scene, copied: Option<String>) {
    if scene.file.is_some() {
        let (label, tooltip) = match scene.file_in_front {
            true => ("Back to input", "Show what plays through this track again."),
            false => ("Show file", "Show the last file's answer again."),
        };
        let place = take_right(&mut area, 96.0, 8.0);
        if button(canvas, place, label, tooltip).clicked() {
            canvas.act(Action::SetFileInFront(!scene.file_in_front));
        }
        canvas.outline(place, RADIUS, theme::SELECTED);
    }
    if let Some(FileResult { warning: Some(warning), .. }) = scene.shown_file() {
        let note = take_right(&mut area, 68.0, 8.0);
        canvas.text(
            note.right_center(),
            Align2::RIGHT_CENTER,
            "Incomplete",
            BODY.coloured(theme::CAUTION),
        );
        canvas.tooltip(note, warning);
    }
    origin(canvas, area, scene, copied);
}

/// Where the answer comes from, as a sign and in words, unless `notice` has something to say.
pub fn origin(canvas: &Canvas, mut area: Rect, scene: &Scene, notice: Option<String>) {
    let (origin, words) = wording::origin(scene);
    let colour = match origin {
        Origin::Idle => theme::QUIET_TEXT,
        Origin::Live => theme::SIGNAL,
        Origin::Frozen => theme::CAUTION,
        Origin::File => theme::TEXT,
    };
    sign(canvas, take_left(&mut area, 10.0, 5.0).center(), origin, colour);
    let (words, style) = notice.map_or((words, BODY.coloured(colour)), |notice| (notice, BODY));
    let words = canvas.shortened(&words, style, area.width());
    canvas.text(area.left_center(), Align2::LEFT_CENTER, &words, style);
}

fn sign(canvas: &Canvas, centre: Pos2, origin: Origin, colour: Color32) {
    let upright =
        |x: f32, width: f32| Rect::from_center_size(centre + vec2(x, 0.0), vec2(width, 10.0));
    match origin {
        Origin::Idle => canvas.shape(Shape::circle_stroke(centre, 3.0, Stroke::new(1.3, colour))),
        Origin::Live => canvas.shape(Shape::circle_filled(centre, 4.0, colour)),
        // A page with a corner turned, since a plain box would pass for a missing letter.
        Origin::File => {
            let corners = [(-4.0, -5.0), (0.5, -5.0), (4.0, -1.5), (4.0, 5.0), (-4.0, 5.0)];
            let corners = corners.map(|corner| centre + corner.into()).to_vec();
            canvas.shape(Shape::convex_polygon(corners, theme::QUIET_TEXT, Stroke::NONE));
        }
        Origin::Frozen => {
            canvas.fill(upright(-2.5, 3.0), 1.0, colour);
            canvas.fill(upright(2.5, 3.0), 1.0, colour);
        }
    }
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
        canvas.text(notes.left_center(), Align2::LEFT_CENTER, "Notes", QUIET);
        let number = wording::score(score, reading.method);
        canvas.text(notes.right_center(), Align2::RIGHT_CENTER, &number, VALUE);
        let meaning = "The chance that it is this key or its relative, which has the same notes. \
            For tuning a vocal or layering a sample, that is all you need.";
        canvas.tooltip(notes, meaning);
    }
    canvas.tooltip(area, meaning);
    let words = take_left(&mut area, 104.0, 6.0);
    let verdict = wording::confidence(score, reading.method);
    canvas.text(words.left_center(), Align2::LEFT_CENTER, &verdict, VALUE);
    let colour = if reading.method == Method::Learned {
        theme::accent(reading.verdict)
    } else {
        theme::QUIET_TEXT
    };
    let bar = area.shrink2(vec2(0.0, 5.0));
    canvas.bar(bar, notes_score.unwrap_or(0.0), theme::tint(colour, 0.4));
    canvas.fill(bar.with_max_x(bar.left() + score * bar.width()), bar.height() / 2.0, colour);
}

/// One quiet line: the runners-up, the key with the same notes, and the tuning.
fn facts(
    canvas: &Canvas,
    mut row: Rect,
    reading: &Reading,
    tonality: Tonality,
    notation: Notation,
) {
    type Take = fn(&mut Rect, f32, f32) -> Rect;
    let mut fact = |take: Take, caption: &str, value: &str, meaning: &str| {
        let width = canvas.text_width(caption, QUIET) + 5.0 + canvas.text_width(value, BODY);
        let place = take(&mut row, width, 16.0);
        canvas.text(place.left_center(), Align2::LEFT_CENTER, caption, QUIET);
        canvas.text(place.right_center(), Align2::RIGHT_CENTER, value, BODY);
        canvas.tooltip(place, meaning);
    };
    if let Some([cents, hertz]) = reading.tuning_cents.map(wording::tuning) {
        fact(take_right, "Tuning", &cents, &format!("The music is tuned to {hertz}."));
    }
    let (kinship, kindred) = wording::kindred_key(tonality);
    let names = wording::short_pair(kindred, notation).join(" · ");
    fact(take_right, kinship, &names, "The other key with these notes.");
    if let Some(others) = wording::runners_up(reading, notation) {
        fact(take_left, "Or", &others, "The next likeliest keys.");
    }
}
