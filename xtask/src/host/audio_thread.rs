//! A thread that plays through a plugin at the pace of a sound card, beside the host's main thread.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};

use super::processor::Processor;
use crate::audio::Audio;

/// Watches what the plugin adds to the audio.
#[derive(Default)]
pub struct Monitor {
    /// For how much more of the audio it may add anything.
    pub allowed_s: f64,
    /// What it added to the first channel, until its capacity is full.
    pub tape: Vec<f32>,
}

pub struct AudioThread {
    /// Relaxed: joining the thread orders all else.
    must_stop: Arc<AtomicBool>,
    thread: JoinHandle<Result<Processor>>,
}

impl AudioThread {
    /// Plays `audio` round and round. `prepare` may automate each block, and gives its length.
    pub fn start(
        processor: Processor,
        audio: Arc<Audio>,
        prepare: impl FnMut(&mut Processor) -> usize + Send + 'static,
    ) -> Result<Self> {
        Self::watched_by(Arc::default(), processor, audio, prepare)
    }

    pub fn watched_by(
        monitor: Arc<Mutex<Monitor>>,
        mut processor: Processor,
        audio: Arc<Audio>,
        mut prepare: impl FnMut(&mut Processor) -> usize + Send + 'static,
    ) -> Result<Self> {
        let must_stop = Arc::new(AtomicBool::new(false));
        let is_stopped = must_stop.clone();
        let play = move || {
            let (mut next, mut due) = (0, Instant::now());
            loop {
                let length = prepare(&mut processor).min(audio.frames() - next);
                processor.load(&audio, next, length);
                let output = processor.process()?;
                let mut pairs = output.iter().zip(audio.channels.iter().cycle());
                let is_same = |(out, input): (&Vec<f32>, &Vec<f32>)| {
                    out.iter().zip(&input[next..]).all(|(a, b)| a.to_bits() == b.to_bits())
                };
                let (length_s, mut watch) =
                    (length as f64 / audio.rate_hz, monitor.lock().unwrap());
                ensure!(
                    watch.allowed_s > 0.0 || pairs.all(is_same),
                    "the plugin changed the audio"
                );
                watch.allowed_s -= length_s;
                let added = output[0].iter().zip(&audio.channels[0][next..]).map(|(a, b)| a - b);
                let room = watch.tape.capacity() - watch.tape.len();
                watch.tape.extend(added.take(room));
                drop(watch);
                next = (next + length) % audio.frames();
                if is_stopped.load(Relaxed) {
                    return Ok(processor);
                }
                due += Duration::from_secs_f64(length_s);
                thread::sleep(due.saturating_duration_since(Instant::now()));
            }
        };
        Ok(Self { must_stop, thread: thread::Builder::new().name("audio".to_owned()).spawn(play)? })
    }

    /// After at least one block. It fails if any block did, or did not come out bit for bit.
    pub fn stop(self) -> Result<Processor> {
        self.must_stop.store(true, Relaxed);
        self.thread.join().map_err(|_| anyhow!("the audio thread panicked"))?
    }
}
