//! The tracks of a Standard MIDI File, as far as they make sense.
//!
//! midly stops at a file's first flaw, where DAWs go on. So it only writes our clips.

use memchr::memmem::find;

use super::track::{END_OF_TRACK, Ending, Track};
use crate::files::bytes::{after, big};
use crate::files::error::{Error, Warning};

const FILE_MARK: &[u8] = b"MThd";
const TRACK_MARK: &[u8] = b"MTrk";
const HEADER_BYTES: usize = 14;
const CHUNK_HEADER_BYTES: usize = 8;
/// The format whose tracks follow each other.
const SEQUENTIAL: u64 = 2;
/// A track that lacks no more than this has lost only its end mark, and the time before that.
const END_BYTES: usize = 1 + END_OF_TRACK.len();

#[derive(Clone, Copy)]
pub enum Timing {
    TicksPerBeat(u16),
    TicksPerSecond(f64),
}

pub struct Smf<'a> {
    /// Of its header, in the file.
    #[cfg_attr(not(feature = "library"), expect(dead_code))]
    pub start: usize,
    pub timing: Timing,
    pub is_sequential: bool,
    pub tracks: Vec<Track<'a>>,
    /// Only where notes may be lost.
    pub warning: Option<Warning>,
}

impl<'a> Smf<'a> {
    /// `file` may have RMID's wrapper round it.
    pub fn parse(file: &'a [u8]) -> Result<Self, Error> {
        let start = find(file, FILE_MARK).filter(|start| file.len() - start >= HEADER_BYTES);
        let start = start.ok_or(Error::damaged("its MIDI header is missing or cut short"))?;
        let file = &file[start..];
        let mut smf = Self {
            start,
            timing: timing([file[12], file[13]])?,
            is_sequential: big(file, 8..10)? == SEQUENTIAL,
            tracks: Vec::new(),
            warning: None,
        };
        smf.read_tracks(&file[HEADER_BYTES..], big(file, 10..12)? as usize);
        Ok(smf)
    }

    /// Tracks are found by their marks, since files are often wrong about their number and lengths.
    fn read_tracks(&mut self, mut rest: &'a [u8], promised: usize) {
        let (mut has_skipped, mut lacks_end) = (false, false);
        while let Some(start) = find(rest, TRACK_MARK)
            && let Ok(declared) = big(&rest[start..], 4..CHUNK_HEADER_BYTES)
        {
            let (body, declared) = (&rest[start + CHUNK_HEADER_BYTES..], declared as usize);
            let length = true_length(body, declared);
            let track = Track::parse(&body[..length]);
            let lost = declared.saturating_sub(body.len());
            let used = match track.ending {
                Ending::Marked { bytes } => bytes,
                Ending::Unmarked | Ending::WithinAnEvent => length,
            };
            lacks_end = lost > 0 && !matches!(track.ending, Ending::Marked { .. });
            if lacks_end && length == body.len() && lost > END_BYTES {
                self.warning = Some(Warning::CutShort);
            } else if track.has_damage || track.ending == Ending::WithinAnEvent && !lacks_end {
                self.warning = Some(Warning::DamagedFrames);
            }
            has_skipped |= start > 0;
            rest = &body[used..];
            self.tracks.push(track);
        }
        // A count that is merely too high leaves no other trace.
        if self.tracks.len() < promised {
            if lacks_end || !rest.is_empty() && rest.iter().zip(TRACK_MARK).all(|(a, b)| a == b) {
                self.warning = Some(Warning::CutShort);
            } else if has_skipped || find(rest, END_OF_TRACK).is_some() {
                self.warning = Some(Warning::DamagedFrames);
            }
        }
    }
}

/// Of the track that `body` begins with.
fn true_length(body: &[u8], declared: usize) -> usize {
    let ends_well =
        |(own, next): (&[u8], &[u8])| own.ends_with(END_OF_TRACK) || next.starts_with(TRACK_MARK);
    if body.split_at_checked(declared).is_some_and(ends_well) {
        return declared;
    }
    let most = find(body, TRACK_MARK).unwrap_or(body.len());
    // Without an end mark, what follows the declared length is padding.
    let beyond = after(&body[..most], declared.saturating_sub(END_OF_TRACK.len()));
    if find(beyond, END_OF_TRACK).is_some() { most } else { declared.min(most) }
}

fn timing(division: [u8; 2]) -> Result<Timing, Error> {
    match division {
        [0 | 0x80.., 0] => Err(Error::damaged("its MIDI has a resolution of zero")),
        [0..0x80, _] => Ok(Timing::TicksPerBeat(u16::from_be_bytes(division))),
        [negated, parts] => {
            let frames = match negated.wrapping_neg() {
                29 => 30.0 / 1.001,
                frames => f64::from(frames),
            };
            Ok(Timing::TicksPerSecond(frames * f64::from(parts)))
        }
    }
}
