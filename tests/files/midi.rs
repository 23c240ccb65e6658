//! MIDI files, which the voice plays.

use keyglass::files::labels::Origin;

use super::*;

const END: &[u8] = b"\0\xff\x2f\0";
/// 100 BPM.
const TEMPO: &[u8] = b"\0\xff\x51\x03\x09\x27\xc0";

/// With 96 ticks to a beat.
fn file(tracks: &[Vec<u8>]) -> Vec<u8> {
    let chunks = tracks
        .iter()
        .map(|events| [b"MTrk", &(events.len() as u32).to_be_bytes()[..], events].concat());
    [
        b"MThd\0\0\0\x06\0\x01\0",
        &[tracks.len() as u8, 0, 96][..],
        &chunks.collect::<Vec<_>>().concat(),
    ]
    .concat()
}

/// A beat of each, twice round.
fn chords(channel: u8, chords: &[[u8; 4]]) -> Vec<u8> {
    let mut events = Vec::new();
    for chord in chords.repeat(2) {
        chord.iter().for_each(|&note| events.extend([0, 0x90 | channel, note, 90]));
        // In running status, and with a velocity of zero for the end, as most programs write it.
        chord.iter().zip([96, 0, 0, 0]).for_each(|(&note, delta)| events.extend([delta, note, 0]));
    }
    [&events, END].concat()
}

fn in_a_minor() -> Vec<u8> {
    chords(0, &[[45, 57, 60, 64], [50, 57, 62, 65], [52, 56, 59, 64], [45, 57, 60, 64]])
}

fn signed(sharps: i8, is_minor: bool) -> Vec<u8> {
    file(&[[TEMPO, &[0, 0xff, 0x59, 2, sharps as u8, is_minor.into()], END].concat(), in_a_minor()])
}

#[test]
fn its_notes_are_heard_without_the_drums_and_its_tempo_is_its_label() {
    let drums = chords(9, &[[42, 46, 49, 54]; 4]);
    let [tempo, notes] = [[TEMPO, END].concat(), in_a_minor()];
    let (with, without) =
        (file(&[tempo.clone(), notes.clone(), drums.clone()]), file(&[tempo.clone(), notes]));
    let analysis = analyse(&with).unwrap();
    assert!(
        analysis.is_midi
            && analysis.reading.verdict == a_minor()
            && (analysis.duration_s - 4.8).abs() < 1e-3
    );
    assert_eq!(analysis, analyse(&without).unwrap());
    assert_eq!(analysis.label.bpm, Some(Origin::Midi.claims(100.0)));
    assert_eq!(analyse(&file(&[tempo, drums])).unwrap().reading.verdict, Verdict::NoKey);
    assert_eq!(analyse(&file(&[in_a_minor()])).unwrap().label.bpm, None);
}

#[test]
fn a_signature_is_its_label_but_for_c_major_and_a_key_in_its_name() {
    let label =
        |name, bytes: Vec<u8>| analyse_named(name, &bytes).unwrap().label.key.map(|key| key.value);
    let key = |name: &str| Some(Verdict::Key(name.parse().unwrap()));
    assert_eq!(label("a.mid", signed(0, true)), key("Am"));
    assert_eq!(label("a.mid", signed(-3, false)), key("Eb"));
    assert_eq!(label("a.mid", signed(0, false)), None);
    assert_eq!(label("Keys Em.mid", signed(1, false)), key("Em"));
}

#[test]
fn padding_a_missing_end_a_wrapper_the_pedal_and_notes_of_no_length_all_work() {
    let (notes, plain) = (in_a_minor(), file(&[in_a_minor()]));
    let size = |bytes: usize| (bytes as u32).to_le_bytes();
    let wrapped =
        [b"RIFF", &size(plain.len() + 12)[..], b"RMIDdata", &size(plain.len()), &plain].concat();
    let struck = |note: &u8| [24, 0x90, *note, 90, 0, *note, 0];
    let taps = Vec::from_iter([45, 57, 60, 64, 69, 64, 60, 57].repeat(4).iter().flat_map(struck));
    let pedalled = file(&[[b"\0\xb0\x40\x7f", &taps[..], END].concat()]);
    for bytes in [
        [&plain[..], &[0x1a; 99]].concat(),
        file(&[notes[..notes.len() - 4].into()]),
        wrapped,
        pedalled,
    ] {
        assert_eq!(analyse(&bytes).unwrap().reading.verdict, a_minor());
    }
    assert!(analyse(&file(&[[&taps, END].concat()])).unwrap().reading.verdict.is_answer());
}

#[test]
fn one_that_is_damaged_or_lasts_for_days_gets_an_error_that_says_so() {
    let whole = signed(0, true);
    for (bytes, cause) in [
        (whole[..10].to_vec(), "MIDI header"),
        (whole[..39].to_vec(), "track is missing"),
        (whole[..whole.len() - 4].to_vec(), "ends within"),
        (file(&[b"\0\x40\x40\x40".to_vec()]), "event makes no sense"),
        (
            file(&[[b"\0\xff\x51\x03\0\0\0", &in_a_minor()[..]].concat()]),
            "tempo or a resolution of zero",
        ),
        (
            file(&[[b"\0\x90\x40\x40\xff\xff\xff\x7f\x40\0", END].concat()]),
            "388.4 hours; 2 can be played",
        ),
    ] {
        let error = analyse(&bytes).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..200 {
        let mut bytes = whole.clone();
        bytes[rng.usize(..whole.len())] = rng.u8(..);
        let outcome =
            AudioFile::from_stream(&bytes[..]).and_then(|mut file| file.next_block().map(drop));
        assert!(!matches!(outcome, Err(Error::Io(_) | Error::Panic(_))));
    }
}

#[cfg(feature = "cli")]
#[test]
fn it_is_ranked_without_a_stretch_and_left_alone_by_the_tagger() {
    let (folder, bytes) = (crate::run::Folder::of(&[]), signed(0, true));
    folder.write("a.mid", &bytes);
    let run = folder.run(&["--write-tags", "--project", "Gm,140", "--json", "."]);
    assert!(run.code == 0 && run.err.is_empty() && folder.read("a.mid") == bytes, "{}", run.err);
    assert!(run.field("tags")[0]["status"] == "left" && run.field("move")[0] == "−2 semitones");
}
