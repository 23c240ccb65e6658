use super::*;

#[derive(Clone, Copy)]
struct Contents {
    is_one_note: bool,
    duration_s: f64,
}

const LOOP: Contents = Contents { is_one_note: false, duration_s: 8.0 };
const NOTE: Contents = Contents { is_one_note: true, duration_s: 3.0 };
const HIT: Contents = Contents { is_one_note: false, duration_s: 0.4 };

/// As in `F minor 80`, but for what is doubtful.
fn read(name: &Name, context: &Context) -> String {
    let key = name.key(context);
    let mut tempos = name.tempos(context, key.is_some()).into_iter();
    let bpm = tempos.find(|tempo| tempo.0 != TempoSign::Doubtful).map(|tempo| tempo.1.to_string());
    let names = key.filter(|key| key.0 != KeySign::Doubtful).map(|key| key.1.labels());
    let key = names.and_then(|names| names.key.or(names.root));
    [key, bpm].map(|part| part.unwrap_or("-".into())).join(" ")
}

fn read_file(
    name: &str,
    Contents { is_one_note, duration_s }: Contents,
    folder: &[&str],
) -> String {
    let (name, others) =
        (Name::of_file(&format!("{name}.wav")), folder.iter().map(|name| Name::of_folder(name)));
    let (neighbours, is_drums) = (Neighbours::of(others), name.mentions().drums.is_some());
    let neighbours = || &neighbours;
    let context = Context {
        is_one_note,
        is_drums,
        duration_s,
        neighbours: Some(&neighbours),
        ..Context::FOLDER
    };
    read(&name, &context)
}

