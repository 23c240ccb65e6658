//! Chords as a standard MIDI file.

use std::io::{self, Write};

use midly::{Format, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind};

use crate::analysis::{ChordSpan, Tempo};
use crate::theory::HeardChord;

const TICKS_PER_BEAT: u16 = 480;
const VELOCITY: u8 = 90;
/// A change is placed only to about this, so one as near to a beat is taken to be on it.
const ON_THE_BEAT_S: f32 = 0.2;
/// A longer silence is a stop, and not a rest.
const LONGEST_REST_S: f32 = 4.0;

/// Writes block chords over their roots, from the first sound on. Without a tempo it is 120 BPM.
pub fn write_midi(spans: &[ChordSpan], tempo: Option<Tempo>, writer: impl Write) -> io::Result<()> {
    let beat_s = 60.0 / tempo.map_or(120.0, |tempo| tempo.bpm);
    let tick = |time_s: f32| {
        let beats = time_s / beat_s;
        let is_on_beat = tempo.is_some() && (beats - beats.round()).abs() * beat_s < ON_THE_BEAT_S;
        (if is_on_beat { beats.round() } else { beats } * f32::from(TICKS_PER_BEAT)).round() as u32
    };
    let meta = |message| (0, TrackEventKind::Meta(message));
    let mut events = vec![
        meta(MetaMessage::TrackName(b"Keyglass chords")),
        meta(MetaMessage::Tempo(((1e6 * beat_s).round() as u32).into())),
    ];
    let (mut skipped_s, mut end) = (spans.first().map_or(0.0, |first| first.start_s), 0u32);
    for (index, span) in spans.iter().enumerate() {
        if span.is_gap && (index == 0 || span.length_s() > LONGEST_REST_S) {
            // Play goes on at the next bar.
            end = end.next_multiple_of(4 * u32::from(TICKS_PER_BEAT));
            skipped_s = span.end_s - end as f32 / f32::from(TICKS_PER_BEAT) * beat_s;
            continue;
        }
        let start = end;
        end = tick(span.end_s - skipped_s).max(start);
        let keys = span.chord.filter(|_| end > start).map(voicing).unwrap_or_default();
        let notes = |message: fn(u8) -> MidiMessage| {
            keys.iter()
                .map(move |&key| TrackEventKind::Midi { channel: 0.into(), message: message(key) })
        };
        let on = |key: u8| MidiMessage::NoteOn { key: key.into(), vel: VELOCITY.into() };
        let off = |key: u8| MidiMessage::NoteOff { key: key.into(), vel: 0.into() };
        events
            .extend(notes(on).map(|note| (start, note)).chain(notes(off).map(|note| (end, note))));
    }
    events.push((end, TrackEventKind::Meta(MetaMessage::EndOfTrack)));
    let mut last = 0;
    let track = events.into_iter().map(|(at, kind)| TrackEvent {
        delta: (at - std::mem::replace(&mut last, at)).into(),
        kind,
    });
    let header = Header::new(Format::SingleTrack, Timing::Metrical(TICKS_PER_BEAT.into()));
    Smf { header, tracks: vec![track.collect()] }.write_std(writer)
}

/// The root in the bass, and each note once in the octave round middle C, so that changes are smooth.
fn voicing(chord: HeardChord) -> Vec<u8> {
    let from = |lowest: i32, step: i32| {
        (lowest as usize + chord.root.transposed(step - lowest).index()) as u8
    };
    [from(40, 0)]
        .into_iter()
        .chain(chord.quality.steps().iter().map(|&step| from(55, step)))
        .collect()
}
