//! Analysing a file or a folder.

use egui::{Align2, Id, Rect, TextEdit, vec2};

use crate::editor::canvas::Canvas;
use crate::editor::controls::{RADIUS, button};
use crate::editor::layout::{take_left, take_right};
use crate::editor::theme::{self, BODY, QUIET};
use crate::editor::{Action, Progress, Request, Scene, pasted_path};

pub fn show(canvas: &mut Canvas, mut area: Rect, scene: &Scene) {
    let first = take_left(&mut area, 78.0, 4.0);
    if let Some(progress) = &scene.progress {
        if button(canvas, first, "Cancel", "Stop analysing files.").clicked() {
            canvas.act(Action::CancelFiles);
        }
        return progress_bar(canvas, area, progress);
    }
    if button(canvas, first, "Open file…", "Analyse a file without playing it.").clicked() {
        canvas.act(Request::ChooseFile);
    }
    let (folder, tooltip) =
        (take_left(&mut area, 62.0, 6.0), "See what in a folder fits your project.");
    if button(canvas, folder, "Folder…", tooltip).clicked() {
        canvas.act(Request::ChooseFolder);
    }
    // On macOS the host's menu takes Cmd+V.
    let paste = take_right(&mut area, 54.0, 6.0);
    if button(canvas, paste, "Paste", "Analyse the file or folder whose path you have copied.")
        .clicked()
    {
        canvas.act(Request::Paste);
    }
    if let Some(listing) = &scene.listing {
        let (label, tooltip) = match listing.is_hidden {
            true => ("Show list", "Show the folder's files again."),
            false => ("Hide list", "Show the keyboard and the chords in its place."),
        };
        if button(canvas, take_right(&mut area, 68.0, 6.0), label, tooltip).clicked() {
            canvas.act(Action::HideList(!listing.is_hidden));
        }
    }
    path_field(canvas, area);
}

fn progress_bar(canvas: &Canvas, area: Rect, progress: &Progress) {
    canvas.fill(area, RADIUS, theme::CARD);
    let (mut inner, Progress { name, share, number, count }) =
        (area.shrink2(vec2(10.0, 9.0)), progress);
    canvas.bar(take_right(&mut inner, 90.0, 10.0), *share, theme::SIGNAL);
    if *count > 1 {
        let words = format!("{number} of {count}");
        let drawn = canvas.text_right(inner, &words, QUIET);
        inner.max.x = drawn.left() - 8.0;
    }
    canvas.paragraph(inner.left_center(), Align2::LEFT_CENTER, name, BODY, inner.width(), 1);
}

fn path_field(canvas: &mut Canvas, area: Rect) {
    canvas.fill(area, RADIUS, theme::CARD);
    let id = Id::unique("path");
    let mut text: String = canvas.ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let font = BODY.font(canvas.scale());
    let field = TextEdit::singleline(&mut text)
        .id(id)
        .hint_text(egui::RichText::new("or drop it, or type its path").font(font.clone()))
        .font(font)
        .frame(egui::Frame::NONE)
        .align(Align2::LEFT_CENTER)
        .desired_width(f32::INFINITY);
    let response = canvas.ui.place(canvas.placement * area.shrink2(vec2(10.0, 2.0)), field);
    let response = response
        .on_hover_text("The path of an audio file or a folder. Quotes and file:// are fine.");
    if response.has_focus() {
        canvas.outline(area, RADIUS, theme::QUIET_TEXT);
    }
    if response.lost_focus()
        && canvas.ui.input(|input| input.key_pressed(egui::Key::Enter))
        && let Some(path) = pasted_path::parse(&std::mem::take(&mut text))
    {
        canvas.act(Action::AnalyseFiles(vec![path]));
    }
    canvas.ui.data_mut(|data| data.insert_temp(id, text));
}
