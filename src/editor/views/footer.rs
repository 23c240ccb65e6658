//! Analysing a file or a folder, and the way to the library.

use egui::{Align2, Id, Rect, vec2};

use crate::editor::canvas::Canvas;
use crate::editor::controls::{RADIUS, button, text_field, toggle};
use crate::editor::layout::{take_left, take_right};
use crate::editor::theme::{self, BODY, QUIET};
use crate::editor::{Action, LibraryAction, Progress, Request, Scene, pasted_path};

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
    let library = take_right(&mut area, 62.0, 6.0);
    let tooltip = scene.problem.as_deref().unwrap_or("Find a sample among all of yours.");
    if toggle(canvas, library, "Library", tooltip, scene.problem.is_some()).clicked() {
        canvas.act(LibraryAction::Show(true));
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
    let words = [
        "Search, or type a path",
        "Words to find in your library, or the path of a file or a folder.",
    ];
    if text_field(canvas, [area, area.shrink2(vec2(10.0, 0.0))], id, &mut text, words) {
        let typed = std::mem::take(&mut text);
        match pasted_path::parse_whole(&typed) {
            Some(path) => canvas.act(Action::AnalyseFiles(vec![path])),
            None if typed.trim().is_empty() => {}
            None => canvas.act(LibraryAction::Search(typed)),
        }
    }
    canvas.ui.data_mut(|data| data.insert_temp(id, text));
}
