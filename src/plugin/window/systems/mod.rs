//! All that differs between systems, behind one `System`.

pub mod drop_zone;
#[cfg(unix)]
mod pin;
pub mod system;

#[cfg(target_os = "macos")]
mod macos;
#[cfg(windows)]
mod windows;
#[cfg(all(unix, not(target_os = "macos")))]
mod x11;

#[cfg(target_os = "macos")]
pub use self::macos::MacOs as Native;
#[cfg(windows)]
pub use self::windows::Windows as Native;
#[cfg(all(unix, not(target_os = "macos")))]
pub use self::x11::X11 as Native;
