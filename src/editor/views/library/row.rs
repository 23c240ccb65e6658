//! One file in the list, by its answer in use.

use std::path::Path;

use egui::{Align2, Color32, Id, PointerButton, Rect, Sense, Shape, pos2, vec2};

use crate::analysis::{Method, Verdict};
use crate::editor::canvas::Canvas;
use crate::editor::controls::{star_button, tick, triangle};
use crate::editor::layout::{take_left, take_right};
use crate::editor::shorten::{shortened, shortened_folder};
use crate::editor::theme::{self, Type};
use crate::editor::{Action, LibraryAction, Playing, Request, Scene, wording};
use crate::files::printable;
use crate::library::{Item, Listed};
use crate::sound::{Brief, InUse, Source};

pub const HEIGHT: f32 = 19.0;
const TYPE: Type = Type::regular(11.5);
const NAME_SHARE: f32 = 0.62;

pub struct Line<'a> {
    pub file: Listed<'a>,
    pub path: &'a Path,
    /// Each with those of the rows round it.
    pub name: (&'a str, &'a [&'a str]),
    pub folder: (&'a [String], &'a [Vec<String>]),
    pub is_selected: bool,
    pub is_favourite: bool,
}

/// For the star, the name, the folder, the key, how sure that is, the tempo and the move.
pub fn cells(mut row: Rect) -> [Rect; 7] {
    let (star, fit_width) =
        (take_left(&mut row, 20.0, 2.0), (0.2 * row.width()).clamp(142.0, 220.0));
    let [fit, bpm, sure, key] =
        [fit_width, 44.0, 46.0, 52.0].map(|width| take_right(&mut row, width, 2.0));
    let name = NAME_SHARE * row.width();
    [
        star,
        take_left(&mut row, name - 10.0, 10.0),
        row.with_max_x(row.right() - 8.0),
        key,
        sure,
        bpm,
        fit,
    ]
}

pub fn show(canvas: &mut Canvas, row: Rect, line: &Line, scene: &Scene) {
    let response = canvas.ui.interact(
        canvas.placement * row,
        Id::unique(line.path),
        Sense::CLICK | Sense::DRAG,
    );
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, line.name.0));
    let shown =
        scene.shown_file().and_then(Item::sound).filter(|file| file.path() == Some(line.path));
    let is_playing = shown.is_some() && scene.playing.is_some();
    if line.is_selected || response.contains_pointer() {
        canvas.fill(row, 4.0, canvas.raised(line.is_selected));
    }
    let [star, mut name, folder, answer_cells @ ..] = cells(row);
    let (id, is_there) = (line.file.row().id, line.file.part.is_there);
    let has_a_star =
        line.file.row().brief.is_some() && (line.is_favourite || response.contains_pointer());
    if has_a_star
        && star_button(
            canvas,
            star,
            &format!("Favourite {}", line.path.display()),
            line.is_favourite,
        )
    {
        canvas.act(LibraryAction::SetFavourite(id, !line.is_favourite));
    }
    if is_playing {
        triangle(canvas, take_left(&mut name, 7.0, 4.0).center(), theme::SIGNAL);
    }
    let quiet = TYPE.coloured(theme::QUIET_TEXT);
    let fits = |text: &str| canvas.text_width(text, TYPE) <= name.width();
    let short = shortened(line.name.0, line.name.1, fits);
    canvas.text_left(name, &short, if is_there { TYPE } else { quiet });
    let share = |text: &str| canvas.text_width(text, TYPE) / folder.width();
    canvas.text_left(folder, &shortened_folder(line.folder.0, line.folder.1, share), quiet);
    let is_under_pointer = |cell| canvas.ui.rect_contains_pointer(canvas.placement * cell);
    if is_under_pointer(folder) || short != line.name.0 && is_under_pointer(name) {
        response.clone().on_hover_text_at_pointer(printable(&line.path.to_string_lossy()));
    }
    // The file on show has its newest answer before the list has.
    match shown.map(|file| Brief::of(file)).or(line.file.row().brief) {
        Some(brief) => answer(canvas, answer_cells, &brief, is_there, scene),
        None => _ = canvas.text_left(answer_cells[0], "Not read", TYPE.coloured(theme::FAULT)),
    }
    let path = || line.path.to_owned();
    if response.clicked() {
        canvas.act(if is_playing {
            Action::Play(None)
        } else {
            LibraryAction::Play(path()).into()
        });
    } else if response.drag_started_by(PointerButton::Primary) {
        canvas.act(match shown {
            Some(_) if scene.playing == Some(Playing::AsItIs) => Request::DragFile(path()).into(),
            Some(file) => Action::DragFitted(file.clone()),
            None if line.file.row().brief.is_none() => Request::DragFile(path()).into(),
            None => LibraryAction::Drag(path()).into(),
        });
    }
}

