//! Every output is PyTorch's. training/parity.py makes the same audio, and writes `parity.json`.

use std::collections::BTreeMap;

use fearless_simd::Level;

use super::front_end::{FrameWork, FrontEnd};
use super::head;
use super::network::FrameNetwork;
use super::pool::Pool;
use super::weights::POOLED;
use crate::analysis::neural::dense::softmax;
use crate::analysis::signal::input::Input;
use crate::analysis::signal::resampler::Resampler;
use crate::analysis::{Analyzer, Method};

fn stepping_saws() -> Vec<f32> {
    let sample = |n: u64| {
        let steps = [1 + n / 9000 % 3, 2 + n / 14_000 % 2, 5];
        let saws = steps.map(|step| (n * (440 + 147 * step) % 22_050) as f64 / 22_050.0 - 0.5);
        (saws.iter().sum::<f64>() / 4.0) as f32
    };
    (0..6 * 11_025).map(sample).collect()
}

/// Those that a reading does not hold.
fn inner_outputs(audio: &[f32]) -> BTreeMap<&'static str, Vec<f32>> {
    let (mut network, mut pool, mut frames) = (FrameNetwork::new(), Pool::new(1.0), Vec::new());
    let mut receive = |work: FrameWork<'_>| match work {
        FrameWork::Begin(frame) => network.begin(frame),
        FrameWork::Finish(_) => {
            let frame = network.finish();
            pool.add(frame);
            frames.push(frame.clone());
        }
    };
    let (mut resampler, mut front_end) = (Resampler::new(11_025.0), FrontEnd::new());
    Input::new().read(&[audio], |audio| front_end.push(resampler.process(audio), &mut receive));
    front_end.flush(&mut receive);
    let (whole, middle) =
        (head::run(Level::new(), &pool.summary().unwrap()), &frames[frames.len() / 2]);
    BTreeMap::from([
        ("sorts", softmax(whole.sorts).into()),
        ("scales", whole.tonics.iter().flat_map(|on| on.scales.map(f32::exp)).collect()),
        ("only_chord", whole.chord_chances().into()),
        ("middle_chords", middle.chords.into()),
        ("middle_sounding", middle.pooled.map(|class| class[POOLED - 1]).into()),
        ("gates", frames.iter().map(|frame| frame.gate).collect()),
    ])
}

#[test]
fn every_output_is_the_one_that_the_training_code_gives() {
    let expected: BTreeMap<&str, Vec<f32>> =
        serde_json::from_str(include_str!("parity.json")).unwrap();
    let (audio, mut analyzer) =
        (stepping_saws(), Analyzer::new(11_025.0, Method::Learned).unwrap());
    analyzer.process(&[&audio]);
    let (mut actual, reading) = (inner_outputs(&audio), analyzer.finish());
    actual.extend([("keys", reading.scores.into()), ("roots", reading.root_chances.into())]);
    assert!(actual.keys().eq(expected.keys()));
    for ((name, actual), expected) in actual.iter().zip(expected.values()) {
        assert_eq!(actual.len(), expected.len(), "{name}");
        for (actual, expected) in actual.iter().zip(expected) {
            let is_near = (actual - expected).abs() < 1e-3 * expected + 1e-12;
            assert!(is_near, "{name}: {actual} for {expected}");
        }
    }
}
