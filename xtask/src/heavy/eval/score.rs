//! MIREX's score for a key, and how well confidence matches being right.

use keyglass::analysis::{Reading, Verdict};

use super::table::{Label, Row};
use crate::statistics::mean;

pub struct Judged<'a> {
    pub row: &'a Row,
    pub reading: Reading,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Exact,
    Fifth,
    Relative,
    Parallel,
    Other,
    /// A key or a note was wanted, and none was given.
    Refused,
}

impl Outcome {
    pub fn of(label: Label, verdict: Verdict) -> Self {
        match (label, verdict) {
            (Label::Key(truth), Verdict::Key(key)) if key == truth => Self::Exact,
            (Label::Key(truth), Verdict::Key(key)) if key == truth.transposed(7) => Self::Fifth,
            (Label::Key(truth), Verdict::Key(key)) if key == truth.relative() => Self::Relative,
            (Label::Key(truth), Verdict::Key(key)) if key == truth.parallel() => Self::Parallel,
            (Label::Note(truth), Verdict::Note(note)) if note == truth => Self::Exact,
            (_, Verdict::Key(_)) | (Label::Note(_), Verdict::Note(_)) => Self::Other,
            (Label::Unpitched, _) => Self::Exact,
            _ => Self::Refused,
        }
    }

    pub fn weight(self) -> f64 {
        match self {
            Self::Exact => 1.0,
            Self::Fifth => 0.5,
            Self::Relative => 0.3,
            Self::Parallel => 0.2,
            Self::Other | Self::Refused => 0.0,
        }
    }
}

impl Judged<'_> {
    pub fn outcome(&self) -> Outcome {
        Outcome::of(self.row.label, self.reading.verdict)
    }
}

/// For each third by confidence: the mean confidence, and the share that is right.
pub fn thirds(mut answers: Vec<(f64, bool)>) -> [(f64, f64); 3] {
    answers.sort_by(|a, b| a.0.total_cmp(&b.0));
    [0, 1, 2].map(|third| {
        let answers = &answers[third * answers.len() / 3..(third + 1) * answers.len() / 3];
        (mean(answers.iter().map(|a| a.0)), mean(answers.iter().map(|a| f64::from(a.1))))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_are_those_of_mirex() {
        let weight = |key: &str| {
            Outcome::of(Label::Key("Am".parse().unwrap()), Verdict::Key(key.parse().unwrap()))
                .weight()
        };
        assert_eq!(["Am", "Em", "C", "A", "Dm", "E"].map(weight), [1.0, 0.5, 0.3, 0.2, 0.0, 0.0]);
        let root = Verdict::Note("A".parse().unwrap());
        assert_eq!(Outcome::of(Label::Key("Am".parse().unwrap()), root), Outcome::Refused);
    }

    #[test]
    fn thirds_go_by_confidence() {
        let answers =
            [(1.0, true), (0.0, false), (0.5, true), (0.25, false), (0.5, false), (1.0, true)];
        assert_eq!(thirds(answers.to_vec()), [(0.125, 0.0), (0.5, 0.5), (1.0, 1.0)]);
    }
}
