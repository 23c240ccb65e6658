//! Plays audio through the real plugin, with no sound card, display or DAW.

use std::path::PathBuf;
use std::sync::Arc;

use crate::audio::Audio;
use crate::host::{AudioThread, Bundle, EditorWindow, Plugin};
use crate::{bundle, synth};
use anyhow::{Context, Result, ensure};
use keyglass::files::printable;
use serde_json::Value;

const BLOCK_SAMPLES: usize = 512;

#[derive(clap::Args)]
pub struct Options {
    /// Audio to play, in place of a synthesised loop
    pub file: Option<PathBuf>,
    /// Show the editor, and play round and round until it is closed. The speakers stay silent
    #[arg(long)]
    window: bool,
}

pub fn run(options: &Options) -> Result<()> {
    let (name, audio) = match &options.file {
        Some(path) => (printable(&path.to_string_lossy()), Audio::read(path)?),
        None => ("a synthesised loop".to_owned(), own_loop()?),
    };
    eprintln!("Building the plugin, which takes a few minutes the first time.");
    let (folder, length_s) = (bundle::release()?, audio.length_s());
    let bundle = Bundle::load(&folder.join(bundle::CLAP))?;
    let analysis = if options.window {
        ensure!(length_s > 0.0, "{name} holds no audio");
        println!(
            "\nPlaying {name}, with no sound. Drop your own files on the window, or close it."
        );
        in_a_window(&bundle, &audio)?
    } else {
        bundle.analyse(&audio, &[])?
    };
    println!("\nPlayed {name} ({length_s:.1} s) through {}.", bundle::CLAP);
    println!("{}\n", describe(&analysis));
    println!("The bundles are in {}", folder.display());
    println!("Install them with `cargo xtask install`, then rescan plugins in your DAW.");
    Ok(())
}

fn own_loop() -> Result<Audio> {
    let chords = synth::music("F# minor".parse()?, 48_000.0, 2);
    let drums = synth::drums(chords.rate_hz, chords.length_s()).amplified(0.5);
    Ok(chords.over(&drums))
}

fn in_a_window(bundle: &Bundle, audio: &Audio) -> Result<Value> {
    let (mut instance, audio) = (bundle.instance()?, audio.with_channels(2));
    let processor = instance.activate(audio.rate_hz, 2)?;
    let playing = AudioThread::start(processor, Arc::new(audio), |_| BLOCK_SAMPLES)?;
    let shown = EditorWindow::show_until_closed(&mut instance, "Keyglass");
    instance.deactivate(playing.stop()?);
    shown.context("the editor needs a screen with OpenGL 3.2")?;
    instance.field("analysis")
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
