//! Match my project: a project key, and the transposition and stretch that fit the sound in.

use egui::{Align2, Grid, Popup, Rect, Ui, vec2};

use crate::editor::canvas::Canvas;
use crate::editor::controls::{RADIUS, button, cross, drop_down};
use crate::editor::layout::{PADDING, take_right};
use crate::editor::theme::{self, BODY, CAPTION, QUIET, Type};
use crate::editor::{Action, Scene, advice, wording};
use crate::sound::InUse;
use crate::theory::Key;

/// At the default size.
const HEIGHT: f32 = 148.0;

pub fn show(canvas: &mut Canvas, place: Rect, scene: &Scene) {
    let inner = place.shrink2(vec2(PADDING, 9.0));
    let (used, project) = (scene.sound().in_use(), scene.project().map(|project| project.pitch));
    let [about_key, about_tempo] = advice::sources(scene.sound(), scene.notation);
    canvas.rule(inner.translate(vec2(0.0, -10.0)));
    let mut top = inner.with_max_y(inner.top() + 22.0);
    use_this(canvas, take_right(&mut top, 56.0, 4.0), &used, scene);
    picker(canvas, take_right(&mut top, 88.0, 0.0), scene);
    if scene.project_key_is_apart {
        rejoin(canvas, top.with_max_x(top.right() - 4.0));
    } else {
        canvas.text_left(top, "Match my project", CAPTION);
    }
    // The footer's height is in this column, and does not stretch.
    let stretch = place.height() / HEIGHT;
    let pair = |top: f32, [step, detail]: [String; 2], source: Option<String>| {
        let line = |y: f32, text: &str, style: Type| {
            let style = canvas.fitted(text, style, inner.width());
            canvas.text(inner.min + vec2(0.0, stretch * top + y), Align2::LEFT_CENTER, text, style);
        };
        let [upper, lower] = if source.is_some() { [-7.0, 10.0] } else { [0.0, 20.0] };
        line(upper, &step, Type::bold(14.5));
        line(lower, &detail, QUIET);
        if let Some(words) = source {
            line(25.0, &words, CAPTION);
        }
    };
    if let Some(project) = project {
        pair(45.0, advice::transposing(&used, project, scene.notation), about_key);
    } else {
        let hint = "To see how far to transpose, choose your project's key, or press Use this.";
        let corner = inner.min + vec2(0.0, stretch * 38.0);
        canvas.paragraph(corner, Align2::LEFT_TOP, hint, QUIET, inner.width(), 2);
    }
    let Some(host_bpm) = scene.host_bpm else { return };
    let stretching = advice::stretching(&used, host_bpm, project, scene.notation);
    if let Some(words) = stretching.filter(|_| !scene.sound().is_midi) {
        pair(96.0, words, about_tempo);
    } else {
        let words = advice::without_a_stretch(scene.sound(), host_bpm);
        canvas.text(inner.min + vec2(0.0, stretch * 116.0), Align2::LEFT_CENTER, &words, QUIET);
    }
}

fn rejoin(canvas: &mut Canvas, mut area: Rect) {
    let response = canvas.clickable(area, "Back to the project's key");
    let response =
        response.on_hover_text("This track has its own key. Click to go back to the project's.");
    canvas.fill(area, RADIUS, canvas.raised(response.hovered()));
    cross(canvas, take_right(&mut area, 14.0, 0.0).center() - vec2(1.5, 0.0));
    let style = canvas.fitted("This track only", CAPTION, area.width() - 7.0);
    canvas.text(area.left_center() + vec2(5.0, 0.0), Align2::LEFT_CENTER, "This track only", style);
    if response.clicked() {
        canvas.act(Action::RejoinProject);
    }
}

fn use_this(canvas: &mut Canvas, area: Rect, used: &InUse, scene: &Scene) {
    let Some(pitch) = used.as_project() else {
        canvas.outline(area, RADIUS, theme::RAISED);
        canvas.text_centred(area, "Use this", QUIET);
        return canvas.tooltip(area, "Once a key is found, this makes it the project's.");
    };
    let name = wording::key_name(pitch.key, scene.notation);
    let tooltip =
        format!("Make {name} the project's key, tuned as this is, in every Keyglass here.");
    if button(canvas, area, "Use this", &tooltip).clicked() {
        canvas.act(Action::ShareProjectKey(pitch));
    }
}

pub fn picker(canvas: &mut Canvas, area: Rect, scene: &Scene) {
    let tooltip = "The key of your project. If another Keyglass has set it, a choice here is for \
        this track only. A key from this list is tuned to A = 440 Hz.";
    let label = scene.project().map(|project| wording::project_name(project.pitch, scene.notation));
    let response = drop_down(
        canvas,
        area,
        ["Project key", label.as_deref().unwrap_or("Key…"), tooltip],
        false,
    );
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
