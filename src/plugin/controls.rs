//! The parameters. Projects depend on every id here.

use std::sync::Arc;

use nice_plug::prelude::*;

use super::link::Signals;
use crate::analysis::{Listen, Method};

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

impl From<Method> for MethodChoice {
    fn from(method: Method) -> Self {
        match method {
            Method::Learned => Self::Learned,
            Method::Classic => Self::Classic,
        }
    }
}

impl From<Listen> for ListenChoice {
    fn from(listen: Listen) -> Self {
        match listen {
            Listen::Whole => Self::Whole,
            Listen::PerSample => Self::PerSample,
            Listen::Follow => Self::Follow,
        }
    }
}

#[derive(Params)]
pub struct Controls {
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
    pub bypass: BoolParam,
}

impl Controls {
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

    pub fn method(&self) -> Method {
        match self.method.value() {
            MethodChoice::Learned => Method::Learned,
            MethodChoice::Classic => Method::Classic,
        }
    }

    pub fn listen(&self) -> Listen {
        match self.listen.value() {
            ListenChoice::Whole => Listen::Whole,
            ListenChoice::PerSample => Listen::PerSample,
            ListenChoice::Follow => Listen::Follow,
        }
    }

    pub fn is_listening(&self) -> bool {
        !self.hold.value() && !self.bypass.value()
    }
}
