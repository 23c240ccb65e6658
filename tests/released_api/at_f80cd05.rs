use std::error::Error as StdError;
use std::fmt::Display;
use std::hash::Hash;
use std::ops::RangeInclusive;
use std::str::FromStr;

use keyglass::analysis::{
    Analyzer, History, Listen, Method, PastAnswer, Reading, SAMPLE_RATES_HZ, Segment, Timeline,
    UnsupportedRate, Verdict,
};
use keyglass::theory::{
    Camelot, Chord, ChordQuality, Key, Mode, Notation, NoteName, ParseError, PitchClass,
    Transposition, reference_hz,
};

use crate::Plain;

#[test]
fn theory() {
    implements!(Camelot, Key, Mode, PitchClass => Plain + Copy + Eq + Hash + Display);
    implements!(Camelot, Key, PitchClass => FromStr<Err = ParseError>);
    implements!(Chord, NoteName => Plain + Copy + Eq + Display);
    implements!(ChordQuality, Notation, Transposition => Plain + Copy + Eq);
    implements!(ParseError => Plain + Eq + StdError);
    signatures! {
        Camelot::number => fn(Camelot) -> u8;
        Camelot::open_key => fn(Camelot) -> String;
        Chord::numeral => fn(Chord) -> String;
        |chord| (chord.root, chord.quality) => fn(Chord) -> (NoteName, ChordQuality);
        Key::mixes_with => fn(Key, Key) -> bool;
        Key::tonic_name => fn(Key) -> NoteName;
        Key::scale => fn(Key) -> [NoteName; 7];
        Key::chords => fn(Key) -> [Chord; 7];
        || Key::all().collect() => fn() -> Vec<Key>;
        Notation::write => fn(Notation, Key) -> String;
        NoteName::pitch_class => fn(NoteName) -> PitchClass;
        PitchClass::is_natural => fn(PitchClass) -> bool;
        PitchClass::name => fn(PitchClass) -> NoteName;
        || PitchClass::all().collect() => fn() -> Vec<PitchClass>;
        reference_hz => fn(f32) -> f32;
        Transposition::of_key => fn(Key, f32, Key) -> Transposition;
        Transposition::of_note => fn(PitchClass, f32, Key) -> Transposition;
        |by| (by.semitones, by.cents, by.target) => fn(Transposition) -> (i32, i32, Key);
    }
    const A: PitchClass = PitchClass::new(7i32).transposed(2i32);
    const KEY: Key =
        Key::new(A, Mode::Minor).transposed(0i32).relative().parallel().camelot().key();
    const NUMBERS: (usize, usize, i32) = (KEY.index(), A.index(), A.semitones_to(A));
    const NEIGHBOURS: [Key; 3] = Key::from_index(Key::COUNT - 3).neighbours();
    assert_eq!(NUMBERS, (12, 9, 0));
    let Key { tonic, mode: mode @ (Mode::Major | Mode::Minor) } = NEIGHBOURS[2];
    let notations = [Notation::default(), Notation::Names, Notation::Camelot, Notation::OpenKey];
    assert_eq!(notations.map(|n| n.write(Key { tonic, mode })), ["C major", "C major", "8B", "1d"]);
    let qualities = [ChordQuality::Major, ChordQuality::Minor, ChordQuality::Diminished];
    assert_eq!(qualities.map(|quality| quality as u8), [0, 1, 2]);
}

