//! The end of the network, which reads the running means and answers.

use fearless_simd::Level;

use super::chord_chances::{self, Chances, NO_CHORD, chord_of, favouring_triads};
use super::classes::{Classes, by_key, in_any_key};
use super::key_branch;
use super::pool::Pooled;
use super::weights::{HEAD, QUALITIES, WEIGHTS};
use crate::analysis::Verdict;
use crate::analysis::neural::dense::{sigmoid, softmax};
use crate::analysis::reading::index_of_largest;
use crate::theory::{HeardChord, Key, Mode, PitchClass, Scale};

// These say how sure is sure enough. They were set on the evaluation audio.
/// A wrong note on the keyboard ends up in a vocal tuner, so a scale is named only when the key is
/// this likely, and the scale this likely within that key.
const LEAST_KEY_CHANCE: f32 = 0.4;
const LEAST_SCALE_CHANCE: f32 = 0.7;
const LEAST_ONE_CHORD_CHANCE: f32 = 0.35;
/// As in `chords`.
const TRIAD_SHARE: f32 = 0.2;

/// What the network says of one tonic, in the order of training/model.py.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Logits {
    /// Major, then minor.
    keys: [f32; 2],
    single_note: f32,
    /// Against the plain scale's: Lydian and Mixolydian, and then harmonic minor, Dorian and Phrygian.
    pub scales: [f32; 5],
    one_chord: [f32; QUALITIES],
    unused: [f32; 7],
}

pub struct Outputs {
    pub tonics: [Logits; 12],
    /// Logits of music in a key, a single note, and neither.
    pub sorts: [f32; 3],
    not_one_chord: f32,
    pub key_chances: [f32; Key::COUNT],
    pub root_chances: [f32; 12],
}

impl Outputs {
    pub fn verdict(&self) -> Verdict {
        let key = Key::from_index(index_of_largest(&self.key_chances));
        let root = PitchClass::new(index_of_largest(&self.root_chances) as i32);
        [Verdict::Key(key), Verdict::Note(root), Verdict::NoKey][index_of_largest(&self.sorts)]
    }

    pub fn scale(&self, key: Key) -> Scale {
        use Scale::*;
        let [lydian, mixolydian, harmonic, dorian, phrygian] =
            self.tonics[key.tonic.index()].scales;
        let clear = match key.mode {
            Mode::Major => clearest([Major, Lydian, Mixolydian], [0.0, lydian, mixolydian]),
            Mode::Minor => clearest(
                [Minor, HarmonicMinor, Dorian, Phrygian],
                [0.0, harmonic, dorian, phrygian],
            ),
        };
        let key_is_likely = self.key_chances[key.index()] >= LEAST_KEY_CHANCE;
        clear.filter(|_| key_is_likely).unwrap_or(Scale::plain(key.mode))
    }

    /// That the whole sound is each chord, or else no one chord.
    pub fn chord_chances(&self) -> Chances {
        chord_chances::chances(&self.tonics.map(|on| on.one_chord), self.not_one_chord)
    }

    pub fn only_chord(&self) -> Option<HeardChord> {
        let mut chances = favouring_triads(&self.chord_chances(), TRIAD_SHARE);
        let is_one_chord = std::mem::take(&mut chances[NO_CHORD]) <= 1.0 - LEAST_ONE_CHORD_CHANCE;
        chord_of(index_of_largest(&chances)).filter(|_| is_one_chord)
    }
}

fn clearest<const N: usize>(scales: [Scale; N], logits: [f32; N]) -> Option<Scale> {
    let clear = softmax(logits).iter().position(|&chance| chance >= LEAST_SCALE_CHANCE);
    clear.map(|index| scales[index])
}

#[inline(always)]
pub fn run(simd: Level, summary: &Pooled) -> Outputs {
    let (weights, mut refined): (_, Classes<HEAD>) = (&*WEIGHTS, [[0.0; HEAD]; 12]);
    let hidden = weights.hidden.apply(simd, &summary.classes);
    weights.refine.apply(simd, hidden.as_flattened(), &mut refined);
    let tonics: [Logits; 12] = bytemuck::must_cast(weights.outputs.apply(simd, &refined));
    let [mean, largest] = in_any_key(&refined);
    let amounts = [summary.brevity, summary.pitched_share];
    let overall = weights.weigh.apply_with_relu(&[&mean, &largest, &summary.texture, &amounts]);
    let [key, note, neither, not_one_chord, song] = weights.sorts.apply(&[&overall]);
    let mut heard = key_branch::logits(simd, &summary.for_key, &summary.classes);
    for (logits, on) in heard.iter_mut().zip(&tonics) {
        *logits = [0, 1].map(|mode| (logits[mode] + on.keys[mode]) / 2.0);
    }
    let calibration = &weights.calibration;
    Outputs {
        tonics,
        sorts: [key, note, neither],
        not_one_chord,
        key_chances: calibration.key_chances(by_key(heard), sigmoid(song), summary.brevity),
        root_chances: calibration.root_chances(tonics.map(|on| on.single_note)),
    }
}
