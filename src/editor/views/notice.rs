//! A few words over the whole window.

use egui::emath::TSTransform;
use egui::{Align2, Color32, Ui, vec2};

use crate::editor::canvas::Canvas;
use crate::editor::theme::{self, Type};

pub fn show(ui: &mut Ui, words: &str, detail: &str, colour: Color32) {
    let (window, canvas) = (ui.ctx().content_rect(), Canvas::new(ui, TSTransform::IDENTITY));
    canvas.fill(window, 0.0, theme::BACKGROUND.gamma_multiply(0.92));
    for inset in [6.0, 7.0] {
        canvas.outline(window.shrink(inset), 16.0 - inset, colour);
    }
    let size = (window.height() / 12.0).max(18.0);
    let lines = [
        (words, Type::bold(size).coloured(colour), -0.4),
        (detail, Type::regular(6.0 + 0.25 * size), 0.6),
    ];
    for (text, style, y) in lines {
        let style = canvas.fitted(text, style, window.width() - 30.0);
        canvas.text(window.center() + vec2(0.0, y * size), Align2::CENTER_CENTER, text, style);
    }
}
