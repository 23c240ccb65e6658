//! A whole clip in memory.

use std::path::Path;

use anyhow::{Context, Result};
use keyglass::analysis::{Analyzer, Method, Reading};
use keyglass::files::AudioFile;
use realfft::RealFftPlanner;

#[derive(Clone, Debug, PartialEq)]
pub struct Audio {
    pub rate_hz: f64,
    pub channels: Vec<Vec<f32>>,
}

impl Audio {
    pub fn mono(rate_hz: f64, samples: Vec<f32>) -> Self {
        Self { rate_hz, channels: vec![samples] }
    }

    pub fn silence(rate_hz: f64, length_s: f64) -> Self {
        Self::mono(rate_hz, vec![0.0; (rate_hz * length_s) as usize])
    }

    pub fn read(path: &Path) -> Result<Self> {
        let read = || {
            let (mut file, mut audio) = (AudioFile::open(path)?, Self::silence(44_100.0, 0.0));
            while let Some(block) = file.next_block()? {
                audio.rate_hz = block.rate_hz;
                audio.channels.resize(block.channels.len(), audio.channels[0].clone());
                audio
                    .channels
                    .iter_mut()
                    .zip(&block.channels)
                    .for_each(|(all, new)| all.extend(new));
            }
            anyhow::Ok(audio)
        };
        read().with_context(|| path.display().to_string())
    }

    pub fn frames(&self) -> usize {
        self.channels[0].len()
    }

    pub fn length_s(&self) -> f64 {
        self.frames() as f64 / self.rate_hz
    }

    /// Repeats the channels up to `count`, or adds the extra ones to the first `count`.
    pub fn with_channels(&self, count: usize) -> Self {
        let mut channels: Vec<_> = self.channels.iter().cycle().take(count).cloned().collect();
        for (index, extra) in self.channels.iter().enumerate().skip(count) {
            channels[index % count].iter_mut().zip(extra).for_each(|(sum, sample)| *sum += sample);
        }
        Self { channels, ..*self }
    }

    pub fn then(mut self, next: &Self) -> Self {
        let more = next.channels.iter().cycle();
        self.channels.iter_mut().zip(more).for_each(|(channel, more)| channel.extend(more));
        self
    }

    pub fn then_silence(self, length_s: f64) -> Self {
        let silence = Self::silence(self.rate_hz, length_s);
        self.then(&silence)
    }

    pub fn amplified(mut self, gain: f32) -> Self {
        self.channels.iter_mut().flatten().for_each(|sample| *sample *= gain);
        self
    }

    pub fn with_peak(self, peak: f32) -> Self {
        let largest = self.channels.iter().flatten().fold(1e-9, |most, x| x.abs().max(most));
        self.amplified(peak / largest)
    }

    /// With as much of `other` mixed in as fits.
    pub fn over(mut self, other: &Self) -> Self {
        for (channel, other) in self.channels.iter_mut().zip(other.channels.iter().cycle()) {
            channel.iter_mut().zip(other).for_each(|(sum, sample)| *sum += sample);
        }
        self
    }

    /// Played round and round for `length_s`.
    pub fn looped(&self, length_s: f64) -> Self {
        let frames = (length_s * self.rate_hz) as usize;
        let looped = |channel: &Vec<f32>| channel.iter().cycle().take(frames).copied().collect();
        Self { channels: self.channels.iter().map(looped).collect(), ..*self }
    }

    /// The same sound at another rate, padded to whole seconds, through one Fourier transform.
    pub fn resampled(&self, rate_hz: f64) -> Result<Self> {
        let [from, to] = [self.rate_hz, rate_hz].map(|hz| (hz * self.length_s().ceil()) as usize);
        let mut planner = RealFftPlanner::<f32>::new();
        let (forward, inverse) = (planner.plan_fft_forward(from), planner.plan_fft_inverse(to));
        let resample = |channel: &Vec<f32>| {
            let (mut samples, mut spectrum) = (channel.clone(), forward.make_output_vec());
            samples.resize(from, 0.0);
            forward.process(&mut samples, &mut spectrum)?;
            spectrum.truncate(from.min(to) / 2);
            spectrum.resize(to / 2 + 1, Default::default());
            samples.resize(to, 0.0);
            inverse.process(&mut spectrum, &mut samples)?;
            Ok(samples)
        };
        let channels = self.channels.iter().map(resample).collect::<Result<_>>()?;
        Ok(Self { rate_hz, channels }.amplified(1.0 / from as f32))
    }

    pub fn analyse(&self, method: Method) -> Result<Reading> {
        let mut analyzer = Analyzer::new(self.rate_hz, method)?;
        analyzer.process(&self.channels);
        Ok(analyzer.finish())
    }

    /// Writes a 16-bit WAV that holds the clip `repeats` times over.
    pub fn write_wav(&self, path: &Path, repeats: usize) -> Result<()> {
        let spec = hound::WavSpec {
            channels: self.channels.len().try_into()?,
            sample_rate: self.rate_hz as u32,
            bits_per_sample: 16,
            sample_format: hound::SampleFormat::Int,
        };
        let mut file = hound::WavWriter::create(path, spec)?;
        for _ in 0..repeats {
            let mut writer = file.get_i16_writer((self.frames() * self.channels.len()).try_into()?);
            for frame in 0..self.frames() {
                self.channels
                    .iter()
                    .for_each(|c| writer.write_sample((c[frame] * 32_767.0) as i16));
            }
            writer.flush()?;
        }
        Ok(file.finalize()?)
    }
}
