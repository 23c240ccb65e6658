//! Decodes a file into the ring, on a thread of its own.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use parking_lot::Mutex;
use rtrb::Producer;

use super::command::{PlayedFrame, Report};
use super::loudness::{Leveller, sanitised};
use super::mixer::MAKE_ROOM_S;
use super::repitch::Repitch;
use crate::files::{AudioFile, Error};

/// This much is decoded before any is played.
const BATCH_FRAMES: usize = 12_288;
const WAIT: Duration = Duration::from_millis(4);
const LONGEST_LOOP_S: f64 = 64.0;
/// An encoder adds less than this to a loop, most of it as silence before the first beat.
const MOST_PADDING_S: f64 = 0.1;
/// -60 dBFS.
const SILENCE: f32 = 1e-3;

#[derive(Clone, Debug, PartialEq)]
pub struct Playback {
    pub path: PathBuf,
    /// It gets faster as it gets higher.
    pub semitones: f32,
    pub duration_s: f64,
    /// With one, a short file is a loop, and goes round.
    pub bpm: Option<f32>,
}

impl Playback {
    /// How long each turn lasts: whole bars, if the file is that but for an encoder's padding.
    fn turn_s(&self) -> Option<f64> {
        let bar_s = 240.0 / f64::from(self.bpm.filter(|_| self.duration_s <= LONGEST_LOOP_S)?);
        let bars_s = (self.duration_s / bar_s).floor() * bar_s;
        let is_padded = bars_s > 0.0 && self.duration_s - bars_s < MOST_PADDING_S;
        Some(if is_padded { bars_s } else { self.duration_s })
    }
}

/// Dropping it ends the thread, which is not waited for: its disk may have stalled.
pub struct DecoderThread {
    pub playback: Playback,
    /// Relaxed: the ring's lock orders all else.
    is_dropped: Arc<AtomicBool>,
    thread: Option<std::io::Result<JoinHandle<Result<(), Error>>>>,
}

impl DecoderThread {
    pub fn start(
        playback: Playback,
        take: u32,
        ring: Arc<Mutex<Producer<PlayedFrame>>>,
        report: Arc<Report>,
    ) -> Self {
        let (is_dropped, rate_hz) = (Arc::<AtomicBool>::default(), report.rate_hz.load(Relaxed));
        let (writer, own) =
            (RingWriter { take, ring, report, is_dropped: is_dropped.clone() }, playback.clone());
        let decode = move || Error::catch_panic(|| decode(&own, rate_hz, &writer));
        let thread = thread::Builder::new().name("keyglass player".to_owned()).spawn(decode);
        Self { playback, is_dropped, thread: Some(thread) }
    }

    pub fn is_running(&self) -> bool {
        matches!(&self.thread, Some(Ok(thread)) if !thread.is_finished())
    }

    pub fn failure(&mut self) -> Option<String> {
        let has_ended = !self.is_running();
        match self.thread.take_if(|_| has_ended)? {
            Ok(thread) => Some(thread.join().ok()?.err()?.to_string()),
            Err(error) => Some(error.to_string()),
        }
    }
}

impl Drop for DecoderThread {
    fn drop(&mut self) {
        self.is_dropped.store(true, Relaxed);
    }
}

struct RingWriter {
    take: u32,
    ring: Arc<Mutex<Producer<PlayedFrame>>>,
    report: Arc<Report>,
    is_dropped: Arc<AtomicBool>,
}

impl RingWriter {
    fn send(&self, frames: impl Iterator<Item = Option<[f32; 2]>>, peak: f32) -> Result<(), Error> {
        let mut frames = frames.map(|sides| PlayedFrame { take: self.take, sides }).peekable();
        loop {
            let mut ring = self.ring.lock();
            // Asked under the lock, so that no frame of this take can follow one of the next.
            if self.is_dropped.load(Relaxed) {
                return Err(Error::Cancelled);
            }
            self.report.file_peak.store(peak, Relaxed);
            let room = ring.slots();
            if let Ok(chunk) = ring.write_chunk_uninit(room) {
                chunk.fill_from_iter(frames.by_ref().take(room));
            }
            drop(ring);
            if frames.peek().is_none() {
                return Ok(());
            }
            thread::sleep(WAIT);
        }
    }
}

fn decode(playback: &Playback, rate_hz: f64, writer: &RingWriter) -> Result<(), Error> {
    let (speed, turn_s) = ((f64::from(playback.semitones) / 12.0).exp2(), playback.turn_s());
    let (mut repitch, mut leveller) = (Repitch::new(1.0), Leveller::open(&playback.path)?);
    // So that a first hit finds the room for it made.
    let mut ready = vec![[0.0; 2]; (f64::from(MAKE_ROOM_S) * rate_hz) as usize];
    loop {
        let mut file = AudioFile::open(&playback.path)?;
        let mut padding_s = turn_s.map_or(0.0, |turn_s| playback.duration_s - turn_s);
        let (mut left_s, mut has_audio) = (turn_s.unwrap_or(f64::INFINITY), false);
        while let Some(block) = file.next_block()? {
            let ratio = rate_hz / block.rate_hz / speed;
            if ratio != repitch.ratio {
                repitch = Repitch::new(ratio);
            }
            let (frame_s, mut frames) =
                (block.rate_hz.recip(), block.stereo().map(sanitised).peekable());
            while padding_s > frame_s / 2.0
                && let Some(sides) = frames.peek()
            {
                if sides.iter().any(|side| side.abs() >= SILENCE) {
                    padding_s = 0.0;
                } else {
                    (padding_s, _) = (padding_s - frame_s, frames.next());
                }
            }
            let count = frames.len().min((left_s / frame_s).round() as usize);
            let mut frames = Vec::from_iter(frames.take(count));
            leveller.apply(&mut frames, block.rate_hz)?;
            repitch.push(frames.into_iter(), &mut ready);
            (left_s, has_audio) = (left_s - count as f64 * frame_s, has_audio || count > 0);
            let due = if ready.len() >= BATCH_FRAMES { ready.len() } else { 0 };
            writer.send(ready.drain(..due).map(Some), leveller.peak())?;
        }
        if turn_s.is_none() || !has_audio {
            repitch.flush(&mut ready);
            return writer.send(ready.into_iter().map(Some).chain([None]), leveller.peak());
        }
    }
}
