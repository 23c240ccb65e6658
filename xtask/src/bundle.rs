//! Builds the command line, and the bundles through nice-plug's bundler.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use anyhow::{Result, ensure};

use crate::workspace::{cargo, copy, root, run, target_dir};

pub const CLAP: &str = "Keyglass.clap";
pub const VST3: &str = "Keyglass.vst3";
pub const MAC_TARGETS: [&str; 2] = ["x86_64-apple-darwin", "aarch64-apple-darwin"];
/// In the target folder: a copy of the library that the release bundles were made from.
const BUNDLED_LIBRARY: &str = "bundled-library";

/// An unpacked archive to test in place of a new build, as under Wine, where there is no Cargo.
pub fn given_package() -> Option<PathBuf> {
    std::env::var_os("KEYGLASS_PACKAGE").map(PathBuf::from)
}

/// Brings this system's release bundles up to date, and returns their folder.
pub fn release() -> Result<PathBuf> {
    static BUILT: OnceLock<PathBuf> = OnceLock::new();
    once(&BUILT, || given_package().map_or_else(build_release, Ok))
}

/// This system's command line, as it is shipped.
pub fn release_command() -> Result<PathBuf> {
    static BUILT: OnceLock<PathBuf> = OnceLock::new();
    once(&BUILT, || command(None))
}

fn once(built: &OnceLock<PathBuf>, build: impl FnOnce() -> Result<PathBuf>) -> Result<PathBuf> {
    built.get().cloned().map_or_else(build, Ok).map(|path| built.get_or_init(|| path).clone())
}

fn build_release() -> Result<PathBuf> {
    let (library, target) = (release_library(None)?, target_dir()?);
    // Tests in other processes may have the bundles loaded, so current ones are left alone.
    let lock = File::create(target.join("bundle.lock"))?;
    lock.lock()?;
    // The bundles themselves cannot be compared: on macOS they are folders, and signed.
    let (folder, source) = (target.join("bundled"), target.join(BUNDLED_LIBRARY));
    let built = fs::read(&library)?;
    let is_current = fs::read(&source).is_ok_and(|bundled| bundled == built);
    if !(is_current && [CLAP, VST3].iter().all(|name| folder.join(name).exists())) {
        assemble(&[library], &[], &folder)?;
        fs::write(source, built)?;
    }
    Ok(folder)
}

/// Writes the release bundles for other systems to `folder`: one system, or both [`MAC_TARGETS`].
pub fn cross(systems: &[&str], folder: &Path) -> Result<()> {
    let libraries = systems.iter().map(|system| release_library(Some(system)));
    assemble(&libraries.collect::<Result<Vec<_>>>()?, systems, folder)
}

/// `arguments` are Cargo's, and may begin with the package's name.
pub fn with_arguments(arguments: &[String]) -> Result<()> {
    let options = arguments.strip_prefix(&["keyglass".to_owned()]).unwrap_or(arguments);
    let folder = target_dir()?.join("bundled");
    if arguments.is_empty() {
        release()?;
    } else {
        let system = value_of("--target", options);
        let library = build_library(options)?;
        fs::write(target_dir()?.join(BUNDLED_LIBRARY), "")?;
        assemble(&[library], system.as_slice(), &folder)?;
    }
    println!("The bundles are in {}", folder.display());
    Ok(())
}

fn value_of<'a>(name: &str, options: &'a [String]) -> Option<&'a str> {
    let mut words = options.iter().flat_map(|option| option.splitn(2, '='));
    words.find(|word| *word == name).and_then(|_| words.next())
}

/// Builds the command line without the plugin, whose entry points would link the editor into it.
pub fn command(system: Option<&str>) -> Result<PathBuf> {
    let mut build = cargo(&["build", "--profile=cli", "--package=keyglass", "--bin=keyglass"]);
    build.args(["--no-default-features", "--features=cli"]);
    run(build.args(system.map(|system| format!("--target={system}"))))?;
    let suffix = system.map_or(EXE_SUFFIX, |s| if s.contains("windows") { ".exe" } else { "" });
    Ok(target_dir()?.join(system.unwrap_or("")).join(format!("cli/keyglass{suffix}")))
}

fn release_library(system: Option<&str>) -> Result<PathBuf> {
    let target = system.map(|system| format!("--target={system}"));
    build_library(&Vec::from_iter(["--release".to_owned()].into_iter().chain(target)))
}

fn build_library(options: &[String]) -> Result<PathBuf> {
    let mut build = cargo(&["build", "--package=keyglass", "--lib"]);
    run(build.args(["--no-default-features", "--features=plugin"]).args(options))?;
    Ok(target_dir()?.join(library_path(options)))
}

