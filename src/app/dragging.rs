//! Makes the fitted file for a drag. The system's drag begins once that is there.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::input::Wake;
use super::task::Task;
use crate::files::unfinished::remove_unfinished_copies;
use crate::fitted::{Plan, write_fitted};

const NO_HOME: &str = "It cannot be dragged: there is no home folder to keep it in.";

#[derive(Default)]
pub struct Dragging {
    /// Whether the button has been down since the drag began.
    pub is_held: bool,
    task: Option<Task<Result<Made, String>>>,
    /// The plan that it is for.
    plan: Option<Plan>,
    /// A song takes seconds, and must not take them again for a second try.
    last: Option<Made>,
}

#[derive(Clone)]
struct Made {
    plan: Plan,
    path: PathBuf,
    /// Of the source and of the fitted file.
    stamps: [Option<(u64, SystemTime)>; 2],
}

fn stamp(path: &Path) -> Option<(u64, SystemTime)> {
    path.metadata().and_then(|metadata| Ok((metadata.len(), metadata.modified()?))).ok()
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
        if self.is_busy() && self.plan.as_ref() == Some(&plan) {
            return Ok(());
        }
        let (folder, last) =
            (folder.ok_or(NO_HOME)?, self.last.clone().filter(|last| last.plan == plan));
        self.plan = Some(plan.clone());
        let make = move |is_cancelled| {
            let source = stamp(&plan.path);
            if let Some(last) = last.filter(|last| last.stamps == [source, stamp(&last.path)]) {
                return Ok(last);
            }
            remove_unfinished_copies(&folder);
            let path =
                write_fitted(&plan, &folder, is_cancelled).map_err(|error| error.to_string())?;
            Ok(Made { stamps: [source, stamp(&path)], plan, path })
        };
        self.task =
            Some(Task::start("drag", wake.clone(), make).map_err(|error| error.to_string())?);
        Ok(())
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }

    pub fn finish(&mut self) -> Option<Result<PathBuf, String>> {
        Some(Task::finish(&mut self.task)?.map(|made| self.last.insert(made).path.clone()))
    }
}
