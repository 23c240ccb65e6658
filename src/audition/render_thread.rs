//! Renders the file that plays onto tapes, on a thread of its own. Each new plan gets a new tape.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use parking_lot::Mutex;

use super::command::Report;
use super::handover::Handover;
use super::loudness::Leveller;
use super::tape::{BLOCK_FRAMES, Format, REACH_S, Tape};
use crate::files::Error;
use crate::fitted::{Decoded, Plan, Purpose, Rendition};

/// A stream looks this often whether the playhead has moved.
const WAIT: Duration = Duration::from_millis(15);
/// So many waits are enough for the audio thread to give back a tape that has been stopped.
const LAST_WAITS: usize = 20;
/// A stream begins this far before the playhead, and gives way to a new plan once it is this far ahead.
const MARGIN_S: f64 = 0.25;
const AHEAD_S: f64 = 1.0;
/// A tape whose speed is this near to the new plan's is finished first, or a tempo ramp would get none.
const NEAR_SPEED: f64 = 0.05;
/// From 768 kHz down to 6.
const LARGEST_STEP: f64 = 128.0;

/// Dropping it ends the thread, which is not waited for: its disk may have stalled.
pub struct RenderThread {
    job: Arc<Job>,
    thread: Option<std::io::Result<JoinHandle<Result<(), Error>>>>,
}

struct Job {
    take: u32,
    /// With whether it has a tape.
    plan: Mutex<(Plan, bool)>,
    handover: Arc<Mutex<Handover>>,
    report: Arc<Report>,
    /// Relaxed: the handover's lock orders all else.
    is_dropped: Arc<AtomicBool>,
}

impl RenderThread {
    pub fn start(
        plan: Plan,
        take: u32,
        handover: Arc<Mutex<Handover>>,
        report: Arc<Report>,
    ) -> Self {
        let (plan, is_dropped) = (Mutex::new((plan, false)), Arc::default());
        let job = Arc::new(Job { take, plan, handover, report, is_dropped });
        let own = job.clone();
        let run = move || {
            let outcome = Error::catch_panic(|| own.run());
            own.free_tapes();
            outcome
        };
        Self {
            job,
            thread: Some(thread::Builder::new().name("keyglass player".to_owned()).spawn(run)),
        }
    }

    pub fn plan(&self) -> Plan {
        self.job.plan.lock().0.clone()
    }

    pub fn change_to(&self, new: Plan) {
        let mut plan = self.job.plan.lock();
        let is_alike = (new.change(), new.beats, new.own_bpm)
            == (plan.0.change(), plan.0.beats, plan.0.own_bpm);
        *plan = (new, plan.1 && is_alike);
    }

    /// Whether the next second has yet to be rendered as the plan has it.
    pub fn is_behind(&self) -> bool {
        let has_a_tape = self.job.plan.lock().1;
        let is_ahead = |tape: &Tape| {
            let frame = self.job.playhead_s() / tape.format.frame_s;
            let later = tape
                .format
                .turn_frames
                .map_or(frame + AHEAD_S * tape.format.rate_hz, |all| all as f64);
            tape.is_ready_at(frame) && tape.is_ready_at(later)
        };
        self.is_running()
            && !(has_a_tape && self.job.handover.lock().newest().is_some_and(is_ahead))
    }

    pub fn failure(&mut self) -> Option<Error> {
        let has_ended = !self.is_running();
        match self.thread.take_if(|_| has_ended)? {
            Ok(thread) => thread.join().ok()?.err(),
            Err(error) => Some(error.into()),
        }
    }

    fn is_running(&self) -> bool {
        matches!(&self.thread, Some(Ok(thread)) if !thread.is_finished())
    }
}

impl Drop for RenderThread {
    fn drop(&mut self) {
        self.job.is_dropped.store(true, Relaxed);
    }
}

impl Job {
    fn run(&self) -> Result<(), Error> {
        let first = self.plan.lock().0.clone();
        let mut file = Decoded::open(&first, Purpose::Playing, self.is_dropped.clone())?;
        let mut leveller = Leveller::new(file.rate_hz);
        loop {
            let plan = self.plan.lock().0.clone();
            self.make_tape(&mut file, &plan, &mut leveller)?;
        }
    }

