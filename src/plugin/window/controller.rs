//! Builds the editor's scene from the plugin's state, and carries out the editor's actions.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use copypasta::{ClipboardContext, ClipboardProvider};

use super::browser::Browser;
use super::dialog::{Dialog, Outcome};
use super::file_worker::FileWorker;
use super::listening::Listening;
use super::saving;
use super::systems::Native;
use super::systems::drop_zone::DropZone;
use super::systems::system::System;
use crate::analysis::Method;
use crate::editor::{Action, FileResult, ListedFile, Playing, Scene, pasted_path};
use crate::files::printable;
use crate::plugin::audio::meter::Meter;
use crate::plugin::lock::lock;
use crate::plugin::params::KeyglassParams;
use crate::plugin::state::pending_edits::Edit;

const NOTICE_S: u64 = 8;

pub struct Controller {
    params: Arc<KeyglassParams>,
    worker: FileWorker,
    browser: Option<Browser>,
    dialog: Dialog,
    drops: DropZone,
    meter: Meter,
    was_silent: bool,
    listening: Listening,
    /// With the time from which it shows.
    notice: Option<(String, Instant)>,
}

impl Controller {
    pub fn new(params: Arc<KeyglassParams>) -> Self {
        let repaint = &params.signals.repaint;
        Self {
            worker: FileWorker::new(params.session.clone(), repaint.clone()),
            browser: None,
            dialog: Dialog::default(),
            drops: DropZone::new(repaint.clone()),
            meter: Meter::default(),
            was_silent: true,
            listening: Listening::new(params.clone()),
            notice: None,
            params,
        }
    }

    /// A window has opened, with a clock of its own. Returns where its dropped files go.
    pub fn start_afresh(&mut self) -> DropZone {
        self.params.signals.take_peak();
        (self.meter, self.notice) = (Meter::default(), None);
        self.drops.set_hovered(false);
        self.drops.clone()
    }

    pub fn scene(&mut self, now_s: f64) -> Scene {
        match self.dialog.poll() {
            Some(Outcome::Chosen(paths)) => self.analyse(paths),
            Some(Outcome::Unavailable) => self.complain(
                "Open file",
                "This system has no file dialog. Drop the file or folder here, or paste its path below.",
            ),
            Some(Outcome::Saved(outcome)) => {
                self.tell(&outcome.map_or_else(not_saved, |path| format!("Saved {}", path.display())));
            }
            Some(Outcome::Cancelled) | None => {}
        }
        self.notice.take_if(|notice| notice.1.elapsed().as_secs() >= NOTICE_S);
        let drag = self.drops.take_news();
        self.analyse(drag.dropped);
        if let Some(words) = drag.notice {
            self.tell(&words);
        }
        let (params, settings) = (&self.params, self.settings());
        let meter = self.meter.update(params.signals.take_peak(), now_s);
        let (mut input, progress) = (params.answer.get(), self.worker.progress());
        let mut session = params.session.lock();
        // Whoever presses play wants to see what plays, unless a file is to be heard over it.
        let has_begun = std::mem::replace(&mut self.was_silent, meter == 0.0) && meter > 0.0;
        if has_begun && !settings.hold && self.listening.playing.is_none() {
            session.file_in_front = false;
        }
        session.counting.apply(&mut input.reading, &mut input.history);
        params.signals.readouts.set_counted_bpm(session.counting.latest_bpm());
        let mut scene = Scene {
            input,
            volume_db: session.volume_db,
            has_rolled_in_silence: params.signals.has_rolled_in_silence(),
            meter,
            notation: session.notation,
            project_key: params.session.project_key.setting().key,
            project_key_is_apart: params.session.project_key.is_apart(),
            host_bpm: params.signals.host_bpm(),
            file: session.file.clone(),
            file_in_front: session.file_in_front,
            files: session.files.clone(),
            progress,
            file_hovers: drag.is_hovered,
            ..settings
        };
        let folders = session.folders.clone();
        drop(session);
        scene.listing =
            self.browser_for(folders, scene.method).map(|browser| browser.update(&scene));
        if let Err(words) = self.listening.follow(&mut scene) {
            self.tell(&words);
        }
        Scene { notice: self.notice.as_ref().map(|notice| notice.0.clone()), ..scene }
    }

    /// Returns whether there is now an edit to send to the host.
    pub fn apply(&mut self, action: Action, scene: &Scene, native: &Mutex<Option<Native>>) -> bool {
        if let Err(words) = self.carry_out(action, scene, native) {
            self.tell(&words);
        }
        self.params.pending_edits.has_unsent()
    }

