use std::ops::Range;

use midly::{Format, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind};

use crate::theory::{HeardChord, Key, Mode};

pub const TICKS_PER_BEAT: u16 = 480;
const VELOCITY: u8 = 90;
/// A time signature also gives MIDI's clocks for each click, and 32nd notes for each beat.
const CLOCKS_PER_BEAT: u8 = 24;
const THIRTY_SECONDS_PER_BEAT: u8 = 8;

/// Chords in musical time. A beat is a quarter note.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Clip {
    /// In order, with their ticks.
    pub chords: Vec<(HeardChord, Range<u32>)>,
    pub end: u32,
    pub bpm: f32,
    /// Each time signature, from its tick on.
    pub meters: Vec<(u32, [u8; 2])>,
    /// Where it belongs in the host's song, from 1, if that is known.
    pub first_bar: Option<i32>,
    pub signature: Option<Key>,
}

impl Clip {
    pub fn transposed(mut self, semitones: i32) -> Self {
        self.chords.iter_mut().for_each(|(chord, _)| *chord = chord.transposed(semitones));
        Self { signature: self.signature.map(|key| key.transposed(semitones)), ..self }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let heading = [
            MetaMessage::TrackName(b"Keyglass chords"),
            MetaMessage::Tempo(((60e6 / self.bpm).round() as u32).into()),
        ];
        let key = self
            .signature
            .map(|key| MetaMessage::KeySignature(key.sharps(), key.mode == Mode::Minor));
        let mut events: Vec<_> =
            heading.into_iter().chain(key).map(|meta| (0, TrackEventKind::Meta(meta))).collect();
        for &(tick, [count, unit]) in &self.meters {
            let (clocks, parts) = (CLOCKS_PER_BEAT, THIRTY_SECONDS_PER_BEAT);
            let meter = MetaMessage::TimeSignature(count, unit.ilog2() as u8, clocks, parts);
            events.push((tick, TrackEventKind::Meta(meter)));
        }
        for (chord, ticks) in &self.chords {
            let event = |message| TrackEventKind::Midi { channel: 0.into(), message };
            let on = |key: u8| MidiMessage::NoteOn { key: key.into(), vel: VELOCITY.into() };
            let off = |key: u8| MidiMessage::NoteOff { key: key.into(), vel: 0.into() };
            events.extend(chord.voicing().map(|key| (ticks.start, event(on(key)))));
            events.extend(chord.voicing().map(|key| (ticks.end, event(off(key)))));
        }
        events.sort_by_key(|event| event.0);
        events.push((self.end, TrackEventKind::Meta(MetaMessage::EndOfTrack)));
        let mut last = 0;
        let track = events.into_iter().map(|(at, kind)| TrackEvent {
            delta: (at - std::mem::replace(&mut last, at)).into(),
            kind,
        });
        let header = Header::new(Format::SingleTrack, Timing::Metrical(TICKS_PER_BEAT.into()));
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        let _ = Smf { header, tracks: vec![track.collect()] }.write(&mut bytes);
        bytes
    }
}
