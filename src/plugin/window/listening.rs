//! Carries out what the editor asks to hear.

use std::time::Instant;

use crate::audition::{Playback, Remote, Trouble};
use crate::editor::{Playing, Scene, in_use};

const NOT_CALLED: &str = "No sound: your DAW is not running this track. Press its Play first.";

/// The file on show, as the scene's answer in use would have it played.
pub fn playback(scene: &Scene, way: Playing) -> Option<Playback> {
    let (file, used) = (scene.shown_file()?, in_use::of(scene).reading);
    let semitones = match way {
        Playing::AsItIs => 0.0,
        Playing::InProjectKey => {
            scene.project_key.and_then(|key| in_use::move_into(&used, key)).unwrap_or(0.0)
        }
    };
    let (path, duration_s) = (file.path.clone()?, file.duration_s);
    Some(Playback { path, semitones, duration_s, bpm: used.tempo.map(|tempo| tempo.bpm) })
}

/// Keeps what plays in step with `scene`. Returns what the user should be told.
pub fn follow(remote: &mut Remote, scene: &mut Scene, now: Instant) -> Option<String> {
    let trouble = remote.keep_up(now);
    let wanted = scene.playing.and_then(|way| playback(scene, way));
    match (remote.playback(), wanted) {
        (Some(old), Some(new)) if old.path == new.path => {
            if old.semitones != new.semitones {
                remote.play(new, now);
            }
        }
        (Some(_), _) => remote.stop(),
        (None, _) => {}
    }
    scene.playing = scene.playing.filter(|_| remote.playback().is_some());
    scene.pressed = remote.pressed();
    trouble.map(|trouble| match trouble {
        Trouble::NotCalled => NOT_CALLED.to_owned(),
        Trouble::File(cause) => format!("It cannot be played. {cause}"),
    })
}
