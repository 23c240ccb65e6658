//! Paints in the layout's units, and collects the user's actions.

use egui::emath::TSTransform;
use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Color32, Id, Pos2, Rect, Response, Sense, Shape, Stroke, StrokeKind, Tooltip, Ui, vec2,
};

use super::Action;
use super::theme::{self, Type};
use crate::audition::Tone;

/// Where tooltips go, so that they cover no answer.
#[derive(Clone, Copy)]
pub enum Tooltips {
    Beside,
    Under(Rect),
    Off,
}

pub struct Canvas<'a> {
    pub ui: &'a mut Ui,
    pub placement: TSTransform,
    pub tooltips: Tooltips,
    /// What buttons lie on, where that is not a plain card.
    pub tint: Option<Color32>,
    /// How much further apart rows are than at the default size.
    pub stretch: f32,
    actions: Vec<Action>,
}

impl<'a> Canvas<'a> {
    pub fn new(ui: &'a mut Ui, placement: TSTransform) -> Self {
        Self {
            ui,
            placement,
            tooltips: Tooltips::Beside,
            tint: None,
            stretch: 1.0,
            actions: Vec::new(),
        }
    }

    pub fn act(&mut self, action: impl Into<Action>) {
        self.actions.push(action.into());
    }

    pub fn into_actions(self) -> Vec<Action> {
        self.actions
    }

    pub fn scale(&self) -> f32 {
        self.placement.scaling
    }

    /// A row of `area`, by where it is at the default size. It keeps its height in a tall window.
    pub fn row(&self, area: Rect, top: f32, height: f32) -> Rect {
        self.tall_row(area, top, height).shrink2(vec2(0.0, (self.stretch - 1.0) * height / 2.0))
    }

    /// One that grows with the window.
    pub fn tall_row(&self, area: Rect, top: f32, height: f32) -> Rect {
        Rect::from_min_size(
            area.min + vec2(0.0, self.stretch * top),
            vec2(area.width(), self.stretch * height),
        )
    }

    /// Draws something larger by `factor`, about `centre`.
    pub fn enlarged(&mut self, centre: Pos2, factor: f32, draw: impl FnOnce(&mut Self)) {
        let usual = self.placement;
        self.placement = usual * TSTransform::new((1.0 - factor) * centre.to_vec2(), factor);
        draw(self);
        self.placement = usual;
    }

    pub fn shape(&self, shape: impl Into<Shape>) {
        let mut shape = shape.into();
        shape.transform(self.placement);
        self.ui.painter().add(shape);
    }

    pub fn fill(&self, area: Rect, radius: f32, colour: Color32) {
        self.shape(Shape::rect_filled(area, radius, colour));
    }

    pub fn outline(&self, area: Rect, radius: f32, colour: Color32) {
        self.shape(Shape::rect_stroke(area, radius, Stroke::new(1.0, colour), StrokeKind::Inside));
    }

    /// The colour of a button.
    pub fn raised(&self, is_hovered: bool) -> Color32 {
        match self.tint {
            Some(tint) => tint.lerp_to_gamma(theme::TEXT, if is_hovered { 0.16 } else { 0.09 }),
            None if is_hovered => theme::HOVERED,
            None => theme::RAISED,
        }
    }

    pub fn card(&self, area: Rect) {
        self.fill(area, 10.0, theme::CARD);
    }

    /// A hairline along the top of `area`, between two views on one card.
    pub fn rule(&self, area: Rect) {
        self.fill(area.with_max_y(area.top() + 1.0), 0.0, theme::RAISED);
    }

    /// A track, filled from the left by `share`.
    pub fn bar(&self, area: Rect, share: f32, colour: Color32) {
        let radius = area.height() / 2.0;
        self.fill(area, radius, theme::BACKGROUND);
        if share > 0.0 {
            let width = (area.width() * share.min(1.0)).max(area.height());
            self.fill(area.with_max_x(area.left() + width), radius, colour);
        }
    }

    pub fn text_width(&self, text: &str, style: Type) -> f32 {
        let font = style.font(self.scale());
        self.ui.painter().layout_no_wrap(text.to_owned(), font, style.colour).size().x
            / self.scale()
    }

