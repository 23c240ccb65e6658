use super::*;

const LOOP: Contents = Contents { is_one_note: false, may_loop: true, duration_s: 8.0 };
const NOTE: Contents = Contents { is_one_note: true, may_loop: true, duration_s: 3.0 };
const HIT: Contents = Contents { is_one_note: false, may_loop: true, duration_s: 0.4 };

/// Each line is a name, and after a bar its key or note and its tempo, with a dash for none.
#[track_caller]
fn assert_reads(contents: Contents, lines: &str) {
    let mut wrong = Vec::new();
    for line in lines.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (name, expected) = line.split_once(" | ").unwrap_or((line, "- -"));
        let (key, bpm) = read(&format!("{name}.wav"), contents);
        let key = key.map(|verdict| verdict.labels()).and_then(|names| names.key.or(names.root));
        let found = [key, bpm.map(|bpm| bpm.to_string())].map(|part| part.unwrap_or("-".into()));
        if found.join(" ") != expected {
            wrong.push(format!("{name}: {}", found.join(" ")));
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
        Abminor7 | G# minor -",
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
        Reese_F_160 | F 160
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
        Admin Dance Band",
    );
    assert_reads(HIT, "Snare_101_Dry\nKick 120\nSnare B\nHat_A_075");
}
