//! From any rate to [`RATE_HZ`]: cheap halvings down to under 44.1 kHz, and then one sharp filter.
//!
//! Below 4 kHz, where the network looks, it is flat within 0.1 dB and aliases stay 50 dB down.

mod filter;
mod halver;
mod polyphase;

use self::halver::Halver;
use self::polyphase::Polyphase;
use super::input::Stereo;

pub const RATE_HZ: f64 = 11_025.0;
/// The last filter's length in output samples. It is short because only 0 to 4 kHz has to be clean.
const SPAN: usize = 14;

#[derive(Clone)]
pub struct Resampler {
    /// Blunt, since far more than an octave lies between what must stay and what must go.
    halvers: Vec<Halver<3>>,
    last: Last,
}

#[derive(Clone)]
enum Last {
    Halver(Halver<{ SPAN / 2 }>),
    Polyphase(Polyphase),
}

impl Resampler {
    pub fn new(mut rate_hz: f64) -> Self {
        let mut halvers = Vec::new();
        while rate_hz >= 4.0 * RATE_HZ {
            halvers.push(Halver::new());
            rate_hz /= 2.0;
        }
        let last = match rate_hz == 2.0 * RATE_HZ {
            true => Last::Halver(Halver::new()),
            false => Last::Polyphase(Polyphase::new(rate_hz, RATE_HZ, SPAN)),
        };
        Self { halvers, last }
    }

    pub fn restart(&mut self) {
        self.halvers.iter_mut().for_each(Halver::restart);
        match &mut self.last {
            Last::Halver(halver) => halver.restart(),
            Last::Polyphase(polyphase) => polyphase.restart(),
        }
    }

    /// Takes one chunk of the input.
    pub fn process<'a>(&'a mut self, audio: Stereo<'a>) -> Stereo<'a> {
        let audio = self.halvers.iter_mut().fold(audio, |audio, halver| halver.process(audio));
        match &mut self.last {
            Last::Halver(halver) => halver.process(audio),
            Last::Polyphase(polyphase) => polyphase.process(audio),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use realfft::RealFftPlanner;

    use super::*;
    use crate::analysis::signal::input::CHUNK_SAMPLES;

    /// The gain of a tone, and the level in dB of everything else below 4 kHz.
    fn measure(rate_hz: f64, tone_hz: f64) -> (f64, f64) {
        let tone = |n| (2.0 * PI * tone_hz * f64::from(n) / rate_hz).sin() as f32;
        let input: Vec<f32> = (0..(1.1 * rate_hz) as u32).map(tone).collect();
        let (mut resampler, mut output) = (Resampler::new(rate_hz), Vec::new());
        let (mut rest, mut lengths) =
            (&input[..], [CHUNK_SAMPLES, 1, 7, CHUNK_SAMPLES, 100].into_iter().cycle());
        while let Some(chunk) = lengths.next().and_then(|length| rest.split_off(..length)) {
            let resampled = resampler.process(Stereo { left: chunk, right: chunk });
            assert_eq!(resampled.left, resampled.right);
            output.extend(resampled.left);
        }
        // One second, so that each bin is one hertz.
        let fft = RealFftPlanner::<f32>::new().plan_fft_forward(RATE_HZ as usize);
        let mut second = fft.make_output_vec();
        fft.process(&mut output[100..][..RATE_HZ as usize], &mut second).unwrap();
        let power = |hz: usize| f64::from(second[hz].norm_sqr()) * 4.0 / (RATE_HZ * RATE_HZ);
        let rest: f64 = (0..4000).filter(|&hz| hz != tone_hz as usize).map(power).sum();
        (power(tone_hz.min(5000.0) as usize).sqrt(), 10.0 * rest.log10())
    }

    #[test]
    fn the_band_is_flat_and_aliases_stay_50_db_down() {
        for rate_hz in [22_050.0, 44_100.0, 47_999.5, 48_000.0, 88_200.0, 96_000.0, 384_000.0] {
            for tone_hz in [55.0, 1000.0, 3950.0] {
                let (gain, rest_db) = measure(rate_hz, tone_hz);
                assert!((gain - 1.0).abs() < 0.0115, "{rate_hz} {tone_hz}: {gain}");
                assert!(rest_db < -50.0, "{rate_hz} {tone_hz}: {rest_db}");
            }
            // Each halving has its own frequencies that it could fold down.
            let folded = [2.0, 4.0, 8.0].map(|part| [3950.0, 2000.0].map(|hz| rate_hz / part - hz));
            let tones_hz = folded.into_iter().flatten().chain([7030.0, 8000.0, 10_900.0]);
            for tone_hz in tones_hz.filter(|&hz| hz > 7025.0) {
                let (_, rest_db) = measure(rate_hz, tone_hz);
                assert!(rest_db < -50.0, "{rate_hz} {tone_hz}: {rest_db}");
            }
        }
    }
}
