//! CLAP's calls on the audio thread.

use anyhow::Result;
use clack_extensions::params::PluginParams;
use clack_extensions::tail::PluginTail;
use clack_host::events::EventFlags;
use clack_host::events::event_types::{ParamValueEvent, TransportEvent, TransportFlags};
use clack_host::events::io::{OutputEventBuffer, TryPushError};
use clack_host::prelude::*;
use clack_host::process::StartedPluginAudioProcessor;
use clack_host::utils::{BeatTime, SecondsTime};

use super::callbacks::Host;
use crate::host::block::{Block, Engine, Setting, Told};
use crate::host::transport::{Place, Transport};

pub fn event(setting: Setting) -> ParamValueEvent {
    ParamValueEvent::new(0, ClapId::new(setting.id()), Pckn::match_all(), setting.choice()[0])
}

fn transport_event(transport: Transport) -> TransportEvent {
    let Transport { bpm, position_s, .. } = transport;
    let Place { beat: beats, bar_start, bar, meter } = transport.place();
    let mut flags = TransportFlags::HAS_TEMPO
        | TransportFlags::HAS_SECONDS_TIMELINE
        | TransportFlags::HAS_BEATS_TIMELINE
        | TransportFlags::HAS_TIME_SIGNATURE;
    flags.set(TransportFlags::IS_PLAYING, position_s.is_some());
    let (beat, second) = (BeatTime::from_int(0), SecondsTime::from_int(0));
    TransportEvent {
        header: EventHeader::new_core(0, EventFlags::empty()),
        flags,
        song_pos_beats: BeatTime::from_float(beats),
        song_pos_seconds: position_s.map_or(second, SecondsTime::from_float),
        tempo: bpm,
        tempo_inc: 0.0,
        loop_start_beats: beat,
        loop_end_beats: beat,
        loop_start_seconds: second,
        loop_end_seconds: second,
        bar_start: BeatTime::from_float(bar_start),
        bar_number: bar,
        time_signature_numerator: meter[0],
        time_signature_denominator: meter[1],
    }
}

impl OutputEventBuffer for Told {
    fn try_push(&mut self, event: &UnknownEvent) -> Result<(), TryPushError> {
        let is_for_show = event.header().flags().contains(EventFlags::DONT_RECORD);
        let change = event.as_event::<ParamValueEvent>().filter(|_| is_for_show);
        match change.and_then(|change| Some((change.param_id()?, change.value()))) {
            Some((id, value)) => self.note(id.get(), value),
            None => self.edits += 1,
        }
        Ok(())
    }
}

pub struct ClapEngine {
    pub plugin: StartedPluginAudioProcessor<Host>,
    ports: [AudioPorts; 2],
    events: Vec<ParamValueEvent>,
}

impl ClapEngine {
    pub fn new(plugin: StartedPluginAudioProcessor<Host>, channels: usize) -> Self {
        let ports = [(); 2].map(|()| AudioPorts::with_capacity(channels, 1));
        Self { plugin, ports, events: Vec::with_capacity(16) }
    }

    fn queue(&mut self, settings: &[Setting]) {
        self.events.clear();
        self.events.extend(settings.iter().copied().map(event));
    }
}

impl Engine for ClapEngine {
    fn process(&mut self, block: Block) -> Result<()> {
        self.queue(block.settings);
        let [input_ports, output_ports] = &mut self.ports;
        let channels = AudioPortBufferType::f32_input_only(
            block.inputs.iter_mut().map(InputChannel::variable),
        );
        let inputs = input_ports.with_input_buffers([AudioPortBuffer { latency: 0, channels }]);
        let channels =
            AudioPortBufferType::f32_output_only(block.outputs.iter_mut().map(Vec::as_mut_slice));
        let mut outputs =
            output_ports.with_output_buffers([AudioPortBuffer { latency: 0, channels }]);
        self.plugin.process(
            &inputs,
            &mut outputs,
            &InputEvents::from_buffer(&self.events),
            &mut OutputEvents::from_buffer(block.told),
            None,
            block.transport.map(transport_event).as_ref(),
        )?;
        Ok(())
    }

    fn flush(&mut self, settings: &[Setting], told: &mut Told) {
        self.queue(settings);
        let mut handle = self.plugin.plugin_handle();
        if let Some(parameters) = handle.get_extension::<PluginParams>() {
            let events = InputEvents::from_buffer(&self.events);
            parameters.flush_active(&mut handle, &events, &mut OutputEvents::from_buffer(told));
        }
    }

    fn reset(&mut self) {
        self.plugin.reset();
    }

    fn tail_samples(&mut self) -> u32 {
        let handle = self.plugin.plugin_handle();
        handle.get_extension::<PluginTail>().map_or(0, |tail| tail.get(&handle).to_raw())
    }
}
