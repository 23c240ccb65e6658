//! The parameters. Projects depend on every id here.

use std::sync::Arc;

use nice_plug::prelude::*;

use crate::analysis::{Listen, Method};
use crate::app::{Settings, Signals};

// Both are in the order of the library's own enums.
#[derive(Clone, Copy, Enum, PartialEq)]
pub enum MethodChoice {
    #[id = "learned"]
    Learned,
    #[id = "classic"]
    Classic,
}

#[derive(Clone, Copy, Enum, PartialEq)]
pub enum ListenChoice {
    #[id = "whole"]
    Whole,
    #[id = "per_sample"]
    #[name = "Per sample"]
    PerSample,
    #[id = "follow"]
    Follow,
}

#[derive(Params)]
pub struct KeyglassParams {
    #[id = "method"]
    pub method: EnumParam<MethodChoice>,
    #[id = "listen"]
    pub listen: EnumParam<ListenChoice>,
    #[id = "hold"]
    pub hold: BoolParam,
    /// Clears the answer each time that it is switched on.
    #[id = "reset"]
    reset: BoolParam,
    #[id = "bypass"]
    bypass: BoolParam,
}

impl KeyglassParams {
    pub fn new(signals: Arc<Signals>) -> Self {
        // A callback sees a press that comes and goes within one block, or with no audio running.
        let on_reset = Arc::new(move |on: bool| {
            if on {
                signals.reset();
            }
        });
        Self {
            method: EnumParam::new("Method", MethodChoice::Learned),
            listen: EnumParam::new("Listen", ListenChoice::Whole),
            hold: BoolParam::new("Hold", false),
            reset: BoolParam::new("Reset", false).with_callback(on_reset),
            bypass: BoolParam::new("Bypass", false).make_bypass(),
        }
    }

    pub fn settings(&self) -> Settings {
        Settings {
            method: [Method::Learned, Method::Classic][self.method.value().to_index()],
            listen: [Listen::Whole, Listen::PerSample, Listen::Follow]
                [self.listen.value().to_index()],
            hold: self.hold.value(),
            bypassed: self.bypass.value(),
        }
    }
}
