//! What one pass over a file finds in it, and would do to it.

use std::hash::{DefaultHasher, Hasher};
use std::ops::Range;

use super::refusal::Refusal;
use crate::files::bytes::{Bytes, Endian};
use crate::files::metadata::{BPM, GUESSED_BPM, GUESSED_KEY, KEY, OTHER_BPM, OTHER_KEY};
use crate::files::metadata::{key_in_tag, tempo_in_tag};

/// All of a file's tags and indexes, which are in memory several times over while they are rewritten.
const MOST_HELD_BYTES: u64 = 64 << 20;
/// Of tags' items, boxes and pages. A day of Ogg has fewer.
const MOST_PARTS: usize = 2 << 20;

/// A tag that Keyglass writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// ID3's `TKEY`, Vorbis's `INITIALKEY`, or MP4's `initialkey`.
    Key,
    /// ID3's `TBPM`, Vorbis's `BPM`, or MP4's `tmpo`.
    Bpm,
    /// Ours alone: each repeats a value that is only a guess.
    GuessedKey,
    GuessedBpm,
}

impl Field {
    pub const ALL: [Self; 4] = [Self::Key, Self::Bpm, Self::GuessedKey, Self::GuessedBpm];

    /// As a Vorbis comment.
    pub fn name(self) -> &'static str {
        match self {
            Self::Key => KEY,
            Self::Bpm => BPM,
            Self::GuessedKey => GUESSED_KEY,
            Self::GuessedBpm => GUESSED_BPM,
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|field| field.name().eq_ignore_ascii_case(name))
    }

    /// The one that marks it as a guess.
    pub fn mark(self) -> Self {
        if self == Self::Key { Self::GuessedKey } else { Self::GuessedBpm }
    }
}

/// Part of a file that must be the same in its copy.
pub enum Kept {
    Fingerprint(u64),
    InFile(Range<u64>),
}

#[derive(Default)]
pub struct Draft {
    /// What to write. An empty text only takes the old one away. With none, a pass only looks.
    pub values: Vec<(Field, String)>,
    pub found: Vec<(Field, String)>,
    /// From fields that players turn to when ours lack. They are never changed.
    fallbacks: Vec<(Field, String)>,
    /// Why some programs will not see a key that is written.
    pub caveat: Option<&'static str>,
    pub kept: Vec<Kept>,
    /// Bytes of the file, and what takes their place. They do not overlap.
    pub edits: Vec<(Range<u64>, Vec<u8>)>,
    held_bytes: u64,
}

impl Draft {
    pub fn new(values: Vec<(Field, String)>) -> Self {
        Self { values, ..Self::default() }
    }

    pub fn written(&self) -> impl Iterator<Item = (Field, &str)> {
        self.values.iter().map(|value| (value.0, &*value.1)).filter(|value| !value.1.is_empty())
    }

    /// Counts `bytes` that a pass takes into memory.
    pub fn hold(&mut self, bytes: u64) -> Result<(), Refusal> {
        self.held_bytes = self.held_bytes.saturating_add(bytes);
        if self.held_bytes > MOST_HELD_BYTES {
            return Err(Refusal::Risk("its tags and indexes take more than 64 MB"));
        }
        self.check_room_for(0)
    }

    /// A tag or an index, to be rewritten.
    pub fn read(&mut self, bytes: &mut Bytes, range: Range<u64>) -> Result<Vec<u8>, Refusal> {
        self.hold(range.end - range.start)?;
        Ok(bytes.copy(range)?)
    }

    pub fn check_room_for(&self, parts: usize) -> Result<(), Refusal> {
        if parts.saturating_add(self.kept.len() + self.found.len()) > MOST_PARTS {
            return Err(Refusal::Risk("it has more than two million parts"));
        }
        Ok(())
    }

    pub fn keep(&mut self, bytes: &[u8]) {
        let mut hasher = DefaultHasher::new();
        hasher.write(bytes);
        self.kept.push(Kept::Fingerprint(hasher.finish()));
    }

    pub fn keep_range(&mut self, range: Range<u64>) {
        self.kept.push(Kept::InFile(range));
    }

    pub fn edit(&mut self, range: Range<u64>, bytes: Vec<u8>) {
        self.edits.push((range, bytes));
    }

    /// Notes one of a tag's items, and says whether it stays. `ours` is its field and its text.
    pub fn note_item(&mut self, item: &[u8], ours: Option<(Field, String)>) -> bool {
        let Some((field, text)) = ours else {
            self.keep(item);
            return true;
        };
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\0');
        // Players write a tempo of zero for none.
        if !text.is_empty() && (field, text.parse()) != (Field::Bpm, Ok(0.0)) {
            self.found.push((field, text.to_owned()));
        }
        self.values.iter().all(|value| value.0 != field)
    }

    /// As [`note_item`](Self::note_item), for a Vorbis comment or an MP4 item with this name and text.
    pub fn note_named_item(&mut self, item: &[u8], named: Option<(String, String)>) -> bool {
        let (name, text) = named.unwrap_or_default();
        if let Some(field) = Field::named(&name) {
            return self.note_item(item, Some((field, text)));
        }
        let field = match &*name {
            // Mixed In Key keeps data of its own here.
            OTHER_KEY => key_in_tag(&text).map(|_| Field::Key),
            OTHER_BPM => tempo_in_tag(&text).map(|_| Field::Bpm),
            _ => None,
        };
        self.fallbacks.extend(field.map(|field| (field, text.trim().to_owned())));
        self.note_item(item, None)
    }

    pub fn found(&self, field: Field) -> Vec<&str> {
        let lists = [&self.found, &self.fallbacks].map(|list| {
            Vec::from_iter(list.iter().filter(|found| found.0 == field).map(|found| &*found.1))
        });
        lists.into_iter().find(|texts| !texts.is_empty()).unwrap_or_default()
    }
}

/// A length or an offset, for a field of `width` bytes.
pub fn sized(number: u64, width: usize, endian: Endian) -> Result<Vec<u8>, Refusal> {
    endian.write(number, width).ok_or(Refusal::Risk("it would grow too large for its format"))
}
