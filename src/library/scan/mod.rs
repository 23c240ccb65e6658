//! Keeps a `List` up to date.
//!
//! A `Scan` owns a `thread`, on which the `scanner` cuts each `root`'s walk into `runs`, and makes a
//! block of each run that has changed. The blocks are `stored`, and reach the windows by the `exchange`.

mod exchange;
mod root;
mod runs;
mod scanner;
mod stored;
mod thread;

pub use self::exchange::{ScanReport, ScanServices, Stage};
pub use self::root::Presence;
pub use self::thread::{Scan, Watch};
