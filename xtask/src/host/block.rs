//! All that the host has for the plugin in one call of the audio thread, in either format.

use anyhow::Result;
use keyglass::analysis::{Listen, Method};

pub const LARGEST_BLOCK: usize = 8192;
pub const MOST_CHANNELS: usize = 8;

#[derive(Clone, Copy, Debug)]
pub enum Setting {
    Method(Method),
    Listen(Listen),
    Hold(bool),
    Reset(bool),
    Bypass(bool),
}

impl Setting {
    /// The number that a host keeps in a project, so that a change to one fails the tests.
    pub fn id(self) -> u32 {
        match self {
            Self::Method(_) => 1_069_928_673,
            Self::Listen(_) => 1_044_975_047,
            Self::Hold(_) => 3_208_383,
            Self::Reset(_) => 108_404_047,
            Self::Bypass(_) => 773_352_680,
        }
    }

    /// Its place among the parameter's choices, and the last place.
    pub fn choice(self) -> [f64; 2] {
        let choice = match self {
            Self::Method(method) => [method as u8, 1],
            Self::Listen(listen) => [listen as u8, 2],
            Self::Hold(on) | Self::Reset(on) | Self::Bypass(on) => [on.into(), 1],
        };
        choice.map(f64::from)
    }

    /// Of any parameter. Hold and Bypass are mostly off, so that something is still heard.
    pub fn random(rng: &mut fastrand::Rng) -> Self {
        match rng.u8(..5) {
            0 => Self::Method([Method::Learned, Method::Classic][rng.usize(..2)]),
            1 => Self::Listen([Listen::Whole, Listen::PerSample, Listen::Follow][rng.usize(..3)]),
            2 => Self::Hold(rng.u8(..4) == 0),
            3 => Self::Bypass(rng.u8(..4) == 0),
            _ => Self::Reset(rng.bool()),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Transport {
    pub bpm: f64,
    /// None while it is stopped.
    pub position_s: Option<f64>,
}

impl Transport {
    /// Its place and the start of its bar, in a song of one tempo in 4/4.
    pub fn beats(self) -> [f64; 2] {
        let beats = self.position_s.unwrap_or(0.0) * self.bpm / 60.0;
        [beats, (beats / 4.0).floor() * 4.0]
    }
}

pub struct Block<'a> {
    pub inputs: &'a mut [Vec<f32>],
    pub outputs: &'a mut [Vec<f32>],
    pub settings: &'a [Setting],
    pub transport: Option<Transport>,
}

/// One format's calls on the audio thread. None of them allocates.
pub trait Engine: std::any::Any + Send {
    fn process(&mut self, block: Block) -> Result<()>;

    /// Delivers settings without any audio.
    fn flush(&mut self, settings: &[Setting]);

    fn reset(&mut self);

    fn tail_samples(&mut self) -> u32;
}
