//! Choosing any key or note for the sound, and going back to what was heard.

use egui::{Align2, Popup, Rect, RectAlign, Vec2, vec2};

use crate::analysis::Verdict;
use crate::editor::canvas::Canvas;
use crate::editor::controls::{button, item, menu, tick};
use crate::editor::layout::{columns, take_left, take_right};
use crate::editor::theme::{self, BODY, CAPTION, VALUE};
use crate::editor::{Action, Scene, wording};
use crate::theory::{Key, Mode, PitchClass};

const MENU_SIZE: Vec2 = vec2(404.0, 100.0);

pub fn picker(canvas: &mut Canvas, area: Rect, scene: &Scene) {
    let response = button(canvas, area, "Other key", "Say which key or note this sound is in.");
    let popup = Popup::menu(&response).align(RectAlign::BOTTOM_END);
    menu(canvas, popup, MENU_SIZE, |canvas| grid(canvas, scene));
}

fn grid(canvas: &Canvas, scene: &Scene) -> Option<Action> {
    canvas.text([2.0, 0.0].into(), Align2::LEFT_TOP, "This sound is in…", VALUE);
    let mut chosen = None;
    let rows = [("Major", Some(Mode::Major)), ("Minor", Some(Mode::Minor)), ("One note", None)];
    for ((caption, mode), top) in rows.into_iter().zip([24.0, 50.0, 76.0]) {
        let mut row = Rect::from_min_size([2.0, top].into(), vec2(MENU_SIZE.x - 2.0, 24.0));
        canvas.text_left(take_left(&mut row, 50.0, 0.0), caption, CAPTION);
        for (note, cell) in PitchClass::all().zip(columns(row, 12, 2.0)) {
            let key = mode.map(|mode| Key::new(note, mode));
            let verdict = key.map_or(Verdict::Note(note), Verdict::Key);
            let label = key.map_or(format!("{note:#}"), |key| {
                wording::short_pair(key, scene.notation)[0].clone()
            });
            let name = format!("It is {}", wording::verdict_name(verdict, Default::default()));
            if item(canvas, cell, &name, &label, scene.reading().verdict == verdict) {
                chosen = Some(Action::Choose(Some(verdict)));
            }
        }
    }
    chosen
}

/// In place of the confidence, once the user has chosen.
pub fn choice_row(canvas: &mut Canvas, mut row: Rect, scene: &Scene) {
    let undo = take_right(&mut row, 46.0, 6.0).expand2(vec2(0.0, 2.0));
    if button(canvas, undo, "Undo", "Go back to what Keyglass heard.").clicked() {
        canvas.act(Action::Choose(None));
    }
    tick(canvas, take_left(&mut row, 10.0, 5.0).center(), theme::SIGNAL);
    let style = VALUE.coloured(theme::SIGNAL);
    let drawn = canvas.text_left(row, "Your choice", style);
    take_left(&mut row, drawn.width(), 10.0);
    let words = wording::what_was_heard(&scene.sound().heard, scene.notation);
    canvas.text_left_fitted(row, &words, BODY);
}
