//! The VST3 bundle's factory. `instance` is what it makes, and `view` is that one's editor.

mod instance;
mod parameters;
mod plug_frame;
mod readouts;
mod view;

use std::ffi::c_void;
use std::marker::PhantomData;

use nice_plug::prelude::Vst3Plugin;
use nice_plug::wrapper::vst3::PluginInfo;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComWrapper};

use self::instance::{Instance, put};

pub fn factory<P: Vst3Plugin>() -> *mut c_void {
    let factory = ComWrapper::new(Factory::<P>(PluginInfo::for_plugin::<P>(), PhantomData));
    factory.to_com_ptr::<IPluginFactory>().map_or(std::ptr::null_mut(), ComPtr::into_raw).cast()
}

struct Factory<P>(PluginInfo, PhantomData<P>);

impl<P: Vst3Plugin> Class for Factory<P> {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

/// Answers a question about the one class that there is.
///
/// # Safety
///
/// `place` is null or may be written.
unsafe fn answer<T>(class: i32, place: *mut T, value: T) -> tresult {
    unsafe { put(place, (class == 0).then_some(value)) }
}

// SAFETY, throughout: each pointer from the host is null, or as the specification describes it.
impl<P: Vst3Plugin> IPluginFactoryTrait for Factory<P> {
    unsafe fn getFactoryInfo(&self, place: *mut PFactoryInfo) -> tresult {
        unsafe { answer(0, place, self.0.create_factory_info()) }
    }

    unsafe fn countClasses(&self) -> i32 {
        1
    }

    unsafe fn getClassInfo(&self, class: i32, place: *mut PClassInfo) -> tresult {
        unsafe { answer(class, place, self.0.create_class_info()) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        wanted: FIDString,
        place: *mut *mut c_void,
    ) -> tresult {
        let is_ours = unsafe { class.cast::<[u8; 16]>().as_ref() } == Some(self.0.cid);
        if !is_ours || wanted.is_null() || place.is_null() {
            return kInvalidArgument;
        }
        let instance = Instance::<P>::new().map(ComWrapper::new);
        let Some(made) = instance.and_then(|made| made.to_com_ptr::<Vst::IComponent>()) else {
            return kInternalError;
        };
        let made = made.as_ptr().cast::<FUnknown>();
        unsafe { ((*(*made).vtbl).queryInterface)(made, wanted.cast(), place) }
    }
}

impl<P: Vst3Plugin> IPluginFactory2Trait for Factory<P> {
    unsafe fn getClassInfo2(&self, class: i32, place: *mut PClassInfo2) -> tresult {
        unsafe { answer(class, place, self.0.create_class_info_2()) }
    }
}

impl<P: Vst3Plugin> IPluginFactory3Trait for Factory<P> {
    unsafe fn getClassInfoUnicode(&self, class: i32, place: *mut PClassInfoW) -> tresult {
        unsafe { answer(class, place, self.0.create_class_info_unicode()) }
    }

    unsafe fn setHostContext(&self, _: *mut FUnknown) -> tresult {
        kResultOk
    }
}
