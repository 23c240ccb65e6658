//! From estimates to what is shown. The `reporter` keeps the steady key, the timeline and the history.

pub mod chord_log;
pub mod clock;
pub mod history;
#[cfg(feature = "plugin")]
pub mod host_bars;
#[cfg(feature = "plugin")]
pub mod meters;
pub mod progression;
pub mod reporter;
mod steady_key;
pub mod timeline;
