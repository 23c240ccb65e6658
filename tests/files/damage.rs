use std::ops::ControlFlow;

use keyglass::files::{Warning, analyse_file_with_progress};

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
    let compressed =
        ["constant.mp3", "variable.mp3", "vorbis.ogg", "lossless.flac", "aac.m4a", "adpcm_ms.wav"]
            .map(fixture);
    for (index, bytes) in
        [PLAIN.wav(), PLAIN.aiff(None), PLAIN.rf64()].iter().chain(&compressed).enumerate()
    {
        let analysis = analyse(&bytes[..bytes.len() * 4 / 5])
            .unwrap_or_else(|error| panic!("{index}: {error}"));
        assert_eq!(analysis.warning, Some(Warning::CutShort), "{index}");
        assert!(
            analysis.reading.verdict.key().is_some() && analysis.reading.heard_s > 1.5,
            "{index}"
        );
    }
}

#[test]
fn damaged_frames_are_left_out_with_a_warning() {
    for name in ["constant.mp3", "variable.mp3", "vorbis.ogg", "lossless.flac", "aac.m4a"] {
        let bytes = fixture(name);
        let analysis = analyse(&patched(bytes.clone(), bytes.len() * 2 / 3, &[0x55; 600])).unwrap();
        assert_eq!(analysis.warning, Some(Warning::DamagedFrames), "{name}");
        assert!(
            analysis.reading.verdict.key().is_some() && analysis.reading.heard_s > 2.0,
            "{name}"
        );
    }
}

#[test]
fn a_panic_while_decoding_becomes_an_error_and_cancelling_stops() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, PLAIN.wav()).unwrap();
    let outcome = analyse_file_with_progress(file.path(), Method::Learned, |_| panic!("a bug"));
    assert!(matches!(outcome, Err(Error::Panic(message)) if message == "a bug"));
    let outcome =
        analyse_file_with_progress(file.path(), Method::Learned, |_| ControlFlow::Break(()));
    assert!(matches!(outcome, Err(Error::Cancelled)));
}

/// `KEYGLASS_FUZZ_ROUNDS` makes it run longer.
#[test]
fn truncated_and_mutated_files_neither_crash_nor_hang() {
    let rounds = std::env::var("KEYGLASS_FUZZ_ROUNDS").map_or(60, |rounds| rounds.parse().unwrap());
    let originals = [PLAIN.wav(), PLAIN.rf64(), PLAIN.aiff(Some(b"sowt")), PLAIN.caf()];
    let (mut rng, mut outcomes) = (fastrand::Rng::with_seed(5), [0; 2]);
    for original in originals.into_iter().chain(COMPRESSED.map(fixture)) {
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
            let outcome = analyse(&bytes);
            assert!(
                outcome.iter().flat_map(|analysis| analysis.reading.scores).all(f32::is_finite)
            );
            outcomes[usize::from(outcome.is_ok())] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > rounds), "{outcomes:?}");
}
