//! The tasks that decode or analyse audio. `cargo xtask` builds this program optimised when one is
//! asked for, so that the others need not wait for that.

#[cfg(target_os = "linux")]
mod bench;
mod eval;
mod features;
#[cfg(not(target_os = "macos"))]
mod screenshots;
mod statistics;

use std::process::ExitCode;

use clap::Parser;
use xtask::demo;

#[derive(Parser)]
#[command(name = "cargo xtask", bin_name = "cargo xtask")]
enum Task {
    Demo(demo::Options),
    Eval(eval::Options),
    #[cfg(target_os = "linux")]
    Bench(bench::Options),
    #[cfg(not(target_os = "macos"))]
    Screenshots(screenshots::Options),
    Features,
    Keys(eval::Keys),
}

fn main() -> ExitCode {
    xtask::workspace::exit_code(match Task::parse() {
        Task::Demo(options) => demo::run(&options),
        Task::Eval(options) => eval::run(&options),
        #[cfg(target_os = "linux")]
        Task::Bench(options) => bench::run(&options),
        #[cfg(not(target_os = "macos"))]
        Task::Screenshots(options) => screenshots::run(&options),
        Task::Features => features::serve(),
        Task::Keys(keys) => keys.print(),
    })
}
