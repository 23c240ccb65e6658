//! A whole library in the editor. Each time runs until the window's pixels have changed.

use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::json;
use xtask::audio::Audio;
use xtask::host::{AudioThread, Bundle, EditorWindow, Instance, Key, Plugin, Transport, places};
use xtask::workspace;

use super::editor::time_s;
use super::playing::{time_clicks, watched};
use super::turns::median;

const INSTANCES: usize = 16;
const SPELL_S: f64 = 10.0;

/// Now, and at its highest.
fn resident_mb() -> Result<[f64; 2]> {
    let status = fs::read_to_string("/proc/self/status")?;
    let read = |name| -> Result<f64> {
        let line =
            status.lines().find_map(|line| line.strip_prefix(name)).context("no such line")?;
        Ok(line.trim().trim_end_matches(" kB").parse::<f64>()? * 1024.0 / 1e6)
    };
    Ok([read("VmRSS:")?, read("VmHWM:")?])
}

fn in_folders_of(around: &Path) -> Result<Bundle> {
    // SAFETY: no plugin has been loaded.
    unsafe { workspace::use_user_folders(&around.join("user")) };
    Bundle::release()
}

fn instance(bundle: &Bundle, shows_library: bool) -> Result<Instance> {
    let editor = json!({"project_key": "G minor", "shows_library": shows_library});
    let state = json!({"version": "0.1.0", "params": {}, "fields": {"editor": editor.to_string()}});
    let mut instance = bundle.instance()?;
    instance.load_state(state.to_string().as_bytes()).map(|()| instance)
}

/// In ms, from `start`.
fn until(window: &EditorWindow, start: Instant, mut is_done: impl FnMut() -> bool) -> Result<f64> {
    while !is_done() {
        ensure!(start.elapsed().as_secs() < 120, "it never happened");
        window.pause(0.002);
    }
    Ok(start.elapsed().as_secs_f64() * 1000.0)
}

fn has_rows(window: &EditorWindow) -> bool {
    let is_text = |colour: &[u8; 3]| *colour == [0xf3, 0xf5, 0xf8];
    window.colours_in(places::NAMES).is_ok_and(|colours| colours.iter().any(is_text))
}

fn wait_for_rest(window: &EditorWindow, instance: &mut Instance) -> Result<()> {
    loop {
        let before = time_s()?[0];
        window.wait(instance, 0.7)?;
        if (time_s()?[0] - before).abs() < 0.1 {
            return Ok(());
        }
    }
}

/// The library's first list, whose analyses the command line has left in the cache.
pub fn add(around: &Path) -> Result<()> {
    let mut instance = instance(&in_folders_of(around)?, false)?;
    let window = EditorWindow::open(&mut instance, 1.0)?;
    window.wait_until_ready(&mut instance)?;
    let [before_mb, _] = resident_mb()?;
    window.enter_path(&around.join("Pack"))?;
    let (start, lists) = (Instant::now(), around.join("user/keyglass/lists"));
    window.wait(&mut instance, 0.5)?;
    let is_stored = || {
        lists
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .any(|list| list.path().extension().is_none())
    };
    let all_ms = until(&window, start, || {
        is_stored() || {
            window.pause(0.1);
            false
        }
    })?;
    window.click(places::KEEP_PACK)?;
    wait_for_rest(&window, &mut instance)?;
    let peak_mb = resident_mb()?[1] - before_mb;
    println!(
        "  dropped in the editor: all listed in {:.1} s, with {peak_mb:.0} MB at most",
        all_ms / 1000.0
    );
    window.close(&mut instance);
    Ok(())
}

pub fn browse(around: &Path) -> Result<()> {
    let bundle = in_folders_of(around)?;
    let mut first = instance(&bundle, true)?;
    let start = Instant::now();
    let window = EditorWindow::open(&mut first, 1.0)?;
    println!(
        "  from opening the window to the first rows: {:.0} ms",
        until(&window, start, || has_rows(&window))?
    );
    wait_for_rest(&window, &mut first)?;
    with_a_host(&window, &mut first)?;
    let mut others = (1..INSTANCES).map(|_| instance(&bundle, true)).collect::<Result<Vec<_>>>()?;
    for other in &mut others {
        let window = EditorWindow::open(other, 1.0)?;
        until(&window, Instant::now(), || has_rows(&window))?;
        window.close(other);
    }
    let [now_mb, peak_mb] = resident_mb()?;
    println!(
        "  the whole process, once {INSTANCES} instances have shown it: {now_mb:.0} MB, and {peak_mb:.0} at most"
    );
    window.close(&mut first);
    Ok(())
}

fn with_a_host(window: &EditorWindow, instance: &mut Instance) -> Result<()> {
    let mut processor = instance.activate(48_000.0, 2)?;
    processor.transport = Some(Transport::new(140.0, None));
    let (audio, monitor) = watched(processor)?;
    window.wait(instance, 1.5)?;
    answers(window, instance)?;
    time_clicks(window, instance, &monitor).and_then(|()| window.click(places::FIRST_ROW))?;
    let silence = Arc::new(Audio::silence(48_000.0, 1.0));
    let audio = AudioThread::start(audio.stop()?, silence.clone(), |_| 512)?;
    window.point_at([950.0, 640.0])?;
    let mut share = |name| -> Result<()> {
        let before = time_s()?[0];
        window.wait(instance, SPELL_S)?;
        println!("  {name}: {:.1}% of a core", 100.0 * (time_s()?[0] - before) / SPELL_S);
        Ok(())
    };
    share("at rest")?;
    let mut bpm = 100.0;
    let audio = AudioThread::start(audio.stop()?, silence, move |processor| {
        bpm += 0.05;
        processor.transport = Some(Transport::new(bpm, None));
        512
    })?;
    share("during a tempo ramp")?;
    instance.deactivate(audio.stop()?);
    Ok(())
}

fn answers(window: &EditorWindow, instance: &mut Instance) -> Result<()> {
    let mut time_ms = |area, act: &dyn Fn() -> Result<()>| {
        window.wait(instance, 0.4)?;
        let (before, start) = (window.colours_in(area)?, Instant::now());
        act().and_then(|()| {
            until(window, start, || window.colours_in(area).is_ok_and(|now| now != before))
        })
    };
    let tell = |name, times_ms: Vec<f64>| {
        let worst_ms = times_ms.iter().copied().fold(0.0, f64::max);
        println!(
            "  from {name} to the new list: {:.0} ms, at worst {worst_ms:.0}",
            median(times_ms)
        );
    };
    window.click(places::SEARCH)?;
    // Each of these changes how many files are found.
    let letters = ["u", "s", " l", "o", " f", " 1", "4", "0"];
    let mut times_ms = Vec::new();
    for text in letters {
        let (lead, letter) = text.split_at(text.len() - 1);
        window.type_text(lead)?;
        times_ms.push(time_ms(places::COUNT, &|| window.type_text(letter))?);
    }
    tell("a key press", times_ms);
    letters.concat().chars().try_for_each(|_| window.press(Key::Backspace))?;
    let mut times_ms = Vec::new();
    for place in places::KEYS_IN_LIBRARY.iter().cycle().take(9) {
        window.click(places::KEY_LIST_IN_LIBRARY).and_then(|()| window.hold(*place))?;
        times_ms.push(time_ms(places::NAMES, &|| window.let_go())?);
    }
    tell("a change of the project's key", times_ms);
    Ok(())
}
