//! Plays the take that is wanted, at a level that suits the track.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use rtrb::Consumer;

use super::command::{Report, Seek, Take};
use super::host_time::HostTime;
use super::level::TrackLevel;
use super::playhead::Playhead;
use super::tape::Tape;

const STOP_S: f32 = 0.01;
/// The level follows the track's at these paces, and rests while it is within 1.5 dB of it.
const RISE_DB_PER_S: f32 = 4.0;
const FALL_DB_PER_S: f32 = 12.0;
const SLACK: f32 = 1.19;

pub struct Player {
    tapes: Consumer<Arc<Tape>>,
    report: Arc<Report>,
    playing: Option<Playing>,
    newest_take: u32,
    rate_hz: f32,
    /// Factors for each sample.
    rise: f32,
    fall: f32,
}

struct Playing {
    take: u32,
    playhead: Playhead,
    seek: Option<Seek>,
    /// It falls from 1 once the take is no longer wanted.
    fade: f32,
    is_wanted: bool,
    rms: f32,
    /// None while the track is silent.
    beside_track: Option<f32>,
}

impl Player {
    pub fn new(tapes: Consumer<Arc<Tape>>, report: Arc<Report>) -> Self {
        Self { tapes, report, playing: None, newest_take: 0, rate_hz: 1.0, rise: 1.0, fall: 1.0 }
    }

    pub fn set_sample_rate(&mut self, rate_hz: f32) {
        self.rate_hz = rate_hz;
        [self.rise, self.fall] =
            [RISE_DB_PER_S, -FALL_DB_PER_S].map(|db| 10f32.powf(db / 20.0 / rate_hz));
    }

    pub fn is_idle(&self) -> bool {
        self.playing.is_none() && self.tapes.is_empty()
    }

    /// Of the file that plays.
    pub fn rms(&self) -> Option<f32> {
        self.playing.as_ref().map(|playing| playing.rms)
    }

    pub fn peak(&self) -> f32 {
        self.playing.as_ref().map_or(0.0, |playing| playing.rms * playing.playhead.peak())
    }

    /// Ends what plays at once, and `take` for good.
    pub fn refuse(&mut self, take: Option<Take>) {
        self.playing = None;
        self.newest_take = take.map_or(self.newest_take, |take| take.number);
        self.report.ended.store(self.newest_take, Relaxed);
        self.take_tapes();
    }

    /// For each block.
    pub fn follow(&mut self, wanted: Option<Take>, track: &TrackLevel) {
        let beside_track = track.file_rms();
        if let Some(new) =
            wanted.filter(|new| self.playing.is_none() && new.number > self.newest_take)
        {
            self.playing = Some(Playing {
                take: new.number,
                playhead: Playhead::default(),
                seek: None,
                fade: 1.0,
                is_wanted: true,
                rms: beside_track.unwrap_or(track.file_rms_alone()),
                beside_track,
            });
            self.newest_take = new.number;
        }
        if let Some(playing) = &mut self.playing {
            let wanted = wanted.filter(|take| take.number == playing.take);
            (playing.is_wanted, playing.beside_track) = (wanted.is_some(), beside_track);
            if let Some(seek) =
                wanted.and_then(|take| take.seek).filter(|&new| Some(new) != playing.seek)
            {
                playing.seek = Some(seek);
                playing.playhead.seek(seek.place_s);
            }
        }
        self.take_tapes();
    }

    /// Fills `frames`, which are silent. A take that has yet to begin waits until `has_room`.
    pub fn play(&mut self, frames: &mut [[f32; 2]], host: HostTime, has_room: bool) {
        let Some(playing) = &mut self.playing else { return };
        if has_room || playing.playhead.has_begun() {
            playing.playhead.add_to(frames, host, self.rate_hz.into());
        }
        let fade_step = if playing.is_wanted { 0.0 } else { (self.rate_hz * STOP_S).recip() };
        let beside = playing.beside_track.unwrap_or(playing.rms);
        let wanted_rms = playing.rms.min(beside * SLACK).max(beside / SLACK);
        for frame in frames {
            playing.fade = (playing.fade - fade_step).max(0.0);
            playing.rms = wanted_rms.min(playing.rms * self.rise).max(playing.rms * self.fall);
            *frame = frame.map(|side| playing.fade * playing.rms * side);
        }
        self.report.set_playhead(playing.take, playing.playhead.place_s, playing.playhead.speed);
        if let Some(ended) = self.playing.take_if(|own| own.fade == 0.0 || own.playhead.has_ended())
        {
            self.report.ended.store(ended.take, Relaxed);
        }
    }

    /// Those of the next take wait until this one has faded.
    fn take_tapes(&mut self) {
        while self.tapes.peek().is_ok_and(|tape| tape.format.take <= self.newest_take) {
            if let (Ok(tape), Some(playing)) = (self.tapes.pop(), &mut self.playing)
                && tape.format.take == playing.take
            {
                playing.playhead.add_tape(tape);
            }
        }
    }
}
