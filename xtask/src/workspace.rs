//! Where things are, and running other programs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, Result, ensure};
use keyglass::files::printable;
use serde_json::Value;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the workspace")
}

pub fn cargo(arguments: &[&str]) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.args(arguments).current_dir(root());
    command
}

pub fn metadata(option: &str) -> Result<Value> {
    Ok(serde_json::from_str(&output(&mut cargo(&["metadata", "--format-version=1", option]))?)?)
}

/// `target`, unless Cargo has been told otherwise.
pub fn target_dir() -> Result<PathBuf> {
    let metadata = metadata("--no-deps")?;
    Ok(metadata["target_directory"].as_str().context("Cargo named no target folder")?.into())
}

pub fn run(command: &mut Command) -> Result<()> {
    output(command.stdout(Stdio::inherit())).map(drop)
}

pub fn output(command: &mut Command) -> Result<String> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output =
        command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot run {name}"))?;
    ensure!(output.status.success(), "{name} failed with {}", output.status);
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Prints the error, if there is one.
pub fn exit_code(outcome: Result<()>) -> ExitCode {
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    eprintln!("error: {}", printable(&format!("{error:#}")));
    ExitCode::FAILURE
}

/// Copies a file or a whole folder.
pub fn copy(from: &Path, to: &Path) -> Result<()> {
    if !from.is_dir() {
        let describe = || format!("cannot copy {} to {}", from.display(), to.display());
        return fs::copy(from, to).map(drop).with_context(describe);
    }
    fs::create_dir_all(to).with_context(|| format!("cannot create {}", to.display()))?;
    fs::read_dir(from)?.try_for_each(|entry| {
        let entry = entry?;
        copy(&entry.path(), &to.join(entry.file_name()))
    })
}

/// This program, to be run under Xvfb on a screen that is large enough for the editor at 200%.
pub fn again_on_a_screen() -> Result<Command> {
    let mut command = Command::new("xvfb-run");
    command.args(["-a", "-s", "-screen 0 2000x1300x24 -noreset"]).arg(std::env::current_exe()?);
    Ok(command)
}

/// Moves Keyglass's cache.
pub const CACHE_VARIABLE: &str = cfg_select! {
    windows => "LOCALAPPDATA",
    target_os = "macos" => "HOME",
    _ => "XDG_CACHE_HOME",
};
