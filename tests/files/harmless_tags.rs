//! A DJ program must see all that it saw before, and our key, and no tag may land in the audio.

use keyglass::files::tags::{Action, write_tags};

use super::build::with_flac_block;
use super::build::{PLAIN, ape, chunk, comments, id3, id3_frame, id3v1, info, patched, wav_with};
use super::tags::{Sample, has, request};
use super::*;

fn tagged(bytes: &[u8]) -> Vec<u8> {
    let file = Sample::of(bytes);
    file.actions(false);
    file.only_bytes()
}

fn bare_mp3() -> Vec<u8> {
    let mp3 = fixture("variable.mp3");
    mp3[place(&mp3, b"\xff\xf3")..].to_vec()
}

#[test]
fn a_new_id3_tag_carries_over_what_it_would_hide() {
    let aiff = [&PLAIN.aiff(None)[..], b"NAME\0\0\0\x04DuskAUTH\0\0\0\x04Ana\0"].concat();
    let aiff = patched(aiff.clone(), 4, &(aiff.len() as u32 - 8).to_be_bytes());
    let texts = info(&[(b"INAM", "Dusk"), (b"IART", "Ana")]);
    for (index, bytes) in [
        wav_with(std::slice::from_ref(&texts)),
        wav_with(&[texts, chunk(b"ID3 ", b"")]),
        aiff,
        [bare_mp3(), ape(&[("Title", "Dusk"), ("Artist", "Ana")]), id3v1()].concat(),
    ]
    .iter()
    .enumerate()
    {
        let (tagged, frames) = (tagged(bytes), [(b"TIT2", "\0Dusk"), (b"TPE1", "\0Ana")]);
        let is_there = |(id, text): (_, &str)| has(&tagged, &id3_frame(id, text.as_bytes()));
        assert_eq!(frames.map(is_there), [true; 2], "{index}");
    }
}

#[test]
fn carried_text_keeps_its_letters() {
    for (title, frame) in [("Café", &b"\0Caf\xe9"[..]), ("夜", b"\x01\xff\xfe\x1c\x59")] {
        let old = patched([b"TAG", &[0; 125][..]].concat(), 3, title.as_bytes());
        assert!(has(&tagged(&[bare_mp3(), old].concat()), &id3_frame(b"TIT2", frame)), "{title}");
    }
}

#[test]
fn a_new_vorbis_comment_carries_over_the_id3_tag_and_its_cover() {
    let cover = id3_frame(b"APIC", b"\0image/png\0\x03\0\x89PNG cover");
    let frames = [id3_frame(b"TIT2", b"\0Dusk"), id3_frame(b"TKEY", b"\0Dm"), cover].concat();
    let file =
        Sample::of(&[id3(3, 0, &frames), patched(fixture("lossless.flac"), 42, &[2])].concat());
    assert_eq!(file.actions(false), [Action::Differ, Action::Write]);
    let tagged = file.only_bytes();
    for part in [&b"TITLE=Dusk"[..], b"INITIALKEY=Dm", b"BPM=128", b"\0\0\0\x0a\x89PNG cover"] {
        assert!(has(&tagged, part), "{}", part.escape_ascii());
    }
}

#[test]
fn a_key_or_tempo_under_another_name_counts_and_is_never_changed() {
    let flac = |list| with_flac_block(&fixture("lossless.flac"), 4, &comments(list));
    let file = Sample::of(&flac(&["KEY=Dm", "TEMPO=90"]));
    assert_eq!(
        [file.actions(false), file.actions(true)],
        [[Action::Differ; 2], [Action::Write; 2]]
    );
    assert!(has(&file.only_bytes(), b"KEY=Dm") && has(&file.only_bytes(), b"TEMPO=90"));
    assert_eq!(file.actions(false), [Action::Agree; 2]);
    assert_eq!(Sample::of(&flac(&["KEY=eyJrZXki"])).actions(false), [Action::Write; 2]);
    let file = Sample::of(&[bare_mp3(), ape(&[("BPM", "90")])].concat());
    assert_eq!(file.actions(false), [Action::Write, Action::Differ]);
    assert!(has(&file.only_bytes(), &id3_frame(b"TBPM", b"\x0090")));
}

#[test]
fn our_frames_come_before_any_that_stop_taglib_and_version_2_2_gets_a_warning() {
    for stop in [id3_frame(b"TALB", b""), id3_frame(b"TSA ", b"\0Dusk")] {
        let tagged = tagged(&[id3(3, 0, &stop), bare_mp3()].concat());
        assert!(place(&tagged, b"TKEY").max(place(&tagged, b"TBPM")) < place(&tagged, &stop));
    }
    let file = Sample::of(&[id3(2, 0, b"TT2\0\0\x02\0a"), bare_mp3()].concat());
    assert!(write_tags(&file.path, &request(false)).unwrap()[0].caveat.unwrap().contains("2.2"));
}

#[test]
fn overwriting_keeps_a_value_that_agrees() {
    let mut request = request(true);
    request.keeps_notation = true;
    for list in [["INITIALKEY=F#m +50", "BPM=127.98"], ["INITIALKEY=11A", "BPM=64"]] {
        let bytes = with_flac_block(&fixture("lossless.flac"), 4, &comments(&list));
        let file = Sample::of(&bytes);
        write_tags(&file.path, &request).unwrap();
        assert!(file.only_bytes() == bytes, "{list:?}");
    }
}

#[test]
fn audio_past_the_header_s_length_is_read_and_the_file_is_not_tagged() {
    let (wav, aiff) = (PLAIN.wav(), PLAIN.aiff(None));
    let (length_s, half) = (played(&wav).0, (wav.len() as u32 - 44) / 4 * 2);
    let data_short = patched(wav.clone(), 40, &half.to_le_bytes());
    for (index, bytes) in [
        patched(data_short.clone(), 4, &(half + 36).to_le_bytes()),
        [data_short.clone(), info(&[(b"INAM", "Dusk")])].concat(),
        [data_short.clone(), id3v1()].concat(),
        data_short,
        patched(aiff.clone(), place(&aiff, b"SSND") + 4, &(half + 8).to_be_bytes()),
    ]
    .iter()
    .enumerate()
    {
        assert_eq!(played(bytes), (length_s, None), "{index}");
        let refusal = Sample::of(bytes).refusal().to_string();
        assert!(refusal.contains("length"), "{index}: {refusal}");
    }
}

#[test]
fn a_dry_run_refuses_what_a_real_one_would() {
    let mut dry = request(false);
    dry.dry_run = true;
    let file = Sample::of(&fixture("lossless.flac")[..20_000]);
    assert_eq!(write_tags(&file.path, &dry).unwrap_err().to_string(), file.refusal().to_string());
}
