//! The model as a project keeps it, in two fields of JSON. docs/architecture.md describes them.
//!
//! `answer` is the input's sound, and `session` all else. The other files are their parts.

mod analysis;
mod answer;
mod detail;
mod file;
mod label;
mod place;
mod session;

use std::collections::BTreeMap;

use self::analysis::has_newer_version;
pub use self::answer::OwnStates;
use self::answer::SavedAnswer;
use self::session::SavedSession;
use super::input::Settings;
use super::model::Model;
use crate::library::Records;

const ANSWER: &str = "analysis";
const SESSION: &str = "editor";

/// Each name, with its JSON.
pub type Fields = BTreeMap<String, String>;

pub fn is_newer(fields: &Fields) -> bool {
    fields.get(ANSWER).is_some_and(|json| has_newer_version(json))
}

pub fn write(model: &Model, own_states: &mut OwnStates, records: &Records) -> Fields {
    let answer = SavedAnswer::of(&model.input.sound);
    own_states.add(&answer, model.input.id);
    let session = SavedSession::of(model, records);
    let fields =
        [(ANSWER, serde_json::to_string(&answer)), (SESSION, serde_json::to_string(&session))];
    fields.into_iter().filter_map(|(name, json)| Some((name.to_owned(), json.ok()?))).collect()
}

pub fn read(
    fields: &Fields,
    model: &mut Model,
    own_states: &OwnStates,
    settings: Settings,
    records: &Records,
) {
    let json = |name| fields.get(name).map_or("", String::as_str);
    if let Ok(answer) = serde_json::from_str::<SavedAnswer>(json(ANSWER)) {
        answer.load(model, own_states, settings);
    }
    if let Ok(session) = serde_json::from_str::<SavedSession>(json(SESSION)) {
        session.load(model, records);
    }
}
