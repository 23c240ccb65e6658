//! Under the list: how many files it has, how far the scan is, and what the user must be told.

use egui::{Align2, Rect, vec2};

use crate::editor::canvas::Canvas;
use crate::editor::controls::button;
use crate::editor::layout::take_right;
use crate::editor::theme::{self, CAPTION};
use crate::editor::wording::{file_count, whole_number};
use crate::editor::{LibraryAction, Listing, Scene};
use crate::library::{MOST_FILES, Stage, about_absent};

const LINE: f32 = 18.0;

/// Returns the part of `card` that is left for the list.
pub fn show(canvas: &mut Canvas, mut card: Rect, listing: &Listing, scene: &Scene) -> Rect {
    let (rest, line) = card.split_top_bottom_at_y(card.bottom() - LINE);
    progress(canvas, line.shrink2(vec2(6.0, 0.0)).translate(vec2(0.0, 2.0)), listing, scene);
    card = rest;
    for words in warnings(listing, scene).into_iter().flatten() {
        let (corner, style) =
            (card.left_bottom() + vec2(6.0, -1.0), CAPTION.coloured(theme::CAUTION));
        card.max.y = canvas
            .paragraph(corner, Align2::LEFT_BOTTOM, &words, style, card.width() - 12.0, 3)
            .top()
            - 2.0;
    }
    card
}

fn warnings(listing: &Listing, scene: &Scene) -> [Option<String>; 5] {
    let failure = match &listing.stage {
        Stage::Failed(cause) => Some(format!("The list could not be finished: {cause}.")),
        _ => None,
    };
    let missing = (!listing.missing.is_empty()).then(|| {
        format!(
            "Not found: {}. Is its drive connected? Nothing is lost meanwhile.",
            listing.missing.join(", ")
        )
    });
    let limit = listing.is_full.then(|| {
        format!(
            "The list is full: it holds at most {}. Remove a folder to see the rest.",
            file_count(MOST_FILES)
        )
    });
    [about_absent(listing.rows.list.absent), missing, limit, failure, scene.problem.clone()]
}

fn progress(canvas: &mut Canvas, mut line: Rect, listing: &Listing, scene: &Scene) {
    let (words, offer) = match listing.stage {
        Stage::Looking => ("Looking for changes…", None),
        Stage::Analysing { .. } => {
            ("Analysing…", Some(("Pause", "Stop for now, and keep what is listed.", true)))
        }
        Stage::Paused => ("Paused", Some(("Go on", "Analyse the rest.", false))),
        Stage::Done | Stage::Failed(_) => ("", None),
    };
    if let Some((label, tooltip, is_paused)) = offer
        && button(canvas, take_right(&mut line, 50.0, 8.0), label, tooltip).clicked()
    {
        canvas.act(LibraryAction::Pause(is_paused));
    }
    if let Stage::Analysing { share: Some(share) } = listing.stage {
        canvas.bar(take_right(&mut line, 90.0, 8.0).shrink2(vec2(0.0, 6.0)), share, theme::SIGNAL);
    }
    line.max.x = canvas.text_right(line, words, CAPTION).left() - 12.0;
    let (shown, all) = (listing.rows.count(), listing.rows.list.count);
    let count = if shown == all {
        file_count(all)
    } else {
        format!("{} of {}", whole_number(shown), file_count(all))
    };
    line.min.x = canvas.text_left(line, &count, CAPTION).right() + 16.0;
    if let Some(notice) = &scene.notice {
        let style = CAPTION.coloured(theme::CAUTION);
        canvas.text_left(line, &canvas.shortened(notice, style, line.width()), style);
    }
}
