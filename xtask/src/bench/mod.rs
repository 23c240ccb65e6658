//! Speed and memory, beside Essentia in the same run. docs/performance.md gives the method.

mod command_line;
mod in_host;
mod peer;

use std::path::PathBuf;

use anyhow::Result;
use xtask::audio::Audio;
use xtask::host::Bundle;
use xtask::synth;

const RATE_HZ: f64 = 44_100.0;

#[derive(clap::Args)]
pub struct Options {
    /// Music to fill a minute with, in place of synthesised chords over drums
    files: Vec<PathBuf>,
    /// A Python that has Essentia [default: one that is set up in target/bench]
    #[arg(long)]
    python: Option<PathBuf>,
}

pub fn run(options: &Options) -> Result<()> {
    let bundle = Bundle::release()?;
    let python = options.python.clone().map_or_else(peer::install, Ok)?;
    let (minute, folder) = (minute_of(&options.files)?, tempfile::tempdir()?);
    command_line::beside_essentia(&minute, &python, folder.path())?;
    command_line::long_files(&minute, folder.path())?;
    command_line::many_files(&minute, folder.path())?;
    let minute = minute.resampled(48_000.0)?;
    in_host::instances(&bundle, &minute)?;
    in_host::blocks(&bundle, &minute)?;
    in_host::ten_hours(&bundle, &minute)
}

fn minute_of(files: &[PathBuf]) -> Result<Audio> {
    let mut audio = Audio::silence(RATE_HZ, 0.0).with_channels(2);
    for file in files {
        audio = audio.then(&Audio::read(file)?.resampled(RATE_HZ)?);
    }
    if audio.frames() == 0 {
        audio.channels = [synth::music("Am".parse()?, RATE_HZ, 1), synth::drums(RATE_HZ, 4.0)]
            .map(|a| a.channels)
            .concat();
    }
    for channel in &mut audio.channels {
        *channel = channel.iter().copied().cycle().take(60 * RATE_HZ as usize).collect();
    }
    Ok(audio)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
