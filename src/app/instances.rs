//! All that the instances in one host share.

use super::library::LibrarySlot;
use super::project_key::ProjectKeys;

#[derive(Default)]
pub struct Instances {
    pub(super) keys: ProjectKeys,
    pub(super) library: LibrarySlot,
}

impl Instances {
    pub fn in_this_process() -> &'static Self {
        static ALL: Instances = Instances { keys: ProjectKeys::new(), library: LibrarySlot::new() };
        &ALL
    }
}
