//! Files that are built to exhaust memory or time. Most take no room on the disk.

use std::io::Write;
use std::ops::ControlFlow;

use keyglass::files::analyse_file_with_progress;

use super::build::id3;
use super::run::{Folder, Run};
use super::*;

const MB: usize = 1 << 20;

/// Runs the command line on `head` and then `zeros` bytes, with 1 GB of memory where that can be set.
fn capped(head: &[u8], zeros: usize, options: &[&str]) -> Run {
    let folder = Folder::of(&[]);
    let mut file = fs::File::create(folder.0.path().join("large")).unwrap();
    file.write_all(head).unwrap();
    file.set_len((head.len() + zeros) as u64).unwrap();
    drop(file);
    let mut command = folder.command(&[&["--json", "--jobs=1", "large"], options].concat());
    #[cfg(target_os = "linux")]
    {
        use std::os::unix::process::CommandExt;
        const CAP: libc::rlimit = libc::rlimit { rlim_cur: 1_000_000_000, rlim_max: 1_000_000_000 };
        let cap = || match unsafe { libc::setrlimit(libc::RLIMIT_AS, &CAP) } {
            0 => Ok(()),
            _ => Err(std::io::Error::last_os_error()),
        };
        // SAFETY: it makes one system call.
        unsafe { command.pre_exec(cap) };
    }
    let output = command.output().unwrap();
    assert!(output.status.code().is_some(), "{output:?}");
    Run::of(output)
}

#[track_caller]
fn assert_refused(head: &[u8], zeros: usize, cause: &str) {
    let run = capped(head, zeros, &[]);
    assert!(run.code == 1 && run.out.contains(cause), "{}{}", run.out, run.err);
}

/// A box that goes on for `more` bytes after `body`.
fn atom(id: &[u8; 4], body: &[u8], more: usize) -> Vec<u8> {
    [&((8 + body.len() + more) as u32).to_be_bytes(), id, body].concat()
}

/// The whole of the first box that is called `id`.
fn atom_in<'a>(bytes: &'a [u8], id: &[u8; 4]) -> &'a [u8] {
    let rest = &bytes[place(bytes, id) - 4..];
    &rest[..u32::from_be_bytes(*rest.first_chunk().unwrap()) as usize]
}

fn file_type() -> Vec<u8> {
    atom(b"ftyp", b"M4A \0\0\0\0", 0)
}

/// An audio track of one chunk, whose table of one-byte lengths goes on for `packets` bytes.
fn track(packets: usize) -> Vec<u8> {
    let real = fixture("aac.m4a");
    let table = |id, fields: &[usize], more| {
        atom(id, &Vec::from_iter(fields.iter().flat_map(|&n| (n as u32).to_be_bytes())), more)
    };
    let tables = [
        atom_in(&real, b"stsd").to_vec(),
        table(b"stco", &[0, 1, 0], 0),
        table(b"stsc", &[0, 1, 1, packets, 1], 0),
        table(b"stz2", &[0, 8, packets], packets),
    ];
    let inner = atom(b"minf", &atom(b"stbl", &tables.concat(), packets), packets);
    let media = [atom_in(&real, b"mdhd"), atom_in(&real, b"hdlr"), &inner].concat();
    atom(b"trak", &[atom_in(&real, b"tkhd"), &atom(b"mdia", &media, packets)].concat(), packets)
}

fn mp4(movie: &[u8], more: usize) -> Vec<u8> {
    [file_type(), atom(b"moov", movie, more)].concat()
}

#[test]
fn an_mp4_index_past_its_limits_is_refused_within_a_gigabyte() {
    assert_refused(&mp4(&track(255 * MB), 255 * MB), 255 * MB, "64 MB can be read");
    assert_refused(&mp4(&track(900 * MB), 900 * MB), 900 * MB, "256 MB can be read");
    assert_refused(&mp4(&track(0).repeat(300), 0), 0, "more than 256 tracks");
    let with_fragments = mp4(&[track(0), atom(b"mvex", &[], 0)].concat(), 0);
    let fragment = [with_fragments, atom(b"moof", &[], 200 * MB)].concat();
    assert_refused(&fragment, 200 * MB, "16 MB can be read");
}

#[test]
fn the_largest_index_that_is_allowed_fits_in_a_gigabyte() {
    let run = capped(&mp4(&track(63 * MB), 255 * MB), 255 * MB, &[]);
    assert_eq!(run.field("status"), serde_json::json!(["too_short"]), "{}", run.err);
}

