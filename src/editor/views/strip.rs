//! The compact strip, which has the answer alone, and the ways between it and the whole editor.

use egui::{Id, Rect, Shape, Stroke, Vec2, vec2};

use super::{answer, origin, volume};
use crate::editor::canvas::{Canvas, Tooltips};
use crate::editor::controls::RADIUS;
use crate::editor::layout::{DEFAULT_SIZE, STRIP_SIZE, take_right};
use crate::editor::theme::{self, BODY};
use crate::editor::{Action, Request, Scene, lineup, wording};

pub fn show(canvas: &mut Canvas, area: Rect, scene: &Scene) {
    // A tooltip would cover all of it.
    canvas.tooltips = Tooltips::Off;
    // The right margin has the way back, and under it the corner that resizes the window.
    let inner = Rect::from_min_max(area.min + vec2(12.0, 7.0), area.max - vec2(36.0, 5.0));
    let back = Rect::from_min_size(inner.right_top() + vec2(5.0, 0.0), vec2(26.0, 40.0));
    if size_button(canvas, back, "Show the whole editor", 1.0) {
        let size = canvas.ui.data(|data| data.get_temp(whole_size_id()));
        canvas.act(Request::Resize(size.unwrap_or(DEFAULT_SIZE)));
    }
    let (mut top, mut bottom) = inner.split_top_bottom_at_y(inner.top() + 40.0);
    bottom.min.y += 3.0;
    reset_button(canvas, take_right(&mut top, 26.0, 5.0));
    let (reading, is_chosen) = (scene.reading(), scene.is_chosen());
    let is_unsure = lineup::is_unsure(&reading) && !is_chosen && reading.chord.is_none();
    let copied = answer::copy_on_click(canvas, top, scene);
    answer::headline(canvas, top, scene, is_unsure);
    if scene.playing.is_some() {
        volume::show(canvas, take_right(&mut bottom, 140.0, 6.0), scene);
    } else if is_chosen {
        let (place, style) = (take_right(&mut bottom, 80.0, 6.0), BODY.coloured(theme::SIGNAL));
        canvas.text_right(place, "Your choice", style);
    } else if let Some(score) = wording::shown_score(&reading) {
        let mut words = wording::confidence(score, reading.method);
        if let Some(score) = reading.notes_confidence() {
            words += &format!(" · notes {}", wording::score(score, reading.method));
        }
        canvas.text_right(take_right(&mut bottom, 166.0, 6.0), &words, BODY);
    }
    let listing = scene.listing.as_ref().filter(|listing| listing.stage.is_busy());
    let searching = listing.map(|_| "Listing your samples…".to_owned());
    origin::words(canvas, bottom, scene, copied.or(searching));
}

/// An arrow that goes round and back.
fn reset_button(canvas: &mut Canvas, area: Rect) {
    let response = canvas.clickable(area, "Reset");
    canvas.fill(area, RADIUS, canvas.raised(response.hovered()));
    let on_circle = |step: u8| area.center() + 5.5 * Vec2::angled(-2.6 + 0.33 * f32::from(step));
    let (stroke, tip) = (Stroke::new(1.4, theme::NEUTRAL), on_circle(0));
    canvas.shape(Shape::line((0..=16).map(on_circle).collect(), stroke));
    canvas.shape(Shape::line(vec![tip + vec2(-0.5, -4.0), tip, tip + vec2(4.0, 0.0)], stroke));
    if response.clicked() {
        canvas.act(Action::Reset);
    }
}

/// The whole editor's button that leads here.
pub fn offer(canvas: &mut Canvas, area: Rect) {
    if size_button(canvas, area, "Show the answer alone", -1.0) {
        let size = canvas.ui.clip_rect().size();
        canvas.ui.data_mut(|data| data.insert_temp(whole_size_id(), size));
        canvas.act(Request::Resize(STRIP_SIZE));
    }
}

fn whole_size_id() -> Id {
    Id::unique("size of the whole editor")
}

/// Two arrows, which point outwards if `way` is 1 and inwards if it is -1.
fn size_button(canvas: &Canvas, area: Rect, name: &str, way: f32) -> bool {
    let response = canvas.explain(canvas.clickable(area, name), &format!("{name}."));
    canvas.fill(area, RADIUS, canvas.raised(response.hovered()));
    let stroke = Stroke::new(1.4, theme::NEUTRAL);
    for diagonal in [vec2(1.0, -1.0), vec2(-1.0, 1.0)] {
        let [tail, tip] = [-way, way].map(|end| area.center() + (3.8 + 2.2 * end) * diagonal);
        let barb = |axis: Vec2| tip - 4.0 * way * diagonal * axis;
        canvas.shape(Shape::line_segment([tail, tip], stroke));
        canvas.shape(Shape::line(vec![barb(Vec2::X), tip, barb(Vec2::Y)], stroke));
    }
    response.clicked()
}
