//! nice-plug sets a loaded number unchecked, and panics later on a choice that does not exist.

use nice_plug::params::internals::ParamPtr;
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::*;

pub fn drop_unusable(state: &mut PluginState, params: &impl Params) {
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
    use crate::plugin::params::KeyglassParams;
    #[derive(Params)]
    struct Numbers {
        #[id = "gain"]
        gain: FloatParam,
        #[id = "steps"]
        steps: IntParam,
        #[nested]
        controls: KeyglassParams,
    }
    let params = Numbers {
        gain: FloatParam::new("Gain", 0.0, FloatRange::Linear { min: -6.0, max: 6.0 }),
        steps: IntParam::new("Steps", 0, IntRange::Linear { min: -12, max: 12 }),
        controls: KeyglassParams::new(Default::default()),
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
