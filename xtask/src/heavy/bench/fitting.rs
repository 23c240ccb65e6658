//! `--export` beside `rubberband --fine`, on the same loops and by the same moves.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use keyglass::theory::Key;
use serde_json::Value;
use xtask::audio::Audio;
use xtask::bundle::release_command;
use xtask::measures::{Hit, hits, level_db, width_db};
use xtask::synth;
use xtask::workspace::output;

use super::command_line::children_time_s;
use super::turns::median;

const RATE_HZ: f64 = 44_100.0;
/// Semitones and speed. Drums keep their pitch, and a move may go the shorter way round the octave.
const MOVES: [(i32, f64); 5] = [(-5, 1.25), (-5, 0.8), (6, 0.8), (6, 1.25), (2, 1.03)];

/// Of one engine, over all renders.
#[derive(Default)]
struct Results {
    /// On the processor, and on the clock.
    times_s: [f64; 2],
    /// For each render of a loop with drums' clear onsets.
    hits: Vec<Vec<Hit>>,
    levels_db: Vec<f64>,
    widths_db: Vec<f64>,
}

impl Results {
    fn run(&mut self, command: &mut Command) -> Result<String> {
        let (before_s, start) = (children_time_s(), Instant::now());
        let ran = command.output().with_context(|| format!("cannot run {command:?}"))?;
        ensure!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
        self.times_s[0] += children_time_s() - before_s;
        self.times_s[1] += start.elapsed().as_secs_f64();
        Ok(String::from_utf8(ran.stdout)?)
    }

    fn judge(&mut self, original: &Audio, changed: &Audio, speed: f64, is_drums: bool) {
        self.hits.extend(is_drums.then(|| hits(original, changed, speed)));
        self.levels_db.push((level_db(changed) - level_db(original)).abs());
        let widths = width_db(changed).zip(width_db(original));
        self.widths_db.extend(widths.map(|(new, old)| (new - old).abs()));
    }

    fn print(&self, name: &str) {
        let all = Vec::from_iter(self.hits.iter().flatten());
        let on_time = all.iter().filter(|hit| hit.late_ms.abs() <= 2.0).count();
        let within = |all: &[f64], most: f64| {
            let worst = all.iter().copied().fold(0.0, f64::max);
            let count = all.iter().filter(|&&db| db <= most).count();
            format!("{count} of {} within {most} dB, at worst {worst:.1}", all.len())
        };
        println!(
            "  {name}: {:.2} s on the processor, {:.2} s by the clock\n    drums: {on_time} of {} onsets \
             within 2 ms, attack {:+.1} dB\n    level: {}\n    width: {}",
            self.times_s[0],
            self.times_s[1],
            all.len(),
            attack_db(all.into_iter()),
            within(&self.levels_db, 1.5),
            within(&self.widths_db, 2.0),
        );
    }
}

/// The median.
fn attack_db<'a>(hits: impl Iterator<Item = &'a Hit>) -> f64 {
    median(hits.map(|hit| hit.attack_db))
}

pub fn measure(files: &[PathBuf], folder: &Path) -> Result<()> {
    let mut loops = Vec::new();
    for file in files {
        loops.push((file.file_stem().context("no name")?.to_owned(), Audio::read(file)?));
    }
    if loops.is_empty() {
        loops.push(("Keys".into(), synth::music("Am".parse()?, RATE_HZ, 2).with_channels(2)));
        loops.push(("Drums".into(), synth::groove(synth::BACKBEAT, 120.0, 4, RATE_HZ)));
    }
    let (mut results, mut count) = (<[Results; 2]>::default(), 0);
    for (name, audio) in loops {
        let path = folder.join(name).with_added_extension("wav");
        audio.with_peak(1.0).write_wav(&path, 1)?;
        count += usize::from(compare(&path, &mut results)?);
    }
    ensure!(count > 0, "none of the files is a loop of whole bars with a known key and tempo");
    println!("{count} loops, each fitted in {} ways", MOVES.len());
    let [ours, theirs] = &results;
    ours.print("Keyglass");
    theirs.print("Rubber Band");
    let pairs = ours.hits.iter().zip(&theirs.hits);
    let gaps = pairs.map(|(ours, theirs)| attack_db(ours.iter()) - attack_db(theirs.iter()));
    let [processor, clock] = [0, 1].map(|index| theirs.times_s[index] / ours.times_s[index]);
    println!(
        "  {processor:.1} x as fast on the processor, {clock:.1} x by the clock. \
         A loop's attack is at worst {:+.1} dB against Rubber Band's",
        gaps.fold(f64::INFINITY, f64::min)
    );
    Ok(())
}

/// Returns false for what Keyglass would cut, pad or leave out, which Rubber Band cannot follow.
fn compare(path: &Path, [ours, theirs]: &mut [Results; 2]) -> Result<bool> {
    let (folder, original) = (tempfile::tempdir()?, Audio::read(path)?);
    let keyglass = || -> Result<Command> {
        let mut command = Command::new(release_command()?);
        command.args(["--json", "--no-cache"]).arg(path);
        Ok(command)
    };
    let own: Value = serde_json::from_str(&output(&mut keyglass()?)?)?;
    let key = own["in_use"]["key"].as_str().and_then(|key| key.parse::<Key>().ok());
    let is_drums = own["instrument"] == "drums";
    let is_whole = |bpm: &f64| {
        let bars = original.length_s() * bpm / 240.0;
        (bars - bars.round()).abs() < 0.002 && (bars.round() as u32).is_power_of_two()
    };
    let bpm = own["in_use"]["bpm"].as_f64().filter(is_whole);
    let Some(bpm) = bpm.filter(|_| own["kind"] == "loop" && (is_drums || key.is_some())) else {
        return Ok(false);
    };
    // Where it would clip, Rubber Band starts again more quietly, which would count against it.
    let (quiet, quiet_path) = (original.clone().amplified(0.25), folder.path().join("quiet.wav"));
    quiet.write_wav(&quiet_path, 1)?;
    for (semitones, speed) in MOVES {
        let project = key.unwrap_or("Am".parse()?).transposed(semitones);
        let mut export = keyglass()?;
        export
            .arg(format!("--project={project},{}", bpm * speed))
            .arg("--export")
            .arg(folder.path());
        let record: Value = serde_json::from_str(&ours.run(&mut export)?)?;
        let fitted = Audio::read(record["export"].as_str().context("it was left out")?.as_ref())?;
        let speed = original.frames() as f64 / fitted.frames() as f64;
        ours.judge(&original, &fitted, speed, is_drums);

        let (mut peer, out) = (Command::new("rubberband"), folder.path().join("peer.wav"));
        peer.args(["--fine", "--quiet"]).arg(format!("--tempo={speed}"));
        peer.arg(format!("--pitch={}", record["transpose_semitones"].as_i64().unwrap_or(0)));
        peer.args((own["instrument"] == "vocal").then_some("--formant"));
        theirs.run(peer.args([&quiet_path, &out]))?;
        theirs.judge(&quiet, &Audio::read(&out)?, speed, is_drums);
    }
    Ok(true)
}
