//! The file on show, in one strip: to hear it, correct it and drag it.

use egui::{Align2, Rect, vec2};

use super::row;
use crate::editor::canvas::Canvas;
use crate::editor::controls::{button, star_button};
use crate::editor::layout::{take_left, take_right};
use crate::editor::theme::{self, BODY, QUIET, VALUE};
use crate::editor::views::{choosing, origin, player, trials, waveform};
use crate::editor::{Action, LibraryAction, Listing, Playing, Scene, advice, wording};
use crate::fitted::Plan;
use crate::library::Item;
use crate::sound::{Choices, Sound};

const HINT: &str =
    "Click a file, or press Down, to hear it in your key and tempo. Drag it onto a track.";

pub fn show(canvas: &mut Canvas, card: Rect, listing: &Listing, scene: &Scene) {
    canvas.card(card);
    let mut inner = card.shrink2(vec2(12.0, 9.0));
    let (Some(sound), Some(plan)) = (scene.shown_file().and_then(Item::sound), scene.plan()) else {
        let words = match scene.shown_file() {
            None => HINT.to_owned(),
            Some(Item::Sound(sound)) if sound.kind.is_none() => {
                format!("{}\nIt is silent.", sound.name().unwrap_or_default())
            }
            Some(Item::Sound(sound)) => {
                format!("{}\nIt is not on this computer.", sound.name().unwrap_or_default())
            }
            Some(item @ Item::Unreadable(file)) => {
                format!("{}\n{}", item.name().unwrap_or_default(), file.cause)
            }
        };
        canvas.paragraph(inner.center(), Align2::CENTER_CENTER, &words, QUIET, inner.width(), 4);
        return;
    };
    let line = |column: Rect, top: f32, height: f32| {
        Rect::from_min_size(column.min + vec2(0.0, top), vec2(column.width(), height))
    };
    let dragging = take_right(&mut inner, 140.0, 14.0);
    let trying = take_right(&mut inner, 244.0, 14.0);
    title(canvas, line(inner, 0.0, 21.0), sound, listing, scene);
    waveform::show(canvas, line(inner, 26.0, 45.0), scene);
    answer(canvas, line(inner, 74.0, 21.0), sound, &plan, scene);
    trials::show(canvas, [0.0, 25.0, 50.0, 74.0].map(|top| line(trying, top, 21.0)), &plan, scene);
    let mut choices = line(dragging, 0.0, 21.0);
    if sound.choices != Choices::default() {
        let tooltip = "Forget your key and tempo for this sound.";
        if button(canvas, take_right(&mut choices, 50.0, 4.0), "Undo", tooltip).clicked() {
            canvas.act(Action::UndoChoices);
        }
    }
    choosing::picker(canvas, choices, scene);
    player::handles(canvas, [line(dragging, 26.0, 42.0), line(dragging, 72.0, 23.0)], &plan, scene);
}

fn title(canvas: &mut Canvas, mut area: Rect, sound: &Sound, listing: &Listing, scene: &Scene) {
    origin::play_buttons(canvas, &mut area, scene);
    if let Some(id) = sound.id {
        let is_set = listing.records.is_favourite(id);
        if star_button(canvas, take_left(&mut area, 16.0, 4.0), "Favourite", is_set) {
            canvas.act(LibraryAction::SetFavourite(id, !is_set));
        }
    }
    let name = sound.name().unwrap_or_default();
    canvas.text_left(area, &canvas.shortened(name, VALUE, area.width()), VALUE);
    canvas.tooltip(area, name);
}

fn answer(canvas: &Canvas, mut area: Rect, sound: &Sound, plan: &Plan, scene: &Scene) {
    let used = sound.in_use();
    let (name, dispute) =
        (|verdict| wording::verdict_name(verdict, scene.notation), sound.dispute());
    let mut lines = advice::sources(sound, scene.notation).to_vec();
    lines.push(sound.about_key_label(name).filter(|_| dispute.key));
    lines.push(sound.about_tempo_label().filter(|_| dispute.tempo));
    lines.push(sound.warning.clone());
    if let Some(words) = lines.into_iter().flatten().reduce(|all, line| all + "\n" + &line) {
        canvas.tooltip(area, &words);
    }
    let (key, colour) = row::key(&used, scene);
    area.min.x = canvas.text_left(area, &key, VALUE.coloured(colour)).right() + 8.0;
    if let Some(tempo) = used.reading.tempo {
        area.min.x =
            canvas.text_left(area, &(wording::tempo(Some(tempo)) + " BPM"), VALUE).right() + 8.0;
    }
    let is_as_it_is = scene.playing == Some(Playing::AsItIs);
    let words = if is_as_it_is { "As it is".to_owned() } else { advice::changes(plan) };
    row::show_move(canvas, area, &words, BODY.coloured(theme::QUIET_TEXT));
}
