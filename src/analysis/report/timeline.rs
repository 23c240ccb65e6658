//! What counts as a change of key, for the editor, the history and the command line alike.

use crate::analysis::{Reading, Verdict};

const CAPACITY: usize = 64;
/// A key that holds this long in the recent sound is a change. Less is a waver.
const LASTING_S: f32 = 10.0;
/// The latest key has not had that time, and so counts while it has this chance.
const SURE: f32 = 0.6;
/// Or this one, once the key before has been left for a while.
const LIKELY: f32 = 0.35;
const ABSENT_S: f32 = 7.0;
/// About how long after a change the recent sound shows it.
const LAG_S: f32 = 2.5;

/// A stretch of sound with one answer. Times count sound alone, without the gaps of silence.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// The answer.
    pub verdict: Verdict,
    /// When it began.
    pub start_s: f32,
    /// When it ended, or the present.
    pub end_s: f32,
}

impl Segment {
    fn length_s(&self) -> f32 {
        self.end_s - self.start_s
    }
}

/// How the key has changed, in fixed memory: when it is full, the shortest stretch goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timeline {
    segments: [Segment; CAPACITY],
    count: usize,
    /// Whether the last segment has yet to last, and may be taken back.
    is_open: bool,
    /// The last key to have lasted, until it was last heard.
    lasting: Option<Segment>,
    /// What the recent sound says, and since when.
    latest: Segment,
}

impl Default for Timeline {
    fn default() -> Self {
        let latest = Segment::default();
        Self { segments: [latest; CAPACITY], count: 0, is_open: false, lasting: None, latest }
    }
}

impl Timeline {
    /// The oldest first. They start at zero and touch, and neighbours differ.
    ///
    /// A key must last 10 s to get one. The latest gets one sooner if it is sure, and may lose it.
    pub fn segments(&self) -> &[Segment] {
        &self.segments[..self.count]
    }

    /// Those that will stay.
    #[cfg(feature = "files")]
    pub(crate) fn lasting_segments(&self) -> &[Segment] {
        &self.segments[..self.count - usize::from(self.is_open)]
    }

    pub(super) fn lasting_key(&self) -> Option<Verdict> {
        self.lasting.map(|key| key.verdict)
    }

    /// Records the recent sound's answer up to `now_s`. Returns whether that is a change.
    pub(super) fn extend(&mut self, recent: &Reading, now_s: f32) -> bool {
        let verdict = recent.verdict;
        if !verdict.is_answer() {
            return false;
        }
        let start_s =
            if verdict == self.latest.verdict { self.latest.start_s } else { self.latest.end_s };
        self.latest = Segment { verdict, start_s, end_s: now_s };
        self.count = (self.count - usize::from(self.is_open)).max(1);
        self.segments[self.count - 1].end_s = now_s;
        let has_lasted = self.latest.length_s() >= LASTING_S;
        let left = self.lasting.filter(|before| {
            let least = if now_s - before.end_s >= ABSENT_S { LIKELY } else { SURE };
            before.verdict != verdict && (has_lasted || recent.chance() >= Some(least))
        });
        if let Some(before) = left {
            if self.count == CAPACITY {
                self.forget_shortest();
            }
            let last = &mut self.segments[self.count - 1];
            (last.verdict, last.end_s) = (before.verdict, (start_s - LAG_S).max(last.start_s));
            self.segments[self.count] = Segment { start_s: last.end_s, ..self.latest };
            self.count += 1;
        }
        self.is_open = left.is_some() && !has_lasted;
        if has_lasted || self.lasting_key() == Some(verdict) {
            self.lasting = Some(self.latest);
        }
        left.is_some()
    }

    /// Where the key never changed, it is the answer, which has weighed all of the sound.
    pub(super) fn name_if_unchanged(&mut self, answer: Verdict) {
        if self.count == 1 && answer.is_answer() {
            self.segments[0].verdict = answer;
        }
    }

    fn forget_shortest(&mut self) {
        let length_s = |index: usize| self.segments[index].length_s();
        let first = (1..CAPACITY - 1).fold(1, |a, b| if length_s(b) < length_s(a) { b } else { a });
        let rejoins = self.segments[first - 1].verdict == self.segments[first + 1].verdict;
        let last = first + usize::from(rejoins);
        self.segments[first - 1].end_s = self.segments[last].end_s;
        self.segments.copy_within(last + 1.., first);
        self.count -= last + 1 - first;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::Key;

    fn heard(key: usize, chance: f32) -> Reading {
        let verdict = Verdict::Key(Key::from_index(key));
        Reading { verdict, scores: [chance; Key::COUNT], ..Reading::default() }
    }

    #[test]
    fn a_key_counts_once_it_has_lasted_and_before_that_only_while_it_is_sure() {
        for (chance, length_s, counts) in [(0.3, 9, [1, 1]), (0.7, 3, [2, 1]), (0.3, 10, [2, 2])] {
            let mut timeline = Timeline::default();
            for now_s in 1..=30 + length_s {
                timeline.extend(&heard(usize::from(now_s > 30), chance), f32::from(now_s as u8));
            }
            let during = timeline.count;
            timeline.extend(&heard(0, 0.3), 41.0);
            assert_eq!([during, timeline.count], counts, "{chance} for {length_s} s");
        }
    }

    #[test]
    fn any_number_of_changes_leaves_it_whole() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut timeline, mut now_s) = (Timeline::default(), 0.0);
        for _ in 0..2000 {
            now_s += rng.f32() * 20.0;
            timeline.extend(&heard(rng.usize(0..3), rng.f32()), now_s);
            let segments = timeline.segments();
            assert_eq!((segments[0].start_s, segments[segments.len() - 1].end_s), (0.0, now_s));
            for pair in segments.windows(2) {
                assert_eq!(pair[0].end_s, pair[1].start_s);
                assert_ne!(pair[0].verdict, pair[1].verdict);
            }
        }
        assert!(timeline.segments().len() > CAPACITY / 2);
    }
}
