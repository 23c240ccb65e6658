//! Where a file's energy lies, which tells a hit from a loop and a kick from a bass.

use super::source::Block;

/// No one-shot takes longer to show itself.
const WATCHED_S: f64 = 30.0;
/// One sample in this many is enough for a mean. It is prime, so that it keeps step with no note.
const STEP: usize = 13;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub struct Envelope {
    /// The energy's mean time.
    pub centre_s: f32,
    /// Its root mean square frequency.
    pub centre_hz: f32,
}

#[derive(Default)]
pub struct EnvelopeMeter {
    energy: f64,
    by_time: f64,
    by_slope: f64,
}

impl EnvelopeMeter {
    pub fn watch(&mut self, block: &Block, start_s: f64) {
        if start_s >= WATCHED_S {
            return;
        }
        for channel in &block.channels {
            let (mut energy, mut by_index, mut by_step) = (0.0, 0.0, 0.0);
            for (index, pair) in channel.windows(2).enumerate().step_by(STEP) {
                let power = pair[0] * pair[0];
                energy += power;
                by_index += power * index as f32;
                by_step += (pair[1] - pair[0]).powi(2);
            }
            self.energy += f64::from(energy);
            self.by_time += f64::from(energy) * start_s + f64::from(by_index) / block.rate_hz;
            self.by_slope += f64::from(by_step) * block.rate_hz.powi(2);
        }
    }

    /// None for silence.
    pub fn envelope(&self) -> Option<Envelope> {
        self.energy.is_normal().then(|| Envelope {
            centre_s: (self.by_time / self.energy) as f32,
            centre_hz: ((self.by_slope / self.energy).sqrt() / std::f64::consts::TAU) as f32,
        })
    }
}

#[test]
fn a_dying_sine_has_its_frequency_and_half_its_time_constant() {
    let sample = |n: usize| (n as f32 / 44_100.0, std::f32::consts::TAU * 110.0);
    let sine = (0..88_200).map(sample).map(|(t, radians)| (radians * t).sin() * (-t / 0.2).exp());
    let mut meter = EnvelopeMeter::default();
    assert_eq!(meter.envelope(), None);
    for (index, samples) in Vec::from_iter(sine).chunks(4410).enumerate() {
        let block = Block { rate_hz: 44_100.0, channels: vec![samples.into()], ..Block::default() };
        meter.watch(&block, 0.1 * index as f64);
    }
    let Envelope { centre_s, centre_hz } = meter.envelope().unwrap();
    assert!((centre_s - 0.1).abs() < 0.002 && (centre_hz - 110.0).abs() < 2.0, "{centre_hz}");
}
