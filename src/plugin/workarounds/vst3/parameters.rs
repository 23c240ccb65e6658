//! Sets parameters and loads state, in place of nice-plug.
//!
//! Off the main thread, it posts news of each change. While no editor is open on Linux, that goes to
//! a worker which all instances share. The worker dies if the editor opens or the plugin goes
//! meanwhile, and the host aborts when the last instance is removed. With an editor open, the audio
//! thread takes a lock and writes to a socket. Here a change sets a value and a flag, and no more.

use std::ptr::null_mut;
use std::sync::Arc;

use nice_plug::params::internals::ParamPtr;
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{Plugin, PluginState};
use vst3::ComRef;
use vst3::Steinberg::IBStream_::IStreamSeekMode_::{kIBSeekEnd, kIBSeekSet};
use vst3::Steinberg::Vst::{
    IParamValueQueueTrait, IParameterChanges, IParameterChangesTrait, ParamID,
};
use vst3::Steinberg::{IBStream, IBStreamTrait, kResultOk};

use crate::app::readouts::{Readout, ReadoutSender};
use crate::plugin::workarounds::plugin_access::PluginAccess;

/// As under CLAP.
const MOST_STATE_BYTES: i64 = 256 << 20;

pub struct Parameters {
    access: Arc<dyn PluginAccess>,
    /// Each with the host's number for it, and the saved state's name.
    all: Vec<(ParamID, String, ParamPtr)>,
}

// SAFETY, throughout: `access` keeps alive all that a `ParamPtr` points to.
impl Parameters {
    /// `ids` come in the order of the plugin's parameters.
    pub fn new(access: Arc<dyn PluginAccess>, ids: impl Iterator<Item = ParamID>) -> Self {
        let all = ids.zip(access.param_map()).map(|(id, (name, param, _))| (id, name, param));
        Self { all: all.collect(), access }
    }

    /// False if there is no such parameter or value.
    pub fn set(&self, id: ParamID, normalised: f64) -> bool {
        let known = self.all.iter().find(|known| known.0 == id && normalised.is_finite());
        let Some((_, _, param)) = known else { return false };
        if unsafe { param._internal_set_normalized_value(normalised.clamp(0.0, 1.0) as f32) } {
            self.access.repaint();
        }
        true
    }

    /// Every point counts, since Reset may come and go within one block.
    pub fn automate(&self, changes: ComRef<IParameterChanges>, sender: &ReadoutSender) {
        // SAFETY: the host's lists live for the length of its call.
        unsafe {
            for index in 0..changes.getParameterCount() {
                let Some(lane) = ComRef::from_raw(changes.getParameterData(index)) else {
                    continue;
                };
                if Readout::with_id(lane.getParameterId()).is_some() {
                    sender.send_all_again();
                }
                for point in 0..lane.getPointCount() {
                    let (mut offset, mut value) = (0, 0.0);
                    if lane.getPoint(point, &mut offset, &mut value) == kResultOk {
                        self.set(lane.getParameterId(), value);
                    }
                }
            }
        }
    }

    /// None if `stream` holds no state.
    pub fn load<P: Plugin>(&self, stream: ComRef<IBStream>) -> Option<()> {
        let mut state: PluginState = serde_json::from_slice(&rest_of(stream)?).ok()?;
        P::filter_state(&mut state);
        for (_, name, param) in &self.all {
            if let Some(value) = state.params.get(name) {
                unsafe { restore(*param, value) };
            }
        }
        self.access.deserialize_fields(&state.fields);
        self.access.repaint();
        Some(())
    }
}

unsafe fn restore(param: ParamPtr, value: &ParamValue) {
    unsafe {
        let plain = match (param, value) {
            (ParamPtr::EnumParam(choice), ParamValue::String(id)) => {
                (*choice).set_from_id(id);
                return;
            }
            (_, ParamValue::String(_)) => return,
            (_, &ParamValue::Bool(is_on)) => f32::from(is_on),
            (_, &ParamValue::I32(number)) => number as f32,
            (_, &ParamValue::F32(number)) => number,
        };
        param._internal_set_normalized_value(param.preview_normalized(plain));
    }
}

fn rest_of(stream: ComRef<IBStream>) -> Option<Vec<u8>> {
    let (mut start, mut end, mut count) = (0, 0, 0);
    // SAFETY: the stream lives for the length of the host's call, and is given the buffer's length.
    unsafe {
        let is_measured = stream.tell(&mut start) == kResultOk
            && stream.seek(0, kIBSeekEnd as _, &mut end) == kResultOk
            && stream.seek(start, kIBSeekSet as _, null_mut()) == kResultOk;
        let length = end.checked_sub(start).filter(|n| (1..=MOST_STATE_BYTES).contains(n));
        let mut bytes = vec![0u8; length.filter(|_| is_measured)? as usize];
        stream.read(bytes.as_mut_ptr().cast(), bytes.len() as i32, &mut count);
        (count as usize == bytes.len()).then_some(bytes)
    }
}
