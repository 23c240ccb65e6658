//! Programs that a reader of the docs would write. They must keep working, or CHANGELOG.md must say
//! what to change.

use keyglass::analysis::{Analyzer, Listen, Method, Verdict, progression};
use keyglass::theory::{Camelot, Key, Mode, Notation, Scale, Stretch, Tonality, Transposition};
use xtask::synth;

fn key(name: &str) -> Key {
    name.parse().unwrap()
}

#[test]
fn keys_are_read_named_and_mixed() {
    let minor = key("F#m");
    assert_eq!(format!("{minor}, {}", minor.camelot()), "F# minor, 11A");
    assert_eq!("11A".parse::<Camelot>().unwrap().key(), Key::new(minor.tonic, Mode::Minor));
    assert_eq!(Notation::OpenKey.write(minor), "4m");
    assert!(minor.mixes_with(minor.relative()) && !minor.mixes_with(minor.transposed(1)));
    assert_eq!(minor.chords()[4].numeral(), "v");
    assert_eq!(Tonality::new(key("E").tonic, Scale::Phrygian).signature(), key("Am"));
}

#[test]
fn a_sample_is_moved_into_a_project() {
    let step = Transposition::of_key(key("Bm"), -14.0, key("Am"));
    assert_eq!((step.semitones, step.cents, step.target), (-2, 14, key("Am")));
    assert_eq!(Stretch::new(160.0, 120.0).speed(), 0.75);
}

#[test]
fn a_stream_of_samples_is_analysed() {
    let music = synth::music(key("Am"), 8000.0, 4).over(&synth::drums(8000.0, 16.0));
    let mut analyzer = Analyzer::new(8000.0, Method::Learned).unwrap();
    analyzer.set_listen(Listen::PerSample);
    music.channels[0].chunks(512).for_each(|block| analyzer.process(&[block]));
    assert_eq!(analyzer.reading().verdict.key(), Some(key("Am")));
    let reading = analyzer.finish();
    assert!(reading.confidence() <= reading.notes_confidence() && reading.runners_up().is_some());
    assert_eq!(reading.tempo.map(|tempo| tempo.bpm), Some(120.0));
    assert_eq!(analyzer.timeline().segments()[0].verdict, reading.verdict);
    let chords = progression(analyzer.chords().spans()).unwrap();
    assert_eq!(chords[1].spelled(reading.tonality()).to_string(), "Dm");
    analyzer.clear();
    assert_eq!(analyzer.history().answers()[0].verdict, reading.verdict);
    assert_eq!(analyzer.reading().verdict, Verdict::TooShort);
}

#[cfg(feature = "files")]
mod files {
    use std::fs::File;
    use std::ops::ControlFlow;
    use std::path::Path;

    use keyglass::files::{
        AudioFile, Error, analyse_file, analyse_file_with_progress, analyse_stream,
    };

    use super::*;

    const SAMPLE: &str = "tests/fixtures/audio/vorbis.ogg";

    #[test]
    fn a_file_is_analysed_or_cancelled() {
        let (path, method) = (Path::new(SAMPLE), Method::Learned);
        let file = analyse_file(path, method).unwrap();
        assert_eq!((file.reading.verdict.key(), file.warning), (Some(key("Am")), None));
        assert_eq!((file.changes[0].at_s, file.changes[0].verdict), (0.0, file.reading.verdict));
        assert!(!file.is_midi && !file.chords.is_empty());
        assert_eq!(analyse_stream(File::open(path).unwrap(), method).unwrap(), file);
        let cancelled = analyse_file_with_progress(path, method, |_| ControlFlow::Break(()));
        assert!(matches!(cancelled, Err(Error::Cancelled)));
        assert!(matches!(analyse_file(Path::new("README.md"), method), Err(Error::NotAudio)));
    }

    #[test]
    fn a_file_is_decoded() {
        let (mut file, mut length_s) = (AudioFile::open(Path::new(SAMPLE)).unwrap(), 0.0);
        while let Some(block) = file.next_block().unwrap() {
            length_s += block.channels[0].len() as f64 / block.rate_hz;
        }
        let analysis = analyse_file(Path::new(SAMPLE), Method::Learned).unwrap();
        assert!((length_s - analysis.duration_s).abs() < 1e-6 && file.warning().is_none());
    }
}
