//! What the app needs of the process that it is in.

use std::path::PathBuf;
use std::sync::Arc;

use super::input::Signals;

#[derive(Clone)]
pub struct Services {
    pub signals: Arc<Signals>,
    pub cache_folder: Option<PathBuf>,
    /// For the user's own data.
    pub data_folder: Option<PathBuf>,
    /// Ours, where fitted files are kept.
    pub home_folder: Option<PathBuf>,
    /// Lets every other thread go before the one that calls it.
    pub lower_priority: fn(),
}
