//! The line above the answer: where it comes from, and playing a file.

use egui::{Align2, Color32, Pos2, Rect, Shape, Stroke, vec2};

use crate::editor::canvas::Canvas;
use crate::editor::controls::{RADIUS, button, triangle};
use crate::editor::layout::{take_left, take_right};
use crate::editor::theme::{self, BODY};
use crate::editor::wording::{self, Status};
use crate::editor::{Action, Playing, Scene};

pub fn row(canvas: &mut Canvas, mut area: Rect, scene: &Scene, notice: Option<String>) {
    // A notice may be long, and is soon gone.
    if scene.file.is_some() && notice.is_none() {
        let (label, tooltip) = match scene.file_in_front {
            true => ("Back to input", "Show what plays through this track again."),
            false => ("Show file", "Show the last file's answer again."),
        };
        if button(canvas, take_right(&mut area, 90.0, 5.0), label, tooltip).clicked() {
            canvas.act(Action::SetFileInFront(!scene.file_in_front));
        }
    }
    if notice.is_none() || scene.playing.is_some() {
        play_buttons(canvas, &mut area, scene);
    }
    if let Some(warning) = &scene.sound().warning {
        let note = take_right(&mut area, 68.0, 8.0);
        canvas.text_right(note, "Incomplete", BODY.coloured(theme::CAUTION));
        canvas.tooltip(note, warning);
    }
    words(canvas, area, scene, notice);
}

/// Where the answer comes from, as a sign and in words, unless `notice` has something to say.
pub fn words(canvas: &Canvas, mut area: Rect, scene: &Scene, notice: Option<String>) {
    let (origin, words) = wording::origin(scene);
    let colour = match origin {
        Status::Idle => theme::QUIET_TEXT,
        Status::Live => theme::SIGNAL,
        Status::Frozen => theme::CAUTION,
        Status::File => theme::TEXT,
    };
    sign(canvas, take_left(&mut area, 10.0, 5.0).center(), origin, colour);
    let (words, style) = notice.map_or((words, BODY.coloured(colour)), |notice| (notice, BODY));
    let mut style = style;
    style.size = canvas.fitted(&words, style, area.width()).size.max(10.5);
    let words = canvas.shortened(&words, style, area.width());
    canvas.text_left(area, &words, style);
}

fn sign(canvas: &Canvas, centre: Pos2, origin: Status, colour: Color32) {
    let upright =
        |x: f32, width: f32| Rect::from_center_size(centre + vec2(x, 0.0), vec2(width, 10.0));
    match origin {
        Status::Idle => canvas.shape(Shape::circle_stroke(centre, 3.0, Stroke::new(1.3, colour))),
        Status::Live => canvas.shape(Shape::circle_filled(centre, 4.0, colour)),
        // A page with a corner turned, since a plain box would pass for a missing letter.
        Status::File => {
            let corners = [(-4.0, -5.0), (0.5, -5.0), (4.0, -1.5), (4.0, 5.0), (-4.0, 5.0)];
            let corners = corners.map(|corner| centre + corner.into()).to_vec();
            canvas.shape(Shape::convex_polygon(corners, theme::QUIET_TEXT, Stroke::NONE));
        }
        Status::Frozen => {
            canvas.fill(upright(-2.5, 3.0), 1.0, colour);
            canvas.fill(upright(2.5, 3.0), 1.0, colour);
        }
    }
}

pub fn play_buttons(canvas: &mut Canvas, area: &mut Rect, scene: &Scene) {
    let Some(plan) = scene.plan() else { return };
    let way = match wording::destination(&plan, scene).first() {
        // With no move to make, the two ways are one.
        _ if plan.changes_nothing() => scene.playing.unwrap_or(Playing::Fitted),
        words => {
            let label =
                words.map_or("Moved".to_owned(), |words| words[..1].to_uppercase() + &words[1..]);
            let tooltip = "Play it in your project's key and tempo, on your song's beat.";
            play_button(canvas, area, &label, tooltip, Playing::Fitted, scene);
            Playing::AsItIs
        }
    };
    let label = if plan.changes_nothing() { "Play" } else { "As it is" };
    play_button(canvas, area, label, "Play the file as it is.", way, scene);
}

fn play_button(
    canvas: &mut Canvas,
    area: &mut Rect,
    label: &str,
    tooltip: &str,
    way: Playing,
    scene: &Scene,
) {
    let place = take_right(area, canvas.text_width(label, BODY) + 27.0, 5.0);
    let is_on = scene.playing == Some(way);
    let response =
        canvas.explain(canvas.clickable(place, label), if is_on { "Stop." } else { tooltip });
    let sign = place.left_center() + vec2(11.0, 0.0);
    if is_on {
        canvas.fill(place, RADIUS, theme::SIGNAL);
        canvas.fill(Rect::from_center_size(sign, vec2(7.0, 7.0)), 1.0, theme::INK);
    } else {
        canvas.fill(place, RADIUS, canvas.raised(response.hovered()));
        triangle(canvas, sign, theme::SIGNAL);
    }
    let style = BODY.coloured(if is_on { theme::INK } else { theme::TEXT });
    canvas.text(sign + vec2(9.0, 0.0), Align2::LEFT_CENTER, label, style);
    if response.clicked() {
        canvas.act(Action::Play((!is_on).then_some(way)));
    }
}
