//! One plugin of the release VST3 bundle, as the main thread sees it.

mod callbacks;
mod engine;
mod lanes;
mod stream;

use std::env::consts::{ARCH, OS};
use std::ffi::c_void;
use std::io::Cursor;
use std::mem::zeroed;
use std::sync::atomic::Ordering::Relaxed;
use std::thread::ThreadId;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{ComPtr, ComWrapper, Interface};

use self::callbacks::Callbacks;
use self::engine::Vst3Engine;
use self::stream::Stream;
use super::block::{LARGEST_BLOCK, Setting};
use super::plugin::{Parameter, Pixels, Plugin, Resizer, ScaleComes};
use super::processor::Processor;
use crate::bundle;

pub struct Vst3 {
    view: Option<ComPtr<IPlugView>>,
    component: ComPtr<IComponent>,
    processor: ComPtr<IAudioProcessor>,
    controller: ComPtr<IEditController>,
    callbacks: ComWrapper<Callbacks>,
    /// From the next activation on.
    pub is_offline: bool,
}

fn check(result: tresult, call: &str) -> Result<()> {
    ensure!(result == kResultOk, "{call} failed with {result}");
    Ok(())
}

fn text_of(units: &String128) -> String {
    String::from_utf16_lossy(units.split(|&unit| unit == 0).next().unwrap_or_default())
}

fn factory() -> Result<ComPtr<IPluginFactory>> {
    let (inside, entry) = match OS {
        "windows" => (format!("Contents/{ARCH}-win/Keyglass.vst3"), "InitDll"),
        "macos" => ("Contents/MacOS/Keyglass".to_owned(), "bundleEntry"),
        _ => (format!("Contents/{ARCH}-linux/Keyglass.so"), "ModuleEntry"),
    };
    let path = bundle::release()?.join(bundle::VST3).join(inside);
    crate::workspace::keep_out_of_user_folders();
    // SAFETY: the code is our own, the signatures are VST3's, and the library is never unloaded.
    unsafe {
        let library = Box::leak(Box::new(libloading::Library::new(&path)?));
        library.get::<extern "system" fn(usize) -> bool>(entry.as_bytes())?(0);
        let factory =
            library.get::<extern "system" fn() -> *mut IPluginFactory>(b"GetPluginFactory");
        ComPtr::from_raw(factory?()).context("the bundle has no factory")
    }
}

// SAFETY, throughout: the calls come in the specification's order, with pointers that outlive them.
impl Vst3 {
    pub fn new() -> Result<Self> {
        let (factory, callbacks) = (factory()?, ComWrapper::new(Callbacks::default()));
        unsafe {
            let (mut class, mut made) = (zeroed::<PClassInfo>(), std::ptr::null_mut());
            check(factory.getClassInfo(0, &mut class), "getClassInfo")?;
            let wanted = IComponent::IID.as_ptr().cast();
            check(factory.createInstance(class.cid.as_ptr(), wanted, &mut made), "createInstance")?;
            let component = ComPtr::<IComponent>::from_raw(made.cast()).context("no component")?;
            check(component.initialize(std::ptr::null_mut()), "initialize")?;
            let processor = component.cast().context("no processor")?;
            let controller: ComPtr<IEditController> = component.cast().context("no controller")?;
            let handler = callbacks.as_com_ref().context("no handler")?;
            check(controller.setComponentHandler(handler.as_ptr()), "setComponentHandler")?;
            Ok(Self { view: None, component, processor, controller, callbacks, is_offline: false })
        }
    }

    /// Sets a parameter through the controller, as a host does while no audio runs.
    pub fn set(&mut self, setting: Setting) -> Result<()> {
        let [choice, last] = setting.choice();
        check(
            unsafe { self.controller.setParamNormalized(setting.id(), choice / last) },
            "the edit",
        )
    }

    /// Makes a view and lets it go, as hosts do to learn whether there is an editor.
    pub fn has_editor(&mut self) -> bool {
        unsafe { ComPtr::from_raw(self.controller.createView(ViewType::kEditor)) }.is_some()
    }

    /// Takes the frame from the open view, and with it the run loop.
    pub fn take_frame_away(&mut self) -> Result<()> {
        check(unsafe { self.view()?.setFrame(std::ptr::null_mut()) }, "setFrame")
    }

    /// How many handlers the plugin has in the run loop.
    pub fn handlers(&self) -> usize {
        self.callbacks.handlers.lock().unwrap().len()
    }

    /// Each edit that the editor has made: the parameter, its value, and the calling thread.
    pub fn edits(&self) -> Vec<(u32, f64, ThreadId)> {
        self.callbacks.edits.lock().unwrap().clone()
    }

    /// How often the plugin has had the host read it afresh, which some take for a change.
    pub fn restarts(&self) -> usize {
        self.callbacks.restarts.load(Relaxed)
    }

    fn view(&self) -> Result<&ComPtr<IPlugView>> {
        self.view.as_ref().context("the editor is not open")
    }
}

impl Plugin for Vst3 {
    const SCALE_COMES: ScaleComes = ScaleComes::AfterAttaching;