#[test]
fn parts_that_overlap_are_refused_and_not_read_over_and_over() {
    let header = |id: &[u8], length: usize| [id, &(length as u64 | 1 << 56).to_be_bytes()].concat();
    // Each list of tracks claims to hold all the next, and ends where nothing can be read.
    let entry = b"\xae\x91\xd7\x81\x01\x83\x81\x02\x86\x89A_MPEG/L3".to_vec();
    let list = [header(b"\x16\x54\xae\x6b", 8 * MB), entry].concat();
    let matroska = [header(b"\x1a\x45\xdf\xa3", 0), list.repeat(100_000)].concat();
    assert_refused(&matroska, 9 * MB, "over and over");

    let ogg = fixture("vorbis.ogg");
    let false_page = [&b"OggS\0"[..], &[0; 21], &[255; 256]].concat();
    assert_refused(&[ogg, false_page.repeat(20_000)].concat(), 0, "over and over");

    let false_block = [&b"wvpk"[..], &(8 * MB as u32).to_le_bytes()].concat();
    assert_refused(&false_block.repeat(100_000), 9 * MB, "over and over");
}

#[test]
fn vorbis_codebooks_that_would_unpack_to_gigabytes_are_refused() {
    let (mut bits, entries) = (Vec::new(), 1 << 17);
    let mut put = |value: u64, width: u32| bits.extend((0..width).map(|bit| value >> bit & 1));
    put(255, 8);
    for _ in 0..256 {
        // Codes of one length, and 32 dimensions of one value.
        let codes = [(0x56_4342, 24), (32, 16), (entries, 24), (1, 1), (16, 5), (entries, 18)];
        let values = [(1, 4), (1, 32), (1, 32), (0, 4), (0, 1), (1, 1)];
        codes.into_iter().chain(values).for_each(|(value, width)| put(value, width));
    }
    let setup = bits.chunks(8).map(|byte| byte.iter().rfold(0, |sum, &bit| sum << 1 | bit as u8));
    let setup: Vec<_> = b"\x05vorbis".iter().copied().chain(setup).collect();
    let ogg = fixture("vorbis.ogg");
    let second = 4 + place(&ogg[4..], b"OggS");
    let lacing = [vec![255; setup.len() / 255], vec![(setup.len() % 255) as u8]].concat();
    let file = [&ogg[..second + 26], &[lacing.len() as u8], &lacing, &setup].concat();
    assert_refused(&file, 0, "Vorbis codebooks");
}

#[test]
fn a_tag_too_large_to_rewrite_is_left_alone_and_the_audio_is_still_read() {
    let mp3 = fixture("constant.mp3");
    for (tag, cause) in [
        (id3(3, 0, &vec![0; 65 * MB]), "more than 64 MB"),
        (id3(2, 0, &b"TT2\0\0\0".repeat(10 * MB)), "ID3 tag is damaged"),
    ] {
        let run = capped(&[tag, mp3.clone()].concat(), 0, &["--dry-run"]);
        assert!(run.out.contains("A minor") && run.out.contains(cause), "{}{}", run.out, run.err);
    }
}

#[test]
fn cancelling_stops_a_search_that_would_cross_gigabytes() {
    let names = ["constant.mp3", "raw.aac", "lossless.flac", "vorbis.ogg", "wavpack.wv"];
    for name in names.into_iter().chain(["piped.webm", "fragments.m4a"]) {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.write_all(&fixture(name)).unwrap();
        // A length of zero would mean a box that runs to the end.
        file.write_all(&[1; 16]).unwrap();
        let mut calls_for_the_audio = 0;
        let count = |_| {
            calls_for_the_audio += 1;
            ControlFlow::Continue(())
        };
        analyse_file_with_progress(file.path(), Method::Learned, count).unwrap();
        file.as_file().set_len(1 << 30).unwrap();
        let mut calls = 0;
        let outcome = analyse_file_with_progress(file.path(), Method::Learned, |_| {
            calls += 1;
            if calls < calls_for_the_audio + 100 {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
        assert!(matches!(outcome, Err(Error::Cancelled)), "{name}: {outcome:?}");
        assert_eq!(calls, calls_for_the_audio + 100, "{name}");
    }
}
