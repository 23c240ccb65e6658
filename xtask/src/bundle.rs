//! Builds the bundles, through nice-plug's bundler.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::workspace::{cargo, root, run, target_dir};

pub const CLAP: &str = "Keyglass.clap";
pub const VST3: &str = "Keyglass.vst3";
pub const MAC_TARGETS: [&str; 2] = ["x86_64-apple-darwin", "aarch64-apple-darwin"];

/// Brings the release bundles and command line up to date, and returns the bundles' folder.
pub fn release() -> Result<PathBuf> {
    run(&mut cargo(&["build", "--release", "--package", "keyglass"]))?;
    let target = target_dir()?;
    // Tests in other processes may have the bundles loaded, so current ones are left alone.
    let lock = File::create(target.join("bundle.lock"))?;
    lock.lock()?;
    let name = library_name();
    let (library, folder) = (fs::read(target.join("release").join(name))?, target.join("bundled"));
    let is_current = fs::read(folder.join(CLAP)).is_ok_and(|bundled| bundled == library);
    if !(is_current && folder.join(VST3).exists()) {
        assemble(&target, false)?;
    }
    Ok(folder)
}

/// As [`release`], for both kinds of Mac at once.
pub fn universal() -> Result<PathBuf> {
    for system in MAC_TARGETS {
        run(&mut cargo(&["build", "--release", "--package", "keyglass", "--target", system]))?;
    }
    let target = target_dir()?;
    assemble(&target, true).map(|()| target.join("bundled"))
}

pub fn with_arguments(arguments: &[String]) -> Result<()> {
    if arguments.is_empty() {
        println!("The bundles are in {}", release()?.display());
        return Ok(());
    }
    let package = arguments[0].starts_with("--").then(|| "keyglass".to_owned());
    let arguments = ["bundle".to_owned()].into_iter().chain(package).chain(arguments.to_vec());
    nice_plug_xtask::main_with_args("cargo xtask", arguments)
}

pub fn release_command() -> Result<PathBuf> {
    Ok(target_dir()?.join("release").join(format!("keyglass{}", std::env::consts::EXE_SUFFIX)))
}

fn library_name() -> String {
    format!("{}keyglass{}", std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX)
}

fn assemble(target: &Path, universal: bool) -> Result<()> {
    // The bundler reads bundler.toml from the current folder.
    let before = std::env::current_dir()?;
    std::env::set_current_dir(root())?;
    let outcome = nice_plug_xtask::bundle(target, "keyglass", &["--release".to_owned()], universal);
    std::env::set_current_dir(before)?;
    outcome
}
