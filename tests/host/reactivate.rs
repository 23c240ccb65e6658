use xtask::audio::Audio;
use xtask::synth;

use xtask::host::Plugin;

use crate::common::*;

#[test]
fn the_answer_survives_the_hosts_reset_and_a_new_rate_and_layout() {
    let (mut instance, mut processor) = running();
    processor.play(&music("Fm").then(&music("Fm"))).unwrap();
    processor.reset();
    processor.play(&Audio::silence(RATE_HZ, 2.0)).unwrap();
    assert_eq!(answer(&mut instance), "F minor");
    for (rate_hz, channels) in [(96_000.0, 1), (8000.0, 2), (8000.0, 1)] {
        instance.deactivate(processor);
        assert_eq!(answer(&mut instance), "F minor");
        processor = instance.activate(rate_hz, channels).unwrap();
        // Were the sums lost, this would be the answer.
        processor.play(&synth::chord(&[56.0, 60.0, 63.0], rate_hz, 1.0)).unwrap();
        assert_eq!(answer(&mut instance), "F minor");
    }
}

#[test]
fn every_rate_finds_the_key() {
    for rate_hz in [8000.0, 22_050.0, 44_100.0, 44_144.1, 47_952.048, 176_400.0, 384_000.0] {
        let audio = synth::music("B".parse().unwrap(), rate_hz, 1);
        assert_eq!(BUNDLE.analyse(&audio, &[]).unwrap()["key"], "B major", "{rate_hz}");
    }
}

#[test]
fn at_a_rate_beyond_the_limits_audio_still_passes() {
    let (mut instance, audio) =
        (BUNDLE.instance().unwrap(), Audio { rate_hz: 1_536_000.0, ..music("C") });
    let mut processor = instance.activate(audio.rate_hz, 1).unwrap();
    assert!(processor.play(&audio).unwrap() == audio);
    assert_eq!(answer(&mut instance), "too_short");
}
