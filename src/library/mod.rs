//! Many files at once, for the command line and the editor.
//!
//! `walk` lists them, `batch` shares them among threads, and a `Search` gets each one's `Sound` from
//! the `cache` or by analysing it. `rank` says how well it suits a project, and `order` sorts.

mod batch;
mod cache;
mod cloud;
mod item;
mod order;
mod rank;
mod search;
mod walk;

pub use self::batch::in_order;
pub use self::cache::cache_folder;
pub use self::cloud::about_absent;
pub use self::item::{Group, Item, ListView, Unreadable};
pub use self::order::{Column, SortKey};
pub use self::rank::Rank;
pub use self::search::Search;
pub use self::walk::{Entry, Kind, count_absent, entries, walk};
