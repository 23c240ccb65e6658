//! Fits a table into a terminal.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

use self::WhenNarrow::IsCut;

const GAP: usize = 2;
/// Columns go before a name is cut to less than this.
const ENOUGH_FOR_A_NAME: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum WhenNarrow {
    /// It is left out, the lowest first.
    Goes(u8),
    IsCut,
    /// It is cut only when nothing else will do.
    Stays,
}

/// The width of each column, which is zero for one that is left out.
pub fn within(wanted: &[(WhenNarrow, usize)], room: usize) -> Vec<usize> {
    let mut columns = wanted.to_vec();
    while total(&columns, ENOUGH_FOR_A_NAME) > room
        && let Some(first) = columns.iter_mut().filter(|own| own.0 < IsCut && own.1 > 0).min()
    {
        first.1 = 0;
    }
    while total(&columns, usize::MAX) > room {
        let is_roomy =
            |own: &(WhenNarrow, usize)| own.0 == IsCut && own.1 > ENOUGH_FOR_A_NAME * 2 / 3;
        let Some(widest) = columns.iter_mut().max_by_key(|own| (is_roomy(own), own.1)) else {
            break;
        };
        widest.1 -= 1;
    }
    columns.into_iter().map(|column| column.1).collect()
}

/// With those that may be cut no wider than `cut_to`.
fn total(columns: &[(WhenNarrow, usize)], cut_to: usize) -> usize {
    let shown = columns.iter().filter(|column| column.1 > 0);
    let widths = shown.map(|&(way, width)| if way == IsCut { width.min(cut_to) } else { width });
    widths.map(|width| width + GAP).sum::<usize>().saturating_sub(GAP)
}

/// `text` in at most `width` cells. A path keeps its end, which is the file's name.
pub fn cut(text: &str, width: usize, keeps_end: bool) -> Cow<'_, str> {
    if text.width() <= width {
        return text.into();
    }
    let mut places = text.char_indices().map(|letter| letter.0);
    if keeps_end {
        let end = places.map(|place| &text[place..]).find(|end| end.width() < width);
        return format!("…{}", end.unwrap_or_default()).into();
    }
    format!("{}…", &text[..places.rfind(|&place| text[..place].width() < width).unwrap_or(0)])
        .into()
}

#[test]
fn the_least_needed_columns_go_first_and_then_names_are_cut() {
    use WhenNarrow::{Goes, Stays};
    let wanted = [(IsCut, 90), (Stays, 10), (Goes(1), 7), (Goes(0), 5)];
    assert_eq!(within(&wanted, 200), [90, 10, 7, 5]);
    assert_eq!(within(&wanted, 80), [52, 10, 7, 5]);
    assert_eq!(within(&wanted, 55), [34, 10, 7, 0]);
    assert_eq!(within(&wanted, 16), [7, 7, 0, 0]);
    assert_eq!(
        [cut("Keys/ピアノ.wav", 8, true), cut("ピアノ.wav", 6, false)],
        ["…ノ.wav", "ピア…"]
    );
}
