//! What a file's maker says it is, and whether the sound bears that out. It never reaches the analysis.

mod check;
mod maker_label;
mod name;
mod read;

pub use self::check::{Check, keys_on};
pub use self::maker_label::{Claim, MakerLabel, Origin};
pub use self::name::names_drums;
pub use self::read::read_label;
