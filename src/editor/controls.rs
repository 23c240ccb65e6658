//! Buttons and captions.

use egui::emath::TSTransform;
use egui::{
    Align2, Color32, CursorIcon, Id, Popup, Pos2, Rect, Response, Sense, Shape, Stroke, TextEdit,
    Vec2, vec2,
};

use super::Action;
use super::canvas::Canvas;
use super::layout::{take_left, take_right};
use super::theme::{self, BODY, CAPTION, QUIET};

pub const RADIUS: f32 = 6.0;
const CAPTION_WIDTH: f32 = 52.0;
/// The longest path of Linux.
const LONGEST_TEXT_CHARS: usize = 4096;
const COPIED_S: f64 = 1.2;

/// Writes `words` at the left of `row`, and returns the rest of it.
pub fn captioned(canvas: &Canvas, mut row: Rect, words: &str) -> Rect {
    let caption = take_left(&mut row, CAPTION_WIDTH, 0.0);
    canvas.text_left(caption, words, CAPTION);
    row
}

pub fn button(canvas: &Canvas, area: Rect, label: &str, tooltip: &str) -> Response {
    toggle(canvas, area, label, tooltip, false)
}

pub fn toggle(canvas: &Canvas, area: Rect, label: &str, tooltip: &str, on: bool) -> Response {
    let response = canvas.explain(canvas.clickable(area, label), tooltip);
    let (fill, style) = match on {
        true => (theme::CAUTION, BODY.coloured(theme::INK)),
        false => (canvas.raised(response.hovered()), BODY),
    };
    canvas.fill(area, RADIUS, fill);
    canvas.text_centred(area, label, style);
    response
}

/// For a filter. Returns whether it was clicked.
pub fn switch(canvas: &Canvas, area: Rect, label: &str, tooltip: &str, is_on: bool) -> bool {
    let response = canvas.explain(canvas.clickable(area, label), tooltip);
    canvas.fill(area, RADIUS, if is_on { theme::NEUTRAL } else { theme::CARD });
    let off = if response.hovered() { BODY } else { QUIET };
    canvas.text_centred(area, label, if is_on { BODY.coloured(theme::INK) } else { off });
    response.clicked()
}

/// The button of a menu. It is bright while that narrows the list.
pub fn drop_down(
    canvas: &Canvas,
    area: Rect,
    [name, label, tooltip]: [&str; 3],
    is_on: bool,
) -> Response {
    let response = canvas.clickable(area, name).on_hover_text(tooltip);
    let (fill, ink) = if is_on {
        (theme::NEUTRAL, theme::INK)
    } else {
        (canvas.raised(response.hovered()), theme::TEXT)
    };
    canvas.fill(area, RADIUS, fill);
    let inner = area.with_min_x(area.left() + 9.0).with_max_x(area.right() - 20.0);
    canvas.text_left_fitted(inner, label, BODY.coloured(ink));
    let tip = area.right_center() + vec2(-13.0, 2.5);
    let chevron = vec![tip + vec2(-4.0, -4.0), tip, tip + vec2(4.0, -4.0)];
    canvas
        .shape(Shape::line(chevron, Stroke::new(1.4, if is_on { ink } else { theme::QUIET_TEXT })));
    response
}

pub fn cross_button(canvas: &Canvas, area: Rect, name: &str) -> bool {
    let response = canvas.explain(canvas.clickable(area, name), &format!("{name}."));
    canvas.fill(area, 5.0, canvas.raised(response.hovered()));
    cross(canvas, area.center());
    response.clicked()
}

pub fn star_button(canvas: &Canvas, area: Rect, name: &str, is_set: bool) -> bool {
    let tooltip = if is_set { "Take it out of your favourites." } else { "Make it a favourite." };
    let response = canvas.explain(canvas.clickable(area, name), tooltip);
    let corner = |step: u8| {
        let radius = if step.is_multiple_of(2) { 5.6 } else { 2.5 };
        area.center() + radius * Vec2::angled((f32::from(step) / 5.0 - 0.5) * std::f32::consts::PI)
    };
    let colour = if is_set || response.hovered() { theme::CAUTION } else { theme::QUIET_TEXT };
    canvas.shape(Shape::closed_line((0..10).map(corner).collect(), Stroke::new(1.0, colour)));
    for tip in (0..10).step_by(2).filter(|_| is_set) {
        let point = vec![area.center(), corner(tip + 9), corner(tip), corner(tip + 1)];
        canvas.shape(Shape::convex_polygon(point, colour, Stroke::new(0.5, colour)));
    }
    response.clicked()
}

/// The text is in `inner`, and `whole` is outlined while the user types. Returns whether Enter ended that.
pub fn text_field(
    canvas: &mut Canvas,
    [whole, inner]: [Rect; 2],
    id: Id,
    text: &mut String,
    [hint, tooltip]: [&str; 2],
) -> bool {
    let font = BODY.font(canvas.scale());
    let field = TextEdit::singleline(text)
        .id(id)
        .hint_text(egui::RichText::new(hint).font(font.clone()))
        .font(font)
        .char_limit(LONGEST_TEXT_CHARS)
        .frame(egui::Frame::NONE)
        .align(Align2::LEFT_CENTER)
        .desired_width(f32::INFINITY);
    let response = canvas.ui.place(canvas.placement * inner.shrink2(vec2(0.0, 2.0)), field);
    if response.has_focus() {
        canvas.outline(whole, RADIUS, theme::QUIET_TEXT);
        return false;
    }
    response.on_hover_text(tooltip).lost_focus()
        && canvas.ui.input(|input| input.key_pressed(egui::Key::Enter))
}

