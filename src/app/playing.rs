//! Plays the file on show.

use std::sync::Arc;
use std::time::Instant;

use crate::audition::{AuditionControl, PlayError};
use crate::editor::Playing;
use crate::fitted::{Plan, Target, Trial};
use crate::sound::Sound;

pub const NOT_CALLED: &str = "No sound: your DAW is not running this track. Press its Play first.";

pub struct FilePlayer {
    pub control: AuditionControl,
    pub way: Option<Playing>,
    /// In the file, as of the last tick.
    pub playhead_s: Option<f64>,
    /// With the file that it is for.
    tried: Option<(Arc<Sound>, Trial)>,
}

impl FilePlayer {
    pub fn new(control: AuditionControl) -> Self {
        Self { control, way: None, playhead_s: None, tried: None }
    }

    pub fn trial_of(&self, file: &Sound) -> Trial {
        self.tried
            .as_ref()
            .filter(|tried| tried.0.is_same(file))
            .map(|tried| tried.1)
            .unwrap_or_default()
    }

    pub fn set_trial(&mut self, file: &Arc<Sound>, trial: Trial) {
        self.tried = Some((file.clone(), trial));
    }

    /// None stops it. A file that plays already keeps its place.
    pub fn play(
        &mut self,
        way: Option<Playing>,
        file: Option<&Arc<Sound>>,
        target: Target,
        now: Instant,
    ) {
        self.way = way;
        match self.plan(file, target) {
            Some(plan) if !self.plays(&plan) => self.control.play(plan, now),
            plan => self.keep_to(plan),
        }
    }

    /// Keeps what plays in step with the file on show and the project.
    pub fn follow(
        &mut self,
        file: Option<&Arc<Sound>>,
        target: Target,
        now: Instant,
    ) -> Result<(), PlayError> {
        let error = self.control.renew(now);
        self.keep_to(self.plan(file, target));
        self.playhead_s = self.control.playhead_s(now);
        error.map_or(Ok(()), Err)
    }

    fn plays(&self, plan: &Plan) -> bool {
        self.control.plan().is_some_and(|own| own.path == plan.path && own.stamp == plan.stamp)
    }

    fn keep_to(&mut self, plan: Option<Plan>) {
        match plan.filter(|plan| self.plays(plan)) {
            Some(plan) => self.control.change_to(plan),
            None => {
                self.control.stop();
                self.way = None;
            }
        }
    }

    fn plan(&self, file: Option<&Arc<Sound>>, target: Target) -> Option<Plan> {
        let (way, file) = (self.way?, file?);
        if way == Playing::Fitted {
            return Plan::of(file, target, self.trial_of(file));
        }
        // At the project's tempo it is on the beat as it is.
        let in_time = Plan::of(file, Target { pitch: None, ..target }, Trial::default());
        in_time
            .filter(Plan::changes_nothing)
            .or_else(|| Plan::of(file, Target::default(), Trial::default()))
    }
}
