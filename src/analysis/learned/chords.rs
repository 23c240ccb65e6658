//! From each frame's chances to a sequence of chords: Viterbi's algorithm, decided a little late.

use super::chord_chances::{Chances, NO_CHORD, STATES, chord_of, favouring_triads};
use super::network::FrameOutput;
use super::spectrum::HOP_S;
use super::weights::QUALITIES;
use crate::analysis::reading::index_of_largest;
use crate::analysis::report::chord_log::{ChordLog, ChordSpan};
use crate::theory::{ChordQuality, HeardChord, PitchClass};

// The odds and the share were set on the evaluation audio and on synthesised loops.
/// A change must make the frames this much likelier.
const CHANGE_ODDS: f32 = 90.0;
/// No single frame rules a chord out.
const LEAST_CHANCE: f32 = 0.002;
/// This share of a seventh's chance also speaks for its triad, which so wins when there is doubt.
const TRIAD_SHARE: f32 = 0.1;
/// Of the chroma. The rest is a lone note's harmonics.
const LONE_SHARE: f32 = 0.5;
const SHORTEST_S: f32 = 0.3;
/// A frame's chord is decided once this many more have been heard.
const LAG: usize = 9;
/// No chord has them all.
const ALL_NOTES: u16 = (1 << 12) - 1;

fn bit(note: PitchClass) -> u16 {
    1 << note.index()
}

/// A frame whose chord is still open.
#[derive(Clone)]
struct Open {
    end_s: f64,
    /// Of each triad, sevenths included.
    chances: Chances,
    /// For each state, the one before it on the best way there.
    came_from: [u8; STATES],
    /// Its strongest note, unless it has no pitch.
    note: Option<PitchClass>,
    /// Whether that note stands out from all others.
    is_lone: bool,
    lowest_pitch: u8,
}

impl Open {
    /// Whether this frame, heard as `state`, is the start of the chord in the `next`. A slow arpeggio
    /// shows its chord only after some notes, so the first are heard as no chord, or as the last.
    fn leads_in(&self, state: usize, next: (usize, &Open)) -> bool {
        let Some(chord) = chord_of(next.0) else { return false };
        let is_step = |&step: &i32| self.note == Some(chord.root.transposed(step));
        let is_root_below = self.is_lone && is_step(&0) && self.lowest_pitch <= next.1.lowest_pitch;
        if state == NO_CHORD { chord.quality.steps().iter().any(is_step) } else { is_root_below }
    }
}

#[derive(Clone)]
pub struct ChordTracker {
    /// How likely the best way to each state is, beside the best of all.
    scores: Chances,
    /// The oldest first.
    open: Vec<Open>,
    /// The notes of the frames that were decided since the last chord, or all if one had no pitch.
    loose_notes: u16,
    /// What the front end's clock has missed.
    pub gaps_s: f64,
    is_in_gap: bool,
    pub log: Box<ChordLog>,
    pub revision: u64,
}

impl ChordTracker {
    pub fn new() -> Self {
        Self {
            scores: [1.0; STATES],
            open: Vec::with_capacity(LAG + 1),
            loose_notes: 0,
            gaps_s: 0.0,
            is_in_gap: true,
            log: Box::default(),
            revision: 0,
        }
    }

    pub fn clear(&mut self) {
        self.open.clear();
        (self.scores, self.gaps_s, self.is_in_gap) = ([1.0; STATES], 0.0, true);
        self.loose_notes = 0;
        *self.log = ChordLog::default();
        self.revision += 1;
    }

    pub fn pass_gap(&mut self, gap_s: f64) {
        self.gaps_s += gap_s;
    }

    /// The tuning has crossed a quarter tone, so every earlier chord gets another name.
    pub fn transpose(&mut self, semitones: i32) {
        if semitones != 0 {
            self.decide(0);
            let shift = PitchClass::new(semitones).index() * QUALITIES;
            self.scores[..NO_CHORD].rotate_right(shift);
            self.log.transpose(semitones);
            self.loose_notes = if self.loose_notes == 0 { 0 } else { ALL_NOTES };
        }
    }

