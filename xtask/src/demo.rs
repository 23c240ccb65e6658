//! Plays audio through the real plugin, with no sound card, display or DAW.

use std::path::Path;

use anyhow::Result;
use keyglass::files::printable;
use serde_json::Value;
use xtask::audio::Audio;
use xtask::host::Bundle;
use xtask::{bundle, synth};

pub fn run(file: Option<&Path>) -> Result<()> {
    let (name, audio) = match file {
        Some(path) => (printable(&path.to_string_lossy()), Audio::read(path)?),
        None => ("a synthesised loop".to_owned(), synth::music("F# minor".parse()?, 48_000.0, 2)),
    };
    let folder = bundle::release()?;
    let analysis = Bundle::load(&folder.join(bundle::CLAP))?.analyse(&audio, &[])?;
    println!("\nPlayed {name} ({:.1} s) through {}.", audio.length_s(), bundle::CLAP);
    println!("{}\n", describe(&analysis));
    println!("The bundles are in {}", folder.display());
    println!("Install them with `cargo xtask install`, then rescan plugins in your DAW.");
    Ok(())
}

fn describe(analysis: &Value) -> String {
    let text = |field: &str| analysis[field].as_str().unwrap_or_default();
    match text("status") {
        "key" => {
            let percent = 100.0 * analysis["confidence"].as_f64().unwrap_or_default();
            format!(
                "Key: {}, Camelot {} ({:.0}% sure)",
                text("key"),
                text("camelot"),
                percent.min(99.0)
            )
        }
        "note" => format!("A single note, with the root {}", text("root")),
        "no_key" => "No key: drums or noise".to_owned(),
        "silence" => "No key: silence".to_owned(),
        _ => "No key: too short to tell".to_owned(),
    }
}
