//! The licences of the crates that are built into Keyglass.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use walkdir::WalkDir;
use xtask::workspace::{cargo, metadata, output};

const INTRODUCTION: &str = "Keyglass is built from these Rust crates, unmodified. The source of \
    each is at its address, and on crates.io under its name and version.\n";

/// A list of the crates, and then each distinct licence text with the crates that carry it.
pub fn of_dependencies(system: Option<&str>) -> Result<String> {
    let tree = ["tree", "--package=keyglass", "--edges=normal,no-proc-macro", "--prefix=none"];
    let tree = output(cargo(&tree).args(system.map(|system| format!("--target={system}"))))?;
    let linked: HashSet<_> = tree.lines().map(|line| line.trim_end_matches(" (*)")).collect();
    let (mut list, mut texts) = (INTRODUCTION.to_owned(), BTreeMap::<_, Vec<_>>::new());
    for package in
        metadata("--locked")?["packages"].as_array().context("Cargo listed no packages")?
    {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let name = format!("{} v{}", field("name"), field("version"));
        if linked.contains(name.as_str()) {
            let authors =
                package["authors"].as_array().into_iter().flatten().filter_map(|a| a.as_str());
            let authors: String = authors.map(|author| format!("\n    {author}")).collect();
            list +=
                &format!("\n{name}: {}\n    {}{authors}", field("license"), field("repository"));
            let folder =
                Path::new(field("manifest_path")).parent().context("a crate has no folder")?;
            for text in licence_texts(folder) {
                texts.entry(text).or_default().push(name.clone());
            }
        }
    }
    for (text, names) in texts {
        list += &format!("\n\n{}\n{}\n\n{text}", "=".repeat(80), names.join(", "));
    }
    Ok(list)
}

fn licence_texts(folder: &Path) -> impl Iterator<Item = String> {
    let files = WalkDir::new(folder).max_depth(2).sort_by_file_name().into_iter().flatten();
    let files = files.filter(|file| {
        let name = file.file_name().to_string_lossy().to_lowercase();
        ["licen", "copying", "notice"].iter().any(|start| name.starts_with(start))
            && !name.ends_with(".rs")
    });
    files.filter_map(|file| Some(fs::read_to_string(file.path()).ok()?.trim().to_owned()))
}
