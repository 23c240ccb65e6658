//! The read-only parameters in VST3, where a value goes from 0 to 1.
//!
//! A change goes out with a block, as a meter's does. `performEdit` would make it the user's edit, and
//! some hosts take `restartComponent` for a change to the project.

use std::sync::atomic::{AtomicU16, Ordering::Relaxed};

use vst3::ComRef;
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::kIsReadOnly;
use vst3::Steinberg::Vst::{
    IParamValueQueueTrait, IParameterChanges, IParameterChangesTrait, ParameterInfo, String128,
    TChar,
};
use vst3::Steinberg::kResultOk;

use crate::app::readouts::{Readout, ReadoutSender};

pub fn info(readout: Readout) -> ParameterInfo {
    ParameterInfo {
        id: readout.id(),
        title: wide(readout.name()),
        shortTitle: wide(readout.name()),
        units: wide(""),
        stepCount: readout.last_step().into(),
        defaultNormalizedValue: 0.0,
        unitId: 0,
        flags: kIsReadOnly,
    }
}

fn normalised(readout: Readout, step: u16) -> f64 {
    f64::from(step) / f64::from(readout.last_step())
}

fn step_at(readout: Readout, normalised: f64) -> u16 {
    readout.nearest_step(normalised * f64::from(readout.last_step()))
}

pub fn to_plain(readout: Readout, normalised: f64) -> f64 {
    readout.plain(step_at(readout, normalised))
}

pub fn from_plain(readout: Readout, plain: f64) -> f64 {
    normalised(readout, readout.step_near_plain(plain))
}

/// The step that the host last asked for, of each.
///
/// JUCE 6, as in pedalboard, keeps that and ignores the changes that come with a block. So the text
/// for that step is always the present one.
#[derive(Default)]
pub struct Fetched([AtomicU16; Readout::ALL.len()]);

// Relaxed: each is a number of its own.
impl Fetched {
    pub fn value(&self, sender: &ReadoutSender, readout: Readout) -> f64 {
        let step = sender.step(readout);
        self.of(readout).store(step, Relaxed);
        normalised(readout, step)
    }

    pub fn text(&self, sender: &ReadoutSender, readout: Readout, normalised: f64) -> String128 {
        let step = step_at(readout, normalised);
        let is_kept = step == self.of(readout).load(Relaxed);
        wide(&readout.text(if is_kept { sender.step(readout) } else { step }))
    }

    fn of(&self, readout: Readout) -> &AtomicU16 {
        &self.0[readout.id() as usize - 1]
    }
}

/// # Safety
///
/// `text` ends in a zero.
pub unsafe fn parse(readout: Readout, text: *const TChar) -> Option<f64> {
    let units = (0..).map(|index| unsafe { *text.add(index) }).take_while(|&unit| unit != 0);
    let text = String::from_utf16(&Vec::from_iter(units)).ok()?;
    readout.step_of(&text).map(|step| normalised(readout, step))
}

pub fn send(sender: &ReadoutSender, changes: ComRef<IParameterChanges>) {
    // SAFETY: the host's lists live for the length of its call.
    sender.send_changes(|readout, step| unsafe {
        let lane = ComRef::from_raw(changes.addParameterData(&readout.id(), &mut 0));
        lane.is_some_and(|lane| lane.addPoint(0, normalised(readout, step), &mut 0) == kResultOk)
    });
}

fn wide(text: &str) -> String128 {
    let mut units = text.encode_utf16();
    std::array::from_fn(|_| units.next().unwrap_or(0))
}
