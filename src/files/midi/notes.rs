//! From a MIDI file's messages to the notes that they start and end.

use std::collections::{BTreeSet, HashMap};

use super::kits::Kits;
use super::track::{Channel, Message};

// Controllers.
const SUSTAIN_PEDAL: u8 = 64;
const ALL_SOUND_OFF: u8 = 120;
const RESET_CONTROLLERS: u8 = 121;
/// The changes of mode that come after it end all notes too.
const ALL_NOTES_OFF: u8 = 123;

#[derive(Clone, Copy)]
pub enum Event {
    Press {
        note: u8,
        velocity: u8,
    },
    Release {
        note: u8,
    },
    Pedal {
        is_down: bool,
    },
    /// Of the channel, whatever its pedal does.
    Silence,
}

pub struct Notes {
    kits: Kits,
    down: HashMap<Channel, BTreeSet<u8>>,
    /// Each with its tick. The drums are not pressed.
    pub events: Vec<(u64, Channel, Event)>,
    /// Of the last note's start or end, the drums' too.
    pub last_tick: Option<u64>,
    pub has_drums: bool,
    pub has_pitches: bool,
}

impl Notes {
    pub fn new() -> Self {
        let (down, events, last_tick) = Default::default();
        Self { kits: Kits::new(), down, events, last_tick, has_drums: false, has_pitches: false }
    }

    pub fn follow(&mut self, tick: u64, message: Message) {
        self.kits.follow(message);
        match message {
            Message::Press { channel, note: &note, velocity } => {
                self.down.entry(channel).or_default().insert(note);
                self.last_tick = Some(tick);
                if self.kits.is_drums(channel) {
                    self.has_drums = true;
                } else {
                    self.has_pitches = true;
                    self.events.push((tick, channel, Event::Press { note, velocity }));
                }
            }
            Message::Release { channel, note: &note } => self.release(tick, channel, note),
            Message::Controller { channel, number, value } => match number {
                SUSTAIN_PEDAL | RESET_CONTROLLERS => {
                    let is_down = number == SUSTAIN_PEDAL && value >= 64;
                    self.events.push((tick, channel, Event::Pedal { is_down }));
                }
                ALL_SOUND_OFF => {
                    self.release_all(tick, channel);
                    self.events.push((tick, channel, Event::Silence));
                }
                ALL_NOTES_OFF..=127 => self.release_all(tick, channel),
                _ => {}
            },
            _ => {}
        }
    }

    fn release(&mut self, tick: u64, channel: Channel, note: u8) {
        if self.down.get_mut(&channel).is_some_and(|down| down.remove(&note)) {
            self.last_tick = Some(tick);
            self.events.push((tick, channel, Event::Release { note }));
        }
    }

    fn release_all(&mut self, tick: u64, channel: Channel) {
        for note in self.down.remove(&channel).unwrap_or_default() {
            self.last_tick = Some(tick);
            self.events.push((tick, channel, Event::Release { note }));
        }
    }
}
