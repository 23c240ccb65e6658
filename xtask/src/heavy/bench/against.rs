//! This build beside another.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use xtask::audio::Audio;
use xtask::bundle::{CLAP, release_command};
use xtask::host::Bundle;
use xtask::workspace::output;

use super::command_line::children_time_s;
use super::in_host::mean_share;
use super::turns::medians;

const TURNS: usize = 31;

/// `package` is the other build's unpacked archive.
pub fn measure(minute: &Audio, package: &Path, folder: &Path) -> Result<()> {
    let bundles = [Bundle::load(&package.join(CLAP))?, Bundle::release()?];
    let song = folder.join("song.wav");
    minute.write_wav(&song, 10)?;
    let mut commands =
        [analysis(&package.join("keyglass"), &song)?, analysis(&release_command()?, &song)?];
    compare("Ten minutes of WAV", "s", |build| {
        let before_s = children_time_s();
        output(&mut commands[build])?;
        Ok(children_time_s() - before_s)
    })?;
    let minute = minute.resampled(48_000.0)?;
    compare("`process`", "% of a block", |build| Ok(100.0 * mean_share(&bundles[build], &minute)?))
}

fn analysis(program: &Path, song: &Path) -> Result<Command> {
    let help = output(Command::new(program).arg("--help"))
        .with_context(|| format!("cannot run {}", program.display()))?;
    let mut command = Command::new(program);
    // The other build may have no cache to turn off.
    command.args(help.contains("--no-cache").then_some("--no-cache")).arg(song);
    Ok(command)
}

/// `cost` is given 0 for the other build, and 1 for this.
fn compare(name: &str, unit: &str, mut cost: impl FnMut(usize) -> Result<f64>) -> Result<()> {
    let [theirs, ours, ratio] = medians(TURNS, || {
        let (theirs, ours) = (cost(0)?, cost(1)?);
        Ok([theirs, ours, ours / theirs])
    })?;
    println!("{name}: theirs {theirs:.3}, ours {ours:.3} {unit}: {ratio:.2} x as long");
    Ok(())
}
