//! The scale's seven chords.

use egui::{Align2, Rect, vec2};

use super::Scene;
use super::canvas::Canvas;
use super::layout::columns;
use super::theme::{self, CAPTION, Type};

pub fn show(canvas: &Canvas, card: Rect, scene: &Scene) {
    canvas.card(card);
    let (upper, lower) = card.shrink(10.0).split_top_bottom_at_fraction(0.5);
    let rows = [upper.with_max_y(upper.bottom() - 2.0), lower.with_min_y(lower.top() + 2.0)];
    let cells: Vec<_> = rows.into_iter().flat_map(|row| columns(row, 4, 4.0)).collect();
    canvas.text(cells[0].center(), Align2::CENTER_CENTER, "Chords", CAPTION);
    let tonality = scene.reading().tonality();
    for (degree, &cell) in cells[1..].iter().enumerate() {
        let Some(tonality) = tonality else {
            canvas.outline(cell, 6.0, theme::RAISED);
            continue;
        };
        let chord = tonality.chords()[degree];
        let (fill, numeral) = match degree {
            0 => (
                theme::tint(theme::key_colour(tonality.key()), 0.2),
                CAPTION.coloured(theme::NEUTRAL),
            ),
            _ => (theme::RAISED, CAPTION),
        };
        canvas.fill(cell, 6.0, fill);
        canvas.text(
            cell.center() - vec2(0.0, 7.0),
            Align2::CENTER_CENTER,
            &format!("{chord:#}"),
            Type::bold(13.0),
        );
        canvas.text(
            cell.center() + vec2(0.0, 9.0),
            Align2::CENTER_CENTER,
            &chord.numeral(),
            numeral,
        );
    }
}
