//! Every key and tempo that a file is said to have, and how reliable each kind of saying is.

use std::path::Path;

use super::folders::{Folder, Folders};
use super::maker_label::{Claim, Origin};
use super::name::{Context, KeySign, Name, TempoSign};
use super::words::Words;
use crate::analysis::Verdict;
use crate::files::{Embedded, FileAnalysis, Guesses};
use crate::sound::kind::LONGEST_STAB_S;
use crate::theory::Key;

// The first was set on the evaluation's loops. The others follow from its order.
const WHOLE_KEY: f32 = 0.882;
/// A root that stands where makers put one.
pub const PLACED: f32 = 0.85;
/// A kit's key may not be that of each of its sounds, and a signature may be a default.
const SHARED_KEY: f32 = 0.8;
/// A tag is often another detector's guess.
const OTHER_KEY: f32 = 0.6;
const LONE_LETTER: f32 = 0.35;
/// It is more often something else.
const DOUBTFUL: f32 = 0.15;

const MIDI_BPM: f32 = 0.99;
const MARKED_BPM: f32 = 0.95;
const PLACED_BPM: f32 = 0.85;
const OTHER_BPM: f32 = 0.8;
const BARE_BPM: f32 = 0.7;
/// What editors write when nobody has set one, and how often it is right even so.
const DEFAULT_BPM: (f32, f32) = (120.0, 0.3);

impl Origin {
    /// A key or a root that stands here in the usual way.
    pub fn claims_key(self, value: Verdict) -> Claim<Verdict> {
        let reliability = match (self, value.key()) {
            (Self::Name | Self::Chunk, Some(_)) => WHOLE_KEY,
            (Self::Name | Self::Folder, None) => PLACED,
            (Self::Folder | Self::Midi, _) => SHARED_KEY,
            (Self::Tag | Self::Chunk, _) => OTHER_KEY,
        };
        Claim { value, origin: self, reliability }
    }

    /// The same, for a tempo.
    pub fn claims_bpm(self, value: f32) -> Claim<f32> {
        let reliability = match self {
            Self::Midi => MIDI_BPM,
            Self::Name => MARKED_BPM,
            Self::Chunk if value == DEFAULT_BPM.0 => DEFAULT_BPM.1,
            Self::Tag | Self::Chunk | Self::Folder => OTHER_BPM,
        };
        Claim { value, origin: self, reliability }
    }

    pub(super) fn key_by(self, (sign, value): (KeySign, Verdict)) -> Claim<Verdict> {
        let usual = self.claims_key(value);
        let reliability = match sign {
            KeySign::Doubtful => DOUBTFUL,
            KeySign::Lone => LONE_LETTER,
            KeySign::OfAnInstrument => OTHER_KEY,
            _ => usual.reliability,
        };
        Claim { reliability, ..usual }
    }

    pub(super) fn bpm_by(self, (sign, value): (TempoSign, f32)) -> Claim<f32> {
        let usual = self.claims_bpm(value);
        let reliability = match sign {
            TempoSign::Doubtful => DOUBTFUL,
            TempoSign::Bare | TempoSign::Placed if self == Self::Folder => DOUBTFUL,
            TempoSign::Bare => BARE_BPM,
            TempoSign::Placed => PLACED_BPM,
            _ => usual.reliability,
        };
        Claim { reliability, ..usual }
    }
}

impl<T> Claim<T> {
    /// For a folder that is not the file's own, and may be some project's.
    pub(super) fn doubted(self) -> Self {
        Self { reliability: DOUBTFUL, ..self }
    }
}

/// Of equals, the first goes first.
pub struct Claims {
    pub keys: Vec<Claim<Verdict>>,
    pub tempos: Vec<Claim<f32>>,
    pub words: Words,
}

impl Claims {
    /// What was heard only tells what a bare letter or number can mean.
    pub fn read(path: Option<&Path>, file: &FileAnalysis, folders: &Folders) -> Self {
        let (heard, duration_s) = (&file.reading, file.duration_s);
        let folder = path.map(|path| folders.of(path)).unwrap_or_default();
        let name =
            Name::of_file(&path.and_then(Path::file_name).unwrap_or_default().to_string_lossy());
        let words = Words::of(&name, &folder.words);
        let is_short = heard.tempo.is_none() && duration_s < LONGEST_STAB_S;
        let context = Context {
            is_one_note: matches!(heard.verdict, Verdict::Note(_))
                || is_short && (heard.verdict.key().is_some() || words.is_pitched()),
            is_pitched: words.is_pitched(),
            is_drums: words.drum_odds > 0.0,
            may_loop: words.loop_odds > 0.0 || words.drum_odds > 0.0,
            duration_s,
            neighbours: Some(&|| folder.neighbours()),
        };
        let key = name.key(&context);
        let tempos = name.tempos(&context, key.is_some()).into_iter();
        let mut claims = Self {
            keys: Vec::from_iter(key.map(|key| Origin::Name.key_by(key))),
            tempos: tempos.map(|tempo| Origin::Name.bpm_by(tempo)).collect(),
            words,
        };
        claims.add_embedded(&file.embedded);
        match file.embedded.fitted {
            // Its folders are named after what it was before.
            Some(Guesses { root, bpm }) => {
                claims.keys.retain(|claim| claim.value.root() != root);
                claims.tempos.retain(|claim| bpm.is_none_or(|bpm| (claim.value - bpm).abs() > 0.5));
            }
            None => claims.add_folder(&folder),
        }
        // The name keeps its marks when a DAW has dropped the tags.
        let [is_key_guessed, is_bpm_guessed] = name.guesses();
        claims.keys.retain(|_| !is_key_guessed);
        claims.tempos.retain(|_| !is_bpm_guessed);
        claims
    }

    fn add_embedded(&mut self, embedded: &Embedded) {
        let chunks = embedded.chunks;
        // A tag may add the mode to a chunk's root.
        let is_in_the_tag = |root| embedded.tag_key.is_some_and(|key| key.tonic == root);
        let root = chunks.root.filter(|&root| chunks.mode.is_some() || !is_in_the_tag(root));
        let in_chunk = root.map(|root| {
            chunks.mode.map_or(Verdict::Note(root), |mode| Verdict::Key(Key::new(root, mode)))
        });
        let keys = [
            (Origin::Chunk, in_chunk),
            (Origin::Midi, embedded.midi_key.map(Verdict::Key)),
            (Origin::Tag, embedded.tag_key.map(Verdict::Key)),
        ];
        self.keys
            .extend(keys.into_iter().filter_map(|(origin, key)| Some(origin.claims_key(key?))));
        let in_chunk = chunks.bpm.map(|bpm| {
            let usual = Origin::Chunk.claims_bpm(bpm);
            if chunks.is_apple_loop { Claim { reliability: MARKED_BPM, ..usual } } else { usual }
        });
        let others = [(Origin::Midi, embedded.midi_bpm), (Origin::Tag, embedded.tag_bpm)];
        let others = others.into_iter().filter_map(|(origin, bpm)| Some(origin.claims_bpm(bpm?)));
        self.tempos.extend(in_chunk.into_iter().chain(others));
    }

    /// A file's own name knows better than its folder's.
    fn add_folder(&mut self, folder: &Folder) {
        let named_key = self.keys.iter().find(|claim| claim.origin == Origin::Name);
        if named_key.is_none_or(|claim| claim.reliability <= LONE_LETTER) {
            self.keys.extend(folder.key);
        }
        self.tempos.extend(&folder.tempos);
    }
}
