//! The editor's end.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use rtrb::Producer;
use triple_buffer::Input;

use super::feeder::{Feeder, Playback};
use super::order::{Order, PlayedFrame, Press, Report, TOO_LATE, Take, Tone};

/// Even the quickest click is heard.
const SHORTEST: Duration = Duration::from_millis(250);
/// A press lasts this much longer than the editor's last frame.
const PRESS_TIMEOUT: Duration = Duration::from_secs(1);
/// And a file outlasts a host that is busy for a moment.
const FILE_TIMEOUT: Duration = Duration::from_secs(3);

pub enum PlayError {
    /// No block has come that could play what was asked for.
    NotCalled,
    File(String),
}

pub struct Remote {
    orders: Input<Order>,
    order: Order,
    is_pressed: bool,
    ring: Arc<Mutex<Producer<PlayedFrame>>>,
    report: Arc<Report>,
    takes: u32,
    feeder: Option<Feeder>,
    /// When something was last asked for, until a block is known to have come since.
    asked: Option<Instant>,
}

impl Remote {
    pub(super) fn new(
        orders: Input<Order>,
        ring: Producer<PlayedFrame>,
        report: Arc<Report>,
    ) -> Self {
        let (order, ring) = (Order::default(), Arc::new(Mutex::new(ring)));
        Self { orders, order, is_pressed: false, ring, report, takes: 0, feeder: None, asked: None }
    }

    /// It sounds in tune with the file that plays, if that has been moved.
    pub fn press(&mut self, tone: Tone, cents: f32, now: Instant) {
        let semitones = cents / 100.0 + self.playback().map_or(0.0, |playback| playback.semitones);
        self.order.press = Some(Press { since: now, until: now + PRESS_TIMEOUT, tone, semitones });
        (self.is_pressed, self.asked) = (true, self.asked.or(Some(now)));
        self.orders.write(self.order);
    }

    pub fn release(&mut self, now: Instant) {
        if let Some(press) = self.order.press.as_mut().filter(|_| self.is_pressed) {
            press.until = now.max(press.since + SHORTEST);
        }
        self.is_pressed = false;
        self.orders.write(self.order);
    }

    /// For all that sounds, at once.
    pub fn set_volume(&mut self, volume_db: f32) {
        self.order.volume_db = volume_db;
        self.orders.write(self.order);
    }

    pub fn pressed(&self) -> Option<Tone> {
        self.order.press.filter(|_| self.is_pressed).map(|press| press.tone)
    }

    pub fn play(&mut self, playback: Playback, now: Instant) {
        self.stop();
        self.takes += 1;
        self.feeder =
            Some(Feeder::start(playback, self.takes, self.ring.clone(), self.report.clone()));
        self.order.take = Some(Take { number: self.takes, since: now, until: now + FILE_TIMEOUT });
        self.orders.write(self.order);
    }

    pub fn stop(&mut self) {
        (self.feeder, self.order.take) = (None, None);
        self.orders.write(self.order);
    }

    pub fn playback(&self) -> Option<&Playback> {
        self.feeder.as_ref().map(|feeder| &feeder.playback)
    }

    #[cfg(test)]
    pub(super) fn is_decoding(&self) -> bool {
        self.feeder.as_ref().is_some_and(Feeder::is_running)
    }

    pub fn silence(&mut self) {
        (self.order.press, self.is_pressed, self.asked) = (None, false, None);
        self.stop();
    }

    /// Whether [`keep_up`](Self::keep_up) has more to do.
    pub fn is_busy(&self) -> bool {
        self.is_pressed || self.asked.is_some() || self.feeder.is_some()
    }

    /// To be called several times a second while it is busy.
    pub fn keep_up(&mut self, now: Instant) -> Option<PlayError> {
        if let Some(press) = self.order.press.as_mut().filter(|_| self.is_pressed) {
            press.until = now + PRESS_TIMEOUT;
        }
        if let Some(take) = &mut self.order.take {
            take.until = now + FILE_TIMEOUT;
        }
        self.orders.write(self.order);
        let served = self.report.served();
        self.asked.take_if(|asked| served >= *asked);
        let waiting_since = self.order.take.map(|take| take.since.max(served)).or(self.asked);
        let error = if waiting_since.is_some_and(|since| now - since > TOO_LATE) {
            self.asked = None;
            Some(PlayError::NotCalled)
        } else {
            self.feeder.as_mut().and_then(Feeder::failure).map(PlayError::File)
        };
        let has_ended = self.feeder.is_some() && self.report.ended.load(Relaxed) == self.takes;
        if error.is_some() || has_ended {
            self.stop();
        }
        error
    }
}
