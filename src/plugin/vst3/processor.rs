//! Mends two faults of nice-plug 0.4's `IAudioProcessor`, by wrapping three of its methods.
//!
//! - It passes on the mode of the set-up before the present one, so an export looks like real time.
//! - It takes any speakers of the right number, but then reports one fixed set. Hosts check, and so
//!   refuse it on a quad or an ordinary 7.1 track.

use std::collections::BTreeMap;
use std::sync::{Mutex, OnceLock};

use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    IAudioProcessor, IAudioProcessorVtbl, ProcessSetup, SpeakerArrangement,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{kResultFalse, kResultOk, tresult};

use crate::plugin::lock::lock;

struct Methods {
    original: IAudioProcessorVtbl,
    mended: IAudioProcessorVtbl,
}

static METHODS: OnceLock<Methods> = OnceLock::new();
/// Each surround instance's input and output, by its address. The next one there starts afresh.
static SPEAKERS: Mutex<BTreeMap<usize, [SpeakerArrangement; 2]>> = Mutex::new(BTreeMap::new());

/// # Safety
///
/// `processor` is a new instance that nothing else uses yet, of the same type in every call.
pub unsafe fn mend(processor: *mut IAudioProcessor) {
    let original = unsafe { *(*processor).vtbl };
    let mended = IAudioProcessorVtbl {
        setupProcessing: set_up,
        setBusArrangements: set_speakers,
        getBusArrangement: get_speakers,
        ..original
    };
    lock(&SPEAKERS).remove(&processor.addr());
    unsafe { (*processor).vtbl = &METHODS.get_or_init(|| Methods { original, mended }).mended };
}

// SAFETY, throughout: the original gets the host's own arguments, and has checked them if it agrees.

unsafe extern "system" fn set_up(this: *mut IAudioProcessor, setup: *mut ProcessSetup) -> tresult {
    let Some(Methods { original, .. }) = METHODS.get() else { return kResultFalse };
    unsafe {
        (original.setupProcessing)(this, setup);
        (original.setupProcessing)(this, setup)
    }
}

unsafe extern "system" fn set_speakers(
    this: *mut IAudioProcessor,
    inputs: *mut SpeakerArrangement,
    input_count: i32,
    outputs: *mut SpeakerArrangement,
    output_count: i32,
) -> tresult {
    let Some(Methods { original, .. }) = METHODS.get() else { return kResultFalse };
    let result =
        unsafe { (original.setBusArrangements)(this, inputs, input_count, outputs, output_count) };
    if result == kResultOk {
        match unsafe { [*inputs, *outputs] } {
            both if both[0].count_ones() > 2 => lock(&SPEAKERS).insert(this.addr(), both),
            _ => lock(&SPEAKERS).remove(&this.addr()),
        };
    }
    result
}

unsafe extern "system" fn get_speakers(
    this: *mut IAudioProcessor,
    direction: i32,
    bus: i32,
    place: *mut SpeakerArrangement,
) -> tresult {
    let Some(Methods { original, .. }) = METHODS.get() else { return kResultFalse };
    let result = unsafe { (original.getBusArrangement)(this, direction, bus, place) };
    if let Some(both) = lock(&SPEAKERS).get(&this.addr()).filter(|_| result == kResultOk) {
        unsafe { *place = both[usize::from(direction != 0)] };
    }
    result
}
