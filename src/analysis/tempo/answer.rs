/// Tempos this near each other are the same.
const TOLERANCE: f32 = 0.04;

pub const SURE: f32 = 0.6;

/// A steady pulse.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Tempo {
    /// Beats a minute: from 50 to 220, or what a MIDI file says. It is a whole number whenever the
    /// evidence allows.
    pub bpm: f32,
    /// The chance that `bpm`, or half or double it, is right within 4%.
    ///
    /// While a sound goes on, it crosses the line of [`is_sure`](Self::is_sure) only after a while.
    pub confidence: f32,
}

impl Tempo {
    /// Whether it is shown without a question mark.
    pub fn is_sure(self) -> bool {
        self.confidence >= SURE
    }

    /// The same pulse, halved or doubled until it is within 4% of `bpm`. None if it never is.
    pub fn counted_near(self, bpm: f32) -> Option<Self> {
        let counted = self.bpm * (bpm / self.bpm).log2().round().exp2();
        is_near(counted, bpm).then_some(Self { bpm: counted, ..self })
    }
}

pub fn is_near(bpm: f32, other: f32) -> bool {
    (bpm - other).abs() <= TOLERANCE * other
}

/// Near, or near half or double.
pub fn is_akin(bpm: f32, other: f32) -> bool {
    [1.0, 0.5, 2.0].into_iter().any(|octave| is_near(octave * bpm, other))
}
