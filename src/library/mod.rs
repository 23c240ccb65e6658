//! Many files at once, for the command line and the editor.
//!
//! `walk` lists them, `batch` shares them among threads, and a `Search` gets each one's `Sound` from
//! the `cache` or by analysing it, with its choices from the `user_data`. `rank` says how well it suits
//! a project, and `order` sorts. For the editor, a `scan` keeps a `list`, in which to `find` files.

mod batch;
mod cache;
mod cloud;
mod find;
mod item;
mod list;
mod lock;
mod order;
mod rank;
#[cfg(feature = "plugin")]
mod scan;
mod search;
mod user_data;
mod walk;

pub use self::batch::in_order;
pub use self::cache::cache_folder;
pub use self::cloud::about_absent;
pub use self::find::{ListView, Meaning, Query, Rows, Sorted};
pub use self::item::{Item, Unreadable};
pub use self::list::{Block, List, Listed, MOST_FILES};
pub use self::order::{Column, SortKey, Sorting};
pub use self::rank::Rank;
#[cfg(feature = "plugin")]
pub use self::scan::{Presence, Scan, ScanReport, ScanServices, Stage, Watch};
pub use self::search::Search;
pub use self::user_data::{Records, UserData, data_folder};
pub use self::walk::{Entry, Kind, count_absent, entries, outermost, walk};
