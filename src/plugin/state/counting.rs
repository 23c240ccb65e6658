//! Whether the user counts the input's pulse at half or double the tempo that was found.

use crate::analysis::{History, Reading, Tempo};

#[derive(Clone, Default)]
pub struct Counting {
    /// Each tempo that was chosen, after this many answers had gone into the history. Newest first.
    choices: Vec<(usize, f32)>,
}

impl Counting {
    /// It holds for the present answer, and for later ones with the same pulse.
    pub fn choose(&mut self, bpm: f32, past_answers: usize) {
        self.choices.retain(|choice| choice.0 < past_answers);
        self.choices.insert(0, (past_answers, bpm));
        self.choices.truncate(History::CAPACITY + 1);
    }

    pub fn latest_bpm(&self) -> Option<f32> {
        self.choices.first().map(|choice| choice.1)
    }

    pub fn apply(&self, reading: &mut Reading, history: &mut History) {
        let total = history.total;
        let past = history.answers_mut().iter_mut().map(|answer| &mut answer.tempo);
        for (age, tempo) in [&mut reading.tempo].into_iter().chain(past).enumerate() {
            *tempo = tempo.map(|tempo| self.counted(tempo, total - age));
        }
    }

    fn counted(&self, tempo: Tempo, past_answers: usize) -> Tempo {
        let choice = self.choices.iter().find(|choice| choice.0 <= past_answers);
        choice.and_then(|&(_, bpm)| tempo.counted_near(bpm)).unwrap_or(tempo)
    }
}

#[test]
fn a_doubled_tempo_stays_doubled_in_the_history_and_leaves_others_alone() {
    let at = |bpm| Reading {
        verdict: crate::analysis::Verdict::NoKey,
        tempo: Some(Tempo { bpm, confidence: 0.9 }),
        ..Reading::default()
    };
    let (mut counting, mut history, mut present) =
        (Counting::default(), History::default(), at(87.1));
    history.push(&at(87.0));
    counting.choose(174.0, history.total);
    history.push(&at(87.0));
    history.push(&at(120.0));
    counting.apply(&mut present, &mut history);
    let past = history.answers().iter().map(|answer| answer.tempo.unwrap().bpm);
    assert_eq!(past.collect::<Vec<_>>(), [120.0, 174.0, 87.0]);
    assert_eq!(present.tempo.unwrap().bpm, 174.2);
}
