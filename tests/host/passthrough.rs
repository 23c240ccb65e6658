use keyglass::analysis::Method;
use xtask::audio::Audio;
use xtask::host::{Plugin, Setting};
use xtask::synth;

use crate::common::*;

fn bits(audio: &Audio) -> Vec<u32> {
    audio.channels.iter().flatten().map(|sample| sample.to_bits()).collect()
}

#[test]
fn any_block_size_passes_bit_for_bit_with_no_latency() {
    let mut rng = fastrand::Rng::with_seed(6);
    let mut audio = music("Gm");
    for channels in [1, 2] {
        for sizes in [1..2, 37..38, 8192..8193, 0..4, 0..8193] {
            let mut instance = BUNDLE.instance().unwrap();
            let mut processor = instance.activate(RATE_HZ, channels).unwrap();
            let output = processor.play_in_blocks(&audio, || rng.usize(sizes.clone())).unwrap();
            assert!(bits(&output) == bits(&audio), "{sizes:?}");
            assert_eq!(instance.latency_samples().unwrap(), 0);
            assert_eq!(answer(&mut instance), "G minor");
        }
        audio.channels.extend(synth::drums(RATE_HZ, 4.0).amplified(0.3).channels);
    }
}

#[test]
fn surround_passes_bit_for_bit_and_every_channel_is_heard() {
    for channels in 3..=8 {
        let (mut instance, audio) =
            (BUNDLE.instance().unwrap(), in_last_channel(music("C#m"), channels));
        assert_eq!(instance.default_channels().unwrap(), 2);
        let mut processor = instance.activate(RATE_HZ, channels).unwrap();
        assert!(bits(&processor.play(&audio).unwrap()) == bits(&audio));
        assert_eq!(answer(&mut instance), "C# minor", "{channels}");
    }
}

#[test]
fn wild_samples_pass_untouched_and_the_key_is_still_found() {
    let signalling_nan = f32::from_bits(0x7fa0_0001);
    let mut audio = music("E").then(&music("E")).with_channels(2);
    for (index, wild) in
        [f32::NAN, signalling_nan, f32::INFINITY, -1e30, 1e-41, -0.0].into_iter().enumerate()
    {
        audio.channels[index % 2][50_000 + 40_000 * index..][..4000].fill(wild);
    }
    // Classic's seven steps count the bin beside DC as a note, so only Learned withstands it.
    let mut with_dc = audio.clone();
    with_dc.channels[0][150_000..300_000].iter_mut().for_each(|sample| *sample += 0.8);
    for (method, audio) in [(Method::Learned, with_dc), (Method::Classic, audio)] {
        let (mut instance, mut processor) = running();
        processor.set(Setting::Method(method));
        assert!(bits(&processor.play(&audio).unwrap()) == bits(&audio));
        let clean = music("E").analyse(method).unwrap().verdict.key().unwrap();
        assert_eq!(answer(&mut instance), clean.to_string());
    }
}

#[test]
fn bypassed_it_passes_audio_and_does_not_listen() {
    let ((mut instance, mut processor), audio) = (running(), music("D").with_channels(2));
    processor.set(Setting::Bypass(true));
    assert!(bits(&processor.play(&audio).unwrap()) == bits(&audio));
    assert_eq!(answer(&mut instance), "too_short");
    processor.set(Setting::Bypass(false));
    processor.play(&audio).unwrap();
    assert_eq!(answer(&mut instance), "D major");
}

#[test]
fn rendering_offline_gives_the_librarys_answer() {
    let (mut instance, audio) = (BUNDLE.instance().unwrap(), music("Bbm").then_silence(0.5));
    instance.render_offline().unwrap();
    let mut processor = instance.activate(RATE_HZ, 1).unwrap();
    assert!(bits(&processor.play(&audio).unwrap()) == bits(&audio));
    let (saved, reading) =
        (instance.field("analysis").unwrap(), audio.analyse(Method::Learned).unwrap());
    assert_eq!([&saved["key"], &saved["camelot"]], ["Bb minor", "3A"]);
    assert_eq!(saved["confidence"].as_f64().map(|chance| chance as f32), reading.confidence());
}