    fn activate(&mut self, rate_hz: f64, channels: usize) -> Result<Processor> {
        let mut setup = ProcessSetup {
            processMode: if self.is_offline {
                ProcessModes_::kOffline
            } else {
                ProcessModes_::kRealtime
            } as _,
            symbolicSampleSize: SymbolicSampleSizes_::kSample32 as _,
            maxSamplesPerBlock: LARGEST_BLOCK as i32,
            sampleRate: rate_hz,
        };
        use SpeakerArr::*;
        let layouts = [kMono, kStereo, k30Cine, k40Music, k50, k51, k70Music, k71Music];
        let [mut input, mut output, mut reported] = [layouts[channels - 1]; 3];
        unsafe {
            check(self.processor.setBusArrangements(&mut input, 1, &mut output, 1), "the layout")?;
            check(self.processor.getBusArrangement(0, 0, &mut reported), "getBusArrangement")?;
            ensure!(reported == input, "the plugin chose other speakers");
            check(self.processor.setupProcessing(&mut setup), "setupProcessing")?;
            check(self.component.setActive(1), "setActive")?;
            check(self.processor.setProcessing(1), "setProcessing")?;
        }
        Ok(Processor::new(Vst3Engine::new(self.processor.clone(), rate_hz), rate_hz, channels))
    }

    fn deactivate(&mut self, _: Processor) {
        unsafe {
            check(self.processor.setProcessing(0), "setProcessing").unwrap();
            check(self.component.setActive(0), "setActive").unwrap();
        }
    }

    fn render_offline(&mut self) -> Result<()> {
        self.is_offline = true;
        Ok(())
    }

    fn state(&mut self) -> Result<Value> {
        let stream = ComWrapper::new(Stream(Default::default()));
        let pointer = stream.as_com_ref().context("no stream")?.as_ptr();
        check(unsafe { self.component.getState(pointer) }, "getState")?;
        Ok(serde_json::from_slice(stream.0.borrow().get_ref())?)
    }

    fn load_state(&mut self, json: &[u8]) -> Result<()> {
        let stream = ComWrapper::new(Stream(Cursor::new(json.to_vec()).into()));
        let stream = stream.as_com_ref().context("no stream")?;
        check(unsafe { self.component.setState(stream.as_ptr()) }, "setState")
    }

    fn parameter(&mut self, index: u32) -> Option<Parameter> {
        use ParameterInfo_::ParameterFlags_::{kCanAutomate, kIsHidden, kIsReadOnly};
        let mut info: ParameterInfo = unsafe { zeroed() };
        let result = unsafe { self.controller.getParameterInfo(index as i32, &mut info) };
        (result == kResultOk).then(|| Parameter {
            id: info.id,
            name: text_of(&info.title),
            is_read_only: info.flags & kIsReadOnly != 0,
            can_be_automated: info.flags & kCanAutomate != 0,
            is_hidden: info.flags & kIsHidden != 0,
        })
    }

    fn value(&mut self, id: u32) -> Result<f64> {
        Ok(unsafe { self.controller.getParamNormalized(id) })
    }

    fn text(&mut self, id: u32, value: f64) -> Result<String> {
        let mut text = [0; _];
        check(unsafe { self.controller.getParamStringByValue(id, value, &mut text) }, "the text")?;
        Ok(text_of(&text))
    }

    fn idle(&mut self) {
        self.callbacks.run_handlers();
    }

    fn create_editor(&mut self, resizer: Resizer) -> Result<()> {
        self.view = unsafe { ComPtr::from_raw(self.controller.createView(ViewType::kEditor)) };
        *self.callbacks.window.lock().unwrap() = Some((self.view()?.as_ptr().addr(), resizer));
        let frame = self.callbacks.as_com_ref().context("no frame")?;
        check(unsafe { self.view()?.setFrame(frame.as_ptr()) }, "setFrame")
    }

    fn set_editor_scale(&mut self, scale: f64) -> Result<()> {
        let scaling = self.view()?.cast::<IPlugViewContentScaleSupport>().context("no scaling")?;
        check(unsafe { scaling.setContentScaleFactor(scale as f32) }, "setContentScaleFactor")
    }

    fn editor_size(&mut self) -> Result<Pixels> {
        let mut size = unsafe { zeroed() };
        check(unsafe { self.view()?.getSize(&mut size) }, "getSize")?;
        Ok([size.right as u32, size.bottom as u32])
    }

    unsafe fn attach_editor(&mut self, parent: *mut c_void) -> Result<()> {
        let kind = match OS {
            "windows" => kPlatformTypeHWND,
            "macos" => kPlatformTypeNSView,
            _ => kPlatformTypeX11EmbedWindowID,
        };
        check(unsafe { self.view()?.attached(parent, kind) }, "attached")
    }

    fn resize_editor(&mut self, [width, height]: Pixels) -> Result<()> {
        let mut size = ViewRect { left: 0, top: 0, right: width as i32, bottom: height as i32 };
        check(unsafe { self.view()?.onSize(&mut size) }, "onSize")
    }

    fn destroy_editor(&mut self) {
        if let Some(view) = self.view.take() {
            unsafe {
                view.removed();
                view.setFrame(std::ptr::null_mut());
            }
        }
        *self.callbacks.window.lock().unwrap() = None;
    }
}
