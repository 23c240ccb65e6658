//! No audio is lost in silence.

use super::build::{ape_tag, id3, id3_frame, id3v1, patched};
use super::*;

#[track_caller]
fn assert_all_is_heard(names: &[&str], between: &[u8]) {
    let parts: Vec<_> = names.iter().map(|name| fixture(name)).collect();
    let apart_s: f64 = parts.iter().map(|part| played(part).0).sum();
    let (joined_s, warning) = played(&parts.join(between));
    assert!(
        (joined_s - apart_s).abs() < 0.05 && warning.is_none(),
        "{names:?}: {joined_s}, {warning:?}"
    );
}

#[test]
fn joined_mp3s_are_heard_across_tags_and_changes_of_rate_and_channels() {
    // A picture may hold anything, even frames.
    let tag = id3(3, 0, &id3_frame(b"APIC", &fixture("constant.mp3")));
    for between in [vec![], id3v1(), ape_tag(), [id3v1(), tag.clone()].concat(), tag] {
        assert_all_is_heard(&["variable.mp3", "variable.mp3"], &between);
        assert_all_is_heard(&["variable.mp3", "constant.mp3", "variable.mp3"], &between);
    }
}

#[test]
fn other_streams_that_follow_each_other_are_all_heard() {
    assert_all_is_heard(&["raw.aac", "late.aac", "surround.aac", "raw.aac"], &[]);
    assert_all_is_heard(&["vorbis.ogg", "opus.opus", "flac.oga"], &[]);
    assert_all_is_heard(&["lossless.flac", "lossless.flac"], &id3v1());
    assert_all_is_heard(&["wavpack.wv", "surround.wv"], &[]);
    assert_all_is_heard(&["piped.webm", "chapters.mka"], &[]);
}

#[test]
fn aac_changes_its_channels_though_its_container_does_not_say_so() {
    assert_whole(&fixture("stereo_then_mono.m4a"), 4.1, "stereo, then mono");
}

#[test]
fn a_count_of_no_frames_or_too_few_loses_none() {
    let mp3 = fixture("variable.mp3");
    for count in [0u32, 1, 20, 100] {
        let miscounted = patched(mp3.clone(), place(&mp3, b"Xing") + 8, &count.to_be_bytes());
        assert_whole(&miscounted, 3.0, count);
    }
}

#[test]
fn a_hole_of_zeros_in_an_mp3_is_told() {
    let mp3 = fixture("constant.mp3");
    for holed in [patched(mp3.clone(), 5000, &[0; 4000]), [mp3, vec![0; 100_000]].concat()] {
        assert_eq!(played(&holed).1, Some(Warning::DamagedFrames));
    }
}
