//! VST3's calls on the audio thread, and the lanes of automation that go with them.

use std::cell::RefCell;
use std::mem::zeroed;
use std::ptr::null_mut;

use anyhow::{Result, ensure};
use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::{
    kBarPositionValid, kPlaying, kProjectTimeMusicValid, kTempoValid, kTimeSigValid,
};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{kInvalidArgument, kNotImplemented, kResultOk, tresult};
use vst3::{Class, ComPtr, ComWrapper};

use crate::host::block::{Block, Engine, MOST_CHANNELS, Setting, Transport};

/// More than the plugin has parameters.
const LANES: usize = 16;

pub struct Vst3Engine {
    processor: ComPtr<IAudioProcessor>,
    automation: ComWrapper<Automation>,
    rate_hz: f64,
}

// SAFETY: the lanes are used by whichever one thread has the engine, and only during its calls.
unsafe impl Send for Vst3Engine {}

// SAFETY, throughout: the calls come in the specification's order, with pointers that outlive them.
impl Vst3Engine {
    pub fn new(processor: ComPtr<IAudioProcessor>, rate_hz: f64) -> Self {
        let lane = |_| ComWrapper::new(Lane(Vec::with_capacity(16).into()));
        let automation = ComWrapper::new(Automation(std::array::from_fn(lane)));
        Self { processor, automation, rate_hz }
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
    fn process(&mut self, Block { inputs, outputs, settings, transport }: Block) -> Result<()> {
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
        let [beats, bar_start] = transport.map_or([0.0; 2], Transport::beats);
        let mut context = ProcessContext {
            state: (position_s.map_or(0, |_| kPlaying) | transport.map_or(0, |_| known)) as _,
            projectTimeSamples: (position_s.unwrap_or(0.0) * self.rate_hz).round() as i64,
            projectTimeMusic: beats,
            barPositionMusic: bar_start,
            timeSigNumerator: 4,
            timeSigDenominator: 4,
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
            ..unsafe { zeroed() }
        };
        self.call(settings, data)
    }

    fn flush(&mut self, settings: &[Setting]) {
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

/// The lanes that are in use come first.
struct Automation([ComWrapper<Lane>; LANES]);

/// The points of one parameter.
struct Lane(RefCell<Vec<Setting>>);

impl Class for Automation {
    type Interfaces = (IParameterChanges,);
}

impl Class for Lane {
    type Interfaces = (IParamValueQueue,);
}

impl Automation {
    fn fill(&self, settings: &[Setting]) {
        self.0.iter().for_each(|lane| lane.0.borrow_mut().clear());
        for &setting in settings {
            let fits = |first: &Setting| first.id() == setting.id();
            if let Some(lane) = self.0.iter().find(|lane| lane.0.borrow().first().is_none_or(fits))
            {
                lane.0.borrow_mut().push(setting);
            }
        }
    }
}

impl IParameterChangesTrait for Automation {
    unsafe fn getParameterCount(&self) -> i32 {
        self.0.iter().take_while(|lane| !lane.0.borrow().is_empty()).count() as i32
    }

    unsafe fn getParameterData(&self, index: i32) -> *mut IParamValueQueue {
        let lane = self.0.get(index as usize).and_then(ComWrapper::as_com_ref);
        lane.map_or(null_mut(), |lane| lane.as_ptr())
    }

    unsafe fn addParameterData(&self, _: *const u32, _: *mut i32) -> *mut IParamValueQueue {
        null_mut()
    }
}

impl IParamValueQueueTrait for Lane {
    unsafe fn getParameterId(&self) -> u32 {
        self.0.borrow().first().map_or(kNoParamId, |setting| setting.id())
    }

    unsafe fn getPointCount(&self) -> i32 {
        self.0.borrow().len() as i32
    }

    unsafe fn getPoint(&self, index: i32, offset: *mut i32, value: *mut f64) -> tresult {
        let Some([choice, last]) = self.0.borrow().get(index as usize).map(|point| point.choice())
        else {
            return kInvalidArgument;
        };
        // SAFETY: the plugin passes two variables of its own.
        unsafe { (*offset, *value) = (0, choice / last) };
        kResultOk
    }

    unsafe fn addPoint(&self, _: i32, _: f64, _: *mut i32) -> tresult {
        kNotImplemented
    }
}
