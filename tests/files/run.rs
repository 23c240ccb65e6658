//! Runs the command line in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;
use xtask::audio::Audio;
use xtask::synth;

pub const RATE_HZ: f64 = 8000.0;

/// With a cache and user's data of its own.
pub struct Folder(pub TempDir, TempDir);

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

pub fn music(key: &str, turns: usize) -> Audio {
    synth::music(key.parse().unwrap(), RATE_HZ, turns)
}

impl Folder {
    /// Each file is a name and a key.
    pub fn of(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, key)| folder.add(name, &music(key, 1)));
        folder
    }

    pub fn add(&self, name: impl AsRef<Path>, audio: &Audio) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        audio.write_wav(&path, 1).unwrap();
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let packaged = xtask::bundle::given_package().map(|folder| folder.join("keyglass"));
        let mut command = Command::new(packaged.unwrap_or(env!("CARGO_BIN_EXE_keyglass").into()));
        command
            .args(arguments)
            .current_dir(&self.0)
            .envs(xtask::workspace::user_folders(self.1.path()));
        command
    }

    pub fn cache(&self) -> PathBuf {
        let below = if cfg!(target_os = "macos") { "Library/Caches" } else { "" };
        self.1.path().join(below).join("keyglass/analyses.data")
    }

    pub fn data(&self) -> PathBuf {
        let below = if cfg!(target_os = "macos") { "Library/Application Support" } else { "data" };
        self.1.path().join(below).join("keyglass")
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        Run::of(self.command(arguments).output().unwrap())
    }
}

impl Run {
    pub fn of(output: Output) -> Self {
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code().unwrap(), out, err }
    }

    pub fn field(&self, name: &str) -> Value {
        let value = |line| serde_json::from_str::<Value>(line).unwrap().get(name).unwrap().clone();
        self.out.lines().map(value).collect()
    }
}
