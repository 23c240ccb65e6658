//! A frame's lowest notes, which tell sus2 from sus4, and where an arpeggio begins.

use std::array;

use bytemuck::Zeroable;

use super::front_end::Frame;
use super::spectrum::{BANDS_PER_SEMITONE, HEARD_BANDS, LOWEST_PITCH};

/// A partial this much weaker than the strongest is no note of the chord.
const FAINTEST: f32 = 0.12;
/// One frame's bass may be a kick, or a passing note.
const DOUBT: f32 = 0.1;

/// The lowest pitch that sounds in each pitch class, or [`u8::MAX`].
#[derive(Clone, Copy, Zeroable)]
pub struct Bass([u8; 12]);

impl Bass {
    pub fn of(frame: &Frame) -> Self {
        let semitones = || frame.peaks[HEARD_BANDS].iter().skip(1).step_by(BANDS_PER_SEMITONE);
        let least = FAINTEST * semitones().fold(0.0, |most, &peak| peak.max(most));
        let mut lowest = [u8::MAX; 12];
        for (place, &peak) in semitones().enumerate().rev() {
            let (pitch, class) = (LOWEST_PITCH + place, (LOWEST_PITCH + place) % 12);
            lowest[class] = if peak > least { pitch as u8 } else { lowest[class] };
        }
        Self(lowest)
    }

    /// As a MIDI note number.
    pub fn pitch(self) -> u8 {
        self.0.into_iter().fold(u8::MAX, u8::min)
    }

    /// Csus2 has the notes of Gsus4, and the network has one name for both. This is the chance, for
    /// the sus4 on each root, that it is really the sus2 on its fourth.
    pub fn fourth_is_lowest(self) -> [f32; 12] {
        array::from_fn(|root| {
            let [root, fourth, fifth] = [0, 5, 7].map(|step| self.0[(root + step) % 12]);
            if fourth < root.min(fifth) { 1.0 - DOUBT } else { DOUBT }
        })
    }
}
