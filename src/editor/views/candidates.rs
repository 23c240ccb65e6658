//! The likeliest keys, each to be heard and chosen.

use egui::{Align2, Id, Rect, vec2};

use crate::analysis::Verdict;
use crate::audition::Tone;
use crate::editor::canvas::Canvas;
use crate::editor::controls::{RADIUS, tick, triangle};
use crate::editor::layout::{columns, take_left, take_right};
use crate::editor::lineup::Lineup;
use crate::editor::theme::{self, BODY, QUIET, Type};
use crate::editor::{Action, Scene, wording};
use crate::sound::Identity;
use crate::theory::Key;

const HEAR: &str = "Hold to hear its home chord over the music. The right one sounds at rest.";
const CHOOSE_WIDTH: f32 = 20.0;

/// Nothing moves under a pointer that is within `reach`.
pub fn lineup(canvas: &Canvas, reach: Rect, scene: &Scene) -> Lineup {
    let (id, heard) = (Id::unique("lineup"), scene.sound().heard);
    let before = canvas.ui.data(|data| data.get_temp::<(Identity, Lineup)>(id));
    let before = before.filter(|before| scene.is_live() && before.0 == scene.input.identity);
    let is_pointed_at = canvas.ui.rect_contains_pointer(canvas.placement * reach);
    let lineup = match before.map(|before| before.1) {
        Some(before) if is_pointed_at && holds_the_answer(&before, heard.verdict) => before,
        before => Lineup::of(&heard, before.as_ref()),
    };
    canvas.ui.data_mut(|data| data.insert_temp(id, (scene.input.identity.clone(), lineup.clone())));
    lineup
}

fn holds_the_answer(lineup: &Lineup, answer: Verdict) -> bool {
    let places = if lineup.is_side_by_side { lineup.keys.len() } else { 1 };
    lineup.keys.iter().take(places).any(|&key| answer.key() == Some(key))
}

fn chance(key: Key, scene: &Scene) -> String {
    let heard = scene.sound().heard;
    wording::score(heard.scores[key.index()], heard.method)
}

/// Returns whether it is pointed at.
fn choose(canvas: &mut Canvas, area: Rect, key: Key, scene: &Scene) -> bool {
    let response = canvas.clickable(area, &format!("Choose {key}"));
    let name = wording::key_name(key, scene.notation);
    let response = canvas.explain(response, &format!("This sound is in {name}."));
    if response.clicked() {
        canvas.act(Action::Choose(Some(Verdict::Key(key))));
    }
    response.hovered()
}

/// Returns whether it is pointed at, and whether it sounds.
fn hear(canvas: &mut Canvas, area: Rect, key: Key, scene: &Scene) -> (bool, bool) {
    let response = canvas.pressable(area, &key.to_string(), Tone::home_of(key));
    (canvas.explain(response, HEAR).hovered(), scene.pressed == Some(Tone::home_of(key)))
}

/// A tile, and the button under it.
pub fn split(column: Rect) -> (Rect, Rect) {
    (column.with_max_y(column.bottom() - 24.0), column.with_min_y(column.bottom() - 20.0))
}

/// In place of an answer that is unsure.
pub fn tiles(canvas: &mut Canvas, area: Rect, keys: &[Key], scene: &Scene) {
    for (&key, tile) in keys.iter().zip(columns(area, 3, 6.0)) {
        let (upper, lower) = split(tile);
        let (colour, (is_pointed_at, sounds)) =
            (theme::key_colour(key), hear(canvas, upper, key, scene));
        let strength = if sounds {
            0.36
        } else if is_pointed_at {
            0.25
        } else {
            0.14
        };
        canvas.fill(upper, 9.0, theme::tint(colour, strength));
        canvas.outline(upper, 9.0, theme::tint(colour, if sounds { 1.0 } else { 0.36 }));
        let name = wording::key_name(key, scene.notation);
        let style = canvas.fitted(&name, Type::bold(20.0), upper.width() - 12.0);
        canvas.text(upper.center() - vec2(0.0, 10.0), Align2::CENTER_CENTER, &name, style);
        let words =
            format!("{} · {}", wording::short_pair(key, scene.notation)[1], chance(key, scene));
        let drawn =
            canvas.text(upper.center() + vec2(6.0, 13.0), Align2::CENTER_CENTER, &words, BODY);
        triangle(canvas, drawn.left_center() - vec2(9.0, 0.0), colour);

        let is_pointed_at = choose(canvas, lower, key, scene);
        canvas.fill(lower, RADIUS, canvas.raised(is_pointed_at));
        canvas.text_centred(lower, "Choose", BODY);
    }
}

/// At the left of `row`, but for the key on show.
pub fn chips(canvas: &mut Canvas, row: &mut Rect, keys: &[Key], scene: &Scene) {
    let shown = scene.reading().verdict.key();
    for (index, &key) in keys.iter().filter(|&&key| Some(key) != shown).take(2).enumerate() {
        if index == 0 {
            canvas.text_left(take_left(row, 19.0, 0.0), "Or", QUIET);
        }
        let words =
            format!("{} {}", wording::short_pair(key, scene.notation)[0], chance(key, scene));
        let mut chip = take_left(row, 92.0, 5.0).expand2(vec2(0.0, 2.0));
        let button = take_right(&mut chip, CHOOSE_WIDTH, 1.0);
        let (colour, (is_pointed_at, sounds)) =
            (theme::key_colour(key), hear(canvas, chip, key, scene));
        let fill = canvas.raised(is_pointed_at);
        canvas.fill(chip, 4.0, if sounds { theme::tint(colour, 0.36) } else { fill });
        triangle(canvas, take_left(&mut chip, 15.0, 0.0).center() + vec2(1.0, 0.0), colour);
        let style = canvas.fitted(&words, BODY, chip.width() - 3.0);
        canvas.text_left(chip, &words, style);
        let is_pointed_at = choose(canvas, button, key, scene);
        canvas.fill(button, 4.0, canvas.raised(is_pointed_at));
        tick(canvas, button.center(), if is_pointed_at { theme::TEXT } else { theme::QUIET_TEXT });
    }
}
