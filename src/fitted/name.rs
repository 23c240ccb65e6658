//! What a fitted file is called.

use std::path::Path;

use crate::analysis::Verdict;
use crate::files::is_unprintable;
use crate::files::writing::Trust;
use crate::sound::{GUESS_MARK, OldLabels, Sound};
use crate::theory::Mode;

/// With its labels and a number, it stays within any file system's 255 bytes, and well within
/// Windows's limit for a whole path.
const MOST_STEM_BYTES: usize = 120;

#[derive(Clone, Debug, PartialEq)]
pub struct Labels {
    old: OldLabels,
    pub key: Option<(Verdict, Trust)>,
    pub bpm: Option<(f32, Trust)>,
}

impl Labels {
    pub fn of_old(sound: &Sound) -> Self {
        Self { old: OldLabels::of(sound), key: None, bpm: None }
    }

    /// As in `Warm keys Am 140 BPM`.
    pub fn name(&self, source: &Path) -> String {
        let marked = |words: String, trust| match trust {
            Trust::Guessed => format!("{words} {GUESS_MARK}"),
            _ => words,
        };
        let key = self.key.and_then(|(key, trust)| Some(marked(key_words(key)?, trust)));
        let bpm = self
            .bpm
            .map(|(bpm, trust)| marked(format!("{} BPM", (100.0 * bpm).round() / 100.0), trust));
        let stem = source.file_stem().unwrap_or_default().to_string_lossy();
        let stem =
            if key.is_none() && bpm.is_none() { stem.into() } else { self.old.taken_from(&stem) };
        let is_unsafe = |c: char| is_unprintable(c) || r#"/\:*?"<>|"#.contains(c);
        let stem = stem[..stem.floor_char_boundary(MOST_STEM_BYTES)].replace(is_unsafe, "_");
        // A dot would hide it, and a dash make an option of it.
        let stem = stem.trim_start_matches(['.', '-', ' ']).trim_end();
        let stem = if stem.is_empty() { "Sample" } else { stem };
        [key, bpm].into_iter().flatten().fold(stem.to_owned(), |name, words| name + " " + &words)
    }
}

fn key_words(verdict: Verdict) -> Option<String> {
    let root = verdict.root_name()?;
    Some(match verdict.key().map(|key| key.mode) {
        Some(Mode::Minor) => format!("{root}m"),
        Some(Mode::Major) => format!("{root}maj"),
        None => format!("root {root}"),
    })
}
