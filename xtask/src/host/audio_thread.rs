//! A thread that plays through a plugin at the pace of a sound card, beside the host's main thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};

use super::processor::Processor;
use crate::audio::Audio;

pub struct AudioThread {
    /// Relaxed: joining the thread orders all else.
    must_stop: Arc<AtomicBool>,
    thread: JoinHandle<Result<Processor>>,
}

impl AudioThread {
    /// Plays `audio` round and round. `prepare` may automate each block, and gives its length.
    pub fn start(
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
                let mut pairs = processor.process()?.iter().zip(audio.channels.iter().cycle());
                let is_same = |(out, input): (&Vec<f32>, &Vec<f32>)| {
                    out.iter().zip(&input[next..]).all(|(a, b)| a.to_bits() == b.to_bits())
                };
                ensure!(pairs.all(is_same), "the plugin changed the audio");
                next = (next + length) % audio.frames();
                if is_stopped.load(Relaxed) {
                    return Ok(processor);
                }
                due += Duration::from_secs_f64(length as f64 / audio.rate_hz);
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
