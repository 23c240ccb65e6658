//! Where the host says that a block lies in its song.

use crate::analysis::{Anchor, SLACK_BEATS, Section};

#[derive(Clone, Copy, Default)]
pub struct SongPlace {
    /// None unless the transport rolls.
    pub sample: Option<i64>,
    /// For the editor, the player and the MIDI. It never reaches the analysis.
    pub bpm: Option<f32>,
    pub time_signature: [Option<i32>; 2],
    /// These two are in quarter notes.
    pub beat: Option<f64>,
    pub bar_start: Option<f64>,
    /// From 0. CLAP has it, and VST3 does not.
    pub bar_number: Option<i32>,
    /// The start and the end of the host's loop, in quarter notes.
    pub cycle: Option<[f64; 2]>,
}

impl SongPlace {
    pub fn meter(&self) -> [u8; 2] {
        let meter =
            self.time_signature.map(|part| part.and_then(|part| part.try_into().ok()).unwrap_or(0));
        if Section::is_meter(meter) { meter } else { Section::COMMON_TIME.meter }
    }

    pub fn anchor(&self, at_s: f32) -> Anchor {
        let beat = self.beat.map(|beat| beat as f32).filter(|beat| beat.is_finite());
        let (beat, bpm) = beat.zip(self.bpm).unwrap_or_default();
        Anchor { at_s, beat, bpm }
    }

    /// The present bar, unless the host's own position lies outside it.
    pub fn bar(&self) -> Option<Section> {
        let (beat, start) = (self.beat? as f32, self.bar_start? as f32);
        // A host that counts no bars leaves the number at zero.
        let bar = self.bar_number.filter(|&number| number != 0);
        let section = Section { beat: start, bar, meter: self.meter() };
        let is_within = (-SLACK_BEATS..section.bar_beats() + SLACK_BEATS).contains(&(beat - start));
        is_within.then_some(section)
    }

    /// Whether its bar's start is four beats for each bar so far, as Ardour's is in any meter.
    pub fn counts_bars_in_fours(&self) -> bool {
        self.bar().zip(self.beat).is_some_and(|(bar, beat)| {
            bar.bar.is_none() && bar.beat == 4.0 * (beat as f32 / bar.bar_beats()).floor()
        })
    }
}
