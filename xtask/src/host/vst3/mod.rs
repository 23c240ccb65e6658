//! The release VST3 bundle in a host of one thread.

mod callbacks;
mod stream;

use std::env::consts::ARCH;
use std::ffi::c_void;
use std::io::Cursor;
use std::mem::zeroed;
use std::thread::ThreadId;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{ComPtr, ComWrapper, Interface};

use self::callbacks::Callbacks;
use self::stream::Stream;
use super::plugin::{Pixels, Plugin};
use crate::audio::Audio;
use crate::bundle;

const BLOCK_SAMPLES: usize = 512;

pub struct Vst3 {
    view: Option<ComPtr<IPlugView>>,
    component: ComPtr<IComponent>,
    processor: ComPtr<IAudioProcessor>,
    controller: ComPtr<IEditController>,
    callbacks: ComWrapper<Callbacks>,
    /// The place in the song while the transport rolls.
    pub position: Option<i64>,
}

fn check(result: tresult, call: &str) -> Result<()> {
    ensure!(result == kResultOk, "{call} failed with {result}");
    Ok(())
}

fn factory() -> Result<ComPtr<IPluginFactory>> {
    let inside = match cfg!(windows) {
        true => format!("Contents/{ARCH}-win/Keyglass.vst3"),
        false => format!("Contents/{ARCH}-linux/Keyglass.so"),
    };
    let path = bundle::release()?.join(bundle::VST3).join(inside);
    // SAFETY: the code is our own, the signatures are VST3's, and the library is never unloaded.
    unsafe {
        let library = Box::leak(Box::new(libloading::Library::new(&path)?));
        let entry: &[u8] = if cfg!(windows) { b"InitDll" } else { b"ModuleEntry" };
        library.get::<extern "system" fn(usize) -> bool>(entry)?(0);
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
            Ok(Self { view: None, component, processor, controller, callbacks, position: None })
        }
    }

    pub fn activate(&mut self, rate_hz: f64, channels: usize, is_offline: bool) -> Result<()> {
        let mut setup = ProcessSetup {
            processMode: if is_offline { ProcessModes_::kOffline } else { ProcessModes_::kRealtime }
                as _,
            symbolicSampleSize: SymbolicSampleSizes_::kSample32 as _,
            maxSamplesPerBlock: BLOCK_SAMPLES as i32,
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
            check(self.processor.setProcessing(1), "setProcessing")
        }
    }

    pub fn deactivate(&mut self) -> Result<()> {
        unsafe {
            check(self.processor.setProcessing(0), "setProcessing")?;
            check(self.component.setActive(0), "setActive")
        }
    }

    /// Plays all of `audio`, which has the layout's channels, and returns what came out.
    pub fn play(&mut self, audio: &Audio) -> Result<Audio> {
        let (mut input, mut output) = (audio.clone(), audio.clone().amplified(0.0));
        for start in (0..audio.frames()).step_by(BLOCK_SAMPLES) {
            let length = BLOCK_SAMPLES.min(audio.frames() - start);
            let mut starts = [&mut input, &mut output].map(|audio| {
                audio.channels.iter_mut().map(|c| c[start..].as_mut_ptr()).collect::<Vec<_>>()
            });
            let [mut inputs, mut outputs] = starts.each_mut().map(|starts| AudioBusBuffers {
                numChannels: starts.len() as i32,
                silenceFlags: 0,
                __field0: AudioBusBuffers__type0 { channelBuffers32: starts.as_mut_ptr() },
            });
            unsafe {
                let playing = ProcessContext_::StatesAndFlags_::kPlaying;
                let mut context = ProcessContext {
                    state: self.position.map_or(0, |_| playing as _),
                    projectTimeSamples: self.position.unwrap_or(0),
                    ..zeroed()
                };
                let mut data = ProcessData {
                    numSamples: length as i32,
                    numInputs: 1,
                    numOutputs: 1,
                    inputs: &mut inputs,
                    outputs: &mut outputs,
                    processContext: &mut context,
                    ..zeroed()
                };
                check(self.processor.process(&mut data), "process")?;
            }
            self.position = self.position.map(|position| position + length as i64);
        }
        Ok(output)
    }

    pub fn load(&mut self, json: &[u8]) -> Result<()> {
        let stream = ComWrapper::new(Stream(Cursor::new(json.to_vec()).into()));
        let stream = stream.as_com_ref().context("no stream")?;
        check(unsafe { self.component.setState(stream.as_ptr()) }, "setState")
    }

    /// Each edit that the editor has made: the parameter, its value, and the calling thread.
    pub fn edits(&self) -> Vec<(u32, f64, ThreadId)> {
        self.callbacks.edits.lock().unwrap().clone()
    }

    fn view(&self) -> Result<&ComPtr<IPlugView>> {
        self.view.as_ref().context("the editor is not open")
    }
}

impl Plugin for Vst3 {
    fn state(&mut self) -> Result<Value> {
        let stream = ComWrapper::new(Stream(Default::default()));
        let pointer = stream.as_com_ref().context("no stream")?.as_ptr();
        check(unsafe { self.component.getState(pointer) }, "getState")?;
        Ok(serde_json::from_slice(stream.0.borrow().get_ref())?)
    }

    fn idle(&mut self) -> Option<Pixels> {
        self.callbacks.run_handler();
        self.callbacks.size.lock().ok()?.take()
    }

    fn create_editor(&mut self, _: f64) -> Result<Pixels> {
        unsafe {
            self.view = ComPtr::from_raw(self.controller.createView(ViewType::kEditor));
            let (frame, mut size) = (self.callbacks.as_com_ref().context("no frame")?, zeroed());
            check(self.view()?.setFrame(frame.as_ptr()), "setFrame")?;
            check(self.view()?.getSize(&mut size), "getSize")?;
            Ok([size.right as u32, size.bottom as u32])
        }
    }

    unsafe fn show_editor(&mut self, parent: *mut c_void, scale: f64) -> Result<()> {
        let kind = if cfg!(windows) { kPlatformTypeHWND } else { kPlatformTypeX11EmbedWindowID };
        let scaling = self.view()?.cast::<IPlugViewContentScaleSupport>().context("no scaling")?;
        unsafe {
            check(self.view()?.attached(parent, kind), "attached")?;
            check(scaling.setContentScaleFactor(scale as f32), "setContentScaleFactor")
        }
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
    }
}
