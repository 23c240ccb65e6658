//! Finds the gaps of silence, to the sample, so that block size cannot matter.

use super::input::Stereo;

/// -86 dBFS: above 16-bit dither.
const QUIET: f32 = 5e-5;
/// Longer than most rests in a loop, and than the Learned method's frame.
pub const GAP_S: f64 = 0.4;

#[derive(Clone, Copy)]
pub struct Gate {
    gap_samples: usize,
    quiet_samples: usize,
}

impl Gate {
    /// Starts inside a gap.
    pub fn new(rate_hz: f64) -> Self {
        let gap_samples = (GAP_S * rate_hz) as usize;
        Self { gap_samples, quiet_samples: gap_samples }
    }

    pub fn set_sample_rate(&mut self, rate_hz: f64) {
        let was_in_gap = self.in_gap();
        *self = Self::new(rate_hz);
        if !was_in_gap {
            self.open();
        }
    }

    pub fn in_gap(&self) -> bool {
        self.quiet_samples >= self.gap_samples
    }

    pub fn open(&mut self) {
        self.quiet_samples = 0;
    }

    pub fn close(&mut self) {
        self.quiet_samples = self.gap_samples;
    }

    /// How many samples can be [heard](Gate::hear) before a gap might begin.
    pub fn samples_to_gap(&self) -> usize {
        self.gap_samples.saturating_sub(self.quiet_samples)
    }

    /// Returns by how many samples the sound has grown. Rests count once sound follows them.
    pub fn hear(&mut self, audio: Stereo<'_>) -> usize {
        let Some(last) = audio.left.iter().zip(audio.right).rposition(is_sound) else {
            self.quiet_samples += audio.len();
            return 0;
        };
        std::mem::replace(&mut self.quiet_samples, audio.len() - last - 1) + last + 1
    }
}

pub fn first_sound(audio: Stereo<'_>) -> Option<usize> {
    let samples = || audio.left.iter().zip(audio.right);
    // The first pass has no early exit, so it is vectorised, and silence needs no second.
    samples().fold(false, |any, pair| any | is_sound(pair)).then(|| samples().position(is_sound))?
}

fn is_sound((left, right): (&f32, &f32)) -> bool {
    (left.abs() > QUIET) | (right.abs() > QUIET)
}
