//! Recognises a sound that a project saved without an id.

use std::path::Path;

use twox_hash::XxHash3_64;

use crate::analysis::{Method, Reading};

/// Two analyses of one sound differ by less than these, in its length and in any note's strength.
const SAME_LENGTH_S: f64 = 1e-6;
const SAME_CHROMA: f32 = 0.02;
/// No two sounds are this near, so their names need not agree.
const IDENTICAL_CHROMA: f32 = 1e-4;

/// The user's data holds it as it is.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub struct Likeness {
    name: String,
    path_hash: Option<String>,
    /// Zero where a project did not save it.
    pub duration_s: f64,
    is_classic: bool,
    chroma: [f32; 12],
}

impl Likeness {
    pub fn new(name: &str, path: Option<&Path>, duration_s: f64, heard: &Reading) -> Self {
        let hash = |path: &Path| XxHash3_64::oneshot(path.as_os_str().as_encoded_bytes());
        Self {
            name: name.to_owned(),
            path_hash: path.map(|path| format!("{:016x}", hash(path))),
            duration_s,
            is_classic: heard.method == Method::Classic,
            chroma: heard.chroma,
        }
    }

    pub fn matches(&self, other: &Self) -> bool {
        let notes = self.chroma.iter().zip(other.chroma);
        let distance = notes.map(|(own, other)| (own - other).abs()).fold(0.0, f32::max);
        let is_as_long = (self.duration_s - other.duration_s).abs() < SAME_LENGTH_S;
        match &self.path_hash {
            None if self.name == other.name => {
                distance < SAME_CHROMA
                    || self.is_classic != other.is_classic && other.path_hash.is_none()
            }
            Some(_) if self.path_hash == other.path_hash => {
                is_as_long && (distance < SAME_CHROMA || self.is_classic != other.is_classic)
            }
            _ => is_as_long && distance < IDENTICAL_CHROMA && self.chroma != [0.0; 12],
        }
    }
}
