//! The plugin without a host or a window. Whoever calls it gives it the time.
//!
//! An `App` holds one `model`. `tick` brings in what the `input` has heard and the `queue` of jobs has
//! found, `scene` is what the editor draws, and `apply` carries out its `actions`. `saved` is the model
//! as a project keeps it, and `readouts` is the answer as a host's parameters. The file on show has
//! its `outline`, its `playing` and its `dragging`.

mod actions;
mod application;
mod dragging;
mod folder_list;
mod history;
mod input;
mod job;
mod model;
mod outline;
mod playing;
mod project_key;
mod queue;
pub mod readouts;
mod saved;
mod task;

pub use self::application::App;
pub use self::input::{Settings, SharedListener, Signals, SongPlace, Wake, peak};
pub use self::job::Services;
pub use self::project_key::Instances;
pub use self::saved::{Fields, is_newer};
pub use crate::audition::AuditionOutput;
