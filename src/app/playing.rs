//! Plays the file on show. Each error is what the user should be told.

use std::time::Instant;

use super::model::Model;
use crate::audition::{AuditionControl, PlayError, Playback};
use crate::editor::Playing;
use crate::sound::move_into;

const NOT_CALLED: &str = "No sound: your DAW is not running this track. Press its Play first.";

pub struct FilePlayer {
    pub control: AuditionControl,
    pub way: Option<Playing>,
}

impl FilePlayer {
    /// None stops it, at the next [`follow`](Self::follow).
    pub fn play(&mut self, way: Option<Playing>, model: &Model, now: Instant) {
        self.way = way;
        if let Some(playback) = self.playback(model) {
            self.control.play(playback, now);
        }
    }

    /// Keeps what plays in step with the model.
    pub fn follow(&mut self, model: &Model, now: Instant) -> Result<(), String> {
        self.control.set_volume(model.volume_db.into());
        let error = self.control.renew(now);
        match (self.control.playback(), self.playback(model)) {
            (Some(old), Some(new)) if old.path == new.path => {
                if old.semitones != new.semitones {
                    self.control.play(new, now);
                }
            }
            (Some(_), _) => self.control.stop(),
            (None, _) => {}
        }
        self.way = self.way.filter(|_| self.control.playback().is_some());
        match error {
            Some(PlayError::NotCalled) => Err(NOT_CALLED.to_owned()),
            Some(PlayError::File(cause)) => Err(format!("It cannot be played. {cause}")),
            None => Ok(()),
        }
    }

    fn playback(&self, model: &Model) -> Option<Playback> {
        let (way, file) = (self.way?, model.shown_file()?);
        let project = model.project_key.setting().key.filter(|_| way == Playing::InProjectKey);
        let played_bpm = file.bars.as_ref().and_then(|bars| Some(bars.anchors().first()?.bpm));
        Some(Playback {
            path: file.path()?.to_owned(),
            semitones: project.and_then(|key| move_into(file, key)).unwrap_or(0.0),
            duration_s: file.duration_s,
            bpm: played_bpm.or(file.in_use().reading.tempo.map(|tempo| tempo.bpm)),
        })
    }
}
