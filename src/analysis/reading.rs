use super::{Method, Tempo};
use crate::theory::{HeardChord, Key, NoteName, PitchClass, Scale, Tonality};

/// What was heard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub enum Verdict {
    /// Music in this key.
    Key(Key),
    /// One pitch, such as an 808, which is neither major nor minor.
    Note(PitchClass),
    /// Drums or noise.
    NoKey,
    /// No sound.
    Silence,
    /// Too little audio to say.
    #[default]
    TooShort,
}

impl Verdict {
    /// The `status` of the JSON output and the saved state.
    pub fn status(self) -> &'static str {
        match self {
            Self::Key(_) => "key",
            Self::Note(_) => "note",
            Self::NoKey => "no_key",
            Self::Silence => "silence",
            Self::TooShort => "too_short",
        }
    }

    /// Its names in data.
    pub fn labels(self) -> Labels {
        Labels {
            status: self.status(),
            key: self.key().map(|key| key.to_string()),
            camelot: self.key().map(|key| key.camelot().to_string()),
            root: self.root_name().map(|root| root.to_string()),
        }
    }

    /// The key, if there is one.
    pub fn key(self) -> Option<Key> {
        match self {
            Self::Key(key) => Some(key),
            _ => None,
        }
    }

    /// The key's tonic, or the single note.
    pub fn root(self) -> Option<PitchClass> {
        match self {
            Self::Key(key) => Some(key.tonic),
            Self::Note(note) => Some(note),
            _ => None,
        }
    }

    /// The [root](Verdict::root), spelled as its key spells it.
    pub fn root_name(self) -> Option<NoteName> {
        self.key().map(Key::tonic_name).or(self.root().map(PitchClass::name))
    }

    /// The same kind of answer, this many semitones higher.
    pub fn transposed(self, semitones: i32) -> Self {
        match self {
            Self::Key(key) => Self::Key(key.transposed(semitones)),
            Self::Note(note) => Self::Note(note.transposed(semitones)),
            other => other,
        }
    }

    /// Whether there was enough sound to judge.
    pub fn is_answer(self) -> bool {
        !matches!(self, Self::Silence | Self::TooShort)
    }
}

/// A verdict as the JSON, the CSV and the saved state write it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(serde::Serialize))]
pub struct Labels {
    /// As [`Verdict::status`].
    pub status: &'static str,
    /// `F# minor`.
    pub key: Option<String>,
    /// `11A`.
    pub camelot: Option<String>,
    /// `F#`.
    pub root: Option<String>,
}

/// The analysis so far.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Reading {
    /// The answer. A near tie stays with the key that led first, and ends with equal chances.
    pub verdict: Verdict,
    /// The scale on the key's tonic: plain major or minor, unless another is clear. Learned names it.
    pub scale: Option<Scale>,
    /// The tempo, where there is a steady pulse. It comes with Learned, and drums have one too.
    pub tempo: Option<Tempo>,
    /// The chord, where the whole sound is just one. Learned names it.
    pub chord: Option<HeardChord>,
    /// The method that gave it.
    pub method: Method,
    /// By [`Key::index`]. Learned: each key's chance. Classic: each profile's cosine similarity.
    pub scores: [f32; Key::COUNT],
    /// From C: the chance of each root, if the sound is a single note. Learned gives them.
    pub root_chances: [f32; 12],
    /// The mean strength of each pitch class from C, of unit length. Zeros without sound.
    pub chroma: [f32; 12],
    /// The distance from A = 440 Hz, -50 to 50, sharp positive. Learned measures it.
    pub tuning_cents: Option<f32>,
    /// The sound heard, gaps of silence left out.
    pub heard_s: f32,
}

impl Reading {
    /// The [score](Reading::scores) of the key, if there is one.
    pub fn confidence(&self) -> Option<f32> {
        self.verdict.key().map(|key| self.scores[key.index()])
    }

    /// The chance that a single note's root is right. None for any other answer.
    pub fn root_confidence(&self) -> Option<f32> {
        let Verdict::Note(root) = self.verdict else { return None };
        Some(self.root_chances[root.index()])
    }

    /// The [confidence](Self::confidence), where that is a chance.
    pub(crate) fn chance(&self) -> Option<f32> {
        self.chance_of([self.verdict.key()?])
    }

    /// That the key, or the single note's root, is right.
    pub(crate) fn answer_chance(&self) -> Option<f32> {
        self.chance().or(self.root_confidence())
    }

    /// The chance that the music is in the key or its relative, which has the same notes.
    ///
    /// None without a key, and from Classic, whose scores are not chances.
    pub fn notes_confidence(&self) -> Option<f32> {
        let key = self.verdict.key()?;
        self.chance_of([key, key.relative()])
    }

    /// The chance that the music [mixes with](Key::mixes_with) `other`. None as above.
    pub fn chance_of_mixing_with(&self, other: Key) -> Option<f32> {
        self.verdict.key()?;
        self.chance_of(other.neighbours().into_iter().chain([other]))
    }

    fn chance_of(&self, keys: impl IntoIterator<Item = Key>) -> Option<f32> {
        let total: f32 = keys.into_iter().map(|key| self.scores[key.index()]).sum();
        (self.method == Method::Learned).then_some(total.min(1.0))
    }

    /// The key's tonic and its scale, which is the plain one if the method names none.
    pub fn tonality(&self) -> Option<Tonality> {
        let key = self.verdict.key()?;
        Some(self.scale.map_or(key.into(), |scale| Tonality::new(key.tonic, scale)))
    }

    /// With another answer, which has a plain scale and is not one chord.
    #[cfg(feature = "files")]
    pub(crate) fn with_answer(self, verdict: Verdict) -> Self {
        let scale = verdict.key().map(|key| Scale::plain(key.mode));
        if verdict == self.verdict { self } else { Self { verdict, scale, chord: None, ..self } }
    }

    /// As it would be of the same sound, this many semitones higher.
    #[cfg(feature = "plugin")]
    pub(crate) fn transposed(mut self, semitones: i32) -> Self {
        let steps = semitones.rem_euclid(12) as usize;
        self.scores
            .chunks_mut(12)
            .chain([&mut self.root_chances[..], &mut self.chroma])
            .for_each(|all| all.rotate_right(steps));
        let chord = self.chord.map(|chord| chord.transposed(semitones));
        Self { verdict: self.verdict.transposed(semitones), chord, ..self }
    }

    /// The two best other keys with their scores, if there is a key.
    pub fn runners_up(&self) -> Option<[(Key, f32); 2]> {
        self.next_best()
    }

    /// As [`runners_up`](Self::runners_up), for any number of them below 24.
    pub fn next_best<const COUNT: usize>(&self) -> Option<[(Key, f32); COUNT]> {
        let mut scores = self.scores;
        scores[self.verdict.key()?.index()] = f32::NEG_INFINITY;
        Some([(); COUNT].map(|()| {
            let next = index_of_largest(&scores);
            (Key::from_index(next), std::mem::replace(&mut scores[next], f32::NEG_INFINITY))
        }))
    }
}

/// The first, in a tie.
pub(super) fn index_of_largest(values: &[f32]) -> usize {
    let larger = |best: (usize, f32), (i, &value)| if value > best.1 { (i, value) } else { best };
    values.iter().enumerate().fold((0, f32::NEG_INFINITY), larger).0
}

/// `values` scaled to a Euclidean length of one. Zeros stay zeros.
pub(super) fn unit_length(values: [f64; 12]) -> [f64; 12] {
    let length = values.iter().map(|v| v * v).sum::<f64>().sqrt();
    values.map(|v| if length > 0.0 { v / length } else { 0.0 })
}
