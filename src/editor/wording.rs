//! What the views say, as plain functions.

use std::path::Path;

use super::Scene;
use crate::analysis::{Anchor, Clock, Method, Reading, Tempo, Verdict};
use crate::fitted::Plan;
use crate::library::Item;
use crate::sound::midi::Clip;
use crate::sound::{
    Identity, InputId, OldLabels, ProjectPitch, Sound, chance_word, counted, percent, signed,
};
use crate::theory::{Key, Mode, Notation, PitchClass, Tonality, reference_hz};

/// Another root is named from this chance on.
const LEAST_RIVAL_CHANCE: f32 = 0.15;

/// `F♯ minor`, `11A` or `4m`.
pub fn key_name(key: Key, notation: Notation) -> String {
    if notation == Notation::Names { format!("{key:#}") } else { notation.write(key) }
}

/// `F♯m` or `A`.
pub fn short_name(key: Key) -> String {
    format!("{:#}{}", key.tonic_name(), if key.mode == Mode::Minor { "m" } else { "" })
}

/// The key's place on the wheel: Camelot, unless Open Key is chosen.
pub fn code(key: Key, notation: Notation) -> String {
    if notation == Notation::OpenKey { notation } else { Notation::Camelot }.write(key)
}

/// The key at its shortest in the chosen notation, and then in the other.
pub fn short_pair(key: Key, notation: Notation) -> [String; 2] {
    let (name, code) = (short_name(key), code(key, notation));
    if notation == Notation::Names { [name, code] } else { [code, name] }
}

/// `Em`, or `E Phr` for a mode, which has other notes.
pub fn short_tonality(music: Tonality, notation: Notation) -> String {
    let ([short, _], mode) = (short_pair(music.key(), notation), &music.scale.name()[..3]);
    match notation {
        _ if music.signature() == music.key() => short,
        Notation::Names => format!("{:#} {mode}", music.notes()[0]),
        _ => format!("{short} {mode}"),
    }
}

pub fn verdict_name(verdict: Verdict, notation: Notation) -> String {
    match verdict {
        Verdict::Key(key) => key_name(key, notation),
        Verdict::Note(note) => format!("Root {note:#}"),
        Verdict::NoKey => "No key".to_owned(),
        Verdict::Silence => "Silence".to_owned(),
        Verdict::TooShort => "Too short".to_owned(),
    }
}

/// `Chord Fm7`, `E Phrygian` or `9A Phrygian`, and otherwise as [`verdict_name`].
pub fn answer_name(reading: &Reading, notation: Notation) -> String {
    if let Some(chord) = reading.chord {
        return format!("Chord {:#}", chord.spelled(None));
    }
    let Some(tonality) = reading.tonality() else { return verdict_name(reading.verdict, notation) };
    tonality_name(tonality, notation)
}

pub fn tonality_name(tonality: Tonality, notation: Notation) -> String {
    match notation {
        Notation::Names => format!("{tonality:#}"),
        _ if tonality.scale.is_plain() => notation.write(tonality.key()),
        _ => format!("{} {}", notation.write(tonality.key()), tonality.scale.name()),
    }
}

/// What a click on the answer copies: ASCII, so that it can go into a file's name.
pub fn clipboard_text(reading: &Reading, notation: Notation) -> Option<String> {
    let name = reading.tonality().map(|tonality| tonality_name(tonality, notation));
    let name = name.map(|name| name.replace('♯', "#").replace('♭', "b"));
    let name = reading.chord.map(|chord| chord.spelled(None).to_string()).or(name);
    name.or(reading.verdict.root().map(|root| root.to_string()))
}

pub fn about_only_chord(reading: &Reading, notation: Notation) -> Option<String> {
    let key = key_name(reading.chord.and(reading.verdict.key())?, notation);
    let chance = score(reading.confidence()?, reading.method);
    Some(format!("One chord fits several keys. The likeliest is {key}, at {chance}."))
}

