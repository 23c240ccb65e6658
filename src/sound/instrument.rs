//! What plays in a file.

/// Where a name has two, the earlier one counts: a "bass guitar" is a bass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
pub enum Instrument {
    Drums,
    Bass,
    Vocal,
    Pad,
    Guitar,
    Keys,
    Strings,
    Brass,
    Woodwind,
    Mallets,
    Fx,
    Synth,
    /// It plays notes, and no more is known.
    Melody,
}

const IDS: [(Instrument, &str); 13] = [
    (Instrument::Drums, "drums"),
    (Instrument::Bass, "bass"),
    (Instrument::Vocal, "vocal"),
    (Instrument::Pad, "pad"),
    (Instrument::Guitar, "guitar"),
    (Instrument::Keys, "keys"),
    (Instrument::Strings, "strings"),
    (Instrument::Brass, "brass"),
    (Instrument::Woodwind, "woodwind"),
    (Instrument::Mallets, "mallets"),
    (Instrument::Fx, "fx"),
    (Instrument::Synth, "synth"),
    (Instrument::Melody, "melody"),
];

impl Instrument {
    pub fn all() -> impl Iterator<Item = Self> {
        IDS.iter().map(|known| known.0)
    }

    /// As the JSON output and the saved state have it.
    pub fn id(self) -> &'static str {
        IDS[self as usize].1
    }

    pub fn from_id(id: &str) -> Option<Self> {
        IDS.iter().find(|known| known.1 == id).map(|known| known.0)
    }

    /// Whether it needs a key, even where none is heard.
    pub fn has_pitch(self) -> bool {
        !matches!(self, Self::Drums | Self::Fx)
    }
}

#[test]
fn each_has_its_own_id() {
    assert!(IDS.iter().all(|&(instrument, id)| instrument.id() == id));
}
