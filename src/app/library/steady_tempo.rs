//! The tempo that the list is sorted for. It waits for the end of a ramp.

use std::time::{Duration, Instant};

const STEADY_TIME: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct SteadyTempo {
    pub bpm: Option<f32>,
    latest: Option<f32>,
    changed_at: Option<Instant>,
}

impl SteadyTempo {
    pub fn follow(&mut self, bpm: Option<f32>, now: Instant) {
        if self.changed_at.is_none_or(|at| now - at >= STEADY_TIME) {
            self.bpm = bpm;
        }
        if std::mem::replace(&mut self.latest, bpm) != bpm {
            self.changed_at = Some(now);
        }
    }

    pub fn is_behind(&self) -> bool {
        self.bpm != self.latest
    }
}

#[test]
fn a_jump_is_taken_at_once_and_a_ramp_at_its_end() {
    let (mut tempo, start) = (SteadyTempo::default(), Instant::now());
    let mut taken = Vec::from_iter((0..400).map(|step| {
        let bpm = if step < 20 { 100 } else { 100 + step.min(300) };
        tempo.follow(Some(bpm as f32), start + step * Duration::from_millis(100));
        tempo.bpm
    }));
    taken.dedup();
    assert_eq!(taken, [100.0, 120.0, 400.0].map(Some));
}
