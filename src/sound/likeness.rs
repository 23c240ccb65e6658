//! Recognises a sound that a project saved without an id.

use std::path::Path;

use twox_hash::XxHash3_64;

use crate::analysis::{Method, Reading, Verdict};

const SAME_LENGTH_S: f64 = 1e-6;
// The network picks the frames that make the chroma, so each release's differs a little in any note's
// strength. The more else is known to agree, the more of that is allowed.
/// With the same path and length, but another key or root.
const CHROMA_IN_PLACE: f32 = 0.25;
/// With the same name. This keeps 96% of pitched sounds, and admits one other piece in a key in 1,800.
const CHROMA_BY_NAME: f32 = 0.1;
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
    #[cfg_attr(feature = "library", serde(default))]
    verdict: Verdict,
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
            verdict: heard.verdict,
            chroma: heard.chroma,
        }
    }

    pub fn matches(&self, other: &Self) -> bool {
        let notes = self.chroma.iter().zip(other.chroma);
        let distance = notes.map(|(own, other)| (own - other).abs()).fold(0.0, f32::max);
        let is_as_long = (self.duration_s - other.duration_s).abs() < SAME_LENGTH_S;
        let is_other_method = self.is_classic != other.is_classic;
        let is_alike_by_name = self.name == other.name && distance < CHROMA_BY_NAME;
        match &self.path_hash {
            None if self.name == other.name => {
                is_alike_by_name || is_other_method && other.path_hash.is_none()
            }
            Some(_) if self.path_hash == other.path_hash => {
                // Such a chroma comes from a few stray frames, and another release picks others.
                let is_unpitched = [self.verdict, other.verdict].contains(&Verdict::NoKey);
                let is_heard_alike = self.verdict == other.verdict || distance < CHROMA_IN_PLACE;
                is_as_long && (is_heard_alike || is_unpitched || is_other_method)
            }
            _ => {
                let is_identical = distance < IDENTICAL_CHROMA && self.chroma != [0.0; 12];
                is_as_long && (is_alike_by_name || is_identical)
            }
        }
    }
}

#[test]
fn a_sound_is_known_again_when_another_release_hears_it_a_little_differently() {
    let in_a_key = Verdict::Key("Am".parse().unwrap());
    let sound = |path: &str, duration_s, verdict, change| {
        let mut heard = Reading { verdict, chroma: [0.2; 12], ..Reading::default() };
        heard.chroma[9] += change;
        Likeness::new(&path[3..], Some(Path::new(path)), duration_s, &heard)
    };
    let [keys, relative, growl] = [in_a_key, Verdict::Key("C".parse().unwrap()), Verdict::NoKey]
        .map(|verdict| sound("/a/1", 4.0, verdict, 0.0));
    for (old, path, duration_s, change, is_it) in [
        (&keys, "/a/1", 4.0, 0.6, true),
        (&relative, "/a/1", 4.0, 0.2, true),
        (&relative, "/a/1", 4.0, 0.4, false),
        (&keys, "/a/1", 4.1, 0.0, false),
        (&keys, "/b/1", 4.0, 0.05, true),
        (&keys, "/b/1", 4.0, 0.2, false),
        (&keys, "/a/2", 4.0, 0.0, true),
        (&keys, "/a/2", 4.0, 0.01, false),
        (&growl, "/a/1", 4.0, 0.7, true),
        (&growl, "/b/1", 4.0, 0.7, false),
    ] {
        assert_eq!(
            old.matches(&sound(path, duration_s, in_a_key, change)),
            is_it,
            "{path} {change}"
        );
    }
}

#[cfg(feature = "library")]
#[test]
fn a_verdict_that_the_user_s_data_holds_is_read_back() {
    // Never edit them: every later version must read them.
    for (stored, verdict) in [
        (r#"{"Key":{"tonic":9,"mode":"Minor"}}"#, Verdict::Key("Am".parse().unwrap())),
        (r#"{"Note":5}"#, Verdict::Note(crate::theory::PitchClass::new(5))),
        (r#""NoKey""#, Verdict::NoKey),
        (r#""Silence""#, Verdict::Silence),
        (r#""TooShort""#, Verdict::TooShort),
    ] {
        assert_eq!(serde_json::from_str::<Verdict>(stored).unwrap(), verdict);
    }
}
