//! What crosses between the editor and the audio thread.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use atomic_float::{AtomicF32, AtomicF64};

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
}

#[derive(Clone, Copy)]
pub struct PlayedFrame {
    pub take: u32,
    /// At a loudness of 1. None after its last.
    pub sides: Option<[f32; 2]>,
}

/// What the audio thread and the decoder tell. Relaxed throughout: each is a number of its own.
pub struct Report {
    made: Instant,
    served_us: AtomicU64,
    /// Zero until the host has given one.
    pub rate_hz: AtomicF64,
    /// The last take that is over.
    pub ended: AtomicU32,
    /// Of the frames that the decoder has sent or is about to.
    pub file_peak: AtomicF32,
}

impl Report {
    pub fn new() -> Self {
        Self {
            made: Instant::now(),
            served_us: 0.into(),
            rate_hz: 0.0.into(),
            ended: 0.into(),
            file_peak: 0.0.into(),
        }
    }

    /// The last block that could follow a command.
    pub fn served(&self) -> Instant {
        self.made + Duration::from_micros(self.served_us.load(Relaxed))
    }

    pub fn set_served(&self, now: Instant) {
        self.served_us.store(now.saturating_duration_since(self.made).as_micros() as u64, Relaxed);
    }
}
