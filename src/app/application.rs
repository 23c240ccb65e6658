//! Brings the model up to date, and shows it.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::Vec2;

use super::dragging::Dragging;
use super::folder_list::FolderList;
use super::input::{InputReader, Meter, Settings, SharedListener, Signals};
use super::job::{Purpose, Services};
use super::model::Model;
use super::outline::Outline;
use super::playing::{FilePlayer, NOT_CALLED};
use super::project_key::{Instances, ProjectKey};
use super::queue::Queue;
use super::readouts::Summary;
use super::saved::{self, Fields, OwnStates};
use crate::audition::{self, AuditionOutput};
use crate::editor::{Progress, Scene, Stage};
use crate::files::printable;
use crate::fitted::Target;
use crate::sound::Project;

const NOTICE_TIME: Duration = Duration::from_secs(8);

pub struct App {
    pub(super) model: Model,
    pub(super) signals: Arc<Signals>,
    /// As of the last call that gave them.
    pub(super) settings: Settings,
    pub(super) queue: Queue,
    /// Of the files that are being opened.
    pub(super) progress: Option<Progress>,
    pub(super) list: Option<FolderList>,
    pub(super) player: FilePlayer,
    pub(super) dragging: Dragging,
    pub(super) home_folder: Option<PathBuf>,
    outline: Outline,
    meter: Meter,
    own_states: OwnStates,
    /// With the time from which it shows.
    notice: Option<(String, Instant)>,
}

impl App {
    /// With the two parts that are for the audio thread.
    pub fn new(
        services: Services,
        instances: &'static Instances,
        now: Instant,
    ) -> (Self, Arc<SharedListener>, AuditionOutput) {
        let signals = services.signals.clone();
        let (input, listener) = InputReader::new(signals.clone(), now);
        let project_key = ProjectKey::join(instances, signals.wake.clone());
        let (control, output) = audition::channel();
        let app = Self {
            model: Model::new(input, project_key),
            signals,
            settings: Settings::default(),
            home_folder: services.home_folder.clone(),
            queue: Queue::new(services),
            progress: None,
            list: None,
            player: FilePlayer::new(control),
            dragging: Dragging::default(),
            outline: Outline::default(),
            meter: Meter::new(now),
            own_states: OwnStates::default(),
            notice: None,
        };
        (app, listener, output)
    }

    /// Before each frame.
    pub fn tick(&mut self, settings: Settings, now: Instant) {
        self.settings = settings;
        self.notice.take_if(|notice| now - notice.1 >= NOTICE_TIME);
        self.model.input.notice_pause(settings, now);
        self.take_news(now);
        let was_silent = self.meter.level() == 0.0;
        self.meter.update(self.signals.take_peak(), now);
        // Whoever presses play wants to see what plays, unless a file is to be heard over it.
        if was_silent && self.meter.level() > 0.0 && !settings.hold && self.player.way.is_none() {
            self.model.file_in_front = false;
        }
        self.update_list(now);
        self.outline.follow(self.model.shown_file(), &self.signals.wake);
        self.player.control.set_volume(self.model.volume_db.into());
        if let Err(words) = self.player.follow(self.model.shown_file(), self.target(), now) {
            self.tell(&words, now);
        }
        let is_heard = self.player.playhead_s.is_some_and(|place_s| place_s > 0.0);
        self.notice.take_if(|notice| is_heard && notice.0 == NOT_CALLED);
    }

    pub fn is_making_a_file(&self) -> bool {
        self.dragging.is_busy()
    }

    /// The fitted file that is to be dragged now. `is_held` says whether the button is still down.
    pub fn take_drag(&mut self, is_held: bool, now: Instant) -> Option<PathBuf> {
        let outcome = self.dragging.finish()?;
        match outcome {
            Ok(path) if std::mem::take(&mut self.dragging.is_held) && is_held => return Some(path),
            Ok(_) => self.tell("The file is ready now. Drag it again.", now),
            Err(words) => self.tell(&words, now),
        }
        None
    }

    /// How long the playhead takes to cross the waveform, while it moves.
    pub fn playing_time(&self) -> Option<Duration> {
        let plan = self.player.control.plan()?;
        Duration::try_from_secs_f64(plan.duration_s * plan.change().length).ok()
    }

    /// Whether what is to sound next has yet to be rendered.
    pub fn is_rendering(&self) -> bool {
        self.player.control.is_behind()
    }

    pub(super) fn target(&self) -> Target {
        Target { pitch: self.model.project_key.setting().key, bpm: self.signals.host_bpm() }
    }

