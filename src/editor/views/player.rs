//! The file on show, in the wheel's place: its waveform, what to try by ear, and the ways to drag it.

use egui::{Id, Rect, vec2};

use super::{trials, waveform, wheel};
use crate::editor::canvas::Canvas;
use crate::editor::controls::{button, drag_handle};
use crate::editor::layout::{PADDING, take_right};
use crate::editor::theme::{self, BODY, VALUE};
use crate::editor::{Action, Playing, Request, Scene, advice, wording};
use crate::fitted::Plan;

pub fn show_or_the_wheel(canvas: &mut Canvas, place: Rect, scene: &Scene) {
    let Some(plan) = scene.plan() else { return wheel::show(canvas, place, scene) };
    let inner = place.shrink2(vec2(PADDING, 0.0));
    let (mut top, id) = (canvas.row(inner, 7.0, 20.0), Id::unique("shows the wheel"));
    let (corner, shows_the_wheel) =
        (take_right(&mut top, 48.0, 6.0), canvas.ui.data(|data| data.get_temp(id)) == Some(true));
    let switch = if shows_the_wheel {
        wheel::show(canvas, place, scene);
        // After the wheel, whose square would take its clicks.
        let clear = corner.with_min_x(corner.left() + 6.0).translate(vec2(7.0, 0.0));
        button(canvas, clear, "Wave", "Show the file's waveform, and the ways to try and drag it.")
    } else {
        let is_as_it_is = scene.playing == Some(Playing::AsItIs);
        let words = if is_as_it_is { "As it is".to_owned() } else { advice::changes(&plan) };
        canvas.text_left_fitted(top, &words, BODY);
        waveform::show(canvas, canvas.tall_row(inner, 33.0, 68.0), scene);
        trials::show(
            canvas,
            [111.0, 137.0, 163.0, 189.0].map(|top| canvas.row(inner, top, 21.0)),
            &plan,
            scene,
        );
        let mut fitted = canvas.row(inner, 224.0, 34.0);
        let original = take_right(&mut fitted, 72.0, 6.0);
        handles(canvas, [fitted, original], &plan, scene);
        button(canvas, corner, "Wheel", "Show the Camelot wheel here.")
    };
    if switch.clicked() {
        canvas.ui.data_mut(|data| data.insert_temp(id, !shows_the_wheel));
        canvas.ui.ctx().request_repaint();
    }
}

/// For the fitted file, and for the original.
pub fn handles(
    canvas: &mut Canvas,
    [mut area, mut original]: [Rect; 2],
    plan: &Plan,
    scene: &Scene,
) {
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
