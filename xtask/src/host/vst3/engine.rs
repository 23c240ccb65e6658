//! VST3's calls on the audio thread.

use std::mem::zeroed;
use std::ptr::null_mut;

use anyhow::{Result, ensure};
use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::{
    kBarPositionValid, kPlaying, kProjectTimeMusicValid, kTempoValid, kTimeSigValid,
};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::kResultOk;
use vst3::{ComPtr, ComWrapper};

use super::lanes::{Automation, Outlet};
use crate::host::block::{Block, Engine, MOST_CHANNELS, Setting, Told};
use crate::host::transport::Transport;

pub struct Vst3Engine {
    processor: ComPtr<IAudioProcessor>,
    automation: ComWrapper<Automation>,
    outlet: ComWrapper<Outlet>,
    rate_hz: f64,
}

// SAFETY: the lanes are used by whichever one thread has the engine, and only during its calls.
unsafe impl Send for Vst3Engine {}

// SAFETY, throughout: the calls come in the specification's order, with pointers that outlive them.
impl Vst3Engine {
    pub fn new(processor: ComPtr<IAudioProcessor>, rate_hz: f64) -> Self {
        let automation = ComWrapper::new(Automation::new());
        Self { processor, automation, outlet: ComWrapper::new(Outlet::new()), rate_hz }
    }

    fn call(&self, settings: &[Setting], data: ProcessData) -> Result<()> {
        self.automation.fill(settings);
        let changes = self.automation.as_com_ref().map_or(null_mut(), |changes| changes.as_ptr());
        let mut data = ProcessData { inputParameterChanges: changes, ..data };
        let result = unsafe { self.processor.process(&mut data) };
        ensure!(result == kResultOk, "process failed with {result}");
        Ok(())
    }
}

impl Engine for Vst3Engine {
    fn process(&mut self, block: Block) -> Result<()> {
        let Block { inputs, outputs, settings, transport, told } = block;
        let (channels, length) = (inputs.len(), inputs[0].len());
        let mut starts = [inputs, outputs].map(|side| -> [_; MOST_CHANNELS] {
            std::array::from_fn(|index| side.get_mut(index).map_or(null_mut(), Vec::as_mut_ptr))
        });
        let [mut inputs, mut outputs] = starts.each_mut().map(|starts| AudioBusBuffers {
            numChannels: channels as i32,
            silenceFlags: 0,
            __field0: AudioBusBuffers__type0 { channelBuffers32: starts.as_mut_ptr() },
        });
        let position_s = transport.and_then(|transport| transport.position_s);
        let known = kTempoValid | kProjectTimeMusicValid | kBarPositionValid | kTimeSigValid;
        let place = transport.map(Transport::place).unwrap_or_default();
        let mut context = ProcessContext {
            state: (position_s.map_or(0, |_| kPlaying) | transport.map_or(0, |_| known)) as _,
            projectTimeSamples: (position_s.unwrap_or(0.0) * self.rate_hz).round() as i64,
            projectTimeMusic: place.beat,
            barPositionMusic: place.bar_start,
            timeSigNumerator: place.meter[0].into(),
            timeSigDenominator: place.meter[1].into(),
            tempo: transport.map_or(0.0, |transport| transport.bpm),
            ..unsafe { zeroed() }
        };
        let data = ProcessData {
            numSamples: length as i32,
            numInputs: 1,
            numOutputs: 1,
            inputs: &mut inputs,
            outputs: &mut outputs,
            processContext: &mut context,
            outputParameterChanges: self.outlet.as_com_ref().map_or(null_mut(), |own| own.as_ptr()),
            ..unsafe { zeroed() }
        };
        self.call(settings, data).map(|()| self.outlet.empty_into(told))
    }

    fn flush(&mut self, settings: &[Setting], _: &mut Told) {
        self.call(settings, unsafe { zeroed() }).expect("a block of no samples is always taken");
    }

    fn reset(&mut self) {
        for is_on in [0, 1] {
            unsafe { self.processor.setProcessing(is_on) };
        }
    }

    fn tail_samples(&mut self) -> u32 {
        unsafe { self.processor.getTailSamples() }
    }
}
