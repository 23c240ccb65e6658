//! Whose files the list has: the library's folders, or one by itself.

use std::path::Path;

use egui::{Id, Popup, PopupCloseBehavior, Rect, RectAlign, vec2};

use crate::editor::canvas::Canvas;
use crate::editor::controls::{RADIUS, arrow, button, cross_button, drop_down, item, menu};
use crate::editor::layout::{take_left, take_right};
use crate::editor::theme::{self, BODY, QUIET, VALUE};
use crate::editor::{Action, Dropped, LibraryAction, Listing, Request};
use crate::files::printable;
use crate::sound::name_of;

const ADD: &str = "Add folder…";
const MENU_WIDTH: f32 = 330.0;
const LINE: f32 = 26.0;
/// On one page of the menu, which must fit the smallest window.
const MOST_LINES: usize = 12;

pub fn show(canvas: &mut Canvas, area: Rect, listing: &Listing) {
    match &listing.dropped {
        Some(dropped) => by_itself(canvas, area, dropped),
        None => all_folders(canvas, area.with_max_x(area.left() + 110.0), listing),
    }
}

pub fn add_button(canvas: &mut Canvas, area: Rect) {
    if button(canvas, area, ADD, "Add a folder of samples to your library.").clicked() {
        canvas.act(Request::AddFolder);
    }
}

fn by_itself(canvas: &mut Canvas, mut area: Rect, dropped: &Dropped) {
    let room = area.width() - 32.0 - if dropped.is_kept { 0.0 } else { 50.0 };
    let name = canvas.shortened(&dropped.name, VALUE, room);
    let mut chip = take_left(&mut area, canvas.text_width(&name, VALUE) + 32.0, 4.0);
    canvas.fill(chip, RADIUS, theme::CARD);
    if cross_button(canvas, take_right(&mut chip, 22.0, 0.0).shrink(3.0), "Show the whole library")
    {
        canvas.act(LibraryAction::CloseFolder);
    }
    canvas.text_left(chip.translate(vec2(8.0, 0.0)), &name, VALUE);
    canvas.tooltip(chip, &format!("{} is shown by itself.", dropped.name));
    if !dropped.is_kept {
        let label = if area.width() >= 104.0 { "Keep in library" } else { "Keep" };
        let place = take_left(&mut area, canvas.text_width(label, BODY) + 16.0, 0.0);
        let response = canvas.clickable(place, "Keep in library");
        let response =
            canvas.explain(response, "Add this folder to your library, for every project.");
        canvas.fill(place, RADIUS, theme::SIGNAL);
        canvas.text_centred(place, label, BODY.coloured(theme::INK));
        if response.clicked() {
            canvas.act(LibraryAction::KeepFolder);
        }
    }
}

fn all_folders(canvas: &mut Canvas, area: Rect, listing: &Listing) {
    let folders = listing.records.folders();
    let label = format!("{} folder{}", folders.len(), if folders.len() == 1 { "" } else { "s" });
    let response = drop_down(
        canvas,
        area,
        ["Folders", &label, "Add or remove your library's folders."],
        false,
    );
    let size = vec2(MENU_WIDTH, (folders.len().min(MOST_LINES) + 1) as f32 * LINE - 2.0);
    let popup = Popup::menu(&response).align(RectAlign::BOTTOM_START);
    menu(canvas, popup.close_behavior(PopupCloseBehavior::CloseOnClickOutside), size, |canvas| {
        let line = |index: usize| {
            Rect::from_min_size([0.0, index as f32 * LINE].into(), vec2(MENU_WIDTH, LINE - 2.0))
        };
        let mut last = line(folders.len().min(MOST_LINES));
        let page = page(canvas, &mut last, folders.len().div_ceil(MOST_LINES));
        let shown = folders.iter().skip(page * MOST_LINES).take(MOST_LINES).enumerate();
        let actions = Vec::from_iter(
            shown.filter_map(|(index, folder)| one_folder(canvas, line(index), folder, listing)),
        );
        let is_adding = item(canvas, last.with_max_x(100.0), ADD, ADD, false);
        if is_adding {
            Popup::close_all(canvas.ui.ctx());
        }
        actions.into_iter().next().or(is_adding.then(|| Request::AddFolder.into()))
    });
}

fn page(canvas: &Canvas, area: &mut Rect, count: usize) -> usize {
    let id = Id::unique("page of folders");
    let mut page =
        canvas.ui.data(|data| data.get_temp(id)).unwrap_or(0).min(count.saturating_sub(1));
    if count > 1 {
        let [next, back] = [(); 2].map(|()| take_right(area, 24.0, 4.0));
        page +=
            usize::from(arrow(canvas, next, egui::Vec2::RIGHT, "More folders", page + 1 < count));
        page -= usize::from(arrow(canvas, back, egui::Vec2::LEFT, "Earlier folders", page > 0));
    }
    canvas.ui.data_mut(|data| data.insert_temp(id, page));
    page
}

fn one_folder(canvas: &Canvas, mut line: Rect, folder: &Path, listing: &Listing) -> Option<Action> {
    let (name, path) = (name_of(folder), printable(&folder.to_string_lossy()));
    let remove = take_right(&mut line, 62.0, 4.0);
    let response = canvas.explain(
        canvas.clickable(line, &format!("Show {path}")),
        &format!("{path}\nClick to show it by itself."),
    );
    canvas.fill(line, 4.0, if response.hovered() { theme::SELECTED } else { theme::CARD });
    let mut inner = line.shrink2(vec2(8.0, 0.0));
    if listing.missing.contains(&name) {
        canvas.text_right(
            take_right(&mut inner, 60.0, 4.0),
            "Not found",
            BODY.coloured(theme::CAUTION),
        );
    }
    canvas.text_left(inner, &canvas.shortened(&name, BODY, inner.width()), BODY);
    let removing = canvas.clickable(remove, &format!("Remove {path}"));
    let removing =
        canvas.explain(removing, "Take it out of the list. Its files and your corrections stay.");
    canvas.fill(remove, 4.0, if removing.hovered() { theme::SELECTED } else { theme::CARD });
    canvas.text_centred(remove, "Remove", QUIET);
    let action = match (response.clicked(), removing.clicked()) {
        (true, _) => LibraryAction::ShowFolder(folder.to_owned()),
        (_, true) => LibraryAction::RemoveFolder(folder.to_owned()),
        _ => return None,
    };
    Some(action.into())
}
