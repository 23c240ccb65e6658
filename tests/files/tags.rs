//! The tag writer. tests/tags_check.py has other programs read what it writes.

use std::path::PathBuf;

use keyglass::files::tags::{Action, Refusal, Request, write_tags};
use tempfile::TempDir;

use super::build::{PLAIN, chunk, id3, id3_frame, id3v1, patched, riff, with_flac_block};
use super::*;

/// A file that is alone in its folder.
pub struct Sample {
    folder: TempDir,
    pub path: PathBuf,
}

pub fn request(overwrite: bool) -> Request {
    let mut request = Request::default();
    (request.key, request.bpm, request.overwrite) = ("F#m".parse().ok(), Some(128.0), overwrite);
    request
}

impl Sample {
    pub fn of(bytes: &[u8]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("sound");
        fs::write(&path, bytes).unwrap();
        Self { folder, path }
    }

    pub fn only_bytes(&self) -> Vec<u8> {
        assert_eq!(fs::read_dir(&self.folder).unwrap().count(), 1, "a copy was left behind");
        fs::read(&self.path).unwrap()
    }

    #[track_caller]
    pub fn actions(&self, overwrite: bool) -> Vec<Action> {
        let changes = write_tags(&self.path, &request(overwrite)).unwrap();
        changes.iter().map(|change| change.action).collect()
    }

    #[track_caller]
    pub fn refusal(&self) -> Refusal {
        let before = self.only_bytes();
        let refusal = write_tags(&self.path, &request(true)).unwrap_err();
        assert!(self.only_bytes() == before);
        refusal
    }
}

const PRECIOUS: &[u8] = b"\x01 cue points, in a form that nobody else knows \xff\xfe";

/// Each holds `PRECIOUS`, and has C major at 90 BPM in its tags.
pub fn rich_files() -> Vec<Vec<u8>> {
    let frames = [
        id3_frame(b"TKEY", b"\x01\xff\xfeC\0"),
        id3_frame(b"XYZ1", PRECIOUS),
        id3_frame(b"TBPM", b"\x0090"),
    ];
    let (frames, mp3) = (frames.concat(), fixture("variable.mp3"));
    let mp3 = &mp3[place(&mp3, b"\xff\xf3")..];
    let old = [b"TKE\0\0\x02\0CTBP\0\0\x03\x0090XYZ\0\0", &[PRECIOUS.len() as u8][..], PRECIOUS];
    let extended = [b"\0\0\0\x06\0\0\0\0\0\0", &frames[..], &[0; 99]].concat();
    let long_as_itunes_wrote_it = [id3_frame(b"APIC", &[7; 300]), frames.clone()].concat();
    let with_footer = id3(4, 0x10, &frames);
    let with_footer = [&with_footer[..], b"3DI", &with_footer[3..10]].concat();
    let tags = [
        id3(2, 0, &old.concat()),
        id3(3, 0x40, &extended),
        id3(4, 0, &long_as_itunes_wrote_it),
        with_footer,
    ];
    let mut files = tags.map(|tag| [&tag, mp3, &id3v1()].concat()).to_vec();

    let (format, data) = (PLAIN.format_chunk(false), PLAIN.data_chunk());
    files.push(riff(&[
        format,
        chunk(b"ID3 ", &id3(3, 0, &frames)),
        data,
        chunk(b"smpl", PRECIOUS),
    ]));
    let text = |text: &[u8]| [&(text.len() as u32).to_le_bytes(), text].concat();
    let list = [
        text(b"vendor"),
        vec![3, 0, 0, 0],
        text(b"initialkey=8B"),
        text(b"BPM=90.0"),
        text(PRECIOUS),
    ];
    files.push(with_flac_block(&fixture("lossless.flac"), 4, &list.concat()));
    files
}

pub fn has(bytes: &[u8], text: &[u8]) -> bool {
    bytes.windows(text.len()).any(|window| window == text)
}

fn samples(bytes: &[u8]) -> Vec<Vec<Vec<f32>>> {
    let mut file = AudioFile::from_stream(bytes).unwrap();
    std::iter::from_fn(|| Some(file.next_block().unwrap()?.channels.clone())).collect()
}

#[test]
fn every_format_gets_its_tags_once_and_keeps_its_samples() {
    let id3_key: &[u8] = b"TKEY\0\0\0\x04\0\0\0F#m";
    let (comment, item) =
        (b"\x0e\0\0\0INITIALKEY=F#m", b"initialkey\0\0\0\x13data\0\0\0\x01\0\0\0\0F#m");
    let named = |names: &str| names.split(' ').map(fixture).collect::<Vec<_>>();
    let unpadded =
        riff(&[PLAIN.format_chunk(false), PLAIN.data_chunk(), b"odd \x01\0\0\0x".to_vec()]);
    let bare_flac = fixture("lossless.flac");
    let bare_flac = patched(bare_flac, 42, &[2]);
    for (files, key) in [
        (named("constant.mp3 variable.mp3 raw.aac adpcm_ms.wav ima4.aifc"), id3_key),
        (
            vec![
                PLAIN.wav(),
                PLAIN.rf64(),
                PLAIN.aiff(None),
                unpadded[..unpadded.len() - 1].to_vec(),
            ],
            id3_key,
        ),
        (vec![patched(PLAIN.wav(), 4, &[9, 0, 0, 0]), [PLAIN.wav(), id3v1()].concat()], id3_key),
        (named("lossless.flac vorbis.ogg opus.opus flac.oga"), comment),
        (vec![bare_flac], comment),
        (named("aac.m4a alac.m4a fragments.m4a dash.m4a opus.mp4 pcm.mov"), item),
    ] {
        for (index, bytes) in files.iter().enumerate() {
            let file = Sample::of(bytes);
            assert_eq!(file.actions(false), [Action::Write; 2]);
            let tagged = file.only_bytes();
            assert!(has(&tagged, key) && samples(&tagged) == samples(bytes), "{index}");
            assert_eq!([file.actions(false), file.actions(true)], [[Action::Agree; 2]; 2]);
            assert!(file.only_bytes() == tagged);
        }
    }
}

