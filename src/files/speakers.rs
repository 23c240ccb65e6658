//! Where each of a file's channels belongs, and how it sounds on two speakers.

use std::f32::consts::FRAC_1_SQRT_2;

// The bits of WAV's channel mask, whose channels come in the bits' order.
const FRONT_LEFT: u32 = 0x1;
const FRONT_RIGHT: u32 = 0x2;
const CENTRE: u32 = 0x4;
const SUBWOOFER: u32 = 0x8;
const BACK_LEFT: u32 = 0x10;
const BACK_RIGHT: u32 = 0x20;
const BACK_CENTRE: u32 = 0x100;
const SIDE_LEFT: u32 = 0x200;
const SIDE_RIGHT: u32 = 0x400;
/// With those beside the centre, and those overhead.
const LEFT: u32 = FRONT_LEFT | BACK_LEFT | SIDE_LEFT | 0x40 | 0x1000 | 0x8000;
const RIGHT: u32 = FRONT_RIGHT | BACK_RIGHT | SIDE_RIGHT | 0x80 | 0x4000 | 0x2_0000;
const FRONT: u32 = FRONT_LEFT | FRONT_RIGHT;
const BACK: u32 = BACK_LEFT | BACK_RIGHT;
const SIDES: u32 = SIDE_LEFT | SIDE_RIGHT;

/// What a format says of more than two channels.
#[derive(Clone, Copy, Debug, Default)]
pub enum Speakers {
    /// Programs differ, or they are separate microphones. Each then goes to the middle.
    #[default]
    Unknown,
    /// As WAV's channel mask.
    Mask(u32),
    /// The mask that FLAC lays down for their number, which others use too.
    Usual,
    /// The same speakers in the order of Vorbis and Opus.
    Vorbis,
}

impl Speakers {
    /// How much of each of `count` channels goes left and right.
    pub fn stereo_gains(self, count: usize) -> impl Iterator<Item = [f32; 2]> {
        (0..count).map(move |index| match (self.speaker(count, index), count) {
            (_, 1) => [1.0, 1.0],
            (FRONT_LEFT, _) => [1.0, 0.0],
            (FRONT_RIGHT, _) => [0.0, 1.0],
            (speaker, _) if speaker & LEFT != 0 => [FRAC_1_SQRT_2, 0.0],
            (speaker, _) if speaker & RIGHT != 0 => [0.0, FRAC_1_SQRT_2],
            _ => [FRAC_1_SQRT_2; 2],
        })
    }

    /// The channels, in the order that WAV has them in.
    #[cfg(feature = "library")]
    pub fn wave_order(self, count: usize) -> impl Iterator<Item = usize> {
        let mut order = Vec::from_iter(0..count);
        // Those without a speaker come last.
        order.sort_by_key(|&index| self.speaker(count, index).wrapping_sub(1));
        order.into_iter()
    }

    #[cfg(feature = "library")]
    pub fn mask(self, count: usize) -> u32 {
        (0..count).fold(0, |mask, index| mask | self.speaker(count, index))
    }

    /// Zero where it is not known.
    fn speaker(self, count: usize, index: usize) -> u32 {
        match self {
            _ if count == 2 => nth_bit(FRONT, index),
            Self::Unknown => 0,
            Self::Mask(mask) => nth_bit(mask, index),
            Self::Usual => nth_bit(usual_mask(count), index),
            Self::Vorbis => {
                let order = [FRONT_LEFT, CENTRE, FRONT_RIGHT, SIDE_LEFT, SIDE_RIGHT];
                let order =
                    order.into_iter().chain([BACK_LEFT, BACK_RIGHT, BACK_CENTRE, SUBWOOFER]);
                order.filter(|speaker| speaker & usual_mask(count) != 0).nth(index).unwrap_or(0)
            }
        }
    }
}

fn usual_mask(count: usize) -> u32 {
    match count {
        3 => FRONT | CENTRE,
        4 => FRONT | BACK,
        5 => FRONT | CENTRE | BACK,
        6 => FRONT | CENTRE | SUBWOOFER | BACK,
        7 => FRONT | CENTRE | SUBWOOFER | BACK_CENTRE | SIDES,
        8 => FRONT | CENTRE | SUBWOOFER | BACK | SIDES,
        _ => 0,
    }
}

fn nth_bit(mask: u32, index: usize) -> u32 {
    (0..u32::BITS).map(|bit| 1 << bit).filter(|bit| mask & bit != 0).nth(index).unwrap_or(0)
}
