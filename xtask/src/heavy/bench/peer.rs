//! Runs Essentia's `KeyExtractor`.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use xtask::workspace::{output, root, run, target_dir};

const PACKAGE: &str = "essentia==2.1b6.dev1389";

/// Returns the Python that has it.
pub fn install() -> Result<PathBuf> {
    let folder = target_dir()?.join("bench");
    let python = folder.join("bin/python");
    if !python.exists() {
        run(Command::new("python3").args(["-m", "venv"]).arg(&folder))?;
    }
    run(Command::new(&python).args(["-m", "pip", "install", "--quiet", PACKAGE]))?;
    Ok(python)
}

/// The processor time to decode a file or a folder, and to analyse it. Python's own start is left out.
pub fn time_s(python: &Path, file: &Path) -> Result<[f64; 2]> {
    let script = root().join(file!()).with_file_name("time_essentia.py");
    Ok(serde_json::from_str(&output(Command::new(python).arg(script).arg(file))?)?)
}
