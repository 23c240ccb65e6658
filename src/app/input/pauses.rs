//! Notices when a host has stopped calling. Many do that in place of sending silence.

use std::time::{Duration, Instant};

use crate::analysis::GAP_S;

#[derive(Default)]
pub struct Pauses {
    /// An offline render takes what time it needs between blocks.
    is_offline: bool,
    gap_at: Option<Instant>,
    next_position: Option<i64>,
}

impl Pauses {
    pub fn new(is_offline: bool) -> Self {
        Self { is_offline, ..Self::default() }
    }

    /// Returns whether a gap came before this block. `position` is that of a rolling transport.
    pub fn block(
        &mut self,
        now: Instant,
        position: Option<i64>,
        samples: usize,
        rate_hz: f64,
    ) -> bool {
        // However late it comes, the song's very next sample follows no gap.
        let continues = position.is_some() && position == self.next_position;
        let follows_gap = !continues && self.gap_at.is_some_and(|at| now >= at);
        // Much quicker than `Duration::from_secs_f64`, and it cannot panic.
        let wait = Duration::from_nanos((1e9 * (samples as f64 / rate_hz + GAP_S)) as u64);
        self.gap_at = now.checked_add(wait).filter(|_| !self.is_offline);
        self.next_position = position.map(|position| position.wrapping_add(samples as i64));
        follows_gap
    }

    /// When the wait for the next block becomes a gap.
    pub fn gap_at(&self) -> Option<Instant> {
        self.gap_at
    }

    pub fn forget(&mut self) {
        *self = Self::new(self.is_offline);
    }
}

#[test]
fn a_pause_is_a_gap_unless_it_is_short_offline_or_within_the_song() {
    let start = Instant::now();
    let is_gap = |is_offline, wait_s, positions: [Option<i64>; 2]| {
        let mut pauses = Pauses::new(is_offline);
        assert!(!pauses.block(start, positions[0], 4000, 8000.0));
        pauses.block(start + Duration::from_secs_f64(wait_s), positions[1], 64, 8000.0)
    };
    assert!(is_gap(false, 1.0, [None; 2]));
    assert!(is_gap(false, 1.0, [Some(0), Some(8000)]));
    assert!(!is_gap(false, 0.8, [None; 2]), "the block itself lasted half a second");
    assert!(!is_gap(false, 0.5, [Some(8000), Some(0)]), "a loop went round");
    assert!(!is_gap(false, 9.0, [Some(0), Some(4000)]));
    assert!(!is_gap(true, 9.0, [None; 2]));
}
