//! The name, the input meter, the volume, the ways to listen, and the settings.

use egui::{Rect, vec2};

use super::{settings, strip, volume};
use crate::analysis::Listen;
use crate::editor::canvas::Canvas;
use crate::editor::controls::{button, choice, toggle};
use crate::editor::layout::{columns, take_left, take_right};
use crate::editor::theme::{self, CAPTION, Type};
use crate::editor::{Action, Edit, Request, Scene};

const LISTEN: [(Listen, &str, &str); 3] = [
    (Listen::Whole, "Whole", "Listen to everything since the last reset: a track, stem or loop."),
    (
        Listen::PerSample,
        "Per sample",
        "Start afresh after each gap of silence, to audition samples.",
    ),
    (Listen::Follow, "Follow", "Listen to the last 15 seconds, to follow key changes or a DJ set."),
];
const METER_STEPS: usize = 10;

pub fn show(canvas: &mut Canvas, mut area: Rect, scene: &Scene) {
    let name = take_left(&mut area, 84.0, 0.0);
    canvas.text_left(name.translate(vec2(2.0, 0.0)), "Keyglass", Type::bold(16.0));
    meter(canvas, take_left(&mut area, 90.0, 12.0), scene.meter);

    settings::show(canvas, take_right(&mut area, 26.0, 6.0), scene);
    strip::offer(canvas, take_right(&mut area, 26.0, 14.0));
    let (reset, hold) = (take_right(&mut area, 58.0, 6.0), take_right(&mut area, 58.0, 14.0));
    if button(canvas, reset, "Reset", "Clear the answer and listen afresh.").clicked() {
        canvas.act(Action::Reset);
    }
    let label = if scene.hold { "Held" } else { "Hold" };
    if toggle(canvas, hold, label, "Freeze the answer, whatever plays next.", scene.hold).clicked()
    {
        canvas.act(Request::Edit(Edit::Hold(!scene.hold)));
    }
    if let Some(listen) = choice(canvas, take_right(&mut area, 204.0, 8.0), &LISTEN, scene.listen) {
        canvas.act(Request::Edit(Edit::Listen(listen)));
    }
    volume::show(canvas, area.with_max_x(area.left() + volume::WIDTH), scene);
}

fn meter(canvas: &Canvas, mut area: Rect, level: f32) {
    canvas.tooltip(area, "The level of the sound that reaches Keyglass.");
    canvas.text_left(take_left(&mut area, 28.0, 4.0), "Input", CAPTION);
    for (index, step) in columns(area.shrink2(vec2(0.0, 8.0)), METER_STEPS, 2.0).enumerate() {
        if level * METER_STEPS as f32 > index as f32 {
            canvas.fill(step, 1.0, theme::SIGNAL);
        } else {
            canvas.fill(step.shrink2(vec2(0.0, 2.0)), 1.0, theme::HOVERED);
        }
    }
}