    /// A frame counts as far as it is loud.
    #[inline(always)]
    pub fn add(&mut self, frame: &FrameOutput) {
        let (chances, loudness) = (&frame.chords, frame.loudness);
        let centre_s = frame.centre_s + self.gaps_s;
        // The first frame is centred on the first sound. A few samples before that are no gap.
        if std::mem::take(&mut self.is_in_gap) && centre_s > HOP_S / 4.0 {
            let end_s = centre_s as f32;
            self.log.extend(ChordSpan { end_s, is_gap: true, ..ChordSpan::default() }, 0.0);
        }
        let (best, evidence) =
            (index_of_largest(&self.scores), favouring_triads(chances, TRIAD_SHARE));
        let (scale, floor) = (self.scores[best].recip(), LEAST_CHANCE + (1.0 - loudness).powi(2));
        let mut came_from = [0; STATES];
        for state in 0..STATES {
            let (staying, changing) = (self.scores[state] * scale, 1.0 / CHANGE_ODDS);
            came_from[state] = if staying >= changing { state } else { best } as u8;
            self.scores[state] = staying.max(changing) * (evidence[state] + floor);
        }
        let end_s = centre_s + HOP_S / 2.0;
        let strongest = index_of_largest(&frame.chroma);
        self.open.push(Open {
            end_s,
            chances: favouring_triads(chances, 1.0),
            came_from,
            note: (frame.gate > 0.5).then(|| PitchClass::new(strongest as i32)),
            is_lone: frame.chroma[strongest] >= LONE_SHARE,
            lowest_pitch: frame.lowest_pitch,
        });
        // A chord is shown from its second frame on, since one frame between two chords has both.
        let best = index_of_largest(&self.scores);
        if self.open.len() > 1 && usize::from(came_from[best]) == best {
            self.show(chord_of(best));
        }
        self.decide(LAG);
    }

    /// The sound has ended, by `latest_s`.
    pub fn finish(&mut self, latest_s: f64) {
        if let Some(last) = self.open.last() {
            // The last frame to hear a sound is centred after its end.
            let (centre_s, latest_s) = (last.end_s - HOP_S / 2.0, latest_s + self.gaps_s);
            let end_s = if latest_s <= centre_s { latest_s } else { centre_s - HOP_S / 2.0 };
            self.decide(0);
            self.log.end_at(end_s as f32, SHORTEST_S);
        }
        self.show(None);
        (self.scores, self.is_in_gap, self.loose_notes) = ([1.0; STATES], true, 0);
    }

    fn show(&mut self, chord: Option<HeardChord>) {
        self.revision += u64::from(std::mem::replace(&mut self.log.playing, chord) != chord);
    }

    /// Moves all but the last `kept` open frames to the log.
    fn decide(&mut self, kept: usize) {
        let mut state = index_of_largest(&self.scores);
        let (mut way, mut next) = ([0; LAG + 1], None);
        for (place, frame) in way.iter_mut().zip(&self.open).rev() {
            *place = next.filter(|&next| frame.leads_in(state, next)).map_or(state, |next| next.0);
            (next, state) = (Some((*place, frame)), frame.came_from[state].into());
        }
        for (frame, state) in self.open.drain(..self.open.len().saturating_sub(kept)).zip(way) {
            let chord = chord_of(state);
            let triad = chord.map_or(state, |chord| match chord.quality.triad() {
                ChordQuality::Major => state - state % QUALITIES,
                ChordQuality::Minor => state - state % QUALITIES + 1,
                _ => state,
            });
            let (end_s, chance) = (frame.end_s as f32, frame.chances[triad]);
            // An arpeggio's first notes lead in even if they were decided before its chord was clear.
            let is_led_in = chord.is_some_and(|chord| {
                let steps = chord.quality.steps().iter();
                let own: u16 = steps.map(|&step| bit(chord.root.transposed(step))).sum();
                self.loose_notes != 0 && self.loose_notes & !own == 0
            });
            let shortest_s = if is_led_in { LAG as f32 * HOP_S as f32 } else { SHORTEST_S };
            self.log.extend(ChordSpan { chord, end_s, chance, ..ChordSpan::default() }, shortest_s);
            let notes = self.loose_notes | frame.note.map_or(ALL_NOTES, bit);
            self.loose_notes = if chord.is_some() { 0 } else { notes };
            self.revision += 1;
        }
    }
}
