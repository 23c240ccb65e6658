//! The VST3 and CLAP plugin: host callbacks, parameters and saved state.

mod app;
mod controller;
mod dialog;
mod file_worker;
mod link;
mod meter;
mod params;
mod pin;
mod saved_analysis;
mod session;
mod window;
mod window_handle;
#[cfg(target_os = "linux")]
mod x11;

use std::sync::Arc;

use nice_plug::prelude::*;

use self::link::Publisher;
use self::params::KeyglassParams;
use self::window::EditorWindow;
use crate::analysis::Analyzer;

/// Asks the host for this much silence after a sound, which is how the analysis learns of its end.
const TAIL_S: f32 = 0.5;

struct Keyglass {
    params: Arc<KeyglassParams>,
    publisher: Publisher,
    /// None until the first activation.
    analyzer: Option<Analyzer>,
    /// Audio at a rate that cannot be analysed still passes through.
    rate_is_supported: bool,
    tail_samples: u32,
}

impl Default for Keyglass {
    fn default() -> Self {
        let (publisher, answers) = link::reading_channel();
        let params = Arc::new(KeyglassParams::new(answers));
        Self { params, publisher, analyzer: None, rate_is_supported: false, tail_samples: 0 }
    }
}

const fn layout(channels: u32) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: NonZeroU32::new(channels),
        main_output_channels: NonZeroU32::new(channels),
        ..AudioIOLayout::const_default()
    }
}

impl Plugin for Keyglass {
    const NAME: &str = "Keyglass";
    const VENDOR: &str = "Keyglass";
    const URL: &str = "";
    const EMAIL: &str = "";
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    const AUDIO_IO_LAYOUTS: &[AudioIOLayout] = &[layout(2), layout(1)];

    type Editor = EditorWindow;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.params.clone()
    }

    fn editor(&mut self, _: AsyncExecutor<Self>) -> Option<EditorWindow> {
        EditorWindow::new(self.params.clone())
    }

    fn filter_state(state: &mut PluginState) {
        params::drop_unusable(state);
    }

    fn activate(
        &mut self,
        _: &AudioIOLayout,
        config: &BufferConfig,
        _: &mut impl ActivateContext<Self>,
    ) -> bool {
        let rate_hz = f64::from(config.sample_rate);
        self.tail_samples = (TAIL_S * config.sample_rate) as u32;
        self.rate_is_supported = match &mut self.analyzer {
            Some(analyzer) => analyzer.set_sample_rate(rate_hz).is_ok(),
            none => {
                *none = Analyzer::new(rate_hz, self.params.method()).ok();
                none.is_some()
            }
        };
        true
    }

    fn reset(&mut self) {
        if let Some(analyzer) = &mut self.analyzer {
            analyzer.interrupt();
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        _: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let channels = buffer.as_slice_immutable();
        self.publisher.publish_peak(meter::peak(channels));
        if let Some(analyzer) = &mut self.analyzer {
            self.publisher.obey_reset(analyzer);
            if self.params.is_listening() && self.rate_is_supported {
                analyzer.set_method(self.params.method());
                analyzer.set_listen(self.params.listen());
                analyzer.process(channels);
            } else {
                analyzer.interrupt();
            }
            self.publisher.publish(analyzer);
        }
        ProcessStatus::Tail(self.tail_samples)
    }
}

// Projects find the plugin by these two ids, which must never change.
impl ClapPlugin for Keyglass {
    const CLAP_ID: &str = "audio.keyglass.keyglass";
    const CLAP_DESCRIPTION: Option<&str> = Some("Names the musical key and Camelot code");
    const CLAP_MANUAL_URL: Option<&str> = None;
    const CLAP_SUPPORT_URL: Option<&str> = None;
    const CLAP_FEATURES: &[ClapFeature] =
        &[ClapFeature::AudioEffect, ClapFeature::Analyzer, ClapFeature::Stereo, ClapFeature::Mono];
}

impl Vst3Plugin for Keyglass {
    const VST3_CLASS_ID: [u8; 16] = *b"KeyglassKeyFind1";
    const VST3_SUBCATEGORIES: &[Vst3SubCategory] =
        &[Vst3SubCategory::Fx, Vst3SubCategory::Analyzer];
}

nice_export_clap!(Keyglass);
nice_export_vst3!(Keyglass);
