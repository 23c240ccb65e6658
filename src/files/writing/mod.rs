//! Makes new files, and never changes one that is there.

mod new_file;
mod wave;

pub use self::new_file::NewFile;
pub use self::wave::{Trust, Wave, WaveLabels};