    pub fn scene(&self) -> Scene {
        let (model, signals) = (&self.model, &self.signals);
        let project = model.project_key.setting().key;
        Scene {
            input: model.input.sound.clone(),
            input_chord: model.input.chord,
            has_rolled_in_silence: signals.has_rolled_in_silence(),
            pressed: self.player.control.pressed(),
            playing: self.player.way,
            playhead_s: self.player.playhead_s,
            trial: model.shown_file().map(|file| self.player.trial_of(file)).unwrap_or_default(),
            waveform: self.outline.waveform.clone(),
            is_making_a_file: self.dragging.is_busy(),
            volume_db: model.volume_db,
            meter: self.meter.level(),
            method: self.settings.method,
            listen: self.settings.listen,
            hold: self.settings.hold,
            bypassed: self.settings.bypassed,
            notation: model.notation,
            project_key: project.map(|project| project.key),
            project_cents: project.map_or(0.0, |project| project.cents),
            project_key_is_apart: model.project_key.is_apart(),
            host_bpm: signals.host_bpm(),
            file: model.file.clone(),
            file_in_front: model.file_in_front,
            history: model.history.items().to_vec(),
            progress: self.progress.clone(),
            listing: self.list.as_ref().map(|list| list.listing.clone()),
            file_hovers: false,
            notice: self.notice.as_ref().map(|notice| notice.0.clone()),
        }
    }

    pub fn save(&mut self, settings: Settings, now: Instant) -> Fields {
        self.settings = settings;
        self.model.input.notice_pause_for_saving(settings, now);
        self.take_news(now);
        saved::write(&self.model, &mut self.own_states)
    }

    /// A field that is missing or damaged changes nothing.
    pub fn load(&mut self, fields: &Fields, settings: Settings, now: Instant) {
        self.settings = settings;
        self.take_news(now);
        saved::read(fields, &mut self.model, &self.own_states, settings);
    }

    /// Whether anything moves or sounds, so that it needs ticks.
    pub fn is_animating(&self) -> bool {
        let is_listing = self.list.as_ref().is_some_and(|list| list.listing.stage.is_busy());
        is_listing
            || self.meter.level() > 0.0
            || self.notice.is_some()
            || self.player.control.is_busy()
    }

    pub fn has_jobs(&self) -> bool {
        !self.queue.is_empty() || self.outline.is_busy()
    }

    pub fn window_opened(&mut self, now: Instant) {
        self.signals.take_peak();
        (self.meter, self.notice) = (Meter::new(now), None);
    }

    /// After each tick, and when the window goes. What cannot be seen is neither heard nor read out.
    pub fn set_visible(&mut self, is_visible: bool) {
        let file = self.model.shown_file().filter(|_| is_visible);
        self.signals.readouts.set_file(file.map(|file| Summary::of(file)));
        if !is_visible {
            self.player.control.silence();
        }
    }

    /// Of the window, in points.
    pub fn size(&self) -> Vec2 {
        self.model.size
    }

    pub fn set_size(&mut self, size: Vec2) {
        self.model.size = size;
    }

    pub fn tell(&mut self, words: &str, now: Instant) {
        self.notice = Some((printable(words), now));
    }

    /// All that a saved state must not miss. It starts no thread, as the editor may never have opened.
    fn take_news(&mut self, now: Instant) {
        let model = &mut self.model;
        model.update_input(self.settings);
        while let Some(report) = self.queue.take_report(Purpose::Open) {
            for item in report.items {
                let file = model.history.add(item);
                model.show_file(file);
            }
            if !report.folders.is_empty() {
                model.folders = Some(report.folders.into());
            }
            self.progress = report.progress.filter(|_| report.stage.is_busy());
            match report.stage {
                Stage::Done => {}
                Stage::Failed(cause) => self.notice = Some((cause, now)),
                _ => break,
            }
        }
    }

    fn update_list(&mut self, now: Instant) {
        let (folders, method) = (self.model.folders.clone(), self.settings.method);
        let is_current =
            |list: &FolderList| folders.as_ref().is_some_and(|f| list.is_for(f, method));
        if !self.list.as_ref().is_some_and(is_current) {
            let view = self.list.take().map(|old| old.listing.view).unwrap_or_default();
            self.queue.cancel(Purpose::List);
            let Some(folders) = folders else { return };
            self.list = Some(FolderList::new(folders.clone(), method, view));
            self.queue.start(Purpose::List, folders, method);
        }
        let Target { pitch, bpm } = self.target();
        let Some(list) = &mut self.list else { return };
        if let Some(report) = self.queue.take_report(Purpose::List) {
            list.add(report);
        }
        let project = pitch.map(|pitch| Project { pitch, bpm });
        list.rank(project, self.model.history.corrected_files(), now);
    }
}
