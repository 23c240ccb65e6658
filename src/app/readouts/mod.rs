//! The answer in use, as read-only parameters for screen readers and hardware controllers.
//!
//! `summary` is the answer in few bits, `latest` holds the present one for any thread, and `parameter`
//! is what a host is told. nice-plug has no such parameters, so the plugin adds them to each format.

mod latest;
mod parameter;
mod summary;

pub use self::latest::{LatestSummary, ReadoutSender};
pub use self::parameter::Readout;
pub use self::summary::Summary;
