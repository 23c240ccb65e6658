//! The app's end.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use triple_buffer::Input;

use super::command::{Command, Press, Report, Seek, TOO_LATE, Take, Tone};
use super::handover::Handover;
use super::render_thread::RenderThread;
use crate::files::Error;
use crate::fitted::Plan;

/// Even the quickest click is heard.
const SHORTEST: Duration = Duration::from_millis(250);
/// A press lasts this much longer than the editor's last frame.
const PRESS_TIMEOUT: Duration = Duration::from_secs(1);
/// And a file outlasts a host that is busy for a moment.
const FILE_TIMEOUT: Duration = Duration::from_secs(3);
const LONGEST_BLOCK: Duration = Duration::from_millis(200);

pub enum PlayError {
    /// No block has come that could play what was asked for.
    NotCalled,
    File(Error),
}

pub struct AuditionControl {
    commands: Input<Command>,
    command: Command,
    is_pressed: bool,
    handover: Arc<Mutex<Handover>>,
    report: Arc<Report>,
    takes: u32,
    renderer: Option<RenderThread>,
    /// When something was last asked for, until a block is known to have come since.
    asked: Option<Instant>,
}

impl AuditionControl {
    pub(super) fn new(commands: Input<Command>, handover: Handover, report: Arc<Report>) -> Self {
        let (command, handover) = (Command::default(), Arc::new(Mutex::new(handover)));
        Self {
            commands,
            command,
            is_pressed: false,
            handover,
            report,
            takes: 0,
            renderer: None,
            asked: None,
        }
    }

    /// It sounds in tune with the file that plays, if that has been moved.
    pub fn press(&mut self, tone: Tone, cents: f32, now: Instant) {
        let semitones = (cents + self.plan().map_or(0, |plan| plan.cents) as f32) / 100.0;
        self.command.press =
            Some(Press { since: now, until: now + PRESS_TIMEOUT, tone, semitones });
        (self.is_pressed, self.asked) = (true, self.asked.or(Some(now)));
        self.commands.write(self.command);
    }

    pub fn release(&mut self, now: Instant) {
        if let Some(press) = self.command.press.as_mut().filter(|_| self.is_pressed) {
            press.until = now.max(press.since + SHORTEST);
        }
        self.is_pressed = false;
        self.commands.write(self.command);
    }

    /// For all that sounds, at once.
    pub fn set_volume(&mut self, volume_db: f32) {
        self.command.volume_db = volume_db;
        self.commands.write(self.command);
    }

    pub fn pressed(&self) -> Option<Tone> {
        self.command.press.filter(|_| self.is_pressed).map(|press| press.tone)
    }

    pub fn play(&mut self, plan: Plan, now: Instant) {
        self.stop();
        self.takes += 1;
        let (number, handover, report) = (self.takes, self.handover.clone(), self.report.clone());
        self.renderer = Some(RenderThread::start(plan, number, handover, report));
        self.command.take =
            Some(Take { number, since: now, until: now + FILE_TIMEOUT, seek: None });
        self.commands.write(self.command);
    }

    /// For the file that plays, which goes on from its place.
    pub fn change_to(&mut self, plan: Plan) {
        if let Some(renderer) = &self.renderer {
            renderer.change_to(plan);
        }
    }

    pub fn seek(&mut self, place_s: f64, now: Instant) {
        if let Some(take) = &mut self.command.take {
            take.seek = Some(Seek { at: now, place_s });
        }
        self.commands.write(self.command);
    }

    pub fn stop(&mut self) {
        (self.renderer, self.command.take) = (None, None);
        self.commands.write(self.command);
    }

    /// Of the file that plays.
    pub fn plan(&self) -> Option<Plan> {
        self.renderer.as_ref().map(RenderThread::plan)
    }

    /// In the source. It runs on between blocks, however large those are.
    pub fn playhead_s(&self, now: Instant) -> Option<f64> {
        let since = now.saturating_duration_since(self.report.served()).min(LONGEST_BLOCK);
        Some(
            self.report.playhead_s(self.command.take?.number)?
                + since.as_secs_f64() * self.report.speed(),
        )
    }

    /// Whether what is to sound next has yet to be rendered.
    pub fn is_behind(&self) -> bool {
        self.renderer.as_ref().is_some_and(RenderThread::is_behind)
    }

    pub fn silence(&mut self) {
        (self.command.press, self.is_pressed, self.asked) = (None, false, None);
        self.stop();
    }

    /// Whether [`renew`](Self::renew) has more to do.
    pub fn is_busy(&self) -> bool {
        self.is_pressed || self.asked.is_some() || self.renderer.is_some()
    }

    /// To be called several times a second while it is busy.
    pub fn renew(&mut self, now: Instant) -> Option<PlayError> {
        if let Some(press) = self.command.press.as_mut().filter(|_| self.is_pressed) {
            press.until = now + PRESS_TIMEOUT;
        }
        if let Some(take) = &mut self.command.take {
            take.until = now + FILE_TIMEOUT;
        }
        self.commands.write(self.command);
        self.handover.lock().free_returned();
        let served = self.report.served();
        self.asked.take_if(|asked| served >= *asked);
        let waiting_since = self.command.take.map(|take| take.since.max(served)).or(self.asked);
        let error = if waiting_since.is_some_and(|since| now - since > TOO_LATE) {
            self.asked = None;
            Some(PlayError::NotCalled)
        } else {
            self.renderer.as_mut().and_then(RenderThread::failure).map(PlayError::File)
        };
        let has_ended = self.renderer.is_some() && self.report.ended.load(Relaxed) == self.takes;
        if error.is_some() || has_ended {
            self.stop();
        }
        error
    }
}