    /// Returns once another is needed.
    fn make_tape(
        &self,
        file: &mut Decoded,
        plan: &Plan,
        leveller: &mut Leveller,
    ) -> Result<(), Error> {
        let (rate_hz, from_s) = (file.rate_hz, (self.playhead_s() - MARGIN_S).max(0.0));
        let mut rendition = Rendition::new(file, plan, from_s)?;
        let format = self.format(&rendition, plan, rate_hz);
        let step = (rate_hz / self.report.rate_hz.load(Relaxed)).min(LARGEST_STEP);
        let tape = Arc::new(Tape::new(format, step));
        leveller.start(&mut rendition, plan.duration_s);
        tape.peak.store(leveller.peak(), Relaxed);
        self.lend(&tape, plan)?;
        loop {
            let (filled, playhead) = (tape.filled(), self.playhead_s() / format.frame_s);
            let ahead_s = (filled.end as f64 - playhead) / rate_hz;
            let is_stream = format.turn_frames.is_none();
            let is_lost = playhead < filled.start as f64 && filled.start > 0
                || ahead_s < -REACH_S && !tape.is_finished();
            let is_of_use = tape.is_finished() || is_stream && ahead_s >= AHEAD_S;
            if is_stream && is_lost || self.gives_way(plan, is_of_use)? {
                return Ok(());
            }
            if tape.is_finished() || is_stream && ahead_s >= REACH_S {
                self.handover.lock().free_returned();
                thread::sleep(WAIT);
            } else if let Some(block) = rendition.render(BLOCK_FRAMES)? {
                let frames = leveller.apply(&block, &mut rendition);
                tape.peak.store(leveller.peak(), Relaxed);
                tape.add(&frames);
            } else {
                tape.finish();
            }
        }
    }

    fn format(&self, rendition: &Rendition, plan: &Plan, rate_hz: f64) -> Format {
        let bpm = plan.beats.map(|beats| f64::from(beats.project_bpm));
        let turn = rendition.turn_frames.zip(rendition.turn_beats);
        let beat_frames =
            plan.beats.filter(|beats| beats.starts_on_a_bar).map(|beats| match turn {
                // The turn was rounded to a frame, which must not add up.
                Some((frames, beats)) => frames as f64 / beats as f64,
                None => 60.0 * rate_hz / f64::from(beats.project_bpm),
            });
        let (frame_s, first) = ((rendition.length * rate_hz).recip(), rendition.next);
        Format {
            take: self.take,
            rate_hz,
            frame_s,
            first,
            turn_frames: rendition.turn_frames,
            bpm,
            beat_frames,
        }
    }

    fn lend(&self, tape: &Arc<Tape>, plan: &Plan) -> Result<(), Error> {
        loop {
            let mut handover = self.handover.lock();
            // Asked under the lock, so that no tape of this take can follow one of the next.
            self.go_on()?;
            if handover.lend(tape) {
                break;
            }
            drop(handover);
            thread::sleep(WAIT);
        }
        let mut newest = self.plan.lock();
        newest.1 = newest.0 == *plan;
        Ok(())
    }

    fn gives_way(&self, plan: &Plan, is_of_use: bool) -> Result<bool, Error> {
        self.go_on()?;
        let (newest, has_a_tape) = &*self.plan.lock();
        let is_near =
            newest.cents == plan.cents && (newest.speed() / plan.speed() - 1.0).abs() < NEAR_SPEED;
        Ok(!has_a_tape && (is_of_use || !is_near))
    }

    fn playhead_s(&self) -> f64 {
        self.report.playhead_s(self.take).unwrap_or(0.0)
    }

    fn go_on(&self) -> Result<(), Error> {
        if self.is_dropped.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// A closed editor would not.
    fn free_tapes(&self) {
        for _ in (0..LAST_WAITS).take_while(|_| self.handover.lock().has_lent(self.take)) {
            thread::sleep(WAIT);
            self.handover.lock().free_returned();
        }
    }
}
