//! Carries out what the editor asks for.

use std::time::Instant;

use super::application::App;
use super::picking::Then;
use crate::editor::{Action, DEFAULT_SIZE, Playing, Request};
use crate::fitted::{Plan, Target, Trial};
use crate::library::Item;
use crate::sound::{Choices, Sound};

impl App {
    /// Returns what only the window or the host can do.
    pub fn apply(&mut self, action: Action, now: Instant) -> Option<Request> {
        (self.has_retried, self.asked_at) = (false, now);
        let model = &mut self.model;
        match action {
            Action::Request(request) => return Some(request),
            Action::Reset => {
                self.signals.reset();
                model.file_in_front = false;
            }
            Action::SetNotation(notation) => model.notation = notation,
            Action::SetZoom(zoom) => {
                model.zoom = zoom;
                let size = model.size.max(DEFAULT_SIZE * zoom.scale());
                return (size != model.size).then_some(Request::Resize(size));
            }
            Action::SetVolume(volume_db) => model.volume_db = volume_db,
            Action::SetProjectKey(key) => model.project_key.choose(key.map(Into::into)),
            Action::ShareProjectKey(key) => model.project_key.share(Some(key)),
            Action::RejoinProject => model.project_key.rejoin(),
            Action::Choose(key) => {
                self.correct(|choices| choices.key = key);
                self.change_trial(|trial| Trial { key: None, semitones: 0, ..trial });
            }
            Action::CountTempoAs(bpm) => {
                self.correct(|choices| (choices.bpm, choices.kept_bpm) = (Some(bpm), None));
                self.change_trial(|trial| Trial { time: 0, ..trial });
            }
            Action::UndoChoices => {
                self.correct(|choices| *choices = Choices::default());
                self.change_trial(|_| Trial::default());
            }
            Action::Press(tone) => {
                let cents = model.shown_file().unwrap_or(&model.input.sound).heard.tuning_cents;
                if self.may_sound(now) {
                    self.player.control.press(tone, cents.unwrap_or(0.0), now);
                }
            }
            Action::Release => {
                self.player.control.release(now);
                self.dragging.is_held = false;
                if let Some(pick) = self.pick.as_mut().filter(|pick| pick.then == Then::Drag) {
                    pick.then = Then::Show;
                }
            }
            Action::Try(trial) => {
                self.change_trial(|_| trial);
                self.play(Some(Playing::Fitted), now);
            }
            Action::KeepTrial => self.keep_trial()?,
            Action::Seek(place_s) => {
                self.play(self.player.way.or(Some(Playing::Fitted)), now);
                self.player.control.seek(place_s, now);
            }
            Action::DragFitted(file) => return self.drag(&file, now),
            Action::Play(way) => {
                self.pick.take_if(|pick| way.is_none() && pick.then != Then::Show);
                self.play(way, now);
            }
            Action::AnalyseFiles(paths) => {
                self.queue.start(paths, self.settings.method);
            }
            Action::CancelFiles => {
                self.queue.cancel();
                self.progress = None;
            }
            Action::ShowFile(file) => {
                model.show_file(file);
                (self.pick, self.checked) = (None, None);
            }
            Action::SetFileInFront(in_front) => model.file_in_front = in_front,
            Action::Library(action) => self.apply_in_library(action, now),
        }
        None
    }

    /// For the file that has just been put on show.
    pub(super) fn carry_on(&mut self, then: Then, now: Instant) {
        match then {
            Then::Show => {}
            Then::Play(way) => self.play(Some(way), now),
            Then::Drag => {
                let request =
                    self.model.shown_file().cloned().and_then(|file| self.drag(&file, now));
                if let Some(Request::DragFile(path)) = request {
                    (self.dragging.original, self.dragging.is_held) = (Some(path), true);
                }
            }
        }
    }

    /// Changes the choices of the sound on show.
    fn correct(&mut self, change: impl FnOnce(&mut Choices)) {
        let Some(file) = self.model.shown_file().cloned() else {
            return self.model.input.correct(change);
        };
        let mut choices = file.choices;
        change(&mut choices);
        let mut shared = self.library.lock();
        shared.user_data.choose(&file, choices);
        shared.wake_all();
        // So the project has it too, where the user's data cannot be written.
        if !self.model.history.files().any(|known| known.is_same(&file)) {
            self.model.history.add(Item::Sound(file.clone()));
        }
        self.model.replace_file(&file, file.with_choices(choices));
        self.browser.keep_place();
    }

    fn play(&mut self, way: Option<Playing>, now: Instant) {
        let way = way.filter(|_| self.may_sound(now));
        self.player.play(way, self.model.shown_file(), self.target(), now);
    }

    fn change_trial(&mut self, change: impl FnOnce(Trial) -> Trial) {
        if let Some(file) = self.model.shown_file() {
            self.player.set_trial(file, change(self.player.trial_of(file)));
        }
    }

    fn keep_trial(&mut self) -> Option<()> {
        let (file, target) = (self.model.shown_file()?, self.target());
        let trial = self.player.trial_of(file);
        let (kept, rest) = trial.kept(file, target, Plan::of(file, target, trial)?.speed());
        self.correct(|choices| *choices = kept);
        self.change_trial(|_| rest);
        Some(())
    }

    /// What cannot be fitted, or has nothing to be fitted to, goes as it is.
    fn drag(&mut self, file: &Sound, now: Instant) -> Option<Request> {
        let (target, trial) = (self.target(), self.player.trial_of(file));
        let has_an_aim = target != Target::default() || trial != Trial::default();
        let Some(plan) = Plan::of(file, target, trial).filter(|_| has_an_aim) else {
            return Some(Request::DragFile(file.path()?.to_owned()));
        };
        if let Err(words) =
            self.dragging.start(plan, self.services.home_folder.clone(), &self.signals.wake)
        {
            self.tell(&words, now);
        }
        None
    }

    /// If not, it says why.
    fn may_sound(&mut self, now: Instant) -> bool {
        if self.settings.bypassed {
            self.tell("No sound: Keyglass is bypassed.", now);
        }
        !self.settings.bypassed
    }
}
