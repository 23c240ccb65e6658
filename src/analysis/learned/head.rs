//! The end of the network, which reads the running means and answers.

use fearless_simd::Level;

use super::chord_chances::{HeardChances, NO_CHORD, chord_of, favouring_triads};
use super::classes::{Classes, by_key, in_any_key, transpose};
use super::opinions::key_chances;
use super::pool::Pooled;
use super::weights::{QUALITIES, WEIGHTS};
use super::{home_chord, key_branch};
use crate::analysis::Verdict;
use crate::analysis::estimator::Span;
use crate::analysis::neural::dense::{sigmoid, softmax};
use crate::analysis::reading::index_of_largest;
use crate::theory::{ChordQuality, HeardChord, Key, Mode, PitchClass, Scale};

// These were all set on the evaluation audio.
/// Taken from the logit of music in a key, since real notes and drums are less tidy than the
/// synthesised.
const KEY_PENALTY: f32 = 0.7;
/// A wrong note on the keyboard ends up in a vocal tuner, so a scale is named only when the key is
/// this likely, and the scale this likely within that key.
const LEAST_KEY_CHANCE: f32 = 0.4;
const LEAST_SCALE_CHANCE: f32 = 0.7;
const LEAST_ONE_CHORD_CHANCE: f32 = 0.35;
/// As in `chords`.
const TRIAD_SHARE: f32 = 0.2;

/// What the network says of one tonic, in the order of training/model.py. A scale's logit is against
/// the plain one's.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Logits {
    /// Major, then minor.
    keys: [f32; 2],
    single_note: f32,
    lydian: f32,
    mixolydian: f32,
    harmonic_minor: f32,
    dorian: f32,
    phrygian: f32,
    one_chord: [f32; QUALITIES],
}

pub struct Outputs {
    tonics: [Logits; 12],
    /// Music in a key, a single note, and neither.
    sorts: [f32; 3],
    pub only_chord: Option<HeardChord>,
    pub key_chances: [f32; Key::COUNT],
}

impl Outputs {
    pub fn verdict(&self) -> Verdict {
        let key = Key::from_index(index_of_largest(&self.key_chances));
        let root = PitchClass::new(index_of_largest(&self.tonics.map(|on| on.single_note)) as i32);
        [Verdict::Key(key), Verdict::Note(root), Verdict::NoKey][index_of_largest(&self.sorts)]
    }

    pub fn scale(&self, key: Key) -> Scale {
        use Scale::*;
        let Logits { lydian, mixolydian, harmonic_minor, dorian, phrygian, .. } =
            self.tonics[key.tonic.index()];
        let clear = match key.mode {
            Mode::Major => clearest([Major, Lydian, Mixolydian], [0.0, lydian, mixolydian]),
            Mode::Minor => clearest(
                [Minor, HarmonicMinor, Dorian, Phrygian],
                [0.0, harmonic_minor, dorian, phrygian],
            ),
        };
        let key_is_likely = self.key_chances[key.index()] >= LEAST_KEY_CHANCE;
        clear.filter(|_| key_is_likely).unwrap_or(Scale::plain(key.mode))
    }
}

fn only_chord(heard: &HeardChances, fourth_is_lowest: &[f32; 12]) -> Option<HeardChord> {
    // The bass chooses the name, and casts no doubt on the notes.
    let named = heard.named_by_bass(&fourth_is_lowest.map(f32::round));
    let mut chances = favouring_triads(&named, TRIAD_SHARE);
    let is_one_chord = std::mem::take(&mut chances[NO_CHORD]) <= 1.0 - LEAST_ONE_CHORD_CHANCE;
    chord_of(index_of_largest(&chances)).filter(|_| is_one_chord)
}

fn clearest<const N: usize>(scales: [Scale; N], logits: [f32; N]) -> Option<Scale> {
    let clear = softmax(logits).iter().position(|&chance| chance >= LEAST_SCALE_CHANCE);
    clear.map(|index| scales[index])
}

#[inline(always)]
pub fn run(simd: Level, summary: &Pooled, span: Span) -> Outputs {
    let weights = &*WEIGHTS;
    let (hidden, mut refined) = (weights.hidden.apply(simd, &summary.classes), Classes::default());
    weights.refine.apply(simd, hidden.as_flattened(), &mut refined);
    let tonics: [Logits; 12] = bytemuck::must_cast(weights.outputs.apply(simd, &refined));
    let [mean, largest] = in_any_key(&refined);
    let amounts = [summary.brevity, summary.pitched_share];
    let overall = weights.weigh.apply_with_relu(&[&mean, &largest, &summary.texture, &amounts]);
    let [key, note, neither, not_one_chord, song] = weights.sorts.apply(&[&overall]);
    let chords = HeardChances::new(&tonics.map(|on| on.one_chord), not_one_chord);
    let only_chord = only_chord(&chords, &summary.fourth_is_lowest);
    let mut heard = key_branch::logits(simd, &summary.for_key, &summary.classes);
    for (logits, on) in heard.iter_mut().zip(&tonics) {
        *logits = [logits[0] + on.keys[0], logits[1] + on.keys[1]];
    }
    home_chord::doubt_keys_without_it(&mut heard, summary);
    // The network takes a sus2 for the sus4 a fifth above, and so its key too.
    let is_sus2 = only_chord.is_some_and(|chord| chord.quality == ChordQuality::SuspendedSecond);
    if is_sus2 {
        transpose(&mut heard, 5);
    }
    // A sus2's bass has shown the tonic. And the recent span follows a mix from key to key, where a
    // loop's usual tonics would hold it back.
    let heeds_habits = span == Span::Whole && !is_sus2;
    Outputs {
        tonics,
        sorts: [key - KEY_PENALTY, note, neither],
        only_chord,
        key_chances: key_chances(
            by_key(heard),
            sigmoid(song),
            summary.pitched_frames,
            heeds_habits,
        ),
    }
}
