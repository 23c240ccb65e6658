//! Where the chords' seconds lie among a host's bars, in fixed memory. It changes no answer.

const CAPACITY: usize = 64;
/// A host that is this far from where it was expected has jumped, or changed its tempo.
const SLACK_S: f32 = 0.03;

/// From this time on, until the next anchor.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Anchor {
    pub at_s: f32,
    /// In quarter notes, as if every bar of the song had been as long as the present one.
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
    /// The latest time signature.
    pub meter: [u8; 2],
}

impl Default for HostBars {
    fn default() -> Self {
        Self { anchors: [Anchor::default(); CAPACITY], count: 0, meter: [4, 4] }
    }
}

impl HostBars {
    pub fn of(anchors: impl Iterator<Item = Anchor>, meter: [u8; 2]) -> Self {
        let mut bars = Self { meter, ..Self::default() };
        anchors.for_each(|anchor| bars.note(anchor));
        bars
    }

    pub fn is_meter([count, unit]: [u8; 2]) -> bool {
        count > 0 && unit.is_power_of_two()
    }

    /// The oldest first.
    pub fn anchors(&self) -> &[Anchor] {
        &self.anchors[..self.count]
    }

    /// Keeps `now` unless it follows from the last anchor. When it is full, the oldest goes.
    pub fn note(&mut self, now: Anchor) {
        let last = self.anchors().last().copied().unwrap_or_default();
        let is_expected = (last.beat_at(now.at_s) - now.beat).abs() <= SLACK_S * now.bpm / 60.0;
        if last.is_rolling() == now.is_rolling() && (is_expected || !now.is_rolling()) {
            return;
        }
        if self.count == CAPACITY {
            self.anchors.copy_within(1.., 0);
            self.count -= 1;
        }
        self.anchors[self.count] = now;
        self.count += 1;
    }
}
