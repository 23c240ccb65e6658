//! Gives back the level that is lost where windows partly cancel, as those of a wet or wavering voice do.

/// Of the sums, after each window.
const RETENTION: f64 = 0.7;
/// 3 dB.
const MOST_LOST_SHARE: f64 = 0.5;
/// A power needs no more than every so many samples. It is a prime, so that few tones keep step with it.
const STRIDE: usize = 7;

#[derive(Default)]
pub struct MakeUp {
    added: f64,
    lost: f64,
}

impl MakeUp {
    /// `at` gives what is there and what is added, each as a weighted sample and its weight.
    pub fn compare(&mut self, size: usize, at: impl Fn(usize) -> [[f32; 2]; 2]) {
        for index in (0..size).step_by(STRIDE) {
            let [[old, old_weight], [new, weight]] = at(index).map(|pair| pair.map(f64::from));
            if weight > 0.0 {
                self.added += new * new / weight;
            }
            // The powers of the two, less that of their mean.
            let scale = old_weight * weight * (old_weight + weight);
            if scale > 0.0 {
                self.lost += (old * weight - new * old_weight).powi(2) / scale;
            }
        }
    }

    pub fn next_gain(&mut self) -> f32 {
        (self.added, self.lost) = (RETENTION * self.added, RETENTION * self.lost);
        let share = self.lost / self.added.max(f64::MIN_POSITIVE);
        (1.0 - share.min(MOST_LOST_SHARE)).sqrt().recip() as f32
    }
}
