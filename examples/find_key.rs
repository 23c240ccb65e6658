//! Streams audio into the Analyzer, as an audio callback would, and watches the answer form.
//!
//! `cargo run --example find_key --no-default-features`

use std::f32::consts::TAU;

use keyglass::analysis::{Analyzer, Method, UnsupportedRate};

const RATE_HZ: f32 = 48_000.0;
/// D minor, G minor, A major and D minor again, as MIDI notes.
const CHORDS: [[u8; 4]; 4] =
    [[50, 62, 65, 69], [55, 62, 67, 70], [45, 61, 64, 69], [50, 62, 65, 69]];

fn one_second_of(chord: [u8; 4]) -> Vec<f32> {
    let frequencies = chord.map(|note| 440.0 * ((f32::from(note) - 69.0) / 12.0).exp2());
    let sample =
        |n: u32| frequencies.iter().map(|hz| 0.2 * (TAU * hz * n as f32 / RATE_HZ).sin()).sum();
    (0..RATE_HZ as u32).map(sample).collect()
}

fn main() -> Result<(), UnsupportedRate> {
    let mut analyzer = Analyzer::new(RATE_HZ.into(), Method::Learned)?;
    for chord in CHORDS {
        for block in one_second_of(chord).chunks(256) {
            analyzer.process(&[block]);
        }
        let reading = analyzer.reading();
        match reading.verdict.key().zip(reading.confidence()) {
            Some((key, chance)) => {
                println!("{key} ({}), {:.0}% sure", key.camelot(), 100.0 * chance)
            }
            None => println!("{}", reading.verdict.status()),
        }
    }
    Ok(())
}
