//! MIDI files, which the voice plays.

use keyglass::sound::Origin;

use super::*;

const END: &[u8] = b"\0\xff\x2f\0";
/// 100 BPM.
const TEMPO: &[u8] = b"\0\xff\x51\x03\x09\x27\xc0";
const CADENCE: [[u8; 4]; 4] =
    [[45, 57, 60, 64], [50, 57, 62, 65], [52, 56, 59, 64], [45, 57, 60, 64]];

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

/// All but the id, which is of the file's bytes.
fn heard(bytes: &[u8]) -> Option<Sound> {
    let mut sound = Sound::of_file(None, analyse(bytes).ok()?, &Folders::default());
    sound.id = None;
    Some(sound)
}

fn in_a_minor() -> Vec<u8> {
    chords(0, &CADENCE)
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
    assert_eq!(heard(&with), heard(&without));
    assert_eq!(
        Sound::of_file(None, analysis.clone(), &Folders::default()).label.bpm,
        Some(Origin::Midi.claims_bpm(100.0))
    );
    assert_eq!(analyse(&file(&[tempo, drums])).unwrap().reading.verdict, Verdict::NoKey);
    assert_eq!(sound_named("a", &file(&[in_a_minor()])).label.bpm, None);
}

#[test]
fn a_signature_is_its_label_but_for_c_major_and_a_key_in_its_name() {
    let label = |name, bytes: Vec<u8>| sound_named(name, &bytes).label.key.map(|key| key.value);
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

fn after(first: &[u8]) -> Vec<u8> {
    file(&[[TEMPO, END].concat(), [first, &in_a_minor()].concat()])
}

fn with_byte(mut bytes: Vec<u8>, place: usize, byte: u8) -> Vec<u8> {
    bytes[place] = byte;
    bytes
}

#[test]
fn a_flaw_that_loses_no_note_changes_nothing() {
    let whole = after(b"");
    let second_length = whole.len() - in_a_minor().len() - 1;
    for (flaw, bytes) in [
        ("running status after a marker", after(b"\0\x90\x2d\0\0\xff\x06\x01A\0\x39\0")),
        ("running status after a system message", after(b"\0\x90\x2d\0\0\xf0\x01\xf7\0\x39\0")),
        ("a volume over 127", after(b"\0\xb0\x07\xa8")),
        ("a clock from the cable", after(b"\0\xf8\0\xf2\x01\x02")),
        ("a tempo of zero", after(b"\0\xff\x51\x03\0\0\0")),
        ("a signature of 100 sharps", after(b"\0\xff\x59\x02\x64\x09")),
        ("an end mark in the middle", after(END)),
        ("no last byte", whole[..whole.len() - 1].to_vec()),
        ("no end mark", whole[..whole.len() - 4].to_vec()),
        ("a count of one track", with_byte(whole.clone(), 11, 1)),
        ("a count of three", with_byte(whole.clone(), 11, 3)),
        ("a first track said to be longer", with_byte(whole.clone(), 21, 40)),
        ("a last track said to be shorter", with_byte(whole.clone(), second_length, 9)),
        ("a chunk of another kind", [&whole[..14], b"XFIH\0\0\0\x02ab", &whole[14..]].concat()),
        (
            "a late marker",
            file(&[[TEMPO, b"\xff\xff\xff\x7f\xff\x06\0", END].concat(), in_a_minor()]),
        ),
    ] {
        assert_eq!(heard(&bytes), heard(&whole), "{flaw}");
    }
    assert_eq!(analyse(&whole).unwrap().warning, None);
}

#[test]
fn where_notes_may_be_lost_the_rest_is_heard_with_a_warning() {
    let (whole, three) = (after(b""), file(&[in_a_minor(), in_a_minor(), in_a_minor()]));
    for (bytes, warning) in [
        (whole[..whole.len() * 9 / 10].to_vec(), Warning::CutShort),
        (three[..14 + 8 + in_a_minor().len() + 2].to_vec(), Warning::CutShort),
        (with_byte(three, 14, b'X'), Warning::DamagedFrames),
        (after(b"\0\x40"), Warning::DamagedFrames),
    ] {
        let analysis = analyse(&bytes).unwrap();
        assert_eq!((analysis.reading.verdict, analysis.warning), (a_minor(), Some(warning)));
    }
}

#[test]
fn controllers_end_notes_too() {
    let ended_by = |controller: u8| {
        let chord = |notes: &[u8; 4]| {
            let presses = notes.iter().flat_map(|&note| [0, 0x90, note, 90]);
            Vec::from_iter(presses.chain([96, 0xb0, controller, 0]))
        };
        let events = Vec::from_iter(CADENCE.repeat(2).iter().flat_map(chord));
        analyse(&file(&[[TEMPO, &events, END].concat()])).unwrap()
    };
    let chords =
        |analysis: FileAnalysis| Vec::from_iter(analysis.chords.iter().map(|span| span.chord));
    for controller in [120, 123, 126] {
        assert_eq!(chords(ended_by(controller)), chords(analyse(&after(b"")).unwrap()));
    }
}

#[test]
fn drums_are_known_on_any_channel_as_gm2_gs_and_xg_say_it() {
    const GS_RESET: &[u8] = b"\0\xf0\x0a\x41\x10\x42\x12\x40\0\x7f\0\x41\xf7";
    const XG_ON: &[u8] = b"\0\xf0\x08\x43\x10\x4c\0\0\x7e\0\xf7";
    let bank = |channel: u8, bank| vec![0, 0xb0 | channel, 0, bank, 0, 0xc0 | channel, 0];
    let gs = |block, map| [&GS_RESET[..8], &[block, 0x15, map, 0, 0xf7]].concat();
    let xg = |part, mode| [&XG_ON[..6], &[8, part, 7, mode, 0xf7]].concat();
    for (way, first, channel, is_drums) in [
        ("GM2's bank", bank(10, 120), 10, true),
        ("GM2's bank for melody", bank(9, 121), 9, false),
        ("GS's rhythm part", gs(0x1a, 1), 10, true),
        ("GS's first part", gs(0x11, 2), 0, true),
        ("GS's tenth part", gs(0x10, 0), 9, false),
        ("GS's older tones", [GS_RESET, &bank(0, 127)].concat(), 0, false),
        ("XG's bank", bank(10, 127), 10, true),
        ("XG's bank for melody", [XG_ON, &bank(9, 0)].concat(), 9, false),
        ("XG's part mode", xg(3, 2), 3, true),
        ("a reset", [&bank(10, 127), XG_ON].concat(), 10, false),
        ("the usual bank", bank(9, 0), 9, true),
    ] {
        let heard = analyse(&file(&[[first, chords(channel, &CADENCE)].concat()])).unwrap();
        assert_eq!(
            heard.reading.verdict,
            if is_drums { Verdict::NoKey } else { a_minor() },
            "{way}"
        );
    }
}

#[test]
fn a_written_tempo_is_exact_and_a_clip_without_one_has_none() {
    let long = chords(0, &CADENCE.repeat(4));
    let clip = sound_named("Keys 90bpm.mid", &file(std::slice::from_ref(&long)));
    assert_eq!((clip.heard.tempo, clip.label.bpm.map(|bpm| bpm.value)), (None, Some(90.0)));
    // At 64 ticks to a beat each chord is a dotted quarter, so the felt beat is two thirds as fast.
    for (beat_us, bpm) in [(500_000_u32, 120.0), (428_571, 140.0), (470_588, 127.5)] {
        let tempo = [&TEMPO[..4], &beat_us.to_be_bytes()[1..]].concat();
        let six_eight = [&tempo, &b"\0\xff\x58\x04\x06\x03\x24\x08"[..], END].concat();
        let analysis = analyse(&with_byte(file(&[six_eight, long.clone()]), 13, 64)).unwrap();
        let tempo = analysis.reading.tempo.unwrap();
        assert_eq!((tempo.bpm, tempo.confidence), (bpm, 1.0));
        assert_eq!(
            Sound::of_file(None, analysis.clone(), &Folders::default()).label.bpm,
            Some(Origin::Midi.claims_bpm(bpm))
        );
    }
}

#[test]
fn one_without_a_note_left_or_past_the_limit_gets_an_error_that_says_so() {
    let whole = signed(0, true);
    // 14,404 beats at 120 BPM.
    let too_long = file(&[[b"\0\x90\x40\x40\xd4\xb3\0\x40\0", END].concat()]);
    for (bytes, cause) in [
        (whole[..10].to_vec(), "MIDI header"),
        (whole[..41].to_vec(), "breaks off before the first note"),
        (file(&[b"\0\x40\x40\x40".to_vec()]), "breaks off before the first note"),
        (with_byte(whole.clone(), 13, 0), "resolution of zero"),
        (too_long, "lasts 2:00:02; 2:00:00 can be played"),
    ] {
        let error = analyse(&bytes).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn no_damage_makes_it_panic_and_most_leaves_it_playable() {
    let (whole, mut rng, mut opened) = (signed(0, true), fastrand::Rng::with_seed(6), 0);
    for _ in 0..2000 {
        let mut bytes = whole.clone();
        for _ in 0..rng.usize(1..4) {
            let place = rng.usize(4..bytes.len());
            match rng.u8(..3) {
                0 => bytes.insert(place, rng.u8(..)),
                1 => drop(bytes.remove(place)),
                _ => bytes[place] = rng.u8(..),
            }
        }
        let outcome =
            AudioFile::from_stream(&bytes[..]).and_then(|mut file| file.next_block().map(drop));
        assert!(!matches!(outcome, Err(Error::Io(_) | Error::Panic(_))), "{bytes:?}");
        opened += usize::from(outcome.is_ok());
    }
    assert!(opened > 1600, "{opened}");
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

#[test]
fn a_drum_clip_is_drums_on_any_channel_by_its_name_or_its_notes() {
    let clip = |notes| file(&[[TEMPO, END].concat(), chords(0, &[notes; 4])]);
    assert!(sound_named("Pattern 1.mid", &clip([36, 38, 42, 46])).is_drums());
    assert!(sound_named("hihat 1.mid", &clip([60; 4])).is_drums());
    assert!(!sound_named("Pattern 1.mid", &clip([60; 4])).is_drums());
    assert!(!sound_named("Pattern 1.mid", &clip([38, 42, 45, 50])).is_drums());
}
