//! Carries out what the editor asks to hear. Each error is what the user should be told.

use std::sync::Arc;
use std::time::Instant;

use crate::audition::{Playback, Tone, Trouble};
use crate::editor::{Playing, Scene, in_use};
use crate::plugin::lock::lock;
use crate::plugin::params::KeyglassParams;

const NOT_CALLED: &str = "No sound: your DAW is not running this track. Press its Play first.";
const BYPASSED: &str = "No sound: Keyglass is bypassed.";

pub struct Listening {
    params: Arc<KeyglassParams>,
    pub playing: Option<Playing>,
}

impl Listening {
    pub fn new(params: Arc<KeyglassParams>) -> Self {
        Self { params, playing: None }
    }

    pub fn press(&self, tone: Tone, scene: &Scene) -> Result<(), String> {
        may_sound(scene)?;
        let cents = scene.heard().tuning_cents.unwrap_or(0.0);
        lock(&self.params.remote).press(tone, cents, Instant::now());
        Ok(())
    }

    pub fn release(&self) {
        lock(&self.params.remote).release(Instant::now());
    }

    /// The file on show. None stops it.
    pub fn play(&mut self, way: Option<Playing>, scene: &Scene) -> Result<(), String> {
        self.playing = way;
        if let Some(playback) = way.and_then(|way| playback(scene, way)) {
            may_sound(scene)?;
            lock(&self.params.remote).play(playback, Instant::now());
        }
        Ok(())
    }

    /// Keeps what plays in step with `scene`, and puts what sounds into it.
    pub fn follow(&mut self, scene: &mut Scene) -> Result<(), String> {
        let (mut remote, now) = (lock(&self.params.remote), Instant::now());
        remote.set_volume(scene.volume_db.into());
        let trouble = remote.keep_up(now);
        match (remote.playback(), self.playing.and_then(|way| playback(scene, way))) {
            (Some(old), Some(new)) if old.path == new.path => {
                if old.semitones != new.semitones {
                    remote.play(new, now);
                }
            }
            (Some(_), _) => remote.stop(),
            (None, _) => {}
        }
        self.playing = self.playing.filter(|_| remote.playback().is_some());
        (scene.playing, scene.pressed) = (self.playing, remote.pressed());
        match trouble {
            Some(Trouble::NotCalled) => Err(NOT_CALLED.to_owned()),
            Some(Trouble::File(cause)) => Err(format!("It cannot be played. {cause}")),
            None => Ok(()),
        }
    }
}

fn may_sound(scene: &Scene) -> Result<(), String> {
    if scene.bypassed { Err(BYPASSED.to_owned()) } else { Ok(()) }
}

/// The file on show, as the scene's answer in use would have it played.
fn playback(scene: &Scene, way: Playing) -> Option<Playback> {
    let (file, used) = (scene.shown_file()?, in_use::of(scene).reading);
    let project = scene.project_key.filter(|_| way == Playing::InProjectKey);
    let semitones = project.and_then(|key| in_use::move_into(&used, key)).unwrap_or(0.0);
    let (path, duration_s) = (file.path.clone()?, file.duration_s);
    let played_at = file.detail.bars.anchors().first().map(|anchor| anchor.bpm);
    let bpm = played_at.or(used.tempo.map(|tempo| tempo.bpm));
    Some(Playback { path, semitones, duration_s, bpm })
}
