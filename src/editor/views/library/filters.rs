//! The buttons that narrow the list.

use egui::{Popup, Rect, RectAlign, vec2};

use super::folders;
use crate::editor::canvas::Canvas;
use crate::editor::controls::{choice, drop_down, item, menu, switch};
use crate::editor::layout::take_right;
use crate::editor::{Action, LibraryAction, Listing, Scene};
use crate::library::ListView;
use crate::sound::{Instrument, Kind};

const KINDS: [(Option<Kind>, &str, &str); 3] = [
    (None, "All", "Show every kind of file."),
    (Some(Kind::Loop), "Loops", "Show loops alone."),
    (Some(Kind::OneShot), "One-shots", "Show single hits, notes and chords alone."),
];
const ANY: &str = "Any instrument";

pub fn show(canvas: &mut Canvas, mut area: Rect, listing: &Listing, scene: &Scene) {
    let is_recent = listing.view.recent.is_some();
    let usual = ListView { recent: None, ..listing.view.clone() };
    // None of them narrows what was played.
    let shown = if is_recent { usual.widened() } else { usual.clone() };
    let mut view = shown.clone();
    if switch(
        canvas,
        take_right(&mut area, 56.0, 12.0),
        "Recent",
        "Show what you last played.",
        is_recent,
    ) {
        canvas.act(if is_recent {
            LibraryAction::View(usual.clone())
        } else {
            LibraryAction::ShowRecent
        });
    }
    let about_fits = match scene.project_key {
        Some(_) => "Show what needs at most 2 semitones, and at most 10% of its speed.",
        None => "Set your project's key first.",
    };
    view.fits ^=
        switch(canvas, take_right(&mut area, 100.0, 4.0), "Fits my project", about_fits, view.fits);
    let about_favourites = "Show the files that you gave a star.";
    view.favourites ^= switch(
        canvas,
        take_right(&mut area, 76.0, 4.0),
        "Favourites",
        about_favourites,
        view.favourites,
    );
    view.kind =
        choice(canvas, take_right(&mut area, 154.0, 4.0), &KINDS, view.kind).unwrap_or(view.kind);
    instruments(canvas, take_right(&mut area, 116.0, 12.0), view.instrument, &usual);
    if view != shown {
        canvas.act(LibraryAction::View(view));
    }
    folders::show(canvas, area, listing);
}

fn name(instrument: Option<Instrument>) -> String {
    match instrument {
        None => ANY.to_owned(),
        Some(Instrument::Fx) => "FX".to_owned(),
        Some(instrument) => instrument.id()[..1].to_uppercase() + &instrument.id()[1..],
    }
}

fn instruments(canvas: &mut Canvas, area: Rect, current: Option<Instrument>, view: &ListView) {
    let response = drop_down(
        canvas,
        area,
        ["Instrument", &name(current), "Show one instrument alone."],
        current.is_some(),
    );
    let all = Vec::from_iter([None].into_iter().chain(Instrument::all().map(Some)));
    let (cell, rows) = (vec2(100.0, 24.0), all.len().div_ceil(2));
    let size = vec2(2.0 * cell.x - 2.0, rows as f32 * cell.y - 2.0);
    menu(canvas, Popup::menu(&response).align(RectAlign::BOTTOM_START), size, |canvas| {
        let chosen = all.iter().enumerate().filter(|&(index, &instrument)| {
            let corner = (cell * vec2((index / rows) as f32, (index % rows) as f32)).to_pos2();
            let label = name(instrument);
            item(
                canvas,
                Rect::from_min_size(corner, cell - vec2(2.0, 2.0)),
                &label,
                &label,
                instrument == current,
            )
        });
        let instrument = *Vec::from_iter(chosen).first()?.1;
        Some(Action::from(LibraryAction::View(ListView { instrument, ..view.clone() })))
    });
}
