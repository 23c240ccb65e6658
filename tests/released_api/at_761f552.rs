use std::fmt::Display;
use std::hash::Hash;
use std::str::FromStr;

use keyglass::analysis::{
    Analyzer, ChordLog, ChordSpan, Clock, Labels, PastAnswer, Reading, Tempo, Verdict,
    chord_sequence, progression,
};
use keyglass::theory::{
    Chord, ChordQuality, HeardChord, Key, Mode, NoteName, ParseError, PitchClass, Scale, Stretch,
    Tonality,
};

use crate::Plain;

#[test]
fn theory() {
    implements!(ChordQuality, HeardChord, Scale, Tonality => Plain + Copy + Eq + Hash);
    implements!(HeardChord, Scale => FromStr<Err = ParseError>);
    implements!(Scale, Tonality => Display);
    implements!(Tonality => From<Key>);
    implements!(Stretch => Plain + Copy + PartialEq);
    signatures! {
        Chord::label => fn(Chord) -> String;
        HeardChord::spelled => fn(HeardChord, Option<Tonality>) -> Chord;
        || Scale::all().collect() => fn() -> Vec<Scale>;
        Stretch::new => fn(f32, f32) -> Stretch;
        Stretch::speed => fn(Stretch) -> f32;
        Stretch::repitched_semitones => fn(Stretch, f32) -> Option<i32>;
        Stretch::repitched => fn(Stretch, Tonality, f32, Key) -> Option<Tonality>;
        Stretch::repitches_to_tonic => fn(Stretch, PitchClass, f32, Key) -> bool;
        |stretch| (stretch.from_bpm, stretch.to_bpm) => fn(Stretch) -> (f32, f32);
        Tonality::notes => fn(Tonality) -> [NoteName; 7];
        Tonality::chords => fn(Tonality) -> [Chord; 7];
    }
    const D: PitchClass = PitchClass::new(2);
    const CHORD: HeardChord =
        HeardChord { root: D, quality: ChordQuality::Seventh }.transposed(1i32).triad();
    const STEPS: (&[i32], [i32; 7]) = (CHORD.quality.triad().steps(), Scale::Dorian.steps());
    const PLAIN: Scale = Scale::plain(Scale::Dorian.mode());
    const ABOUT: (bool, &str) = (PLAIN.is_plain(), PLAIN.name());
    const DORIAN: Tonality = Tonality::new(D, Scale::Dorian).transposed(0i32);
    const KEYS: [Key; 2] = [DORIAN.key(), DORIAN.signature()];
    assert_eq!((STEPS, ABOUT), ((&[0, 4, 7][..], [0, 2, 3, 5, 7, 9, 10]), (true, "minor")));
    assert_eq!(DORIAN, Tonality { tonic: D, scale: Scale::Dorian });
    assert_eq!(KEYS[0], Key::new(D, Mode::Minor));

    let qualities = {
        use ChordQuality::*;
        [Augmented, Seventh, MajorSeventh, MinorSeventh, Suspended]
    };
    assert_eq!(qualities.map(|quality| quality as u8), [3, 4, 5, 6, 7]);
    use Scale::*;
    let scales = [Major, Minor, HarmonicMinor, Dorian, Phrygian, Lydian, Mixolydian];
    assert_eq!(scales.map(|scale| scale as u8), [0, 1, 2, 3, 4, 5, 6]);
}

