//! What a file's maker says it is, whether the sound bears that out, and which answer to act on.
//!
//! A label comes from a file's tags, its sampler's chunks or its name. It never reaches the analysis.

mod check;
mod in_use;
mod label;
mod name;
mod read;
mod sampler;
mod text;
mod wording;

pub use self::check::Check;
pub use self::in_use::{InUse, Source};
pub use self::label::{Claim, MakerLabel, Origin};
#[cfg(feature = "library")]
pub(crate) use self::name::names_drums;
pub(super) use self::read::read;
pub(super) use self::text::{key_in_tag, number_in_tag, tempo_in_tag};
