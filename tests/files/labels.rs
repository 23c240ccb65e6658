//! Makers' labels: where they are read, how they are checked, and that they leave the analysis alone.

use keyglass::analysis::{Reading, Tempo};
use keyglass::files::tags::{Request, write_tags};
use keyglass::sound::{Check, MakerLabel, Origin, Source};
use keyglass::theory::Key;

use super::build::with_flac_block;
use super::build::{PLAIN, acid, ape, chunk, comments, id3, id3_frame, info, patched, wav_with};
use super::*;

fn key(name: &str) -> Key {
    name.parse().unwrap()
}

/// As in `D minor Tag, 90 Name`.
fn label_of(name: &str, bytes: &[u8]) -> String {
    let MakerLabel { key, bpm, .. } = sound_named(name, bytes).label;
    let key = key.map(|claim| {
        let names = claim.value.labels();
        format!("{} {:?}", names.key.or(names.root).unwrap(), claim.origin)
    });
    let bpm = bpm.map(|claim| format!("{} {:?}", claim.value, claim.origin));
    key.into_iter().chain(bpm).collect::<Vec<_>>().join(", ")
}

#[test]
fn nothing_that_is_heard_depends_on_the_name_or_the_tags() {
    let plain = sound_named("sound", &PLAIN.wav());
    let tag = chunk(b"id3 ", &id3(3, 0, &id3_frame(b"TKEY", b"\0Eb")));
    for (name, bytes) in [
        ("Keys_80_F#m.wav", PLAIN.wav()),
        ("Pad C major 174bpm.wav", PLAIN.wav()),
        ("sound", wav_with(&[tag, acid(2, 63, 70.0)])),
    ] {
        let labelled = sound_named(name, &bytes);
        assert!(labelled.label.key.is_some(), "{name}");
        assert!((labelled.heard, labelled.chords) == (plain.heard, plain.chords.clone()), "{name}");
    }
}

#[test]
fn every_kind_of_tag_gives_its_label() {
    let frames = id3(3, 0, &[id3_frame(b"TKEY", b"\0Dm"), id3_frame(b"TBPM", b"\x0090")].concat());
    let (flac, items) = (fixture("lossless.flac"), ape(&[("Key", "Dm"), ("BPM", "90")]));
    for (index, bytes) in [
        [frames.clone(), fixture("constant.mp3")].concat(),
        [id3(2, 0, b"TKE\0\0\x03\0DmTBP\0\0\x03\x0090"), fixture("constant.mp3")].concat(),
        [frames.clone(), flac.clone()].concat(),
        wav_with(&[chunk(b"ID3 ", &frames)]),
        [fixture("wavpack.wv"), items.clone()].concat(),
        [fixture("constant.mp3"), items].concat(),
        with_flac_block(&flac, 4, &comments(&["initialkey=7A", "bpm=90"])),
        with_flac_block(&flac, 4, &comments(&["KEY=D minor", "TEMPO=90.0"])),
    ]
    .iter()
    .enumerate()
    {
        assert_eq!(label_of("Keys", bytes), "D minor Tag, 90 Tag", "{index}");
    }
    assert_eq!(label_of("a", &wav_with(&[info(&[(b"IBPM", "90")])])), "90 Tag");
    assert_eq!(label_of("a", &with_flac_block(&flac, 4, &comments(&["KEY=eyJrZXki"]))), "");
}

#[test]
fn what_we_write_is_read_back_as_a_label() {
    for name in ["vorbis.ogg", "opus.opus", "flac.oga", "aac.m4a", "ima4.aifc", "raw.aac"] {
        let file = tags::Sample::of(&fixture(name));
        file.actions(false);
        assert_eq!(label_of("a", &file.only_bytes()), "F# minor Tag, 128 Tag", "{name}");
    }
}

