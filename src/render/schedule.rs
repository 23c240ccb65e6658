//! Says from where in the source each window is taken, and where in the output it goes.
//!
//! Each onset lands where the tempo puts it, and its attack keeps its own speed. The stretch falls
//! between onsets. A window that would put a hit in the wrong place is not heard from there on.

use std::collections::VecDeque;
use std::ops::Range;

use super::onsets::onsets_in;
use super::source::Source;

const ATTACK_S: f64 = 0.025;
/// Of the time to the next onset, at the most.
const ATTACK_SHARE: f64 = 0.4;
/// Without an onset within the first, the output is back on time after the second.
const LONGEST_GAP_S: f64 = 0.4;
const CATCH_UP_S: f64 = 0.25;
const SEARCH_S: f64 = 0.8;
/// An onset that is nearer to a seam is part of it.
const SEAM_S: f64 = 0.008;
/// A window fades over these: before an onset, before a seam, and after an attack.
const ONSET_FADE_S: f64 = 0.003;
const SEAM_FADE_S: f64 = 0.02;
const ATTACK_FADE_S: f64 = 0.008;
/// Held notes come round to their phase at a seam over so many windows, or they would cancel there.
const GLIDE_WINDOWS: i64 = 4;
/// An onset may begin this much before it is found.
const EARLY_S: f64 = 0.001;

/// A frame of the source, and its place in the output.
#[derive(Clone, Copy, Default)]
pub struct Point {
    pub source: i64,
    pub output: i64,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Plain,
    Onset,
    /// The start, or where a loop goes round. The output is the source itself there.
    Seam {
        has_an_onset: bool,
    },
}

#[derive(Clone, Copy)]
struct Anchor {
    at: Point,
    kind: Kind,
}

#[derive(Clone)]
pub struct Window {
    pub centre: Point,
    pub is_seam: bool,
    /// The onset at its centre, or else the next one, in the source.
    pub onset: Option<i64>,
    /// What would lead up to a seam, in the source, and how many windows before the seam this one is.
    pub lead_in: Option<(i64, i64)>,
    /// These two are in the output. It is not heard before the first, or after the second.
    pub fade_in: Range<i64>,
    pub fade_out: Range<i64>,
}

pub struct Schedule {
    rate_hz: f64,
    /// Frames of the output for each of the source.
    factor: f64,
    longest_hop: i64,
    seam: Option<i64>,
    onsets: VecDeque<i64>,
    searched_to: i64,
    last: Anchor,
    /// The onset before that, and the length of its attack.
    before: Option<(Point, i64)>,
    windows: VecDeque<Window>,
}

impl Schedule {
    /// `first` and `seam` are in the source.
    pub fn new(rate_hz: f64, factor: f64, longest_hop: i64, first: i64, seam: Option<i64>) -> Self {
        let at = Point { source: first, output: (first as f64 * factor).round() as i64 };
        Self {
            rate_hz,
            factor,
            longest_hop,
            seam,
            onsets: VecDeque::new(),
            searched_to: first,
            last: Anchor { at, kind: Kind::Seam { has_an_onset: true } },
            before: None,
            windows: VecDeque::new(),
        }
    }

    /// Where the next window's centre goes.
    pub fn next_output(&self) -> i64 {
        self.windows.front().map_or(self.last.at, |window| window.centre).output
    }

    pub fn next(&mut self, source: &mut impl Source) -> Window {
        loop {
            if let Some(window) = self.windows.pop_front() {
                return window;
            }
            let next = self.next_anchor(source);
            self.plan_up_to(next);
        }
    }

    fn frames(&self, time_s: f64) -> i64 {
        (time_s * self.rate_hz).ceil() as i64
    }

    fn next_anchor(&mut self, source: &mut impl Source) -> Anchor {
        let (last, near) = (self.last.at.source, self.frames(SEAM_S));
        let horizon = last + self.frames(LONGEST_GAP_S);
        if self.searched_to < horizon + 2 * near {
            let end = self.searched_to + self.frames(SEARCH_S);
            self.onsets.extend(onsets_in(source, self.searched_to..end, self.rate_hz));
            self.searched_to = end;
        }
        self.onsets.retain(|&onset| onset > last + near);
        let onset = self.onsets.front().copied().filter(|&onset| onset < horizon);
        let seam = self.seam.filter(|&seam| last < seam && seam < onset.unwrap_or(horizon) + near);
        let (source, kind) = match (seam, onset) {
            (Some(seam), _) => {
                let has_an_onset =
                    self.onsets.iter().any(|onset| onset.abs_diff(seam) <= near as u64);
                (seam, Kind::Seam { has_an_onset })
            }
            (_, Some(onset)) => (onset, Kind::Onset),
            _ => (last + self.frames(CATCH_UP_S), Kind::Plain),
        };
        Anchor { at: Point { source, output: (source as f64 * self.factor).round() as i64 }, kind }
    }

    fn plan_up_to(&mut self, next: Anchor) {
        let (Anchor { at: from, kind }, to) = (self.last, next.at);
        let gap = (to.source - from.source).min(to.output - from.output);
        let attack = match kind {
            Kind::Plain => 0,
            _ => self.frames(ATTACK_S).min((ATTACK_SHARE * gap as f64) as i64),
        };
        let own = (kind != Kind::Plain).then_some((from, attack));
        let mut first = self.window(from, self.before, next);
        (first.is_seam, first.onset) =
            (matches!(kind, Kind::Seam { .. }), own.map(|_| from.source).or(first.onset));
        self.windows.push_back(first);
        let held = Point { source: from.source + attack, output: from.output + attack };
        let rest = Point { source: to.source - held.source, output: to.output - held.output };
        let steps = (rest.output.max(1) as u64).div_ceil(self.longest_hop as u64) as i64;
        for step in i64::from(attack == 0)..steps {
            let centre = Point {
                source: held.source + rest.source * step / steps,
                output: held.output + rest.output * step / steps,
            };
            let mut window = self.window(centre, if step == 0 { self.before } else { own }, next);
            if next.kind == (Kind::Seam { has_an_onset: false })
                && step > 0
                && steps - step <= GLIDE_WINDOWS
            {
                window.lead_in = Some((to.source - (to.output - centre.output), steps - step));
            }
            self.windows.push_back(window);
        }
        (self.last, self.before) = (next, own);
    }

    fn window(&self, centre: Point, before: Option<(Point, i64)>, next: Anchor) -> Window {
        // Where this window would put an anchor, and where that belongs.
        let places = |at: Point| [at.source + centre.output - centre.source, at.output];
        let start = before.map(|(at, attack)| places(at)[0].max(places(at)[1]) + attack);
        let start = start.unwrap_or(i64::MIN / 2);
        let end = places(next.at)[0].min(places(next.at)[1]) - self.frames(EARLY_S);
        let (end, fade_s) = match next.kind {
            Kind::Plain => (i64::MAX / 2, ONSET_FADE_S),
            Kind::Onset => (end, ONSET_FADE_S),
            Kind::Seam { .. } => (end, SEAM_FADE_S),
        };
        Window {
            centre,
            is_seam: false,
            lead_in: None,
            onset: (next.kind != Kind::Plain).then_some(next.at.source),
            fade_in: start - self.frames(ATTACK_FADE_S)..start,
            fade_out: end - self.frames(fade_s)..end,
        }
    }
}
