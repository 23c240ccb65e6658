//! One plugin, as the audio thread sees it.

use anyhow::Result;
use clack_extensions::params::PluginParams;
use clack_host::events::EventFlags;
use clack_host::events::event_types::{ParamValueEvent, TransportEvent, TransportFlags};
use clack_host::prelude::*;
use clack_host::process::{StartedPluginAudioProcessor, StoppedPluginAudioProcessor};
use clack_host::utils::{BeatTime, SecondsTime};
use keyglass::analysis::{Listen, Method};

use super::callbacks::Host;
use crate::audio::Audio;

pub(super) const LARGEST_BLOCK: usize = 8192;

#[derive(Clone, Copy, Debug)]
pub enum Setting {
    Method(Method),
    Listen(Listen),
    Hold(bool),
    Reset(bool),
    Bypass(bool),
}

impl Setting {
    /// By the numbers that a host keeps in a project, so that a change to one fails the tests.
    pub(super) fn event(self) -> ParamValueEvent {
        let (id, value) = match self {
            Self::Method(method) => (1_069_928_673, method as u8),
            Self::Listen(listen) => (1_044_975_047, listen as u8),
            Self::Hold(on) => (3_208_383, on.into()),
            Self::Reset(on) => (108_404_047, on.into()),
            Self::Bypass(on) => (773_352_680, on.into()),
        };
        ParamValueEvent::new(0, ClapId::new(id), Pckn::match_all(), value.into())
    }
}

#[derive(Clone, Copy)]
pub struct Transport {
    pub bpm: f64,
    /// None while it is stopped.
    pub position_s: Option<f64>,
}

impl Transport {
    fn event(self) -> TransportEvent {
        let mut flags = TransportFlags::HAS_TEMPO | TransportFlags::HAS_SECONDS_TIMELINE;
        flags.set(TransportFlags::IS_PLAYING, self.position_s.is_some());
        let (beat, second) = (BeatTime::from_int(0), SecondsTime::from_int(0));
        TransportEvent {
            header: EventHeader::new_core(0, EventFlags::empty()),
            flags,
            song_pos_beats: beat,
            song_pos_seconds: self.position_s.map_or(second, SecondsTime::from_float),
            tempo: self.bpm,
            tempo_inc: 0.0,
            loop_start_beats: beat,
            loop_end_beats: beat,
            loop_start_seconds: second,
            loop_end_seconds: second,
            bar_start: beat,
            bar_number: 0,
            time_signature_numerator: 4,
            time_signature_denominator: 4,
        }
    }
}

pub struct Processor {
    /// [`play`](Self::play) moves it on.
    pub transport: Option<Transport>,
    plugin: StartedPluginAudioProcessor<Host>,
    ports: [AudioPorts; 2],
    inputs: Vec<Vec<f32>>,
    outputs: Vec<Vec<f32>>,
    events: Vec<ParamValueEvent>,
}

impl Processor {
    pub(super) fn new(plugin: StartedPluginAudioProcessor<Host>, channels: usize) -> Self {
        let buffers = || (0..channels).map(|_| Vec::with_capacity(LARGEST_BLOCK)).collect();
        Self {
            transport: None,
            plugin,
            ports: [(); 2].map(|()| AudioPorts::with_capacity(channels, 1)),
            inputs: buffers(),
            outputs: buffers(),
            events: Vec::with_capacity(16),
        }
    }

    pub(super) fn stop(self) -> StoppedPluginAudioProcessor<Host> {
        self.plugin.stop_processing()
    }

    /// Takes effect with the next block, or at [`flush`](Self::flush).
    pub fn set(&mut self, setting: Setting) {
        self.events.push(setting.event());
    }

    /// Delivers the settings without any audio.
    pub fn flush(&mut self) {
        let mut handle = self.plugin.plugin_handle();
        if let Some(parameters) = handle.get_extension::<PluginParams>() {
            parameters.flush_active(
                &mut handle,
                &InputEvents::from_buffer(&self.events),
                &mut OutputEvents::void(),
            );
        }
        self.events.clear();
    }

    /// What a host calls at every stop and jump.
    pub fn reset(&mut self) {
        self.plugin.reset();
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
        let [input_ports, output_ports] = &mut self.ports;
        let channels =
            AudioPortBufferType::f32_input_only(self.inputs.iter_mut().map(InputChannel::variable));
        let inputs = input_ports.with_input_buffers([AudioPortBuffer { latency: 0, channels }]);
        let channels =
            AudioPortBufferType::f32_output_only(self.outputs.iter_mut().map(Vec::as_mut_slice));
        let mut outputs =
            output_ports.with_output_buffers([AudioPortBuffer { latency: 0, channels }]);
        let events = InputEvents::from_buffer(&self.events);
        self.plugin.process(
            &inputs,
            &mut outputs,
            &events,
            &mut OutputEvents::void(),
            None,
            self.transport.map(Transport::event).as_ref(),
        )?;
        self.events.clear();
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
            if let Some(Transport { position_s: Some(position_s), .. }) = &mut self.transport {
                *position_s += self.inputs[0].len() as f64 / audio.rate_hz;
            }
        }
        Ok(output)
    }
}
