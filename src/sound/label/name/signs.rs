//! How plainly a name says a key or a tempo, the least first.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum KeySign {
    /// The `B` of `Pad B`, which more often tells two versions apart.
    Doubtful,
    /// `wata_d`
    Lone,
    /// `Keys D`
    OfAnInstrument,
    /// `F#`, `C3` or `120 F`
    Placed,
    /// `8A`
    Camelot,
    /// `am`
    Small,
    /// `Am`
    Short,
    /// `A min`
    Long,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TempoSign {
    /// Only the sound or its length can tell.
    Doubtful,
    /// It is in the name of something that loops.
    Bare,
    /// It stands beside a key.
    Placed,
    AfterBpm,
    BeforeBpm,
    JoinedToBpm,
}
