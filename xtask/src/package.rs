//! One archive that holds all that a producer needs.

use std::env::consts::{ARCH, OS};
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use walkdir::WalkDir;
use xtask::bundle::{self, CLAP, MAC_TARGETS, VST3};
use xtask::workspace::{self, copy, root, target_dir};
use zip::write::SimpleFileOptions;

use crate::licences;

/// From the repository, and to the archive.
const DOCUMENTS: [(&str, &str); 15] = [
    ("docs/install.md", "INSTALL.md"),
    ("CHANGELOG.md", "CHANGELOG.md"),
    ("docs/using.md", "using.md"),
    ("docs/library.md", "library.md"),
    ("docs/fitting.md", "fitting.md"),
    ("docs/cli.md", "cli.md"),
    ("docs/labels.md", "labels.md"),
    ("docs/editor.png", "editor.png"),
    ("docs/library.png", "library.png"),
    ("docs/pack.png", "pack.png"),
    ("docs/unsure.png", "unsure.png"),
    ("LICENSE-MIT", "licences/LICENSE-MIT"),
    ("LICENSE-APACHE", "licences/LICENSE-APACHE"),
    ("src/editor/fonts/OFL.txt", "licences/font.txt"),
    ("training/CREDITS.md", "licences/training-data.md"),
];

#[derive(clap::Args)]
pub struct Options {
    /// On macOS, build for both Intel and Apple silicon
    #[arg(long, conflicts_with = "target")]
    universal: bool,
    /// Build for another system, such as x86_64-pc-windows-gnu
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,
}

impl Options {
    /// As in `windows-x86_64`.
    fn system_name(&self) -> String {
        match self.target.as_deref().and_then(|triple| triple.split_once('-')) {
            Some((arch, rest)) if rest.contains("windows") => format!("windows-{arch}"),
            Some((arch, rest)) if rest.contains("apple") => format!("macos-{arch}"),
            Some((arch, _)) => format!("linux-{arch}"),
            None => format!("{OS}-{}", if self.universal { "universal" } else { ARCH }),
        }
    }
}

pub fn run(options: &Options) -> Result<()> {
    ensure!(!options.universal || OS == "macos", "only macOS has universal binaries");
    let name = format!("keyglass-{}-{}", env!("CARGO_PKG_VERSION"), options.system_name());
    let packages = target_dir()?.join("package");
    fs::create_dir_all(&packages)?;
    let staging = tempfile::tempdir_in(&packages)?;
    let folder = staging.path().join(&name);
    fs::create_dir_all(folder.join("licences"))?;
    build_into(&folder, options)?;
    for (from, to) in DOCUMENTS {
        copy(&root().join(from), &folder.join(to))?;
    }
    fs::write(folder.join("licences/dependencies.txt"), licences::of_dependencies()?)?;

    let is_linux = options.system_name().starts_with("linux");
    let archive = packages.join(format!("{name}.{}", if is_linux { "tar.gz" } else { "zip" }));
    if is_linux {
        let mut tar = Command::new("tar");
        workspace::run(tar.arg("-czf").arg(&archive).arg(&name).current_dir(&staging))?;
    } else {
        write_zip(staging.path(), &archive)?;
    }
    println!("{}", archive.display());
    Ok(())
}

fn build_into(folder: &Path, options: &Options) -> Result<()> {
    if options.universal {
        bundle::cross(&MAC_TARGETS, folder)?;
        let mut lipo = Command::new("lipo");
        for system in MAC_TARGETS {
            lipo.arg(bundle::command(Some(system))?);
        }
        workspace::run(lipo.args(["-create", "-output"]).arg(folder.join("keyglass")))?;
        // The linker signs the half for Apple silicon alone.
        return bundle::sign(&folder.join("keyglass"));
    }
    if let Some(system) = &options.target {
        bundle::cross(&[system], folder)?;
    } else {
        let bundles = bundle::release()?;
        [VST3, CLAP].iter().try_for_each(|name| copy(&bundles.join(name), &folder.join(name)))?;
    }
    let command = bundle::command(options.target.as_deref())?;
    copy(&command, &folder.join(command.file_name().context("the command has no name")?))
}

fn write_zip(folder: &Path, archive: &Path) -> Result<()> {
    let mut zip = zip::ZipWriter::new(File::create(archive)?);
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let entry = entry?;
        if entry.file_type().is_file() {
            let options = SimpleFileOptions::default();
            #[cfg(unix)]
            let options =
                options.unix_permissions(std::os::unix::fs::MetadataExt::mode(&entry.metadata()?));
            zip.start_file_from_path(entry.path().strip_prefix(folder)?, options)?;
            std::io::copy(&mut File::open(entry.path())?, &mut zip)?;
        }
    }
    Ok(zip.finish().map(drop)?)
}
