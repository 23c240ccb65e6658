//! The compact strip, which has the answer alone, and the ways between it and the whole editor.

use egui::{Align2, Id, Rect, Shape, Stroke, Vec2, vec2};

use super::answer;
use crate::editor::canvas::Canvas;
use crate::editor::controls::RADIUS;
use crate::editor::layout::{DEFAULT_SIZE, STRIP_SIZE, take_right};
use crate::editor::theme::{self, BODY};
use crate::editor::{Action, Scene, wording};

pub fn show(canvas: &mut Canvas, area: Rect, scene: &Scene) {
    // The right margin has the way back, and under it the corner that resizes the window.
    let inner = Rect::from_min_max(area.min + vec2(12.0, 7.0), area.max - vec2(36.0, 5.0));
    let back = Rect::from_min_size(inner.right_top() + vec2(5.0, 0.0), vec2(26.0, 40.0));
    if size_button(canvas, back, "Show the whole editor", 1.0) {
        let size = canvas.ui.data(|data| data.get_temp(whole_size_id()));
        canvas.act(Action::Resize(size.unwrap_or(DEFAULT_SIZE)));
    }
    let (top, mut bottom) = inner.split_top_bottom_at_y(inner.top() + 40.0);
    bottom.min.y += 3.0;
    let copied = answer::copy_on_click(canvas, top, scene);
    answer::headline(canvas, top, scene);
    let reading = scene.reading();
    if let Some(score) = reading.confidence().filter(|_| reading.chord.is_none()) {
        let mut words = wording::confidence(score, reading.method);
        if let Some(score) = reading.notes_confidence() {
            words += &format!(" · notes {}", wording::score(score, reading.method));
        }
        canvas.text(
            take_right(&mut bottom, 166.0, 6.0).right_center(),
            Align2::RIGHT_CENTER,
            &words,
            BODY,
        );
    }
    answer::origin(canvas, bottom, scene, copied);
}

/// The whole editor's button that leads here.
pub fn offer(canvas: &mut Canvas, area: Rect) {
    if size_button(canvas, area, "Show the answer alone", -1.0) {
        let size = canvas.ui.clip_rect().size();
        canvas.ui.data_mut(|data| data.insert_temp(whole_size_id(), size));
        canvas.act(Action::Resize(STRIP_SIZE));
    }
}

fn whole_size_id() -> Id {
    Id::unique("size of the whole editor")
}

/// Two arrows, which point outwards if `way` is 1 and inwards if it is -1.
fn size_button(canvas: &Canvas, area: Rect, name: &str, way: f32) -> bool {
    let response = canvas.clickable(area, name).on_hover_text(format!("{name}."));
    canvas.fill(area, RADIUS, if response.hovered() { theme::HOVERED } else { theme::RAISED });
    let stroke = Stroke::new(1.4, theme::NEUTRAL);
    for diagonal in [vec2(1.0, -1.0), vec2(-1.0, 1.0)] {
        let [tail, tip] = [-way, way].map(|end| area.center() + (3.8 + 2.2 * end) * diagonal);
        let barb = |axis: Vec2| tip - 4.0 * way * diagonal * axis;
        canvas.shape(Shape::line_segment([tail, tip], stroke));
        canvas.shape(Shape::line(vec![barb(Vec2::X), tip, barb(Vec2::Y)], stroke));
    }
    response.clicked()
}
