//! Where the chords' seconds lie among a host's beats, in fixed memory. It changes no answer.

use super::meters::Meters;

const CAPACITY: usize = 128;
/// A host that is this far from where it was expected has jumped, or changed its tempo.
const SLACK_S: f32 = 0.03;
/// To make room, two anchors become one if no beat moves by more than this. A chord's own start is
/// known no better.
const MOST_ERROR_S: f32 = 0.25;

/// From this time on, until the next anchor.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Anchor {
    pub at_s: f32,
    /// In quarter notes from the start of the song.
    pub beat: f32,
    /// Zero while the transport stands.
    pub bpm: f32,
}

impl Anchor {
    pub fn is_rolling(&self) -> bool {
        self.bpm > 0.0
    }

    pub fn beat_at(&self, time_s: f32) -> f32 {
        self.beat + (time_s - self.at_s) * self.bpm / 60.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HostBars {
    anchors: [Anchor; CAPACITY],
    count: usize,
    pub meters: Meters,
}

impl Default for HostBars {
    fn default() -> Self {
        Self { anchors: [Anchor::default(); CAPACITY], count: 0, meters: Meters::default() }
    }
}

impl HostBars {
    pub fn of(anchors: impl IntoIterator<Item = Anchor>, meters: Meters) -> Self {
        let mut bars = Self { meters, ..Self::default() };
        anchors.into_iter().for_each(|anchor| bars.note(anchor));
        bars
    }

    pub fn steady(bpm: f32) -> Self {
        Self::of([Anchor { at_s: 0.0, beat: 0.0, bpm }], Meters::default())
    }

    /// The oldest first.
    pub fn anchors(&self) -> &[Anchor] {
        &self.anchors[..self.count]
    }

    /// Keeps `now` unless it follows from the last anchor.
    pub fn note(&mut self, now: Anchor) {
        let last = self.anchors().last().copied().unwrap_or_default();
        let is_expected = (last.beat_at(now.at_s) - now.beat).abs() <= SLACK_S * now.bpm / 60.0;
        if last.is_rolling() == now.is_rolling() && (is_expected || !now.is_rolling()) {
            return;
        }
        if self.count == CAPACITY {
            self.make_room();
        }
        self.anchors[self.count] = now;
        self.count += 1;
    }

    /// A tempo map loses its finest detail. Among jumps, which are takes, the oldest goes.
    fn make_room(&mut self) {
        let joins = self.anchors.array_windows().enumerate();
        let joins = joins.filter_map(|(index, three)| Some((index, joined(three)?)));
        let gone = match joins.min_by(|a, b| a.1.1.total_cmp(&b.1.1)) {
            Some((index, (anchor, _))) => {
                self.anchors[index] = anchor;
                index + 1
            }
            None => 0,
        };
        self.anchors.copy_within(gone + 1.., gone);
        self.count -= 1;
    }
}

/// One anchor in place of the first two, and the furthest that it moves a beat.
fn joined(&[first, second, next]: &[Anchor; 3]) -> Option<(Anchor, f32)> {
    let bpm = 60.0 * (next.beat - first.beat) / (next.at_s - first.at_s);
    let both = Anchor { bpm, ..first };
    let old = [(first, second.at_s), (second, second.at_s), (second, next.at_s)];
    let errors = old.map(|(old, at_s)| (old.beat_at(at_s) - both.beat_at(at_s)).abs());
    let error_s = errors.into_iter().fold(0.0, f32::max) * 60.0 / bpm;
    let rolls = [first, second, next, both].iter().all(Anchor::is_rolling);
    (rolls && bpm.is_finite() && error_s <= MOST_ERROR_S).then_some((both, error_s))
}
