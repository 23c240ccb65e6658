//! The VST3 bundle's entry points. They stand in for `nice_export_vst3!`, which gives no way to
//! reach a new instance, and `processor` must mend each one.

mod processor;

use std::ffi::c_void;
use std::marker::PhantomData;

use nice_plug::prelude::Vst3Plugin;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::IAudioProcessor;
use nice_plug::wrapper::vst3::vst3::Steinberg::*;
use nice_plug::wrapper::vst3::vst3::{Class, ComPtr, ComWrapper};
use nice_plug::wrapper::vst3::{PluginInfo, Wrapper};

/// Defines the functions that a host looks for in the library.
macro_rules! export {
    ($plugin:ty) => {
        #[unsafe(export_name = "GetPluginFactory")]
        extern "system" fn vst3_factory() -> *mut std::ffi::c_void {
            $crate::plugin::vst3::factory::<$plugin>()
        }

        #[cfg_attr(windows, unsafe(export_name = "InitDll"))]
        #[cfg_attr(target_os = "macos", unsafe(export_name = "bundleEntry"))]
        #[cfg_attr(not(any(windows, target_os = "macos")), unsafe(export_name = "ModuleEntry"))]
        extern "C" fn vst3_loaded() -> bool {
            nice_plug::wrapper::setup_logger::<$plugin>();
            true
        }

        #[cfg_attr(windows, unsafe(export_name = "ExitDll"))]
        #[cfg_attr(target_os = "macos", unsafe(export_name = "bundleExit"))]
        #[cfg_attr(not(any(windows, target_os = "macos")), unsafe(export_name = "ModuleExit"))]
        extern "C" fn vst3_unloading() -> bool {
            true
        }
    };
}
pub(super) use export;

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
    if class != 0 || place.is_null() {
        return kInvalidArgument;
    }
    unsafe { place.write(value) };
    kResultOk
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
        let instance = ComWrapper::new(Wrapper::<P>::new());
        let Some(audio) = instance.as_com_ref::<IAudioProcessor>().map(|audio| audio.as_ptr())
        else {
            return kNoInterface;
        };
        unsafe {
            processor::mend(audio);
            ((*(*audio).vtbl).base.queryInterface)(audio.cast(), wanted.cast(), place)
        }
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
