//! The menu for what is set once: notation, method and zoom.

use std::f32::consts::TAU;

use egui::{Align2, Popup, Rect, RectAlign, Shape, Stroke, Vec2, vec2};

use crate::analysis::Method;
use crate::editor::canvas::Canvas;
use crate::editor::controls::{RADIUS, choice, menu};
use crate::editor::theme::{self, CAPTION};
use crate::editor::{Action, Edit, Request, Scene, Zoom};
use crate::theory::Notation;

const NOTATION: [(Notation, &str, &str); 3] = [
    (Notation::Names, "Key names", "Write keys as A minor."),
    (Notation::Camelot, "Camelot", "Write keys as 8A."),
    (Notation::OpenKey, "Open Key", "Write keys as 1m, as Traktor does."),
];
const METHOD: [(Method, &str, &str); 2] = [
    (Method::Learned, "Learned", "The accurate method. It also knows tempo, notes and drums."),
    (Method::Classic, "Classic", "The textbook's key alone, for comparison. It is often wrong."),
];
const ABOUT_ZOOM: &str = "The size of the library's text. The window grows if it must.";
const MENU_SIZE: Vec2 = vec2(240.0, 152.0);

pub fn show(canvas: &mut Canvas, area: Rect, scene: &Scene) {
    let response = canvas.clickable(area, "Settings").on_hover_text("Notation, method and zoom.");
    canvas.fill(area, RADIUS, canvas.raised(response.hovered()));
    canvas.shape(Shape::circle_stroke(area.center(), 3.7, Stroke::new(2.4, theme::NEUTRAL)));
    for way in (0..8).map(|tooth| Vec2::angled(tooth as f32 * TAU / 8.0)) {
        let ends = [4.2, 6.8].map(|radius| area.center() + radius * way);
        canvas.shape(Shape::line_segment(ends, Stroke::new(2.4, theme::NEUTRAL)));
    }
    let popup = Popup::menu(&response).align(RectAlign::BOTTOM_END);
    menu(canvas, popup, MENU_SIZE, |canvas| choices(canvas, scene));
}

fn choices(canvas: &Canvas, scene: &Scene) -> Option<Action> {
    let row = |top: f32, caption: &str| {
        canvas.text([2.0, top].into(), Align2::LEFT_TOP, caption, CAPTION);
        Rect::from_min_size([0.0, top + 18.0].into(), vec2(MENU_SIZE.x, 26.0))
    };
    let notation = choice(canvas, row(0.0, "Notation"), &NOTATION, scene.notation);
    let method = choice(canvas, row(54.0, "Method"), &METHOD, scene.method);
    let labels = Zoom::ALL.map(|zoom| format!("{}%", zoom.percent()));
    let zooms =
        Zoom::ALL.into_iter().zip(&labels).map(|(zoom, label)| (zoom, &**label, ABOUT_ZOOM));
    let zoom = choice(canvas, row(108.0, "Zoom"), &Vec::from_iter(zooms), scene.zoom);
    notation
        .map(Action::SetNotation)
        .or(zoom.map(Action::SetZoom))
        .or(method.map(|method| Request::Edit(Edit::Method(method)).into()))
}