fn answer(
    canvas: &Canvas,
    [key_cell, sure, bpm, fit_cell]: [Rect; 4],
    brief: &Brief,
    is_there: bool,
    scene: &Scene,
) {
    let used = brief.in_use();
    let tempo_colour =
        if brief.tempo_source == Source::Choice { theme::SIGNAL } else { theme::TEXT };
    let tempo =
        (brief.tempo.map(|tempo| wording::tempo(Some(tempo))).unwrap_or_default(), tempo_colour);
    let parts = [
        (key(&used, scene), key_cell, brief.dispute.key),
        (sureness(&used), sure, false),
        (tempo, bpm, brief.dispute.tempo),
    ];
    for ((words, colour), cell, differs) in parts {
        let room = cell.width() - if differs { 14.0 } else { 0.0 };
        let style = canvas.fitted(&words, TYPE.coloured(colour), room);
        let drawn = canvas.text_left(cell, &words, style);
        if differs {
            let centre = pos2(drawn.right() + 7.5, cell.center().y);
            canvas.shape(Shape::circle_filled(centre, 5.5, theme::CAUTION));
            canvas.text(centre, Align2::CENTER_CENTER, "!", Type::bold(10.0).coloured(theme::INK));
        }
    }
    if brief.is_key_confirmed {
        tick(canvas, sure.right_center() - vec2(11.0, 0.0), theme::SIGNAL);
    }
    let (words, colour) =
        if is_there { fit(brief, scene) } else { ("not connected".to_owned(), theme::CAUTION) };
    show_move(canvas, fit_cell, &words, TYPE.coloured(colour));
}

/// With short units, where the long ones have no room.
pub fn show_move(canvas: &Canvas, area: Rect, words: &str, style: Type) {
    let short = || {
        [("semitones", "st"), ("semitone", "st"), ("cents", "ct")]
            .iter()
            .fold(words.to_owned(), |words, (long, short)| words.replace(long, short))
    };
    let words =
        if canvas.text_width(words, style) <= area.width() { words.to_owned() } else { short() };
    canvas.text_left_fitted(area, &words, style);
}

/// All that the move goes by, so a mode is named.
pub fn key(used: &InUse, scene: &Scene) -> (String, Color32) {
    let words = match (used.reading.tonality(), used.reading.verdict) {
        (Some(music), _) => wording::short_tonality(music, scene.notation),
        (_, Verdict::NoKey) if used.is_drums => "Drums".to_owned(),
        (_, Verdict::NoKey) if used.is_key_unknown => "?".to_owned(),
        (_, verdict) => wording::verdict_name(verdict, scene.notation),
    };
    match used.reading.verdict.key() {
        _ if used.is_key_a_guess() => (words + "?", theme::QUIET_TEXT),
        Some(key) => (words, theme::key_colour(key)),
        None => (words, theme::QUIET_TEXT),
    }
}

fn sureness(used: &InUse) -> (String, Color32) {
    let heard = used.chance.map(|chance| wording::score(chance, Method::Learned));
    match used.key_source {
        Source::Choice => ("yours".to_owned(), theme::SIGNAL),
        Source::Label(_) => ("label".to_owned(), theme::QUIET_TEXT),
        Source::Heard => (heard.unwrap_or_default(), theme::QUIET_TEXT),
    }
}

fn fit(brief: &Brief, scene: &Scene) -> (String, Color32) {
    match scene.project().and_then(|project| brief.fit(project)) {
        None => (String::new(), theme::TEXT),
        Some(fit) if fit.is_too_far => {
            (format!("too far: {}", fit.speed_words().unwrap_or_default()), theme::QUIET_TEXT)
        }
        Some(fit) if fit.is_as_it_is() => (fit.to_string(), theme::SIGNAL),
        Some(fit) if fit.is_guess || fit.is_key_unknown => (fit.to_string(), theme::QUIET_TEXT),
        Some(fit) => (fit.to_string(), theme::TEXT),
    }
}
