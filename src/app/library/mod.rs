//! The library in the plugin. All instances have one `shared` part, and each has a `browser` on it,
//! whose rows a `sort_job` puts in order.

mod browser;
mod shared;
mod sort_job;
mod steady_tempo;

pub use self::browser::{Browser, DroppedFolder};
pub use self::shared::{LibrarySlot, Membership};