#[test]
fn what_is_there_stays_unless_it_is_overwritten_and_all_else_stays_even_then() {
    for (index, bytes) in rich_files().iter().enumerate() {
        let file = Sample::of(bytes);
        assert_eq!(file.actions(false), [Action::Differ; 2], "{index}");
        assert!(file.only_bytes() == *bytes);
        assert_eq!(
            [file.actions(true), file.actions(false)],
            [[Action::Write; 2], [Action::Agree; 2]]
        );
        let tagged = file.only_bytes();
        assert!(has(&tagged, PRECIOUS) && tagged[..4] == bytes[..4], "{index}");
        assert!(samples(&tagged) == samples(bytes));
    }
}

#[test]
fn another_name_for_our_key_agrees_and_a_tempo_of_zero_is_none() {
    for name in ["Gbm", "11A", "4m", "F# minor", "11A - F#m"] {
        let frames =
            [id3_frame(b"TKEY", &[b"\0", name.as_bytes()].concat()), id3_frame(b"TBPM", b"\x000")];
        let file = Sample::of(&[id3(3, 0, &frames.concat()), fixture("constant.mp3")].concat());
        assert_eq!(file.actions(false), [Action::Agree, Action::Write], "{name}");
    }
}

#[test]
fn an_unsynchronised_tag_keeps_its_frames_and_an_old_title_stays_in_sight() {
    let escaped = patched(id3_frame(b"GEOB", b"\xff\0\xe0"), 7, &[2]);
    let file = Sample::of(&[id3(3, 0x80, &escaped), fixture("constant.mp3")].concat());
    file.actions(false);
    assert!(has(&file.only_bytes(), &id3_frame(b"GEOB", b"\xff\xe0")) && file.only_bytes()[5] == 0);

    let file = Sample::of(&[fixture("constant.mp3"), id3v1()].concat());
    file.actions(false);
    let tagged = file.only_bytes();
    assert!(has(&tagged, &id3_frame(b"TIT2", b"\0An old title")) && tagged.ends_with(&id3v1()));
}

#[test]
fn a_file_is_left_with_the_reason_where_anything_is_at_risk() {
    let overlong_frame = patched(id3_frame(b"APIC", b"picture"), 6, &[9]);
    let (flac, m4a) = (fixture("lossless.flac"), fixture("aac.m4a"));
    for (bytes, reason) in [
        ([id3(3, 0, &overlong_frame), fixture("constant.mp3")].concat(), "ID3 tag is damaged"),
        (patched(PLAIN.wav(), 40, &[0xff; 4]), "lengths"),
        (patched(PLAIN.wav(), 40, &[0; 4]), "lengths"),
        (with_flac_block(&flac, 4, &[0xff; 9]), "tags are damaged"),
        (flac[..20_000].to_vec(), "cut short"),
        (patched(m4a.clone(), place(&m4a, b"udta") + 4, &[0x7f; 4]), "lengths"),
        (fixture("tracks.mp4"), "video"),
        (fixture("wavpack.wv"), "WavPack"),
    ] {
        let refusal = Sample::of(&bytes).refusal().to_string();
        assert!(refusal.contains(reason), "{refusal}");
    }
}

#[test]
fn a_read_only_file_and_one_with_a_hard_link_are_left() {
    let (file, elsewhere) = (Sample::of(&PLAIN.wav()), tempfile::tempdir().unwrap());
    let writable = fs::metadata(&file.path).unwrap().permissions();
    let mut read_only = writable.clone();
    read_only.set_readonly(true);
    fs::set_permissions(&file.path, read_only).unwrap();
    assert!(matches!(file.refusal(), Refusal::ReadOnly));
    fs::set_permissions(&file.path, writable).unwrap();
    fs::hard_link(&file.path, elsewhere.path().join("other")).unwrap();
    assert!(matches!(file.refusal(), Refusal::HardLinked));
}

#[cfg(unix)]
#[test]
fn permissions_and_the_owner_are_kept_and_a_link_stays_a_link() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    let (file, elsewhere) = (Sample::of(&PLAIN.wav()), tempfile::tempdir().unwrap());
    let link = elsewhere.path().join("link.wav");
    symlink(&file.path, &link).unwrap();
    // Only root may give a file away.
    let _ = chown(&file.path, Some(1234), Some(4321));
    fs::set_permissions(&file.path, fs::Permissions::from_mode(0o664)).unwrap();
    let rights = || fs::metadata(&file.path).map(|m| (m.mode(), m.uid(), m.gid())).unwrap();
    let before = rights();
    write_tags(&link, &request(false)).unwrap();
    assert!(link.is_symlink() && has(&file.only_bytes(), b"TKEY") && rights() == before);
}
