//! Sounds the voice and plays files, as the user asks. It knows nothing of hosts.
//!
//! The editor gives orders through a `Remote`, and a `Speaker` on the audio thread obeys them. A file
//! is decoded by the `feeder` on a thread of its own, and reaches the speaker through a ring.
//!
//! `loudness` takes a file's own level out, `level` gives what suits the track, and the `mixer` keeps
//! the sum within full scale.

mod feeder;
mod level;
mod loudness;
mod mixer;
mod order;
mod player;
mod remote;
mod repitch;
mod speaker;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;
use std::sync::Arc;

pub use self::feeder::Playback;
pub use self::order::Tone;
pub use self::remote::{PlayError, Remote};
pub use self::speaker::Speaker;

pub const VOLUME_DB: RangeInclusive<i8> = -30..=12;
/// Two thirds of a second at 48 kHz, whatever the length of the file.
const RING_FRAMES: usize = 1 << 15;

pub fn channel() -> (Remote, Speaker) {
    let (orders, to_obey) = triple_buffer::triple_buffer(&order::Order::default());
    let (ring, to_play) = rtrb::RingBuffer::new(RING_FRAMES);
    let report = Arc::new(order::Report::new());
    (Remote::new(orders, ring, report.clone()), Speaker::new(to_obey, to_play, report))
}
