//! A flaw in what is not audio costs no audio, and gets no warning.

use super::build::{PLAIN, ape_tag, chunk, id3, id3v1, patched, riff, with_flac_block};
use super::*;

#[test]
fn any_file_may_have_tags_before_it_and_after_it() {
    let padded = [id3(3, 0, &[0; 64]), vec![0; 32]].concat();
    for name in COMPRESSED {
        let bytes = fixture(name);
        for (before, after) in
            [(vec![], id3v1()), (id3(4, 0, &[0; 9]), [ape_tag(), id3v1()].concat())]
        {
            assert_eq!(played(&[before, bytes.clone(), after].concat()), played(&bytes), "{name}");
        }
    }
    for name in ["lossless.flac", "raw.aac", "vorbis.ogg", "variable.mp3"] {
        assert_whole(&[&padded[..], &fixture(name)].concat(), 3.0, name);
    }
}

#[test]
fn flacs_other_blocks_may_hold_anything() {
    let flac = fixture("lossless.flac");
    // A seek table, comments, a cue sheet, a picture, and one that is forbidden.
    for kind in [3, 4, 5, 6, 127] {
        let flawed = with_flac_block(&flac, kind, &[0xff; 77]);
        assert_whole(&flawed, 3.0, kind);
        for length in [[0, 0, 5], [0, 0x50, 0], [0xff; 3]] {
            assert_whole(&patched(flawed.clone(), 43, &length), 3.0, (kind, length));
        }
    }
    assert_whole(
        &[&id3(3, 0, &[0; 900])[..500], &flac].concat(),
        3.0,
        "an ID3 tag that claims too much",
    );
    assert_whole(&patched(flac, 22, &[0; 4]), 3.0, "no length, as from a pipe");
}

#[test]
fn a_chunk_with_a_wrong_length_does_not_hide_a_wavs_audio() {
    for length in [0u32, 3, 40, 5000, 0xffff_fff0] {
        let list = patched(
            chunk(b"LIST", b"INFOICMT\x12\0\0\0some metadata here"),
            4,
            &length.to_le_bytes(),
        );
        assert_whole(&riff(&[PLAIN.format_chunk(false), list, PLAIN.data_chunk()]), 4.0, length);
    }
}

#[test]
fn flawed_tags_chapters_and_lengths_in_other_containers_are_passed_over() {
    let flaws: [(&str, &[u8], usize, &[u8]); 8] = [
        ("vorbis.ogg", b"\x03vorbis", 7, &[0xff; 4]),
        ("opus.opus", b"OpusTags", 8, &[0xff; 4]),
        ("aac.m4a", b"udta", 4, &[0xff; 12]),
        ("fragments.m4a", b"mdhd", 20, &[0xff; 4]),
        ("fragments.m4a", b"mdhd", 20, &[0; 4]),
        ("chapters.mka", b"One", 0, &[0xff; 3]),
        ("chapters.mka", b"\x11\x4d\x9b\x74", 4, &[0x40, 0x07, 0xff, 0xff]),
        ("laced.mka", b"\x11\x4d\x9b\x74", 4, &[0x54, 0x00]),
    ];
    for (name, mark, offset, flaw) in flaws {
        let bytes = fixture(name);
        let flawed = patched(bytes.clone(), place(&bytes, mark) + offset, flaw);
        assert_eq!(played(&flawed), played(&bytes), "{name}: {}", mark.escape_ascii());
    }
}

#[test]
fn a_browsers_recording_has_clusters_of_no_stated_length() {
    let mut webm = fixture("piped.webm");
    let clusters: Vec<_> =
        (0..webm.len()).filter(|&at| webm[at..].starts_with(b"\x1f\x43\xb6\x75")).collect();
    assert!(clusters.len() > 3);
    for at in clusters {
        let width = webm[at + 4].leading_zeros() as usize + 1;
        webm[at + 4..][..width].fill(0xff);
        webm[at + 4] = 0xff >> (width - 1);
    }
    assert_whole(&webm, 3.0, "whole");
    assert_eq!(played(&webm[..webm.len() - 9]).1, Some(Warning::CutShort));
}

#[test]
fn a_voice_note_needs_no_mark_on_its_last_page() {
    let note = fixture("voice.opus");
    let last = note.windows(4).rposition(|window| window == b"OggS").unwrap();
    assert_eq!(
        [last, last + 30].map(|end| played(&note[..end]).1),
        [None, Some(Warning::CutShort)]
    );
}
