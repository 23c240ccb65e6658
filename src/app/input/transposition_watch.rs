//! Notices that a region has been transposed since it last played.
//!
//! The same place in the song then has the same pitches, all moved alike. A song that changes key never
//! does that. Without a transport, the place is the time since the last silence.

use super::recall::{Likeness, Recall, within_a_tritone};
use crate::analysis::{GAP_S, PITCH_BINS, Pitches, Reading};

/// Of the running likeness, after each frame. Frames are 186 ms apart.
const RETENTION: f32 = 0.85;
/// The likeness of music that has not changed, and that of a move. Other music seldom comes near that.
const UNCHANGED: f32 = 0.6;
const ALIKE: f32 = 0.8;
/// A move by a semitone or more must be this much more alike than none.
const LEAD: f32 = 0.12;
/// A smaller move cannot be told from none, and a move this near to a likely one is that one.
const LEAST_CENTS: f32 = 8.0;
/// A move is the one that was advised if it is this near. The cents may have been left out.
const ADVISED_CENTS: f32 = 55.0;
/// The frames that it takes to believe the advised move, and any other. A player may try a note too.
const ADVISED_FRAMES: u32 = 8;
const OTHER_FRAMES: u32 = 20;
/// After so many frames of other music, that is what the song now has there.
const NEW_MUSIC_FRAMES: u32 = 28;
/// Places without a transport lie this far before the song's.
const FREE_PLACES_S: f64 = -1e6;

/// The answer for the region as it now is.
#[derive(Clone, Copy)]
pub struct Moved {
    pub before: Reading,
    pub after: Reading,
    pub semitones: i32,
}

pub struct TranspositionWatch {
    recall: Recall,
    /// How far the region has been moved since its pitches were kept.
    moved_cents: f32,
    since_frame_s: f64,
    since_silence_s: f64,
    /// The reading before the pitches began to differ, and for how many frames they have.
    before: Reading,
    differing_frames: u32,
    likeness: Likeness,
    /// The best move, and for how many frames in a row it has been that.
    best: (f32, u32),
    /// Frames in a row that were not those remembered.
    unknown_frames: u32,
}

impl TranspositionWatch {
    pub fn new() -> Self {
        Self {
            recall: Recall::new(),
            moved_cents: 0.0,
            since_frame_s: f64::INFINITY,
            since_silence_s: 0.0,
            before: Reading::default(),
            differing_frames: 0,
            likeness: Likeness([0.0; PITCH_BINS]),
            best: (0.0, 0),
            unknown_frames: 0,
        }
    }

    pub fn clear(&mut self) {
        self.recall.clear();
        (self.moved_cents, self.differing_frames) = (0.0, 0);
    }

    /// For every block.
    pub fn pass_time(&mut self, length_s: f64, has_jumped: bool) {
        self.since_frame_s += length_s;
        self.since_silence_s += length_s;
        self.recall.pass = self.recall.pass.wrapping_add(has_jumped.into());
    }

    pub fn end_sound(&mut self) {
        self.since_frame_s = f64::INFINITY;
    }

    /// Whether the song has gone on to music that the last move says nothing of.
    pub fn hears_new_music(&self) -> bool {
        self.unknown_frames >= NEW_MUSIC_FRAMES
    }

    /// The reading of a region that may have been moved.
    pub fn suspect(&self) -> Option<Reading> {
        (self.differing_frames > 0).then_some(self.before)
    }

    /// `song_s` is the place of a rolling transport, and `advised` the cents that the suspect was told to move.
    pub fn hear(
        &mut self,
        pitches: &Pitches,
        song_s: Option<f64>,
        reading: Reading,
        advised: Option<f32>,
    ) -> Option<Moved> {
        if std::mem::take(&mut self.since_frame_s) > GAP_S + 0.1 {
            (self.since_silence_s, self.recall.pass) = (0.0, self.recall.pass.wrapping_add(1));
        }
        if self.differing_frames == 0 {
            self.before = reading;
        }
        let place_s = song_s.unwrap_or(FREE_PLACES_S + self.since_silence_s);
        let pitches = pitches.moved(-self.moved_cents);
        self.unknown_frames = self.unknown_frames.saturating_add(1);
        let Some(likeness) = self.recall.compare(place_s, &pitches) else {
            self.recall.keep(place_s, &pitches);
            // A region that was stretched goes on a little past its old end.
            if self.hears_new_music() {
                self.differing_frames = 0;
            }
            return None;
        };
        let (cents, alike) = self.add(likeness);
        if cents.abs() < LEAST_CENTS && alike >= UNCHANGED {
            (self.differing_frames, self.unknown_frames) = (0, 0);
            return None;
        }
        let is_clear =
            alike >= ALIKE && (cents.abs() < 50.0 || alike >= self.likeness.unmoved() + LEAD);
        if is_clear && self.best.1 >= ADVISED_FRAMES && self.before.verdict.root().is_some() {
            let is_advised = advised.is_some_and(|advised| {
                within_a_tritone(cents - advised).abs() < ADVISED_CENTS.min(0.6 * advised.abs())
            });
            if is_advised || song_s.is_some() && cents.abs() >= 50.0 && self.best.1 >= OTHER_FRAMES
            {
                return Some(self.move_by(cents, advised));
            }
        }
        if self.differing_frames >= NEW_MUSIC_FRAMES {
            self.recall.keep(place_s, &pitches);
        }
        None
    }

    /// Returns the best of the mean since the pitches began to differ.
    fn add(&mut self, new: Likeness) -> (f32, f32) {
        self.differing_frames = self.differing_frames.saturating_add(1);
        let share = (self.differing_frames as f32).recip().max(1.0 - RETENTION);
        self.likeness
            .0
            .iter_mut()
            .zip(new.0)
            .for_each(|(mean, new)| *mean += share * (new - *mean));
        let (cents, alike) = self.likeness.best();
        let goes_on =
            self.differing_frames > 1 && within_a_tritone(cents - self.best.0).abs() < 50.0;
        self.best = (cents, if goes_on { self.best.1.saturating_add(1) } else { 1 });
        (cents, alike)
    }

    fn move_by(&mut self, measured: f32, advised: Option<f32>) -> Moved {
        let miss = |cents: &f32| within_a_tritone(cents - measured).abs();
        let likely = advised.into_iter().chain([100.0 * (measured / 100.0).round()]);
        let nearest = likely.min_by(|a, b| miss(a).total_cmp(&miss(b)));
        let cents = nearest.filter(|cents| miss(cents) < LEAST_CENTS).unwrap_or(measured);
        (self.moved_cents, self.differing_frames, self.unknown_frames) =
            (self.moved_cents + cents, 0, 0);
        let (before, tuned) = (self.before, cents + self.before.tuning_cents.unwrap_or(0.0));
        let semitones = (tuned / 100.0).round();
        let after = before.transposed(semitones as i32);
        let after = Reading { tuning_cents: Some(tuned - 100.0 * semitones), ..after };
        Moved { before, after, semitones: semitones as i32 }
    }
}
