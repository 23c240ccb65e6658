//! Where the host says that a block lies in its song.

use nice_plug::prelude::Transport;

use crate::analysis::{Anchor, HostBars};

#[derive(Clone, Copy)]
pub struct SongPlace {
    /// None unless the transport rolls.
    pub sample: Option<i64>,
    /// For the editor and the MIDI. It never reaches the analysis.
    pub bpm: Option<f32>,
    pub meter: [u8; 2],
    /// As in [`Anchor`].
    beat: Option<f32>,
}

impl SongPlace {
    pub fn of(transport: &Transport) -> Self {
        let parts = [transport.time_sig_numerator, transport.time_sig_denominator];
        let meter = parts.map(|part| part.and_then(|part| part.try_into().ok()).unwrap_or(0));
        let meter = if HostBars::is_meter(meter) { meter } else { [4, 4] };
        let bar_beats = 4.0 * f64::from(meter[0]) / f64::from(meter[1]);
        // After a change of time signature, bars no longer start at multiples of their length.
        let bar_start = transport.bar_start_pos_beats.unwrap_or(0.0);
        let shift = (bar_start / bar_beats).round() * bar_beats - bar_start;
        let beat = transport.pos_beats().map(|beat| (beat + shift) as f32);
        Self {
            sample: transport.pos_samples().filter(|_| transport.playing),
            bpm: transport.tempo.filter(|bpm| (1.0..=1000.0).contains(bpm)).map(|bpm| bpm as f32),
            meter,
            beat: beat.filter(|beat| transport.playing && beat.is_finite()),
        }
    }

    pub fn anchor(&self, at_s: f32) -> Anchor {
        let (beat, bpm) = self.beat.zip(self.bpm).unwrap_or_default();
        Anchor { at_s, beat, bpm }
    }
}
