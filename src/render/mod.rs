//! Makes audio. It knows nothing of hosts or files.

mod voice;

pub use self::voice::Voice;
