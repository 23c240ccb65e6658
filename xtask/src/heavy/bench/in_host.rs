//! The release bundle in a CLAP host, at 48 kHz in blocks of 64 samples.

use std::fs;
use std::time::Instant;

use anyhow::{Context, Result};
use keyglass::analysis::Method;
use xtask::audio::Audio;
use xtask::host::{Bundle, Plugin, Processor, Setting};

use crate::statistics::mean;

const BLOCK: usize = 64;

fn resident_mb() -> Result<f64> {
    let rollup = fs::read_to_string("/proc/self/smaps_rollup")?;
    let line = rollup.lines().find_map(|line| line.strip_prefix("Rss:")).context("no Rss line")?;
    Ok(line.trim().trim_end_matches(" kB").parse::<f64>()? * 1024.0 / 1e6)
}

/// Plays `audio`, with `shares` as room for each block's share of its own duration.
fn play(processor: &mut Processor, audio: &Audio, shares: &mut Vec<f64>) -> Result<()> {
    shares.clear();
    for start in (0..audio.frames()).step_by(BLOCK) {
        processor.load(audio, start, BLOCK);
        let before = Instant::now();
        processor.process()?;
        shares.push(before.elapsed().as_secs_f64() * audio.rate_hz / BLOCK as f64);
    }
    Ok(())
}

fn summary(shares: &mut [f64]) -> String {
    shares.sort_unstable_by(f64::total_cmp);
    format!(
        "mean {:.3}%, 99.9th percentile {:.2}%",
        100.0 * mean(shares.iter().copied()),
        100.0 * shares[shares.len() * 999 / 1000]
    )
}

/// Of a block's duration, for a new instance that hears `audio`.
pub fn mean_share(bundle: &Bundle, audio: &Audio) -> Result<f64> {
    let (mut instance, mut shares) = (bundle.instance()?, Vec::new());
    let mut processor = instance.activate(audio.rate_hz, 2)?;
    play(&mut processor, audio, &mut shares)?;
    instance.deactivate(processor);
    Ok(mean(shares))
}

pub fn blocks(bundle: &Bundle, minute: &Audio) -> Result<()> {
    println!("`process` at 48 kHz in blocks of {BLOCK}, as a share of the block's duration");
    for method in [Method::Learned, Method::Classic] {
        for (name, gain) in [("music", 1.0), ("silence", 0.0), ("denormals", 1e-39)] {
            let (mut instance, mut shares) = (bundle.instance()?, Vec::new());
            let mut processor = instance.activate(minute.rate_hz, 2)?;
            processor.set(Setting::Method(method));
            play(&mut processor, minute, &mut shares)?;
            play(&mut processor, &minute.clone().amplified(gain), &mut shares)?;
            println!("  {method:?}, {name:<9}  {}", summary(&mut shares));
            instance.deactivate(processor);
        }
    }
    Ok(())
}

pub fn instances(bundle: &Bundle, minute: &Audio) -> Result<()> {
    let (mut running, mut shares, mut first_mb) = (Vec::new(), Vec::new(), 0.0);
    for index in 0..=64 {
        let mut instance = bundle.instance()?;
        let mut processor = instance.activate(minute.rate_hz, 2)?;
        for method in [Method::Classic, Method::Learned] {
            processor.set(Setting::Method(method));
            play(&mut processor, minute, &mut shares)?;
        }
        running.push((processor, instance));
        if index == 0 {
            // SAFETY: it only returns free pages, which would otherwise hide the growth.
            unsafe { libc::malloc_trim(0) };
            first_mb = resident_mb()?;
        }
    }
    println!("Each further instance: {:.2} MB", (resident_mb()? - first_mb) / 64.0);
    running.into_iter().for_each(|(processor, mut instance)| instance.deactivate(processor));
    Ok(())
}

pub fn ten_hours(bundle: &Bundle, minute: &Audio) -> Result<()> {
    let (mut instance, mut shares) = (bundle.instance()?, Vec::new());
    let mut processor = instance.activate(minute.rate_hz, 2)?;
    println!("One instance, without a reset");
    for minutes in 1..=600 {
        play(&mut processor, minute, &mut shares)?;
        if [1, 600].contains(&minutes) {
            let (key, cost) = (instance.field("analysis")?["key"].take(), summary(&mut shares));
            println!("  minute {minutes:>3}: {key}, {cost}, {:.2} MB in the host", resident_mb()?);
        }
    }
    instance.deactivate(processor);
    Ok(())
}