#[test]
fn analysis() {
    implements!(Listen, Method, Verdict => Plain + Copy + Default + Eq);
    implements!(History, PastAnswer, Reading, Segment, Timeline => Plain + Copy + Default + PartialEq);
    implements!(UnsupportedRate => Plain + Copy + PartialEq + StdError);
    implements!(Analyzer => Send + Sync + Unpin);
    signatures! {
        SAMPLE_RATES_HZ => RangeInclusive<f64>;
        Analyzer::new => fn(f64, Method) -> Result<Analyzer, UnsupportedRate>;
        Analyzer::set_sample_rate => fn(&mut Analyzer, f64) -> Result<(), UnsupportedRate>;
        Analyzer::set_method => fn(&mut Analyzer, Method);
        Analyzer::set_listen => fn(&mut Analyzer, Listen);
        Analyzer::process => fn(&mut Analyzer, &[Vec<f32>]);
        Analyzer::finish => fn(&mut Analyzer) -> Reading;
        Analyzer::interrupt => fn(&mut Analyzer);
        Analyzer::clear => fn(&mut Analyzer);
        Analyzer::reading => fn(&Analyzer) -> Reading;
        Analyzer::timeline => fn(&Analyzer) -> &Timeline;
        Analyzer::history => fn(&Analyzer) -> &History;
        Analyzer::revision => fn(&Analyzer) -> u64;
        History::answers => fn(&History) -> &[PastAnswer];
        History::push => fn(&mut History, &Reading);
        |p| (p.verdict, p.tuning_cents, p.heard_s) => fn(PastAnswer) -> (Verdict, Option<f32>, f32);
        Reading::confidence => fn(&Reading) -> Option<f32>;
        Reading::runners_up => fn(&Reading) -> Option<[(Key, f32); 2]>;
        |r| (r.verdict, r.method, r.scores) => fn(Reading) -> (Verdict, Method, [f32; 24]);
        |r| (r.chroma, r.tuning_cents, r.heard_s) => fn(Reading) -> ([f32; 12], Option<f32>, f32);
        Timeline::segments => fn(&Timeline) -> &[Segment];
        |s| (s.verdict, s.start_s, s.end_s) => fn(Segment) -> (Verdict, f32, f32);
        Verdict::status => fn(Verdict) -> &'static str;
        Verdict::key => fn(Verdict) -> Option<Key>;
        Verdict::root => fn(Verdict) -> Option<PitchClass>;
        Verdict::root_name => fn(Verdict) -> Option<NoteName>;
        Verdict::is_answer => fn(Verdict) -> bool;
    }
    assert_eq!([Listen::Whole, Listen::PerSample, Listen::Follow].map(|l| l as u8), [0, 1, 2]);
    assert_eq!(History::CAPACITY, 8usize);
    for method in [Method::Learned, Method::Classic] {
        let mut analyzer = Analyzer::new(8000.0, method).unwrap();
        analyzer.process(&[[0.0; 8000]]);
        let is_silence = match analyzer.finish().verdict {
            Verdict::Silence => true,
            Verdict::Key(Key { .. }) | Verdict::Note(_) | Verdict::NoKey | Verdict::TooShort => {
                false
            }
        };
        assert!(is_silence);
    }
}

#[cfg(feature = "files")]
#[test]
fn files() {
    use std::io;
    use std::ops::ControlFlow;
    use std::path::Path;

    use keyglass::files::{
        AudioFile, Block, Error, FileAnalysis, KeyChange, Warning, analyse_file,
        analyse_file_with_progress, has_audio_extension, is_unprintable, printable,
    };

    implements!(Block => Plain + Default);
    implements!(Error => StdError + Send + Sync + Unpin + From<io::Error>);
    implements!(Error => From<symphonia::core::errors::Error>);
    implements!(FileAnalysis => Plain + Default + PartialEq);
    implements!(KeyChange => Plain + Copy + PartialEq);
    implements!(Warning => Plain + Copy + Eq + Display);
    signatures! {
        analyse_file => fn(&Path, Method) -> Result<FileAnalysis, Error>;
        AudioFile::open => fn(&Path) -> Result<AudioFile, Error>;
        AudioFile::next_block => fn(&mut AudioFile) -> Result<Option<&Block>, Error>;
        AudioFile::progress => fn(&AudioFile) -> f32;
        AudioFile::warning => fn(&AudioFile) -> Option<Warning>;
        Block::length_s => fn(&Block) -> f64;
        |block| (block.rate_hz, block.channels) => fn(Block) -> (f64, Vec<Vec<f32>>);
        Error::Io => fn(io::Error) -> Error;
        [Error::Unsupported, Error::Damaged, Error::Panic] => [fn(String) -> Error; 3];
        Error::Rate => fn(f64) -> Error;
        Error::Channels => fn(usize) -> Error;
        [Error::NotAFile, Error::Empty, Error::NotAudio, Error::CopyProtected] => [Error; 4];
        |f| (f.reading, f.timeline) => fn(FileAnalysis) -> (Reading, Timeline);
        |f| (f.changes, f.warning) => fn(FileAnalysis) -> (Vec<KeyChange>, Option<Warning>);
        has_audio_extension => fn(&Path) -> bool;
        is_unprintable => fn(char) -> bool;
        |change| (change.at_s, change.verdict) => fn(KeyChange) -> (f64, Verdict);
        printable => fn(&str) -> String;
        [Warning::CutShort, Warning::DamagedFrames] => [Warning; 2];
    }
    let (path, mut shares) = (Path::new("tests/fixtures/audio/vorbis.ogg"), Vec::<f32>::new());
    let outcome = analyse_file_with_progress(path, Method::Learned, |share| {
        shares.push(share);
        ControlFlow::Break(())
    });
    assert!(matches!(outcome, Err(Error::Cancelled)) && shares.len() == 1);
}
