//! Keyglass names the musical key of audio.
//!
//! With `default-features = false` this crate is [`analysis`] and [`theory`] alone.
//!
//! ```
//! use keyglass::analysis::{Analyzer, Method};
//!
//! // Two seconds of an A minor chord.
//! let sine = |hz: f32, n: u32| (std::f32::consts::TAU * hz * n as f32 / 44_100.0).sin() / 5.0;
//! let chord = |n| [110.0, 220.0, 261.63, 329.63].iter().map(|&hz| sine(hz, n)).sum();
//! let samples: Vec<f32> = (0..88_200).map(chord).collect();
//!
//! let mut analyzer = Analyzer::new(44_100.0, Method::Learned)?;
//! for block in samples.chunks(512) {
//!     analyzer.process(&[block]);
//! }
//! let key = analyzer.finish().verdict.key().ok_or("no key")?;
//! assert_eq!(format!("{key}, {}", key.camelot()), "A minor, 8A");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | feature | adds |
//! |---|---|
//! | `files` | the `files` module, which decodes and analyses audio files |
//! | `cli` (default) | the `keyglass` command |
//! | `plugin` (default) | the VST3 and CLAP entry points, and the editor |

#![warn(missing_docs)]

pub mod analysis;
#[cfg(feature = "plugin")]
mod audition;
#[cfg(feature = "files")]
pub mod files;
#[cfg(feature = "plugin")]
mod plugin;
pub mod theory;

// These are public only for the command line and the tests, and may change in any release.
#[cfg(feature = "plugin")]
#[doc(hidden)]
pub mod app;
#[cfg(feature = "plugin")]
#[doc(hidden)]
pub mod editor;
#[cfg(feature = "library")]
#[doc(hidden)]
pub mod fitted;
#[cfg(feature = "library")]
#[doc(hidden)]
pub mod library;
#[cfg(feature = "files")]
#[doc(hidden)]
pub mod render;
#[cfg(feature = "files")]
#[doc(hidden)]
pub mod sound;
