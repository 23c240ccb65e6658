//! Sounds the voice and plays files, as the user asks. It knows nothing of hosts.
//!
//! The app's `control` gives each `command`, and the `output` follows it on the audio thread. A file is
//! decoded on a `decoder_thread`, and reaches the output through a ring.
//!
//! `loudness` takes a file's own level out, `level` gives what suits the track, and the `mixer` keeps
//! the sum within full scale.

mod command;
mod control;
mod decoder_thread;
mod level;
mod loudness;
mod mixer;
mod output;
mod player;
mod repitch;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;
use std::sync::Arc;

pub use self::command::Tone;
pub use self::control::{AuditionControl, PlayError};
pub use self::decoder_thread::Playback;
pub use self::output::AuditionOutput;

pub const VOLUME_DB: RangeInclusive<i8> = -30..=12;
/// Two thirds of a second at 48 kHz, whatever the length of the file.
const RING_FRAMES: usize = 1 << 15;

pub fn channel() -> (AuditionControl, AuditionOutput) {
    let (commands, to_follow) = triple_buffer::triple_buffer(&command::Command::default());
    let (ring, to_play) = rtrb::RingBuffer::new(RING_FRAMES);
    let report = Arc::new(command::Report::new());
    (
        AuditionControl::new(commands, ring, report.clone()),
        AuditionOutput::new(to_follow, to_play, report),
    )
}
