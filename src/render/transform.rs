//! The Fourier transform of every channel under a window, and back.

use std::sync::Arc;

use num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

use super::source::Source;

/// The bins of each channel.
pub type Spectra = Vec<Vec<Complex32>>;

pub struct Transform {
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
    samples: Vec<f32>,
    scratch: Vec<Complex32>,
}

impl Transform {
    pub fn new(size: usize) -> Self {
        let mut planner = RealFftPlanner::new();
        let (forward, inverse) = (planner.plan_fft_forward(size), planner.plan_fft_inverse(size));
        let scratch =
            vec![Complex32::ZERO; forward.get_scratch_len().max(inverse.get_scratch_len())];
        Self { forward, inverse, samples: vec![0.0; size], scratch }
    }

    pub fn spectra(&self, channels: usize) -> Spectra {
        vec![self.forward.make_output_vec(); channels]
    }

    pub fn analyse(
        &mut self,
        source: &mut impl Source,
        centre: i64,
        shape: &[f32],
        into: &mut Spectra,
    ) {
        for (channel, bins) in into.iter_mut().enumerate() {
            source.copy(channel, centre - shape.len() as i64 / 2, &mut self.samples);
            self.samples.iter_mut().zip(shape).for_each(|(sample, weight)| *sample *= weight);
            // It fails only on another length than the one that it was made for.
            let _ = self.forward.process_with_scratch(&mut self.samples, bins, &mut self.scratch);
        }
    }

    /// The samples, times their number. It spoils `bins`.
    pub fn synthesise(&mut self, bins: &mut [Complex32]) -> &[f32] {
        let last = bins.len() - 1;
        (bins[0].im, bins[last].im) = (0.0, 0.0);
        let _ = self.inverse.process_with_scratch(bins, &mut self.samples, &mut self.scratch);
        &self.samples
    }
}

/// Of each bin, over all channels.
pub fn powers(spectra: &Spectra, into: &mut Vec<f32>) {
    into.clear();
    into.resize(spectra[0].len(), 0.0);
    for bins in spectra {
        into.iter_mut().zip(bins).for_each(|(power, bin)| *power += bin.norm_sqr());
    }
}
