//! Builds the editor's scene from the plugin's state, and carries out the editor's actions.

use std::sync::Arc;

use nice_plug::prelude::{Param, ParamSetter};

use super::dialog::{Dialog, Outcome};
use super::file_worker::FileWorker;
use super::meter::Meter;
use super::params::KeyglassParams;
use crate::analysis::{Listen, Method};
use crate::editor::{Action, Scene};

/// A parameter's value as the user set it. Under VST3 the parameter itself waits for the next
/// block of audio, which a stopped host may never send.
#[derive(Default)]
struct Pending<T> {
    /// The parameter's value at the time, and the new one.
    change: Option<(T, T)>,
}

impl<T: Copy + PartialEq> Pending<T> {
    fn set(&mut self, actual: T, wanted: T) {
        self.change = Some((actual, wanted));
    }

    fn shown(&mut self, actual: T) -> T {
        self.change = self.change.filter(|&(before, _)| before == actual);
        self.change.map_or(actual, |(_, wanted)| wanted)
    }
}

pub struct Controller {
    params: Arc<KeyglassParams>,
    worker: FileWorker,
    dialog: Dialog,
    meter: Meter,
    was_silent: bool,
    method: Pending<Method>,
    listen: Pending<Listen>,
    hold: Pending<bool>,
}

impl Controller {
    pub fn new(params: Arc<KeyglassParams>) -> Self {
        Self {
            worker: FileWorker::new(params.session.clone(), params.answers.signals.repaint.clone()),
            params,
            dialog: Dialog::default(),
            meter: Meter::default(),
            was_silent: true,
            method: Pending::default(),
            listen: Pending::default(),
            hold: Pending::default(),
        }
    }

    /// A window has opened, with a clock of its own.
    pub fn start_afresh(&mut self) {
        self.params.answers.signals.take_peak();
        self.meter = Meter::default();
        (self.method, self.listen, self.hold) = Default::default();
    }

    pub fn scene(&mut self, now_s: f64) -> Scene {
        let params = &self.params;
        let (method, hold) =
            (self.method.shown(params.method()), self.hold.shown(params.hold.value()));
        match self.dialog.poll() {
            Some(Outcome::Chosen(path)) => self.worker.start(path, method),
            Some(Outcome::Unavailable) => {
                let cause = "This system has no file dialog. Paste the file's path below instead.";
                self.worker.fail("Open file".to_owned(), cause.to_owned());
            }
            Some(Outcome::Cancelled) | None => {}
        }
        let meter = self.meter.update(params.answers.signals.take_peak(), now_s);
        let snapshot = params.answers.current();
        let mut session = params.session.lock();
        // Whoever presses play wants to see what plays.
        if std::mem::replace(&mut self.was_silent, meter == 0.0) && meter > 0.0 && !hold {
            session.file_in_front = false;
        }
        Scene {
            input: snapshot.reading,
            input_timeline: snapshot.timeline,
            history: snapshot.history,
            restored: snapshot.restored,
            meter,
            method,
            listen: self.listen.shown(params.listen()),
            hold,
            bypassed: params.bypass.value(),
            notation: session.notation,
            project_key: session.project_key,
            file: session.file.clone(),
            file_in_front: session.file_in_front,
        }
    }

    pub fn apply(&mut self, action: Action, setter: &ParamSetter) {
        let params = &self.params;
        match action {
            Action::SetMethod(method) => {
                self.method.set(params.method(), method);
                set(setter, &params.method, method.into());
            }
            Action::SetListen(listen) => {
                self.listen.set(params.listen(), listen);
                set(setter, &params.listen, listen.into());
            }
            Action::SetHold(hold) => {
                self.hold.set(params.hold.value(), hold);
                set(setter, &params.hold, hold);
            }
            Action::Reset => {
                params.answers.signals.reset();
                params.session.lock().file_in_front = false;
            }
            Action::SetNotation(notation) => params.session.lock().notation = notation,
            Action::SetProjectKey(key) => params.session.lock().project_key = key,
            Action::ChooseFile => self.dialog.open(params.answers.signals.repaint.clone()),
            Action::AnalyseFile(path) => {
                self.worker.start(path, self.method.shown(params.method()))
            }
            Action::CancelFile => self.worker.cancel(),
            Action::SetFileInFront(in_front) => params.session.lock().file_in_front = in_front,
        }
    }
}

fn set<P: Param>(setter: &ParamSetter, param: &P, value: P::Plain) {
    setter.begin_set_parameter(param);
    setter.set_parameter(param, value);
    setter.end_set_parameter(param);
}

#[test]
fn a_setting_shows_until_the_host_applies_it_or_another() {
    let mut listen = Pending::default();
    listen.set(Listen::Whole, Listen::Follow);
    assert_eq!(listen.shown(Listen::Whole), Listen::Follow);
    assert_eq!(listen.shown(Listen::PerSample), Listen::PerSample);
    assert_eq!(listen.shown(Listen::Whole), Listen::Whole);
}
