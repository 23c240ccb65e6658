//! Turns the estimates into what is shown: a steady answer, a timeline and a history.

use super::steady_key::SteadyKey;
use crate::analysis::estimator::{Estimator, Span};
use crate::analysis::{History, Listen, Reading, Tempo, Timeline, Verdict};

/// Nothing is said of a sound that is still going before this: an attack alone sounds like a drum.
const FIRST_ANSWER_S: f64 = 0.7;
/// For this long an answer moves fast, and is worked out at every tick.
const EARLY_S: f64 = 4.0;
/// The key of everything heard is worked out anew after this share of the time that it has stood,
/// and after this long at the latest.
const UPDATE_SHARE: f64 = 0.03;
const STALEST_S: f64 = 4.0;
/// How long a decisive lead must last to change the key of everything heard, and of the recent.
const WHOLE_LEAD_S: f32 = 0.5;
const RECENT_LEAD_S: f32 = 2.0;
/// The last estimate of a sound counts as if it had lasted this long, since no other follows it.
const SETTLING_S: f32 = 2.0;

/// Every piece begins with one chord, so a sound that goes on is called one only after this long.
const ONE_CHORD_S: f64 = 5.0;

/// The steady answer for one span.
#[derive(Clone, Copy, Default)]
struct Lane {
    steady: SteadyKey,
    updated_at_s: f64,
}

#[derive(Clone, Default)]
pub struct Reporter {
    pub listen: Listen,
    whole: Lane,
    recent: Lane,
    ticks: u64,
    pub heard_s: f64,
    verdict_since_s: f64,
    has_ended: bool,
    /// Under Follow, the last answer in the lasting key. It goes to the history at a change.
    before_change: Option<Reading>,
    pub reading: Reading,
    pub timeline: Timeline,
    pub history: History,
    pub revision: u64,
}

impl Reporter {
    pub fn start_afresh(&mut self) {
        self.history.push(&self.reading);
        let (listen, history, revision) = (self.listen, self.history, self.revision + 1);
        let reading = Reading { method: self.reading.method, ..Reading::default() };
        *self = Self { listen, history, revision, reading, ..Self::default() };
    }

    pub fn set_listen(&mut self, listen: Listen, estimator: &mut dyn Estimator) {
        let before = self.shown_span();
        self.listen = listen;
        estimator.set_shown_span(self.shown_span());
        if self.shown_span() != before && self.reading.verdict.is_answer() {
            self.update(self.shown_span(), estimator, SETTLING_S);
        }
    }

    /// Returns whether there is too little sound for an estimate.
    pub fn refuse_too_little(&mut self, estimator: &dyn Estimator) -> bool {
        let refusal = estimator.too_little(self.heard_s);
        refusal.inspect(|&verdict| self.show(Reading { verdict, ..self.reading })).is_some()
    }

    pub fn tick(&mut self, estimator: &dyn Estimator) {
        (self.ticks, self.has_ended) = (self.ticks + 1, false);
        if self.heard_s < FIRST_ANSWER_S && !self.reading.verdict.is_answer() {
            return self.show(Reading { verdict: Verdict::TooShort, ..self.reading });
        }
        if self.heard_s < EARLY_S || self.ticks.is_multiple_of(2) {
            if self.is_settled() {
                self.show_tempo(estimator.tempo());
            } else {
                self.update(self.shown_span(), estimator, 0.0);
            }
        }
        // The timeline needs the recent span in every mode, and gets a tick of its own.
        if self.shown_span() == Span::Whole && self.ticks % 4 == 3 {
            self.update(Span::Recent, estimator, 0.0);
        }
    }

    /// The sound has ended.
    pub fn settle(&mut self, estimator: &dyn Estimator) {
        self.has_ended = true;
        if self.refuse_too_little(estimator) {
            return;
        }
        // The last chord of a long piece is no change of key.
        self.update(Span::Recent, estimator, if self.heard_s < EARLY_S { SETTLING_S } else { 0.0 });
        // Follow is more patient while the sound goes on, but ends no further from a tie.
        let patience =
            if self.listen == Listen::Follow { RECENT_LEAD_S / WHOLE_LEAD_S } else { 1.0 };
        self.update(self.shown_span(), estimator, patience * SETTLING_S);
    }

