//! A key that the user chose, and chords that leave for the project.

use std::fs;

use keyglass::analysis::Listen;
use midly::{MetaMessage, MidiMessage, Smf, TrackEventKind};
use serde_json::Value;
use xtask::host::{Setting, Transport, unsure_state};

use super::*;

fn chosen(plugin: &mut impl Plugin) -> Value {
    plugin.field("analysis").unwrap()["chosen_key"].take()
}

#[test]
#[ignore = "needs a screen"]
fn a_choice_is_saved_beside_what_was_heard_and_ends_with_undo_a_reset_or_the_next_sample() {
    let (mut instance, mut processor) = running();
    processor.set(Setting::Listen(Listen::PerSample));
    let window = open(&mut instance);
    for ending in [Some(UNDO), Some(RESET), None] {
        instance.load_state(&unsure_state()).unwrap();
        window.wait(&mut instance, 0.4).unwrap();
        window
            .click_until(&mut instance, &[CHOOSE_SECOND], |plugin| chosen(plugin) == "D minor")
            .unwrap();
        assert_eq!(readouts(&mut instance)[..2], ["D minor, 7A", "Your choice"]);
        let mut reopened = BUNDLE.instance().unwrap();
        reopened.load(&instance.save().unwrap()).unwrap();
        assert!(chosen(&mut reopened) == "D minor" && answer(&mut reopened) == "F major");
        assert!(reopened.field("editor").unwrap()["project_key"].is_null());
        if ending.is_none() {
            processor.play(&music("E")).unwrap();
        }
        window
            .click_until(&mut instance, ending.as_slice(), |plugin| chosen(plugin).is_null())
            .unwrap();
    }
    window.close(&mut instance);
}

/// The beat and the bass note of each chord, and the key signature.
fn bass_line(bytes: &[u8]) -> (Vec<(u32, u8)>, Option<i8>) {
    let (mut line, mut sharps, mut tick) = (Vec::new(), None, 0);
    for event in &Smf::parse(bytes).unwrap().tracks[0] {
        tick += event.delta.as_int();
        match event.kind {
            TrackEventKind::Meta(MetaMessage::KeySignature(count, _)) => sharps = Some(count),
            TrackEventKind::Midi { message: MidiMessage::NoteOn { key, .. }, .. } if key < 52 => {
                assert_eq!(tick % 480, 0);
                line.push((tick / 480, key.as_int()));
            }
            _ => {}
        }
    }
    (line, sharps)
}

fn drags_chords_out<P: Plugin>(make: impl Fn() -> P) {
    let (mut plugin, mut track) = (make(), music("Gm").looped(17.0));
    let mut processor = plugin.activate(RATE_HZ, 1).unwrap();
    // Playback starts within the second bar.
    track.channels[0].drain(..(2.3 * RATE_HZ) as usize);
    processor.transport = Some(Transport::new(120.0, Some(2.3)));
    processor.play(&track).unwrap();
    plugin.deactivate(processor);
    let mut reopened = make();
    reopened.load_state(plugin.state().unwrap().to_string().as_bytes()).unwrap();
    let window = open(&mut reopened);
    let [path] = &window.drag_out(PROGRESSION).unwrap()[..] else { panic!("nothing arrived") };
    let bytes = fs::read(path).unwrap();
    fs::remove_file(path).unwrap();
    assert_eq!(bass_line(&bytes), (vec![(0, 43), (2, 48), (4, 50), (6, 43)], Some(-2)));
    // The editor knows that the button is up again.
    window.click(RESET).unwrap();
    window.wait_until(&mut reopened, |plugin| answer(plugin) == "too_short").unwrap();
    window.close(&mut reopened);
}

#[test]
#[ignore = "needs a screen"]
fn a_reopened_projects_chords_are_dragged_out_once_round_and_on_its_bars() {
    drags_chords_out(|| BUNDLE.instance().unwrap());
    drags_chords_out(|| Vst3::new().unwrap());
}