    /// Its error is what the user should be told.
    fn carry_out(
        &mut self,
        action: Action,
        scene: &Scene,
        native: &Mutex<Option<Native>>,
    ) -> Result<(), String> {
        let dialog_parent = || lock(native).as_ref()?.dialog_parent();
        let drag_out =
            |path: &Path| lock(native).iter_mut().for_each(|native| native.drag_out(path));
        let params = &self.params;
        match action {
            Action::SetMethod(method) => params.pending_edits.add(Edit::Method(method)),
            Action::SetListen(listen) => params.pending_edits.add(Edit::Listen(listen)),
            Action::SetHold(hold) => params.pending_edits.add(Edit::Hold(hold)),
            Action::Reset => {
                params.signals.reset();
                params.session.lock().file_in_front = false;
            }
            Action::SetNotation(notation) => params.session.lock().notation = notation,
            Action::SetProjectKey(key) => params.session.project_key.choose(key),
            Action::ShareProjectKey(key) => params.session.project_key.share(Some(key)),
            Action::RejoinProject => params.session.project_key.rejoin(),
            Action::CountTempoAs(bpm) => {
                let past_answers = params.answer.get().history.total;
                params.session.lock().count_tempo_as(bpm, past_answers);
            }
            Action::ChooseFile => {
                self.dialog.choose_files(dialog_parent(), params.signals.repaint.clone());
            }
            Action::Choose(verdict) => {
                let is_for_a_file = params.session.lock().choose_for_shown_file(verdict);
                if !is_for_a_file {
                    params.answer.choose(verdict);
                }
            }
            Action::Press(tone) => self.listening.press(tone, scene)?,
            Action::Release => self.listening.release(),
            Action::Play(way) => self.listening.play(way, scene)?,
            Action::SetVolume(volume_db) => params.session.lock().volume_db = volume_db,
            Action::SaveMidi(midi) => {
                let repaint = params.signals.repaint.clone();
                self.dialog.save_midi(midi.name.clone(), midi.bytes(), dialog_parent(), repaint);
            }
            Action::DragMidi(midi) => {
                drag_out(
                    &saving::save_at_home(&midi.name, "mid", &midi.bytes()).map_err(not_saved)?,
                );
            }
            Action::Resize(size) => params.session.lock().size = size,
            Action::Paste => self.paste(),
            Action::AnalyseFiles(paths) => self.analyse(paths),
            Action::CancelFiles => self.worker.cancel(),
            Action::ShowFile(file) => params.session.lock().show_file(file),
            Action::SetFileInFront(in_front) => params.session.lock().file_in_front = in_front,
            Action::ChooseFolder => {
                self.dialog.choose_folders(dialog_parent(), params.signals.repaint.clone());
            }
            Action::CancelFolder => self.browse(|browser| browser.search.cancel()),
            Action::ResumeFolder => self.browse(Browser::resume),
            Action::CloseFolder => params.session.lock().folders = None,
            Action::HideList(is_hidden) => {
                self.browse(|browser| browser.listing.is_hidden = is_hidden)
            }
            Action::ViewList(view) => self.browse(|browser| browser.listing.view = view),
            Action::TryFile(listed) => self.try_file(&listed, scene)?,
            Action::DragFile(path) => drag_out(&path),
        }
        Ok(())
    }

    fn browser_for(
        &mut self,
        folders: Option<Arc<[PathBuf]>>,
        method: Method,
    ) -> Option<&mut Browser> {
        let old = self.browser.take();
        let (folders, view) =
            (folders?, old.as_ref().map(|old| old.listing.view).unwrap_or_default());
        let old = old.filter(|old| old.is_for(&folders, method));
        Some(self.browser.insert(old.unwrap_or_else(|| Browser::open(folders, method, view))))
    }

    fn browse(&mut self, change: impl FnOnce(&mut Browser)) {
        self.browser.as_mut().map(change);
    }

    fn try_file(&mut self, listed: &ListedFile, scene: &Scene) -> Result<(), String> {
        let after_answers = scene.input.history.total;
        let fresh =
            || FileResult { after_answers, ..FileResult::of(&listed.path, listed.finding.clone()) };
        let file = listed.corrected(&scene.files).cloned().unwrap_or_else(|| Arc::new(fresh()));
        self.params.session.lock().show_file(file.clone());
        let shown = Scene { file: Some(file), file_in_front: true, ..scene.clone() };
        self.listening.play(Some(Playing::InProjectKey), &shown)
    }

    /// A scene of the parameters alone, as the user has set them.
    fn settings(&self) -> Scene {
        let controls = &self.params.controls;
        let mut scene = Scene {
            method: controls.method(),
            listen: controls.listen(),
            hold: controls.hold.value(),
            bypassed: controls.bypass.value(),
            ..Scene::default()
        };
        for edit in self.params.pending_edits.all() {
            match edit {
                Edit::Method(method) => scene.method = method,
                Edit::Listen(listen) => scene.listen = listen,
                Edit::Hold(hold) => scene.hold = hold,
            }
        }
        scene
    }

    fn analyse(&mut self, paths: Vec<PathBuf>) {
        if !paths.is_empty() {
            let method = self.settings().method;
            self.worker.add(paths, method, self.params.answer.get().history.total);
        }
    }

    fn paste(&mut self) {
        let text = ClipboardContext::new().and_then(|mut clipboard| clipboard.get_contents());
        match pasted_path::parse_all(&text.unwrap_or_default()) {
            paths if paths.is_empty() => {
                self.complain(
                    "Paste",
                    "There is no path on the clipboard. Copy a file's path first.",
                );
            }
            paths => self.analyse(paths),
        }
    }

    fn tell(&mut self, words: &str) {
        self.notice = Some((printable(words), Instant::now()));
    }

    fn complain(&self, name: &str, cause: &str) {
        let file = FileResult::failed(name.to_owned(), cause.to_owned());
        self.params.session.lock().show_file(Arc::new(file));
    }
}

fn not_saved(error: std::io::Error) -> String {
    format!("The MIDI file was not saved: {error}")
}
