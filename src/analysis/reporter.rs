//! Turns the estimates into what is shown: a steady answer, a timeline and a history.

use super::classic::Classic;
use super::estimator::Estimator;
use super::span::Span;
use super::steady_key::SteadyKey;
use super::{History, Listen, Method, Reading, Tempo, Timeline, Verdict};

/// Learned says nothing of a finished sound shorter than this, as Classic does at 44.1 kHz.
const SHORTEST_SOUND_S: f64 = 0.09;
/// Nor of one that is still going, before this: an attack alone sounds like a drum.
const FIRST_ANSWER_S: f64 = 0.7;
/// For this long an answer moves fast, and is worked out at every tick.
const EARLY_S: f64 = 4.0;
/// The key of everything heard is worked out anew after this share of the time that it has stood,
/// and after this long at the latest.
const NEWS_SHARE: f64 = 0.03;
const STALEST_S: f64 = 4.0;
/// How long a decisive lead must last to change the key of everything heard, and of the recent.
const WHOLE_PATIENCE_S: f32 = 0.5;
const RECENT_PATIENCE_S: f32 = 2.0;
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

#[derive(Clone)]
pub struct Reporter {
    listen: Listen,
    whole: Lane,
    recent: Lane,
    ticks: u64,
    heard_s: f64,
    verdict_since_s: f64,
    has_ended: bool,
    pub reading: Reading,
    pub timeline: Timeline,
    pub history: History,
    pub revision: u64,
}

impl Reporter {
    pub fn new(method: Method) -> Self {
        Self {
            listen: Listen::Whole,
            whole: Lane::default(),
            recent: Lane::default(),
            ticks: 0,
            heard_s: 0.0,
            verdict_since_s: 0.0,
            has_ended: false,
            reading: Reading { method, ..Reading::default() },
            timeline: Timeline::default(),
            history: History::default(),
            revision: 0,
        }
    }

    pub fn start_afresh(&mut self, method: Method) {
        self.history.push(&self.reading);
        let (listen, history, revision) = (self.listen, self.history, self.revision + 1);
        *self = Self { listen, history, revision, ..Self::new(method) };
    }

    pub fn listen(&self) -> Listen {
        self.listen
    }

    pub fn set_listen(&mut self, listen: Listen, estimator: &mut Estimator) {
        let before = self.shown_span();
        self.listen = listen;
        estimator.set_shown_span(self.shown_span());
        if self.shown_span() != before && self.reading.verdict.is_answer() {
            self.update(self.shown_span(), estimator, SETTLING_S);
        }
    }

    pub fn add_sound(&mut self, sound_s: f64) {
        self.heard_s += sound_s;
    }

    pub fn hear_silence(&mut self) {
        if self.heard_s == 0.0 && self.reading.method == Method::Learned {
            self.show(Reading { verdict: Verdict::Silence, ..self.reading });
        }
    }

    pub fn tick(&mut self, estimator: &mut Estimator) {
        (self.ticks, self.has_ended) = (self.ticks + 1, false);
        if self.heard_s < FIRST_ANSWER_S && !self.reading.verdict.is_answer() {
            return self.show_too_short();
        }
        if self.heard_s < EARLY_S || self.ticks.is_multiple_of(2) {
            if self.is_settled() {
                self.show_tempo(estimator.tempo.tempo());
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
    pub fn settle(&mut self, estimator: &mut Estimator) {
        self.has_ended = true;
        if self.heard_s < SHORTEST_SOUND_S && self.reading.method == Method::Learned {
            return self.show_too_short();
        }
        // The last chord of a long piece is no change of key.
        self.update(Span::Recent, estimator, if self.heard_s < EARLY_S { SETTLING_S } else { 0.0 });
        if self.shown_span() == Span::Whole {
            self.update(Span::Whole, estimator, SETTLING_S);
        }
    }

    /// Classic's answer for the whole span is the textbook's, after every frame and unsteadied.
    pub fn show_exactly(&mut self, classic: &mut Classic) {
        let unsteadied = self.shown_span() == Span::Whole || !self.reading.verdict.is_answer();
        if classic.take_changed() && unsteadied {
            self.show(classic.estimate(Span::Whole));
        }
    }

    /// Whether too little is new to move the key.
    fn is_settled(&self) -> bool {
        let (verdict, method) = (self.reading.verdict, self.reading.method);
        let stood_s = self.heard_s - self.verdict_since_s;
        (self.shown_span(), method) == (Span::Whole, Method::Learned)
            && verdict.key().is_some()
            && stood_s >= EARLY_S
            && self.heard_s - self.whole.updated_at_s < (NEWS_SHARE * stood_s).min(STALEST_S)
    }

    fn shown_span(&self) -> Span {
        if self.listen == Listen::Follow { Span::Recent } else { Span::Whole }
    }

    fn update(&mut self, span: Span, estimator: &mut Estimator, extra_s: f32) {
        let estimate = estimator.estimate(span, span == self.shown_span());
        let (lane, patience_s) = match span {
            Span::Whole => (&mut self.whole, WHOLE_PATIENCE_S),
            Span::Recent if self.heard_s < EARLY_S => (&mut self.recent, WHOLE_PATIENCE_S),
            Span::Recent => (&mut self.recent, RECENT_PATIENCE_S),
        };
        let elapsed_s = (self.heard_s - lane.updated_at_s) as f32 + extra_s;
        lane.updated_at_s = self.heard_s;
        let verdict = match (estimate.method, span) {
            (Method::Classic, Span::Whole) => estimate.verdict,
            _ => lane.steady.update(&estimate, elapsed_s, patience_s * estimator.decisive_lead()),
        };
        let scale = lane.steady.scale();
        if span == Span::Recent {
            if self.listen == Listen::Follow && self.timeline.is_change(verdict) {
                self.history.push(&self.reading);
            }
            self.timeline.extend(verdict, self.heard_s as f32);
            self.revision += 1;
        }
        if span == self.shown_span() {
            let tuning_cents = verdict.root().and_then(|_| estimator.tuning_cents());
            let tempo = estimator.tempo.tempo().filter(|_| verdict.is_answer());
            let is_due =
                self.has_ended || self.heard_s >= ONE_CHORD_S || self.reading.chord.is_some();
            let chord = estimate.chord.filter(|_| is_due && verdict.key().is_some());
            self.show(Reading { verdict, scale, chord, tempo, tuning_cents, ..estimate });
        }
    }

    pub fn show_tempo(&mut self, tempo: Option<Tempo>) {
        if self.reading.verdict.is_answer() {
            self.show(Reading { tempo, ..self.reading });
        }
    }

    fn show_too_short(&mut self) {
        self.show(Reading { verdict: Verdict::TooShort, ..self.reading });
    }

    fn show(&mut self, reading: Reading) {
        let reading = Reading { heard_s: self.heard_s as f32, ..reading };
        if reading.verdict != self.reading.verdict {
            self.verdict_since_s = self.heard_s;
        }
        self.revision += u64::from(reading != self.reading);
        self.reading = reading;
    }
}
