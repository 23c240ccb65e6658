//! Cuts a loop to its bars, whatever tail or padding its file has.

use crate::render::{Channels, Looped, fade_out, onsets_in, peak, remove_click};

/// An encoder adds less than this, most of it as silence before the first beat.
const MOST_PADDING_S: f64 = 0.07;
/// Editors round a loop's length either way.
const ROUNDING_FRAMES: usize = 2;
/// A tempo with a fraction is written to a tenth, so the length tells it better.
const ROUNDING_BPM: f64 = 0.06;
/// -40 dB, against the peak of the file's start.
const SILENT_SHARE: f32 = 0.01;
/// A tail has at most this share of the loop's power, and no hit that is louder than the second.
const TAIL_POWER: f32 = 0.25;
const TAIL_HIT: f32 = 0.25;
/// Its second half has at most this share of its first's power, or this share of the loop's.
const TAIL_FALL: f32 = 0.4;
const TAIL_END_POWER: f32 = 0.001;
const HIT_S: f64 = 0.02;

pub struct Turn {
    /// Never empty.
    pub audio: Channels,
    /// At its own tempo, if it has one.
    pub beats: Option<usize>,
    /// Whether it is all of the file, and no more.
    pub is_whole_file: bool,
    /// Full scale, or the file's own peak if that is more.
    ceiling: f32,
}

pub struct Cutter<'a> {
    pub file: &'a Channels,
    pub rate_hz: f64,
    pub bpm: f64,
    /// What encoders usually put before the audio, if this file leaves that in.
    pub delay_frames: Option<usize>,
}

impl Turn {
    pub fn of_whole(file: &Channels, beats: Option<usize>) -> Self {
        Self { audio: file.clone(), beats, is_whole_file: true, ceiling: loudest(file).max(1.0) }
    }

    /// Takes away the click where it goes round, and any peak that this or a tail has added.
    pub fn join(&mut self, rate_hz: f64) {
        self.audio.iter_mut().for_each(|samples| remove_click(samples, rate_hz));
        let excess = loudest(&self.audio) / self.ceiling;
        if excess > 1.0 {
            self.audio.iter_mut().flatten().for_each(|sample| *sample /= excess);
        }
    }
}

fn loudest(audio: &Channels) -> f32 {
    audio.iter().map(|samples| peak(samples)).fold(0.0, f32::max)
}

impl Cutter<'_> {
    /// Its beats are a multiple of `unit`.
    pub fn cut(&self, unit: usize) -> Turn {
        let (length, beats) = (self.file[0].len(), self.beats().next_multiple_of(unit));
        let frames = self.frames(beats).max(1);
        let is_rounded = self.bpm.fract() != 0.0
            && (self.bpm * frames as f64 / length as f64 - self.bpm).abs() <= ROUNDING_BPM;
        if frames.abs_diff(length) <= ROUNDING_FRAMES || is_rounded {
            return Turn::of_whole(self.file, Some(beats));
        }
        let start = self.padding_before(length.saturating_sub(frames));
        let has_tail = length - start > frames + (MOST_PADDING_S * self.rate_hz) as usize
            && self.is_quiet_after(start + frames);
        let cut = |samples: &Vec<f32>| {
            let mut samples = samples[start..].to_vec();
            fade_out(&mut samples, self.rate_hz);
            let tail = samples.split_off(frames.min(samples.len()));
            samples.resize(frames, 0.0);
            // It rings on under the next turn, as it would in a DAW.
            for part in tail.chunks(frames).filter(|_| has_tail) {
                samples.iter_mut().zip(part).for_each(|(sum, sample)| *sum += sample);
            }
            samples
        };
        Turn {
            audio: self.file.iter().map(cut).collect(),
            beats: Some(beats),
            is_whole_file: false,
            ceiling: loudest(self.file).max(1.0),
        }
    }

    fn frames(&self, beats: usize) -> usize {
        (beats as f64 * 60.0 / self.bpm * self.rate_hz).round() as usize
    }

    fn beats(&self) -> usize {
        let exact = self.file[0].len() as f64 / self.rate_hz * self.bpm / 60.0;
        let nearest = (exact.round() as usize).max(1);
        let excess_s = (exact - nearest as f64) * 60.0 / self.bpm;
        // Two, four or eight bars, of four beats or of three.
        let is_usual = |beats: usize| matches!(beats >> beats.trailing_zeros(), 1 | 3);
        let is_whole = excess_s.abs() <= MOST_PADDING_S;
        if nearest > 3 && nearest.is_power_of_two() || is_usual(nearest) && is_whole {
            return nearest;
        }
        let before_a_tail =
            [(nearest + 1).next_power_of_two() / 2, nearest / 16 * 16, nearest / 4 * 4];
        let is_its_end =
            |&beats: &usize| (4..nearest).contains(&beats) && self.is_tail(self.frames(beats));
        match before_a_tail.into_iter().find(is_its_end) {
            Some(beats) => beats,
            None if is_whole || nearest.is_multiple_of(4) => nearest,
            // A phrase that was trimmed gets its rest back.
            None if 3 * nearest > 2 * nearest.next_power_of_two() => {
                nearest.next_power_of_two().max(4)
            }
            None => nearest.next_multiple_of(4),
        }
    }

    /// How much of `excess` lies before the first beat.
    fn padding_before(&self, excess: usize) -> usize {
        let most = (MOST_PADDING_S * self.rate_hz) as usize;
        let starts = || self.file.iter().map(|samples| &samples[..samples.len().min(2 * most)]);
        let audible = SILENT_SHARE * starts().map(peak).fold(0.0, f32::max);
        let sound = starts().filter_map(|start| start.iter().position(|x| x.abs() > audible)).min();
        match self.delay_frames {
            Some(delay) => delay.min(excess),
            None => sound
                .filter(|&sound| sound <= excess + ROUNDING_FRAMES && excess <= most)
                .map_or(0, |sound| sound.min(excess)),
        }
    }

    fn is_tail(&self, start: usize) -> bool {
        let (length, own) = (self.file[0].len(), self.power(0..start));
        let middle = start.midpoint(length);
        let (early, late) = (self.power(start..middle), self.power(middle..length));
        early.midpoint(late) <= TAIL_POWER * own
            && late <= (TAIL_FALL * early).max(TAIL_END_POWER * own)
            && self.is_quiet_after(start)
    }

    /// Whether nothing new is played from there on.
    fn is_quiet_after(&self, start: usize) -> bool {
        let (length, hit) = (self.file[0].len(), (HIT_S * self.rate_hz) as usize);
        let loudest = |from: usize, to: usize| {
            self.file.iter().map(|samples| peak(&samples[from..to.min(length)])).fold(0.0, f32::max)
        };
        let (from, most) = (start.saturating_sub(hit), TAIL_HIT * loudest(0, start));
        let onsets = onsets_in(
            &mut Looped(self.file.clone()),
            from as i64..(length - hit) as i64,
            self.rate_hz,
        );
        onsets.into_iter().all(|onset| loudest(onset as usize, onset as usize + hit) <= most)
    }

    fn power(&self, frames: std::ops::Range<usize>) -> f32 {
        let samples = self.file.iter().flat_map(|samples| &samples[frames.clone()]);
        (samples.map(|&sample| f64::from(sample).powi(2)).sum::<f64>() / frames.len().max(1) as f64)
            as f32
    }
}
