//! Reads a file's or a folder's name. A false label is worse than none, so a spelling that could be
//! something else, such as a bare letter or number, comes with a sign of how far to trust it.

mod context;
mod foreign;
mod key;
mod mentions;
mod neighbours;
mod removal;
mod root;
mod signs;
mod spelling;
mod tempo;
#[cfg(test)]
mod tests;
mod vocabulary;
mod words;

pub use self::context::Context;
pub use self::mentions::Mentions;
pub use self::neighbours::Neighbours;
pub use self::signs::{KeySign, TempoSign};
pub use self::vocabulary::Mention;
pub use self::words::{GUESS_MARK, Name};
