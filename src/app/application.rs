//! Brings the model up to date, and shows it.

use std::path::PathBuf;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use egui::Vec2;

use super::dragging::Dragging;
use super::input::{InputReader, Meter, Settings, SharedListener, Signals};
use super::instances::Instances;
use super::library::{Browser, Membership};
use super::model::Model;
use super::outline::Outline;
use super::picking::{Pick, Then};
use super::playing::{FilePlayer, NOT_CALLED};
use super::project_key::ProjectKey;
use super::queue::Queue;
use super::readouts::Summary;
use super::saved::{self, Fields, OwnStates};
use super::services::Services;
use crate::audition::{self, AuditionOutput, PlayError};
use crate::editor::{Progress, Scene};
use crate::files::{Error, printable};
use crate::fitted::{Target, WriteError};
use crate::library::List;
use crate::sound::{Choices, Sound};

const NOTICE_TIME: Duration = Duration::from_secs(8);
/// Past this, what the user waits for is too slow to be worth quick frames.
const QUICK_TIME: Duration = Duration::from_millis(500);

pub struct App {
    pub(super) model: Model,
    pub(super) signals: Arc<Signals>,
    /// As of the last call that gave them.
    pub(super) settings: Settings,
    pub(super) queue: Queue,
    /// Of the files that are being opened.
    pub(super) progress: Option<Progress>,
    pub(super) library: Membership,
    pub(super) browser: Browser,
    /// When the user's data was last looked at, and what was wrong with it.
    pub(super) refreshed_at: Instant,
    pub(super) problem: Option<String>,
    pub(super) pick: Option<Pick>,
    /// The file on show, once it has been held against the disk.
    pub(super) checked: Option<Arc<Sound>>,
    /// The file on show if it is gone, with the list in which it was last looked for.
    pub(super) lost: Option<(Arc<Sound>, Weak<List>)>,
    /// Since the last action. A file that is still being recorded would always have changed again.
    pub(super) has_retried: bool,
    /// Of the last action.
    pub(super) asked_at: Instant,
    pub(super) is_visible: bool,
    pub(super) player: FilePlayer,
    pub(super) dragging: Dragging,
    pub(super) services: Services,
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
        let project_key = ProjectKey::join(&instances.keys, signals.wake.clone());
        let (control, output) = audition::channel();
        let app = Self {
            model: Model::new(input, project_key),
            signals,
            settings: Settings::default(),
            queue: Queue::new(services.clone()),
            progress: None,
            library: Membership::join(&instances.library, services.clone()),
            services,
            browser: Browser::default(),
            refreshed_at: now,
            problem: None,
            pick: None,
            checked: None,
            lost: None,
            has_retried: false,
            asked_at: now,
            is_visible: true,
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
        let keeps_the_file = settings.hold || self.player.way.is_some() || self.model.shows_library;
        if was_silent && self.meter.level() > 0.0 && !keeps_the_file {
            self.model.file_in_front = false;
        }
        self.follow_user_data(now);
        self.follow_picks(now);
        self.update_browser(now);
        self.outline.follow(self.model.shown_file(), &self.signals.wake);
        self.player.control.set_volume(self.model.volume_db.into());
        let way = self.player.way;
        match self.player.follow(self.model.shown_file(), self.target(), now) {
            Ok(()) => {}
            Err(PlayError::NotCalled) => self.tell(NOT_CALLED, now),
            Err(PlayError::File(Error::Changed))
                if self.retry(way.map_or(Then::Show, Then::Play), now) => {}
            Err(PlayError::File(cause)) => self.tell(&format!("It cannot be played. {cause}"), now),
        }
        let is_heard = self.player.playhead_s.is_some_and(|place_s| place_s > 0.0);
        self.notice.take_if(|notice| is_heard && notice.0 == NOT_CALLED);
    }

    pub fn is_making_a_file(&self) -> bool {
        self.dragging.is_busy() || self.pick.as_ref().is_some_and(|pick| pick.then == Then::Drag)
    }

    /// Whether what the user has just asked for is about to come. A wake would bring it late.
    pub fn is_about_to_answer(&self, now: Instant) -> bool {
        let is_waiting =
            self.pick.is_some() || self.dragging.is_busy() || self.browser.is_sorting();
        is_waiting && now - self.asked_at < QUICK_TIME
    }

