//! Turns the phases of each window, so that it carries on from the one before.
//!
//! All bins of a partial turn by one angle (Laroche and Dolson, 1999), and all channels by the same,
//! which keeps the stereo image. A partial that begins at an onset is left as it is, and so is the hit.

use std::f32::consts::PI;

use num_complex::Complex32;

use super::formants;
use super::partials::{Partial, find_partials};
use super::schedule::{Point, Window};
use super::source::Source;
use super::transform::{Spectra, Transform, powers};

/// Of a sine's arch. Hann's 2 gives wider peaks, and merges close notes.
const SHAPE_POWER: f32 = 1.5;
/// A partial with this many times the power that it had before an onset begins there.
const GROWTH: f32 = 2.0;
/// The two halves of a window are parted over this long.
const EDGE_S: f64 = 0.003;

pub struct Vocoder {
    /// No note is held above this, so each hit takes over there, even a click in a cymbal's wash.
    pub noise_from_hz: f32,
    pub shape: Vec<f32>,
    transform: Transform,
    bin_hz: f32,
    /// Of the pitch that follows, where formants are to be kept.
    formant_ratio: Option<f32>,
    last: Point,
    turns: Vec<Complex32>,
    spectra: Spectra,
    /// Of another place, to compare with.
    others: Spectra,
    powers: Vec<f32>,
    partials: Vec<Partial>,
    onset: OnsetPowers,
}

/// Of each bin, just before an onset and just after it.
struct OnsetPowers {
    at: Option<i64>,
    shapes: [Vec<f32>; 2],
    powers: [Vec<f32>; 2],
}

impl Vocoder {
    pub fn new(size: usize, rate_hz: f64, channels: usize, formant_ratio: Option<f32>) -> Self {
        let shape = Vec::from_iter(
            (0..size).map(|n| (PI * n as f32 / size as f32).sin().powf(SHAPE_POWER)),
        );
        let half = |side: f32| {
            let edge = |n: usize| side * (n as f32 - size as f32 / 2.0) / (EDGE_S * rate_hz) as f32;
            let weight = |n: usize| shape[n] * (0.5 * PI * edge(n).clamp(0.0, 1.0)).sin().powi(2);
            Vec::from_iter((0..size).map(weight))
        };
        let transform = Transform::new(size);
        Self {
            noise_from_hz: f32::INFINITY,
            onset: OnsetPowers {
                at: None,
                shapes: [-1.0, 1.0].map(half),
                powers: Default::default(),
            },
            shape,
            bin_hz: rate_hz as f32 / size as f32,
            formant_ratio,
            last: Point::default(),
            turns: vec![Complex32::ONE; size / 2 + 1],
            spectra: transform.spectra(channels),
            others: transform.spectra(channels),
            transform,
            powers: Vec::new(),
            partials: Vec::new(),
        }
    }

    /// Gives `take` each channel's samples, times their number.
    pub fn make(
        &mut self,
        source: &mut impl Source,
        window: &Window,
        mut take: impl FnMut(usize, &[f32]),
    ) {
        let (centre, last) = (window.centre, std::mem::replace(&mut self.last, window.centre));
        self.transform.analyse(source, centre.source, &self.shape, &mut self.spectra);
        powers(&self.spectra, &mut self.powers);
        find_partials(&self.powers, &mut self.partials);
        let follower = last.source + centre.output - last.output;
        if window.is_seam {
            self.turns.fill(Complex32::ONE);
        } else {
            if follower != centre.source {
                self.carry_on(source, follower);
            }
            if let Some((lead_in, windows_left)) = window.lead_in {
                self.glide(source, lead_in, (windows_left as f32).recip());
            }
            if let Some(onset) = window.onset {
                self.start_afresh(source, onset, (onset - centre.source) as usize);
            }
        }
        let gains = self.formant_ratio.map(|ratio| {
            let Self { powers, bin_hz, transform, others, partials, .. } = self;
            let spacing = formants::spacing(powers, *bin_hz, transform, &mut others[0]);
            formants::gains(partials, powers, *bin_hz, spacing, ratio)
        });
        for (channel, bins) in self.spectra.iter_mut().enumerate() {
            bins.iter_mut().zip(&self.turns).for_each(|(bin, turn)| *bin *= turn);
            for (partial, gain) in self.partials.iter().zip(gains.iter().flatten()) {
                bins[partial.bins.clone()].iter_mut().for_each(|bin| *bin *= gain);
            }
            take(channel, self.transform.synthesise(bins));
        }
    }

    /// Each partial gets the phase with which the last window would have gone on.
    fn carry_on(&mut self, source: &mut impl Source, follower: i64) {
        self.transform.analyse(source, follower, &self.shape, &mut self.others);
        for Partial { peak, bins } in &self.partials {
            let turn = unit(self.turn_to_the_other(*peak) * self.turns[*peak]);
            self.turns[bins.clone()].fill(turn);
        }
    }

    /// Each partial goes `share` of the way to the phase that it has at `lead_in`.
    fn glide(&mut self, source: &mut impl Source, lead_in: i64, share: f32) {
        self.transform.analyse(source, lead_in, &self.shape, &mut self.others);
        for Partial { peak, bins } in &self.partials {
            let own = self.turns[*peak];
            let angle = (self.turn_to_the_other(*peak) * own.conj()).arg();
            self.turns[bins.clone()].fill(own * Complex32::cis(share * angle));
        }
    }

    fn turn_to_the_other(&self, bin: usize) -> Complex32 {
        self.others.iter().zip(&self.spectra).map(|(other, own)| other[bin] * own[bin].conj()).sum()
    }

    /// The onset is `ahead` of the window's centre.
    fn start_afresh(&mut self, source: &mut impl Source, onset: i64, ahead: usize) {
        let Some(weight) = self.shape.get(self.shape.len() / 2 + ahead) else { return };
        if self.onset.at.replace(onset) != Some(onset) {
            for (shape, into) in self.onset.shapes.iter().zip(&mut self.onset.powers) {
                self.transform.analyse(source, onset, shape, &mut self.others);
                powers(&self.others, into);
            }
        }
        for partial in &self.partials {
            let [before, after] = self
                .onset
                .powers
                .each_ref()
                .map(|all| all[partial.bins.clone()].iter().sum::<f32>());
            let is_noise = partial.peak as f32 * self.bin_hz > self.noise_from_hz;
            if is_noise || after * weight * weight > GROWTH * before {
                self.turns[partial.bins.clone()].fill(Complex32::ONE);
            }
        }
    }
}

fn unit(turn: Complex32) -> Complex32 {
    // The square of so large or small a number does not fit in 32 bits.
    let length = (f64::from(turn.re).powi(2) + f64::from(turn.im).powi(2)).sqrt() as f32;
    if length.is_normal() { turn / length } else { Complex32::ONE }
}
