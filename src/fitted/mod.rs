//! A sound in the project's key and tempo, as audio to hear or a file to keep.
//!
//! A `Plan` says what is to be done, by the answer in use and the user's `Trial`. A `Rendition` carries it
//! out on the `Decoded` file, whose `turn` it first cuts to whole bars if that is a loop. The player and
//! `write` both take their audio from there, so what is dragged is what was heard.

mod decoded;
mod name;
mod plan;
mod rendition;
mod trial;
mod turn;
mod write;

pub use self::decoded::{Decoded, Purpose};
pub use self::plan::{Beats, Plan, Shape};
pub use self::rendition::Rendition;
pub use self::trial::{Target, Trial};
pub use self::write::{WriteError, write_fitted};
