//! A labelled key or root, against the sound.

use super::odds::{EVEN, chance, odds};
use crate::analysis::{Method, Reading, Verdict};
use crate::sound::kind::LONGEST_STAB_S;
use crate::sound::label::Claim;
use crate::theory::{Key, Mode, NoteName, PitchClass};

/// A wrong label names any of the other roots.
const OTHER_ROOTS: f32 = 11.0;
/// A sound this far out of tune lies between two names, and its maker may have given it either.
const BETWEEN_CENTS: f32 = 40.0;
/// A sound that is nearer to a name than this is in tune, and any other name is another note.
const LEAST_OTHER_NAME_CENTS: f32 = 25.0;
/// Classic's scores are not chances. So many of its best keys count as this likely, and no others.
const CLASSIC_PLACES: usize = 6;
const CLASSIC_SUPPORT: f32 = 0.12;
/// A drone's few notes rule little out, so a key that lacks its note keeps this share of its chance.
const OVER_A_DRONE: f32 = 0.12;
/// Each root has at least this share of a heard root's doubt. On the evaluation's single notes, four
/// errors in ten lie further off than a semitone, which the network expects less often.
const LEAST_SHARE_OF_DOUBT: f32 = 0.045;
/// A root's relative speaks for a mode, but less than the key itself.
const RELATIVE_WEIGHT: f32 = 0.25;

#[derive(Clone, Copy)]
pub struct WeighedKey {
    /// The label, with any mode that the sound supplies.
    pub verdict: Verdict,
    /// From that, so it may be more than 50.
    pub tuning_cents: Option<f32>,
    /// That all of it is right.
    pub chance: f32,
    pub is_believed: bool,
}

pub fn weigh_key(claim: Claim<Verdict>, heard: &Reading, is_one_shot: bool) -> WeighedKey {
    let Claim { value, reliability, .. } = claim;
    if heard.verdict.root().is_none() {
        let chance = reliability;
        return WeighedKey { verdict: value, tuning_cents: None, chance, is_believed: true };
    }
    let support_at = |step| support(heard, value.transposed(step), is_one_shot);
    let is_between = heard.tuning_cents.is_some_and(|cents| cents.abs() >= BETWEEN_CENTS);
    let support = support_at(0).max(if is_between { support_at(other_name(heard)) } else { 0.0 });
    let is_right = chance(odds(reliability) * OTHER_ROOTS * odds(support));
    let (step, tuning_cents) = tuning_as(value, heard, is_one_shot);
    let is_music = heard.verdict.key().is_some() && (!is_one_shot || heard.chord.is_some());
    let (verdict, share) = match value {
        Verdict::Note(root) if is_music => {
            let (mode, share) = likelier_mode(heard, root.transposed(step));
            (Verdict::Key(Key::new(root, mode)), share)
        }
        _ => (value, 1.0),
    };
    let is_heard = value == heard.verdict || value == root_alone(heard.verdict);
    WeighedKey {
        verdict,
        tuning_cents,
        chance: is_right * share,
        is_believed: is_heard || is_right >= EVEN,
    }
}

/// The semitones from `value` to what it is called at A = 440 Hz, and its tuning under its own name.
/// A minor that is 55 cents sharp is heard as B flat minor, 45 flat.
pub fn tuning_as(value: Verdict, heard: &Reading, is_one_shot: bool) -> (i32, Option<f32>) {
    let (Some(cents), step) = (heard.tuning_cents, other_name(heard)) else { return (0, None) };
    // The further from a name, the fewer sounds go by it.
    let weight = (cents / (100.0 - cents.abs())).powi(2);
    let support_at = |step| support(heard, value.transposed(step), is_one_shot);
    if cents.abs() >= LEAST_OTHER_NAME_CENTS && weight * support_at(step) > support_at(0) {
        return (step, Some(cents + 100.0 * step as f32));
    }
    // A root that was heard just beside the true one has no tuning worth the name.
    let is_beside = |root: PitchClass| matches!(heard.verdict, Verdict::Note(note) if root.semitones_to(note).abs() == 1);
    (0, Some(cents).filter(|_| !value.root().is_some_and(is_beside)))
}

fn other_name(heard: &Reading) -> i32 {
    -heard.tuning_cents.unwrap_or(0.0).signum() as i32
}

fn root_alone(verdict: Verdict) -> Verdict {
    verdict.root().map_or(verdict, Verdict::Note)
}

