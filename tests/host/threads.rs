//! Changes that reach the plugin off the main thread, just before it is removed.

use std::sync::Arc;
use std::thread;

use xtask::host::{AudioThread, Plugin, Setting, Vst3};

use crate::common::*;

fn removed_while_automated<P: Plugin>(make: impl Fn() -> P) {
    let audio = Arc::new(music("Am"));
    for turn in 0..100 {
        let (mut plugin, is_held) = (make(), turn % 2 == 0);
        let processor = plugin.activate(RATE_HZ, 2).unwrap();
        let playing = AudioThread::start(processor, audio.clone(), move |processor| {
            (0..2000).for_each(|point| processor.set(Setting::Bypass(point % 2 == 0)));
            processor.set(Setting::Hold(is_held));
            64
        });
        plugin.deactivate(playing.and_then(AudioThread::stop).unwrap());
        if turn < 2 {
            assert_eq!(plugin.state().unwrap()["params"]["hold"]["bool"], is_held);
        }
    }
}

#[test]
fn removal_just_after_automation_leaves_the_host_alive() {
    removed_while_automated(|| Vst3::new().unwrap());
    removed_while_automated(|| BUNDLE.instance().unwrap());
}

/// JUCE's hosts do this on whichever thread their user is on.
#[test]
fn vst3_takes_a_state_and_an_edit_from_any_thread() {
    struct Lent<'a>(&'a mut Vst3);
    // SAFETY: this thread waits while the other has it.
    unsafe impl Send for Lent<'_> {}
    for _ in 0..50 {
        let mut plugin = Vst3::new().unwrap();
        let lent = Lent(&mut plugin);
        let change = move || {
            let Lent(plugin) = { lent };
            plugin.load_state(include_bytes!("../fixtures/state-v1.json")).unwrap();
            (0..=2000).for_each(|edit| plugin.set(Setting::Bypass(edit % 2 == 0)).unwrap());
        };
        thread::scope(|scope| drop(scope.spawn(change)));
        assert_eq!(plugin.state().unwrap()["params"]["bypass"]["bool"], true);
    }
}
