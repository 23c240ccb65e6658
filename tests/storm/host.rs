//! The storm's main thread.

use std::fs;
use std::path::PathBuf;

use anyhow::{Result, bail};
use fastrand::Rng;
use tempfile::TempDir;
use xtask::audio::Audio;
use xtask::host::{EditorWindow, Key, Plugin, ScaleComes, places, unsure_state};

use crate::common::music;
use crate::track::Track;

const MOST_TRACKS: usize = 4;
/// Along the top of the editor, where no button opens a dialog.
const HEADER_Y: f64 = 24.0;
const TRIALS: [places::Place; 6] = [
    places::TRY_SECOND_KEY,
    places::SEMITONE_UP,
    places::OCTAVE_DOWN,
    places::HALF_TIME,
    places::KEEP,
    places::LATE_IN_THE_WAVE,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    Add,
    Remove,
    Save,
    Load,
    LoadDamaged,
    ChangeRate,
    Sleep,
    Open,
    Close,
    Resize,
    Rescale,
    DragCorner,
    Click,
    DropFiles,
    Hear,
    Choose,
    PlayFile,
    Try,
    DragFitted,
    DragChords,
    DropFolder,
    Browse,
    Check,
    Wait,
}

/// Each with its weight. The slow ones are rare.
pub const ACTIONS: [(Action, usize); 24] = [
    (Action::Add, 6),
    (Action::Remove, 5),
    (Action::Save, 8),
    (Action::Load, 8),
    (Action::LoadDamaged, 3),
    (Action::ChangeRate, 6),
    (Action::Sleep, 2),
    (Action::Open, 10),
    (Action::Close, 6),
    (Action::Resize, 8),
    (Action::Rescale, 3),
    (Action::DragCorner, 2),
    (Action::Click, 6),
    (Action::DropFiles, 2),
    (Action::Hear, 4),
    (Action::Choose, 3),
    (Action::PlayFile, 2),
    (Action::Try, 3),
    (Action::DragFitted, 2),
    (Action::DragChords, 2),
    (Action::DropFolder, 2),
    (Action::Browse, 3),
    (Action::Check, 2),
    (Action::Wait, 5),
];

pub struct Host<P> {
    make: fn() -> P,
    rng: Rng,
    tracks: Vec<Track<P>>,
    states: Vec<Vec<u8>>,
    files: Vec<PathBuf>,
    _folder: TempDir,
}

impl<P: Plugin> Host<P> {
    pub fn new(make: fn() -> P, seed: u64) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let files =
            ["loop.wav", "notes.mp3", "long.wav"].map(|name| folder.path().join("Pack").join(name));
        fs::create_dir(folder.path().join("Pack")).unwrap();
        music("Gm").write_wav(&files[0], 1).unwrap();
        fs::write(&files[1], "not audio").unwrap();
        // Hours of silence, which take no room on the disk, are still being read at the next action.
        Audio::silence(8000.0, 0.0).write_wav(&files[2], 1).unwrap();
        fs::File::options().write(true).open(&files[2]).unwrap().set_len(100 << 20).unwrap();
        let states = vec![include_bytes!("../fixtures/state-v1-with-tempo.json").to_vec()];
        let (rng, tracks) = (Rng::with_seed(seed), Vec::new());
        Self { make, rng, tracks, states, files: files.into(), _folder: folder }
    }

    pub fn next_action(&mut self) -> Action {
        let all: Vec<_> =
            ACTIONS.iter().flat_map(|&(action, weight)| vec![action; weight]).collect();
        match all[self.rng.usize(..all.len())] {
            _ if self.tracks.is_empty() => Action::Add,
            Action::Add if self.tracks.len() == MOST_TRACKS => Action::Remove,
            action => action,
        }
    }

    pub fn take(&mut self, action: Action) -> Result<()> {
        if action == Action::Add {
            self.tracks.push(Track::new((self.make)(), &mut self.rng)?);
            return Ok(());
        }
        let (rng, index) = (&mut self.rng.fork(), self.rng.usize(..self.tracks.len()));
        let (track, state) =
            (&mut self.tracks[index], &self.states[rng.usize(..self.states.len())]);
        match action {
            Action::Remove => self.tracks.remove(index).remove()?,
            Action::Save => {
                self.states.insert(1, track.plugin.state()?.to_string().into_bytes());
                self.states.truncate(8);
            }
            Action::Load => track.plugin.load_state(state)?,
            Action::LoadDamaged => {
                let mut damaged = state.clone();
                damaged[rng.usize(..state.len())] = rng.u8(b' '..b'~');
                // It may be refused.
                let _ = track.plugin.load_state(&damaged);
            }
            Action::ChangeRate => track.play(rng)?,
            Action::Sleep => track.stop()?,
            Action::Close => track.close_editor(),
            Action::Check => track.check().and_then(|()| track.play(rng))?,
            Action::Hear
            | Action::Choose
            | Action::PlayFile
            | Action::Try
            | Action::DragFitted
            | Action::DragChords
            | Action::DropFolder
            | Action::Browse => {
                work_by_ear(track, action, &self.files, rng)?;
            }
            _ => work_the_editor(track, action, &self.files, rng)?,
        }
        // A busy host lets the plugin's requests pile up.
        if rng.bool() {
            self.tracks.iter_mut().for_each(|track| track.plugin.idle());
        }
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        self.tracks.into_iter().try_for_each(|mut track| track.check())
    }
}

