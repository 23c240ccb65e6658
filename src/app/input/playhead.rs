//! Notices when the host's transport starts, stops or jumps.

/// Some hosts work a position out from beats, and round it.
const SLACK_SAMPLES: u64 = 128;
/// A position that never runs on for this many samples is unreliable, and not a stream of jumps.
const STEADY_SAMPLES: usize = 16_384;

#[derive(Default)]
pub struct Playhead {
    expected: Option<i64>,
    steady_samples: usize,
}

impl Playhead {
    /// Returns whether this block is out of time with the last. `position` is None when stopped.
    pub fn block(&mut self, position: Option<i64>, samples: usize) -> bool {
        let runs_on = match (position, self.expected) {
            (Some(position), Some(expected)) => position.abs_diff(expected) <= SLACK_SAMPLES,
            (position, expected) => position == expected,
        };
        let has_jumped = !runs_on && self.steady_samples >= STEADY_SAMPLES;
        self.expected = position.map(|position| position.wrapping_add(samples as i64));
        self.steady_samples = if runs_on { self.steady_samples.saturating_add(samples) } else { 0 };
        has_jumped
    }
}

#[test]
fn starts_stops_and_jumps_are_noticed_but_not_a_position_that_sticks() {
    let jumps = |positions: &[Option<i64>]| {
        let mut playhead = Playhead::default();
        positions.iter().filter(|&&position| playhead.block(position, 20_000)).count()
    };
    assert_eq!(jumps(&[None, Some(0), Some(20_001), Some(0), Some(20_000), None]), 3);
    assert_eq!(jumps(&[Some(0); 9]), 0);
}