    /// The fitted file that is to be dragged now. `is_held` says whether the button is still down.
    pub fn take_drag(&mut self, is_held: bool, now: Instant) -> Option<PathBuf> {
        let outcome = self.dragging.finish()?;
        let then = if self.dragging.is_held && is_held { Then::Drag } else { Then::Show };
        match outcome {
            Err(WriteError::Source(Error::Changed)) if self.retry(then, now) => {}
            Ok(path) if std::mem::take(&mut self.dragging.is_held) && is_held => return Some(path),
            Ok(_) => self.tell("The file is ready now. Drag it again.", now),
            Err(error) => self.tell(&error.to_string(), now),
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
            is_making_a_file: self.is_making_a_file(),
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
            listing: model
                .shows_library
                .then(|| self.browser.listing(&self.library.lock(), &model.dropped)),
            problem: self.problem.clone(),
            zoom: model.zoom,
            file_hovers: false,
            notice: self.notice.as_ref().map(|notice| notice.0.clone()),
        }
    }

    pub fn save(&mut self, settings: Settings, now: Instant) -> Fields {
        self.settings = settings;
        self.model.input.notice_pause_for_saving(settings, now);
        self.take_news(now);
        let model = &self.model;
        let folders = model.dropped.iter().filter_map(|folder| folder.path.as_deref());
        let user_data = &mut self.library.lock().user_data;
        user_data.keep_paths(model.files().filter_map(|file| file.path()).chain(folders));
        saved::write(model, &mut self.own_states, user_data.records())
    }

    /// A field that is missing or damaged changes nothing.
    pub fn load(&mut self, fields: &Fields, settings: Settings, now: Instant) {
        self.settings = settings;
        self.take_news(now);
        let (model, user_data) = (&mut self.model, &mut self.library.lock().user_data);
        user_data.refresh();
        saved::read(fields, model, &self.own_states, settings, user_data.records());
        let chosen =
            Vec::from_iter(model.files().filter(|file| file.choices != Choices::default()));
        if !chosen.is_empty() {
            // The newest goes last, and so wins.
            user_data.take_over(chosen.into_iter().rev().map(|file| &**file));
        }
        model.use_choices(user_data.records());
        (self.pick, self.checked) = (None, None);
    }

    /// Whether anything moves or sounds, so that it needs ticks.
    pub fn is_animating(&self) -> bool {
        self.browser.is_waiting_for_the_tempo()
            || self.meter.level() > 0.0
            || self.notice.is_some()
            || self.player.control.is_busy()
    }

    pub fn has_jobs(&self) -> bool {
        !self.queue.is_empty()
            || self.outline.is_busy()
            || self.pick.is_some()
            || self.browser.is_busy()
    }

    pub fn window_opened(&mut self, now: Instant) {
        self.signals.take_peak();
        (self.meter, self.notice, self.problem) = (Meter::new(now), None, None);
        (self.checked, self.is_visible, self.asked_at) = (None, true, now);
    }

    /// After each tick, and when the window goes. What cannot be seen is neither heard nor read out.
    pub fn set_visible(&mut self, is_visible: bool) {
        let file = self.model.shown_file().filter(|_| is_visible);
        self.signals.readouts.set_file(file.map(|file| Summary::of(file)));
        if !is_visible {
            self.player.control.silence();
            self.pick.take_if(|pick| pick.then != Then::Show);
            self.browser.rest(&self.model.dropped);
        } else if !self.is_visible {
            self.signals.wake.call();
        }
        self.is_visible = is_visible;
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
        self.model.update_input(self.settings);
        while let Some(report) = self.queue.take_report() {
            for item in report.items {
                let file = self.with_choices(item);
                self.model.history.add(file.clone());
                (self.pick, self.checked) = (None, file.sound().cloned());
                self.model.show_file(file);
                self.model.shows_library &= report.has_folders;
            }
            if !report.folders.is_empty() {
                self.show_dropped(&report.folders);
            }
            self.progress = report.progress;
            if let Some(cause) = report.failure {
                self.tell(&cause, now);
            }
            if !report.is_over {
                break;
            }
        }
    }

    /// For a file that has changed. Returns whether it will.
    fn retry(&mut self, then: Then, now: Instant) -> bool {
        let is_first = !std::mem::replace(&mut self.has_retried, true);
        if is_first {
            self.check_file(then, now);
        }
        is_first
    }
}
