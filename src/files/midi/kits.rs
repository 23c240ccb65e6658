//! Which channels play drums, in the ways that General MIDI 1 and 2, Roland's GS and Yamaha's XG say it.

use super::track::{Channel, Message};

/// Channel 10, as musicians count.
const USUAL_DRUMS: u8 = 9;
const BANK_SELECT: u8 = 0;
const GM2_DRUMS: u8 = 120;
const GM2_MELODY: u8 = 121;
const XG_EFFECTS: u8 = 126;
const XG_DRUMS: u8 = 127;
// The first bytes of a system exclusive message.
const UNIVERSAL: u8 = 0x7e;
const ROLAND: u8 = 0x41;
const YAMAHA: u8 = 0x43;
const GS_MODEL: u8 = 0x42;
const GS_SET: u8 = 0x12;
const XG_MODEL: u8 = 0x4c;

#[derive(Clone, Copy, PartialEq)]
enum Standard {
    /// General MIDI, or none named.
    General,
    Gs,
    Xg,
}

#[derive(Clone, Copy)]
struct Part {
    standard: Standard,
    is_drums: bool,
    /// It counts from the next change of program.
    bank: Option<u8>,
}

pub struct Kits([Part; Channel::COUNT]);

impl Kits {
    pub fn new() -> Self {
        Self(std::array::from_fn(|index| Part::new(Standard::General, index as u8 & 15)))
    }

    pub fn is_drums(&self, channel: Channel) -> bool {
        self.0[channel.index()].is_drums
    }

    pub fn follow(&mut self, message: Message) {
        match message {
            Message::Controller { channel, number: BANK_SELECT, value } => {
                self.0[channel.index()].bank = Some(value);
            }
            Message::Program { channel } => self.0[channel.index()].change_program(),
            Message::SystemExclusive { port, bytes } => self.follow_exclusive(port, bytes),
            _ => {}
        }
    }

    fn follow_exclusive(&mut self, port: u8, bytes: &[u8]) {
        match *bytes {
            // General MIDI 1 or 2 on.
            [UNIVERSAL, _, 0x09, 1 | 3, ..] => self.reset(port, Standard::General),
            // GS reset, and system mode set.
            [ROLAND, _, GS_MODEL, GS_SET, 0x40 | 0, 0, 0x7f, ..] => self.reset(port, Standard::Gs),
            // XG system on.
            [YAMAHA, 0x10..0x20, XG_MODEL, 0, 0, 0x7e, ..] => self.reset(port, Standard::Xg),
            // Use for rhythm part. Its blocks count part 10 first.
            [ROLAND, _, GS_MODEL, GS_SET, 0x40, block @ 0x10..0x20, 0x15, map, ..] => {
                let number = match block & 15 {
                    0 => USUAL_DRUMS,
                    early @ 1..=9 => early - 1,
                    late => late,
                };
                self.0[Channel::new(port, number).index()].is_drums = map != 0;
            }
            // Part mode.
            [YAMAHA, 0x10..0x20, XG_MODEL, 0x08, number @ 0..16, 0x07, mode, ..] => {
                self.0[Channel::new(port, number).index()].is_drums = mode != 0;
            }
            _ => {}
        }
    }

    fn reset(&mut self, port: u8, standard: Standard) {
        for number in 0..16 {
            self.0[Channel::new(port, number).index()] = Part::new(standard, number);
        }
    }
}

impl Part {
    fn new(standard: Standard, number: u8) -> Self {
        Self { standard, is_drums: number == USUAL_DRUMS, bank: None }
    }

    fn change_program(&mut self) {
        self.is_drums = match (self.bank.take(), self.standard) {
            (Some(GM2_DRUMS), _) => true,
            (Some(GM2_MELODY), _) => false,
            // In GS these two banks hold the tones of older modules.
            (Some(XG_EFFECTS | XG_DRUMS), Standard::General | Standard::Xg) => true,
            (Some(_), Standard::Xg) => false,
            _ => self.is_drums,
        };
    }
}