/// Where Cargo puts it, within the target folder.
fn library_path(options: &[String]) -> PathBuf {
    let system = value_of("--target", options);
    let profile = match value_of("--profile", options) {
        None if options.iter().any(|option| option == "--release" || option == "-r") => "release",
        None | Some("dev") => "debug",
        Some(profile) => profile,
    };
    let (prefix, suffix) = match system {
        None => (DLL_PREFIX, DLL_SUFFIX),
        Some(system) if system.contains("windows") => ("", ".dll"),
        Some(system) if system.contains("apple") => ("lib", ".dylib"),
        Some(_) => ("lib", ".so"),
    };
    Path::new(system.unwrap_or("")).join(format!("{profile}/{prefix}keyglass{suffix}"))
}

/// The bundler sees the libraries alone, or it would take the command line for a standalone plugin.
fn assemble(libraries: &[PathBuf], systems: &[&str], folder: &Path) -> Result<()> {
    let target = target_dir()?;
    let staging = tempfile::tempdir_in(&target)?;
    for (index, library) in libraries.iter().enumerate() {
        let staged = staging.path().join(systems.get(index).unwrap_or(&"")).join("release");
        fs::create_dir_all(&staged)?;
        copy(library, &staged.join(library.file_name().unwrap_or_default()))?;
    }
    let mut arguments = vec!["--release".to_owned()];
    arguments.extend(systems.first().map(|system| format!("--target={system}")));
    // The bundler reads bundler.toml from the current folder.
    let before = std::env::current_dir()?;
    std::env::set_current_dir(root())?;
    let outcome =
        nice_plug_xtask::bundle(staging.path(), "keyglass", &arguments, systems.len() > 1);
    std::env::set_current_dir(before)?;
    outcome?;
    let made = staging.path().join("bundled");
    name_mac_bundles(&made)?;
    if cfg!(target_os = "macos") && made.join(CLAP).is_dir() {
        [CLAP, VST3].iter().try_for_each(|name| sign(&made.join(name)))?;
    }
    fs::create_dir_all(folder)?;
    for name in [CLAP, VST3] {
        if folder.join(name).is_dir() {
            fs::remove_dir_all(folder.join(name))?;
        }
        fs::rename(made.join(name), folder.join(name))?;
    }
    Ok(())
}

/// On macOS, with no identity. The bundler hides a failure, and Apple silicon loads nothing unsigned.
pub fn sign(path: &Path) -> Result<()> {
    run(Command::new("codesign").args(["--force", "--sign", "-"]).arg(path))
}

/// The bundler gives every macOS bundle an id of its own making, and version 1.0.0.
fn name_mac_bundles(folder: &Path) -> Result<()> {
    for (name, format) in [(CLAP, "clap"), (VST3, "vst3")] {
        let (bundle, id) = (folder.join(name), format!("audio.keyglass.keyglass.{format}"));
        let list = bundle.join("Contents/Info.plist");
        if let Ok(text) = fs::read_to_string(&list) {
            let text = text.replace("com.nice-plug.keyglass", &id);
            ensure!(text.contains(&id), "{} has an unknown id", list.display());
            fs::write(list, text.replace(">1.0.0<", concat!(">", env!("CARGO_PKG_VERSION"), "<")))?;
        }
    }
    Ok(())
}

#[test]
fn each_macos_bundle_gets_an_id_of_its_own_and_our_version() {
    use nice_plug_xtask::{
        BundleType::Plugin, CompilationTarget, maybe_create_macos_bundle_metadata as describe,
    };
    let folder = tempfile::tempdir().unwrap();
    for bundle in [CLAP, VST3].map(|name| folder.path().join(name)) {
        fs::create_dir_all(bundle.join("Contents")).unwrap();
        describe("keyglass", "Keyglass", &bundle, CompilationTarget::MacOSUniversal, Plugin)
            .unwrap();
    }
    name_mac_bundles(folder.path()).unwrap();
    for (name, id) in [(CLAP, "keyglass.clap<"), (VST3, "keyglass.vst3<")] {
        let text =
            fs::read_to_string(folder.path().join(name).join("Contents/Info.plist")).unwrap();
        assert!(text.contains(id) && !text.contains("nice-plug"), "{text}");
        assert_eq!(text.matches(concat!(">", env!("CARGO_PKG_VERSION"), "<")).count(), 2);
    }
}

#[test]
fn the_library_is_looked_for_where_cargos_options_put_it() {
    for (options, path) in [
        ("--release --target x86_64-pc-windows-gnu", "x86_64-pc-windows-gnu/release/keyglass.dll"),
        ("--target=aarch64-apple-darwin", "aarch64-apple-darwin/debug/libkeyglass.dylib"),
        ("--profile cli --target=i686-linux", "i686-linux/cli/libkeyglass.so"),
    ] {
        let options: Vec<_> = options.split(' ').map(str::to_owned).collect();
        assert_eq!(library_path(&options), Path::new(path));
    }
}
