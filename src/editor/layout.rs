//! The grid. Views work in the units of the default size, and are scaled to the window as one.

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
/// A wide window stretches the left column, up to this width in all.
const WIDEST: f32 = 880.0;
const MARGIN: f32 = 14.0;
const GUTTER: f32 = 8.0;
const RIGHT_COLUMN: f32 = 272.0;

pub enum Layout {
    Strip(Rect),
    Full(Areas),
}

pub struct Areas {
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

/// The areas, and the way from their units to the window's.
pub fn arrange(window: Rect) -> (TSTransform, Layout) {
    let scale_of = |size: Vec2| (window.size() / size).min_elem().max(0.1);
    let is_full = scale_of(DEFAULT_SIZE) >= SMALLEST_SCALE;
    let (design, widest) = if is_full { (DEFAULT_SIZE, WIDEST) } else { (STRIP_SIZE, 420.0) };
    let scale = scale_of(design);
    let size = vec2((window.width() / scale).min(widest), design.y);
    let corner = (window.center() - size * scale / 2.0).round();
    let whole = Rect::from_min_size(Pos2::ZERO, size);
    let layout = if is_full { Layout::Full(areas(size.x)) } else { Layout::Strip(whole) };
    (TSTransform::new(corner.to_vec2(), scale), layout)
}

fn areas(width: f32) -> Areas {
    let (left, right) = (MARGIN, width - MARGIN);
    let middle = right - RIGHT_COLUMN - GUTTER;
    let keyboard_end = left + ((middle - left) * 0.52).round();
    Areas {
        cards: [
            Rect::from_x_y_ranges(left..=middle, 219.0..=315.0),
            Rect::from_x_y_ranges(left..=middle, 323.0..=439.0),
            Rect::from_x_y_ranges(middle + GUTTER..=right, 47.0..=471.0),
        ],
        header: Rect::from_x_y_ranges(left..=right, 11.0..=37.0),
        answer: Rect::from_x_y_ranges(left..=middle, 47.0..=211.0),
        keyboard: Rect::from_x_y_ranges(left..=keyboard_end, 219.0..=315.0),
        chords: Rect::from_x_y_ranges(keyboard_end..=middle - 5.0, 219.0..=315.0),
        timeline: Rect::from_x_y_ranges(left..=middle, 323.0..=393.0),
        history: Rect::from_x_y_ranges(left..=middle, 397.0..=435.0),
        wheel: Rect::from_x_y_ranges(middle + GUTTER..=right, 47.0..=315.0),
        matching: Rect::from_x_y_ranges(middle + GUTTER..=right, 323.0..=471.0),
        footer: Rect::from_x_y_ranges(left..=middle, 447.0..=471.0),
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
