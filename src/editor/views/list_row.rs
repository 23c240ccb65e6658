//! One file in the list, by its answer in use.

use egui::{Align2, Color32, Id, PointerButton, Rect, Sense, Shape, pos2, vec2};

use crate::analysis::{Method, Verdict};
use crate::editor::canvas::Canvas;
use crate::editor::controls::{tick, triangle};
use crate::editor::layout::{take_left, take_right};
use crate::editor::theme::{self, Type};
use crate::editor::{Action, Playing, Request, Scene, advice, wording};
use crate::library::Item;
use crate::sound::{Check, Fit, InUse, Sound, Source};

pub const HEIGHT: f32 = 18.0;
const TYPE: Type = Type::regular(11.0);

/// For the name, the key, how sure that is, the tempo and the move.
pub fn cells(mut row: Rect) -> [Rect; 5] {
    take_left(&mut row, 6.0, 0.0);
    let [fit, bpm, sure, key] =
        [142.0, 40.0, 42.0, 48.0].map(|width| take_right(&mut row, width, 2.0));
    [row, key, sure, bpm, fit]
}

pub fn show(canvas: &mut Canvas, row: Rect, file: &Item, scene: &Scene) {
    let Some((name, path)) = file.name().zip(file.path()) else { return };
    let response =
        canvas.ui.interact(canvas.placement * row, Id::unique(path), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &name));
    let is_shown = scene.shown_file().is_some_and(|shown| shown.is_same(file));
    if is_shown || response.hovered() {
        canvas.fill(row, 4.0, canvas.raised(is_shown));
    }
    let [mut name_cell, answer_cells @ ..] = cells(row);
    if is_shown && scene.playing.is_some() {
        triangle(canvas, take_left(&mut name_cell, 7.0, 3.0).center(), theme::SIGNAL);
    }
    let stem = name.rsplit_once('.').filter(|_| file.sound().is_none_or(|sound| !sound.is_midi));
    let words = canvas.shortened(stem.map_or(&name, |stem| stem.0), TYPE, name_cell.width() - 5.0);
    canvas.text_left(name_cell, &words, TYPE);
    match file.sound() {
        Some(sound) => answer(canvas, answer_cells, sound, scene),
        None => _ = canvas.text_left(answer_cells[0], "Not read", TYPE.coloured(theme::FAULT)),
    }
    if response.clicked() {
        let is_playing = is_shown && scene.playing.is_some();
        canvas.act(if is_playing { Action::Play(None) } else { Action::TryFile(file.clone()) });
    } else if response.drag_started_by(PointerButton::Primary) {
        let is_heard_as_it_is = is_shown && scene.playing == Some(Playing::AsItIs);
        match file.sound().filter(|_| !is_heard_as_it_is) {
            Some(sound) => canvas.act(Action::DragFitted(sound.clone())),
            None => canvas.act(Request::DragFile(path.to_owned())),
        }
    }
    // Over the wheel, so as to cover neither the list nor the advice.
    let corner = pos2(response.rect.right() + 32.0 * canvas.scale(), canvas.ui.clip_rect().top());
    let mut tooltip = egui::Tooltip::for_enabled(&response);
    tooltip.popup = tooltip.popup.anchor(corner).align(egui::RectAlign::TOP_START);
    tooltip.show(|ui| {
        let about = file.sound().map(|sound| about(sound, scene)).unwrap_or_default();
        ui.label(format!(
            "{name}\n{about}Click to hear it in your key and tempo. Drag that onto a track."
        ))
    });
}

/// A line for each thing that the row has no room to say.
fn about(sound: &Sound, scene: &Scene) -> String {
    let (dispute, mut lines) = (sound.dispute(), advice::sources(sound, scene.notation).to_vec());
    let name = |verdict| wording::verdict_name(verdict, scene.notation);
    lines.push(sound.about_key_label(name).filter(|_| dispute.key));
    lines.push(sound.about_tempo_label().filter(|_| dispute.tempo));
    lines.into_iter().flatten().map(|line| line + "\n").collect()
}

fn answer(canvas: &Canvas, cells: [Rect; 4], sound: &Sound, scene: &Scene) {
    let (used, dispute) = (sound.in_use(), sound.dispute());
    let tempo = (wording::tempo(used.reading.tempo), theme::TEXT);
    let words = [key(&used, scene), sureness(&used), tempo, fit(sound, scene)];
    let differs = [dispute.key, false, dispute.tempo, false];
    for (((words, colour), cell), differs) in words.into_iter().zip(cells).zip(differs) {
        let room = cell.width() - if differs { 14.0 } else { 0.0 };
        let style = canvas.fitted(&words, TYPE.coloured(colour), room);
        let drawn = canvas.text_left(cell, &words, style);
        if differs {
            let centre = pos2(drawn.right() + 7.5, cell.center().y);
            canvas.shape(Shape::circle_filled(centre, 5.5, theme::CAUTION));
            canvas.text(centre, Align2::CENTER_CENTER, "!", Type::bold(10.0).coloured(theme::INK));
        }
    }
    if sound.check() == Some(Check::Agrees) && matches!(used.key_source, Source::Label(_)) {
        tick(canvas, cells[1].right_center() - vec2(8.0, 0.0), theme::SIGNAL);
    }
}

/// All that the move goes by, so a mode is named.
fn key(used: &InUse, scene: &Scene) -> (String, Color32) {
    let words = match (used.reading.tonality(), used.reading.verdict) {
        (Some(music), _) => wording::short_tonality(music, scene.notation),
        (_, Verdict::NoKey) if used.is_drums => "Drums".to_owned(),
        (_, Verdict::NoKey) if used.is_key_unknown => "?".to_owned(),
        (_, verdict) => wording::verdict_name(verdict, scene.notation),
    };
    match used.reading.verdict.key() {
        _ if used.is_key_a_guess() => (words + "?", theme::QUIET_TEXT),
        Some(key) => (words, theme::key_colour(key)),
        None => (words, theme::QUIET_TEXT),
    }
}

fn sureness(used: &InUse) -> (String, Color32) {
    let heard = match used.chance {
        Some(chance) => Some(wording::score(chance, Method::Learned)),
        None => used.reading.confidence().map(|score| wording::score(score, used.reading.method)),
    };
    match used.key_source {
        Source::Choice => ("yours".to_owned(), theme::SIGNAL),
        Source::Label(_) => ("label".to_owned(), theme::QUIET_TEXT),
        Source::Heard => (heard.unwrap_or_default(), theme::QUIET_TEXT),
    }
}

fn fit(sound: &Sound, scene: &Scene) -> (String, Color32) {
    match scene.project().and_then(|project| Fit::of(sound, project)) {
        None => (String::new(), theme::TEXT),
        Some(fit) if fit.is_too_far => {
            (format!("too far: {}", fit.speed_words().unwrap_or_default()), theme::QUIET_TEXT)
        }
        Some(fit) if fit.is_as_it_is() => (fit.to_string(), theme::SIGNAL),
        Some(fit) if fit.is_guess || fit.is_key_unknown => (fit.to_string(), theme::QUIET_TEXT),
        Some(fit) => (fit.to_string(), theme::TEXT),
    }
}
