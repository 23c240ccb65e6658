//! `cargo xtask`: builds, installs, measures and packages Keyglass.

#[cfg(target_os = "linux")]
mod bench;
mod demo;
mod eval;
mod features;
mod install;
mod licences;
mod package;
#[cfg(not(target_os = "macos"))]
mod screenshots;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use keyglass::files::printable;
use xtask::bundle;

#[derive(Parser)]
#[command(name = "cargo xtask", bin_name = "cargo xtask")]
enum Task {
    /// Write the VST3 and CLAP bundles to target/bundled
    Bundle {
        /// A package and Cargo's options, as in `keyglass --release`, which is the default
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Play a file, or a synthesised loop, through the real plugin and print its key
    Demo { file: Option<PathBuf> },
    /// Copy the bundles to this user's plugin folders
    Install,
    /// Score the detector on tables of labelled audio
    Eval(eval::Options),
    /// Measure speed and memory beside Essentia
    #[cfg(target_os = "linux")]
    Bench(bench::Options),
    /// Write one archive, for this system or another, to target/package
    Package(package::Options),
    /// Photograph every state of the editor, into target/screenshots
    #[cfg(not(target_os = "macos"))]
    Screenshots(screenshots::Options),
    /// Serve the Learned method's front end to the training code
    Features,
}

fn run(task: Task) -> Result<()> {
    match task {
        Task::Bundle { arguments } => bundle::with_arguments(&arguments),
        Task::Demo { file } => demo::run(file.as_deref()),
        Task::Install => install::run(),
        Task::Eval(options) => eval::run(&options),
        #[cfg(target_os = "linux")]
        Task::Bench(options) => bench::run(&options),
        Task::Package(options) => package::run(&options),
        #[cfg(not(target_os = "macos"))]
        Task::Screenshots(options) => screenshots::run(&options),
        Task::Features => features::serve(),
    }
}

fn main() -> ExitCode {
    let Err(error) = run(Task::parse()) else { return ExitCode::SUCCESS };
    eprintln!("error: {}", printable(&format!("{error:#}")));
    ExitCode::FAILURE
}
