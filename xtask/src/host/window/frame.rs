//! The host's window round the editor, as each system provides it.

use std::ffi::c_void;

use anyhow::Result;

use crate::host::plugin::Pixels;

pub trait Frame: Sized + Send + Sync {
    /// An ordinary window, which a person can move, resize and close.
    fn titled(title: &str) -> Result<Self>;
    fn handle(&self) -> *mut c_void;
    fn fit(&self, size: Pixels) -> Result<()>;
    /// Has the editor painted again: at once, where the system can do that.
    fn repaint(&self);
    fn size(&self) -> Result<Pixels>;
    fn is_closed(&self) -> bool;
    /// Lets the editor run.
    fn pause(&self, seconds: f64);
}
