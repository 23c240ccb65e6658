//! One VST3 instance. With `parameters` and `view`, it works round these faults:
//!
//! - The mode of the set-up before the present one is passed on, so an export looks like real time.
//! - Each block's own mode is ignored, and its output keeps any flags that say that it is silent.
//! - Any speakers of the right number are taken, but one fixed set is reported. Hosts check, and so
//!   refuse the plugin on a quad or an ordinary 7.1 track.
//! - The tail is zero until the first block after each start.
//! - Asking about the parameter after the last one aborts, and so does a block before any set-up.
//! - There are no parameters that the plugin alone writes. `readouts` has ours.
//!
//! It leaves out the interfaces for MIDI, units and track names, which Keyglass has no use for.

use std::ptr::null_mut;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use nice_plug::prelude::Vst3Plugin;
use nice_plug::wrapper::vst3::Wrapper;
use parking_lot::Mutex;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef};

use super::parameters::Parameters;
use super::readouts;
use super::view::Editor;
use crate::app::readouts::{Readout, ReadoutSender};
use crate::plugin::workarounds::plugin_access::{PluginAccess, newest, tail_samples};

pub struct Instance<P: Vst3Plugin> {
    original: Wrapper<P>,
    access: Arc<dyn PluginAccess>,
    parameters: Parameters,
    sender: ReadoutSender,
    fetched: readouts::Fetched,
    /// None until a host asks for a view.
    editor: Mutex<Option<Arc<Editor>>>,
    /// The input's and the output's, for more than two channels.
    speakers: Mutex<Option<[SpeakerArrangement; 2]>>,
    // Relaxed: the host orders these calls with its blocks.
    is_set_up: AtomicBool,
    is_set_up_offline: AtomicBool,
    is_processing: AtomicBool,
    tail_samples: AtomicU32,
}

impl<P: Vst3Plugin> Class for Instance<P> {
    type Interfaces = (IComponent, IEditController, IAudioProcessor, IProcessContextRequirements);
}

/// The constant's type differs between systems.
fn is_offline(mode: i32) -> bool {
    i64::from(mode) == i64::from(ProcessModes_::kOffline)
}

/// # Safety
///
/// `place` is null or may be written.
pub unsafe fn put<T>(place: *mut T, value: Option<T>) -> tresult {
    let Some(value) = value.filter(|_| !place.is_null()) else { return kInvalidArgument };
    unsafe { place.write(value) };
    kResultOk
}

impl<P: Vst3Plugin> Instance<P> {
    pub fn new() -> Option<Self> {
        let (original, access) = (Wrapper::<P>::new(), newest()?);
        // SAFETY: the description is plain data, and each index is below the count.
        let ids = (0..unsafe { original.getParameterCount() }).map(|index| unsafe {
            let mut info: ParameterInfo = std::mem::zeroed();
            original.getParameterInfo(index, &mut info);
            info.id
        });
        Some(Self {
            parameters: Parameters::new(access.clone(), ids),
            sender: ReadoutSender::new(access.readouts()),
            fetched: readouts::Fetched::default(),
            original,
            access,
            editor: Mutex::default(),
            speakers: Mutex::default(),
            is_set_up: AtomicBool::default(),
            is_set_up_offline: AtomicBool::default(),
            is_processing: AtomicBool::default(),
            tail_samples: AtomicU32::default(),
        })
    }
}

/// A window must not outlive its plugin, though the host may still hold the view.
impl<P: Vst3Plugin> Drop for Instance<P> {
    fn drop(&mut self) {
        if let Some(editor) = self.editor.lock().take() {
            editor.close();
        }
    }
}

/// Methods of one interface that need no workaround.
macro_rules! pass_on {
    ($interface:ident: $(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        unsafe fn $name(&self, $($argument: $type),*) -> $result {
            unsafe { $interface::$name(&self.original, $($argument),*) }
        }
    )*};
}

// SAFETY, throughout: each pointer from the host is null, or as the specification describes it.