    /// Returns the area that the text covers.
    pub fn text(&self, at: Pos2, anchor: Align2, text: &str, style: Type) -> Rect {
        self.lines(at, anchor, text, style, TextWrapping::no_max_width())
    }

    pub fn text_left(&self, area: Rect, text: &str, style: Type) -> Rect {
        self.text(area.left_center(), Align2::LEFT_CENTER, text, style)
    }

    /// Smaller, if it would not fit.
    pub fn text_left_fitted(&self, area: Rect, text: &str, style: Type) -> Rect {
        self.text_left(area, text, self.fitted(text, style, area.width()))
    }

    pub fn text_centred(&self, area: Rect, text: &str, style: Type) -> Rect {
        self.text(area.center(), Align2::CENTER_CENTER, text, style)
    }

    pub fn text_right(&self, area: Rect, text: &str, style: Type) -> Rect {
        self.text(area.right_center(), Align2::RIGHT_CENTER, text, style)
    }

    /// At most `rows` lines of `width`. What does not fit ends in an ellipsis.
    pub fn paragraph(
        &self,
        at: Pos2,
        anchor: Align2,
        text: &str,
        style: Type,
        width: f32,
        rows: usize,
    ) -> Rect {
        let wrap = TextWrapping {
            max_width: width * self.scale(),
            max_rows: rows,
            break_anywhere: rows == 1,
            ..TextWrapping::default()
        };
        self.lines(at, anchor, text, style, wrap)
    }

    /// `text`, with an ellipsis for as much of its middle as `width` has no room for.
    pub fn shortened(&self, text: &str, style: Type, width: f32) -> String {
        let letters: Vec<char> = text.chars().collect();
        let keeping = |count: usize| -> String {
            let (start, end) =
                (&letters[..count / 2], &letters[letters.len() - count.div_ceil(2)..]);
            start.iter().chain(&['…']).chain(end).collect()
        };
        let fits = |text: &str| self.text_width(text, style) <= width;
        if fits(text) {
            return text.to_owned();
        }
        let counts: Vec<usize> = (1..letters.len()).collect();
        keeping(counts.partition_point(|&count| fits(&keeping(count))))
    }

    /// `style`, made smaller if `text` would be wider than `width`.
    pub fn fitted(&self, text: &str, mut style: Type, width: f32) -> Type {
        style.size *= (width / self.text_width(text, style)).min(1.0);
        style
    }

    fn lines(&self, at: Pos2, anchor: Align2, text: &str, style: Type, wrap: TextWrapping) -> Rect {
        let job = LayoutJob::simple(text.to_owned(), style.font(self.scale()), style.colour, 0.0);
        let galley = self.ui.painter().layout_job(LayoutJob { wrap, ..job });
        let area = anchor.anchor_size(self.placement * at, galley.size());
        self.ui.painter().galley(area.min, galley, style.colour);
        self.placement.inverse() * area
    }

    /// A place to click. It never takes the keyboard, or the space bar would press it.
    pub fn clickable(&self, area: Rect, name: &str) -> Response {
        let response = self.ui.interact(
            self.placement * area,
            Id::unique((name, area.left().to_bits())),
            Sense::CLICK,
        );
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, name));
        response.on_hover_cursor(egui::CursorIcon::PointingHand)
    }

    /// A place that sounds `tone` for as long as it is pressed.
    pub fn pressable(&mut self, area: Rect, name: &str, tone: Tone) -> Response {
        let response = self.clickable(area, &format!("Hear {name}"));
        let is_on_it = response.is_pointer_button_down_on() || response.clicked();
        if is_on_it && self.ui.input(|input| input.pointer.primary_pressed()) {
            self.act(Action::Press(tone));
        }
        response
    }

    pub fn explain(&self, response: Response, text: &str) -> Response {
        match self.tooltips {
            Tooltips::Beside => return response.on_hover_text(text),
            Tooltips::Under(area) if response.hovered() => {
                let mut tooltip = Tooltip::for_enabled(&response);
                tooltip.popup = tooltip.popup.anchor(self.placement * area);
                tooltip.show(|ui| ui.label(text));
            }
            _ => {}
        }
        response
    }

    pub fn tooltip(&self, area: Rect, text: &str) {
        let id = Id::unique([area.left(), area.top()].map(f32::to_bits));
        self.explain(self.ui.interact(self.placement * area, id, Sense::hover()), text);
    }
}
