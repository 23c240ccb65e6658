//! Changes pitch and length apart from each other: it stretches, and then reads that faster or slower.

use fearless_simd::{Level, dispatch};

use super::limiter::Limiter;
use super::seam::peak;
use super::sinc::{LANES, Sinc};
use super::source::{Channels, Source};
use super::stretcher::Stretcher;
use super::vocoder::Vocoder;

/// Long enough to part the notes of a low chord. Voices and drums move too fast for that.
const WINDOW_S: f64 = 0.139;
const SHORT_WINDOW_S: f64 = 0.064;
/// A kick or a tom below this may ring on under the next hit.
const HIGHEST_DRUM_NOTE_HZ: f32 = 400.0;
/// The output may be past full scale by as much as the source is, in its span or those beside it.
const SPAN_S: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Material {
    Drums,
    /// Its formants stay where they are.
    Voice,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Change {
    /// Of the new frequencies to the old.
    pub pitch: f64,
    /// Of the new length to the old. At the inverse of `pitch`, it is what a sampler does.
    pub length: f64,
    pub material: Material,
}

enum Stage<S> {
    Plain(S),
    Stretched(Box<Stretcher<S>>),
}

impl<S> Stage<S> {
    fn source(&mut self) -> &mut S {
        match self {
            Self::Plain(source) => source,
            Self::Stretched(stretcher) => &mut stretcher.source,
        }
    }
}

pub struct Renderer<S> {
    stage: Stage<S>,
    /// Frames of the stage for each of the output, and how to read them unless that is 1.
    step: f64,
    sinc: Option<Sinc>,
    limiter: Limiter,
    /// Frames of the output for each of the source, and the source's frames in a `SPAN_S`.
    length: f64,
    span: i64,
}

impl<S: Source> Renderer<S> {
    /// From the output's frame `first` on.
    pub fn new(source: S, rate_hz: f64, change: Change, first: i64) -> Self {
        Self::with_seam(source, rate_hz, change, first, None)
    }

    /// For a source that goes round after `frames`. So does the output, at the nearest whole frame.
    pub fn of_loop(source: S, rate_hz: f64, change: Change, frames: usize) -> Self {
        let output = (frames as f64 * change.length).round().max(1.0);
        let stretched = (output * change.pitch).round().max(1.0);
        let change = Change { pitch: stretched / output, length: output / frames as f64, ..change };
        Self::with_seam(source, rate_hz, change, 0, Some(frames as i64))
    }

    fn with_seam(source: S, rate_hz: f64, change: Change, first: i64, seam: Option<i64>) -> Self {
        let (factor, step) = (change.length * change.pitch, change.pitch);
        let formant_ratio =
            (change.material == Material::Voice && step != 1.0).then_some(step as f32);
        let limiter = Limiter::new(rate_hz, source.channel_count(), first);
        let stage = if (factor - 1.0).abs() < 1e-12 && formant_ratio.is_none() {
            Stage::Plain(source)
        } else {
            let window_s =
                if change.material == Material::Other { WINDOW_S } else { SHORT_WINDOW_S };
            let mut vocoder = Vocoder::new(
                size_for(rate_hz * window_s),
                rate_hz,
                source.channel_count(),
                formant_ratio,
            );
            if change.material == Material::Drums {
                vocoder.noise_from_hz = HIGHEST_DRUM_NOTE_HZ;
            }
            let start = (first as f64 / change.length) as i64;
            Stage::Stretched(Stretcher::new(source, vocoder, rate_hz, factor, start, seam).into())
        };
        let sinc = (step != 1.0).then(|| Sinc::new(step));
        Self { stage, step, sinc, limiter, length: change.length, span: (SPAN_S * rate_hz) as i64 }
    }

    pub fn source(&mut self) -> &mut S {
        self.stage.source()
    }

    /// The next `count` frames.
    pub fn render(&mut self, count: usize) -> Channels {
        let mut known: Option<(i64, f32)> = None;
        while let Some((first, wanted)) = self.limiter.wanted_for(count) {
            let (raw, source) = (self.read(first, wanted), self.stage.source());
            self.limiter.add(raw, |frame| {
                let span = ((frame as f64 / self.length) as i64).div_euclid(self.span);
                let frames = (span - 1) * self.span..(span + 2) * self.span;
                known.take_if(|known| known.0 != span);
                known.get_or_insert_with(|| (span, peak_in(source, frames).max(1.0))).1
            });
        }
        self.limiter.take(count)
    }

    fn read(&mut self, first: i64, count: usize) -> Channels {
        let step = self.step;
        let stage: &mut dyn Source = match &mut self.stage {
            Stage::Plain(source) => source,
            Stage::Stretched(stretcher) => &mut **stretcher,
        };
        let mut copy = |first: i64, count: usize| {
            let mut channels = vec![vec![0.0; count]; stage.channel_count()];
            channels
                .iter_mut()
                .enumerate()
                .for_each(|(index, into)| stage.copy(index, first, into));
            channels
        };
        let Some(sinc) = &self.sinc else { return copy(first, count) };
        let start = sinc.first(first as f64 * step);
        let samples = copy(start, (count as f64 * step) as usize + sinc.taps() + 2);
        let places =
            (0..count as u32).map(|frame| (first as f64 + f64::from(frame)) * step - start as f64);
        let mut channels = Vec::new();
        for pair in samples.chunks(2) {
            let [mut left, mut right] = [(); 2].map(|()| vec![0.0; count]);
            dispatch!(Level::new(), simd => for (place, sides) in places.clone().zip(left.iter_mut().zip(&mut right)) {
                let from = sinc.first(place) as usize;
                let groups = pair[0][from..].as_chunks::<LANES>().0.iter();
                let groups = groups.zip(pair[pair.len() - 1][from..].as_chunks::<LANES>().0);
                [*sides.0, *sides.1] = sinc.read(simd, place, groups.map(|(a, b)| [*a, *b]));
            });
            channels.extend([left, right].into_iter().take(pair.len()));
        }
        channels
    }
}

fn peak_in(source: &mut impl Source, frames: std::ops::Range<i64>) -> f32 {
    let (mut samples, mut most) = (vec![0.0; (frames.end - frames.start) as usize], 0.0);
    for channel in 0..source.channel_count() {
        source.copy(channel, frames.start, &mut samples);
        most = peak(&samples).max(most);
    }
    most
}

/// The least that is quick to transform.
fn size_for(frames: f64) -> usize {
    let frames = frames as usize;
    frames.next_multiple_of(frames.next_power_of_two() / 8)
}
