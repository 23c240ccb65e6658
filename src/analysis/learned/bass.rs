//! A frame's lowest notes, which tell sus2 from sus4, and where an arpeggio begins.

use std::array;

use bytemuck::Zeroable;

use super::front_end::BandFrame;
use super::spectrum::{BANDS_PER_SEMITONE, HEARD_BANDS, LOWEST_PITCH};
use super::weights::OCTAVES;

/// A partial this much weaker than the strongest is no note of the chord.
const FAINTEST: f32 = 0.12;
/// One frame's bass may be a kick, or a passing note.
const DOUBT: f32 = 0.1;

/// The lowest pitch that sounds in each pitch class, or [`u8::MAX`].
#[derive(Clone, Copy, Zeroable)]
pub struct Bass([u8; 12]);

impl Bass {
    #[inline(always)]
    pub fn of(frame: &BandFrame) -> Self {
        // No peak is negative, so their bits order as they do, and integers vectorise.
        let mut octaves = [[0; 12]; OCTAVES];
        let semitones = frame.peaks[HEARD_BANDS].as_chunks::<BANDS_PER_SEMITONE>().0;
        for (peak, [_, middle, _]) in octaves.as_flattened_mut().iter_mut().zip(semitones) {
            *peak = middle.to_bits();
        }
        let strongest = octaves.as_flattened().iter().copied().fold(0, u32::max);
        let least = (FAINTEST * f32::from_bits(strongest)).to_bits();
        let mut lowest = [u32::from(u8::MAX); 12];
        for (octave, peaks) in octaves.iter().enumerate().rev() {
            for (step, lowest) in lowest.iter_mut().enumerate() {
                let pitch = (LOWEST_PITCH + 12 * octave + step) as u32;
                *lowest = if peaks[step] > least { pitch } else { *lowest };
            }
        }
        Self(array::from_fn(|class| lowest[(class + 12 - LOWEST_PITCH % 12) % 12] as u8))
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
