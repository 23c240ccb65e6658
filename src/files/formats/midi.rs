//! A MIDI file, as the voice plays it.

use crate::files::bytes::Bytes;
use crate::files::error::{Error, Warning};
use crate::files::limits::MOST_MIDI_BYTES;
use crate::files::midi::notes::Event;
use crate::files::midi::score::Score;
use crate::files::midi::track::Channel;
use crate::files::source::{Block, Container, Opened, Step};
use crate::render::Voice;

const RATE_HZ: f64 = 22_050.0;
const BLOCK_FRAMES: usize = 2048;
/// Of one note at full velocity, which leaves room for a large chord.
const LOUDEST_RMS: f32 = 0.07;
/// Step sequencers write notes of no length.
const SHORTEST_FRAMES: usize = 1024;
/// Far more than the voice has. It keeps a file that never ends its notes quick to play.
const MOST_SOUNDING: usize = 128;

struct Renderer {
    score: Score,
    /// It stands for the sound, since the voice may change. It goes out with the first block.
    file: Vec<u8>,
    next_event: usize,
    frame: usize,
    voice: Voice,
    pedals: [bool; Channel::COUNT],
    /// The oldest first.
    sounding: Vec<Sounding>,
}

struct Sounding {
    channel: Channel,
    note: u8,
    is_down: bool,
    since: usize,
}

impl Sounding {
    fn name(&self) -> u16 {
        u16::from_be_bytes([self.channel.index() as u8, self.note])
    }
}

pub fn open(bytes: &mut Bytes, start: u64) -> Result<Opened, Error> {
    let (score, voice) = (Score::read(bytes, start)?, Voice::new(RATE_HZ));
    let (pedals, sounding) = ([false; Channel::COUNT], Vec::new());
    let file = bytes.copy_up_to(MOST_MIDI_BYTES, "its MIDI", start..bytes.length())?;
    Ok(Renderer { score, file, next_event: 0, frame: 0, voice, pedals, sounding }.into())
}

fn frame_at(time_s: f64) -> usize {
    (time_s * RATE_HZ).round() as usize
}

impl Renderer {
    fn apply(&mut self, channel: Channel, event: Event) {
        let place =
            |note| self.sounding.iter().position(|own| (own.channel, own.note) == (channel, note));
        match event {
            Event::Press { note, velocity } => {
                let new = Sounding { channel, note, is_down: true, since: self.frame };
                let oldest = (self.sounding.len() == MOST_SOUNDING).then_some(0);
                if let Some(old) = place(note).or(oldest) {
                    self.voice.release(self.sounding.remove(old).name());
                }
                self.voice.start(
                    new.name(),
                    note.into(),
                    LOUDEST_RMS * f32::from(velocity) / 127.0,
                );
                self.sounding.push(new);
            }
            Event::Release { note } => {
                if let Some(place) = place(note) {
                    self.sounding[place].is_down = false;
                }
            }
            Event::Pedal { is_down } => {
                self.pedals[channel.index()] = is_down;
                // It may be down again by the next sample.
                self.release_what_is_over();
            }
            Event::Silence => {
                for own in self.sounding.extract_if(.., |own| own.channel == channel) {
                    self.voice.release(own.name());
                }
            }
        }
    }

    fn release_what_is_over(&mut self) {
        let is_over = |own: &mut Sounding| {
            !own.is_down
                && !self.pedals[own.channel.index()]
                && self.frame >= own.since + SHORTEST_FRAMES
        };
        self.sounding.extract_if(.., is_over).for_each(|own| self.voice.release(own.name()));
    }
}

impl Container for Renderer {
    fn read(&mut self, _: &mut Bytes, block: &mut Block) -> Result<Step, Error> {
        let (first, last) = (self.frame, frame_at(self.score.length_s));
        let end = last.min(first + BLOCK_FRAMES);
        block.reshape(RATE_HZ, 1, end - first);
        block.channels[0].fill(0.0);
        block.packets.append(&mut self.file);
        while self.frame < end {
            let mut until = end;
            while let Some(&(at_s, channel, event)) = self.score.events.get(self.next_event) {
                if frame_at(at_s) > self.frame {
                    until = end.min(frame_at(at_s));
                    break;
                }
                self.apply(channel, event);
                self.next_event += 1;
            }
            self.release_what_is_over();
            self.voice.add_to(&mut block.channels[0][self.frame - first..until - first]);
            self.frame = until;
        }
        // It is exactly as long as its bars, so its end must be faded.
        for (sample, frame) in block.channels[0].iter_mut().zip(first..) {
            *sample *= ((last - frame) as f32 / 128.0).min(1.0);
        }
        if first < end {
            return Ok(Step::Audio);
        }
        Ok(match self.score.warning.take() {
            Some(Warning::CutShort) => Step::CutShort,
            Some(Warning::DamagedFrames) => Step::Damaged,
            None => Step::End,
        })
    }
}