/// `Warm keys chords F# minor 92 BPM`, in letters that any file system takes.
pub fn midi_name(sound: &Sound, clip: &Clip, semitones: i32) -> String {
    let reading = &sound.in_use().reading.transposed(semitones);
    let source = sound.name().and_then(|name| Path::new(name).file_stem()?.to_str());
    let source = source.map(|own| {
        if semitones == 0 { own.to_owned() } else { OldLabels::of(sound).taken_from(own) }
    });
    let lead = source.as_ref().filter(|source| !source.is_empty());
    let lead = lead.map_or("Chords".to_owned(), |source| format!("{source:.60} chords"));
    let host_bars = sound.bars.as_ref().filter(|_| source.is_none());
    let has_rolled = host_bars.is_some_and(|bars| bars.anchors().iter().any(Anchor::is_rolling));
    let has_tempo = reading.tempo.is_some() || has_rolled;
    let tempo = has_tempo.then(|| format!("{} BPM", bpm(clip.bpm)));
    let place = clip.first_bar.filter(|&bar| bar > 1).map(|bar| format!("from bar {bar}"));
    let words = [Some(lead), clipboard_text(reading, Notation::Names), tempo, place];
    let name = words.into_iter().flatten().collect::<Vec<_>>().join(" ");
    name.replace(['/', '\\', ':', '*', '?', '"', '<', '>', '|'], "_")
}

/// A caption, and the other key that has the answer's notes.
pub fn kindred_key(tonality: Tonality) -> (&'static str, Key) {
    match tonality.signature() {
        key if key == tonality.key() => ("Relative", key.relative()),
        key => ("Same notes", key),
    }
}

/// The figure beside the answer. One chord has none, since its key is not the answer.
pub fn shown_score(heard: &Reading) -> Option<f32> {
    heard.confidence().filter(|_| heard.chord.is_none()).or(heard.root_confidence())
}

/// `Likely 62%. One note, which may be F♯.`
pub fn about_root(heard: &Reading) -> Option<String> {
    let (chance, own) = (heard.root_confidence()?, heard.verdict.root()?);
    let chance_of = |root: &PitchClass| heard.root_chances[root.index()];
    let others = (1..12).map(|step| own.transposed(step));
    let next = others.max_by(|a, b| chance_of(a).total_cmp(&chance_of(b)))?;
    let rest = match chance_of(&next) >= LEAST_RIVAL_CHANCE {
        true => format!("which may be {next:#}"),
        false => "neither major nor minor".to_owned(),
    };
    Some(format!("{}. One note, {rest}.", confidence(chance, heard.method)))
}

/// `Heard D minor, 23%`.
pub fn what_was_heard(heard: &Reading, notation: Notation) -> String {
    let chance = shown_score(heard).map(|chance| format!(", {}", score(chance, heard.method)));
    format!("Heard {}{}", answer_name(heard, notation), chance.unwrap_or_default())
}

/// The large words, and a sentence to go under them unless there is a key.
pub fn headline(scene: &Scene) -> (String, &str) {
    let (reading, used) = (scene.reading(), scene.sound().in_use());
    let (words, detail) = match (scene.shown_file(), reading.verdict) {
        (Some(Item::Unreadable(file)), _) => (Some("Cannot open it"), file.cause.as_str()),
        (_, Verdict::Key(_)) => (None, ""),
        (_, Verdict::Note(_)) if used.is_drums => (None, "A tuned drum. It fits any key."),
        (_, Verdict::Note(_)) => (None, "A single note, so it is neither major nor minor."),
        (_, Verdict::NoKey) if used.is_drums => (None, "These are drums. They fit any key."),
        (_, Verdict::NoKey) if used.is_key_unknown || used.reading.verdict.root().is_some() => {
            (Some("No pitch heard"), "It is not drums, but Keyglass cannot hear its pitch.")
        }
        (_, Verdict::NoKey) => (None, "No pitch was heard. Drums and noise fit any key."),
        (Some(_), Verdict::Silence) => (None, "There is no sound in this file."),
        (Some(_), _) => (None, "There is too little sound in this file to tell."),
        _ if scene.bypassed => (Some("Bypassed"), "Switch the plugin back on to listen."),
        _ if scene.hold => (Some("Not listening"), "Hold is on. Switch it off to listen."),
        _ if scene.meter > 0.0 => (Some("Listening…"), "The first answer takes about a second."),
        _ if scene.has_rolled_in_silence => (
            Some("No sound arrives"),
            "Your song plays, but nothing reaches Keyglass. On an instrument's track, put it after the instrument.",
        ),
        _ => (
            Some("Waiting for audio"),
            "Play something through this track, or drop a file or a folder here.",
        ),
    };
    (words.map_or_else(|| answer_name(&reading, scene.notation), str::to_owned), detail)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Idle,
    Live,
    Frozen,
    File,
}

