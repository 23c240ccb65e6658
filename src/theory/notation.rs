use super::Key;

/// A way to write keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `F# minor`
    #[default]
    Names,
    /// `11A`
    Camelot,
    /// `4m`
    OpenKey,
}

impl Notation {
    /// `key` in this notation, in ASCII.
    pub fn write(self, key: Key) -> String {
        match self {
            Self::Names => key.to_string(),
            Self::Camelot => key.camelot().to_string(),
            Self::OpenKey => key.camelot().open_key(),
        }
    }
}
