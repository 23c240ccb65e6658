//! What plays through the plugin.
//!
//! On the audio thread, the `listener` feeds the Analyzer and publishes a `snapshot`. The `reader` makes
//! a `Sound` of that, and sends back the `overrides`. Single numbers cross as `signals`.
//! The `transposition_watch` starts afresh when a region plays again in another key.

mod bar_tracker;
mod listener;
mod meter;
mod overrides;
mod pauses;
mod playhead;
mod reader;
mod recall;
mod settings;
mod shared_listener;
mod signals;
mod snapshot;
mod song_place;
mod transposition_watch;

pub use self::meter::{Meter, peak};
pub use self::reader::InputReader;
pub use self::settings::Settings;
pub use self::shared_listener::SharedListener;
pub use self::signals::{Signals, Wake};
pub use self::song_place::SongPlace;
