//! Weighs what each part says of the key into one chance for each. training/opinions.py is its twin.

use std::array;

use super::weights::WEIGHTS;
use crate::analysis::neural::dense::softmax;
use crate::theory::Key;

// These were all set on the evaluation audio.
/// The weight of each of the two heads, which grows as more of a song is heard.
const HEAD_WEIGHT: f32 = 0.5;
const FURTHER_SONG_WEIGHT: f32 = 0.17;
const SONG_FRAMES: [f32; 2] = [15.0, 75.0];
/// A loop or a sample may hold too few notes to show its key. Then the usual tonics are likelier.
const HABIT_WEIGHT: f32 = 1.5;
/// And in a loop, though not in a short phrase, so is minor.
const MINOR_LEAN: f32 = 0.4;
const LOOP_FRAMES: [f32; 2] = [15.0, 30.0];
/// In a key, the heard logits vary at least this much. Notes at random favour no keys so clearly,
/// and whichever of them leads does so by luck.
const CLEAR_VARIANCE: f32 = 4.0;
/// Some real music is unlike any that was learnt, and there the logits mean much less.
const OUTLIER_SHARE: f32 = 0.17;
const OUTLIER_SCALE: f32 = 0.3;
/// When it is unsure, the leading key's notes are still right more often than the logits say.
const LEADER_LIFT: f32 = 0.35;
const FURTHER_LIFT_IN_A_SONG: f32 = 0.15;
/// The part of that which the key and its relative share equally, since either may be home.
const EVEN_LIFT: f32 = 0.25;
/// Keys that are nearly tied share the lead, so that no chance jumps.
const LEADER_SCALE: f32 = 10.0;

/// `heard` is the sum of both heads' logits, and `song_chance` that this is no loop or sample.
#[inline(always)]
pub fn key_chances(
    heard: [f32; Key::COUNT],
    song_chance: f32,
    pitched_frames: f32,
    heeds_habits: bool,
) -> [f32; Key::COUNT] {
    let weight =
        HEAD_WEIGHT + FURTHER_SONG_WEIGHT * song_chance * rise(pitched_frames, SONG_FRAMES);
    let lean = [0.0, MINOR_LEAN * rise(pitched_frames, LOOP_FRAMES)];
    let usual_weight = if heeds_habits { 1.0 - song_chance } else { 0.0 };
    let logits: [f32; Key::COUNT] = array::from_fn(|key| {
        let usual = HABIT_WEIGHT * WEIGHTS.habits[key] + lean[key / 12];
        weight * heard[key] + usual_weight * usual
    });
    let clarity = (variance(&heard) / CLEAR_VARIANCE).min(1.0);
    let [plain, outlier, leading] = [clarity, clarity * OUTLIER_SCALE, LEADER_SCALE]
        .map(|weight| softmax(logits.map(|logit| weight * logit)));
    let chances = array::from_fn(|key| plain[key] + OUTLIER_SHARE * (outlier[key] - plain[key]));
    lifted(chances, leading, clarity * (LEADER_LIFT + FURTHER_LIFT_IN_A_SONG * song_chance))
}

fn variance(logits: &[f32; Key::COUNT]) -> f32 {
    let mean = logits.iter().sum::<f32>() / Key::COUNT as f32;
    logits.iter().map(|logit| (logit - mean).powi(2)).sum::<f32>() / Key::COUNT as f32
}

/// Moves some chance to the leading key and its relative, and the more the less they have.
fn lifted(chances: [f32; Key::COUNT], leading: [f32; Key::COUNT], lift: f32) -> [f32; Key::COUNT] {
    let with_relative =
        |of: &[f32], key: usize| of[key] + of[Key::from_index(key).relative().index()];
    let held: f32 = (0..Key::COUNT).map(|key| leading[key] * with_relative(&chances, key)).sum();
    array::from_fn(|key| {
        let own = chances[key] / with_relative(&chances, key).max(f32::MIN_POSITIVE);
        let lifted = with_relative(&leading, key) * (own + EVEN_LIFT * (0.5 - own));
        chances[key] + lift * (1.0 - held) * (lifted - chances[key])
    })
}

/// From 0 at the first limit to 1 at the second.
pub fn rise(value: f32, [from, to]: [f32; 2]) -> f32 {
    ((value - from) / (to - from)).clamp(0.0, 1.0)
}