/// Where the answer comes from.
pub fn origin(scene: &Scene) -> (Status, String) {
    let heard = clock(scene.input.heard.heard_s);
    let is_restored =
        matches!(scene.input.identity, Identity::Input(InputId { is_restored: true, .. }));
    match scene.shown_file() {
        Some(file) => (Status::File, file.name().unwrap_or_default()),
        _ if scene.bypassed => (Status::Frozen, "Bypassed".to_owned()),
        _ if scene.hold && is_restored => (Status::Frozen, "Restored and held".to_owned()),
        _ if scene.hold => (Status::Frozen, "Held".to_owned()),
        _ if is_restored => (Status::Idle, "Restored answer".to_owned()),
        _ if scene.meter > 0.0 => (Status::Live, format!("Listening · {heard}")),
        _ if scene.input.heard.verdict.is_answer() => (Status::Idle, format!("Heard {heard}")),
        _ => (Status::Idle, "No input".to_owned()),
    }
}

/// A chance in percent. Classic's score is a similarity, and must not look like one.
pub fn score(score: f32, method: Method) -> String {
    match method {
        Method::Classic => format!("{score:.2}"),
        Method::Learned if score < 0.005 => "<1%".to_owned(),
        Method::Learned => format!("{}%", percent(score).min(99)),
    }
}

/// `Likely 62%`.
pub fn confidence(chance: f32, method: Method) -> String {
    let word = if method == Method::Classic { "Similarity" } else { chance_word(chance) };
    format!("{word} {}", score(chance, method))
}

/// `+8 cents` and `A = 442 Hz`.
pub fn tuning(cents: f32) -> [String; 2] {
    [counted(cents.round() as i32, "cent"), format!("A = {:.0} Hz", reference_hz(cents))]
}

/// `A minor`, or `Am +9 ct` where it has a tuning of its own.
pub fn project_name(project: ProjectPitch, notation: Notation) -> String {
    match project.cents.round() as i32 {
        -2..=2 => key_name(project.key, notation),
        cents => format!("{} {} ct", short_pair(project.key, notation)[0], signed(cents)),
    }
}

/// As much as is done of `in Am` and `at 140`.
pub fn destination(plan: &Plan, scene: &Scene) -> Vec<String> {
    let is_moved = plan.key().is_some() && !scene.sound().in_use().is_drums;
    let key = scene
        .project_key
        .filter(|_| is_moved)
        .map(|key| format!("in {}", short_pair(key, scene.notation)[0]));
    key.into_iter()
        .chain(plan.beats.map(|beats| format!("at {}", bpm(beats.project_bpm))))
        .collect()
}

pub fn clock(time_s: f32) -> String {
    Clock(time_s.into()).to_string()
}

/// As in 12,345.
pub fn whole_number(number: usize) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", whole_number(number / 1000), number % 1000)
    }
}

pub fn file_count(count: usize) -> String {
    format!("{} file{}", whole_number(count), if count == 1 { "" } else { "s" })
}

/// `140` or `127.9`.
pub fn bpm(bpm: f32) -> String {
    format!("{bpm:.1}").trim_end_matches(".0").to_owned()
}

/// `140`, `140?` or a dash.
pub fn tempo(tempo: Option<Tempo>) -> String {
    tempo.map_or("–".to_owned(), |tempo| bpm(tempo.bpm) + if tempo.is_sure() { "" } else { "?" })
}

pub fn about_tempo(tempo: Option<Tempo>) -> String {
    tempo.map_or("No steady pulse has been heard. It takes about two bars.".to_owned(), |tempo| {
        let chance = score(tempo.confidence, Method::Learned);
        format!("The chance that this tempo, or half or double it, is right: {chance}.")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_a_musician_writes_them() {
        assert_eq!(tuning(7.85), ["+8 cents", "A = 442 Hz"]);
        assert_eq!(tuning(-0.3), ["0 cents", "A = 440 Hz"]);
        assert_eq!([0.001, 0.624, 1.0].map(|s| score(s, Method::Learned)), ["<1%", "62%", "99%"]);
        assert_eq!([140.0, 100.02, 127.94].map(bpm), ["140", "100", "127.9"]);
    }
}
