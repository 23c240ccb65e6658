//! All that makes sound: one soft voice, and the player of files. It knows nothing of hosts.

#[cfg(feature = "plugin")]
mod live;
mod voice;

#[cfg(feature = "plugin")]
pub use self::live::{Playback, Remote, Speaker, Tone, Trouble, channel};
pub use self::voice::Voice;
