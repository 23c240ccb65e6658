use std::{fmt, io};

use crate::files::error::Error;

/// Why a file was left as it was. It displays as a clause without the file's name.
#[derive(Debug)]
pub enum Refusal {
    /// It could not be read.
    Unreadable(Error),
    /// Keyglass does not write tags into this kind of file.
    Format(&'static str),
    /// It is marked as read-only, or the user may not write to it.
    ReadOnly,
    /// It has other names, which would keep the old content.
    HardLinked,
    /// Windows would not let it be replaced, as happens while another program has it open.
    InUse,
    /// Something might be lost, for this reason.
    Risk(&'static str),
    /// The copy could not be written, or put in its place.
    Io(io::Error),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(error) => {
                write!(f, "reading it again failed ({})", error.to_string().trim_end_matches('.'))
            }
            Self::Format(name) => write!(f, "Keyglass does not write tags into {name}"),
            Self::ReadOnly => write!(f, "it is read-only"),
            Self::HardLinked => write!(f, "it has a hard link, which would be broken"),
            Self::InUse => write!(f, "another program has it open, or it may not be replaced"),
            Self::Risk(cause) => f.write_str(cause),
            Self::Io(error) => write!(f, "its copy cannot be written or moved: {error}"),
        }
    }
}

impl std::error::Error for Refusal {}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Unreadable(error)
    }
}

impl From<io::Error> for Refusal {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
