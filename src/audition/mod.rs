//! Sounds the voice and plays files, as the user asks. It knows nothing of hosts.
//!
//! The app's `control` gives each `command`, and the `output` follows it on the audio thread. A
//! `render_thread` puts a file on a `tape`, which the `handover` lends to the `player`. Its `playhead`
//! reads that on the beat of the `host_time`.
//!
//! `loudness` takes a file's own level out, `level` gives what suits the track, and the `mixer` keeps
//! the sum within full scale.

mod command;
mod control;
mod handover;
mod host_time;
mod level;
mod loudness;
mod mixer;
mod output;
mod player;
mod playhead;
mod render_thread;
mod tape;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;
use std::sync::Arc;

pub use self::command::Tone;
pub use self::control::{AuditionControl, PlayError};
pub use self::host_time::{Beat, HostTime};
pub use self::output::AuditionOutput;

pub const VOLUME_DB: RangeInclusive<i8> = -30..=12;

pub fn channel() -> (AuditionControl, AuditionOutput) {
    let (commands, to_follow) = triple_buffer::triple_buffer(&command::Command::default());
    let (handover, to_play) = handover::Handover::new();
    let report = Arc::new(command::Report::new());
    (
        AuditionControl::new(commands, handover, report.clone()),
        AuditionOutput::new(to_follow, to_play, report),
    )
}
