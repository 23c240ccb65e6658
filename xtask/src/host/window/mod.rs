//! The editor in a real window. Every system has a `Frame` for it. X11 and Windows also have a
//! `Puppet`, through which `user` works it as a person would.

#[cfg(windows)]
mod drag_source;
#[cfg(windows)]
mod drop_target;
mod editor;
mod frame;
#[cfg(target_os = "macos")]
mod macos;
#[cfg(not(target_os = "macos"))]
pub mod places;
#[cfg(not(target_os = "macos"))]
mod puppet;
#[cfg(not(target_os = "macos"))]
mod user;
#[cfg(windows)]
mod windows;
#[cfg(target_os = "linux")]
mod x11;

pub use self::editor::EditorWindow;
#[cfg(not(target_os = "macos"))]
pub use self::puppet::Key;
#[cfg(windows)]
pub use self::windows::Screen;
#[cfg(target_os = "linux")]
pub use self::x11::Screen;
