//! Whether an answer survives changes that should not matter to it.

use anyhow::Result;
use keyglass::analysis::{Method, Verdict};
use xtask::audio::Audio;
use xtask::host::{Bundle, Setting};

use super::floors::Figures;
use super::score::Judged;

type Change = fn(Audio) -> Result<Audio>;
/// Each with the semitones by which the answer should move.
const CHANGES: [(&str, Change, i32); 6] = [
    ("quiet", |audio| Ok(audio.amplified(0.01)), 0),
    ("at_96_khz", |audio| audio.resampled(96_000.0), 0),
    ("inverted", |audio| Ok(one_side_inverted(&audio)), 0),
    ("padded", |audio| Ok(padded(&audio)), 0),
    ("up_2", |audio| Ok(played_faster(audio, 2.0)), 2),
    ("down_3", |audio| Ok(played_faster(audio, -3.0)), -3),
];

fn one_side_inverted(audio: &Audio) -> Audio {
    let mut stereo = audio.with_channels(2);
    stereo.channels[1].iter_mut().for_each(|sample| *sample = -*sample);
    stereo
}

fn padded(audio: &Audio) -> Audio {
    Audio::silence(audio.rate_hz, 3.3)
        .with_channels(audio.channels.len())
        .then(audio)
        .then_silence(5.0)
}

fn played_faster(audio: Audio, semitones: f64) -> Audio {
    Audio { rate_hz: audio.rate_hz * (semitones / 12.0).exp2(), ..audio }
}

fn transposed(verdict: Verdict, semitones: i32) -> Verdict {
    match verdict {
        Verdict::Key(key) => Verdict::Key(key.transposed(semitones)),
        Verdict::Note(note) => Verdict::Note(note.transposed(semitones)),
        other => other,
    }
}

pub fn report(name: &str, judged: &[Judged], method: Method, figures: &mut Figures) -> Result<()> {
    let (bundle, mut same, mut same_in_plugin) = (Bundle::release()?, [0; CHANGES.len()], 0);
    for Judged { row, reading } in judged {
        let (audio, verdict) = (Audio::read(&row.path)?, reading.verdict);
        for ((_, change, semitones), same) in CHANGES.iter().zip(&mut same) {
            *same += u32::from(
                change(audio.clone())?.analyse(method)?.verdict == transposed(verdict, *semitones),
            );
        }
        let saved = bundle.analyse(&audio, &[Setting::Method(method)])?;
        let key = verdict.key().map(|key| key.to_string());
        same_in_plugin += u32::from(
            saved["status"] == verdict.status() && saved["key"].as_str() == key.as_deref(),
        );
    }
    let counts =
        CHANGES.iter().map(|change| change.0).zip(same).chain([("plugin", same_in_plugin)]);
    let words: Vec<_> = counts
        .map(|(change, count)| {
            let percent = 100.0 * f64::from(count) / judged.len() as f64;
            figures.insert(format!("{name}.{change}"), percent);
            format!("{change} {percent:.1}")
        })
        .collect();
    println!("  the same answer: {}", words.join(", "));
    Ok(())
}
