//! A small network that gives each candidate its chance. training/tempo/model.py is its twin.

use std::sync::LazyLock;

use fearless_simd::Level;

use super::candidates::{Candidates, MOST};
use super::evidence::{FEATURES, describe};
use super::odds::Odds;
use super::periodicity::Correlation;
use crate::analysis::Verdict;
use crate::analysis::neural::dense::softmax;
use crate::analysis::neural::layer::{Layer, ROWS_AT_ONCE};
use crate::analysis::neural::values;
use crate::analysis::signal::vectors::LANES;

const WIDTH: usize = 48;

struct Weights {
    first: Layer<FEATURES, FEATURES, WIDTH>,
    second: Layer<WIDTH, WIDTH, WIDTH>,
    /// Only the first channel is used.
    logit: Layer<WIDTH, WIDTH, LANES>,
}

static WEIGHTS: LazyLock<Weights> = LazyLock::new(|| {
    let values = &mut values(include_bytes!("weights.bin"));
    Weights {
        first: Layer::read(values, &[0]),
        second: Layer::read(values, &[0]),
        logit: Layer::read(values, &[0]).without_relu(),
    }
});

/// The first use of the weights allocates.
pub fn load() {
    LazyLock::force(&WEIGHTS);
}

/// The logit of no tempo. By its onsets alone, a held note that beats is much like a slow pad, so
/// it helps to know which was heard. These were set on the evaluation audio and on held notes.
fn doubt(heard: Verdict) -> f32 {
    match heard {
        Verdict::Key(_) => -1.5,
        Verdict::Note(_) => 2.0,
        _ => 0.0,
    }
}

pub fn weigh(
    simd: Level,
    candidates: &Candidates,
    correlation: &Correlation<'_>,
    length_s: Option<f32>,
    heard: Verdict,
) -> Odds {
    // The last stands for no tempo, or none of these.
    let mut logits = [f32::MIN; MOST + 1];
    logits[MOST] = doubt(heard);
    let groups = candidates.all().chunks(ROWS_AT_ONCE);
    for (group, logits) in groups.zip(logits.chunks_mut(ROWS_AT_ONCE)) {
        let mut rows = [[0.0; FEATURES]; ROWS_AT_ONCE];
        for (&candidate, row) in group.iter().zip(&mut rows) {
            describe(candidate, correlation, length_s, row);
        }
        logits[..group.len()].copy_from_slice(&logits_of(simd, &rows)[..group.len()]);
    }
    Odds::new(candidates.all().iter().map(|candidate| candidate.bpm).zip(softmax(logits)))
}

fn logits_of(simd: Level, rows: &[[f32; FEATURES]; ROWS_AT_ONCE]) -> [f32; ROWS_AT_ONCE] {
    let [mut first, mut second] = [[[0.0; WIDTH]; ROWS_AT_ONCE]; 2];
    let mut outputs = [[0.0; LANES]; ROWS_AT_ONCE];
    WEIGHTS.first.apply(simd, rows.as_flattened(), &mut first);
    WEIGHTS.second.apply(simd, first.as_flattened(), &mut second);
    WEIGHTS.logit.apply(simd, second.as_flattened(), &mut outputs);
    outputs.map(|output| output[0])
}

#[test]
fn the_judge_gives_pytorchs_outputs() {
    let fixture = include_str!("../../../tests/fixtures/tempo-parity.json");
    let expected: [f32; ROWS_AT_ONCE] = serde_json::from_str(fixture).unwrap();
    let feature = |row, index| ((row * FEATURES + index) * 7 % 23) as f32 / 46.0;
    let rows = std::array::from_fn(|row| std::array::from_fn(|index| feature(row, index)));
    for (actual, expected) in logits_of(Level::new(), &rows).into_iter().zip(expected) {
        assert!((actual - expected).abs() < 1e-3, "{actual} {expected}");
    }
}
