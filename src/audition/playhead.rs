//! Reads one take's tapes, and keeps them on the host's beat.
//!
//! The place comes from the host's own for every few milliseconds, so nothing can drift. After a change
//! of tempo the old tape runs faster or slower until a new one is ready.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use fearless_simd::dispatch;

use super::host_time::HostTime;
use super::tape::{Format, Tape};

/// Hosts round their positions. Past the first it drifts back on time, and past the second it jumps.
const SLACK_S: f64 = 0.000_3;
const JUMP_S: f64 = 0.001_5;
/// Drifting back takes about this long, and so bends the pitch by under four cents.
const DRIFT_S: f64 = 0.6;
const FADE_S: f64 = 0.004;

#[derive(Default)]
pub struct Playhead {
    /// In the source.
    pub place_s: f64,
    /// Seconds of the source in each of the host's.
    pub speed: f64,
    current: Option<Reader>,
    fading: Option<Reader>,
    /// It takes over once it has the place.
    next: Option<Arc<Tape>>,
    /// A loop that the user has moved, by whole bars of the host.
    shift_beats: f64,
    has_sought: bool,
}

struct Reader {
    tape: Arc<Tape>,
    frame: f64,
    /// For each of the host's frames.
    step: f64,
    fade: f32,
}

impl Playhead {
    pub fn add_tape(&mut self, tape: Arc<Tape>) {
        self.next = Some(tape);
    }

    pub fn seek(&mut self, place_s: f64) {
        (self.place_s, self.has_sought) = (place_s, true);
    }

    pub fn has_begun(&self) -> bool {
        self.current.is_some()
    }

    pub fn has_ended(&self) -> bool {
        self.current.as_ref().is_some_and(|own| own.tape.has_ended_at(own.frame))
    }

    pub fn peak(&self) -> f32 {
        let tapes = self.current.iter().map(|reader| &reader.tape).chain(&self.next);
        tapes.map(|tape| tape.peak.load(Relaxed)).fold(0.0, f32::max)
    }

    pub fn add_to(&mut self, frames: &mut [[f32; 2]], host: HostTime, rate_hz: f64) {
        if let Some(tape) = self.next.take() {
            match self.frame_for(tape.format, host) {
                frame if tape.is_ready_at(frame) || !self.has_begun() => self.jump(tape, frame),
                _ => self.next = Some(tape),
            }
        }
        self.keep_time(host, rate_hz);
        let fade_step = (FADE_S * rate_hz).recip() as f32;
        if let Some(old) = &mut self.fading {
            old.add_to(frames, -fade_step);
        }
        self.fading.take_if(|old| old.fade == 0.0);
        let Some(own) = &mut self.current else { return };
        let (format, is_ready) = (own.tape.format, own.tape.is_ready_at(own.frame));
        // Without a beat to keep, it waits for a slow disk.
        let moves = is_ready || format.beat_frames.and(host.beat).is_some();
        if moves {
            own.add_to(frames, if is_ready { fade_step } else { -fade_step });
        }
        self.place_s = own.frame * format.frame_s;
        self.speed = f64::from(moves) * own.step * rate_hz * format.frame_s;
    }

    /// Where a tape should be now.
    fn frame_for(&mut self, format: Format, host: HostTime) -> f64 {
        let (own, has_sought) =
            (self.place_s / format.frame_s, std::mem::take(&mut self.has_sought));
        let turn = format.turn_frames.map(|frames| frames as f64);
        let Some((beat_frames, beat)) = format.beat_frames.zip(host.beat) else {
            return turn.map_or(own, |turn| own.rem_euclid(turn));
        };
        let bar = beat.bar_beats * beat_frames;
        let Some(turn) = turn else {
            // A stream cannot follow the host through its song, and keeps its place in the bar alone.
            let nearest = own + around_zero(beat.count * beat_frames - own, bar);
            return if nearest < -JUMP_S * format.rate_hz { nearest + bar } else { nearest };
        };
        let on_the_beat = |shift: f64| ((beat.count + shift) * beat_frames).rem_euclid(turn);
        if has_sought {
            let bars =
                (own.min(turn - 1.0) / bar).floor() - (on_the_beat(self.shift_beats) / bar).floor();
            self.shift_beats += bars * beat.bar_beats;
        }
        on_the_beat(self.shift_beats)
    }

    fn keep_time(&mut self, host: HostTime, rate_hz: f64) {
        let Some((format, frame)) = self.current.as_ref().map(|own| (own.tape.format, own.frame))
        else {
            return;
        };
        let wanted = self.frame_for(format, host);
        let late = format
            .turn_frames
            .map_or(wanted - frame, |turn| around_zero(wanted - frame, turn as f64));
        let mut late_s = late / format.rate_hz;
        if let Some(own) = self.current.as_ref().filter(|_| late_s.abs() > JUMP_S) {
            self.jump(own.tape.clone(), wanted);
            late_s = 0.0;
        }
        let by_tempo = host.bpm.zip(format.bpm).map_or(1.0, |(now, then)| now / then);
        let drift = (late_s - late_s.clamp(-SLACK_S, SLACK_S)) / DRIFT_S;
        if let Some(own) = &mut self.current {
            own.step = format.rate_hz / rate_hz * (by_tempo + drift);
        }
    }

    fn jump(&mut self, tape: Arc<Tape>, frame: f64) {
        // A first hit is not to be softened.
        let fade = f32::from(frame.abs() < SLACK_S * tape.format.rate_hz);
        self.place_s = frame * tape.format.frame_s;
        self.fading = self.current.replace(Reader { tape, frame, step: 0.0, fade });
    }
}

impl Reader {
    fn add_to(&mut self, frames: &mut [[f32; 2]], fade_step: f32) {
        let filled = self.tape.filled();
        dispatch!(self.tape.simd, simd => for sum in frames.iter_mut() {
            self.fade = (self.fade + fade_step).clamp(0.0, 1.0);
            let sides = self.tape.read(simd, self.frame, &filled);
            *sum = [0, 1].map(|side| sum[side] + self.fade * sides[side]);
            self.frame += self.step;
        });
        if let Some(turn) = self.tape.format.turn_frames {
            self.frame = self.frame.rem_euclid(turn as f64);
        }
    }
}

/// `value` less the nearest multiple of `period`.
fn around_zero(value: f64, period: f64) -> f64 {
    value - (value / period).round() * period
}