fn keys_on(root: PitchClass) -> [Key; 2] {
    [Mode::Major, Mode::Minor].map(|mode| Key::new(root, mode))
}

/// With its share of the two modes' chances.
fn likelier_mode(heard: &Reading, root: PitchClass) -> (Mode, f32) {
    let score = |key: Key| heard.scores[key.index()];
    let [major, minor] =
        keys_on(root).map(|key| score(key) + RELATIVE_WEIGHT * score(key.relative()));
    let likelier = if major > minor { Mode::Major } else { Mode::Minor };
    let mode = heard.verdict.key().filter(|key| key.tonic == root).map_or(likelier, |key| key.mode);
    (mode, if mode == Mode::Major { major } else { minor } / (major + minor).max(f32::MIN_POSITIVE))
}

/// The chance that the sound alone gives to `value`.
fn support(heard: &Reading, value: Verdict, is_one_shot: bool) -> f32 {
    let as_music = match (heard.verdict, value) {
        (Verdict::Key(_), Verdict::Key(key)) => key_support(heard, key),
        (Verdict::Key(_), Verdict::Note(root)) => {
            let [major, minor] = keys_on(root).map(|key| key_support(heard, key));
            major.max(minor)
        }
        (Verdict::Note(note), Verdict::Key(key)) => {
            // A drone or a stem may hold any note of its kit's home chord.
            let third = if key.mode == Mode::Major { 4 } else { 3 };
            let home = [(0, 0.6), (7, 0.15), (third, 0.1)];
            let held = home.into_iter().find(|(step, _)| key.tonic.transposed(*step) == note);
            held.map_or(OVER_A_DRONE * notes_chance(heard, key), |(_, chance)| chance)
        }
        _ => 0.0,
    };
    let is_stab = is_one_shot && f64::from(heard.heard_s) < LONGEST_STAB_S;
    let as_note = match (heard.verdict, value.root()) {
        (Verdict::Note(note), Some(root)) if is_stab || value.key().is_none() => {
            // Where the root is in doubt, a maker may well have named a loud partial.
            let doubt = 1.0 - heard.root_chances[note.index()];
            heard.root_chances[root.index()]
                .max(doubt * power(heard, root).max(LEAST_SHARE_OF_DOUBT))
        }
        // A rich note can pass for a key.
        (Verdict::Key(_), Some(root)) if is_one_shot && value.key().is_none() => {
            power(heard, root) / 2.0
        }
        _ => 0.0,
    };
    as_music.max(as_note)
}

fn key_support(heard: &Reading, key: Key) -> f32 {
    if heard.method == Method::Classic {
        let best = heard.scores[key.index()].max(heard.scores[key.relative().index()]);
        let place = heard.scores.iter().filter(|&&score| score > best).count();
        return if place < CLASSIC_PLACES { CLASSIC_SUPPORT } else { 0.0 };
    }
    // Less for sound outside the key's notes, since an unsure model leaves every key a chance.
    let in_key: f32 =
        key.scale().map(|note: NoteName| power(heard, note.pitch_class())).iter().sum();
    notes_chance(heard, key) * in_key.powi(2)
}

/// Of a key and its relative, which have the same notes.
fn notes_chance(heard: &Reading, key: Key) -> f32 {
    heard.scores[key.index()] + heard.scores[key.relative().index()]
}

/// Its share of the whole.
fn power(heard: &Reading, note: PitchClass) -> f32 {
    heard.chroma[note.index()].powi(2)
}

#[test]
fn a_named_root_stands_only_where_the_heard_one_is_in_doubt() {
    let (heard_root, named) = (PitchClass::new(2), PitchClass::new(0));
    let is_believed = |root_chance: f32, named_strength: f32| {
        let mut heard = Reading { verdict: Verdict::Note(heard_root), ..Reading::default() };
        (heard.root_chances[2], heard.root_chances[3]) = (root_chance, 1.0 - root_chance);
        heard.chroma[0] = named_strength;
        let claim = crate::sound::label::Origin::Name.claims_key(Verdict::Note(named));
        weigh_key(claim, &heard, true).is_believed
    };
    assert!(is_believed(0.8, 0.6));
    assert!(is_believed(0.6, 0.0), "a root that is far from sure overrules a name");
    assert!(!is_believed(0.98, 0.6) && !is_believed(0.8, 0.1));
}
