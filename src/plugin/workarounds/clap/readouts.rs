//! The read-only parameters in CLAP, where a value is the plain number.

use std::ffi::c_char;

use clap_sys::events::{
    CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_DONT_RECORD, CLAP_EVENT_PARAM_VALUE, clap_event_header,
    clap_event_param_value, clap_output_events,
};
use clap_sys::ext::params::{CLAP_PARAM_IS_READONLY, clap_param_info};

use crate::app::readouts::{Readout, ReadoutSender};

pub fn info(readout: Readout) -> clap_param_info {
    let mut info = clap_param_info {
        id: readout.id(),
        flags: CLAP_PARAM_IS_READONLY,
        cookie: std::ptr::null_mut(),
        name: [0; _],
        module: [0; _],
        min_value: 0.0,
        max_value: readout.plain(readout.last_step()),
        default_value: 0.0,
    };
    write_text(readout.name(), &mut info.name);
    info
}

pub fn write_value(readout: Readout, value: f64, place: &mut [c_char]) {
    write_text(&readout.text(readout.step_near_plain(value)), place);
}

/// With no gesture round them, which would make them the user's edits. `frame` is the block's last,
/// since events must be in order.
pub fn send(sender: &ReadoutSender, events: &clap_output_events, frame: u32) {
    sender.send_changes(|readout, step| {
        let event = clap_event_param_value {
            header: clap_event_header {
                size: size_of::<clap_event_param_value>() as u32,
                time: frame,
                space_id: CLAP_CORE_EVENT_SPACE_ID,
                type_: CLAP_EVENT_PARAM_VALUE,
                flags: CLAP_EVENT_DONT_RECORD,
            },
            param_id: readout.id(),
            cookie: std::ptr::null_mut(),
            note_id: -1,
            port_index: -1,
            channel: -1,
            key: -1,
            value: readout.plain(step),
        };
        // SAFETY: the host's list lives for the length of its call, and copies the event.
        events.try_push.is_some_and(|push| unsafe { push(events, (&raw const event).cast()) })
    });
}

/// As much of it as fits before a zero. Our texts are ASCII.
fn write_text(text: &str, place: &mut [c_char]) {
    let bytes = text.bytes().take(place.len().saturating_sub(1)).chain([0]);
    place.iter_mut().zip(bytes).for_each(|(letter, byte)| *letter = byte as c_char);
}
