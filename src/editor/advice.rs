//! What Match my project says.

use super::wording::{answer_name, bpm, key_name, score, tonality_name};
use crate::analysis::{Method, Reading, Verdict};
use crate::fitted::Plan;
use crate::sound::{InUse, ProjectPitch, Sound, Source, counted, speed_words};
use crate::theory::{Notation, Scale, Stretch};

/// For the key and the tempo, as in "Going by its name: B minor". None where it is just what is on show.
pub fn sources(sound: &Sound, notation: Notation) -> [Option<String>; 2] {
    let used = sound.in_use();
    let has_other = sound.choices.key.is_some() || sound.label.key.is_some();
    let has_key = used.reading.verdict.root().is_some() && !used.is_drums;
    let tempo = used.reading.tempo.filter(|_| sound.label.bpm.is_some() && !sound.is_midi);
    let tempo_source = source_name(used.tempo_source, used.is_tempo_a_guess());
    [
        (has_key && (has_other || used.is_key_a_guess())).then(|| key_source(&used, notation)),
        tempo.map(|tempo| format!("Going by {tempo_source}: {} BPM", bpm(tempo.bpm))),
    ]
}

fn source_name(source: Source, is_guess: bool) -> String {
    match source {
        Source::Label(origin) => origin.to_string(),
        Source::Choice => "your choice".to_owned(),
        Source::Heard => if is_guess { "a guess" } else { "the sound" }.to_owned(),
    }
}

fn key_source(used: &InUse, notation: Notation) -> String {
    let source = source_name(used.key_source, used.is_key_a_guess());
    let also = if used.is_mode_heard { " and sound" } else { "" };
    let name = answer_name(&Reading { chord: None, ..used.reading }, notation);
    let chance = used.chance.filter(|_| used.is_key_a_guess());
    let chance = chance.map(|chance| format!(", {}", score(chance, Method::Learned)));
    format!("Going by {source}{also}: {name}{}", chance.unwrap_or_default())
}

/// The move that fits the sound into the project, and where it lands.
pub fn transposing(used: &InUse, project: ProjectPitch, notation: Notation) -> [String; 2] {
    let Some(step) = used.transposition(project) else {
        return without_a_key(used).map(str::to_owned);
    };
    let (project, name) = (project.key, key_name(project.key, notation));
    let landing = match used.reading.tonality() {
        Some(tonality) => {
            let landing = tonality.transposed(step.semitones);
            let kinship = match landing.scale {
                _ if landing.key() == project && step.target == project => String::new(),
                Scale::Major | Scale::Minor | Scale::HarmonicMinor => {
                    format!(", the relative of {name}")
                }
                _ => format!(", with the notes of {name}"),
            };
            tonality_name(landing, notation) + &kinship
        }
        None => format!("{:#}, the tonic of {name}", project.tonic_name()),
    };
    let (semitones, cents) = (counted(step.semitones, "semitone"), counted(step.cents, "cent"));
    let (doubt, is) = if used.is_key_a_guess() { ("?", "may be") } else { ("", "is") };
    match (step.semitones, step.cents) {
        (0, 0) if used.is_key_a_guess() => ["It may fit".into(), format!("It {is} {landing}.")],
        (0, 0) => ["Its key fits".into(), format!("It {is} {landing}.")],
        (0, _) => [format!("Tune {cents}{doubt}"), format!("It {is} {landing}.")],
        (_, 0) => [format!("Transpose {semitones}{doubt}"), format!("To {landing}.")],
        _ => [format!("Transpose {semitones}, {cents}{doubt}"), format!("To {landing}.")],
    }
}

fn without_a_key(used: &InUse) -> [&'static str; 2] {
    match used.reading.verdict {
        _ if used.is_drums => ["Fits any key", "Drums are not transposed."],
        _ if used.is_key_unknown => ["Its key is unknown", "If you know it, press Other key."],
        Verdict::NoKey => ["No pitch to match", "Drums and noise fit any key."],
        _ => ["Nothing to match yet", "Play a sample, or drop a file here."],
    }
}

/// What is done to a file, as in "−2 semitones, +8 cents, 4% faster".
pub fn changes(plan: &Plan) -> String {
    let semitones = (plan.cents as f32 / 100.0).round() as i32;
    let steps = [(semitones, "semitone"), (plan.cents - 100 * semitones, "cent")];
    let steps =
        steps.into_iter().filter(|step| step.0 != 0).map(|(count, unit)| counted(count, unit));
    let words =
        steps.chain(speed_words(plan.speed() as f32)).reduce(|all, step| all + ", " + &step);
    words.unwrap_or("Nothing to change".to_owned())
}

/// Why a sound is not stretched, or else the project's tempo.
pub fn without_a_stretch(sound: &Sound, host_bpm: f32) -> String {
    match sound.is_midi {
        true => "MIDI takes on your project's tempo.".to_owned(),
        false if sound.is_one_shot() => "A one-shot needs no stretching.".to_owned(),
        false => format!("Your project is at {} BPM.", bpm(host_bpm)),
    }
}

/// The stretch to the host's tempo, and what else there is to say about it.
pub fn stretching(
    used: &InUse,
    host_bpm: f32,
    project: Option<ProjectPitch>,
    notation: Notation,
) -> Option<[String; 2]> {
    let stretch = used.stretch(host_bpm)?;
    let [from, to] = [stretch.from_bpm, stretch.to_bpm].map(bpm);
    let time = match stretch.to_bpm / host_bpm {
        ..0.9 => ", half time",
        1.1.. => ", double time",
        _ => "",
    };
    let (doubt, needs) = if used.is_tempo_a_guess() { ("?", "may need") } else { ("", "needs") };
    if from == to {
        return Some([format!("{to} BPM{time}{doubt}"), format!("It {needs} no stretching.")]);
    }
    let way = if stretch.speed() > 1.0 { "faster" } else { "slower" };
    let amount = format!("{:.1}% {way}", 100.0 * (stretch.speed() - 1.0).abs());
    let detail = match used.is_too_far(stretch) {
        true => Some(format!("{amount}, which is too far.")),
        false => project.and_then(|project| repitching(used, stretch, project, notation)),
    };
    Some([format!("{from} → {to} BPM{time}{doubt}"), detail.unwrap_or(amount + ".")])
}

