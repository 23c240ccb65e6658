//! The last eight answers, the newest first.

use egui::{Align2, Rect, vec2};

use super::canvas::Canvas;
use super::layout::{PADDING, columns, take_left};
use super::theme::{self, CAPTION, Type};
use super::timeline::CAPTION_WIDTH;
use super::{Scene, wording};
use crate::analysis::{History, Verdict};

pub fn show(canvas: &Canvas, card: Rect, scene: &Scene) {
    canvas.card(card);
    let mut row = card.shrink2(vec2(PADDING, 6.0));
    canvas.text(
        take_left(&mut row, CAPTION_WIDTH, 0.0).left_center(),
        Align2::LEFT_CENTER,
        "History",
        CAPTION,
    );
    for (index, cell) in columns(row, History::CAPACITY, 4.0).enumerate() {
        let Some(answer) = scene.history.answers().get(index) else {
            canvas.outline(cell, 5.0, theme::RAISED);
            continue;
        };
        let [first, second] = match answer.verdict {
            Verdict::Key(key) => wording::short_pair(key, scene.notation),
            Verdict::Note(note) => [format!("{note:#}"), "root".to_owned()],
            _ => ["–".to_owned(), "no key".to_owned()],
        };
        let colour = theme::accent(answer.verdict);
        canvas.fill(cell, 5.0, theme::tint(colour, 0.2));
        canvas.text(
            cell.center() - vec2(0.0, 6.0),
            Align2::CENTER_CENTER,
            &first,
            Type::bold(11.5),
        );
        canvas.text(
            cell.center() + vec2(0.0, 7.0),
            Align2::CENTER_CENTER,
            &second,
            Type::regular(10.0).coloured(colour),
        );

        let mut words = vec![wording::verdict_name(answer.verdict, scene.notation)];
        words.extend(answer.tuning_cents.map(|cents| wording::tuning(cents)[0].clone()));
        words.push(format!("heard for {}", wording::clock(answer.heard_s)));
        canvas.tooltip(cell, &words.join(", "));
    }
}
