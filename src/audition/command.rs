//! What crosses between the editor and the audio thread.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicU64};
use std::time::{Duration, Instant};

use atomic_float::AtomicF64;

use crate::theory::{HeardChord, Key, PitchClass};

/// Longer than any block. What has waited this long for the host is not played.
pub const TOO_LATE: Duration = Duration::from_millis(700);
const MIDDLE_C: u8 = 60;

/// What the voice can sound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tone {
    Note(PitchClass),
    /// Over its root in the bass.
    Chord(HeardChord),
}

impl Tone {
    pub fn home_of(key: Key) -> Self {
        Self::Chord(HeardChord::home_of(key))
    }

    /// As MIDI's numbers.
    pub fn notes(self) -> impl Iterator<Item = u8> {
        let (note, chord) = match self {
            Self::Note(note) => (Some(MIDDLE_C + note.index() as u8), None),
            Self::Chord(chord) => (None, Some(chord)),
        };
        note.into_iter().chain(chord.into_iter().flat_map(HeardChord::voicing))
    }
}

/// All that should sound now.
#[derive(Clone, Copy, Default)]
pub struct Command {
    pub press: Option<Press>,
    pub take: Option<Take>,
    pub volume_db: f32,
}

#[derive(Clone, Copy)]
pub struct Press {
    pub since: Instant,
    /// The editor keeps moving this on, so a note cannot hang or come late.
    pub until: Instant,
    pub tone: Tone,
    /// Above A = 440 Hz.
    pub semitones: f32,
}

/// One playing of a file.
#[derive(Clone, Copy)]
pub struct Take {
    pub number: u32,
    pub since: Instant,
    /// As in a press. A window that is hidden may get no more frames.
    pub until: Instant,
    /// The last that was asked for.
    pub seek: Option<Seek>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Seek {
    pub at: Instant,
    /// In the source.
    pub place_s: f64,
}

/// What the audio thread tells. Each is a number of its own, and relaxed, unless it says otherwise.
pub struct Report {
    made: Instant,
    served_us: AtomicU64,
    /// Zero until the host has given one.
    pub rate_hz: AtomicF64,
    /// The last take that is over.
    pub ended: AtomicU32,
    /// The take that the next two are of. It is released after them, so that no old place is a new take's.
    playing: AtomicU32,
    place_s: AtomicF64,
    speed: AtomicF64,
}

impl Report {
    pub fn new() -> Self {
        Self {
            made: Instant::now(),
            served_us: 0.into(),
            rate_hz: 0.0.into(),
            ended: 0.into(),
            playing: 0.into(),
            place_s: 0.0.into(),
            speed: 0.0.into(),
        }
    }

    /// In the source, as of the last block.
    pub fn playhead_s(&self, take: u32) -> Option<f64> {
        (self.playing.load(Acquire) == take).then(|| self.place_s.load(Relaxed))
    }

    /// Seconds of the source in each of the host's.
    pub fn speed(&self) -> f64 {
        self.speed.load(Relaxed)
    }

    pub fn set_playhead(&self, take: u32, place_s: f64, speed: f64) {
        self.place_s.store(place_s, Relaxed);
        self.speed.store(speed, Relaxed);
        self.playing.store(take, Release);
    }

    /// The last block that could follow a command.
    pub fn served(&self) -> Instant {
        self.made + Duration::from_micros(self.served_us.load(Relaxed))
    }

    pub fn set_served(&self, now: Instant) {
        self.served_us.store(now.saturating_duration_since(self.made).as_micros() as u64, Relaxed);
    }
}
