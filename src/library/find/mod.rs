//! Finding files in a list: `words` says what a search means, a `Query` which files have it, and
//! `rows` puts those in order.

mod query;
mod rows;
#[cfg(test)]
mod tests;
mod words;

pub use self::query::Query;
pub use self::rows::{ListView, Rows, Sorted};
pub use self::words::Meaning;
