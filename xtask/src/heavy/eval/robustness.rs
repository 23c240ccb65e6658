//! Whether an answer survives changes that should not matter to it.

use anyhow::Result;
use keyglass::analysis::{Method, Reading, Verdict};
use xtask::audio::Audio;
use xtask::host::{Bundle, Plugin, Setting};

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

/// With no silence after the audio, both after the host's reset and after a deactivation.
fn is_same_in_plugin(bundle: &Bundle, audio: &Audio, reading: &Reading) -> Result<bool> {
    let settings = [Setting::Method(reading.method)];
    let (mut instance, mut processor) = bundle.render(audio, &settings)?;
    processor.reset();
    let after_reset = instance.field("analysis")?;
    instance.deactivate(processor);
    let root = reading.verdict.root_name().map(|root| root.to_string());
    let key = reading.verdict.key().map(|key| key.to_string());
    Ok([after_reset, bundle.analyse(audio, &settings)?].iter().all(|saved| {
        saved["status"] == reading.verdict.status()
            && [saved["key"].as_str(), saved["root"].as_str()] == [key.as_deref(), root.as_deref()]
            && saved["confidence"].as_f64().map(|chance| chance as f32) == reading.confidence()
    }))
}

pub fn report(name: &str, judged: &[Judged], method: Method, figures: &mut Figures) -> Result<()> {
    let mut same = [0; CHANGES.len()];
    for Judged { row, reading } in judged {
        let (audio, verdict) = (Audio::read(&row.path)?, reading.verdict);
        for ((_, change, semitones), same) in CHANGES.iter().zip(&mut same) {
            *same += u32::from(
                change(audio.clone())?.analyse(method)?.verdict == transposed(verdict, *semitones),
            );
        }
    }
    print_shares(name, CHANGES.iter().map(|change| change.0).zip(same), judged.len(), figures);
    Ok(())
}

pub fn report_plugin(name: &str, judged: &[Judged], figures: &mut Figures) -> Result<()> {
    let (bundle, mut same) = (Bundle::release()?, 0);
    for Judged { row, reading } in judged {
        same += u32::from(is_same_in_plugin(&bundle, &Audio::read(&row.path)?, reading)?);
    }
    print_shares(name, [("plugin", same)].into_iter(), judged.len(), figures);
    Ok(())
}

fn print_shares<'a>(
    name: &str,
    counts: impl Iterator<Item = (&'a str, u32)>,
    files: usize,
    figures: &mut Figures,
) {
    let words: Vec<_> = counts
        .map(|(change, count)| {
            let percent = 100.0 * f64::from(count) / files as f64;
            figures.insert(format!("{name}.{change}"), percent);
            format!("{change} {percent:.1}")
        })
        .collect();
    println!("  the same answer: {}", words.join(", "));
}
