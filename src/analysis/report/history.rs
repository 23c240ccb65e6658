use crate::analysis::{Reading, Tempo, Verdict};

/// An answer that has since been replaced.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PastAnswer {
    /// What was heard.
    pub verdict: Verdict,
    /// As in [`Reading::tuning_cents`].
    pub tuning_cents: Option<f32>,
    /// As in [`Reading::tempo`].
    pub tempo: Option<Tempo>,
    /// As in [`Reading::heard_s`].
    pub heard_s: f32,
    /// The chance that its key or root is right. None without one, and from Classic.
    pub chance: Option<f32>,
}

impl PastAnswer {
    fn of(reading: &Reading) -> Self {
        let &Reading { verdict, tuning_cents, tempo, heard_s, .. } = reading;
        Self { verdict, tuning_cents, tempo, heard_s, chance: reading.answer_chance() }
    }

    /// As much of the reading as was kept.
    #[cfg(feature = "plugin")]
    pub(crate) fn reading(&self) -> Reading {
        let &Self { verdict, tuning_cents, tempo, heard_s, chance } = self;
        let mut reading = Reading { verdict, tuning_cents, tempo, heard_s, ..Reading::default() };
        match (verdict, chance) {
            (Verdict::Key(key), Some(chance)) => reading.scores[key.index()] = chance,
            (Verdict::Key(_), None) => reading.method = crate::analysis::Method::Classic,
            (Verdict::Note(root), Some(chance)) => reading.root_chances[root.index()] = chance,
            _ => {}
        }
        reading
    }
}

/// The last eight finished answers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct History {
    answers: [PastAnswer; Self::CAPACITY],
    /// How many there have been, the forgotten ones included.
    pub(crate) total: usize,
}

impl History {
    /// How many answers are kept.
    pub const CAPACITY: usize = 8;

    /// The newest first.
    pub fn answers(&self) -> &[PastAnswer] {
        &self.answers[..self.total.min(Self::CAPACITY)]
    }

    /// Adds `reading` if it holds an answer, and forgets the oldest if need be.
    pub fn push(&mut self, reading: &Reading) {
        if reading.verdict.is_answer() {
            self.answers.rotate_right(1);
            self.answers[0] = PastAnswer::of(reading);
            self.total = self.total.saturating_add(1);
        }
    }
}