/// Whatever sounds is left to the next action.
fn work_by_ear(
    track: &mut Track<impl Plugin>,
    action: Action,
    files: &[PathBuf],
    rng: &mut Rng,
) -> Result<()> {
    track.close_editor();
    track.allow_sound();
    let plugin = &mut track.plugin;
    plugin.load_state(&unsure_state())?;
    let window = track.window.insert(EditorWindow::open(plugin, 1.0)?);
    give_the_usual_size(window, plugin)?;
    // The library would cover the chords, and its files must not be removed as theirs is.
    window.click_until(plugin, &[places::TO_ANSWER], |plugin| {
        plugin.field("editor").is_ok_and(|editor| editor["shows_library"] == false)
    })?;
    match action {
        Action::Hear => {
            let places = [places::CANDIDATES[1], places::PIANO_A, places::FIRST_CHORD];
            (0..3).try_for_each(|_| window.click(places[rng.usize(..3)]))
        }
        Action::Choose => window.click(places::CHOOSE_SECOND),
        Action::PlayFile | Action::Try | Action::DragFitted => {
            if action != Action::PlayFile {
                window.click(places::USE_THIS_KEY)?;
            }
            window.drag_files(&files[..1], [40.0, 40.0], || true)?;
            window.wait(plugin, 0.5).and_then(|()| window.click(places::PLAY))?;
            match action {
                Action::Try => (0..5).try_for_each(|_| window.click(TRIALS[rng.usize(..6)])),
                Action::DragFitted => {
                    let mut made = window.drag_out(places::DRAG_FITTED)?;
                    made.retain(|path| !files.contains(path));
                    Ok(made.iter().try_for_each(fs::remove_file)?)
                }
                _ => Ok(()),
            }
        }
        Action::DropFolder | Action::Browse => {
            window.drag_files(
                &Vec::from_iter(files[0].parent().map(PathBuf::from)),
                [40.0, 40.0],
                || true,
            )?;
            window.wait(plugin, 0.5).and_then(|()| window.click(places::FIRST_ROW))?;
            (0..if action == Action::Browse { 6 } else { 0 }).try_for_each(|_| browse(window, rng))
        }
        _ => Ok(window.drag_out(places::PROGRESSION)?.iter().try_for_each(fs::remove_file)?),
    }
}

fn browse(window: &EditorWindow, rng: &mut Rng) -> Result<()> {
    match rng.u8(..8) {
        0 => window.click(places::SEARCH).and_then(|()| window.type_text("gm")),
        1 | 2 => window.press(Key::Down),
        3 => window.press(Key::Up),
        4 => window.click(places::FIRST_STAR),
        5 => window.click(places::FILTERS[rng.usize(..4)]),
        6 => window.click(places::KEEP_PACK),
        _ => [places::SEMITONE_UP_IN_LIBRARY, places::KEEP_IN_LIBRARY]
            .into_iter()
            .try_for_each(|place| window.click(place)),
    }
}

/// A new window goes back to its saved size at first. A click beside it would reach another track's.
fn give_the_usual_size(window: &EditorWindow, plugin: &mut impl Plugin) -> Result<()> {
    const SIZE: [u32; 2] = [760, 480];
    for pause_s in [0.0, 1.0, 2.0, 4.0] {
        window.wait(plugin, pause_s)?;
        window.resize(plugin, SIZE.map(f64::from))?;
        window.wait(plugin, 0.5)?;
        if window.sizes()?[1] == SIZE {
            return Ok(());
        }
    }
    bail!("the editor stays at {:?}", window.sizes()?)
}

fn work_the_editor(
    track: &mut Track<impl Plugin>,
    action: Action,
    files: &[PathBuf],
    rng: &mut Rng,
) -> Result<()> {
    let scale = [1.0, 1.25, 1.5][rng.usize(..3)];
    let order = if rng.bool() { ScaleComes::BeforeAttaching } else { ScaleComes::AfterAttaching };
    // The mouse reaches only the window that was opened last.
    if matches!(action, Action::Open | Action::DragCorner | Action::DropFiles) {
        track.close_editor();
    }
    let plugin = &mut track.plugin;
    let window = match &mut track.window {
        Some(window) => window,
        none => none.insert(EditorWindow::open_with(plugin, scale, order)?),
    };
    let mut between = |least: f64, most: f64| (least + (most - least) * rng.f64()).round();
    match action {
        // The editor may refuse a size.
        Action::Resize => {
            drop(window.resize(plugin, [between(300.0, 800.0), between(64.0, 520.0)]))
        }
        Action::Rescale => plugin.set_editor_scale(scale)?,
        Action::DragCorner => {
            window.wait(plugin, 0.3)?;
            let corner = window.sizes()?[1].map(|pixels| f64::from(pixels) / window.scale - 4.0);
            window.drag(corner, [between(300.0, 800.0), between(64.0, 520.0)])?;
        }
        Action::Click => window.click([between(330.0, 745.0), HEADER_Y])?,
        Action::DropFiles => {
            window.wait(plugin, 0.3)?;
            window.drag_files(&files[..=between(0.0, 2.0) as usize], [40.0, 40.0], || true)?;
        }
        Action::Wait => window.wait(plugin, between(1.0, 6.0) / 10.0)?,
        _ => {}
    }
    Ok(())
}
