use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{fmt, io};

use crate::analysis::SAMPLE_RATES_HZ;

const MOST_CHANNELS: usize = 32;

/// Why a file could not be analysed. It displays as a sentence without the file's name.
#[derive(Debug)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Error {
    /// It is a folder, a pipe or a device.
    NotAFile,
    /// It has no bytes.
    Empty,
    /// Its content is not audio.
    NotAudio,
    /// It is audio of this kind, which Keyglass cannot decode.
    Unsupported(String),
    /// It is encrypted.
    CopyProtected,
    /// Its header makes no sense, or none of its audio does.
    Damaged(String),
    /// A part of it is larger than Keyglass will hold in memory.
    TooLarge(String),
    /// Its header claims this sample rate.
    Rate(f64),
    /// Its header claims this many channels.
    Channels(usize),
    /// The decoder panicked.
    Panic(String),
    // These may pass, so the cache cannot keep them. Its format needs such variants to be last.
    /// The system could not open or read it.
    #[cfg_attr(feature = "library", serde(skip))]
    Io(io::Error),
    /// The caller stopped the analysis.
    #[cfg_attr(feature = "library", serde(skip))]
    Cancelled,
    /// It is not the file that was analysed.
    #[cfg_attr(feature = "library", serde(skip))]
    Changed,
}

impl Error {
    pub(super) fn damaged(cause: impl Into<String>) -> Self {
        Self::Damaged(cause.into())
    }

    pub(super) fn unsupported(name: impl Into<String>) -> Self {
        Self::Unsupported(name.into())
    }

    /// All that `work` could leave half done must be dropped with it.
    pub(crate) fn catch_panic<T, E: From<Self>>(
        work: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied());
            Err(Self::Panic(text.unwrap_or("it gave no reason").to_owned()).into())
        })
    }

    pub(super) fn check_limits(rate_hz: f64, channels: usize) -> Result<(), Self> {
        if !SAMPLE_RATES_HZ.contains(&rate_hz) {
            Err(Self::Rate(rate_hz))
        } else if !(1..=MOST_CHANNELS).contains(&channels) {
            Err(Self::Channels(channels))
        } else {
            Ok(())
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) if error.kind() == io::ErrorKind::NotFound => {
                write!(f, "No such file or folder: it was not found.")
            }
            Self::Io(error) => write!(f, "It cannot be read: {error}."),
            Self::NotAFile => write!(f, "It is a folder or a device, not a file."),
            Self::Empty => write!(f, "The file is empty."),
            Self::NotAudio => write!(f, "It is not audio in any format that Keyglass knows."),
            Self::Unsupported(format) => {
                write!(f, "{format} is not supported: convert it to WAV or FLAC.")
            }
            Self::CopyProtected => write!(f, "It is copy-protected (DRM), and cannot be read."),
            Self::Damaged(cause) => write!(f, "The file is damaged: {cause}."),
            Self::TooLarge(cause) => write!(f, "It is past a limit: {cause}."),
            Self::Rate(rate_hz) => {
                let (lowest, highest) = SAMPLE_RATES_HZ.into_inner();
                // Rounded away from the limits, or it might read as one of them.
                let whole = if *rate_hz < lowest { rate_hz.floor() } else { rate_hz.ceil() };
                let rate = if whole < 1e12 { format!("{whole}") } else { format!("{whole:e}") };
                write!(
                    f,
                    "It claims a sample rate of {rate} Hz; {lowest} to {highest} can be read."
                )
            }
            Self::Channels(count) => {
                write!(f, "It claims {count} channels; 1 to {MOST_CHANNELS} can be read.")
            }
            Self::Panic(message) => write!(f, "The decoder failed on it: {message}."),
            Self::Changed => write!(f, "The file has changed since it was analysed."),
            Self::Cancelled => write!(f, "The analysis was cancelled."),
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::damaged("it ends before its audio begins"),
            _ => Self::Io(error),
        }
    }
}

/// Why only part of a file was analysed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Warning {
    /// It holds less audio than it says.
    CutShort,
    /// Some of its frames could not be decoded.
    DamagedFrames,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::CutShort => "The file is cut short, and was analysed as far as it goes.",
            Self::DamagedFrames => "Some of the file is damaged, and was left out.",
        })
    }
}
