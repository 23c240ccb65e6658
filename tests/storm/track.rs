//! One instance in the storm, with an audio thread that automates every parameter.

use std::sync::{Arc, Mutex};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use keyglass::analysis::{Listen, Method};
use xtask::host::{AudioThread, EditorWindow, Monitor, Plugin, Processor, Setting, Transport};
use xtask::synth;

use crate::common::answer;

const RATES_HZ: [f64; 6] = [8000.0, 22_050.0, 44_100.0, 48_000.0, 96_000.0, 192_000.0];
/// A block that is under way, at its longest, and the fade.
const LAST_SOUND_S: f64 = 0.4;

pub struct Track<P> {
    pub plugin: P,
    pub window: Option<EditorWindow>,
    /// None while the host sleeps.
    audio: Option<AudioThread>,
    monitor: Arc<Mutex<Monitor>>,
}

impl<P: Plugin> Track<P> {
    pub fn new(plugin: P, rng: &mut Rng) -> Result<Self> {
        let mut track = Self { plugin, window: None, audio: None, monitor: Arc::default() };
        track.play(rng).map(|()| track)
    }

    /// At a new rate, and with new channels.
    pub fn play(&mut self, rng: &mut Rng) -> Result<()> {
        self.stop()?;
        let (rate_hz, channels) = (RATES_HZ[rng.usize(..RATES_HZ.len())], rng.usize(1..=8));
        let processor = self.plugin.activate(rate_hz, channels)?;
        let mut audio = synth::music("Am".parse()?, rate_hz, 1).then_silence(0.6);
        audio.channels[0][5000..5003].copy_from_slice(&[f32::NAN, f32::INFINITY, 1e-41]);
        // Some tracks are calm enough to reach an answer.
        let (mut rng, blocks_per_change) = (rng.fork(), [1, 8, 600][rng.usize(..3)]);
        let prepare = move |processor: &mut Processor| {
            if rng.usize(..blocks_per_change) == 0 {
                (0..rng.u8(1..4)).for_each(|_| processor.set(Setting::random(&mut rng)));
            }
            match rng.u16(..600) {
                0 => processor.reset(),
                1 => processor.flush(),
                2 => {
                    let (bpm, position_s) = (60.0 + 120.0 * rng.f64(), 100.0 * rng.f64());
                    let position_s = rng.bool().then_some(position_s);
                    processor.transport = rng.bool().then_some(Transport::new(bpm, position_s));
                }
                _ => {}
            }
            rng.usize(1..=2048)
        };
        self.audio = Some(AudioThread::watched_by(
            self.monitor.clone(),
            processor,
            Arc::new(audio),
            prepare,
        )?);
        Ok(())
    }

    pub fn stop(&mut self) -> Result<()> {
        if let Some(audio) = self.audio.take() {
            self.plugin.deactivate(audio.stop()?);
        }
        Ok(())
    }

    pub fn close_editor(&mut self) {
        if let Some(window) = self.window.take() {
            window.close(&mut self.plugin);
            let allowed_s = &mut self.monitor.lock().unwrap().allowed_s;
            *allowed_s = allowed_s.min(LAST_SOUND_S);
        }
    }

    /// Until the editor closes. At all other times the audio must pass bit for bit.
    pub fn allow_sound(&self) {
        self.monitor.lock().unwrap().allowed_s = f64::INFINITY;
    }

    pub fn remove(mut self) -> Result<()> {
        self.close_editor();
        self.stop()
    }

    /// Whatever it has been through, it must still work.
    pub fn check(&mut self) -> Result<()> {
        self.close_editor();
        self.stop()?;
        let mut processor = self.plugin.activate(48_000.0, 2)?;
        // An edit from the editor may still be on its way.
        processor.flush();
        let usual = [Setting::Method(Method::Learned), Setting::Listen(Listen::Whole)];
        let switches = [Setting::Hold(false), Setting::Bypass(false), Setting::Reset(false)];
        usual.into_iter().chain(switches).for_each(|setting| processor.set(setting));
        processor.set(Setting::Reset(true));
        processor.play(&synth::music("Eb".parse()?, 48_000.0, 1)).context("it would not play")?;
        self.plugin.deactivate(processor);
        let answer = answer(&mut self.plugin);
        ensure!(answer == "Eb major", "it heard {answer}");
        Ok(())
    }
}