/// Makes all of `area` a thing to drag, and takes the room for its grip. Returns whether a drag has begun.
pub fn drag_handle(canvas: &Canvas, area: &mut Rect, name: &str, tooltip: &str) -> bool {
    let response = canvas.explain(canvas.clickable(*area, name).interact(Sense::DRAG), tooltip);
    let response = response.on_hover_and_drag_cursor(CursorIcon::Grab);
    canvas.fill(*area, RADIUS, canvas.raised(response.hovered()));
    let grip = take_left(area, 17.0, 0.0).center();
    for (x, y) in [-2.0, 2.0].into_iter().flat_map(|x| [-4.0, 0.0, 4.0].map(|y| (x, y))) {
        canvas.shape(Shape::circle_filled(grip + vec2(x, y), 1.1, theme::QUIET_TEXT));
    }
    take_right(area, 5.0, 0.0);
    response.drag_started_by(egui::PointerButton::Primary)
}

pub fn tick(canvas: &Canvas, centre: Pos2, colour: Color32) {
    let points = [vec2(-4.0, 0.0), vec2(-1.3, 3.0), vec2(4.0, -3.2)].map(|step| centre + step);
    canvas.shape(Shape::line(points.to_vec(), Stroke::new(1.6, colour)));
}

pub fn cross(canvas: &Canvas, centre: Pos2) {
    for way in [vec2(2.7, 2.7), vec2(2.7, -2.7)] {
        canvas.shape(Shape::line_segment(
            [centre - way, centre + way],
            Stroke::new(1.3, theme::NEUTRAL),
        ));
    }
}

/// The sign of something that can be heard.
pub fn triangle(canvas: &Canvas, centre: Pos2, colour: Color32) {
    let corners = [vec2(-2.8, -3.8), vec2(3.6, 0.0), vec2(-2.8, 3.8)].map(|step| centre + step);
    canvas.shape(Shape::convex_polygon(corners.to_vec(), colour, Stroke::NONE));
}

/// Returns words about what was copied, for a moment after the click.
pub fn copy_when_clicked(canvas: &Canvas, response: &Response, text: String) -> Option<String> {
    let (context, now_s) = (canvas.ui.ctx(), canvas.ui.input(|input| input.time));
    if response.clicked() {
        context.copy_text(text.clone());
        context.data_mut(|data| data.insert_temp(response.id, (now_s + COPIED_S, text)));
    }
    let (until_s, text): (f64, String) = context.data(|data| data.get_temp(response.id))?;
    (now_s < until_s).then(|| {
        context.request_repaint_after_secs((until_s - now_s) as f32);
        format!("Copied “{text}”")
    })
}

/// Fills `popup`, while that is open, with a canvas of this size.
pub fn menu(
    canvas: &mut Canvas,
    popup: Popup,
    size: Vec2,
    fill: impl FnOnce(&Canvas) -> Option<Action>,
) {
    let scale = canvas.scale();
    let shown = popup.gap(4.0).show(|ui| {
        let corner = ui.allocate_exact_size(size * scale, Sense::hover()).0.min;
        fill(&Canvas::new(ui, TSTransform::new(corner.to_vec2(), scale)))
    });
    if let Some(action) = shown.and_then(|shown| shown.inner) {
        canvas.act(action);
    }
}

/// One line or cell of a menu. Returns whether it was clicked.
pub fn item(canvas: &Canvas, area: Rect, name: &str, label: &str, is_current: bool) -> bool {
    let response = canvas.clickable(area, name);
    let is_lit = is_current || response.hovered();
    canvas.fill(area, 4.0, if is_lit { theme::SELECTED } else { theme::CARD });
    let style = canvas.fitted(label, BODY, area.width() - 4.0);
    canvas.text_centred(area, label, style);
    response.clicked()
}

/// A small button that is dimmed where it leads nowhere. Returns whether it was used.
pub fn arrow(canvas: &Canvas, area: Rect, way: Vec2, name: &str, is_enabled: bool) -> bool {
    let response = canvas.clickable(area, name).on_hover_text(name);
    let fill = if is_enabled && response.hovered() { theme::SELECTED } else { theme::RAISED };
    canvas.fill(area, 4.0, fill);
    let points = [2.0 * way.rot90() - way, way, -2.0 * way.rot90() - way];
    let points = points.map(|step| area.center() + 2.0 * step);
    let colour = if is_enabled { theme::TEXT } else { theme::SELECTED };
    canvas.shape(Shape::line(points.to_vec(), Stroke::new(1.4, colour)));
    is_enabled && response.clicked()
}

/// A row of choices, each a value with its label and tooltip. Returns a newly chosen one.
pub fn choice<T: Copy + PartialEq>(
    canvas: &Canvas,
    area: Rect,
    choices: &[(T, &str, &str)],
    current: T,
) -> Option<T> {
    canvas.fill(area, RADIUS, theme::CARD);
    let mut rest = area.shrink(2.0);
    let text_width: f32 = choices.iter().map(|choice| canvas.text_width(choice.1, BODY)).sum();
    let padding = (rest.width() - text_width) / choices.len() as f32;
    let mut chosen = None;
    for &(value, label, tooltip) in choices {
        let cell = take_left(&mut rest, canvas.text_width(label, BODY) + padding, 0.0);
        let response = canvas.clickable(cell, label).on_hover_text(tooltip);
        if value == current {
            canvas.fill(cell, RADIUS - 2.0, theme::SELECTED);
        } else if response.clicked() {
            chosen = Some(value);
        }
        let style = if value == current || response.hovered() { BODY } else { QUIET };
        canvas.text_centred(cell, label, style);
    }
    chosen
}
