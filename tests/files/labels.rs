//! Makers' labels: where they are read, how they are checked, and that they leave the analysis alone.

use keyglass::analysis::{Reading, Tempo};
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
        let mut labelled = sound_named(name, &bytes);
        labelled.identity = plain.identity.clone();
        assert!(std::mem::take(&mut labelled.label).key.is_some() && labelled == plain, "{name}");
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
        assert_eq!(label_of("Keys_80_Fm", bytes), "D minor Tag, 90 Tag", "{index}");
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
fn a_sampler_s_chunks_count_unless_they_are_left_at_their_defaults() {
    let sampler = |note| chunk(b"smpl", &patched(vec![0; 36], 12, &[note]));
    for (name, chunk, label) in [
        ("a", acid(2, 57, 70.0), "A Chunk, 70 Chunk"),
        ("Keys_80_Fm", acid(2, 57, 70.0), "F minor Name, 70 Chunk"),
        ("a1b", acid(0, 57, 70.0), "70 Chunk"),
        ("a1b", acid(2, 60, 70.0), "70 Chunk"),
        ("a1b", acid(1, 60, 120.0), ""),
        ("a1b", sampler(41), "F Chunk"),
        ("a1b", sampler(60), ""),
        ("a1b", sampler(0), ""),
    ] {
        assert_eq!(label_of(name, &wav_with(&[chunk])), label);
    }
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

fn named(verdict: Option<Verdict>, bpm: Option<f32>) -> MakerLabel {
    let key = verdict.map(|verdict| Origin::Name.claims(verdict));
    MakerLabel { key, bpm: bpm.map(|bpm| Origin::Name.claims(bpm)), names_drums: false }
}

fn in_use(label: MakerLabel, heard: Reading) -> keyglass::sound::InUse {
    let mut sound = Sound::default();
    (sound.label, sound.heard) = (label, heard);
    sound.in_use()
}

#[test]
fn a_label_is_in_use_unless_the_sound_speaks_against_it() {
    let sound = heard(&[("Am", 0.7), ("C", 0.1), ("Dm", 0.1), ("D", 0.001)], None);
    for (name, check, used, words) in [
        ("Am", Check::Agrees, "Am", "and the sound agrees"),
        ("C", Check::Plausible, "C", "and the sound allows that"),
        ("F", Check::Plausible, "F", "and the sound allows that"),
        ("G#m", Check::Differs, "Am", "but sounds a semitone above its name"),
        ("Eb", Check::Differs, "Am", "but sounds 3 semitones below its name"),
        ("A", Check::Differs, "Am", "but sounds minor, not major"),
    ] {
        let label = named(Some(Verdict::Key(key(name))), None);
        assert_eq!(label.check(&sound), Some(check), "{name}");
        assert_eq!(in_use(label, sound).reading.verdict, Verdict::Key(key(used)));
        assert_eq!(label.about_key(&sound, |_| "it".into()).unwrap(), format!("Named it, {words}"));
    }
    let root = |name| named(Some(Verdict::Note(key(name).tonic)), None);
    assert_eq!(in_use(root("D"), sound).reading.verdict, Verdict::Key(key("Dm")));
    let checks = ["A", "D", "Eb"].map(|name| root(name).check(&sound).unwrap());
    assert_eq!(checks, [Check::Agrees, Check::Plausible, Check::Differs]);
}

#[test]
fn a_labelled_tempo_settles_half_or_double_and_loses_only_to_a_sure_one() {
    let label = Source::Label(Origin::Name);
    for (tempo, expected) in [
        (None, (178.0, label)),
        (Some((89.0, 0.9)), (178.0, label)),
        (Some((120.0, 0.5)), (178.0, label)),
        (Some((120.0, 0.9)), (120.0, Source::Heard)),
    ] {
        let sound = heard(&[("Am", 0.7)], tempo);
        let used = in_use(named(None, Some(178.0)), sound);
        assert_eq!((used.reading.tempo.unwrap().bpm, used.tempo_source), expected);
    }
}
