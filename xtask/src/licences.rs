//! The licences of the crates that are built into Keyglass.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;
use walkdir::WalkDir;
use xtask::workspace::{cargo, metadata, output, root};

const INTRODUCTION: &str = "VST is a trademark of Steinberg Media Technologies GmbH, registered in \
    Europe and other countries.\n\n\
    Keyglass is built from Rust's standard library (MIT OR Apache-2.0) and these crates, unmodified. \
    Some are for one system only. The source of each is at its address, and on crates.io under its \
    name and version.\n";
/// All of them, so that a licence that is missing on one fails a package for any.
const SYSTEMS: [&str; 4] = [
    "x86_64-unknown-linux-gnu",
    "x86_64-pc-windows-msvc",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
];

/// A list of the crates, and then each distinct licence text with the crates that it is for.
pub fn of_dependencies() -> Result<String> {
    let tree = ["tree", "--package=keyglass", "--edges=normal,no-proc-macro", "--prefix=none"];
    let tree = output(cargo(&tree).args(SYSTEMS.map(|system| format!("--target={system}"))))?;
    let linked: HashSet<_> = tree.lines().map(|line| line.trim_end_matches(" (*)")).collect();
    let (mut list, mut texts) = (INTRODUCTION.to_owned(), BTreeMap::<_, Vec<_>>::new());
    let metadata = metadata("--locked")?;
    for package in metadata["packages"].as_array().context("Cargo listed no packages")? {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let name = format!("{} v{}", field("name"), field("version"));
        if !linked.contains(name.as_str()) {
            continue;
        }
        let authors = package["authors"].as_array().into_iter().flatten().filter_map(Value::as_str);
        let authors: String = authors.map(|author| format!("\n    {author}")).collect();
        list += &format!("\n{name}: {}\n    {}{authors}", field("license"), field("repository"));
        let folder = Path::new(field("manifest_path")).parent().context("a crate has no folder")?;
        let mut own: Vec<_> = texts_in(folder).collect();
        if own.is_empty() {
            let missing = || format!("{name} has no licence text, and xtask/licences none for it");
            own.push(standard_text(field("license")).with_context(missing)?);
        }
        for text in own {
            texts.entry(text).or_default().push(name.clone());
        }
    }
    for (text, names) in texts {
        list += &format!("\n\n{}\n{}\n\n{text}", "=".repeat(80), names.join(", "));
    }
    Ok(list)
}

fn texts_in(folder: &Path) -> impl Iterator<Item = String> {
    let files = WalkDir::new(folder).max_depth(2).sort_by_file_name().into_iter().flatten();
    let files = files.filter(|file| {
        let name = file.file_name().to_string_lossy().to_lowercase();
        ["licen", "copying", "notice"].iter().any(|start| name.starts_with(start))
            && !name.ends_with(".rs")
    });
    files.filter_map(|file| Some(fs::read_to_string(file.path()).ok()?.trim().to_owned()))
}

/// For a crate that names its licences but was published without their text.
fn standard_text(choices: &str) -> Option<String> {
    choices.split(" OR ").find_map(|name| {
        let text = fs::read_to_string(root().join(format!("xtask/licences/{name}.txt"))).ok()?;
        Some(format!("{name}. Copyright the authors of these crates, as listed above.\n\n{text}"))
    })
}
