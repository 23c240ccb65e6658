//! The VST3 and CLAP plugin: host callbacks, parameters and saved state.
//!
//! `audio` feeds the Analyzer and publishes what it finds. The editor's `window` and the saved `state`
//! read that through `params`, and the host through `readouts`. `mends` stands between the host and nice-plug.

mod audio;
mod controls;
mod lock;
mod mends;
mod params;
mod readouts;
mod state;
mod window;

use std::sync::Arc;
use std::time::Instant;

use fearless_simd::Level;
use nice_plug::prelude::*;

use self::audio::meter;
use self::audio::song_place::SongPlace;
use self::params::KeyglassParams;
use self::window::EditorWindow;
use crate::audition::{self, Speaker};

struct Keyglass {
    params: Arc<KeyglassParams>,
    speaker: Speaker,
    simd: Level,
    tail_samples: u32,
}

impl Default for Keyglass {
    fn default() -> Self {
        let (remote, speaker) = audition::channel();
        let params = Arc::new(KeyglassParams::new(remote));
        mends::introduce(&params);
        Self { params, speaker, simd: Level::new(), tail_samples: 0 }
    }
}

const fn layout(channels: u32, name: &'static str) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: NonZeroU32::new(channels),
        main_output_channels: NonZeroU32::new(channels),
        names: PortNames { layout: Some(name), ..PortNames::const_default() },
        ..AudioIOLayout::const_default()
    }
}

impl Plugin for Keyglass {
    const NAME: &str = "Keyglass";
    const VENDOR: &str = "Keyglass";
    const URL: &str = "";
    const EMAIL: &str = "";
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    // The first is the default, and CLAP projects know each by its place.
    const AUDIO_IO_LAYOUTS: &[AudioIOLayout] = &[
        layout(2, "Stereo"),
        layout(1, "Mono"),
        layout(3, "LCR"),
        layout(4, "Quad"),
        layout(5, "5.0"),
        layout(6, "5.1"),
        layout(7, "7.0"),
        layout(8, "7.1"),
    ];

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
        params::prepare_for_loading(state);
    }

    fn activate(
        &mut self,
        _: &AudioIOLayout,
        config: &BufferConfig,
        _: &mut impl ActivateContext<Self>,
    ) -> bool {
        self.tail_samples = mends::tail_samples(config.sample_rate.into());
        let is_offline = config.process_mode == ProcessMode::Offline;
        self.params.signals.set_offline(is_offline);
        self.speaker.set_sample_rate(config.sample_rate.into());
        self.params.answer.ear.wait_for(|ear| ear.activate(config.sample_rate.into(), is_offline));
        true
    }

    fn reset(&mut self) {
        self.params.answer.ear.if_free(|ear| ear.stop());
    }

    fn stop_processing(&mut self) {
        self.reset();
    }

    fn deactivate(&mut self) {
        self.params.answer.ear.wait_for(|ear| ear.stop());
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let (params, place, now) =
            (&self.params, SongPlace::of(context.transport()), Instant::now());
        let peak = meter::peak(self.simd, buffer.as_slice_immutable());
        // The analysis comes first, and so never hears what the speaker adds.
        params.answer.ear.if_free(|ear| ear.hear(buffer.as_slice_immutable(), peak, &place, now));
        self.speaker.add_to(buffer.as_slice(), peak, params.may_sound(), now);
        ProcessStatus::Tail(self.tail_samples)
    }
}

// Projects find the plugin by these two ids, which must never change.
impl ClapPlugin for Keyglass {
    const CLAP_ID: &str = "audio.keyglass.keyglass";
    const CLAP_DESCRIPTION: Option<&str> = Some("Names the key, Camelot code, tempo and chords");
    const CLAP_MANUAL_URL: Option<&str> = None;
    const CLAP_SUPPORT_URL: Option<&str> = None;
    const CLAP_FEATURES: &[ClapFeature] = &[
        ClapFeature::AudioEffect,
        ClapFeature::Analyzer,
        ClapFeature::Stereo,
        ClapFeature::Mono,
        ClapFeature::Surround,
    ];
}

impl Vst3Plugin for Keyglass {
    const VST3_CLASS_ID: [u8; 16] = *b"KeyglassKeyFind1";
    const VST3_SUBCATEGORIES: &[Vst3SubCategory] =
        &[Vst3SubCategory::Fx, Vst3SubCategory::Analyzer];
}

mends::export!(Keyglass);
