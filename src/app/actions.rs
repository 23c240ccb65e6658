//! Carries out what the editor asks for.

use std::time::Instant;

use super::application::App;
use super::job::Purpose;
use crate::editor::{Action, Listing, Playing, Request, Stage};
use crate::fitted::{Plan, Target, Trial};
use crate::sound::Sound;

impl App {
    /// Returns what only the window or the host can do.
    pub fn apply(&mut self, action: Action, now: Instant) -> Option<Request> {
        let model = &mut self.model;
        match action {
            Action::Request(request) => return Some(request),
            Action::Reset => {
                self.signals.reset();
                model.file_in_front = false;
            }
            Action::SetNotation(notation) => model.notation = notation,
            Action::SetVolume(volume_db) => model.volume_db = volume_db,
            Action::SetProjectKey(key) => model.project_key.choose(key.map(Into::into)),
            Action::ShareProjectKey(key) => model.project_key.share(Some(key)),
            Action::RejoinProject => model.project_key.rejoin(),
            Action::Choose(key) => {
                model.correct(|choices| choices.key = key);
                self.change_trial(|trial| Trial { key: None, semitones: 0, ..trial });
            }
            Action::CountTempoAs(bpm) => {
                model.correct(|choices| (choices.bpm, choices.kept_bpm) = (Some(bpm), None));
                self.change_trial(|trial| Trial { time: 0, ..trial });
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
            Action::Play(way) => self.play(way, now),
            Action::AnalyseFiles(paths) => {
                self.queue.start(Purpose::Open, paths.into(), self.settings.method);
            }
            Action::CancelFiles => {
                self.queue.cancel(Purpose::Open);
                self.progress = None;
            }
            Action::ShowFile(file) => model.show_file(file),
            Action::TryFile(file) => {
                model.show_file(file);
                self.play(Some(Playing::Fitted), now);
            }
            Action::SetFileInFront(in_front) => model.file_in_front = in_front,
            Action::CancelFolder => {
                self.queue.cancel(Purpose::List);
                self.listing()?.stage = Stage::Cancelled;
            }
            // As if they were dropped again. The cache has what was done.
            Action::ResumeFolder => model.folders = Some(model.folders.as_deref()?.into()),
            Action::CloseFolder => model.folders = None,
            Action::HideList(is_hidden) => self.listing()?.is_hidden = is_hidden,
            Action::ViewList(view) => self.listing()?.view = view,
        }
        None
    }

    fn listing(&mut self) -> Option<&mut Listing> {
        Some(&mut self.list.as_mut()?.listing)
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
        self.model.correct(|choices| *choices = kept);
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
        if let Err(words) = self.dragging.start(plan, self.home_folder.clone(), &self.signals.wake)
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
