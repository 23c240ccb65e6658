//! Takes a file's frames from the ring, and gives them their level.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use rtrb::Consumer;

use super::command::{PlayedFrame, Report, Take};
use super::level::TrackLevel;

const STOP_S: f32 = 0.01;
/// The level follows the track's at these paces, and rests while it is within 1.5 dB of it.
const RISE_DB_PER_S: f32 = 4.0;
const FALL_DB_PER_S: f32 = 12.0;
const SLACK: f32 = 1.19;

pub struct Player {
    ring: Consumer<PlayedFrame>,
    report: Arc<Report>,
    playing: Option<Playing>,
    newest_take: u32,
    sample_s: f32,
    /// Factors for each sample.
    rise: f32,
    fall: f32,
}

#[derive(Clone, Copy)]
struct Playing {
    take: u32,
    /// It falls from 1 once the take is no longer wanted.
    fade: f32,
    is_wanted: bool,
    rms: f32,
    /// None while the track is silent.
    beside_track: Option<f32>,
}

impl Player {
    pub fn new(ring: Consumer<PlayedFrame>, report: Arc<Report>) -> Self {
        Self { ring, report, playing: None, newest_take: 0, sample_s: 1.0, rise: 1.0, fall: 1.0 }
    }

    pub fn set_sample_rate(&mut self, rate_hz: f32) {
        self.sample_s = rate_hz.recip();
        [self.rise, self.fall] =
            [RISE_DB_PER_S, -FALL_DB_PER_S].map(|db| 10f32.powf(db / 20.0 / rate_hz));
    }

    pub fn is_idle(&self) -> bool {
        self.playing.is_none() && self.ring.is_empty()
    }

    #[cfg(test)]
    pub fn waiting_frames(&self) -> usize {
        self.ring.slots()
    }

    /// Of the file that plays.
    pub fn rms(&self) -> Option<f32> {
        self.playing.map(|playing| playing.rms)
    }

    pub fn peak(&self) -> f32 {
        self.rms().map_or(0.0, |rms| rms * self.report.file_peak.load(Relaxed))
    }

    /// Ends what plays at once, and `take` for good.
    pub fn refuse(&mut self, take: Option<Take>) {
        self.playing = None;
        self.newest_take = take.map_or(self.newest_take, |take| take.number);
        self.report.ended.store(self.newest_take, Relaxed);
    }

    /// For each block.
    pub fn follow(&mut self, wanted: Option<Take>, track: &TrackLevel) {
        let (wanted, beside_track) = (wanted.map(|take| take.number), track.file_rms());
        if let Some(take) = wanted.filter(|&new| self.playing.is_none() && new > self.newest_take) {
            let rms = beside_track.unwrap_or(track.file_rms_alone());
            self.playing = Some(Playing { take, fade: 1.0, is_wanted: true, rms, beside_track });
            self.newest_take = take;
        }
        if let Some(playing) = &mut self.playing {
            (playing.is_wanted, playing.beside_track) =
                (wanted == Some(playing.take), beside_track);
        }
        let first_of_use = self.playing.map_or(self.newest_take + 1, |playing| playing.take);
        while self.ring.peek().is_ok_and(|frame| frame.take < first_of_use) {
            let _ = self.ring.pop();
        }
    }

    pub fn add_to(&mut self, frames: &mut [[f32; 2]]) {
        let Some(playing) = &mut self.playing else { return };
        let fade_step = if playing.is_wanted { 0.0 } else { self.sample_s / STOP_S };
        let beside = playing.beside_track.unwrap_or(playing.rms);
        let wanted_rms = playing.rms.min(beside * SLACK).max(beside / SLACK);
        for sum in frames {
            playing.fade -= fade_step;
            playing.rms = wanted_rms.min(playing.rms * self.rise).max(playing.rms * self.fall);
            // An empty ring is a slow disk, and the file goes on when that has caught up.
            let Some(&frame) = self.ring.peek().ok().filter(|frame| frame.take == playing.take)
            else {
                continue;
            };
            let _ = self.ring.pop();
            let Some(sides) = frame.sides.filter(|_| playing.fade > 0.0) else {
                playing.fade = 0.0;
                break;
            };
            *sum = [0, 1].map(|side| sum[side] + playing.fade * playing.rms * sides[side]);
        }
        if let Some(ended) = self.playing.take_if(|playing| playing.fade <= 0.0) {
            self.report.ended.store(ended.take, Relaxed);
        }
    }
}
