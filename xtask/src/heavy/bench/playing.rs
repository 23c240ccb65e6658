//! A loop of 8 s in the editor's list: how soon a click is heard, and what playing it costs.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use anyhow::{Result, ensure};
use xtask::audio::Audio;
use xtask::host::{
    AudioThread, Bundle, EditorWindow, Instance, Monitor, Plugin, Processor, Transport, places,
    unsure_state,
};

use super::editor::time_s;

const CLICKS: usize = 15;
const BLOCK: usize = 128;
const SPELL_S: f64 = 15.0;

pub fn measure(bundle: &Bundle, minute: &Audio) -> Result<()> {
    let (folder, mut instance) = (tempfile::tempdir()?, bundle.instance()?);
    minute.looped(8.0).write_wav(&folder.path().join("Keys loop Am 120 bpm.wav"), 1)?;
    instance.load_state(&unsure_state())?;
    let mut processor = instance.activate(minute.rate_hz, 2)?;
    processor.transport = Some(Transport::new(143.0, Some(0.0)));
    let (audio, monitor) = watched(processor)?;
    let window = EditorWindow::open(&mut instance, 1.0)?;
    window.wait_until_ready(&mut instance)?;
    window.click(places::USE_THIS_KEY)?;
    window.enter_path(folder.path())?;
    window.wait(&mut instance, 2.0)?;
    time_clicks(&window, &mut instance, &monitor)?;
    window.point_at([950.0, 640.0])?;
    let before = time_s()?;
    window.wait(&mut instance, SPELL_S)?;
    let after = time_s()?;
    let [own, graphics] = [0, 1].map(|part| 100.0 * (after[part] - before[part]) / SPELL_S);
    println!("  while it plays, with the audio: {own:.2}%, and {graphics:.2}% for painting");
    window.close(&mut instance);
    instance.deactivate(audio.stop()?);
    Ok(())
}

pub fn watched(processor: Processor) -> Result<(AudioThread, Arc<Mutex<Monitor>>)> {
    let (rate_hz, tape) = (processor.rate_hz, Vec::with_capacity(1 << 22));
    let monitor = Arc::new(Mutex::new(Monitor { allowed_s: f64::INFINITY, tape }));
    let silence = Arc::new(Audio::silence(rate_hz, 1.0));
    Ok((AudioThread::watched_by(monitor.clone(), processor, silence, |_| BLOCK)?, monitor))
}

/// On the first row, which is left playing.
pub fn time_clicks(
    window: &EditorWindow,
    instance: &mut Instance,
    monitor: &Mutex<Monitor>,
) -> Result<()> {
    let has_sounded = || monitor.lock().unwrap().tape.drain(..).any(|added| added != 0.0);
    let mut times_ms = Vec::new();
    for click in 0..CLICKS {
        if click > 0 {
            window.click(places::FIRST_ROW)?;
        }
        // So that the clicks fall anywhere between two frames.
        window.wait(instance, 0.5 + 0.013 * click as f64)?;
        has_sounded();
        window.hold(places::FIRST_ROW)?;
        window.wait(instance, 0.08)?;
        ensure!(!has_sounded(), "it sounded before the click");
        let start = Instant::now();
        window.let_go()?;
        while !has_sounded() {
            ensure!(start.elapsed().as_secs() < 5, "nothing sounded");
            window.pause(0.001);
        }
        times_ms.push(start.elapsed().as_secs_f64() * 1000.0);
        window.wait(instance, 0.5)?;
    }
    times_ms.sort_by(f64::total_cmp);
    let [median_ms, worst_ms] = [CLICKS / 2, CLICKS - 1].map(|index| times_ms[index]);
    println!("  from a click on a loop to its sound: {median_ms:.0} ms, at worst {worst_ms:.0}");
    Ok(())
}
