//! Makes audio. It knows nothing of hosts, files or keys.
//!
//! A `Renderer` changes the pitch and the length of a `Source`. Its `stretcher` overlaps windows that the
//! `schedule` places by the `onsets`, and whose `partials` the `vocoder` turns. `sinc` then reads that
//! faster or slower, and a `limiter` keeps it within full scale.
//! The engines on crates.io put a low chord out of tune, or need a C++ compiler.
//!
//! The `voice` plays notes.

mod formants;
mod limiter;
mod make_up;
mod onsets;
mod partials;
mod renderer;
mod schedule;
mod seam;
mod sinc;
mod source;
mod stretcher;
mod transform;
mod vocoder;
mod voice;

pub use self::onsets::onsets_in;
pub use self::renderer::{Change, Material, Renderer};
pub use self::seam::{fade_out, peak, remove_click};
pub use self::sinc::{LANES, Sinc};
pub use self::source::{Channels, LOOK_BACK_S, Looped, Source, copy_padded};
pub use self::voice::Voice;