impl<P: Vst3Plugin> IPluginBaseTrait for Instance<P> {
    pass_on! { IPluginBaseTrait:
        fn initialize(context: *mut FUnknown) -> tresult;
        fn terminate() -> tresult;
    }
}

impl<P: Vst3Plugin> IComponentTrait for Instance<P> {
    pass_on! { IComponentTrait:
        fn getControllerClassId(place: *mut TUID) -> tresult;
        fn setIoMode(mode: IoMode) -> tresult;
        fn getBusCount(kind: MediaType, side: BusDirection) -> i32;
        fn getBusInfo(kind: MediaType, side: BusDirection, bus: i32, place: *mut BusInfo) -> tresult;
        fn getRoutingInfo(input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult;
        fn activateBus(kind: MediaType, side: BusDirection, bus: i32, is_on: TBool) -> tresult;
        fn setActive(is_on: TBool) -> tresult;
        fn getState(stream: *mut IBStream) -> tresult;
    }

    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        let Some(stream) = (unsafe { ComRef::from_raw(stream) }) else { return kInvalidArgument };
        self.parameters.load::<P>(stream).map_or(kResultFalse, |()| kResultOk)
    }
}

impl<P: Vst3Plugin> IEditControllerTrait for Instance<P> {
    pass_on! { IEditControllerTrait:
        fn setComponentState(stream: *mut IBStream) -> tresult;
        fn setState(stream: *mut IBStream) -> tresult;
        fn getState(stream: *mut IBStream) -> tresult;
        fn setComponentHandler(handler: *mut IComponentHandler) -> tresult;
    }

    unsafe fn getParameterCount(&self) -> i32 {
        unsafe { self.original.getParameterCount() + Readout::ALL.len() as i32 }
    }

    unsafe fn getParameterInfo(&self, index: i32, place: *mut ParameterInfo) -> tresult {
        match usize::try_from(index.saturating_sub(unsafe { self.original.getParameterCount() })) {
            Ok(own) => unsafe { put(place, Readout::ALL.get(own).copied().map(readouts::info)) },
            Err(_) => unsafe { self.original.getParameterInfo(index, place) },
        }
    }

    unsafe fn getParamStringByValue(
        &self,
        id: ParamID,
        value: f64,
        place: *mut String128,
    ) -> tresult {
        match Readout::with_id(id) {
            Some(readout) => unsafe {
                put(place, Some(self.fetched.text(&self.sender, readout, value)))
            },
            None => unsafe { self.original.getParamStringByValue(id, value, place) },
        }
    }

    unsafe fn getParamValueByString(
        &self,
        id: ParamID,
        text: *mut TChar,
        place: *mut f64,
    ) -> tresult {
        match Readout::with_id(id).filter(|_| !text.is_null()) {
            Some(readout) => unsafe { put(place, readouts::parse(readout, text)) },
            None => unsafe { self.original.getParamValueByString(id, text, place) },
        }
    }

    unsafe fn normalizedParamToPlain(&self, id: ParamID, value: f64) -> f64 {
        match Readout::with_id(id) {
            Some(readout) => readouts::to_plain(readout, value),
            None => unsafe { self.original.normalizedParamToPlain(id, value) },
        }
    }

    unsafe fn plainParamToNormalized(&self, id: ParamID, value: f64) -> f64 {
        match Readout::with_id(id) {
            Some(readout) => readouts::from_plain(readout, value),
            None => unsafe { self.original.plainParamToNormalized(id, value) },
        }
    }

    unsafe fn getParamNormalized(&self, id: ParamID) -> f64 {
        match Readout::with_id(id) {
            Some(readout) => self.fetched.value(&self.sender, readout),
            None => unsafe { self.original.getParamNormalized(id) },
        }
    }