/// Each line is a name, and after a bar its key or note and its tempo, with a dash for none.
#[track_caller]
fn assert_reads(contents: Contents, lines: &str) {
    let mut wrong = Vec::new();
    for line in lines.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (name, expected) = line.split_once(" | ").unwrap_or((line, "- -"));
        let found = read_file(name, contents, &[]);
        if found != expected {
            wrong.push(format!("{name}: {found}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn keys_and_tempos_are_read_as_makers_write_them() {
    assert_reads(
        LOOP,
        "Keys_80_Fm | F minor 80
        Dusty_Am_Keys | A minor -
        Lead F#min 140bpm | F# minor 140
        Warm Pad Eb Maj | Eb major -
        EbMaj_pad | Eb major -
        hook_keyCmin_bpm126_beats32_ | C minor 126
        dark-piano-c-minor-90-bpm | C minor 90
        strings a sharp min | Bb minor -
        Riff B flat major | Bb major -
        Riff - Fsharp minor - 122 BPM - Take 2 | F# minor 122
        Guitar_D_Harmonic_Minor_3-4_86BPM | D minor 86
        Guitar 120BPM E♭major | Eb major 120
        Arp E Phrygian | E minor -
        8A - Night Drive | A minor -
        Chords_124_11B | A major 124
        Bass Loop 04A 128 | F minor 128
        PianoAm_90Bpm | A minor 90
        Pad140Dm | D minor 140
        guitar am 155bpm | A minor 155
        synth_dm_bpm130 | D minor 130
        cm_pad_celestial_Dm | D minor -
        LOOP_140_F#M | F# minor 140
        Melody (Gm) [95] | G minor 95
        Dark Dreams Am | A minor -
        Sonata in A minor played slowly | A minor -
        Warm_120_C_Pad | C 120
        Melody Loop 12 - 127.5 BPM F# Min | F# minor 127.5
        Talkbox_92BPM_45_Emaj | E major 92
        BASSLOOP_027_125_Bm | B minor 125
        PT_135_Cm_Arp_04 | C minor 135
        Top_140_Dry | - 140
        Dusty_140_Wet | - 140
        130_flute | - 130
        Grid Break 170 | - 170
        Perc 03 (128BPM) | - 128
        BPM 174 Roller | - 174
        Abminor7 | G# minor -
        Maker - Title - 120 BPM Ds Min | Eb minor 120
        hook_135_gsm | G# minor 135
        rising f 100bpm | F 100
        night_vox_140_e | E 140
        Mnml_122_Synth_Chord_Loop_Close_B | B 122
        dusty_d | D -
        Suite in G | G -
        Sarabande h-moll | B minor -
        Walzer B-Dur | Bb major -
        Fuge fis-moll | F# minor -
        Messe Es Dur | Eb major -
        Valse en re\u{301} mineur | D minor -
        Sonate si bémol majeur | Bb major -
        Sonata in A-min Op-90 | A minor -",
    );
}

#[test]
fn a_one_shot_has_its_note() {
    assert_reads(
        NOTE,
        "C | C -
        808_C | C -
        clean 808 c 1 | C -
        808 A Long | A -
        bass_dnb_f | F -
        Growl_D#_One_Shot | Eb -
        piano_Ab4 | G# -
        Fs5 | F# -
        A0 | A -
        Pluck_B_101 | B -
        Reese_F_160 | F -
        pong_cs | C# -
        As2 | Bb -
        Take B
        Just a Test
        Sub 03",
    );
}

#[test]
fn words_and_counts_are_no_labels() {
    assert_reads(
        LOOP,
        "Am I Wrong
        Am_I_Wrong
        Who I Am
        Here i am again
        Get Em
        Hit 'Em Up
        3am Thoughts
        Meet me at 5 am
        FM Bass 03
        fm_bass_03
        Fm Radio Static
        AM Radio
        EDM Drop
        808 Long
        Track 07
        Track 120
        Take 2B
        Verse A
        Part_C_Guitar
        Pad B
        Drum Loop A
        A Day in the Park
        A Minor Detail
        wait a min
        Ab Workout
        Vocal -6dB
        BB Blues
        Vitamin C
        Summer of 69
        Juno 106 Pad
        Song 128kbps
        Mix 96 kHz
        Pad 100% wet
        80s Synth
        Room 101
        2019-12-24 take
        Chords_Am_Dm_Em
        Admin Dance Band
        e_piano_chord01
        E Guitar 3
        vocal_take_b
        Beat Loop 01b
        R&B Keys
        cs_pad_03
        kit_cb
        piano_é
        piano_e\u{301}
        as minor as that
        Rien de dur
        La Vie en Rose
        Synthloop 127 69",
    );
    assert_reads(HIT, "Snare_101_Dry\nKick 120\nSnare B\nHat_A_075");
}

#[test]
fn neighbours_tell_a_note_from_a_version_and_a_tempo_from_a_count() {
    let notes = ["Dark B x", "Warm F# x", "Soft E x"];
    assert_eq!([&notes[..], &[]].map(|folder| read_file(notes[0], LOOP, folder)), ["B -", "- -"]);
    let versions = ["Pad_120_A", "Pad_120_B"];
    assert_eq!(
        [&versions[..], &[]].map(|folder| read_file(versions[1], LOOP, folder)),
        ["- 120", "B 120"]
    );
    let counts = ["Loop 99", "Loop 100", "Loop 101"];
    assert_eq!(
        [&counts[..], &[]].map(|folder| read_file(counts[1], LOOP, folder)),
        ["- -", "- 100"]
    );
    let takes = ["vox_1_a", "vox_2_a", "vox_3_a"];
    assert_eq!(read_file(takes[0], LOOP, &takes), "- -");
    let electric = ["e_piano1", "e_piano2", "e_organ1"];
    assert_eq!(read_file(electric[0], NOTE, &electric), "- -");
}

#[test]
fn a_folder_s_name_is_read_more_strictly() {
    let folder = |name| read(&Name::of_folder(name), &Context::FOLDER);
    let labelled = ["Kit 01 Am 120bpm", "PL_C", "Pads - 140 BPM - D", "F#"].map(folder);
    assert_eq!(labelled, ["A minor 120", "C -", "D 140", "F# -"]);
    for name in ["F Horn", "E-Piano", "Kit C", "Disc D", "tmp9Dm1x", "tmpx_e", "Kit 2B", "Users"] {
        assert_eq!(folder(name), "- -", "{name}");
    }
}

#[test]
fn no_name_makes_it_panic() {
    let (mut rng, parts) =
        (fastrand::Rng::with_seed(1), "A|b|s|#|m|é|ß|İ|dur|key|of|120|7|bpm| |_|.|&|'|in");
    let parts = Vec::from_iter(parts.split('|'));
    for _ in 0..20_000 {
        let name = String::from_iter((0..rng.usize(..7)).map(|_| parts[rng.usize(..parts.len())]));
        assert!(!read_file(&name, [LOOP, NOTE][rng.usize(..2)], &[&name]).is_empty());
        assert!(!read(&Name::of_folder(&name), &Context::FOLDER).is_empty());
    }
}

#[test]
fn a_name_loses_its_key_and_its_tempo_and_nothing_else() {
    for (name, root, expected) in [
        ("KSHMR_Bass_Loop_01_Gm_128bpm", None, "KSHMR_Bass_Loop_01"),
        ("128_G#min_Dark_Pad", None, "Dark_Pad"),
        ("Vox (F# minor) [128 BPM] dry", None, "Vox dry"),
        ("Vox (dry, Ebm) - BPM 64", None, "Vox (dry)"),
        ("Piano in C major take 2", None, "Piano take 2"),
        ("Loop B 110 key of Dm", None, "Loop B 110"),
        ("Pluck 8A 128", None, "Pluck"),
        ("Growl_C3_wet", Some("C"), "Growl_wet"),
        ("wata_d", Some("D"), "wata"),
        ("808 root F (guess) 128 BPM (guess) 2", Some("F"), "808 2"),
        ("Étude ré mineur lente", None, "Étude lente"),
        ("Walzer h-moll", None, "Walzer"),
        ("A day I am in 909", None, "A day I am in 909"),
        ("Am 128", None, ""),
    ] {
        let root = root.map(|root| root.parse().unwrap());
        assert_eq!(Name::of_folder(name).without_labels(root, &[128.0]), expected);
    }
}
