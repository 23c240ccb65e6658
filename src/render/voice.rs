//! A soft organ of four harmonics. It never allocates, and every note fades in and out.

use std::f32::consts::TAU;

use crate::theory::reference_hz;

const MOST_NOTES: usize = 32;
const ATTACK_S: f32 = 0.015;
const RELEASE_S: f32 = 0.12;
/// A low note needs more of them, to be heard on small speakers.
const HARMONICS: [f32; 4] = [1.0, 0.3, 0.1, 0.04];
const BASS_HARMONICS: [f32; 4] = [1.0, 0.6, 0.25, 0.12];
const BASS_BELOW_HZ: f32 = 170.0;

#[derive(Clone, Copy, Default)]
struct Note {
    name: u16,
    /// Its cosine and sine, and their turn for each sample.
    phase: [f32; 2],
    turn: [f32; 2],
    harmonics: [f32; 4],
    /// 0 to 1.
    fade: f32,
    is_held: bool,
}

impl Note {
    fn sounds(&self) -> bool {
        self.is_held || self.fade > 0.0
    }

    fn add_to(&mut self, samples: &mut [f32], rate_hz: f32) {
        let step = if self.is_held { 1.0 / ATTACK_S } else { -1.0 / RELEASE_S } / rate_hz;
        let ([mut cos, mut sin], [turn_cos, turn_sin]) = (self.phase, self.turn);
        let [first, second, third, fourth] = self.harmonics;
        for sample in samples {
            // sin (n + 1)x = 2 cos x sin nx - sin (n - 1)x
            let twice = 2.0 * cos * sin;
            let thrice = 2.0 * cos * twice - sin;
            let wave = first * sin + second * twice + third * thrice;
            let wave = wave + fourth * (2.0 * cos * thrice - twice);
            self.fade = (self.fade + step).clamp(0.0, 1.0);
            *sample += wave * self.fade * self.fade * (3.0 - 2.0 * self.fade);
            (cos, sin) = (cos * turn_cos - sin * turn_sin, sin * turn_cos + cos * turn_sin);
        }
        // Rounding would make it grow or die.
        self.phase = [cos, sin].map(|part| part / cos.hypot(sin));
    }
}

pub struct Voice {
    rate_hz: f32,
    notes: [Note; MOST_NOTES],
    /// Kept, since the plugin asks for every block.
    is_silent: bool,
}

impl Voice {
    pub fn new(rate_hz: f64) -> Self {
        Self { rate_hz: rate_hz as f32, notes: [Note::default(); MOST_NOTES], is_silent: true }
    }

    /// `pitch` is a MIDI number with a fraction. With no room left, it takes the faintest note's.
    pub fn start(&mut self, name: u16, pitch: f32, rms: f32) {
        let hz = reference_hz(100.0 * (pitch - 69.0));
        let mut harmonics = if hz < BASS_BELOW_HZ { BASS_HARMONICS } else { HARMONICS };
        let own_rms = (harmonics.iter().map(|part| part * part).sum::<f32>() / 2.0).sqrt();
        for (part, number) in harmonics.iter_mut().zip([1.0, 2.0, 3.0, 4.0]) {
            *part *= if number * hz < 0.45 * self.rate_hz { rms / own_rms } else { 0.0 };
        }
        let (sin, cos) = (TAU * hz / self.rate_hz).sin_cos();
        let presence = |note: &Note| note.fade + f32::from(note.is_held);
        if let Some(note) = self.notes.iter_mut().min_by(|a, b| presence(a).total_cmp(&presence(b)))
        {
            *note = Note {
                name,
                phase: [1.0, 0.0],
                turn: [cos, sin],
                harmonics,
                fade: 0.0,
                is_held: true,
            };
            self.is_silent = false;
        }
    }

    pub fn release(&mut self, name: u16) {
        self.notes.iter_mut().for_each(|note| note.is_held &= note.name != name);
    }

    pub fn add_to(&mut self, samples: &mut [f32]) {
        if self.is_silent {
            return;
        }
        for note in self.notes.iter_mut().filter(|note| note.sounds()) {
            note.add_to(samples, self.rate_hz);
        }
        self.is_silent = !self.notes.iter().any(Note::sounds);
    }
}

#[cfg(feature = "plugin")]
impl Voice {
    pub fn release_all(&mut self) {
        self.notes.iter_mut().for_each(|note| note.is_held = false);
    }

    /// With no fade.
    pub fn cut(&mut self) {
        *self = Self::new(self.rate_hz.into());
    }

    /// What it can come to while these notes sound.
    pub fn peak(&self) -> f32 {
        let peak = |note: &Note| {
            // Harmonics that start together never have their own peaks together.
            let [first, second, ..] = note.harmonics;
            (first + 0.85 * second) * if note.is_held { 1.0 } else { note.fade }
        };
        self.notes.iter().map(peak).sum()
    }

    pub fn is_silent(&self) -> bool {
        self.is_silent
    }
}
