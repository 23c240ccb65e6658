//! Runs the editor with no window.

use egui::{OutputCommand, Rect, Shape, Vec2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use crate::editor::{Action, DEFAULT_SIZE, Scene, install_theme, show};

pub struct Driver(pub Harness<'static, (Scene, Vec<Action>, Vec<OutputCommand>)>);

impl Driver {
    pub fn sized(scene: Scene, size: Vec2, scale: f32) -> Self {
        let builder =
            Harness::builder().with_size(size).with_pixels_per_point(scale).with_step_dt(0.05);
        Self(builder.with_context_setup(install_theme).build_ui_state(
            |ui, (scene, actions, commands): &mut (Scene, Vec<_>, Vec<_>)| {
                ui.set_clip_rect(ui.ctx().content_rect());
                actions.extend(show(ui, scene));
                commands.extend(ui.output(|output| output.commands.clone()));
            },
            (scene, Vec::new(), Vec::new()),
        ))
    }

    pub fn new(scene: Scene) -> Self {
        Self::sized(scene, DEFAULT_SIZE, 1.0)
    }

    pub fn resize(&mut self, size: Vec2) {
        self.0.set_size(size);
        self.0.run_steps(3);
    }

    pub fn actions(&mut self) -> Vec<Action> {
        self.0.run_steps(3);
        std::mem::take(&mut self.0.state_mut().1)
    }

    pub fn click(&mut self, label: &str) -> Vec<Action> {
        self.0.get_by_label(label).click();
        self.actions()
    }

    pub fn click_top_of_wheel(&mut self) -> Vec<Action> {
        let top = self.0.get_by_label("Camelot wheel").rect().center_top() + vec2(0.0, 15.0);
        self.0.hover_at(top);
        self.0.drag_at(top);
        self.0.drop_at(top);
        self.actions()
    }

    pub fn drag_away(&mut self, label: &str) -> Vec<Action> {
        let place = self.0.get_by_label(label).rect().center();
        self.0.hover_at(place);
        self.0.drag_at(place);
        self.0.hover_at(place + vec2(30.0, 30.0));
        self.actions()
    }

    /// Each text that is painted, and the area of its ink.
    pub fn texts(&self) -> Vec<(String, Rect)> {
        let texts = self.0.output().shapes.iter().filter_map(|clipped| match &clipped.shape {
            Shape::Text(text) if !text.galley.text().is_empty() => {
                let ink = text.visual_bounding_rect().intersect(clipped.clip_rect);
                // Only a list may cut its text off.
                let is_in_a_list = clipped.clip_rect.min != egui::Pos2::ZERO;
                Some((
                    text.galley.text().to_owned(),
                    if is_in_a_list { ink } else { text.visual_bounding_rect() },
                ))
            }
            _ => None,
        });
        texts.collect()
    }

    pub fn shows(&self, words: &str) -> bool {
        self.texts().iter().any(|(text, _)| text.contains(words))
    }
}
