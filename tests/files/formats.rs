use super::build::{Form, PLAIN, chunk, id3, id3_frame, id3v1, patched, riff};
use super::*;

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
    for name in COMPRESSED {
        assert_whole(&fixture(name), if name == "late.aac" { 3.5 } else { 3.0 }, name);
    }
}

#[test]
fn a_loop_keeps_its_exact_length_where_the_container_knows_it() {
    for name in ["variable.mp3", "vorbis.ogg", "opus.opus", "opus.mp4", "aac.m4a", "surround.wv"] {
        assert!((played(&fixture(name)).0 - 3.0).abs() < 1e-6, "{name}");
    }
}

#[test]
fn wave64_au_and_64_bit_integers_read() {
    assert_whole(&PLAIN.wave64(), 4.0, "Wave64");
    assert_whole(&patched(PLAIN.wave64(), 96, &i64::MAX.to_le_bytes()), 4.0, "from a pipe");
    assert_whole(&PLAIN.au(), 4.0, "AU");
    let wide =
        PLAIN.samples(false).chunks(2).flat_map(|s| [&[0; 6], s].concat()).collect::<Vec<_>>();
    let format = Form { bits: 64, ..PLAIN }.format_chunk(false);
    assert_whole(&riff(&[format, chunk(b"data", &wide)]), 4.0, "64 bits");
}

#[test]
fn ogg_and_mp3_read_inside_wav() {
    let wrapped = |tag: u16, name| {
        let format = patched(PLAIN.format_chunk(false), 8, &tag.to_le_bytes());
        riff(&[format, chunk(b"data", &fixture(name))])
    };
    for tag in [0x674f, 0x6750, 0x6751, 0x676f, 0x6770, 0x6771] {
        assert_whole(&wrapped(tag, "vorbis.ogg"), 3.0, tag);
    }
    assert_whole(&wrapped(0x55, "constant.mp3"), 3.0, "MP3");
}

#[test]
fn old_quicktime_needs_no_file_type() {
    assert_whole(&patched(fixture("pcm.mov"), 4, b"free"), 3.0, "no ftyp");
}

#[test]
fn an_mp3_reads_after_cover_art_or_junk() {
    let mut rng = fastrand::Rng::with_seed(4);
    let junk: Vec<u8> = (0..3 << 20).map(|_| rng.u8(..)).collect();
    let tag = id3(3, 0, &id3_frame(b"APIC", &junk));
    for name in ["constant.mp3", "variable.mp3"] {
        let mp3 = fixture(name);
        assert_whole(&[&tag[..], &mp3].concat(), 3.0, "cover art");
        assert_whole(&[&junk[..5000], &mp3].concat(), 3.0, "junk");
        assert_whole(&[&mp3[..], &id3v1()].concat(), 3.0, "ID3v1");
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
fn what_cannot_be_decoded_is_named() {
    let mut transport = vec![0; 188 * 8];
    transport.iter_mut().step_by(188).for_each(|byte| *byte = 0x47);
    let with_codec = |name, old: &[u8], new: &[u8]| {
        let bytes = fixture(name);
        patched(bytes.clone(), place(&bytes, old), new)
    };
    for (bytes, name) in [
        (fixture("dolby.ac3"), "Dolby"),
        (b"RIFF\0\0\0\0AVI LIST\0\0\0\0".to_vec(), "AVI"),
        (b"FLV\x01\x05\0\0\0\x09".to_vec(), "FLV"),
        (transport, "transport stream"),
        (patched(PLAIN.wav(), 20, &[0, 0x20]), "Dolby"),
        (with_codec("aac.m4a", b"mp4a", b"ec-3"), "Dolby"),
        (with_codec("aac.m4a", b"mp4a", b"abcd"), "abcd"),
        (with_codec("chapters.mka", b"A_AAC", b"A_DTS"), "DTS"),
    ] {
        let error = analyse(&bytes).unwrap_err();
        assert!(matches!(&error, Error::Unsupported(text) if text.contains(name)), "{error}");
    }
    let m4a = fixture("aac.m4a");
    let entry = m4a.windows(4).position(|id| id == b"mp4a").unwrap();
    assert!(matches!(analyse(&patched(m4a, entry, b"drms")), Err(Error::CopyProtected)));
}

#[test]
fn an_encoder_s_padding_does_not_slow_a_loop_of_one_bar() {
    for name in ["one_bar.mp3", "one_bar.aac"] {
        let tempo = analyse(&fixture(name)).unwrap().reading.tempo;
        assert_eq!(tempo.map(|tempo| tempo.bpm), Some(140.0), "{name}");
    }
}
