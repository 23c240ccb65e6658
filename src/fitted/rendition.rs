//! The audio that a plan makes of a file. A loop is held whole, and all else is streamed.

use super::decoded::Decoded;
use super::plan::{Plan, Shape};
use super::turn::{Cutter, Turn};
use crate::files::Error;
use crate::render::{Change, Channels, Looped, Renderer, Source};

/// A loop that is longer than this, or has more samples before or after the change, plays once.
const LONGEST_LOOP_S: f64 = 70.0;
const MOST_LOOP_SAMPLES: f64 = (1 << 25) as f64;
/// A length that is this near to the right one needs no stretching.
const ROUNDING_FRAMES: f64 = 2.0;

enum Audio<'a> {
    Loop(Looped),
    Stream(&'a mut Decoded),
}

impl Source for Audio<'_> {
    fn channel_count(&self) -> usize {
        match self {
            Self::Loop(turn) => turn.channel_count(),
            Self::Stream(file) => file.channel_count(),
        }
    }

    fn copy(&mut self, channel: usize, first: i64, into: &mut [f32]) {
        match self {
            Self::Loop(turn) => turn.copy(channel, first, into),
            Self::Stream(file) => file.copy(channel, first, into),
        }
    }
}

pub struct Rendition<'a> {
    renderer: Renderer<Audio<'a>>,
    /// The frame that comes next.
    pub next: i64,
    /// Frames of it for each of the source.
    pub length: f64,
    /// Of a loop.
    pub turn_frames: Option<i64>,
    /// Of a loop, at the tempo that it has afterwards.
    pub turn_beats: Option<usize>,
}

impl<'a> Rendition<'a> {
    /// A loop begins at its start, and a stream `from_s` into the source.
    pub fn new(file: &'a mut Decoded, plan: &Plan, from_s: f64) -> Result<Self, Error> {
        let (change, rate_hz) = (plan.change(), file.rate_hz);
        let turn = (plan.shape == Shape::Loop).then(|| turn_of(file, plan)).flatten();
        file.check()?;
        let Some(mut turn) = turn else {
            let next = (from_s * rate_hz * change.length) as i64;
            let renderer = Renderer::new(Audio::Stream(file), rate_hz, change, next);
            return Ok(Self {
                renderer,
                next,
                length: change.length,
                turn_frames: None,
                turn_beats: None,
            });
        };
        let own = turn.audio[0].len() as f64;
        let turn_beats = turn.beats.map(|beats| {
            (beats as f64 * plan.beats.map_or(1.0, |beats| beats.per_own_beat)) as usize
        });
        let wanted = turn_beats.zip(plan.beats).map(|(count, beats)| {
            (count as f64 * 60.0 / f64::from(beats.project_bpm) * rate_hz).round()
        });
        let needs_none =
            |wanted: &f64| plan.changes_nothing() && (wanted - own).abs() <= ROUNDING_FRAMES;
        let frames = wanted.filter(|wanted| !needs_none(wanted)).unwrap_or(own).max(1.0);
        if !turn.is_whole_file || plan.cents != 0 || frames != own {
            turn.join(rate_hz);
        }
        let (length, audio) = (frames / own, Audio::Loop(Looped(turn.audio)));
        let renderer = Renderer::of_loop(audio, rate_hz, Change { length, ..change }, own as usize);
        Ok(Self { renderer, next: 0, length, turn_frames: Some(frames as i64), turn_beats })
    }

    /// None while a stream's end is still to be read.
    pub fn frames(&mut self) -> Option<i64> {
        match self.renderer.source() {
            Audio::Loop(_) => self.turn_frames,
            Audio::Stream(file) => Some((file.frames()? as f64 * self.length).round() as i64),
        }
    }

    pub fn source(&mut self) -> &mut impl Source {
        self.renderer.source()
    }

    /// At most `count` frames, or None at the end.
    pub fn render(&mut self, count: usize) -> Result<Option<Channels>, Error> {
        let mut channels = self.renderer.render(count);
        if let Audio::Stream(file) = self.renderer.source() {
            file.check()?;
        }
        let count =
            self.frames().map_or(count, |all| (all - self.next).clamp(0, count as i64) as usize);
        channels.iter_mut().for_each(|samples| samples.truncate(count));
        self.next += count as i64;
        Ok((count > 0).then_some(channels))
    }
}

fn turn_of(file: &mut Decoded, plan: &Plan) -> Option<Turn> {
    let (rate_hz, delay_frames) = (file.rate_hz, file.delay_frames);
    let room = MOST_LOOP_SAMPLES / file.channel_count() as f64 / plan.change().length.max(1.0);
    let most = room.min(LONGEST_LOOP_S * rate_hz);
    let file = (plan.duration_s * rate_hz <= most).then(|| file.whole(most as usize))??;
    let Some(bpm) = plan.own_bpm.map(f64::from) else { return Some(Turn::of_whole(file, None)) };
    // So that it is whole beats of the project in double time too.
    let unit = plan.beats.map_or(1.0, |beats| beats.per_own_beat.recip().max(1.0));
    Some(Cutter { file, rate_hz, bpm, delay_frames }.cut(unit as usize))
}
