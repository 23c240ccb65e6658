//! The files of some folders, with what a search needs of each. A `List` is made of shared `block`s.

mod block;
mod listed;
mod text;

pub use self::block::{Block, Row};
pub use self::listed::{List, Listed, MOST_FILES};
pub use self::text::searchable;
