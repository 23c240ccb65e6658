//! Whether an answer survives sound without a pitch around it.

use anyhow::{Result, ensure};
use keyglass::analysis::Method;
use xtask::audio::Audio;
use xtask::synth;

use super::floors::Figures;
use super::score::{Judged, Outcome};
use super::table::Table;
use crate::statistics::mean;

const DRUMS_S: f64 = 60.0;
const SURE: f32 = 0.6;

/// The files of `table` whose group's name says that they are drums.
/// A break that is heard with a bass line is left out, since a minute of that rightly decides the key.
pub fn drum_loops(table: &Table, method: Method) -> Result<Vec<Audio>> {
    let rows = table.rows.iter().filter(|row| row.group.contains("drum"));
    let mut loops = Vec::new();
    for row in rows {
        let audio = Audio::read(&row.path)?;
        if method == Method::Classic || audio.analyse(method)?.verdict.key().is_none() {
            loops.push(audio);
        }
    }
    ensure!(!loops.is_empty(), "{} has no group with \"drum\" in its name", table.name);
    Ok(loops)
}

/// Each sure key is asked for again after a minute of each of three drum loops.
pub fn report_after_drums(
    name: &str,
    judged: &[Judged],
    drum_loops: &[Audio],
    method: Method,
    figures: &mut Figures,
) -> Result<()> {
    let (mut drum_loops, mut kept) = (drum_loops.iter().cycle(), Vec::new());
    for Judged { row, reading } in judged.iter().filter(|j| j.reading.confidence() > Some(SURE)) {
        let music = Audio::read(&row.path)?.with_peak(0.5);
        for drums in drum_loops.by_ref().take(3) {
            let drums = drums.resampled(music.rate_hz)?.looped(DRUMS_S).with_peak(0.5);
            let audio = drums.with_channels(music.channels.len()).then(&music);
            kept.push(f64::from(audio.analyse(method)?.verdict == reading.verdict));
        }
    }
    let (tries, percent) = (kept.len(), 100.0 * mean(kept));
    println!("  sure keys that are the same after drums: {percent:.1} of {tries} tries");
    figures.insert(format!("{name}.after_drums"), percent);
    Ok(())
}

pub fn report_with_hum(
    name: &str,
    judged: &[Judged],
    method: Method,
    figures: &mut Figures,
) -> Result<()> {
    let mut right = Vec::new();
    for (Judged { row, .. }, mains_hz) in judged.iter().zip([50.0, 60.0].into_iter().cycle()) {
        let audio = synth::with_hum(Audio::read(&row.path)?, mains_hz, 3.0);
        let outcome = Outcome::of(row.label, audio.analyse(method)?.verdict);
        right.push(f64::from(outcome == Outcome::Exact));
    }
    let percent = 100.0 * mean(right);
    println!("  exact, with hum at -60 dBFS throughout and for 3 s more: {percent:.1}");
    figures.insert(format!("{name}.with_hum"), percent);
    Ok(())
}
