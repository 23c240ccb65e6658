//! The waveform of the file on show.

use std::sync::Arc;

use super::input::Wake;
use super::task::Task;
use crate::files::Waveform;
use crate::sound::Sound;

#[derive(Default)]
pub struct Outline {
    pub waveform: Option<Arc<Waveform>>,
    file: Option<Arc<Sound>>,
    task: Option<Task<Option<Waveform>>>,
}

impl Outline {
    pub fn follow(&mut self, shown: Option<&Arc<Sound>>, wake: &Wake) {
        if let Some(file) =
            shown.filter(|shown| !self.file.as_ref().is_some_and(|own| own.is_same(shown)))
        {
            let own = file.clone();
            let read = move |is_cancelled: Arc<_>| {
                Waveform::of(own.path()?, own.duration_s, &is_cancelled).ok()
            };
            let task = Task::start("outline", wake.clone(), read).ok();
            *self = Self { waveform: None, file: Some(file.clone()), task };
        }
        if let Some(waveform) = Task::finish(&mut self.task) {
            self.waveform = waveform.map(Arc::new);
        }
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }
}
