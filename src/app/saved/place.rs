//! What a project has instead of a path.

use std::path::Path;

use crate::library::Records;
use crate::sound::Place;

/// One that is not known on this computer is saved again, for the project's owner.
pub fn saved(path: Option<&Path>, unknown: Option<Place>, records: &Records) -> Option<String> {
    Some(path.and_then(|path| records.place_of(path)).or(unknown)?.to_string())
}

/// The path, or else the place that is not known.
pub fn found<'a>(saved: Option<&str>, records: &'a Records) -> (Option<&'a Path>, Option<Place>) {
    let place = saved.and_then(Place::parse);
    let path = place.and_then(|place| records.path_of(place));
    (path, place.filter(|_| path.is_none()))
}
