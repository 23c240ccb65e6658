//! The list's headings and rows. Only the rows in sight are worked out and drawn.

use std::path::PathBuf;

use egui::{Align2, Rect, Shape, Stroke, vec2};

use super::row::{self, HEIGHT, Line};
use super::{folders, scrolling};
use crate::editor::canvas::Canvas;
use crate::editor::controls::button;
use crate::editor::layout::take_right;
use crate::editor::theme::{self, CAPTION, QUIET};
use crate::editor::{LibraryAction, Listing, Scene};
use crate::library::{Column, ListView, Listed, Sorting};
use crate::sound::name_of;

/// A row must be told from so many above it and below it.
const NEIGHBOURS: usize = 12;

pub fn show(canvas: &mut Canvas, area: Rect, listing: &Listing, scene: &Scene) {
    let (top, mut body) = area.split_top_bottom_at_y(area.top() + 18.0);
    canvas.rule(body.translate(vec2(0.0, -1.0)));
    let bar = take_right(&mut body, 11.0, 0.0);
    headings(canvas, top.with_max_x(body.right()).translate(vec2(0.0, -2.0)), &listing.view, scene);
    let first = scrolling::first_row(canvas, body, bar, listing);
    if listing.rows.count() == 0 {
        return nothing(canvas, body, listing, scene);
    }
    let in_sight = first as usize..(first + f64::from(body.height() / HEIGHT)).ceil() as usize;
    let from = in_sight.start.saturating_sub(NEIGHBOURS);
    let files =
        Vec::from_iter((from..in_sight.end + NEIGHBOURS).map_while(|row| listing.rows.get(row)));
    let paths = Vec::from_iter(files.iter().map(|file| file.path()));
    let names = shown_names(&files, &paths);
    let names = Vec::from_iter(names.iter().map(String::as_str));
    let folders = Vec::from_iter(files.iter().map(|file| file.part.block.shown_folder()));
    let whole = canvas.ui.clip_rect();
    canvas.ui.set_clip_rect(canvas.placement * body);
    for (index, &file) in
        files.iter().enumerate().filter(|(index, _)| in_sight.contains(&(from + index)))
    {
        let top = body.top() + ((from + index) as f64 - first) as f32 * HEIGHT;
        let near = index.saturating_sub(NEIGHBOURS)..files.len().min(index + NEIGHBOURS + 1);
        let line = Line {
            file,
            path: &paths[index],
            name: (names[index], &names[near.clone()]),
            folder: (&folders[index], &folders[near]),
            is_selected: listing.selected == Some(from + index),
            is_favourite: listing.records.is_favourite(file.row().id),
        };
        row::show(canvas, Rect::from_x_y_ranges(body.x_range(), top..=top + HEIGHT), &line, scene);
    }
    canvas.ui.set_clip_rect(whole);
}

/// Without its extension, unless that says MIDI, or tells it from another in its folder.
fn shown_names(files: &[Listed], paths: &[PathBuf]) -> Vec<String> {
    let bare = Vec::from_iter(paths.iter().map(|path| path.with_extension("").into_os_string()));
    let shown = |index: usize| {
        let is_audio = files[index].row().brief.is_some_and(|brief| !brief.is_midi);
        let is_alone = bare.iter().filter(|other| **other == bare[index]).count() == 1;
        name_of(if is_audio && is_alone { bare[index].as_ref() } else { &paths[index] })
    };
    (0..files.len()).map(shown).collect()
}

fn nothing(canvas: &mut Canvas, body: Rect, listing: &Listing, scene: &Scene) {
    let (view, has_files) = (&listing.view, listing.rows.list.count > 0);
    let is_new = listing.dropped.is_none() && listing.records.folders().is_empty();
    let words = match &view.recent {
        _ if is_new => {
            "Drop a folder of samples here, or add one. It will be there in every project."
        }
        _ if !has_files && listing.stage.is_busy() => "Looking for samples…",
        _ if !has_files && listing.missing.is_empty() && listing.rows.list.absent == 0 => {
            "There is no audio or MIDI here."
        }
        _ if !has_files => "There is nothing to show here.",
        Some(_) => "The files that you play will be here.",
        None if scene.project_key.is_none() && view.query().needs_a_project() => {
            "Set your project's key first."
        }
        None => "Nothing was found.",
    };
    let centre = body.center() - vec2(0.0, 14.0);
    canvas.text(centre, Align2::CENTER_CENTER, words, QUIET);
    let place = Rect::from_center_size(centre + vec2(0.0, 30.0), vec2(104.0, 26.0));
    if is_new {
        folders::add_button(canvas, place);
    } else if has_files
        && button(canvas, place, "Show all", "Clear the search and every filter.").clicked()
    {
        canvas.act(LibraryAction::View(view.widened()));
    }
}

fn headings(canvas: &mut Canvas, row: Rect, view: &ListView, scene: &Scene) {
    let fit = if scene.project_key.is_some() {
        "To fit your project"
    } else {
        "Set your project's key first"
    };
    let [_, name, folder, key, sure, bpm, fit_cell] = row::cells(row);
    canvas.text_left(folder, "Folder", CAPTION);
    let headings = [
        (Column::Name, name, "Name", "Sort by name."),
        (Column::Key, key, "Key", "Sort round the wheel."),
        (Column::Confidence, sure, "Sure", "Sort by how sure the key is."),
        (Column::Bpm, bpm, "BPM", "Sort by tempo."),
        (Column::Fit, fit_cell, fit, "Put the best for your project first."),
    ];
    for (column, cell, words, tooltip) in headings {
        let response = canvas.clickable(cell, words).on_hover_text(tooltip);
        let is_current = view.sorting.column == column && view.recent.is_none();
        let style =
            if is_current || response.hovered() { CAPTION.coloured(theme::TEXT) } else { CAPTION };
        let drawn = canvas.text_left(cell, words, style);
        if is_current {
            let way = if view.sorting.is_reversed { -1.0 } else { 1.0 };
            let points = [(-2.5, -1.2), (0.0, 1.3), (2.5, -1.2)]
                .map(|(x, y)| drawn.right_center() + vec2(5.5 + x, way * y));
            canvas.shape(Shape::line(points.to_vec(), Stroke::new(1.2, theme::TEXT)));
        }
        if response.clicked() {
            let sorting = Sorting { column, is_reversed: is_current && !view.sorting.is_reversed };
            canvas.act(LibraryAction::View(ListView { sorting, recent: None, ..view.clone() }));
        }
    }
}
