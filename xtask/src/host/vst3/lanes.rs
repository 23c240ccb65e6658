//! The changes of parameters that go into a VST3 block, and those that come out of it.

use std::cell::{Cell, RefCell};
use std::ptr::null_mut;

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{kInvalidArgument, kNotImplemented, kResultOk, tresult};
use vst3::{Class, ComWrapper};

use crate::host::block::{Setting, Told};

/// More than the plugin has parameters.
const LANES: usize = 16;

/// The lanes that are in use come first.
pub struct Automation([ComWrapper<Lane>; LANES]);

/// The points of one parameter.
struct Lane(RefCell<Vec<Setting>>);

impl Class for Automation {
    type Interfaces = (IParameterChanges,);
}

impl Class for Lane {
    type Interfaces = (IParamValueQueue,);
}

impl Automation {
    pub fn new() -> Self {
        Self(std::array::from_fn(|_| ComWrapper::new(Lane(Vec::with_capacity(16).into()))))
    }

    pub fn fill(&self, settings: &[Setting]) {
        self.0.iter().for_each(|lane| lane.0.borrow_mut().clear());
        for &setting in settings {
            let fits = |first: &Setting| first.id() == setting.id();
            if let Some(lane) = self.0.iter().find(|lane| lane.0.borrow().first().is_none_or(fits))
            {
                lane.0.borrow_mut().push(setting);
            }
        }
    }
}

impl IParameterChangesTrait for Automation {
    unsafe fn getParameterCount(&self) -> i32 {
        self.0.iter().take_while(|lane| !lane.0.borrow().is_empty()).count() as i32
    }

    unsafe fn getParameterData(&self, index: i32) -> *mut IParamValueQueue {
        let lane = self.0.get(index as usize).and_then(ComWrapper::as_com_ref);
        lane.map_or(null_mut(), |lane| lane.as_ptr())
    }

    unsafe fn addParameterData(&self, _: *const u32, _: *mut i32) -> *mut IParamValueQueue {
        null_mut()
    }
}

impl IParamValueQueueTrait for Lane {
    unsafe fn getParameterId(&self) -> u32 {
        self.0.borrow().first().map_or(kNoParamId, |setting| setting.id())
    }

    unsafe fn getPointCount(&self) -> i32 {
        self.0.borrow().len() as i32
    }

    unsafe fn getPoint(&self, index: i32, offset: *mut i32, value: *mut f64) -> tresult {
        let Some([choice, last]) = self.0.borrow().get(index as usize).map(|point| point.choice())
        else {
            return kInvalidArgument;
        };
        // SAFETY: the plugin passes two variables of its own.
        unsafe { (*offset, *value) = (0, choice / last) };
        kResultOk
    }

    unsafe fn addPoint(&self, _: i32, _: f64, _: *mut i32) -> tresult {
        kNotImplemented
    }
}

/// It takes what the plugin adds, and gives nothing back to it.
pub struct Outlet(ComWrapper<OutletLane>);

struct OutletLane {
    /// Of the parameter that was last asked for.
    id: Cell<u32>,
    points: RefCell<Vec<(u32, f64)>>,
}

impl Class for Outlet {
    type Interfaces = (IParameterChanges,);
}

impl Class for OutletLane {
    type Interfaces = (IParamValueQueue,);
}

impl Outlet {
    pub fn new() -> Self {
        let points = Vec::with_capacity(LANES).into();
        Self(ComWrapper::new(OutletLane { id: kNoParamId.into(), points }))
    }

    pub fn empty_into(&self, told: &mut Told) {
        self.0.points.borrow_mut().drain(..).for_each(|(id, value)| told.note(id, value));
    }
}

impl IParameterChangesTrait for Outlet {
    unsafe fn getParameterCount(&self) -> i32 {
        0
    }

    unsafe fn getParameterData(&self, _: i32) -> *mut IParamValueQueue {
        null_mut()
    }

    unsafe fn addParameterData(&self, id: *const u32, _: *mut i32) -> *mut IParamValueQueue {
        // SAFETY: the plugin passes a variable of its own.
        self.0.id.set(unsafe { *id });
        self.0.as_com_ref().map_or(null_mut(), |lane| lane.as_ptr())
    }
}

impl IParamValueQueueTrait for OutletLane {
    unsafe fn getParameterId(&self) -> u32 {
        self.id.get()
    }

    unsafe fn getPointCount(&self) -> i32 {
        0
    }

    unsafe fn getPoint(&self, _: i32, _: *mut i32, _: *mut f64) -> tresult {
        kInvalidArgument
    }

    unsafe fn addPoint(&self, _: i32, value: f64, _: *mut i32) -> tresult {
        self.points.borrow_mut().push((self.id.get(), value));
        kResultOk
    }
}
