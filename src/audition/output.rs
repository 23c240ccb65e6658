//! The audio thread's end. With nothing to sound, it leaves every bit of the audio as it is.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use rtrb::Consumer;
use triple_buffer::Output;

use super::command::{Command, Press, Report, TOO_LATE, Take};
use super::host_time::HostTime;
use super::level::TrackLevel;
use super::mixer::Mixer;
use super::player::Player;
use super::tape::Tape;
use crate::render::Voice;

const CHUNK_FRAMES: usize = 128;
/// The time in which a new volume comes two thirds of the way.
const VOLUME_GLIDE_S: f32 = 0.02;

/// Adds to each block what the user has asked to hear.
pub struct AuditionOutput {
    commands: Output<Command>,
    report: Arc<Report>,
    rate_hz: f32,
    level: TrackLevel,
    voice: Voice,
    /// When the press that sounds began.
    held: Option<Instant>,
    player: Player,
    volume: f32,
    mixer: Mixer,
    last_block: Instant,
}

impl AuditionOutput {
    pub(super) fn new(
        commands: Output<Command>,
        tapes: Consumer<Arc<Tape>>,
        report: Arc<Report>,
    ) -> Self {
        Self {
            commands,
            player: Player::new(tapes, report.clone()),
            report,
            rate_hz: 1.0,
            level: TrackLevel::default(),
            voice: Voice::new(1.0),
            held: None,
            volume: 1.0,
            mixer: Mixer::new(1.0),
            last_block: Instant::now(),
        }
    }

    /// A new rate ends what plays.
    pub fn set_sample_rate(&mut self, rate_hz: f64) {
        if self.report.rate_hz.swap(rate_hz, Relaxed) != rate_hz {
            (self.rate_hz, self.voice) = (rate_hz as f32, Voice::new(rate_hz));
            self.mixer = Mixer::new(self.rate_hz);
            self.player.set_sample_rate(self.rate_hz);
            let take = self.commands.read().take;
            self.refuse(take);
        }
    }

    /// `peak` is that of `channels`, up to 1. Where it may not sound, what was ordered is dropped.
    pub fn add_to(
        &mut self,
        channels: &mut [&mut [f32]],
        peak: f32,
        host: HostTime,
        may_sound: bool,
        now: Instant,
    ) {
        let last_block = std::mem::replace(&mut self.last_block, now);
        let frames = channels.first().map_or(0, |channel| channel.len());
        let Command { press, take, volume_db } = *self.commands.read();
        if !may_sound {
            return self.refuse(take);
        }
        self.level.hear(channels, self.rate_hz);
        self.mixer.note_track(peak, frames);
        let is_quiet = self.held.is_none() && self.voice.is_silent() && self.player.is_idle();
        // True of nearly every block.
        if is_quiet && press.is_none() && take.is_none() && self.mixer.leaves_track_alone() {
            return;
        }
        if now - last_block > TOO_LATE {
            self.refuse(take.filter(|take| now - take.since > TOO_LATE));
        }
        if press.is_some() || take.is_some() {
            self.report.set_served(now);
        }
        let volume = 10f32.powf(volume_db / 20.0);
        if self.voice.is_silent() && self.player.rms().is_none() {
            self.volume = volume;
        }
        self.player.follow(take.filter(|take| now < take.until), &self.level);
        self.follow(press.filter(|press| now < press.until));
        for start in (0..frames).step_by(CHUNK_FRAMES) {
            let host = host.after(start as f64 / f64::from(self.rate_hz));
            self.add_chunk(channels, start..frames.min(start + CHUNK_FRAMES), host, volume);
        }
    }

    /// Ends all at once, and `take` for good.
    fn refuse(&mut self, take: Option<Take>) {
        self.voice.cut();
        self.held = None;
        self.player.refuse(take);
        self.mixer.give_back_at_once();
    }

    fn follow(&mut self, press: Option<Press>) {
        let since = press.map(|press| press.since);
        if std::mem::replace(&mut self.held, since) == since {
            return;
        }
        self.voice.release_all();
        if let Some(Press { tone, semitones, .. }) = press {
            let rms =
                self.level.voice_rms(self.player.rms()) / (tone.notes().count() as f32).sqrt();
            tone.notes()
                .for_each(|note| self.voice.start(note.into(), f32::from(note) + semitones, rms));
        }
    }

    fn add_chunk(
        &mut self,
        channels: &mut [&mut [f32]],
        frames: Range<usize>,
        host: HostTime,
        volume: f32,
    ) {
        let peak = self.volume.max(volume) * (self.voice.peak() + self.player.peak());
        let voice = &mut [0.0; CHUNK_FRAMES][..frames.len()];
        self.voice.add_to(voice);
        let own = &mut [[0.0; 2]; CHUNK_FRAMES][..frames.len()];
        self.player.play(own, host, self.mixer.has_room_for(peak));
        let glide = (self.rate_hz * VOLUME_GLIDE_S).max(1.0).recip();
        for (frame, voice) in own.iter_mut().zip(voice) {
            self.volume += glide * (volume - self.volume);
            *frame = frame.map(|side| self.volume * (side + *voice));
        }
        self.mixer.mix(channels, frames.start, own, peak);
    }
}
