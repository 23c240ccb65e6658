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
use crate::analysis::neural::{take, values};
use crate::analysis::signal::vectors::LANES;

const WIDTH: usize = 48;
/// The logit of a place that holds no candidate.
const UNUSED: f32 = -1e4;

struct Weights {
    first: Layer<FEATURES, FEATURES, WIDTH>,
    second: Layer<WIDTH, WIDTH, WIDTH>,
    /// Only the first channel is used.
    logit: Layer<WIDTH, WIDTH, LANES>,
    doubts: [f32; 3],
    /// Every logit is multiplied by this, which was fitted on pieces that were not learnt.
    sharpness: f32,
}

static WEIGHTS: LazyLock<Weights> = LazyLock::new(|| {
    let values = &mut values(include_bytes!("weights.bin"));
    Weights {
        first: Layer::read(values, &[0]),
        second: Layer::read(values, &[0]),
        logit: Layer::read(values, &[0]).without_relu(),
        doubts: take(values),
        sharpness: take::<1>(values)[0],
    }
});

/// The first use of the weights allocates.
pub fn load() {
    LazyLock::force(&WEIGHTS);
}

/// The logit of no tempo. By its onsets alone, a held note that beats is much like a slow pad, so
/// it helps to know which was heard.
fn doubt(heard: Verdict) -> f32 {
    let [in_a_key, one_note, neither] = WEIGHTS.doubts;
    match heard {
        Verdict::Key(_) => in_a_key,
        Verdict::Note(_) => one_note,
        _ => neither,
    }
}

pub fn weigh(
    simd: Level,
    candidates: &Candidates,
    correlation: &Correlation<'_>,
    length_s: Option<f32>,
    heard: Verdict,
) -> Odds {
    let mut logits = [UNUSED; MOST + 1];
    let groups = candidates.all().chunks(ROWS_AT_ONCE);
    for (group, logits) in groups.zip(logits.chunks_mut(ROWS_AT_ONCE)) {
        let mut rows = [[0.0; FEATURES]; ROWS_AT_ONCE];
        for (&candidate, row) in group.iter().zip(&mut rows) {
            describe(candidate, correlation, length_s, row);
        }
        logits[..group.len()].copy_from_slice(&logits_of(simd, &rows)[..group.len()]);
    }
    Odds::new(candidates.all().iter().map(|candidate| candidate.bpm).zip(chances(logits, heard)))
}

/// The last stands for no tempo, or none of these.
fn chances(mut logits: [f32; MOST + 1], heard: Verdict) -> [f32; MOST + 1] {
    logits[MOST] = doubt(heard);
    softmax(logits.map(|logit| WEIGHTS.sharpness * logit))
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
fn the_judge_gives_pytorchs_chances() {
    let fixture = include_str!("parity.json");
    let expected: [[f32; ROWS_AT_ONCE]; 3] = serde_json::from_str(fixture).unwrap();
    let feature = |row, index| ((row * FEATURES + index) * 7 % 23) as f32 / 230.0;
    let rows = std::array::from_fn(|row| std::array::from_fn(|index| feature(row, index)));
    let mut logits = [UNUSED; MOST + 1];
    logits[..ROWS_AT_ONCE].copy_from_slice(&logits_of(Level::new(), &rows));
    let key: crate::theory::Key = "Am".parse().unwrap();
    let sorts = [Verdict::Key(key), Verdict::Note(key.tonic), Verdict::NoKey];
    for (heard, expected) in sorts.into_iter().zip(expected) {
        for (actual, expected) in chances(logits, heard).into_iter().zip(expected) {
            assert!((actual / expected - 1.0).abs() < 1e-3, "{heard:?}: {actual} {expected}");
        }
    }
}