#[test]
fn analysis() {
    implements!(ChordLog, ChordSpan, Tempo => Plain + Copy + Default + PartialEq);
    implements!(Clock => Plain + Copy + PartialEq + Display);
    implements!(Labels => Plain + Eq);
    #[cfg(feature = "cli")]
    implements!(Labels => serde::Serialize);
    signatures! {
        Analyzer::skip => fn(&mut Analyzer, &[Vec<f32>]);
        [Analyzer::skip_gap, Analyzer::lose_the_beat] => [fn(&mut Analyzer); 2];
        Analyzer::finish_file => fn(&mut Analyzer, f64) -> Reading;
        Analyzer::chords => fn(&Analyzer) -> &ChordLog;
        ChordLog::spans => fn(&ChordLog) -> &[ChordSpan];
        ChordLog::forgotten => fn(&ChordLog) -> usize;
        ChordLog::playing => fn(&ChordLog) -> Option<HeardChord>;
        ChordSpan::is_sure => fn(&ChordSpan) -> bool;
        ChordSpan::length_s => fn(&ChordSpan) -> f32;
        |s| (s.chord, s.is_gap) => fn(ChordSpan) -> (Option<HeardChord>, bool);
        |s| (s.start_s, s.end_s) => fn(ChordSpan) -> (f32, f32);
        chord_sequence => fn(&[ChordSpan]) -> Vec<HeardChord>;
        progression => fn(&[ChordSpan]) -> Option<Vec<HeardChord>>;
        Clock => fn(f64) -> Clock;
        |past| past.tempo => fn(PastAnswer) -> Option<Tempo>;
        Reading::notes_confidence => fn(&Reading) -> Option<f32>;
        Reading::chance_of_mixing_with => fn(&Reading, Key) -> Option<f32>;
        Reading::tonality => fn(&Reading) -> Option<Tonality>;
        |r| (r.scale, r.tempo) => fn(Reading) -> (Option<Scale>, Option<Tempo>);
        |r| r.chord => fn(Reading) -> Option<HeardChord>;
        Tempo::is_sure => fn(Tempo) -> bool;
        Tempo::counted_near => fn(Tempo, f32) -> Option<Tempo>;
        |tempo| (tempo.bpm, tempo.confidence) => fn(Tempo) -> (f32, f32);
    }
    let [key, camelot, root] = ["A minor", "8A", "A"].map(|text| Some(text.to_owned()));
    let labels = Labels { status: "key", key, camelot, root };
    assert_eq!(Verdict::Key("Am".parse().unwrap()).labels(), labels);
}

#[cfg(feature = "files")]
#[test]
fn files() {
    use std::error::Error as StdError;
    use std::io;
    use std::path::Path;

    use keyglass::analysis::Method;
    use keyglass::files::tags::{
        Action, Change, Field, Refusal, Request, is_unfinished_copy, remove_unfinished_copies,
        write_tags,
    };
    use keyglass::files::{AudioFile, Error, FileAnalysis, analyse_stream, write_midi};
    use keyglass::theory::Notation;

    implements!(Action, Field => Plain + Copy + Eq);
    implements!(Change => Plain + PartialEq);
    implements!(Refusal => StdError + Send + Sync + Unpin + From<Error> + From<io::Error>);
    implements!(Request => Plain + Copy + Default);
    signatures! {
        analyse_stream => fn(io::Stdin, Method) -> Result<FileAnalysis, Error>;
        AudioFile::from_stream => fn(io::Stdin) -> Result<AudioFile, Error>;
        |file| file.chords => fn(FileAnalysis) -> Vec<ChordSpan>;
        write_midi => fn(&[ChordSpan], Option<Tempo>, Vec<u8>) -> io::Result<()>;
        write_tags => fn(&Path, &Request) -> Result<Vec<Change>, Refusal>;
        is_unfinished_copy => fn(&Path) -> bool;
        remove_unfinished_copies => fn(&Path);
        |c| (c.field, c.ours, c.found, c.action) => fn(Change) -> (Field, String, Option<String>, Action);
        |r| (r.key, r.notation, r.bpm) => fn(Request) -> (Option<Key>, Notation, Option<f32>);
        |r| (r.overwrite, r.dry_run) => fn(Request) -> (bool, bool);
        Refusal::Unreadable => fn(Error) -> Refusal;
        Refusal::Io => fn(io::Error) -> Refusal;
        [Refusal::Format, Refusal::Risk] => [fn(&'static str) -> Refusal; 2];
        [Refusal::ReadOnly, Refusal::HardLinked, Refusal::InUse] => [Refusal; 3];
    }
    assert_eq!([Action::Write, Action::Agree, Action::Differ].map(|a| a as u8), [0, 1, 2]);
    assert_eq!([Field::Key, Field::Bpm].map(|field| field as u8), [0, 1]);
}
