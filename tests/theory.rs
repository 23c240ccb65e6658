use keyglass::theory::{Key, PitchClass, Scale, Tonality, Transposition};

fn key(text: &str) -> Key {
    text.parse().unwrap()
}

#[test]
fn all_24_keys_have_their_spelling_and_codes() {
    let minor = "G# Eb Bb F C G D A E B F# C#".split(' ');
    let major = "B F# Db Ab Eb Bb F C G D A E".split(' ');
    let open_key = [6, 7, 8, 9, 10, 11, 12, 1, 2, 3, 4, 5];
    for (tonics, mode, letter, open_letter) in
        [(minor, "minor", 'A', 'm'), (major, "major", 'B', 'd')]
    {
        for ((tonic, hour), open_hour) in tonics.zip(1..).zip(open_key) {
            let written = [
                format!("{tonic} {mode}"),
                format!("{hour}{letter}"),
                format!("{open_hour}{open_letter}"),
            ];
            let found = key(&written[0]);
            assert_eq!(
                [found.to_string(), found.camelot().to_string(), found.camelot().open_key()],
                written
            );
            assert_eq!(written.map(|text| key(&text)), [found; 3]);
        }
    }
}

#[test]
fn keys_parse_as_people_type_them() {
    for (name, texts) in [
        ("A minor", &["Am", "a minor", " A min ", "8A", "8a", "08A", "1m", "am"][..]),
        ("F# minor", &["F♯m", "Gbmin", "G♭ Minor", "f sharp minor"]),
        ("Bb minor", &["bbm", "A#m", "B-flat minor"]),
        ("B minor", &["bm"]),
        ("C major", &["C", "CM", "Cmaj", "B# major", "1d"]),
    ] {
        texts.iter().for_each(|text| assert_eq!(key(text).to_string(), name, "{text}"));
    }
    for text in ["", "H", "13A", "0B", "A dorian", "♯", "Am7", "é"] {
        assert!(text.parse::<Key>().is_err(), "{text}");
    }
}

#[test]
fn chords_are_spelled_for_their_key() {
    let chords = |name| key(name).chords().map(|chord| format!("{chord:#}")).join(" ");
    assert_eq!(chords("F#"), "F♯ G♯m A♯m B C♯ D♯m E♯°");
    assert_eq!(chords("Ebm"), "E♭m F° G♭ A♭m B♭m C♭ D♭");
    assert_eq!(key("Am").chords().map(|chord| chord.numeral()).join(" "), "i ii° III iv v VI VII");
}

#[test]
fn a_transposition_is_short_and_lands_on_the_projects_notes() {
    for (from, project) in Key::all().flat_map(|from| Key::all().map(move |to| (from, to))) {
        let step = Transposition::of_key(from, -14.2, project);
        assert!(step.semitones.abs() <= 6 && step.cents == 14);
        assert_eq!(from.transposed(step.semitones), step.target);
        assert_eq!(step.target.camelot().number(), project.camelot().number());
    }
}

#[test]
fn a_scale_has_the_notes_of_its_signature_and_the_third_of_its_key() {
    for (tonic, scale) in PitchClass::all().flat_map(|t| Scale::all().map(move |s| (t, s))) {
        let tonality = Tonality::new(tonic, scale);
        assert_eq!(scale.to_string().parse(), Ok(scale));
        assert_eq!(tonality.notes()[2], tonality.key().scale()[2]);
        let signature = tonality.signature().scale().map(|name| name.pitch_class());
        let outside =
            tonality.notes().into_iter().filter(|n| !signature.contains(&n.pitch_class()));
        assert_eq!(outside.count(), usize::from(scale == Scale::HarmonicMinor), "{tonality}");
    }
}

#[test]
fn a_scale_has_chords_of_its_own() {
    let chords = |tonic: &str, scale| {
        let chords = Tonality::new(tonic.parse().unwrap(), scale).chords();
        chords.map(|chord| format!("{chord} {}", chord.numeral())).join(", ")
    };
    assert_eq!(chords("E", Scale::Phrygian), "Em i, F II, G III, Am iv, Bdim v°, C VI, Dm vii");
    assert_eq!(
        chords("A", Scale::HarmonicMinor),
        "Am i, Bdim ii°, Caug III+, Dm iv, E V, F VI, G#dim vii°"
    );
}

#[test]
fn a_chord_is_spelled_and_numbered_for_its_key() {
    let written = |label: &str, key: &str| {
        let tonality = key.parse::<Key>().ok().map(Into::into);
        let chord = label.parse::<keyglass::theory::HeardChord>().unwrap().spelled(tonality);
        format!("{chord:#} {} {}", chord.numeral(), chord.label())
    };
    for (label, key, expected) in [
        ("A#:maj", "F", "B♭ IV Bb:maj"),
        ("Bb:min7", "F#", "A♯m7 iii7 A#:min7"),
        ("A#:maj", "C", "B♭ ♭VII Bb:maj"),
        ("Ab:dim", "Am", "G♯° ♯vii° G#:dim"),
        ("Gb:dim", "C", "F♯° ♯iv° F#:dim"),
        ("E:7", "Am", "E7 V7 E:7"),
        ("A:maj7", "Db", "Amaj7 ♭VImaj7 A:maj7"),
        ("F#:min", "Am", "F♯m ♯vi F#:min"),
        ("C#:sus4", "", "D♭sus4 Isus4 Db:sus4"),
        ("F:sus2", "C", "Fsus2 IVsus2 F:sus2"),
    ] {
        assert_eq!(written(label, key), expected);
    }
}
