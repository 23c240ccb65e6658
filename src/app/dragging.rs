//! Makes the fitted file for a drag. The system's drag begins once that is there.

use std::path::PathBuf;

use super::input::Wake;
use super::task::Task;
use crate::files::Stamp;
use crate::files::unfinished::remove_unfinished_copies;
use crate::fitted::{Plan, WriteError, write_fitted};

const NO_HOME: &str = "It cannot be dragged: there is no home folder to keep it in.";

#[derive(Default)]
pub struct Dragging {
    /// Whether the button has been down since the drag began.
    pub is_held: bool,
    /// A file that is to go as it is.
    pub original: Option<PathBuf>,
    task: Option<Task<Result<Made, WriteError>>>,
    /// The plan that it is for.
    plan: Option<Plan>,
    /// A song takes seconds, and must not take them again for a second try.
    last: Option<Made>,
}

#[derive(Clone)]
struct Made {
    plan: Plan,
    path: PathBuf,
    /// Of the fitted file.
    stamp: Stamp,
}

impl Dragging {
    /// Each error is what the user should be told.
    pub fn start(
        &mut self,
        plan: Plan,
        folder: Option<PathBuf>,
        wake: &Wake,
    ) -> Result<(), String> {
        self.is_held = true;
        if self.task.is_some() && self.plan.as_ref() == Some(&plan) {
            return Ok(());
        }
        let (folder, last) =
            (folder.ok_or(NO_HOME)?, self.last.clone().filter(|last| last.plan == plan));
        self.plan = Some(plan.clone());
        let make = move |is_cancelled| {
            plan.stamp.check(&plan.path)?;
            if let Some(last) = last.filter(|last| last.stamp.check(&last.path).is_ok()) {
                return Ok(last);
            }
            remove_unfinished_copies(&folder);
            let path = write_fitted(&plan, &folder, is_cancelled)?;
            Ok(Made { stamp: Stamp::of(&path)?.0, plan, path })
        };
        self.task =
            Some(Task::start("drag", wake.clone(), make).map_err(|error| error.to_string())?);
        Ok(())
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some() || self.original.is_some()
    }

    pub fn finish(&mut self) -> Option<Result<PathBuf, WriteError>> {
        if let Some(path) = self.original.take() {
            return Some(Ok(path));
        }
        Some(Task::finish(&mut self.task)?.map(|made| self.last.insert(made).path.clone()))
    }
}
