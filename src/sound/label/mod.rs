//! What a file's maker wrote of it. `claims` lists all that its `name`, its `folders` and its tags say.

mod claims;
mod folders;
mod maker_label;
mod name;
mod words;

pub use self::claims::{Claims, PLACED};
pub use self::folders::Folders;
pub use self::maker_label::{Claim, MakerLabel, Origin};
pub use self::name::{GUESS_MARK, Name};
pub use self::words::Words;
