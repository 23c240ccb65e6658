//! Ways round the window of nice-plug-egui 0.6, egui-baseview 0.9 and baseview 0.4.

pub mod grip;
pub mod host;
pub mod lost_button;
pub mod sizing;
pub mod thread_watch;