    unsafe fn setParamNormalized(&self, id: ParamID, value: f64) -> tresult {
        // Hosts hand what the processor sent back to the controller.
        if Readout::with_id(id).is_some() {
            return kResultOk;
        }
        // While audio runs, the same change comes with a block, and Reset must not fire twice.
        let is_taken = self.is_processing.load(Relaxed) || self.parameters.set(id, value);
        if is_taken { kResultOk } else { kInvalidArgument }
    }

    unsafe fn createView(&self, name: FIDString) -> *mut IPlugView {
        let mut editor = self.editor.lock();
        if editor.is_none() {
            let view = unsafe { ComPtr::from_raw(self.original.createView(name)) };
            *editor = view.and_then(|view| Editor::new(view, self.access.clone()));
        }
        editor.as_ref().and_then(Editor::new_view).map_or(null_mut(), ComPtr::into_raw)
    }
}

impl<P: Vst3Plugin> IAudioProcessorTrait for Instance<P> {
    pass_on! { IAudioProcessorTrait:
        fn canProcessSampleSize(size: i32) -> tresult;
        fn getLatencySamples() -> u32;
    }

    unsafe fn setBusArrangements(
        &self,
        inputs: *mut SpeakerArrangement,
        input_count: i32,
        outputs: *mut SpeakerArrangement,
        output_count: i32,
    ) -> tresult {
        let result =
            unsafe { self.original.setBusArrangements(inputs, input_count, outputs, output_count) };
        if result == kResultOk {
            let both = unsafe { [*inputs, *outputs] };
            *self.speakers.lock() = (both[0].count_ones() > 2).then_some(both);
        }
        result
    }

    unsafe fn getBusArrangement(
        &self,
        side: BusDirection,
        bus: i32,
        place: *mut SpeakerArrangement,
    ) -> tresult {
        let result = unsafe { self.original.getBusArrangement(side, bus, place) };
        if let Some(both) = self.speakers.lock().filter(|_| result == kResultOk) {
            unsafe { *place = both[usize::from(side != 0)] };
        }
        result
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        let Some(&ProcessSetup { sampleRate, processMode, .. }) = (unsafe { setup.as_ref() })
        else {
            return kInvalidArgument;
        };
        self.tail_samples.store(tail_samples(sampleRate), Relaxed);
        self.is_set_up.store(true, Relaxed);
        self.is_set_up_offline.store(is_offline(processMode), Relaxed);
        unsafe {
            self.original.setupProcessing(setup);
            self.original.setupProcessing(setup)
        }
    }

    unsafe fn setProcessing(&self, is_on: TBool) -> tresult {
        self.is_processing.store(is_on != 0, Relaxed);
        self.sender.send_all_again();
        unsafe { self.original.setProcessing(is_on) }
    }

    unsafe fn process(&self, data: *mut ProcessData) -> tresult {
        let Some(&data) = (unsafe { data.as_ref() }) else { return kInvalidArgument };
        if let Some(changes) = unsafe { ComRef::from_raw(data.inputParameterChanges) } {
            self.parameters.automate(changes, &self.sender);
        }
        if !self.is_set_up.load(Relaxed) {
            return kNotInitialized;
        }
        if data.numSamples > 0 {
            self.access
                .set_offline(is_offline(data.processMode) || self.is_set_up_offline.load(Relaxed));
        }
        if let Some(output) = unsafe { data.outputs.as_mut() }.filter(|_| data.numOutputs > 0) {
            output.silenceFlags = 0;
        }
        let mut audio_alone = ProcessData { inputParameterChanges: null_mut(), ..data };
        let result = unsafe { self.original.process(&mut audio_alone) };
        if let Some(changes) = unsafe { ComRef::from_raw(data.outputParameterChanges) } {
            readouts::send(&self.sender, changes);
        }
        result
    }

    unsafe fn getTailSamples(&self) -> u32 {
        self.tail_samples.load(Relaxed)
    }
}

impl<P: Vst3Plugin> IProcessContextRequirementsTrait for Instance<P> {
    pass_on! { IProcessContextRequirementsTrait:
        fn getProcessContextRequirements() -> u32;
    }
}
