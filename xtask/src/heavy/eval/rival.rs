//! The answers of another build, or of this one with other weights.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Error, Result, ensure};
use keyglass::analysis::{Method, Verdict, use_weights};
use keyglass::files::analyse_file;
use serde_json::{Value, json};

/// Few enough for a command line on Windows.
const FILES_AT_ONCE: usize = 100;

/// A process has one set of weights, so a second set answers from another: this task.
#[derive(clap::Args)]
pub struct Keys {
    weights: PathBuf,
    files: Vec<PathBuf>,
}

impl Keys {
    pub fn print(&self) -> Result<()> {
        load_weights(&self.weights)?;
        for file in &self.files {
            let verdict = analyse_file(file, Method::Learned)?.reading.verdict;
            let key = verdict.key().map(|key| key.to_string());
            println!("{}", json!({ "key": key, "root": verdict.root().map(|r| r.to_string()) }));
        }
        Ok(())
    }
}

pub fn load_weights(file: &Path) -> Result<()> {
    let load = || use_weights(&fs::read(file)?).map_err(Error::msg);
    load().with_context(|| format!("the weights {file:?}"))
}

/// `rival` is a `keyglass` program, or weights whose name ends in `.bin`.
pub fn verdicts(rival: &Path, files: &[&Path]) -> Result<Vec<Verdict>> {
    let mut verdicts = Vec::new();
    for files in files.chunks(FILES_AT_ONCE) {
        let mut command;
        if rival.extension().is_some_and(|extension| extension == "bin") {
            command = Command::new(env::current_exe()?);
            command.arg("keys").arg(rival);
        } else {
            command = Command::new(std::path::absolute(rival)?);
            command.arg("--json");
        }
        let output = command.arg("--").args(files).output();
        let output = output.with_context(|| format!("{rival:?} cannot be run"))?;
        let (lines, errors) = (str::from_utf8(&output.stdout)?.lines(), output.stderr);
        ensure!(output.status.success(), "{rival:?}: {}", String::from_utf8_lossy(&errors).trim());
        ensure!(lines.clone().count() == files.len(), "{rival:?} gave no line for each file");
        for line in lines {
            verdicts.push(verdict(line).with_context(|| format!("{rival:?} printed {line:?}"))?);
        }
    }
    Ok(verdicts)
}

fn verdict(line: &str) -> Result<Verdict> {
    let answer: Value = serde_json::from_str(line)?;
    Ok(match (answer.get("key").context("there is no key")?.as_str(), answer["root"].as_str()) {
        (Some(key), _) => Verdict::Key(key.parse()?),
        (None, Some(root)) => Verdict::Note(root.parse()?),
        (None, None) => Verdict::NoKey,
    })
}

#[test]
fn a_line_is_a_key_a_note_a_refusal_or_an_error() {
    let read = |line| verdict(line).ok();
    assert_eq!(read(r#"{"key":"A minor","root":"A"}"#), "Am".parse().ok().map(Verdict::Key));
    assert_eq!(read(r#"{"key":null,"root":"A"}"#), "A".parse().ok().map(Verdict::Note));
    assert_eq!(read(r#"{"key":null,"root":null}"#), Some(Verdict::NoKey));
    assert_eq!([read("{}"), read("A minor")], [None, None]);
}
