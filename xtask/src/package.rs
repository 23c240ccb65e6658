//! One archive that holds all that a producer needs.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};
use xtask::bundle::{self, CLAP, MAC_TARGETS, VST3};
use xtask::workspace::{self, copy, root, target_dir};

use crate::licences;

/// From the repository, and to the archive.
const DOCUMENTS: [(&str, &str); 9] = [
    ("docs/install.md", "INSTALL.md"),
    ("docs/using.md", "using.md"),
    ("docs/cli.md", "cli.md"),
    ("docs/editor.png", "editor.png"),
    ("LICENSE-MIT", "licences/LICENSE-MIT"),
    ("LICENSE-APACHE", "licences/LICENSE-APACHE"),
    ("src/editor/fonts/OFL.txt", "licences/font.txt"),
    ("training/CREDITS.md", "licences/training-data.md"),
    ("docs/accuracy.md", "accuracy.md"),
];

pub fn run(universal: bool) -> Result<()> {
    ensure!(!universal || OS == "macos", "only macOS has universal binaries");
    let bundles = if universal { bundle::universal()? } else { bundle::release()? };
    let name = format!(
        "keyglass-{}-{OS}-{}",
        env!("CARGO_PKG_VERSION"),
        if universal { "universal" } else { ARCH }
    );
    let (target, staging) = (target_dir()?, tempfile::tempdir()?);
    let folder = staging.path().join(&name);
    fs::create_dir_all(folder.join("licences"))?;
    for bundle in [VST3, CLAP] {
        copy(&bundles.join(bundle), &folder.join(bundle))?;
    }
    let command = folder.join(format!("keyglass{EXE_SUFFIX}"));
    if universal {
        let halves = MAC_TARGETS.map(|system| target.join(system).join("release/keyglass"));
        workspace::run(
            Command::new("lipo").args(halves).args(["-create", "-output"]).arg(command),
        )?;
    } else {
        copy(&bundle::release_command()?, &command)?;
    }
    for (from, to) in DOCUMENTS {
        copy(&root().join(from), &folder.join(to))?;
    }
    fs::write(folder.join("licences/dependencies.txt"), licences::of_dependencies()?)?;

    // The tar of Windows and macOS writes zip files too. Git's, often first on the path, does not.
    let archive = format!("{name}.{}", if OS == "linux" { "tar.gz" } else { "zip" });
    let tar = match std::env::var_os("SystemRoot") {
        Some(windows) => std::path::Path::new(&windows).join("System32/tar.exe"),
        None => "tar".into(),
    };
    workspace::run(Command::new(tar).args(["-acf", &archive, &name]).current_dir(&staging))?;
    fs::create_dir_all(target.join("package"))?;
    let destination = target.join("package").join(&archive);
    copy(&staging.path().join(archive), &destination)?;
    println!("{}", destination.display());
    Ok(())
}
