//! Keeps the window at the size that the user chose, and tells such sizes from all others.
//!
//! Hosts resize a window as it opens or changes scale, often by a scale that is out of date. The
//! user's own resizing arrives by the same calls, but never that soon.

use std::time::{Duration, Instant};

use egui::{Vec2, vec2};
use nice_plug::editor::dpi::{LogicalSize, NativeSize, PhysicalSize};

/// How long after the first frame, or the last request, the host may still be finding its size.
const SETTLING: Duration = Duration::from_millis(500);
/// A host or window manager that insists on its own size gets its way after this many requests.
const MOST_REQUESTS: u32 = 3;

#[derive(Default)]
pub struct Sizing {
    /// The size that the host was last given, or gave.
    told: Option<NativeSize<u32>>,
    window: Option<Window>,
}

#[derive(Default)]
struct Window {
    chosen: Vec2,
    scale: f64,
    /// None until the first frame at this scale.
    settled_at: Option<Instant>,
    requests: u32,
    is_request_due: bool,
    /// Where the user has dragged the corner to, until the host has been asked.
    dragged_to: Option<Vec2>,
}

impl Window {
    fn new(chosen: Vec2, scale: f64) -> Self {
        Self { chosen, scale, ..Self::default() }
    }

    fn is_settled(&self, now: Instant) -> bool {
        !self.is_request_due && self.settled_at.is_some_and(|at| now >= at)
    }
}

fn native(points: Vec2, scale: f64) -> NativeSize<u32> {
    NativeSize::from_size(LogicalSize::new(points.x, points.y).into(), scale)
}

impl Sizing {
    pub fn open(&mut self, saved: Vec2, scale: Option<f64>) {
        self.window = Some(Window::new(saved, scale.unwrap_or(1.0)));
    }

    pub fn close(&mut self) {
        *self = Self::default();
    }

    pub fn tell_host(&mut self, saved: Vec2, screen: impl Fn() -> Option<f64>) -> NativeSize<u32> {
        *self.told.insert(match &self.window {
            Some(window) => native(window.chosen, window.scale),
            None => native(saved, screen().unwrap_or(1.0)),
        })
    }

    /// The user has asked for this size, in points, other than by dragging.
    pub fn choose(&mut self, size: Vec2) {
        self.window = self.window.as_ref().map(|window| Window::new(size, window.scale));
    }

    /// If the host agrees, the size comes back as the user's choice.
    pub fn drag_to(&mut self, size: Vec2) {
        if let Some(window) = &mut self.window {
            window.dragged_to = Some(size);
        }
    }

    pub fn host_resizes(&mut self, size: NativeSize<u32>) {
        self.told = Some(size);
    }

    pub fn set_scale(&mut self, scale: f64) {
        if let Some(window) = &mut self.window
            && (window.scale - scale).abs() > 1e-3
        {
            *window = Window::new(window.chosen, scale);
        }
    }

    /// Returns the new size in points, if it is the user's choice.
    pub fn resized(&mut self, pixels: PhysicalSize<u32>, scale: f64, now: Instant) -> Option<Vec2> {
        self.set_scale(scale);
        let window = self.window.as_mut().filter(|window| window.is_settled(now))?;
        let points = pixels.to_logical::<f32>(scale);
        let points = vec2(points.width, points.height);
        (native(points, scale) != native(window.chosen, scale)).then(|| {
            window.chosen = points;
            points
        })
    }

    /// Returns whether the host must be asked for the right size.
    pub fn frame(&mut self, pixels: PhysicalSize<u32>, scale: f64, now: Instant) -> bool {
        self.set_scale(scale);
        let Some(window) = &mut self.window else { return false };
        window.settled_at.get_or_insert(now + SETTLING);
        let right = native(window.chosen, scale);
        let is_wrong = NativeSize::from_size(pixels.into(), scale) != right
            || self.told.is_some_and(|told| told != right);
        let may_ask = !window.is_settled(now) && window.requests < MOST_REQUESTS;
        is_wrong && may_ask && !std::mem::replace(&mut window.is_request_due, true)
    }

    /// The size to ask the host for, in points, and the scale.
    pub fn take_request(&mut self, now: Instant) -> Option<(LogicalSize<f32>, f64)> {
        let window = self.window.as_mut()?;
        if let Some(size) = window.dragged_to.take() {
            // The user has taken over, which ends any contest.
            (window.is_request_due, window.settled_at) = (false, Some(now));
            return Some((LogicalSize::new(size.x, size.y), window.scale));
        }
        if !std::mem::take(&mut window.is_request_due) {
            return None;
        }
        window.settled_at = Some(now + SETTLING);
        window.requests += 1;
        self.told = Some(native(window.chosen, window.scale));
        Some((LogicalSize::new(window.chosen.x, window.chosen.y), window.scale))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAVED: Vec2 = vec2(760.0, 480.0);
    const RIGHT: PhysicalSize<u32> = PhysicalSize::new(1140, 720);
    const STALE: PhysicalSize<u32> = PhysicalSize::new(760, 480);

    fn opened() -> (Sizing, Instant) {
        let mut sizing = Sizing::default();
        sizing.open(SAVED, Some(1.5));
        (sizing, Instant::now())
    }

    #[test]
    fn a_size_forced_on_a_new_window_is_contested_a_few_times_and_never_saved() {
        let (mut sizing, now) = opened();
        for turn in 0..10 {
            assert_eq!(sizing.resized(STALE, 1.5, now), None);
            assert_eq!(sizing.frame(STALE, 1.5, now), turn < MOST_REQUESTS);
            let request = sizing.take_request(now);
            assert_eq!(request, (turn < MOST_REQUESTS).then_some(((760.0, 480.0).into(), 1.5)));
        }
        assert!(!sizing.frame(STALE, 1.5, now + SETTLING));
    }

    #[test]
    fn a_later_size_is_the_users_unless_it_comes_with_a_new_scale() {
        let (mut sizing, now) = opened();
        assert!(!sizing.frame(RIGHT, 1.5, now));
        let later = now + SETTLING;
        assert_eq!(sizing.resized((1350, 750).into(), 1.5, later), Some(vec2(900.0, 500.0)));
        assert_eq!(sizing.resized(STALE, 1.0, later), None);
        assert!(sizing.frame(STALE, 1.0, later));
        assert_eq!(sizing.take_request(later), Some(((900.0, 500.0).into(), 1.0)));
    }
}
