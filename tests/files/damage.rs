use std::ops::ControlFlow;

use keyglass::files::analyse_file_with_progress;
use keyglass::files::tags::{Action, write_tags};

use super::build::{PLAIN, patched};
use super::*;

#[test]
fn each_unreadable_file_has_its_own_cause() {
    let cause = |bytes: &[u8]| analyse_named("a.mp3", bytes).unwrap_err().to_string();
    assert!(cause(b"").contains("empty"));
    assert!(cause(b"These are the lyrics.").contains("not audio"));
    assert!(cause(&PLAIN.wav()[..30]).contains("damaged"));
    assert!(cause(&patched(PLAIN.wav(), 22, &[0xff; 2])).contains("65535 channels"));
    assert!(cause(&patched(PLAIN.wav(), 22, &[0; 2])).contains("0 channels"));
    assert!(cause(&patched(PLAIN.wav(), 24, &[0xff; 4])).contains("4294967295 Hz"));
    assert!(cause(&patched(PLAIN.wav(), 16, &[0xf0; 4])).contains("4042322160 bytes"));
    let missing = analyse_file(Path::new("no such file.wav"), Method::Learned);
    assert!(missing.unwrap_err().to_string().contains("not found"));
}

#[test]
fn a_file_cut_short_is_analysed_as_far_as_it_goes() {
    // These have their index at the end.
    let unreadable = ["surround.m4a", "fast.m4a", "alac.m4a", "alac.caf", "alac.mov", "tracks.mp4"];
    let names = COMPRESSED.into_iter().filter(|name| !unreadable.contains(name));
    let built = [PLAIN.wav(), PLAIN.aiff(None), PLAIN.rf64(), PLAIN.wave64()];
    for (index, bytes) in built.into_iter().chain(names.map(fixture)).enumerate() {
        let analysis = analyse(&bytes[..bytes.len() * 4 / 5])
            .unwrap_or_else(|error| panic!("{index}: {error}"));
        assert_eq!(analysis.warning, Some(Warning::CutShort), "{index}");
        assert!(
            analysis.reading.verdict.key().is_some() && analysis.reading.heard_s > 1.0,
            "{index}"
        );
    }
    for name in unreadable {
        let bytes = fixture(name);
        assert!(matches!(analyse(&bytes[..bytes.len() / 2]), Err(Error::Damaged(_))), "{name}");
    }
}

#[test]
fn a_cut_between_two_parts_is_noticed_where_a_length_was_promised() {
    for (name, mark, before) in
        [("dash.m4a", b"moof", 4), ("opus.opus", b"OggS", 0), ("wavpack.wv", b"wvpk", 0)]
    {
        let bytes = fixture(name);
        let last = bytes.windows(4).rposition(|window| window == mark).unwrap();
        assert_eq!(played(&bytes[..last - before]).1, Some(Warning::CutShort), "{name}");
    }
}

#[test]
fn damaged_frames_are_left_out_with_a_warning() {
    let names = "constant.mp3 variable.mp3 vorbis.ogg lossless.flac aac.m4a opus.opus wavpack.wv raw.aac \
        piped.webm chapters.mka";
    for name in names.split(' ') {
        let bytes = fixture(name);
        let analysis = analyse(&patched(bytes.clone(), bytes.len() * 2 / 3, &[0x55; 600])).unwrap();
        assert_eq!(analysis.warning, Some(Warning::DamagedFrames), "{name}");
        assert!(
            analysis.reading.verdict.key().is_some() && analysis.reading.heard_s > 1.5,
            "{name}"
        );
    }
}

#[test]
fn a_panic_while_decoding_becomes_an_error_and_cancelling_stops() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, PLAIN.wav()).unwrap();
    let ours = panics::of_our_own(|| {
        let outcome = analyse_file_with_progress(file.path(), Method::Learned, |_| panic!("a bug"));
        assert!(matches!(outcome, Err(Error::Panic(message)) if message == "a bug"));
    });
    assert!(matches!(&ours[..], [one] if one.contains("a bug")), "{ours:?}");
    let outcome =
        analyse_file_with_progress(file.path(), Method::Learned, |_| ControlFlow::Break(()));
    assert!(matches!(outcome, Err(Error::Cancelled)));
}

/// `KEYGLASS_FUZZ_ROUNDS` makes it run longer.
#[test]
fn truncated_and_mutated_files_neither_crash_nor_hang_nor_are_harmed_by_tagging() {
    let rounds = std::env::var("KEYGLASS_FUZZ_ROUNDS").map_or(40, |rounds| rounds.parse().unwrap());
    let originals = [
        PLAIN.wav(),
        PLAIN.rf64(),
        PLAIN.aiff(Some(b"sowt")),
        PLAIN.caf(),
        PLAIN.wave64(),
        PLAIN.au(),
    ];
    let (mut rng, mut outcomes) = (fastrand::Rng::with_seed(5), [0; 4]);
    for original in originals.into_iter().chain(tags::rich_files()).chain(COMPRESSED.map(fixture)) {
        for _ in 0..rounds {
            let mut bytes = original.clone();
            for _ in 0..rng.usize(1..6) {
                // Headers lie near one end or the other.
                let reach = rng.choice([64, 700, bytes.len() - 4]).unwrap();
                let offset = if rng.u8(..4) == 0 {
                    bytes.len() - 4 - rng.usize(..reach)
                } else {
                    rng.usize(..reach)
                };
                let word = rng.u32(..);
                let patch = rng.choice([0, u32::MAX, 0x7fff_ffff, word]).unwrap().to_be_bytes();
                bytes = patched(bytes, offset, &patch[..rng.usize(1..=4)]);
            }
            bytes.truncate(rng.usize(..3 * bytes.len()));
            let ours = panics::of_our_own(|| {
                let outcome = analyse(&bytes);
                assert!(
                    outcome.iter().flat_map(|analysis| analysis.reading.scores).all(f32::is_finite)
                );
                outcomes[usize::from(outcome.is_ok())] += 1;
                if outcome.is_ok_and(|analysis| analysis.warning.is_none()) {
                    outcomes[2 + usize::from(is_tagged_unharmed(&bytes))] += 1;
                }
            });
            assert!(ours.is_empty(), "{ours:?}");
        }
    }
    assert!(outcomes.iter().all(|&count| count > rounds), "{outcomes:?}");
}

/// False if it is refused.
fn is_tagged_unharmed(bytes: &[u8]) -> bool {
    let file = tags::Sample::of(bytes);
    let outcome = write_tags(&file.path, &tags::request(true));
    let after = file.only_bytes();
    match outcome {
        Ok(_) => {
            assert_eq!(played(&after), played(bytes));
            assert_eq!(file.actions(true), [Action::Agree; 2]);
        }
        Err(_) => assert!(after == bytes),
    }
    outcome.is_ok()
}
