//! The open editor's processor time, without the host's and the audio's.

use std::fs;
use std::time::Instant;

use anyhow::{Context, Result};
use xtask::audio::Audio;
use xtask::host::{Bundle, EditorWindow, Plugin};

const BLOCK: usize = 512;
const SPELL_S: f64 = 15.0;
const TICKS_PER_S: f64 = 100.0;

/// Of the editor's own threads, and of those that stand in for a graphics card.
pub fn time_s() -> Result<[f64; 2]> {
    // The process's time includes that of threads which have ended. These are its 14th and 15th fields.
    let facts = fs::read_to_string("/proc/self/stat")?;
    let ticks = facts.rsplit(") ").next().unwrap_or_default().split(' ').skip(11).take(2);
    let all_s = ticks.map(str::parse::<f64>).sum::<Result<f64, _>>()? / TICKS_PER_S;
    let ([mut host_s, mut graphics_s], host) = ([0.0; 2], std::process::id().to_string());
    for thread in fs::read_dir("/proc/self/task")?.flatten().map(|thread| thread.path()) {
        let read = |name| fs::read_to_string(thread.join(name));
        let (Ok(name), Ok(times)) = (read("comm"), read("schedstat")) else { continue };
        let time_s = times.split(' ').next().context("no time")?.parse::<f64>()? / 1e9;
        if thread.ends_with(&host) {
            host_s = time_s;
        } else if name.starts_with("llvmpipe") {
            graphics_s += time_s;
        }
    }
    Ok([all_s - host_s - graphics_s, graphics_s])
}

pub fn measure(bundle: &Bundle, minute: &Audio) -> Result<()> {
    let mut instance = bundle.instance()?;
    let mut processor = instance.activate(minute.rate_hz, 2)?;
    let window = EditorWindow::open(&mut instance, 1.0)?;
    window.point_at([950.0, 640.0])?;
    window.wait_until_ready(&mut instance)?;
    println!("The open editor, as a share of a core");
    for (name, audio) in [("music", minute), ("idle", &minute.clone().amplified(0.0))] {
        let (start, mut next) = (Instant::now(), 0);
        let mut play_until = |end_s: f64| -> Result<[f64; 2]> {
            while start.elapsed().as_secs_f64() < end_s {
                while (next as f64) < start.elapsed().as_secs_f64() * audio.rate_hz {
                    processor.load(audio, next, BLOCK);
                    processor.process()?;
                    next += BLOCK;
                }
                window.wait(&mut instance, 0.005)?;
            }
            time_s()
        };
        // A hand on the mouse must leave no extra frames behind.
        for (step, place) in
            [[300.0, 300.0], [950.0, 640.0]].into_iter().cycle().take(6).enumerate()
        {
            play_until(0.2 * step as f64 + 0.2)?;
            window.point_at(place)?;
        }
        // The meter needs a moment to come to rest.
        let (before, after) = (play_until(3.0)?, play_until(3.0 + SPELL_S)?);
        let [own, graphics] = [0, 1].map(|part| 100.0 * (after[part] - before[part]) / SPELL_S);
        println!("  {name:<5}  {own:.2}%, and {graphics:.2}% for painting without a graphics card");
    }
    window.close(&mut instance);
    instance.deactivate(processor);
    Ok(())
}
