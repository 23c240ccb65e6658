//! The one rule for a label: its odds of being right are those of its kind, times how much better it
//! explains the sound than a wrong label would. It is in use if that makes it more likely right than wrong.

mod key;
mod odds;
mod tempo;

pub use self::key::{tuning_as, weigh_key};
pub use self::odds::EVEN;
pub use self::tempo::{is_same_pulse, weigh_tempo};