    pub fn show_news(&mut self, whole: Reading) {
        if self.shown_span() == Span::Whole || !self.reading.verdict.is_answer() {
            self.show(whole);
        }
    }

    /// Whether too little is new to move the key.
    fn is_settled(&self) -> bool {
        let stood_s = self.heard_s - self.verdict_since_s;
        self.shown_span() == Span::Whole
            && self.reading.verdict.key().is_some()
            && stood_s >= EARLY_S
            && self.heard_s - self.whole.updated_at_s < (UPDATE_SHARE * stood_s).min(STALEST_S)
    }

    fn shown_span(&self) -> Span {
        if self.listen == Listen::Follow { Span::Recent } else { Span::Whole }
    }

    fn update(&mut self, span: Span, estimator: &dyn Estimator, extra_s: f32) {
        let estimate = estimator.estimate(span, span == self.shown_span());
        let (lane, edit_wait_s) = match span {
            Span::Whole => (&mut self.whole, WHOLE_LEAD_S),
            Span::Recent if self.heard_s < EARLY_S => (&mut self.recent, WHOLE_LEAD_S),
            Span::Recent => (&mut self.recent, RECENT_LEAD_S),
        };
        let elapsed_s = (self.heard_s - lane.updated_at_s) as f32 + extra_s;
        lane.updated_at_s = self.heard_s;
        let verdict = estimator.decisive_lead(span).map_or(estimate.verdict, |lead| {
            lane.steady.update(&estimate, elapsed_s, edit_wait_s * lead)
        });
        let scale = lane.steady.scale();
        if span == Span::Recent {
            self.extend_timeline(&Reading { verdict, ..estimate });
        }
        if span == self.shown_span() {
            let tuning_cents = verdict.root().and(estimate.tuning_cents);
            let tempo = estimate.tempo.filter(|_| verdict.is_answer());
            let is_due =
                self.has_ended || self.heard_s >= ONE_CHORD_S || self.reading.chord.is_some();
            let chord = estimate.chord.filter(|_| is_due && verdict.key().is_some());
            let reading = Reading { verdict, scale, chord, tempo, tuning_cents, ..estimate };
            self.show(if self.has_ended { as_a_tie(reading) } else { reading });
        }
    }

    pub fn show_tempo(&mut self, tempo: Option<Tempo>) {
        if self.reading.verdict.is_answer() {
            self.show(Reading { tempo, ..self.reading });
        }
    }

    fn extend_timeline(&mut self, recent: &Reading) {
        if self.timeline.lasting_key() == Some(self.reading.verdict) {
            self.before_change = Some(self.reading).filter(|_| self.listen == Listen::Follow);
        }
        if self.timeline.extend(recent, self.heard_s as f32)
            && let Some(before) = self.before_change.take()
        {
            self.history.push(&before);
        }
        self.timeline.name_if_unchanged(self.reading.verdict);
        self.revision += 1;
    }

    fn show(&mut self, reading: Reading) {
        let reading = Reading { heard_s: self.heard_s as f32, ..reading };
        if reading.verdict != self.reading.verdict {
            self.verdict_since_s = self.heard_s;
        }
        self.revision += u64::from(reading != self.reading);
        self.reading = reading;
        self.timeline.name_if_unchanged(reading.verdict);
    }
}

/// Keys that lead the shown one by too little to replace it share their chances with it. So the answer
/// does not jump when the sound ends, and no other key is likelier.
fn as_a_tie(mut reading: Reading) -> Reading {
    if let Some(own) = reading.chance() {
        let tied = reading.scores.iter().filter(|&&chance| chance >= own);
        let mean = tied.clone().sum::<f32>() / tied.count() as f32;
        reading
            .scores
            .iter_mut()
            .filter(|chance| **chance >= own)
            .for_each(|chance| *chance = mean.max(own));
    }
    reading
}
