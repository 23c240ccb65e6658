//! Lends tapes to the audio thread, which must never be the one that frees them.

use std::sync::Arc;

use rtrb::{Consumer, Producer, RingBuffer};

use super::tape::Tape;

const MOST_WAITING: usize = 4;

pub struct Handover {
    ring: Producer<Arc<Tape>>,
    /// The newest last.
    lent: Vec<Arc<Tape>>,
}

impl Handover {
    pub fn new() -> (Self, Consumer<Arc<Tape>>) {
        let (ring, to_play) = RingBuffer::new(MOST_WAITING);
        (Self { ring, lent: Vec::new() }, to_play)
    }

    /// Returns false if the audio thread has yet to take the earlier ones.
    pub fn lend(&mut self, tape: &Arc<Tape>) -> bool {
        self.free_returned();
        self.ring.push(tape.clone()).map(|()| self.lent.push(tape.clone())).is_ok()
    }

    pub fn free_returned(&mut self) {
        self.lent.retain(|tape| Arc::strong_count(tape) > 1);
    }

    pub fn newest(&self) -> Option<&Tape> {
        self.lent.last().map(|tape| &**tape)
    }

    pub fn has_lent(&self, take: u32) -> bool {
        self.lent.iter().any(|tape| tape.format.take == take)
    }
}
