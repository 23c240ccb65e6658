use super::{Reading, Verdict};

/// An answer that has since been replaced.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PastAnswer {
    /// What was heard.
    pub verdict: Verdict,
    /// As in [`Reading::tuning_cents`].
    pub tuning_cents: Option<f32>,
    /// As in [`Reading::heard_s`].
    pub heard_s: f32,
}

/// The last eight finished answers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct History {
    answers: [PastAnswer; Self::CAPACITY],
    count: usize,
}

impl History {
    /// How many answers are kept.
    pub const CAPACITY: usize = 8;

    /// The newest first.
    pub fn answers(&self) -> &[PastAnswer] {
        &self.answers[..self.count]
    }

    /// Adds `reading` if it holds an answer, and forgets the oldest if need be.
    pub fn push(&mut self, reading: &Reading) {
        let &Reading { verdict, tuning_cents, heard_s, .. } = reading;
        if verdict.is_answer() {
            self.answers.rotate_right(1);
            self.answers[0] = PastAnswer { verdict, tuning_cents, heard_s };
            self.count = (self.count + 1).min(Self::CAPACITY);
        }
    }
}
