//! The grid. Views work in the units of the default size. The answer's picture is scaled to the
//! window as one, and the library's by the zoom alone, so that a larger window gives it more room.

use egui::emath::TSTransform;
use egui::{Pos2, Rect, Vec2, vec2};

pub const DEFAULT_SIZE: Vec2 = vec2(760.0, 480.0);
pub const SMALLEST_SIZE: Vec2 = vec2(300.0, 64.0);
/// Beyond this, a damaged size could ask for more video memory than there is.
pub const LARGEST_SIZE: Vec2 = vec2(3840.0, 2400.0);
pub const PADDING: f32 = 14.0;

pub const STRIP_SIZE: Vec2 = vec2(360.0, 72.0);
/// Below this the captions could not be read, and the strip takes over.
const SMALLEST_SCALE: f32 = 0.82;
const MARGIN: f32 = 14.0;
const GUTTER: f32 = 8.0;
const RIGHT_COLUMN: f32 = 272.0;
const CHOSEN_HEIGHT: f32 = 113.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zoom(u16);

impl Zoom {
    pub const ALL: [Self; 5] = [Self(85), Self(100), Self(125), Self(150), Self(200)];

    pub fn percent(self) -> u16 {
        self.0
    }

    pub fn scale(self) -> f32 {
        f32::from(self.0) / 100.0
    }
}

impl Default for Zoom {
    fn default() -> Self {
        Self(100)
    }
}

pub enum Layout {
    Strip(Rect),
    Answer(Areas),
    Library(LibraryAreas),
}

pub struct LibraryAreas {
    pub header: Rect,
    pub filters: Rect,
    pub list: Rect,
    pub chosen: Rect,
}

pub struct Areas {
    /// How much taller the cards are than at the default size.
    pub stretch: f32,
    /// Under the answer's own: what is in it, how it went, and what to do with it.
    pub cards: [Rect; 3],
    pub header: Rect,
    pub answer: Rect,
    pub wheel: Rect,
    pub keyboard: Rect,
    pub chords: Rect,
    pub timeline: Rect,
    pub history: Rect,
    pub matching: Rect,
    pub footer: Rect,
}

/// The areas, and the way from their units to the window's. With a zoom, they are the library's.
pub fn arrange(window: Rect, library: Option<Zoom>) -> (TSTransform, Layout) {
    let scale_of = |size: Vec2| (window.size() / size).min_elem().max(0.1);
    let largest = scale_of(DEFAULT_SIZE);
    if largest < SMALLEST_SCALE {
        let scale = scale_of(STRIP_SIZE);
        let size = vec2((window.width() / scale).min(420.0), STRIP_SIZE.y);
        let corner = (window.center() - size * scale / 2.0).round();
        return (
            TSTransform::new(corner.to_vec2(), scale),
            Layout::Strip(Rect::from_min_size(Pos2::ZERO, size)),
        );
    }
    let scale = library.map_or(largest, |zoom| zoom.scale().min(largest));
    let size = window.size() / scale;
    let layout = if library.is_some() {
        Layout::Library(library_areas(size))
    } else {
        Layout::Answer(areas(size))
    };
    (TSTransform::new(window.min.to_vec2(), scale), layout)
}

fn library_areas(size: Vec2) -> LibraryAreas {
    let band = |rows| Rect::from_x_y_ranges(MARGIN..=size.x - MARGIN, rows);
    let chosen_top = size.y - 9.0 - CHOSEN_HEIGHT;
    LibraryAreas {
        header: band(11.0..=37.0),
        filters: band(43.0..=67.0),
        list: band(73.0..=chosen_top - 6.0),
        chosen: band(chosen_top..=size.y - 9.0),
    }
}

fn areas(size: Vec2) -> Areas {
    let (left, right) = (MARGIN, size.x - MARGIN);
    // Of the room that a wide window has to spare, the right column takes a third.
    let middle = right - RIGHT_COLUMN - GUTTER - ((size.x - DEFAULT_SIZE.x) / 3.0).round();
    let keyboard_end = left + ((middle - left) * 0.52).round();
    // The header, the footer and the gaps stay as they are.
    let heights = [164.0, 96.0, 116.0];
    let stretch = 1.0 + (size.y - DEFAULT_SIZE.y) / heights.iter().sum::<f32>();
    let mut top = 47.0;
    let [answer, upper, lower] = heights.map(|height| {
        let card = Rect::from_x_y_ranges(left..=middle, top..=top + stretch * height);
        top = card.bottom() + GUTTER;
        card
    });
    let column = Rect::from_x_y_ranges(middle + GUTTER..=right, 47.0..=size.y - 9.0);
    Areas {
        stretch,
        cards: [upper, lower, column],
        header: Rect::from_x_y_ranges(left..=right, 11.0..=37.0),
        answer,
        keyboard: upper.with_max_x(keyboard_end),
        chords: upper.with_min_x(keyboard_end).with_max_x(middle - 5.0),
        timeline: lower.with_max_y(lower.top() + stretch * 70.0),
        history: lower.with_min_y(lower.top() + stretch * 74.0).with_max_y(lower.bottom() - 4.0),
        wheel: column.with_max_y(upper.bottom()),
        matching: column.with_min_y(lower.top()),
        footer: Rect::from_x_y_ranges(left..=middle, top..=top + 24.0),
    }
}

/// `area` cut into `count` equal columns with gaps between them.
pub fn columns(area: Rect, count: usize, gap: f32) -> impl Iterator<Item = Rect> {
    let step = (area.width() + gap) / count as f32;
    (0..count).map(move |index| {
        let corner = area.min + vec2(step * index as f32, 0.0);
        Rect::from_min_size(corner, vec2(step - gap, area.height()))
    })
}

/// Takes `width` from the right of `area`, and then a gap.
pub fn take_right(area: &mut Rect, width: f32, gap: f32) -> Rect {
    let taken = area.with_min_x(area.right() - width);
    area.max.x -= width + gap;
    taken
}

/// Takes `width` from the left of `area`, and then a gap.
pub fn take_left(area: &mut Rect, width: f32, gap: f32) -> Rect {
    let taken = area.with_max_x(area.left() + width);
    area.min.x += width + gap;
    taken
}
