//! The file on show, in the wheel's place: its waveform, what to try by ear, and the ways to drag it.

use egui::{Id, Rect, vec2};

use super::{trials, waveform};
use crate::editor::canvas::Canvas;
use crate::editor::controls::{button, drag_handle};
use crate::editor::layout::{PADDING, take_right};
use crate::editor::theme::{self, BODY, VALUE};
use crate::editor::{Action, Playing, Request, Scene, advice, wording};
use crate::fitted::Plan;

/// Returns false where the wheel is to be shown instead.
pub fn show(canvas: &mut Canvas, place: Rect, scene: &Scene) -> bool {
    let Some(plan) = scene.plan() else { return false };
    let row = |top: f32, height: f32| {
        Rect::from_min_size(
            place.min + vec2(PADDING, top),
            vec2(place.width() - 2.0 * PADDING, height),
        )
    };
    let mut top = row(7.0, 20.0);
    if shows_the_wheel(canvas, take_right(&mut top, 48.0, 6.0)) {
        return false;
    }
    let is_as_it_is = scene.playing == Some(Playing::AsItIs);
    let words = if is_as_it_is { "As it is".to_owned() } else { advice::changes(&plan) };
    canvas.text_left_fitted(top, &words, BODY);
    waveform::show(canvas, row(33.0, 68.0), scene);
    trials::show(canvas, [111.0, 137.0, 163.0, 189.0].map(|top| row(top, 21.0)), &plan, scene);
    handles(canvas, row(224.0, 34.0), &plan, scene);
    true
}

fn shows_the_wheel(canvas: &Canvas, area: Rect) -> bool {
    let id = Id::unique("shows the wheel");
    let is_shown = canvas.ui.data(|data| data.get_temp(id)).unwrap_or(false);
    let (label, tooltip) = match is_shown {
        true => ("Wave", "Show the file's waveform, and the ways to try and drag it."),
        false => ("Wheel", "Show the Camelot wheel here."),
    };
    // Beside the wheel it keeps to the corner.
    let area =
        if is_shown { area.with_min_x(area.left() + 6.0).translate(vec2(7.0, 0.0)) } else { area };
    if button(canvas, area, label, tooltip).clicked() {
        canvas.ui.data_mut(|data| data.insert_temp(id, !is_shown));
        canvas.ui.ctx().request_repaint();
    }
    is_shown
}

fn handles(canvas: &mut Canvas, mut area: Rect, plan: &Plan, scene: &Scene) {
    let mut original = take_right(&mut area, 72.0, 6.0);
    if drag_handle(
        canvas,
        &mut original,
        "Drag the original",
        "Drag the file as it is onto a track.",
    ) {
        canvas.act(Request::DragFile(plan.path.clone()));
    }
    canvas.text_left(original, "Original", BODY);
    let tooltip = format!("Drag this onto a track:\n{}", plan.name());
    if drag_handle(canvas, &mut area, "Drag the fitted file", &tooltip)
        && let Some(file) = scene.shown_file().and_then(|file| file.sound())
    {
        canvas.act(Action::DragFitted(file.clone()));
    }
    let words = match wording::destination(plan, scene) {
        _ if scene.is_making_a_file => "Keep holding…".to_owned(),
        parts if parts.is_empty() => "Drag it".to_owned(),
        parts => format!("Drag {}", parts.join(" ")),
    };
    canvas.text_left_fitted(area, &words, VALUE.coloured(theme::SIGNAL));
}
