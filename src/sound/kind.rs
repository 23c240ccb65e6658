//! Whether a file is a loop, a one-shot or a song.

/// A chord or a stab has died away by then.
pub const LONGEST_STAB_S: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub enum Kind {
    Loop,
    OneShot,
    Song,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Loop, Self::OneShot, Self::Song];

    /// As the JSON output and the saved state have it.
    pub fn id(self) -> &'static str {
        match self {
            Self::Loop => "loop",
            Self::OneShot => "one_shot",
            Self::Song => "song",
        }
    }
}
