//! Remembers the pitches at each place of the song, and compares a later pass with them.

use std::array;

use crate::analysis::{PITCH_BINS, Pitches};

/// A little more than a frame, so that a pass leaves no slot empty. Together they are 200 s.
const SLOT_S: f64 = 0.2;
const SLOTS: usize = 1000;
/// A region that was also stretched lies this many slots early or late.
const SLACK_SLOTS: i64 = 5;
const CENTS_PER_BIN: f32 = 1200.0 / PITCH_BINS as f32;

#[derive(Clone, Copy)]
struct Slot {
    place: i32,
    pass: u32,
    /// With a mean of 0 and a length of 127.
    pitches: [i8; PITCH_BINS],
}

pub struct Recall {
    slots: Box<[Option<Slot>]>,
    /// It rises whenever the song is taken up at another place.
    pub pass: u32,
}

/// For each number of bins that the old pitches may have been moved up by: 1 where that gives the new.
#[derive(Clone, Copy)]
pub struct Likeness(pub [f32; PITCH_BINS]);

impl Likeness {
    /// The best move in cents, from -600 to 600, and how alike that leaves the two.
    pub fn best(&self) -> (f32, f32) {
        let bin = (0..PITCH_BINS).max_by(|&a, &b| self.0[a].total_cmp(&self.0[b])).unwrap_or(0);
        let [below, own, above] =
            [PITCH_BINS - 1, 0, 1].map(|step| self.0[(bin + step) % PITCH_BINS]);
        // The top of a parabola through the three.
        let fraction = 0.5 * (above - below) / (2.0 * own - above - below).max(f32::MIN_POSITIVE);
        (within_a_tritone((bin as f32 + fraction) * CENTS_PER_BIN), own)
    }

    pub fn unmoved(&self) -> f32 {
        self.0[0]
    }
}

pub fn within_a_tritone(cents: f32) -> f32 {
    (cents + 600.0).rem_euclid(1200.0) - 600.0
}

impl Recall {
    pub fn new() -> Self {
        Self { slots: vec![None; SLOTS].into(), pass: 0 }
    }

    pub fn clear(&mut self) {
        self.slots.fill(None);
    }

    pub fn keep(&mut self, place_s: f64, pitches: &Pitches) {
        let (place, pitches) = (place_of(place_s), unit(pitches).map(|part| (127.0 * part) as i8));
        self.slots[index_of(place)] = Some(Slot { place: place as i32, pass: self.pass, pitches });
    }

    /// None unless an earlier pass was here.
    pub fn compare(&self, place_s: f64, pitches: &Pitches) -> Option<Likeness> {
        let earlier = |place: i64| {
            let slot = self.slots[index_of(place)].as_ref();
            slot.filter(|slot| slot.place == place as i32 && slot.pass != self.pass)
        };
        let (place, new) = (place_of(place_s), unit(pitches));
        earlier(place)?;
        let (twice, mut best) = ([new; 2], [0f32; PITCH_BINS]);
        for slot in (place - SLACK_SLOTS..=place + SLACK_SLOTS).filter_map(earlier) {
            let mut sums = [0.0; PITCH_BINS];
            for (&old, new) in slot.pitches.iter().zip(twice.as_flattened().windows(PITCH_BINS)) {
                sums.iter_mut().zip(new).for_each(|(sum, new)| *sum += f32::from(old) * new);
            }
            best = array::from_fn(|bin| best[bin].max(sums[bin] / 127.0));
        }
        Some(Likeness(best))
    }
}

fn place_of(place_s: f64) -> i64 {
    ((place_s / SLOT_S).floor() as i32).into()
}

fn index_of(place: i64) -> usize {
    place.rem_euclid(SLOTS as i64) as usize
}

/// Blurred, so that a note between two bins is like one on a bin. Without its mean, or all noise would be alike.
fn unit(pitches: &Pitches) -> [f32; PITCH_BINS] {
    let own = |bin: usize| pitches.0[bin % PITCH_BINS];
    let blurred: [f32; PITCH_BINS] =
        array::from_fn(|bin| own(bin) + 0.35 * (own(bin + 1) + own(bin + PITCH_BINS - 1)));
    let mean = blurred.iter().sum::<f32>() / PITCH_BINS as f32;
    let length = blurred.iter().map(|part| (part - mean).powi(2)).sum::<f32>().sqrt();
    blurred.map(|part| (part - mean) / length.max(f32::MIN_POSITIVE))
}
