use std::str::FromStr;

use super::{Chord, ChordQuality, Key, Mode, ParseError, PitchClass, Scale, Tonality};

/// A chord as it sounds, in no key, and so with no spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub struct HeardChord {
    /// The note that it is built on.
    pub root: PitchClass,
    /// Its kind.
    pub quality: ChordQuality,
}

impl HeardChord {
    /// The triad on the key's tonic.
    pub const fn home_of(key: Key) -> Self {
        let is_major = matches!(key.mode, Mode::Major);
        Self {
            root: key.tonic,
            quality: if is_major { ChordQuality::Major } else { ChordQuality::Minor },
        }
    }

    /// As MIDI's numbers: the root in the bass, and then each note once in the octave round middle
    /// C, so that changes are smooth.
    pub fn voicing(self) -> impl Iterator<Item = u8> {
        const BASS_E: i32 = 40;
        const G_BELOW_MIDDLE_C: i32 = 55;
        let from = move |lowest: i32, step: i32| {
            (lowest as usize + self.root.transposed(step - lowest).index()) as u8
        };
        let upper = self.quality.steps().iter().map(move |&step| from(G_BELOW_MIDDLE_C, step));
        [from(BASS_E, 0)].into_iter().chain(upper)
    }

    /// Without its seventh.
    pub const fn triad(self) -> Self {
        Self { quality: self.quality.triad(), ..self }
    }

    /// The same kind, this many semitones higher.
    pub const fn transposed(self, semitones: i32) -> Self {
        Self { root: self.root.transposed(semitones), ..self }
    }

    /// As it is written in `tonality`, or without one, in the key that it is the tonic of.
    pub fn spelled(self, tonality: Option<Tonality>) -> Chord {
        let scale = if self.quality.has_minor_third() { Scale::Minor } else { Scale::Major };
        let own = Tonality::new(self.root, scale);
        let tonality = tonality.unwrap_or(own);
        let (steps, step) =
            (tonality.scale.steps(), tonality.tonic.semitones_to(self.root).rem_euclid(12));
        let degree = steps.iter().position(|&own| own == step).unwrap_or_else(|| {
            // A diminished chord leads upwards, so its root is a raised note. Others are borrowed.
            match self.quality {
                ChordQuality::Diminished => steps.iter().rposition(|&own| own < step).unwrap_or(0),
                _ => [0, 1, 1, 2, 2, 3, 4, 4, 5, 5, 6, 6][step as usize],
            }
        });
        let root = self.root.spelled_on(tonality.key().tonic_name().letter + degree);
        let raised_semitones = step - steps[degree];
        // Nobody wants to read B double flat for a passing A.
        let is_odd = raised_semitones != 0 && (self.root.is_natural() || root.has_two_signs());
        let root = if is_odd { own.key().tonic_name() } else { root };
        Chord { root, quality: self.quality, degree, raised_semitones }
    }
}

/// Reads a [label](Chord::label).
impl FromStr for HeardChord {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let read = || {
            let (root, suffix) = text.trim().split_once(':').unwrap_or((text, "maj"));
            let is_meant = |quality: &ChordQuality| quality.suffixes()[0] == suffix;
            let quality = ChordQuality::ALL.into_iter().find(is_meant)?;
            Some(Self { root: root.parse().ok()?, quality })
        };
        read().ok_or_else(|| ParseError::new(text, "a chord such as A:min, Bb:maj or G:7"))
    }
}
