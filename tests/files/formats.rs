use super::build::{Form, PLAIN, chunk, patched, riff};
use super::*;

#[track_caller]
fn assert_whole(bytes: &[u8], length_s: f32, what: impl std::fmt::Debug) {
    let analysis = analyse(bytes).unwrap_or_else(|error| panic!("{what:?}: {error}"));
    assert_eq!((analysis.reading.verdict, analysis.warning), (a_minor(), None), "{what:?}");
    assert!(
        (analysis.reading.heard_s - length_s).abs() < 0.15,
        "{what:?}: {}",
        analysis.reading.heard_s
    );
}

#[test]
fn every_depth_reads_in_every_container() {
    for (bits, float) in [(8, false), (16, false), (24, false), (32, false), (32, true), (64, true)]
    {
        let form = Form { bits, float, channels: 2, ..PLAIN };
        let code = float.then_some(if bits == 32 { b"fl32" } else { b"fl64" });
        let extensible = riff(&[form.format_chunk(true), form.data_chunk()]);
        for (index, bytes) in
            [form.wav(), extensible, form.aiff(code), form.caf()].iter().enumerate()
        {
            assert_whole(bytes, 4.0, (form, index));
        }
    }
    assert_whole(&PLAIN.aiff(Some(b"sowt")), 4.0, "sowt");
    assert_whole(&PLAIN.aiff(Some(b"NONE")), 4.0, "NONE");
    assert_whole(&PLAIN.rf64(), 4.0, "RF64");
}

#[test]
fn any_channels_at_any_rate_read() {
    for (channels, rate_hz) in
        (1..=8).zip([384_000, 192_000, 96_000, 48_000, 44_100, 22_050, 11_025, 8000])
    {
        assert_whole(&Form { channels, rate_hz, ..PLAIN }.wav(), 4.0, channels);
    }
}

#[test]
fn a_wavs_other_chunks_are_passed_over() {
    let (format, data) = (PLAIN.format_chunk(false), PLAIN.data_chunk());
    let loud = |id, length| chunk(id, &vec![0x7f; length]);
    let list = chunk(b"LIST", b"INFOINAM\x09\0\0\0F# major\0");
    let chunks = [
        loud(b"bext", 603),
        format.clone(),
        loud(b"acid", 24),
        list,
        data.clone(),
        loud(b"smpl", 9000),
    ];
    assert_whole(&riff(&chunks), 4.0, "Broadcast");
    assert_whole(
        &riff(&[format.clone(), b"odd \x01\0\0\0x".to_vec(), data.clone()]),
        4.0,
        "no pad byte",
    );
    assert_whole(&riff(&[data, format]), 4.0, "the format last");
}

#[test]
fn a_wav_whose_length_is_unfilled_or_too_large_reads_to_its_end() {
    let claiming = |length: u32| {
        patched(patched(PLAIN.wav(), 4, &length.to_le_bytes()), 40, &length.to_le_bytes())
    };
    for length in [0, u32::MAX, 0x7fff_ffff] {
        assert_whole(&claiming(length), 4.0, length);
    }
    assert_eq!(analyse(&claiming(50_000_000)).unwrap().reading.verdict, a_minor());
}

#[test]
fn compressed_audio_reads() {
    COMPRESSED.iter().for_each(|name| assert_whole(&fixture(name), 3.0, name));
}

#[test]
fn an_mp3_reads_after_cover_art_or_junk() {
    let mut rng = fastrand::Rng::with_seed(4);
    let junk: Vec<u8> = (0..3 << 20).map(|_| rng.u8(..)).collect();
    let picture = [b"APIC", &(junk.len() as u32).to_be_bytes()[..], &[0, 0], &junk].concat();
    let size = [21, 14, 7, 0].map(|shift| (picture.len() >> shift & 0x7f) as u8);
    for name in ["constant.mp3", "variable.mp3"] {
        let mp3 = fixture(name);
        assert_whole(&[b"ID3\x03\0\0", &size[..], &picture, &mp3].concat(), 3.0, "cover art");
        assert_whole(&[&junk[..5000], &mp3].concat(), 3.0, "junk");
        assert_whole(&[&mp3[..], b"TAG", &[b' '; 125]].concat(), 3.0, "ID3v1");
        assert_eq!(
            analyse_named("a.mp3", &[&junk[..], &mp3].concat()).unwrap().reading.verdict,
            a_minor()
        );
    }
}

#[test]
fn the_name_does_not_matter() {
    for name in ["LOOP.WAV", "really a wav.mp3", "Café 日本語 F# major.flac"] {
        assert_eq!(analyse_named(name, &PLAIN.wav()).unwrap().reading.verdict, a_minor());
    }
}

#[test]
fn opus_and_copy_protection_are_named() {
    assert!(analyse(&fixture("unsupported.opus")).unwrap_err().to_string().contains("Opus"));
    let m4a = fixture("aac.m4a");
    let entry = m4a.windows(4).position(|id| id == b"mp4a").unwrap();
    assert!(matches!(analyse(&patched(m4a, entry, b"drms")), Err(Error::CopyProtected)));
}
