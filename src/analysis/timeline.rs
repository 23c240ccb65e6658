use super::Verdict;

const CAPACITY: usize = 64;
/// An answer that lasts less than this is the analysis settling, and not a change of key.
const SHORTEST_S: f32 = 5.0;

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
}

impl Default for Timeline {
    fn default() -> Self {
        Self { segments: [Segment::default(); CAPACITY], count: 0 }
    }
}

impl Timeline {
    /// The oldest first. They start at zero and touch, and neighbours differ.
    pub fn segments(&self) -> &[Segment] {
        &self.segments[..self.count]
    }

    /// Whether `verdict` would end a stretch that is long enough to be kept.
    pub(super) fn is_change(&self, verdict: Verdict) -> bool {
        let last = self.segments().last();
        last.is_some_and(|last| last.verdict != verdict && last.length_s() >= SHORTEST_S)
    }

    /// Records that `verdict` has held from the last entry until `now_s`.
    pub(crate) fn extend(&mut self, verdict: Verdict, now_s: f32) {
        if !verdict.is_answer() {
            return;
        }
        let mut start_s = 0.0;
        if let Some(&last) = self.segments().last() {
            start_s = last.end_s;
            if last.verdict != verdict && !self.is_change(verdict) {
                start_s = last.start_s;
                self.count -= 1;
            }
        }
        if self.count == CAPACITY && self.segments[CAPACITY - 1].verdict != verdict {
            self.forget_shortest();
        }
        match self.segments[..self.count].last_mut() {
            Some(last) if last.verdict == verdict => last.end_s = now_s,
            _ => {
                self.segments[self.count] = Segment { verdict, start_s, end_s: now_s };
                self.count += 1;
            }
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

    #[test]
    fn any_number_of_changes_leaves_it_whole() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut timeline, mut now_s) = (Timeline::default(), 0.0);
        for _ in 0..2000 {
            now_s += rng.f32() * 20.0;
            timeline.extend(Verdict::Key(Key::from_index(rng.usize(0..3))), now_s);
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
