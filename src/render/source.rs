//! Audio that can be asked for by its place.

/// The samples of each channel, all of one length.
pub type Channels = Vec<Vec<f32>>;

/// It has every frame, before its start and after its end too. Readers move forwards through it, and
/// look back by less than [`LOOK_BACK_S`].
pub trait Source {
    fn channel_count(&self) -> usize;

    fn copy(&mut self, channel: usize, first: i64, into: &mut [f32]);
}

pub const LOOK_BACK_S: f64 = 2.0;

/// Audio that goes round for ever. It is never empty.
pub struct Looped(pub Channels);

impl Source for Looped {
    fn channel_count(&self) -> usize {
        self.0.len()
    }

    fn copy(&mut self, channel: usize, first: i64, mut into: &mut [f32]) {
        let all = &self.0[channel];
        let mut next = &all[first.rem_euclid(all.len() as i64) as usize..];
        while !into.is_empty() {
            let (part, rest) = into.split_at_mut(next.len().min(into.len()));
            part.copy_from_slice(&next[..part.len()]);
            (into, next) = (rest, all);
        }
    }
}

/// Copies from `samples`, with silence before and after them.
pub fn copy_padded(samples: &[f32], first: i64, into: &mut [f32]) {
    into.fill(0.0);
    let into = into.get_mut((-first).max(0) as usize..).unwrap_or_default();
    let samples = samples.get(first.max(0) as usize..).unwrap_or_default();
    let count = into.len().min(samples.len());
    into[..count].copy_from_slice(&samples[..count]);
}
