//! The events of one MIDI track that matter to its notes and its time.

pub const END_OF_TRACK: &[u8] = &[META, END, 0];

const NOTE_OFF: u8 = 0x80;
const NOTE_ON: u8 = 0x90;
const NOTE_PRESSURE: u8 = 0xa0;
const CONTROLLER: u8 = 0xb0;
const PROGRAM: u8 = 0xc0;
const CHANNEL_PRESSURE: u8 = 0xd0;
const SYSEX: u8 = 0xf0;
const TIME_CODE: u8 = 0xf1;
const SONG_POSITION: u8 = 0xf2;
const SONG_SELECT: u8 = 0xf3;
const ESCAPE: u8 = 0xf7;
const META: u8 = 0xff;
// Kinds of meta event.
const PORT: u8 = 0x21;
const END: u8 = 0x2f;
const TEMPO: u8 = 0x51;
const KEY_SIGNATURE: u8 = 0x59;
const LARGEST_VALUE: u8 = 127;
const MOST_NUMBER_BYTES: usize = 4;

/// One of sixteen channels, on one of sixteen ports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Channel(u8);

impl Channel {
    pub const COUNT: usize = 256;

    pub fn new(port: u8, number: u8) -> Self {
        Self(port << 4 | number & 15)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// What a transposition changes is borrowed, so that its place in the file is known.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "library"), expect(dead_code))]
pub enum Message<'a> {
    Press { channel: Channel, note: &'a u8, velocity: u8 },
    Release { channel: Channel, note: &'a u8 },
    Pressure { channel: Channel, note: &'a u8 },
    Controller { channel: Channel, number: u8, value: u8 },
    Program { channel: Channel },
    SystemExclusive { port: u8, bytes: &'a [u8] },
    Tempo { beat_us: u32, bytes: &'a [u8] },
    KeySignature { sharps: &'a u8, is_minor: bool },
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Ending {
    /// With the end mark, after this many bytes.
    Marked {
        bytes: usize,
    },
    #[default]
    Unmarked,
    WithinAnEvent,
}

#[derive(Default)]
pub struct Track<'a> {
    /// Each with its tick.
    pub messages: Vec<(u64, Message<'a>)>,
    pub end_tick: u64,
    pub ending: Ending,
    /// Whether bytes were passed over that may have been notes.
    pub has_damage: bool,
}

impl<'a> Track<'a> {
    pub fn parse(bytes: &'a [u8]) -> Self {
        let mut reader = Reader { rest: bytes, running_status: None, port: 0, is_ended: false };
        let mut track = Self::default();
        while !reader.rest.is_empty() && track.ending == Ending::Unmarked {
            if reader.event(&mut track).is_none() {
                track.ending = Ending::WithinAnEvent;
            } else if std::mem::take(&mut reader.is_ended) && !reader.has_more_events() {
                track.ending = Ending::Marked { bytes: bytes.len() - reader.rest.len() };
            }
        }
        track
    }
}

/// Its methods give None where the track cannot go on.
struct Reader<'a> {
    rest: &'a [u8],
    /// The standard ends it at a meta or system event, but many programs do not.
    running_status: Option<u8>,
    port: u8,
    is_ended: bool,
}

impl<'a> Reader<'a> {
    fn event(&mut self, track: &mut Track<'a>) -> Option<()> {
        track.end_tick += u64::from(self.number()?);
        let status =
            if *self.rest.first()? > LARGEST_VALUE { self.byte() } else { self.running_status };
        let message = match status {
            Some(META) => self.meta()?,
            Some(SYSEX | ESCAPE) => {
                Some(Message::SystemExclusive { port: self.port, bytes: self.counted_bytes()? })
            }
            // These belong on a cable, but recorders leave them in.
            Some(TIME_CODE | SONG_SELECT) => self.take(1).map(|_| None)?,
            Some(SONG_POSITION) => self.take(2).map(|_| None)?,
            Some(SYSEX..) => None,
            Some(status) => self.channel_message(status, &mut track.has_damage)?,
            None => {
                track.has_damage = true;
                self.take(1).map(|_| None)?
            }
        };
        track.messages.extend(message.map(|message| (track.end_tick, message)));
        Some(())
    }

    /// After an end mark. Tracks that were joined carelessly keep theirs in the middle.
    fn has_more_events(&self) -> bool {
        let is_a_chunk =
            self.rest.first_chunk::<4>().is_none_or(|id| id.iter().all(u8::is_ascii_alphabetic));
        !is_a_chunk && self.rest.ends_with(END_OF_TRACK)
    }

    fn channel_message(
        &mut self,
        status: u8,
        has_damage: &mut bool,
    ) -> Option<Option<Message<'a>>> {
        self.running_status = Some(status);
        let (kind, channel, first) =
            (status & 0xf0, Channel::new(self.port, status), self.rest.split_off_first()?);
        let second = if matches!(kind, PROGRAM | CHANNEL_PRESSURE) { 0 } else { self.byte()? };
        // Some programs let a volume or a velocity run over.
        let value = second.min(LARGEST_VALUE);
        Some(match kind {
            NOTE_ON | NOTE_OFF if *first > LARGEST_VALUE => {
                *has_damage = true;
                None
            }
            NOTE_ON if value > 0 => Some(Message::Press { channel, note: first, velocity: value }),
            NOTE_ON | NOTE_OFF => Some(Message::Release { channel, note: first }),
            NOTE_PRESSURE => Some(Message::Pressure { channel, note: first }),
            CONTROLLER => Some(Message::Controller { channel, number: *first, value }),
            PROGRAM => Some(Message::Program { channel }),
            _ => None,
        })
    }

    fn meta(&mut self) -> Option<Option<Message<'a>>> {
        let kind = self.byte()?;
        if kind == END {
            // Its length is always zero, and is often the byte that a file has lost.
            (self.is_ended, _) = (true, self.byte());
            return Some(None);
        }
        Some(match (kind, self.counted_bytes()?) {
            (PORT, &[port]) => {
                self.port = port;
                None
            }
            (TEMPO, bytes @ &[high, middle, low, ..]) => {
                let beat_us = u32::from_be_bytes([0, high, middle, low]);
                (beat_us > 0).then_some(Message::Tempo { beat_us, bytes })
            }
            (KEY_SIGNATURE, [sharps, mode @ (0 | 1)]) => {
                let signature = Message::KeySignature { sharps, is_minor: *mode == 1 };
                (-7..=7).contains(&sharps.cast_signed()).then_some(signature)
            }
            _ => None,
        })
    }

    fn counted_bytes(&mut self) -> Option<&'a [u8]> {
        let count = self.number()?;
        self.take(count as usize)
    }

    /// Seven bits in each byte, and the eighth says that another follows.
    fn number(&mut self) -> Option<u32> {
        let mut number = 0;
        for _ in 0..MOST_NUMBER_BYTES {
            let byte = self.byte()?;
            number = number << 7 | u32::from(byte & LARGEST_VALUE);
            if byte <= LARGEST_VALUE {
                return Some(number);
            }
        }
        None
    }

    fn byte(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.rest.split_off(..count)
    }
}
