//! All that a project saves: the parameters, and the persisted fields.

use std::sync::Arc;

use nice_plug::params::internals::ParamPtr;
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::*;

use super::answers::Answers;
use super::controls::Controls;
use super::ear::SharedEar;
use super::link::{Signals, reading_channel};
use super::mends::Inside;
use super::project_key::{IN_THIS_HOST, ProjectKey};
use super::saved_analysis;
use super::session::SharedSession;
use super::wishes::{SavedWishes, Wishes};

#[derive(Params)]
pub struct KeyglassParams {
    #[nested]
    pub controls: Arc<Controls>,
    #[persist = "analysis"]
    pub answers: Answers,
    #[persist = "editor"]
    pub session: SharedSession,
    #[persist = "wanted"]
    pub wishes: Wishes,
}

impl KeyglassParams {
    pub fn with_ear() -> (Self, Arc<SharedEar>) {
        let signals = Arc::new(Signals::default());
        let controls = Arc::new(Controls::new(signals.clone()));
        let (publisher, output) = reading_channel(signals.clone());
        let ear = Arc::new(SharedEar::new(controls.clone(), publisher));
        let wishes = Wishes::new(controls.clone(), signals.clone());
        let session = SharedSession::new(ProjectKey::join(&IN_THIS_HOST, signals.repaint.clone()));
        let answers = Answers::new(signals, controls.clone(), ear.clone(), output);
        (Self { controls, answers, session, wishes }, ear)
    }
}

impl Inside for KeyglassParams {
    fn repaint(&self) {
        self.answers.signals.repaint.request_repaint();
    }

    fn set_host_scale(&self, scale: f64) {
        self.answers.signals.set_host_scale(scale);
    }
}

/// Empties state from a newer version, grants the wishes in any other, and removes bad values.
pub fn prepare_for_loading(state: &mut PluginState) {
    if state.fields.get("analysis").is_some_and(|json| saved_analysis::is_newer(json)) {
        state.params.clear();
        state.fields.clear();
        return;
    }
    // Even a state without the field must load it, as that ends the present wishes.
    let wishes = state.fields.insert("wanted".to_owned(), "{}".to_owned()).unwrap_or_default();
    state.params.extend(serde_json::from_str::<SavedWishes>(&wishes).unwrap_or_default());
    drop_unusable(state, &Controls::new(Arc::default()));
}

/// nice-plug sets a number unchecked, and panics later on a choice that does not exist.
fn drop_unusable(state: &mut PluginState, params: &impl Params) {
    let params = params.param_map();
    state.params.retain(|id, value| {
        let Some(&(_, param, _)) = params.iter().find(|param| param.0 == *id) else { return false };
        // SAFETY: `params` is borrowed, so all that it points to is alive.
        let [first, last] = [0.0, 1.0].map(|end| unsafe { param.preview_plain(end) });
        let range = first.min(last)..=first.max(last);
        match (param, value) {
            (ParamPtr::BoolParam(_), ParamValue::Bool(_)) => true,
            (ParamPtr::EnumParam(_), ParamValue::String(_)) => true,
            (ParamPtr::FloatParam(_), ParamValue::F32(number)) => range.contains(number),
            (ParamPtr::EnumParam(_) | ParamPtr::IntParam(_), ParamValue::I32(number)) => {
                range.contains(&(*number as f32))
            }
            _ => false,
        }
    });
}

#[test]
fn each_parameter_keeps_values_of_its_own_type_and_range() {
    #[derive(Params)]
    struct Numbers {
        #[id = "gain"]
        gain: FloatParam,
        #[id = "steps"]
        steps: IntParam,
        #[nested]
        controls: Controls,
    }
    let params = Numbers {
        gain: FloatParam::new("Gain", 0.0, FloatRange::Linear { min: -6.0, max: 6.0 }),
        steps: IntParam::new("Steps", 0, IntRange::Linear { min: -12, max: 12 }),
        controls: Controls::new(Arc::default()),
    };
    for (id, value, is_kept) in [
        ("gain", ParamValue::F32(-6.0), true),
        ("gain", ParamValue::F32(7.0), false),
        ("gain", ParamValue::F32(f32::NAN), false),
        ("gain", ParamValue::Bool(true), false),
        ("steps", ParamValue::I32(12), true),
        ("steps", ParamValue::I32(13), false),
        ("listen", ParamValue::String("follow".to_owned()), true),
        ("listen", ParamValue::I32(3), false),
        ("hold", ParamValue::Bool(true), true),
        ("hold", ParamValue::F32(1.0), false),
    ] {
        let values = [(id.to_owned(), value.clone())].into();
        let mut state = PluginState { version: String::new(), params: values, fields: [].into() };
        drop_unusable(&mut state, &params);
        assert_eq!(state.params.contains_key(id), is_kept, "{id} {value:?}");
    }
}
