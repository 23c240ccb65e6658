//! One file in the list, by its answer in use.

use egui::{Align2, Color32, Id, PointerButton, Rect, Sense, Shape, pos2, vec2};

use crate::analysis::Verdict;
use crate::editor::canvas::Canvas;
use crate::editor::controls::{tick, triangle};
use crate::editor::layout::{take_left, take_right};
use crate::editor::theme::{self, Type};
use crate::editor::{Action, Request, Scene, lineup, wording};
use crate::library::Item;
use crate::sound::{Check, Fit, Sound, Source};

pub const HEIGHT: f32 = 18.0;
const TYPE: Type = Type::regular(11.0);

/// For the name, the key, how sure that is, the tempo and the move.
pub fn cells(mut row: Rect) -> [Rect; 5] {
    take_left(&mut row, 6.0, 0.0);
    let [fit, bpm, sure, key] =
        [142.0, 34.0, 42.0, 44.0].map(|width| take_right(&mut row, width, 2.0));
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
    let differs = file.sound().is_some_and(|sound| sound.label.is_contradicted(&sound.heard));
    if differs {
        let centre = take_right(&mut name_cell, 14.0, 0.0).center();
        canvas.shape(Shape::circle_filled(centre, 5.5, theme::CAUTION));
        canvas.text(centre, Align2::CENTER_CENTER, "!", Type::bold(10.0).coloured(theme::INK));
    }
    let stem = name.rsplit_once('.').filter(|_| file.sound().is_none_or(|sound| !sound.is_midi));
    let words = canvas.shortened(stem.map_or(&name, |stem| stem.0), TYPE, name_cell.width() - 5.0);
    canvas.text_left(name_cell, &words, TYPE);
    match file.sound() {
        Some(sound) => {
            for ((words, colour), cell) in answer(sound, scene).into_iter().zip(answer_cells) {
                canvas.text_left_fitted(cell, &words, TYPE.coloured(colour));
            }
            if sound.label.check(&sound.heard) == Some(Check::Agrees) && sound.choices.key.is_none()
            {
                tick(canvas, answer_cells[1].right_center() - vec2(8.0, 0.0), theme::SIGNAL);
            }
        }
        None => _ = canvas.text_left(answer_cells[0], "Not read", TYPE.coloured(theme::FAULT)),
    }
    if response.clicked() {
        let is_playing = is_shown && scene.playing.is_some();
        canvas.act(if is_playing { Action::Play(None) } else { Action::TryFile(file.clone()) });
    } else if response.drag_started_by(PointerButton::Primary) {
        canvas.act(Request::DragFile(path.to_owned()));
    }
    // Over the wheel, so as to cover neither the list nor the advice.
    let corner = pos2(response.rect.right() + 32.0 * canvas.scale(), canvas.ui.clip_rect().top());
    let mut tooltip = egui::Tooltip::for_enabled(&response);
    tooltip.popup = tooltip.popup.anchor(corner).align(egui::RectAlign::TOP_START);
    let about = if differs { "\nThe sound speaks against its label." } else { "" };
    tooltip
        .show(|ui| ui.label(format!("{name}{about}\nClick to hear it, or drag it onto a track.")));
}

/// The words and the colour of each cell after the name.
fn answer(sound: &Sound, scene: &Scene) -> [(String, Color32); 4] {
    let used = sound.in_use();
    let reading = &used.reading;
    let is_unsure = used.sureness().is_some_and(|chance| chance < lineup::SURE);
    let key = match reading.verdict {
        Verdict::Key(key) if is_unsure => {
            (wording::short_pair(key, scene.notation)[0].clone() + "?", theme::QUIET_TEXT)
        }
        Verdict::Key(key) => {
            (wording::short_pair(key, scene.notation)[0].clone(), theme::key_colour(key))
        }
        other => (wording::verdict_name(other, scene.notation), theme::QUIET_TEXT),
    };
    let sure = match used.key_source {
        Source::Choice => ("yours".to_owned(), theme::SIGNAL),
        Source::Label(_) => ("label".to_owned(), theme::QUIET_TEXT),
        Source::Heard => {
            let score = reading.confidence().map(|score| wording::score(score, reading.method));
            (score.unwrap_or_default(), theme::QUIET_TEXT)
        }
    };
    let fit = scene.project().and_then(|project| Fit::of(sound, project));
    let fit = fit.map_or((String::new(), theme::TEXT), |fit| {
        (fit.to_string(), if fit.is_as_it_is() { theme::SIGNAL } else { theme::TEXT })
    });
    [key, sure, (wording::tempo(reading.tempo), theme::TEXT), fit]
}
