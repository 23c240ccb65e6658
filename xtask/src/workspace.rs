//! Where things are, and running other programs.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::sync::Once;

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

/// The variables that move Keyglass's cache, and the user's data, into `folder`.
pub fn user_folders(folder: &Path) -> Vec<(&'static str, PathBuf)> {
    let [cache, data] = [folder.to_owned(), folder.join("data")];
    match std::env::consts::OS {
        "windows" => vec![("LOCALAPPDATA", cache), ("APPDATA", data)],
        "macos" => vec![("HOME", cache)],
        _ => vec![("XDG_CACHE_HOME", cache), ("XDG_DATA_HOME", data)],
    }
}

/// For the plugins that are made from now on, once those before them are gone.
///
/// # Safety
///
/// No plugin may be reading the environment.
pub unsafe fn use_user_folders(folder: &Path) {
    for (name, value) in user_folders(folder) {
        // SAFETY: as above. All else reads it through `std`.
        unsafe { std::env::set_var(name, value) };
    }
    HAS_OWN_FOLDERS.call_once(|| ());
}

static HAS_OWN_FOLDERS: Once = Once::new();

/// Before a plugin is loaded for a test or a measurement, which must not touch the user's own data.
pub(crate) fn keep_out_of_user_folders() {
    HAS_OWN_FOLDERS.call_once(|| {
        let folder = std::env::temp_dir().join(format!("keyglass-test-{}", fastrand::u64(..)));
        // SAFETY: no plugin has been loaded, and whoever would load one waits here.
        user_folders(&folder)
            .into_iter()
            .for_each(|(name, value)| unsafe { std::env::set_var(name, value) });
    });
}
