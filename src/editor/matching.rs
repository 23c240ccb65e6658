//! Match my project: a project key, and the move that fits the sound into it.

use egui::{Align2, Grid, Popup, Rect, Shape, Stroke, Ui, vec2};

use super::canvas::Canvas;
use super::controls::RADIUS;
use super::layout::{PADDING, take_right};
use super::theme::{self, BODY, CAPTION, QUIET, Type};
use super::{Action, Scene, wording};
use crate::theory::Key;

pub fn show(canvas: &mut Canvas, card: Rect, scene: &Scene) {
    canvas.card(card);
    let inner = card.shrink2(vec2(PADDING, 9.0));
    let mut top = inner.with_max_y(inner.top() + 22.0);
    picker(canvas, take_right(&mut top, 112.0, 0.0), scene);
    canvas.text(top.left_center(), Align2::LEFT_CENTER, "Match my project", CAPTION);
    let Some(project) = scene.project_key else {
        let hint = "Choose your project's key here or on the wheel, to see how far to transpose.";
        canvas.paragraph(
            inner.min + vec2(0.0, 34.0),
            Align2::LEFT_TOP,
            hint,
            QUIET,
            inner.width(),
            2,
        );
        return;
    };
    let [step, landing] = wording::advice(&scene.reading(), project, scene.notation);
    for (y, text, style) in [(41.0, step, Type::bold(16.0)), (62.0, landing, QUIET)] {
        let style = canvas.fitted(&text, style, inner.width());
        canvas.text(inner.min + vec2(0.0, y), Align2::LEFT_CENTER, &text, style);
    }
}

fn picker(canvas: &mut Canvas, area: Rect, scene: &Scene) {
    let response = canvas.clickable(area, "Project key").on_hover_text("The key of your project.");
    canvas.fill(area, RADIUS, if response.hovered() { theme::HOVERED } else { theme::RAISED });
    let label = scene
        .project_key
        .map_or("Choose a key".into(), |key| wording::key_name(key, scene.notation));
    canvas.text(area.left_center() + vec2(9.0, 0.0), Align2::LEFT_CENTER, &label, BODY);
    let tip = area.right_center() + vec2(-13.0, 2.5);
    let chevron = vec![tip + vec2(-4.0, -4.0), tip, tip + vec2(4.0, -4.0)];
    canvas.shape(Shape::line(chevron, Stroke::new(1.4, theme::QUIET_TEXT)));

    let font = BODY.font(canvas.scale());
    let popup = Popup::menu(&response).align(egui::RectAlign::TOP_END).gap(4.0).show(|ui| {
        ui.style_mut().override_font_id = Some(font);
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        key_list(ui, scene)
    });
    if let Some(action) = popup.and_then(|popup| popup.inner) {
        canvas.act(action);
    }
}

fn key_list(ui: &mut Ui, scene: &Scene) -> Option<Action> {
    let mut chosen = None;
    let mut item = |ui: &mut Ui, key: Option<Key>, label: String| {
        if ui.selectable_label(scene.project_key == key, label).clicked() {
            chosen = Some(Action::SetProjectKey(key));
        }
    };
    Grid::new("keys").spacing([10.0, 2.0]).show(ui, |ui| {
        for major in Key::all().take(12) {
            for key in [major, major.parallel()] {
                item(ui, Some(key), format!("{key:#} · {}", wording::code(key, scene.notation)));
            }
            ui.end_row();
        }
        item(ui, None, "None".to_owned());
    });
    chosen
}
