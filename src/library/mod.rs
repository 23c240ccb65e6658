//! Many files at once, for the command line and the editor. It is no part of the public interface.
//!
//! `walk` lists them, `batch` shares them among threads, and a `Search` gets each one's `Finding` from
//! the `cache` or by analysing it. `fit` says what it needs to go into a project, and `order` sorts.

mod batch;
mod cache;
mod cloud;
mod finding;
mod fit;
mod order;
mod search;
mod walk;

pub use self::batch::in_order;
pub use self::cloud::about_absent;
pub use self::finding::Finding;
pub use self::fit::{Fit, Project, Sound, SoundKind};
#[cfg(feature = "plugin")]
pub(crate) use self::fit::{reading_in_use, transposition, tuning_cents};
pub use self::order::{Column, SortKey};
pub use self::search::Search;
pub use self::walk::{Entry, Kind, count_absent, entries, walk};
