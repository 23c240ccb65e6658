//! One plugin, as the audio thread sees it.

use std::any::Any;

use anyhow::Result;

use super::block::{Block, Engine, LARGEST_BLOCK, Setting, Told};
use super::transport::Transport;
use crate::audio::Audio;

pub struct Processor {
    /// Each block moves it on.
    pub transport: Option<Transport>,
    pub told: Told,
    engine: Box<dyn Engine>,
    pub rate_hz: f64,
    inputs: Vec<Vec<f32>>,
    outputs: Vec<Vec<f32>>,
    settings: Vec<Setting>,
}

impl Processor {
    pub(super) fn new(engine: impl Engine, rate_hz: f64, channels: usize) -> Self {
        let buffers = || (0..channels).map(|_| Vec::with_capacity(LARGEST_BLOCK)).collect();
        Self {
            transport: None,
            told: Told::default(),
            engine: Box::new(engine),
            rate_hz,
            inputs: buffers(),
            outputs: buffers(),
            settings: Vec::with_capacity(16),
        }
    }

    pub(super) fn into_engine<E: Engine>(self) -> E {
        *(self.engine as Box<dyn Any>).downcast().expect("it is of the other format")
    }

    /// Takes effect with the next block, or at [`flush`](Self::flush).
    pub fn set(&mut self, setting: Setting) {
        self.settings.push(setting);
    }

    /// Delivers the settings without any audio.
    pub fn flush(&mut self) {
        self.engine.flush(&self.settings, &mut self.told);
        self.settings.clear();
    }

    /// What a host calls at every stop and jump.
    pub fn reset(&mut self) {
        self.engine.reset();
    }

    pub fn tail_samples(&mut self) -> u32 {
        self.engine.tail_samples()
    }

    /// Copies `length` frames of `audio` from `start` on, for [`process`](Self::process).
    pub fn load(&mut self, audio: &Audio, start: usize, length: usize) {
        let buffers = self.inputs.iter_mut().zip(&mut self.outputs);
        for ((input, output), channel) in buffers.zip(audio.channels.iter().cycle()) {
            input.clear();
            input.extend_from_slice(&channel[start..channel.len().min(start + length)]);
            output.clear();
            output.resize(input.len(), -1.0);
        }
    }

    /// Runs the loaded block, and returns the plugin's output. It allocates nothing.
    pub fn process(&mut self) -> Result<&[Vec<f32>]> {
        self.engine.process(Block {
            inputs: &mut self.inputs,
            outputs: &mut self.outputs,
            settings: &self.settings,
            transport: self.transport,
            told: &mut self.told,
        })?;
        self.settings.clear();
        if let Some(Transport { position_s: Some(position_s), .. }) = &mut self.transport {
            *position_s += self.inputs[0].len() as f64 / self.rate_hz;
        }
        Ok(&self.outputs)
    }

    /// Plays all of `audio`, and returns what came out.
    pub fn play(&mut self, audio: &Audio) -> Result<Audio> {
        self.play_in_blocks(audio, || 512)
    }

    pub fn play_in_blocks(
        &mut self,
        audio: &Audio,
        mut next_length: impl FnMut() -> usize,
    ) -> Result<Audio> {
        let mut output =
            Audio { rate_hz: audio.rate_hz, channels: vec![Vec::new(); self.inputs.len()] };
        while output.frames() < audio.frames() {
            self.load(audio, output.frames(), next_length());
            output.channels.iter_mut().zip(self.process()?).for_each(|(all, new)| all.extend(new));
        }
        Ok(output)
    }
}