#[test]
fn a_guess_of_ours_is_no_label_until_someone_changes_it() {
    let guess = |key: &str, bpm| Request {
        key: key.parse().ok(),
        bpm: Some(bpm),
        is_key_guessed: true,
        is_bpm_guessed: true,
        ..tags::request(true)
    };
    let names = ["vorbis.ogg", "lossless.flac", "aac.m4a", "ima4.aifc", "constant.mp3"];
    for bytes in names.map(fixture).into_iter().chain(tags::rich_files()) {
        let file = tags::Sample::of(&bytes);
        let label_after = |request: Request| {
            write_tags(&file.path, &request).unwrap();
            label_of("a", &file.only_bytes())
        };
        assert_eq!(label_after(guess("Gm", 101.0)), "");
        let sure_key = Request { is_key_guessed: false, ..guess("Dm", 101.0) };
        assert_eq!(label_after(sure_key), "D minor Tag");
        assert!(!tags::has(&file.only_bytes(), b"KEYGLASS_GUESSED_KEY"));
    }
    let marked = |key, bpm| {
        let list = comments(&[key, bpm, "KEYGLASS_GUESSED_KEY=Am", "keyglass_guessed_bpm=127.6"]);
        label_of("a", &with_flac_block(&fixture("lossless.flac"), 4, &list))
    };
    assert_eq!(marked("INITIALKEY=8A", "BPM=128"), "");
    assert_eq!(marked("INITIALKEY=C", "BPM=130"), "C major Tag, 130 Tag");
}

#[test]
fn a_sampler_s_chunks_count_unless_they_are_left_at_their_defaults() {
    let sampler = |note, fraction| {
        chunk(b"smpl", &patched(vec![0; 36], 12, &[note, 0, 0, 0, 0, 0, 0, fraction]))
    };
    for (chunk, label) in [
        (acid(2, 57, 70.0), "A Chunk, 70 Chunk"),
        (acid(0, 57, 70.0), "70 Chunk"),
        (acid(2, 60, 70.0), "70 Chunk"),
        (acid(1, 60, 120.0), ""),
        (sampler(41, 0), "F Chunk"),
        (sampler(63, 243), "E Chunk"),
        (sampler(60, 0), ""),
        (sampler(0, 0), ""),
        (chunk(b"inst", &[64, 0, 0, 0, 127, 1, 127, 0]), "E Chunk"),
        (chunk(b"inst", &[60, 0, 0, 0, 127, 1, 127, 0]), ""),
        (chunk(b"acid", &[2; 10]), ""),
    ] {
        assert_eq!(label_of("A Loop", &wav_with(&[chunk])), label);
    }
}

#[test]
fn apple_s_loops_and_instruments_give_their_labels() {
    let bpm = (6000.0 * 4.0 / analyse(&PLAIN.wav()).unwrap().duration_s).round() / 100.0;
    let aiff = |id: &[u8], body: &[u8]| {
        let file = [&PLAIN.aiff(None), id, &(body.len() as u32).to_be_bytes(), body].concat();
        let length = file.len() as u32 - 8;
        label_of("a", &patched(file, 4, &length.to_be_bytes()))
    };
    let basc = |beats, root, scale| patched(vec![0; 84], 7, &[beats, 0, root, 0, scale]);
    assert_eq!(aiff(b"basc", &basc(4, 57, 1)), format!("A minor Chunk, {bpm} Chunk"));
    assert_eq!(aiff(b"basc", &basc(0, 60, 2)), "C major Chunk");
    assert_eq!(aiff(b"basc", &basc(0, 0, 3)), "");
    assert_eq!(aiff(b"INST", &patched(vec![0; 20], 0, &[57])), "A Chunk");
    let caf = |id: &[u8], body: &[u8]| {
        // After its description, since the audio may run to the end.
        let (head, rest) = (&PLAIN.caf()[..52], &PLAIN.caf()[52..]);
        label_of("a", &[head, id, &(body.len() as u64).to_be_bytes(), body, rest].concat())
    };
    let id = 0x29819273_b5bf_4aef_b78d_62d1ef90bb2c_u128.to_be_bytes();
    let list = b"\0\0\0\x03beat count\x004\0key signature\0C\0key type\0major\0";
    assert_eq!(caf(b"uuid", &[&id[..], list].concat()), format!("C major Chunk, {bpm} Chunk"));
    assert_eq!(caf(b"inst", &patched(vec![0; 28], 0, &56.9f32.to_be_bytes())), "A Chunk");
}

