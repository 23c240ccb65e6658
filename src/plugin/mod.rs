//! The VST3 and CLAP plugin, which wires the `app` to a host and a `window`.
//!
//! `params` are the host's parameters, `instance` is what it saves and loads, and `workarounds` stand
//! between it and nice-plug.

mod instance;
mod params;
mod pending_edits;
mod window;
mod workarounds;

use std::sync::Arc;
use std::time::Instant;

use fearless_simd::Level;
use nice_plug::prelude::*;
use nice_plug_egui::RepaintNotifier;

use self::instance::Instance;
use self::params::KeyglassParams;
use self::pending_edits::PendingEdits;
use self::window::{EditorWindow, home_folder, lower_priority};
use crate::app::{App, Instances, Services, SharedListener, Signals, SongPlace, peak};
use crate::audition::AuditionOutput;
use crate::library::{cache_folder, data_folder};

struct Keyglass {
    instance: Arc<Instance>,
    listener: Arc<SharedListener>,
    output: AuditionOutput,
    simd: Level,
    tail_samples: u32,
}

impl Default for Keyglass {
    fn default() -> Self {
        let repaint = RepaintNotifier::default();
        let window = repaint.clone();
        let signals = Arc::new(Signals::new(move || window.request_repaint()));
        let services = Services {
            signals: signals.clone(),
            cache_folder: cache_folder(),
            data_folder: data_folder(),
            home_folder: home_folder(),
            lower_priority,
        };
        let (app, listener, output) =
            App::new(services, Instances::in_this_process(), Instant::now());
        let params = Arc::new(KeyglassParams::new(signals.clone()));
        let pending_edits = PendingEdits::new(params.clone(), signals.clone());
        let instance =
            Arc::new(Instance { params, pending_edits, app: app.into(), signals, repaint });
        workarounds::register_plugin(&instance);
        Self { instance, listener, output, simd: Level::new(), tail_samples: 0 }
    }
}

fn song_place(transport: &Transport) -> SongPlace {
    SongPlace {
        sample: transport.pos_samples().filter(|_| transport.playing),
        bpm: transport.tempo.filter(|bpm| (1.0..=1000.0).contains(bpm)).map(|bpm| bpm as f32),
        time_signature: [transport.time_sig_numerator, transport.time_sig_denominator],
        beat: transport.pos_beats().filter(|_| transport.playing),
        bar_start: transport.bar_start_pos_beats,
        bar_number: transport.bar_number,
        cycle: transport.loop_range_beats.map(Into::into),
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
        self.instance.clone()
    }

    fn editor(&mut self, _: AsyncExecutor<Self>) -> Option<EditorWindow> {
        EditorWindow::new(self.instance.clone())
    }

    fn filter_state(state: &mut PluginState) {
        instance::prepare_for_loading(state);
    }

    fn activate(
        &mut self,
        _: &AudioIOLayout,
        config: &BufferConfig,
        _: &mut impl ActivateContext<Self>,
    ) -> bool {
        let (rate_hz, method) = (config.sample_rate.into(), self.instance.params.settings().method);
        let is_offline = config.process_mode == ProcessMode::Offline;
        self.tail_samples = workarounds::tail_samples(rate_hz);
        self.instance.signals.set_offline(is_offline);
        self.output.set_sample_rate(rate_hz);
        self.listener.wait_for(|listener| listener.activate(rate_hz, is_offline, method));
        true
    }

    fn reset(&mut self) {
        self.listener.if_free(|listener| listener.stop(self.instance.params.settings()));
    }

    fn stop_processing(&mut self) {
        self.reset();
    }

    fn deactivate(&mut self) {
        self.listener.wait_for(|listener| listener.stop(self.instance.params.settings()));
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let (settings, place) = (self.instance.params.settings(), song_place(context.transport()));
        let (channels, now) = (buffer.as_slice_immutable(), Instant::now());
        let peak = peak(self.simd, channels);
        // The analysis comes first, and so never hears what we add.
        let time = self
            .listener
            .if_free(|listener| listener.process(channels, peak, &place, settings, now));
        let may_sound = !settings.bypassed && !self.instance.signals.is_offline();
        self.output.add_to(buffer.as_slice(), peak, time.unwrap_or_default(), may_sound, now);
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

workarounds::export!(Keyglass);
