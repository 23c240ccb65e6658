//! Where the channels of a surround file go, when it is played on two speakers.

use super::build::{Form, PLAIN};
use super::*;

/// Which of the two speakers sound in each of `parts` equal parts of the file.
fn sides(bytes: &[u8], parts: usize) -> String {
    let (mut file, mut frames) = (AudioFile::from_stream(bytes).unwrap(), Vec::new());
    while let Some(block) = file.next_block().unwrap() {
        frames.extend(block.stereo());
    }
    let side = |part: &[[f32; 2]]| {
        let middle = &part[part.len() / 3..2 * part.len() / 3];
        let [left, right] =
            [0, 1].map(|side| middle.iter().map(|own| own[side].abs()).sum::<f32>());
        match left / (left + right) {
            0.9.. => 'L',
            0.45..0.55 => 'M',
            ..0.1 => 'R',
            _ => '?',
        }
    };
    frames.chunks_exact(frames.len() / parts).map(side).collect()
}

#[test]
fn the_centre_and_the_subwoofer_are_in_the_middle_in_every_format_s_order() {
    for name in ["flac", "ogg", "opus", "m4a", "alac.m4a"] {
        assert_eq!(sides(&fixture(&format!("speakers.{name}")), 6), "LRMMLR", "{name}");
    }
}

#[test]
fn a_wav_goes_by_its_mask_and_without_one_is_in_the_middle() {
    // The music is in the last channel.
    for (channels, mask, expected) in [
        (3, 0x7_u32, "M"),
        (3, 0x13, "L"),
        (4, 0x33, "R"),
        (6, 0x60f, "R"),
        (4, 0, "M"),
        (2, 0, "R"),
    ] {
        let form = Form { channels, ..PLAIN };
        let mut format = form.format_chunk(true);
        format[28..32].copy_from_slice(&mask.to_le_bytes());
        assert_eq!(sides(&build::riff(&[format, form.data_chunk()]), 1), expected, "{mask:x}");
    }
}
