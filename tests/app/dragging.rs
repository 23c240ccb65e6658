//! The file that a drag hands to the DAW.

use std::fs;

use keyglass::editor::{Playing, Request};
use keyglass::fitted::Trial;
use xtask::measures::{decibels, power};

use super::transport::{Transport, audio_of};
use super::*;

fn drag_the_shown(daw: &mut Daw) -> Action {
    Action::DragFitted(daw.scene().shown_file().unwrap().sound().unwrap().clone())
}

/// `then` comes while the file is being made.
fn dragged(daw: &mut Daw, then: Option<Action>) -> Option<PathBuf> {
    for action in [drag_the_shown(daw)].into_iter().chain(then) {
        assert_eq!(daw.app.apply(action, daw.now), None);
    }
    while daw.app.is_making_a_file() {
        daw.wakes.recv().unwrap();
        daw.app.tick(daw.settings, daw.now);
        if let Some(path) = daw.app.take_drag(true, daw.now) {
            return Some(path);
        }
    }
    None
}

#[test]
fn it_is_the_very_sound_that_was_heard_and_an_earlier_one_is_never_replaced() {
    let (folder, mut host) = (TempDir::new().unwrap(), Transport::new(128.0, Some(0.0)));
    let source =
        write(&folder, "Vox Cm 120bpm.wav", &music("Cm").over(&synth::drums(RATE_HZ, 4.0)));
    let (mut daw, mut kept) = (Daw::showing(&source, &host), Vec::new());
    for (octaves, name) in
        [(0, "Vox Am 128 BPM.wav"), (1, "Vox Am 128 BPM 2.wav"), (0, "Vox Am 128 BPM.wav")]
    {
        daw.act(Action::Try(Trial { octaves, ..Trial::default() }));
        daw.record(&mut host, 0.1);
        host.beat = Some(0.0);
        let heard = audio_of(&daw.record(&mut host, 7.6)).channels.remove(0).split_off(60_000);
        let path = dragged(&mut daw, None).unwrap();
        assert_eq!(path, daw.user.path().join("Keyglass").join(name));
        let file = Audio::read(&path).unwrap().channels.remove(0);
        let gain = (power(&file) / power(&heard[..60_000])).sqrt() as f32;
        let rest = Vec::from_iter(file.iter().zip(&heard).map(|(file, heard)| file - gain * heard));
        assert!(file.len() == 60_000 && decibels(power(&rest) / power(&file)) < -60.0);
        kept.push(fs::read(path).unwrap());
    }
    assert!(kept[0] == kept[2] && kept[0] != kept[1]);
}

#[test]
fn no_drag_begins_once_the_button_is_up_and_a_file_that_has_gone_is_made_again_or_reported() {
    let (folder, host) = (TempDir::new().unwrap(), Transport::new(128.0, None));
    let source = write(&folder, "Keys.wav", &music("Cm"));
    let mut daw = Daw::showing(&source, &host);
    assert_eq!(dragged(&mut daw, Some(Action::Release)), None);
    assert!(daw.scene().notice.unwrap().contains("Drag it again"));
    fs::remove_file(dragged(&mut daw, None).unwrap()).unwrap();
    assert!(dragged(&mut daw, Some(Action::Play(Some(Playing::AsItIs)))).unwrap().exists());
    daw.act(Action::Play(None));
    fs::remove_file(source).unwrap();
    assert!(dragged(&mut daw, None).is_none() && daw.scene().notice.unwrap().contains("not found"));
}

#[test]
fn without_a_project_the_original_is_dragged() {
    let (mut daw, folder) = (Daw::new(), TempDir::new().unwrap());
    let path = write(&folder, "Keys.wav", &music("Cm"));
    daw.drop_in(&path);
    let drag = drag_the_shown(&mut daw);
    assert_eq!(daw.app.apply(drag, daw.now), Some(Request::DragFile(path)));
}
