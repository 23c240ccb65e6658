//! All that the host has for the plugin in one call of the audio thread, in either format.

use anyhow::Result;
use keyglass::analysis::{Listen, Method};

use super::transport::Transport;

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

pub struct Block<'a> {
    pub inputs: &'a mut [Vec<f32>],
    pub outputs: &'a mut [Vec<f32>],
    pub settings: &'a [Setting],
    pub transport: Option<Transport>,
    pub told: &'a mut Told,
}

/// What the plugin has said of its own parameters, with its blocks.
pub struct Told {
    /// Each parameter's id and its last value, as the format has it.
    pub values: Vec<(u32, f64)>,
    pub changes: usize,
    /// Events that a host would record as automation.
    pub edits: usize,
}

impl Default for Told {
    fn default() -> Self {
        Self { values: Vec::with_capacity(16), changes: 0, edits: 0 }
    }
}

impl Told {
    pub(super) fn note(&mut self, id: u32, value: f64) {
        self.values.retain(|known| known.0 != id);
        self.values.push((id, value));
        self.changes += 1;
    }
}

/// One format's calls on the audio thread. None of them allocates.
pub trait Engine: std::any::Any + Send {
    fn process(&mut self, block: Block) -> Result<()>;

    /// Delivers settings without any audio.
    fn flush(&mut self, settings: &[Setting], told: &mut Told);

    fn reset(&mut self);

    fn tail_samples(&mut self) -> u32;
}
