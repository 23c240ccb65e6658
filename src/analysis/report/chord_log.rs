use crate::theory::HeardChord;

const CAPACITY: usize = 512;

/// A stretch with one chord, or with none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "library", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ChordSpan {
    /// None for drums, a bare melody or silence.
    pub chord: Option<HeardChord>,
    /// When it began, within about a tenth of a second. Gaps of silence count as time.
    pub start_s: f32,
    /// When it ended, or how far it is known to last.
    pub end_s: f32,
    /// Whether it is a gap of silence.
    pub is_gap: bool,
    /// The network's mean chance for the chord, with or without a seventh.
    pub(crate) chance: f32,
}

impl ChordSpan {
    /// Whether the chord is clear enough to be trusted.
    pub fn is_sure(&self) -> bool {
        self.chance >= 0.6
    }

    /// How long it lasts.
    pub fn length_s(&self) -> f32 {
        self.end_s - self.start_s
    }
}

/// The chords as they were played, in fixed memory: when it is full, the oldest goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChordLog {
    spans: [ChordSpan; CAPACITY],
    count: usize,
    forgotten: usize,
    pub(crate) playing: Option<HeardChord>,
}

impl Default for ChordLog {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl ChordLog {
    pub(crate) const EMPTY: Self = {
        let span = ChordSpan { chord: None, start_s: 0.0, end_s: 0.0, is_gap: false, chance: 0.0 };
        Self { spans: [span; CAPACITY], count: 0, forgotten: 0, playing: None }
    };

    /// The oldest first. They touch, and run about two seconds behind the sound until that ends.
    ///
    /// The last two may yet change.
    pub fn spans(&self) -> &[ChordSpan] {
        &self.spans[..self.count]
    }

    /// How many spans came before those that are kept.
    pub fn forgotten(&self) -> usize {
        self.forgotten
    }

    /// The chord that sounds now.
    pub fn playing(&self) -> Option<HeardChord> {
        self.playing
    }

    /// Records what has held from the last entry until `end_s`, in place of that entry if it was
    /// another and lasted less than `shortest_s`.
    pub(crate) fn extend(&mut self, mut new: ChordSpan, shortest_s: f32) {
        let is_same = |old: &ChordSpan| (old.chord, old.is_gap) == (new.chord, new.is_gap);
        new.start_s = self.spans().last().map_or(0.0, |last| last.end_s);
        if new.end_s <= new.start_s {
            return;
        }
        if let Some(&last) = self.spans().last()
            && !is_same(&last)
            && !last.is_gap
            && last.length_s() < shortest_s
        {
            (new.start_s, self.count) = (last.start_s, self.count - 1);
        }
        if let Some(last) = self.spans[..self.count].last_mut().filter(|last| is_same(last)) {
            last.end_s = new.end_s;
            last.chance += (new.chance - last.chance) * new.length_s() / last.length_s();
            return;
        }
        if self.count == CAPACITY {
            self.spans.copy_within(1.., 0);
            (self.count, self.forgotten) = (CAPACITY - 1, self.forgotten + 1);
        }
        self.spans[self.count] = new;
        self.count += 1;
    }

    /// The sound ends at `end_s`. A last entry under `shortest_s` was only that end being heard.
    pub(crate) fn end_at(&mut self, end_s: f32, shortest_s: f32) {
        if let [.., before, last] = self.spans()
            && !before.is_gap
            && end_s - last.start_s < shortest_s
        {
            self.count -= 1;
        }
        if let Some(last) = self.spans[..self.count].last_mut() {
            last.end_s = end_s.max(last.start_s);
        }
    }

    pub(crate) fn transpose(&mut self, semitones: i32) {
        let chords = self.spans[..self.count].iter_mut().map(|span| &mut span.chord);
        for chord in chords.chain([&mut self.playing]).flatten() {
            *chord = chord.transposed(semitones);
        }
    }
}

#[test]
fn any_number_of_changes_leaves_spans_that_touch_differ_and_last() {
    let (mut log, mut rng) = (ChordLog::default(), fastrand::Rng::with_seed(5));
    for frame in 1..20_000u16 {
        let chord = ["C", "A:min", "N"][rng.usize(0..3)].parse().ok();
        log.extend(ChordSpan { chord, end_s: f32::from(frame), ..ChordSpan::default() }, 1.5);
    }
    assert!(log.forgotten() > 0 && log.spans().len() >= CAPACITY - 1);
    for pair in log.spans().windows(2) {
        assert!(pair[0].end_s == pair[1].start_s && pair[0].length_s() >= 1.5);
        assert_ne!(pair[0].chord, pair[1].chord);
    }
}
