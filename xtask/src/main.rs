//! `cargo xtask`: builds, installs, measures and packages Keyglass.

mod install;
mod licences;
mod package;

use std::ffi::OsString;
use std::process::{self, ExitCode};

use anyhow::{Context, Result};
use clap::Parser;
use xtask::{bundle, demo, workspace};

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
    Demo(demo::Options),
    /// Copy the bundles to this user's plugin folders
    Install,
    /// Score the detector on tables of labelled audio
    Eval(Heavy),
    /// Measure speed and memory beside Essentia
    #[cfg(target_os = "linux")]
    Bench(Heavy),
    /// Write one archive, for this system or another, to target/package
    Package(package::Options),
    /// Photograph every state of the editor, into target/screenshots
    #[cfg(not(target_os = "macos"))]
    Screenshots(Heavy),
    /// Serve the Learned method's front end to the training code
    Features(Heavy),
}

/// A task of the other program, which reads its options.
#[derive(clap::Args)]
#[command(disable_help_flag = true)]
struct Heavy {
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    options: Vec<OsString>,
}

fn run_heavy_task() -> Result<()> {
    let mut run = workspace::cargo(&["run", "--profile=test", "--package=xtask"]);
    run.args(["--bin=xtask-heavy", "--"]).args(std::env::args_os().skip(1));
    let status = run.current_dir(".").status().context("cannot run Cargo")?;
    process::exit(status.code().unwrap_or(1))
}

fn main() -> ExitCode {
    workspace::exit_code(match Task::parse() {
        Task::Bundle { arguments } => bundle::with_arguments(&arguments),
        // Unoptimised, a song takes minutes to decode.
        Task::Demo(options) if options.file.is_none() => demo::run(&options),
        Task::Install => install::run(),
        Task::Package(options) => package::run(&options),
        _ => run_heavy_task(),
    })
}
