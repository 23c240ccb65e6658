//! A MIDI file in another key and tempo. Only those bytes change, so all else stays as its maker wrote it.

use std::fs::File;
use std::path::Path;

use super::kits::Kits;
use super::score::merge;
use super::smf::{Smf, Timing};
use super::tempo_map::{DEFAULT_BPM, Pace, TempoMap};
use super::track::Message;
use crate::files::bytes::Bytes;
use crate::files::error::Error;
use crate::files::limits::MOST_MIDI_BYTES;

const LONGEST_BEAT_US: f64 = 0xff_ffff as f64;

/// Drums keep their notes. The tempo that holds longest becomes `bpm`, and the others follow it.
/// Also returns whether it has beats.
pub fn moved_midi(path: &Path, semitones: i32, bpm: Option<f32>) -> Result<(Vec<u8>, bool), Error> {
    let mut bytes = Bytes::new(File::open(path)?)?;
    let file = bytes.copy_up_to(MOST_MIDI_BYTES, "its MIDI", 0..bytes.length())?;
    let smf = Smf::parse(&file)?;
    let ((messages, ends), mut kits, mut moved) = (merge(&smf), Kits::new(), file.clone());
    let mut replace = |old: &[u8], new: &[u8]| {
        let place = file.element_offset(&old[0]).unwrap_or_default();
        moved[place..place + new.len()].copy_from_slice(new);
    };
    let end_tick = ends.into_iter().max().unwrap_or(0);
    let own_bpm = match TempoMap::new(&messages, smf.timing, end_tick).pace(end_tick) {
        Pace::Written { bpm } => bpm,
        Pace::Open | Pace::Timed => DEFAULT_BPM,
    };
    // A file that counts in seconds plays as fast whatever its tempos say.
    let has_beats = matches!(smf.timing, Timing::TicksPerBeat(_));
    let slowing = bpm.filter(|_| has_beats).map_or(1.0, |bpm| f64::from(own_bpm) / f64::from(bpm));
    for (_, message) in messages {
        kits.follow(message);
        match message {
            Message::Press { channel, note, .. }
            | Message::Release { channel, note }
            | Message::Pressure { channel, note }
                if !kits.is_drums(channel) =>
            {
                replace(std::slice::from_ref(note), &[transposed(*note, semitones)]);
            }
            Message::KeySignature { sharps, .. } if semitones % 12 != 0 => {
                let new = (i32::from(sharps.cast_signed()) + 7 * semitones + 5).rem_euclid(12) - 5;
                replace(std::slice::from_ref(sharps), &[(new as i8).cast_unsigned()]);
            }
            Message::Tempo { beat_us, bytes } => {
                let new = (f64::from(beat_us) * slowing).round().clamp(1.0, LONGEST_BEAT_US);
                replace(bytes, &(new as u32).to_be_bytes()[1..]);
            }
            _ => {}
        }
    }
    // Without RMID's wrapper, which few DAWs read.
    Ok((moved.split_off(smf.start), has_beats))
}

/// One that would leave MIDI's range comes back by octaves.
fn transposed(note: u8, semitones: i32) -> u8 {
    match i32::from(note) + semitones {
        low @ ..0 => low.rem_euclid(12) as u8,
        high @ 128.. => (116 + (high - 116) % 12) as u8,
        note => note as u8,
    }
}
