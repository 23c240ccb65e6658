//! The plugin without a host or a window. Whoever calls it gives it the time.
//!
//! An `App` holds one `model`. `tick` brings in what the `input` has heard and the `queue` of jobs has
//! found, `scene` is what the editor draws, and `apply` carries out its `actions`. `saved` is the model
//! as a project keeps it, and `readouts` is the answer as a host's parameters. The file on show has
//! its `picking`, its `outline`, its `playing` and its `dragging`. `browsing` works the `library`.

mod actions;
mod application;
mod browsing;
mod dragging;
mod history;
mod input;
mod instances;
mod job;
mod library;
mod model;
mod outline;
mod picking;
mod playing;
mod project_key;
mod queue;
pub mod readouts;
mod saved;
mod services;
mod task;

pub use self::application::App;
pub use self::input::{Settings, SharedListener, Signals, SongPlace, Wake, peak};
pub use self::instances::Instances;
pub use self::saved::{Fields, is_newer};
pub use self::services::Services;
pub use crate::audition::AuditionOutput;
