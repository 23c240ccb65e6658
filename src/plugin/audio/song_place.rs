//! Where the host says that a block lies in its song.

use nice_plug::prelude::Transport;

use crate::analysis::{Anchor, HostBars};

#[derive(Clone, Copy)]
pub struct SongPlace {
    /// None unless the transport rolls.
    pub sample: Option<i64>,
    /// For the editor and the MIDI. It never reaches the analysis.
    pub bpm: Option<f32>,
    time_signature: [Option<i32>; 2],
    /// These two are in quarter notes.
    beat: Option<f64>,
    bar_start: f64,
}

impl SongPlace {
    pub fn of(transport: &Transport) -> Self {
        Self {
            sample: transport.pos_samples().filter(|_| transport.playing),
            bpm: transport.tempo.filter(|bpm| (1.0..=1000.0).contains(bpm)).map(|bpm| bpm as f32),
            time_signature: [transport.time_sig_numerator, transport.time_sig_denominator],
            beat: transport.pos_beats().filter(|_| transport.playing),
            bar_start: transport.bar_start_pos_beats.unwrap_or(0.0),
        }
    }

    pub fn meter(&self) -> [u8; 2] {
        let meter =
            self.time_signature.map(|part| part.and_then(|part| part.try_into().ok()).unwrap_or(0));
        if HostBars::is_meter(meter) { meter } else { [4, 4] }
    }

    pub fn anchor(&self, at_s: f32) -> Anchor {
        let [count, unit] = self.meter().map(f64::from);
        let bar_beats = 4.0 * count / unit;
        // After a change of time signature, bars no longer start at multiples of their length.
        let shift = (self.bar_start / bar_beats).round() * bar_beats - self.bar_start;
        let beat = self.beat.map(|beat| (beat + shift) as f32).filter(|beat| beat.is_finite());
        let (beat, bpm) = beat.zip(self.bpm).unwrap_or_default();
        Anchor { at_s, beat, bpm }
    }
}
