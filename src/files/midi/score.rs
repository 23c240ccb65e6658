//! Reads a MIDI file's notes into seconds, with its tempo and key signature.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::notes::{Event, Notes};
use super::smf::{Smf, Timing};
use super::tempo_map::{DEFAULT_BPM, Pace, TempoMap};
use super::track::{Channel, Message};
use crate::analysis::Clock;
use crate::files::bytes::Bytes;
use crate::files::error::{Error, Warning};
use crate::files::limits::{MOST_MIDI_BYTES, MOST_MIDI_S};
use crate::theory::{Key, Mode, PitchClass};

/// A clip may end in a rest. A track that ends later than this after the last note has a stray event.
const LONGEST_REST_BEATS: u64 = 32;
// General MIDI's notes, from the kicks to the second ride.
const KIT: RangeInclusive<u8> = 35..=59;
const KICK: u8 = 36;
const CLOSED_HAT: u8 = 42;

pub struct Score {
    /// In order, each with its time. The drums are left out.
    pub events: Vec<(f64, Channel, Event)>,
    pub length_s: f64,
    pub has_drums: bool,
    pub pace: Pace,
    /// The first, unless that is C major, which most programs write when they know no better.
    pub key: Option<Key>,
    pub warning: Option<Warning>,
}

impl Score {
    pub fn read(bytes: &mut Bytes, start: u64) -> Result<Self, Error> {
        let file = bytes.copy_up_to(MOST_MIDI_BYTES, "its MIDI", start..bytes.length())?;
        let smf = Smf::parse(&file)?;
        let (messages, track_ends) = merge(&smf);
        let mut notes = Notes::new();
        messages.iter().for_each(|&(tick, message)| notes.follow(tick, message));
        if notes.last_tick.is_none() && (smf.warning.is_some() || smf.tracks.is_empty()) {
            return Err(Error::damaged("its MIDI breaks off before the first note"));
        }
        let end_tick = end_tick(notes.last_tick.unwrap_or(0), &track_ends, smf.timing);
        let tempos = TempoMap::new(&messages, smf.timing, end_tick);
        let length_s = tempos.time_s(end_tick);
        if length_s > MOST_MIDI_S {
            let [length, most] = [length_s.ceil(), MOST_MIDI_S].map(Clock);
            return Err(Error::TooLarge(format!("its MIDI lasts {length}; {most} can be played")));
        }
        let in_time = |&(tick, channel, event)| (tempos.time_s(tick), channel, event);
        Ok(Self {
            events: notes.events.iter().map(in_time).collect(),
            length_s,
            has_drums: notes.has_drums,
            pace: tempos.pace(end_tick),
            key: first_signature(&messages).filter(|_| notes.has_pitches),
            warning: smf.warning,
        })
    }

    /// Whether its notes are a kit's, as in a clip that a DAW writes on channel 1.
    pub fn plays_a_kit(&self) -> bool {
        let notes = self.events.iter().filter_map(|timed| match timed.2 {
            Event::Press { note, .. } => Some(note),
            _ => None,
        });
        let notes = BTreeSet::from_iter(notes);
        // Few tunes have both a C and the F sharp above it, and stay so low.
        notes.contains(&KICK)
            && notes.contains(&CLOSED_HAT)
            && notes.iter().all(|n| KIT.contains(n))
    }
}

/// All tracks' messages in order, and the tick at which each track ends.
pub fn merge<'a>(smf: &Smf<'a>) -> (Vec<(u64, Message<'a>)>, Vec<u64>) {
    let (mut messages, mut ends) = (Vec::new(), Vec::new());
    for track in &smf.tracks {
        let start = ends.last().copied().filter(|_| smf.is_sequential).unwrap_or(0);
        messages.extend(track.messages.iter().map(|&(tick, message)| (start + tick, message)));
        ends.push(start + track.end_tick);
    }
    messages.sort_by_key(|timed| timed.0);
    (messages, ends)
}

fn end_tick(last_note_tick: u64, track_ends: &[u64], timing: Timing) -> u64 {
    let beat = match timing {
        Timing::TicksPerBeat(ticks) => ticks.into(),
        Timing::TicksPerSecond(ticks) => (ticks * 60.0 / f64::from(DEFAULT_BPM)).ceil() as u64,
    };
    let near = last_note_tick..=last_note_tick + LONGEST_REST_BEATS * beat;
    let latest = track_ends.iter().copied().filter(|end| near.contains(end)).max();
    latest.unwrap_or(last_note_tick.next_multiple_of(beat))
}

fn first_signature(messages: &[(u64, Message)]) -> Option<Key> {
    let (sharps, is_minor) = messages.iter().find_map(|timed| match timed.1 {
        Message::KeySignature { sharps, is_minor } => Some((sharps.cast_signed(), is_minor)),
        _ => None,
    })?;
    let major = Key::new(PitchClass::new(7 * i32::from(sharps)), Mode::Major);
    if is_minor { Some(major.relative()) } else { (sharps != 0).then_some(major) }
}