fn heard(chances: &[(&str, f32)], tempo: Option<(f32, f32)>) -> Reading {
    let mut reading = Reading::default();
    reading.verdict = Verdict::Key(key(chances[0].0));
    reading.chroma = [12f32.sqrt().recip(); 12];
    reading.tempo = tempo.map(|pulse| {
        let mut tempo = Tempo::default();
        (tempo.bpm, tempo.confidence) = pulse;
        tempo
    });
    chances.iter().for_each(|&(name, chance)| reading.scores[key(name).index()] = chance);
    reading
}

fn named(verdict: Option<Verdict>, bpm: Option<f32>, heard: Reading) -> Sound {
    let mut sound = Sound::default();
    sound.label.key = verdict.map(|verdict| Origin::Name.claims_key(verdict));
    (sound.label.bpm, sound.heard) = (bpm.map(|bpm| Origin::Name.claims_bpm(bpm)), heard);
    sound
}

#[test]
fn a_label_is_in_use_unless_the_sound_speaks_against_it() {
    let heard = heard(&[("Am", 0.7), ("C", 0.1), ("Dm", 0.1), ("D", 0.001)], None);
    for (name, check, used, words) in [
        ("Am", Check::Agrees, "Am", "and the sound agrees"),
        ("C", Check::Plausible, "C", "and the sound allows that"),
        ("F", Check::Plausible, "F", "and the sound allows that"),
        ("G#m", Check::Differs, "Am", "but sounds a semitone above its name"),
        ("Eb", Check::Differs, "Am", "but sounds 3 semitones below its name"),
        ("A", Check::Differs, "Am", "but sounds minor, not major"),
    ] {
        let sound = named(Some(Verdict::Key(key(name))), None, heard);
        assert_eq!(sound.check(), Some(check), "{name}");
        assert_eq!(sound.in_use().reading.verdict, Verdict::Key(key(used)));
        assert_eq!(sound.about_key_label(|_| "it".into()).unwrap(), format!("Named it, {words}"));
    }
    let root = |name| named(Some(Verdict::Note(key(name).tonic)), None, heard);
    assert_eq!(root("D").in_use().reading.verdict, Verdict::Key(key("Dm")));
    let checks = ["A", "D", "Eb"].map(|name| root(name).check().unwrap());
    assert_eq!(checks, [Check::Agrees, Check::Plausible, Check::Differs]);
}

#[test]
fn a_labelled_tempo_is_weighed_with_the_sound_and_the_length() {
    let beats = |count: f64, bpm: f64| 60.0 * count / bpm;
    for (label, tempo, duration_s, expected) in [
        (178.0, None, 0.0, 178.0),
        (178.0, Some((89.0, 0.9)), 0.0, 178.0),
        (178.0, Some((120.0, 0.5)), 0.0, 178.0),
        (178.0, Some((120.0, 0.99)), 0.0, 120.0),
        (140.0, Some((145.0, 1.0)), beats(16.0, 140.0), 140.0),
        (114.0, Some((180.0, 1.0)), beats(12.0, 114.0), 114.0),
        // These were stretched after they were named.
        (124.0, Some((128.0, 1.0)), beats(16.0, 128.0), 128.0),
        (120.0, Some((128.0, 1.0)), beats(16.0, 128.0), 128.0),
        (62.0, Some((128.0, 1.0)), beats(16.0, 128.0), 64.0),
    ] {
        let mut sound = named(None, Some(label), heard(&[("Am", 0.7)], tempo));
        sound.duration_s = duration_s;
        let used = sound.in_use();
        assert_eq!(used.reading.tempo.unwrap().bpm, expected, "{label}");
        assert_eq!(used.tempo_source == Source::Heard, expected != label);
        assert_eq!((sound.dispute().key, sound.dispute().tempo), (false, expected != label));
    }
}
