//! Speed and memory, beside Essentia and Rubber Band in the same run. docs/performance.md gives the method.

mod against;
mod browsing;
mod command_line;
mod editor;
mod fitting;
mod in_host;
mod library;
mod peer;
mod playing;
mod turns;

use std::path::PathBuf;

use anyhow::Result;
use xtask::audio::Audio;
use xtask::host::Bundle;
use xtask::{synth, workspace};

const RATE_HZ: f64 = 44_100.0;

#[derive(clap::Args)]
pub struct Options {
    /// Loops to fit, and to fill a minute with, in place of synthesised chords over drums
    files: Vec<PathBuf>,
    /// A Python that has Essentia [default: one that is set up in target/bench]
    #[arg(long)]
    python: Option<PathBuf>,
    /// Measure one part alone
    #[arg(long, value_enum)]
    only: Option<Part>,
    /// Only compare `process` and a WAV's analysis with those of another build's unpacked archive
    #[arg(long, value_name = "FOLDER", conflicts_with = "only")]
    against: Option<PathBuf>,
    /// The sizes of the libraries
    #[arg(long, value_name = "COUNTS", value_delimiter = ',', default_value = "5000,50000,500000")]
    library_files: Vec<usize>,
    /// These two are steps of the library's part, which each need a process of their own
    #[arg(long, hide = true)]
    add: Option<PathBuf>,
    #[arg(long, hide = true)]
    r#use: Option<PathBuf>,
    /// Open the editor on the current display, and do not start Xvfb
    #[arg(long)]
    here: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    Files,
    Library,
    Fitting,
    Host,
    Editor,
}

pub fn run(options: &Options) -> Result<()> {
    match (&options.add, &options.r#use) {
        (Some(around), _) => return browsing::add(around),
        (_, Some(around)) => return browsing::browse(around),
        _ => {}
    }
    let wants = |part| options.only.is_none_or(|only| only == part);
    let minute = minute_of(&options.files)?;
    if let Some(package) = &options.against {
        return against::measure(&minute, package, tempfile::tempdir()?.path());
    }
    if wants(Part::Files) {
        let python = options.python.clone().map_or_else(peer::install, Ok)?;
        let folder = tempfile::tempdir()?;
        command_line::songs(&minute, &python, folder.path())?;
        command_line::samples(&minute, &python, folder.path())?;
        command_line::long_files(&minute, folder.path())?;
    }
    if wants(Part::Library) {
        library::measure(&options.library_files, tempfile::tempdir()?.path())?;
    }
    if wants(Part::Fitting) {
        fitting::measure(&options.files, tempfile::tempdir()?.path())?;
    }
    let minute = minute.resampled(48_000.0)?;
    if wants(Part::Host) {
        let bundle = Bundle::release()?;
        in_host::instances(&bundle, &minute)?;
        in_host::blocks(&bundle, &minute)?;
        in_host::ten_hours(&bundle, &minute)?;
    }
    match (wants(Part::Editor), options.here) {
        (false, _) => Ok(()),
        (true, true) => {
            let bundle = Bundle::release()?;
            editor::measure(&bundle, &minute).and_then(|()| playing::measure(&bundle, &minute))
        }
        (true, false) => {
            let mut again = workspace::again_on_a_screen()?;
            workspace::run(again.args(["bench", "--only=editor", "--here"]).args(&options.files))
        }
    }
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