fn repitching(
    used: &InUse,
    stretch: Stretch,
    project: ProjectPitch,
    notation: Notation,
) -> Option<String> {
    let root = used.reading.verdict.root().filter(|_| !used.is_drums && !used.is_key_a_guess())?;
    let (cents, project) = (used.cents_from(project), project.key);
    let landing = match used.reading.tonality() {
        Some(music) => tonality_name(stretch.repitched(music, cents, project)?, notation),
        None if stretch.repitches_to_tonic(root, cents, project) => {
            format!("{:#}", project.tonic_name())
        }
        None => return None,
    };
    Some(format!("Or just repitch it: {landing} fits."))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Tempo;
    use crate::theory::Key;

    fn sure(heard: Reading) -> InUse {
        InUse { chance: Some(0.9), ..Sound { heard, ..Sound::default() }.in_use() }
    }

    fn pitch(key: &str) -> ProjectPitch {
        key.parse::<Key>().unwrap().into()
    }

    fn advise(verdict: Verdict, cents: f32, project: &str) -> String {
        let reading = Reading { verdict, tuning_cents: Some(cents), ..Reading::default() };
        transposing(&sure(reading), pitch(project), Notation::Names).join(" | ")
    }

    #[test]
    fn the_advice_is_the_smallest_move() {
        let key = |name: &str| Verdict::Key(name.parse().unwrap());
        assert_eq!(
            advise(key("Bm"), -14.0, "Am"),
            "Transpose −2 semitones, +14 cents | To A minor."
        );
        assert_eq!(
            advise(key("B"), 1.0, "Am"),
            "Transpose +1 semitone | To C major, the relative of A minor."
        );
        assert_eq!(advise(key("Am"), 20.0, "Am"), "Tune −20 cents | It is A minor.");
        assert_eq!(
            advise(Verdict::Note("F".parse().unwrap()), 0.0, "Db"),
            "Transpose −4 semitones | To D♭, the tonic of D♭ major."
        );
    }

    #[test]
    fn a_guess_is_never_said_to_fit() {
        let verdict = Verdict::Key("Am".parse().unwrap());
        let guess = InUse { chance: Some(0.54), ..sure(Reading { verdict, ..Reading::default() }) };
        let advise = |project| transposing(&guess, pitch(project), Notation::Names).join(" | ");
        assert_eq!(advise("Am"), "It may fit | It may be A minor.");
        assert_eq!(advise("Bm"), "Transpose +2 semitones? | To B minor.");
    }

    #[test]
    fn a_scale_is_moved_until_it_has_the_project_s_notes() {
        let advise = |key: &str, scale: Scale, project: &str| {
            let verdict = Verdict::Key(key.parse().unwrap());
            let reading = Reading { verdict, scale: Some(scale), ..Reading::default() };
            transposing(&sure(reading), pitch(project), Notation::Names).join(" | ")
        };
        assert_eq!(
            advise("Em", Scale::Phrygian, "C"),
            "Its key fits | It is E Phrygian, with the notes of C major."
        );
        assert_eq!(
            advise("G", Scale::Mixolydian, "Bm"),
            "Transpose +2 semitones | To A Mixolydian, with the notes of B minor."
        );
        assert_eq!(
            advise("Gm", Scale::HarmonicMinor, "Am"),
            "Transpose +2 semitones | To A harmonic minor."
        );
    }

    fn stretch(key: &str, cents: f32, bpm: f32, host_bpm: f32) -> String {
        let reading = Reading {
            verdict: key.parse().map_or_else(|_| Verdict::Key(key.parse().unwrap()), Verdict::Note),
            tempo: Some(Tempo { bpm, confidence: 1.0 }),
            tuning_cents: Some(cents),
            ..Reading::default()
        };
        stretching(&sure(reading), host_bpm, Some(pitch("Am")), Notation::Names)
            .unwrap()
            .join(" | ")
    }

    #[test]
    fn the_stretch_aims_at_half_or_double_time_when_that_is_nearer() {
        assert_eq!(stretch("Am", 0.0, 140.0, 128.0), "140 → 128 BPM | 8.6% slower.");
        assert_eq!(stretch("Am", 0.0, 174.0, 90.0), "174 → 180 BPM, double time | 3.4% faster.");
        assert_eq!(
            stretch("Am", 0.0, 100.0, 140.0),
            "100 → 140 BPM | 40.0% faster, which is too far."
        );
        assert_eq!(stretch("Am", 0.0, 70.0, 140.0), "70 BPM, half time | It needs no stretching.");
    }

    #[test]
    fn repitching_is_offered_only_where_it_lands_in_tune_on_a_key_that_fits() {
        let advice = |key, cents| stretch(key, cents, 140.0, 132.0).replace("140 → 132 BPM | ", "");
        assert_eq!(advice("Bbm", 0.0), "Or just repitch it: A minor fits.");
        assert_eq!(advice("Fm", 5.0), "Or just repitch it: E minor fits.");
        assert_eq!(advice("Bb", 0.0), "Or just repitch it: A fits.");
        assert_eq!([advice("Bbm", 20.0), advice("Am", 0.0), advice("C", 0.0)], ["5.7% slower."; 3]);
    }
}
