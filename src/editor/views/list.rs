//! A folder's files, the best for the project first. Only the rows in sight are worked out and drawn.

use egui::emath::TSTransform;
use egui::{Align2, Rect, ScrollArea, Sense, Shape, Stroke, UiBuilder, vec2};

use super::list_row::{self, HEIGHT};
use crate::editor::canvas::Canvas;
use crate::editor::controls::{button, choice, cross};
use crate::editor::layout::{take_left, take_right};
use crate::editor::theme::{self, CAPTION, QUIET, VALUE};
use crate::editor::{Action, Listing, Scene, Stage};
use crate::library::{Column, Group, ListView, about_absent};

const GROUPS: [(Option<Group>, &str, &str); 4] = [
    (None, "All", "Show every file."),
    (Some(Group::Loops), "Loops", "Show loops and songs, but no drums."),
    (Some(Group::OneShots), "One-shots", "Show single notes and chords."),
    (Some(Group::Drums), "Drums", "Show drums and noise."),
];
const SCROLL_BAR: f32 = 9.0;

pub fn show(canvas: &mut Canvas, card: Rect, listing: &Listing, scene: &Scene) {
    let inner = card.shrink(6.0);
    let (top, rest) = inner.split_top_bottom_at_y(inner.top() + 24.0);
    let (headings, mut body) = rest.split_top_bottom_at_y(rest.top() + 20.0);
    if let Some(words) = about_absent(listing.absent) {
        let line = body.with_min_y(body.bottom() - HEIGHT).shrink2(vec2(6.0, 0.0));
        canvas.text_left(line, &words, CAPTION.coloured(theme::CAUTION));
        canvas
            .tooltip(line, "They are only in the cloud. Download them, and drop the folder again.");
        body.max.y = line.top();
    }
    title(canvas, top, listing);
    headings_row(canvas, headings.with_max_x(inner.right() - SCROLL_BAR), listing.view, scene);
    canvas.rule(body.translate(vec2(0.0, -1.0)));
    if let Stage::Analysing { share } = listing.stage {
        let line = Rect::from_min_size(body.min - vec2(0.0, 2.0), vec2(share * body.width(), 2.0));
        canvas.fill(line, 1.0, theme::SIGNAL);
    }
    if listing.rows.is_empty() {
        let words = match &listing.stage {
            Stage::Looking | Stage::Analysing { .. } => "Looking through the folder…",
            Stage::Failed(cause) => cause,
            Stage::Done if listing.found + listing.absent == 0 => {
                "There is no audio or MIDI in this folder."
            }
            _ => "There is nothing to show here.",
        };
        canvas.paragraph(body.center(), Align2::CENTER_CENTER, words, QUIET, body.width(), 3);
    } else {
        rows(canvas, body, listing, scene);
    }
}

fn title(canvas: &mut Canvas, mut area: Rect, listing: &Listing) {
    let close = take_right(&mut area, 20.0, 4.0).shrink2(vec2(0.0, 2.0));
    let response = canvas.clickable(close, "Close the folder").on_hover_text("Close the folder.");
    canvas.fill(close, 5.0, canvas.raised(response.hovered()));
    cross(canvas, close.center());
    if response.clicked() {
        canvas.act(Action::CloseFolder);
    }
    if let Some(group) =
        choice(canvas, take_right(&mut area, 196.0, 6.0), &GROUPS, listing.view.group)
    {
        canvas.act(Action::ViewList(ListView { group, ..listing.view }));
    }
    let offer = match listing.stage {
        Stage::Looking | Stage::Analysing { .. } => {
            Some(("Cancel", "Stop, and keep what is listed.", Action::CancelFolder))
        }
        Stage::Cancelled => {
            Some(("Go on", "Analyse the rest of the folder.", Action::ResumeFolder))
        }
        Stage::Done | Stage::Failed(_) => None,
    };
    if let Some((label, tooltip, action)) = offer
        && button(canvas, take_right(&mut area, 52.0, 6.0).shrink2(vec2(0.0, 2.0)), label, tooltip)
            .clicked()
    {
        canvas.act(action);
    }
    take_left(&mut area, 6.0, 0.0);
    let count = format!(
        "{} {}",
        listing.rows.len(),
        if listing.rows.len() == 1 { "file" } else { "files" }
    );
    let name = canvas.shortened(
        &listing.name,
        VALUE,
        area.width() - canvas.text_width(&count, QUIET) - 7.0,
    );
    let drawn = canvas.text_left(area, &name, VALUE);
    canvas.text(drawn.right_center() + vec2(7.0, 0.0), Align2::LEFT_CENTER, &count, QUIET);
}

fn headings_row(canvas: &mut Canvas, row: Rect, view: ListView, scene: &Scene) {
    let fit = if scene.project_key.is_some() {
        "To fit your project"
    } else {
        "Set your project's key first"
    };
    let headings = [
        (Column::Name, "Name", "Sort by name."),
        (Column::Key, "Key", "Sort round the wheel."),
        (Column::Confidence, "Sure", "Sort by how sure the key is."),
        (Column::Bpm, "BPM", "Sort by tempo."),
        (Column::Fit, fit, "Put the best for your project first."),
    ];
    for ((column, words, tooltip), cell) in headings.into_iter().zip(list_row::cells(row)) {
        let response = canvas.clickable(cell, words).on_hover_text(tooltip);
        let is_current = view.column == column;
        let style =
            if is_current || response.hovered() { CAPTION.coloured(theme::TEXT) } else { CAPTION };
        let drawn = canvas.text_left(cell, words, style);
        if is_current {
            let way = if view.is_reversed { -1.0 } else { 1.0 };
            let points = [(-2.5, -1.2), (0.0, 1.3), (2.5, -1.2)]
                .map(|(x, y)| drawn.right_center() + vec2(5.5 + x, way * y));
            canvas.shape(Shape::line(points.to_vec(), Stroke::new(1.2, theme::TEXT)));
        }
        if response.clicked() {
            let is_reversed = is_current && !view.is_reversed;
            canvas.act(Action::ViewList(ListView { column, is_reversed, ..view }));
        }
    }
}

fn rows(canvas: &mut Canvas, body: Rect, listing: &Listing, scene: &Scene) {
    let (scale, mut actions) = (canvas.scale(), Vec::new());
    let mut ui = canvas.ui.new_child(UiBuilder::new().max_rect(canvas.placement * body));
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.spacing_mut().scroll = egui::style::ScrollStyle {
        bar_width: 5.0 * scale,
        bar_inner_margin: (SCROLL_BAR - 5.0) * scale,
        handle_min_length: 20.0 * scale,
        foreground_color: true,
        ..egui::style::ScrollStyle::solid()
    };
    // Another folder or order starts at its top.
    let area = ScrollArea::vertical().id_salt((&listing.name, listing.view)).auto_shrink(false);
    area.show_rows(&mut ui, HEIGHT * scale, listing.rows.len(), |ui, in_sight| {
        let size = vec2(body.width() - SCROLL_BAR, HEIGHT);
        for file in &listing.rows[in_sight] {
            let corner = ui.allocate_exact_size(size * scale, Sense::hover()).0.min;
            let mut row = Canvas::new(ui, TSTransform::new(corner.to_vec2(), scale));
            list_row::show(&mut row, Rect::from_min_size(egui::Pos2::ZERO, size), file, scene);
            actions.extend(row.into_actions());
        }
    });
    actions.into_iter().for_each(|action| canvas.act(action));
}
