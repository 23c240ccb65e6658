//! Reads a MIDI file's notes into seconds, with its tempo and key signature.

use midly::{Format, MetaMessage, MidiMessage, Timing, TrackEventKind};

use crate::files::bytes::Bytes;
use crate::files::error::Error;
use crate::files::limits::{MOST_MIDI_BYTES, MOST_MIDI_S};
use crate::theory::{Key, Mode, PitchClass};

/// Channel 10, as musicians count.
const DRUM_CHANNEL: u8 = 9;
const SUSTAIN_PEDAL: u8 = 64;
/// For a file that gives none.
const USUAL_BEAT_US: u32 = 500_000;

#[derive(Clone, Copy)]
pub enum Event {
    Press { note: u8, velocity: u8 },
    Release { note: u8 },
    Pedal { is_down: bool },
}

#[derive(Default)]
pub struct Score {
    /// In order, each with its time and its channel. The drums are left out.
    pub events: Vec<(f64, u8, Event)>,
    pub length_s: f64,
    pub has_drums: bool,
    /// The one that holds longest, if any is given.
    pub bpm: Option<f32>,
    /// The first, unless that is C major, which most programs write when they know no better.
    pub key: Option<Key>,
}

#[derive(Clone, Copy)]
enum Timed {
    Played(u8, Event),
    BeatUs(u32),
    End,
}

impl Score {
    pub fn read(bytes: &mut Bytes, start: u64) -> Result<Self, Error> {
        let file = bytes.copy_up_to(MOST_MIDI_BYTES, "its MIDI", start..bytes.length())?;
        let (header, mut tracks) =
            midly::parse(&file).map_err(|_| Error::damaged("its MIDI header makes no sense"))?;
        let (mut score, mut timed, mut tick, mut signature) =
            (Self::default(), Vec::new(), 0, None);
        // Only as many as it says that it has, since some files end in padding.
        for _ in 0..tracks.size_hint().0 {
            let is_cut = is_cut_short(tracks.unread());
            let mut track = tracks
                .next()
                .and_then(Result::ok)
                .ok_or(Error::damaged("a MIDI track is missing"))?;
            tick = if header.format == Format::Sequential { tick } else { 0 };
            while is_cut || !track.unread().is_empty() {
                let cause = if is_cut {
                    "it ends within a MIDI track"
                } else {
                    "a MIDI event makes no sense"
                };
                let event =
                    track.next().and_then(Result::ok).ok_or_else(|| Error::damaged(cause))?;
                tick += u64::from(event.delta.as_int());
                match event.kind {
                    TrackEventKind::Midi { channel, message } if channel == DRUM_CHANNEL => {
                        score.has_drums |= matches!(played(message), Some(Event::Press { .. }));
                    }
                    TrackEventKind::Midi { channel, message } => {
                        timed.extend(
                            played(message)
                                .map(|event| (tick, Timed::Played(channel.into(), event))),
                        );
                    }
                    TrackEventKind::Meta(MetaMessage::Tempo(beat_us)) => {
                        timed.push((tick, Timed::BeatUs(beat_us.into())))
                    }
                    TrackEventKind::Meta(MetaMessage::KeySignature(sharps @ -7..=7, is_minor)) => {
                        signature.get_or_insert((sharps, is_minor));
                    }
                    TrackEventKind::Meta(MetaMessage::EndOfTrack) => break,
                    _ => {}
                }
            }
            timed.push((tick, Timed::End));
        }
        let has_notes =
            timed.iter().any(|event| matches!(event.1, Timed::Played(_, Event::Press { .. })));
        score.key = signature.filter(|&signature| has_notes && signature != (0, false)).map(key_of);
        timed.sort_by_key(|event| event.0);
        score.put_in_time(timed, header.timing).map(|()| score)
    }

    fn put_in_time(&mut self, timed: Vec<(u64, Timed)>, timing: Timing) -> Result<(), Error> {
        let (mut beat_us, mut last_tick) = (None, 0);
        let mut held_s = std::collections::BTreeMap::new();
        for (tick, event) in timed {
            let ticks_a_second = match timing {
                Timing::Metrical(per_beat) => {
                    1e6 * f64::from(per_beat.as_int()) / f64::from(beat_us.unwrap_or(USUAL_BEAT_US))
                }
                Timing::Timecode(frames, parts) => f64::from(frames.as_f32()) * f64::from(parts),
            };
            if !ticks_a_second.is_normal() {
                return Err(Error::damaged("its MIDI has a tempo or a resolution of zero"));
            }
            let step_s = (tick - std::mem::replace(&mut last_tick, tick)) as f64 / ticks_a_second;
            self.length_s += step_s;
            *held_s.entry(beat_us).or_insert(0.0) += step_s;
            match event {
                Timed::Played(channel, event) => self.events.push((self.length_s, channel, event)),
                Timed::BeatUs(new) => beat_us = Some(new),
                Timed::End => {}
            }
        }
        if self.length_s > MOST_MIDI_S {
            let [hours, most] = [self.length_s, MOST_MIDI_S].map(|seconds| seconds / 3600.0);
            return Err(Error::TooLarge(format!(
                "its MIDI claims to last {hours:.1} hours; {most} can be played"
            )));
        }
        let longest = held_s.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).and_then(|held| held.0);
        self.bpm = longest.map(|beat_us| ((6e9 / f64::from(beat_us)).round() / 100.0) as f32);
        Ok(())
    }
}

/// Whether the chunk at the start of `bytes` claims more than there is, which midly lets pass.
fn is_cut_short(bytes: &[u8]) -> bool {
    let length = bytes.get(4..).and_then(<[u8]>::split_first_chunk);
    length.is_some_and(|(length, rest)| u32::from_be_bytes(*length) as usize > rest.len())
}

fn played(message: MidiMessage) -> Option<Event> {
    Some(match message {
        MidiMessage::NoteOn { key, vel } if vel > 0 => {
            Event::Press { note: key.into(), velocity: vel.into() }
        }
        MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
            Event::Release { note: key.into() }
        }
        MidiMessage::Controller { controller, value } if controller == SUSTAIN_PEDAL => {
            Event::Pedal { is_down: value >= 64 }
        }
        _ => return None,
    })
}

fn key_of((sharps, is_minor): (i8, bool)) -> Key {
    let major = Key::new(PitchClass::new(7 * i32::from(sharps)), Mode::Major);
    if is_minor { major.relative() } else { major }
}
