//! The app's end.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use rtrb::Producer;
use triple_buffer::Input;

use super::command::{Command, PlayedFrame, Press, Report, TOO_LATE, Take, Tone};
use super::decoder_thread::{DecoderThread, Playback};

/// Even the quickest click is heard.
const SHORTEST: Duration = Duration::from_millis(250);
/// A press lasts this much longer than the editor's last frame.
const PRESS_TIMEOUT: Duration = Duration::from_secs(1);
/// And a file outlasts a host that is busy for a moment.
const FILE_TIMEOUT: Duration = Duration::from_secs(3);

pub enum PlayError {
    /// No block has come that could play what was asked for.
    NotCalled,
    File(String),
}

pub struct AuditionControl {
    commands: Input<Command>,
    command: Command,
    is_pressed: bool,
    ring: Arc<Mutex<Producer<PlayedFrame>>>,
    report: Arc<Report>,
    takes: u32,
    decoder: Option<DecoderThread>,
    /// When something was last asked for, until a block is known to have come since.
    asked: Option<Instant>,
}

impl AuditionControl {
    pub(super) fn new(
        commands: Input<Command>,
        ring: Producer<PlayedFrame>,
        report: Arc<Report>,
    ) -> Self {
        let (command, ring) = (Command::default(), Arc::new(Mutex::new(ring)));
        Self {
            commands,
            command,
            is_pressed: false,
            ring,
            report,
            takes: 0,
            decoder: None,
            asked: None,
        }
    }

    /// It sounds in tune with the file that plays, if that has been moved.
    pub fn press(&mut self, tone: Tone, cents: f32, now: Instant) {
        let semitones = cents / 100.0 + self.playback().map_or(0.0, |playback| playback.semitones);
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

    pub fn play(&mut self, playback: Playback, now: Instant) {
        self.stop();
        self.takes += 1;
        let (number, ring, report) = (self.takes, self.ring.clone(), self.report.clone());
        self.decoder = Some(DecoderThread::start(playback, number, ring, report));
        self.command.take = Some(Take { number, since: now, until: now + FILE_TIMEOUT });
        self.commands.write(self.command);
    }

    pub fn stop(&mut self) {
        (self.decoder, self.command.take) = (None, None);
        self.commands.write(self.command);
    }

    pub fn playback(&self) -> Option<&Playback> {
        self.decoder.as_ref().map(|decoder| &decoder.playback)
    }

    #[cfg(test)]
    pub(super) fn is_decoding(&self) -> bool {
        self.decoder.as_ref().is_some_and(DecoderThread::is_running)
    }

    pub fn silence(&mut self) {
        (self.command.press, self.is_pressed, self.asked) = (None, false, None);
        self.stop();
    }

    /// Whether [`renew`](Self::renew) has more to do.
    pub fn is_busy(&self) -> bool {
        self.is_pressed || self.asked.is_some() || self.decoder.is_some()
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
        let served = self.report.served();
        self.asked.take_if(|asked| served >= *asked);
        let waiting_since = self.command.take.map(|take| take.since.max(served)).or(self.asked);
        let error = if waiting_since.is_some_and(|since| now - since > TOO_LATE) {
            self.asked = None;
            Some(PlayError::NotCalled)
        } else {
            self.decoder.as_mut().and_then(DecoderThread::failure).map(PlayError::File)
        };
        let has_ended = self.decoder.is_some() && self.report.ended.load(Relaxed) == self.takes;
        if error.is_some() || has_ended {
            self.stop();
        }
        error
    }
}
