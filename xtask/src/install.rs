//! Copies the bundles to the folders where hosts look for this user's plugins.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use xtask::bundle::{self, CLAP, VST3};
use xtask::workspace::copy;

pub fn run() -> Result<()> {
    let bundles = bundle::release()?;
    for (name, folder) in [VST3, CLAP].into_iter().zip(plugin_folders()?) {
        let installed = replace(&bundles.join(name), &folder, name);
        installed.with_context(|| format!("cannot install {name} in {}", folder.display()))?;
        println!("Installed {}", folder.join(name).display());
    }
    println!("Now rescan plugins in your DAW.");
    Ok(())
}

/// For VST3, and for CLAP.
fn plugin_folders() -> Result<[PathBuf; 2]> {
    let home = env::home_dir().context("this user has no home folder")?;
    let (parent, names) = if cfg!(windows) {
        let local = env::var_os("LOCALAPPDATA").map_or(home.join("AppData/Local"), PathBuf::from);
        (local.join("Programs").join("Common"), ["VST3", "CLAP"])
    } else if cfg!(target_os = "macos") {
        (home.join("Library/Audio/Plug-Ins"), ["VST3", "CLAP"])
    } else {
        (home, [".vst3", ".clap"])
    };
    Ok(names.map(|name| parent.join(name)))
}

/// By renaming, since writing over a library would crash a DAW that has it loaded.
fn replace(bundle: &Path, folder: &Path, name: &str) -> Result<()> {
    fs::create_dir_all(folder)?;
    let staging = tempfile::tempdir_in(folder)?;
    let (new, old, installed) =
        (staging.path().join("new"), staging.path().join("old"), folder.join(name));
    copy(bundle, &new)?;
    if installed.symlink_metadata().is_ok() {
        fs::rename(&installed, &old).context("the old one is in use: close your DAW")?;
    }
    Ok(fs::rename(&new, &installed).inspect_err(|_| drop(fs::rename(&old, &installed)))?)
}

#[test]
fn a_new_bundle_leaves_nothing_of_the_old() {
    let root = tempfile::tempdir().unwrap();
    let plugins = root.path().join("plugins");
    for version in ["one", "two"] {
        let bundle = root.path().join(version);
        fs::create_dir_all(bundle.join("Contents")).unwrap();
        fs::write(bundle.join("Contents").join(version), "").unwrap();
        replace(&bundle, &plugins, VST3).unwrap();
    }
    let names = |folder: &Path| {
        fs::read_dir(folder).unwrap().map(|e| e.unwrap().file_name()).collect::<Vec<_>>()
    };
    assert_eq!(names(&plugins), [VST3]);
    assert_eq!(names(&plugins.join(VST3).join("Contents")), ["two"]);
}
