//! Changes a stream's speed and pitch together, as a sampler does.

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Async, FixedAsync, Resampler, SincInterpolationParameters, WindowFunction};

const CHUNK_FRAMES: usize = 256;
const SINC_TAPS: usize = 64;

pub struct Repitch {
    /// Frames out for each frame in.
    pub ratio: f64,
    /// None where nothing changes.
    resampler: Option<Async<f32>>,
    waiting: Vec<[f32; 2]>,
}

impl Repitch {
    pub fn new(ratio: f64) -> Self {
        let sinc = SincInterpolationParameters::new(SINC_TAPS, WindowFunction::BlackmanHarris2);
        let new = || Async::new_sinc(ratio, 1.0, &sinc, CHUNK_FRAMES, 2, FixedAsync::Input).ok();
        Self { ratio, resampler: (ratio != 1.0).then(new).flatten(), waiting: Vec::new() }
    }

    pub fn push(&mut self, frames: impl Iterator<Item = [f32; 2]>, output: &mut Vec<[f32; 2]>) {
        let Some(resampler) = &mut self.resampler else { return output.extend(frames) };
        self.waiting.extend(frames);
        let (chunks, rest) = self.waiting.as_chunks::<CHUNK_FRAMES>();
        for chunk in chunks {
            // These fail only on a length other than the one that it was made for.
            if let Ok(input) = InterleavedSlice::new(chunk.as_flattened(), 2, CHUNK_FRAMES)
                && let Ok(made) = resampler.process(&input, None)
            {
                output.extend(made.take_data().as_chunks::<2>().0);
            }
        }
        self.waiting = rest.to_vec();
    }

    pub fn flush(&mut self, output: &mut Vec<[f32; 2]>) {
        self.push(std::iter::repeat_n([0.0; 2], CHUNK_FRAMES + SINC_TAPS), output);
    }
}
