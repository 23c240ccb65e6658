use keyglass::analysis::Method;
use keyglass::files::analyse_file;
use keyglass::sound::{Folders, Sound};
use midly::{MetaMessage, MidiMessage, Smf, TrackEventKind};
use xtask::audio::Audio;
use xtask::synth;

const RATE_HZ: f64 = 8000.0;

fn analysed(audio: &Audio, repeats: usize) -> keyglass::files::FileAnalysis {
    let folder = tempfile::tempdir().unwrap();
    audio.write_wav(&folder.path().join("a.wav"), repeats).unwrap();
    analyse_file(&folder.path().join("a.wav"), Method::Learned).unwrap()
}

#[test]
fn a_long_file_keeps_every_chord() {
    let chords = analysed(&synth::music("C".parse().unwrap(), RATE_HZ, 1), 200).chords;
    let names: Vec<_> = chords.iter().map(|s| s.chord.unwrap().spelled(None).to_string()).collect();
    assert_eq!(names.join(" "), "C F G ".repeat(200) + "C");
    assert!(chords.windows(2).all(|two| two[0].end_s == two[1].start_s));
}

#[test]
fn midi_has_one_turn_of_the_chords_on_their_beats_at_the_tempo_that_was_found() {
    let beat = synth::music("Am".parse().unwrap(), RATE_HZ, 2).over(&synth::drums(RATE_HZ, 8.0));
    let analysis = analysed(&Audio::silence(RATE_HZ, 0.7).then(&beat.with_peak(0.7)), 1);
    let bytes = Sound::of_file(None, analysis, &Folders::default()).chord_clip().bytes();
    let (mut tick, mut beat_us, mut sounding) = (0, 0, 0);
    let mut chords: Vec<(u32, Vec<u8>)> = Vec::new();
    for event in &Smf::parse(&bytes).unwrap().tracks[0] {
        tick += event.delta.as_int();
        match event.kind {
            TrackEventKind::Meta(MetaMessage::Tempo(micros)) => beat_us = micros.as_int(),
            TrackEventKind::Midi { message: MidiMessage::NoteOn { key, .. }, .. } => {
                if sounding == 0 {
                    chords.push((tick, Vec::new()));
                }
                chords.last_mut().unwrap().1.push(key.as_int());
                sounding += 1;
            }
            TrackEventKind::Midi { .. } => sounding -= 1,
            _ => {}
        }
    }
    assert_eq!((beat_us, tick, sounding), (500_000, 8 * 480, 0));
    assert_eq!(chords.iter().map(|c| c.0).collect::<Vec<_>>(), [0, 2, 4, 6].map(|b| b * 480));
    assert_eq!([&chords[0].1, &chords[2].1], [&[45, 57, 60, 64], &[40, 64, 56, 59]]);
}
