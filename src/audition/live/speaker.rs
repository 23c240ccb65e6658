//! The audio thread's end. With nothing to sound, it leaves every bit of the audio as it is.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use rtrb::Consumer;
use triple_buffer::Output;

use super::level::TrackLevel;
use super::order::{Frame, Order, Press, Report, TOO_LATE, Take};
use crate::audition::Voice;

const STOP_S: f32 = 0.01;
const CHUNK_SAMPLES: usize = 128;

pub struct Speaker {
    orders: Output<Order>,
    ring: Consumer<Frame>,
    report: Arc<Report>,
    rate_hz: f32,
    level: TrackLevel,
    voice: Voice,
    /// When the press that sounds began.
    held: Option<Instant>,
    /// The take that plays, and its gain, which falls once it is no longer wanted.
    playing: Option<(u32, f32)>,
    newest_take: u32,
    last_block: Instant,
}

impl Speaker {
    pub(super) fn new(orders: Output<Order>, ring: Consumer<Frame>, report: Arc<Report>) -> Self {
        Self {
            orders,
            ring,
            report,
            rate_hz: 1.0,
            level: TrackLevel::default(),
            voice: Voice::new(1.0),
            held: None,
            playing: None,
            newest_take: 0,
            last_block: Instant::now(),
        }
    }

    pub fn set_sample_rate(&mut self, rate_hz: f64) {
        if self.report.rate_hz.swap(rate_hz, Relaxed) != rate_hz {
            (self.rate_hz, self.voice) = (rate_hz as f32, Voice::new(rate_hz));
            let take = self.orders.read().take;
            self.refuse(take);
        }
    }

    /// Adds to the first two channels. Where it may not sound, what was ordered is dropped.
    pub fn add_to(&mut self, channels: &mut [&mut [f32]], may_sound: bool, now: Instant) {
        let last_block = std::mem::replace(&mut self.last_block, now);
        if may_sound && self.is_idle() {
            return self.level.hear(channels, self.rate_hz);
        }
        let Order { press, take } = *self.orders.read();
        if !may_sound {
            return self.refuse(take);
        }
        if now - last_block > TOO_LATE {
            self.refuse(take.filter(|take| now - take.since > TOO_LATE));
        }
        if press.is_some() || take.is_some() {
            self.report.set_served(now);
        }
        self.add_file(channels, take.filter(|take| now < take.until));
        self.level.hear(channels, self.rate_hz);
        self.obey(press.filter(|press| now < press.until));
        self.add_voice(channels);
    }

    #[cfg(test)]
    pub(super) fn waiting_frames(&self) -> usize {
        self.ring.slots()
    }

    /// True of nearly every block.
    fn is_idle(&mut self) -> bool {
        let is_quiet = self.held.is_none() && self.playing.is_none() && self.voice.is_silent();
        let has_no_order = matches!(self.orders.read(), Order { press: None, take: None });
        is_quiet && has_no_order && self.ring.is_empty()
    }

    /// Ends all at once, and `take` for good.
    fn refuse(&mut self, take: Option<Take>) {
        self.voice.cut();
        (self.held, self.playing) = (None, None);
        self.newest_take = take.map_or(self.newest_take, |take| take.number);
        self.report.ended.store(self.newest_take, Relaxed);
    }

    fn obey(&mut self, press: Option<Press>) {
        let since = press.map(|press| press.since);
        if std::mem::replace(&mut self.held, since) == since {
            return;
        }
        self.voice.release_all();
        if let Some(Press { tone, semitones, gain, .. }) = press {
            let rms = gain * self.level.voice_rms() / (tone.notes().count() as f32).sqrt();
            tone.notes()
                .for_each(|note| self.voice.start(note.into(), f32::from(note) + semitones, rms));
        }
    }

    fn add_voice(&mut self, channels: &mut [&mut [f32]]) {
        let (length, mut start) = (channels.first().map_or(0, |channel| channel.len()), 0);
        while start < length && !self.voice.is_silent() {
            let chunk = &mut [0.0; CHUNK_SAMPLES][..CHUNK_SAMPLES.min(length - start)];
            self.voice.add_to(chunk);
            for channel in channels.iter_mut().take(2) {
                channel.iter_mut().skip(start).zip(&*chunk).for_each(|(sum, own)| *sum += own);
            }
            start += CHUNK_SAMPLES;
        }
    }

    fn add_file(&mut self, channels: &mut [&mut [f32]], wanted: Option<Take>) {
        let wanted = wanted.map(|take| take.number);
        if let Some(number) = wanted.filter(|&new| self.playing.is_none() && new > self.newest_take)
        {
            (self.playing, self.newest_take) = (Some((number, 1.0)), number);
        }
        let first_of_use = self.playing.map_or(self.newest_take + 1, |playing| playing.0);
        while self.ring.peek().is_ok_and(|frame| frame.take < first_of_use) {
            let _ = self.ring.pop();
        }
        let Some((number, mut gain)) = self.playing else { return };
        let fall = if wanted == Some(number) { 0.0 } else { 1.0 / STOP_S / self.rate_hz };
        for index in 0..channels.first().map_or(0, |channel| channel.len()) {
            gain -= fall;
            // An empty ring is a slow disk, and the file goes on when that has caught up.
            let Some(&frame) = self.ring.peek().ok().filter(|frame| frame.take == number) else {
                continue;
            };
            let _ = self.ring.pop();
            let Some([left, right]) = frame.sides.filter(|_| gain > 0.0) else {
                gain = 0.0;
                break;
            };
            let sides = if channels.len() == 1 { [0.5 * (left + right); 2] } else { [left, right] };
            for (channel, side) in channels.iter_mut().zip(sides) {
                channel.get_mut(index).into_iter().for_each(|sum| *sum += gain * side);
            }
        }
        self.playing = (gain > 0.0).then_some((number, gain));
        if self.playing.is_none() {
            self.report.ended.store(number, Relaxed);
        }
    }
}
