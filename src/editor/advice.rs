//! What Match my project says.

use super::wording::{bpm, key_name, tonality_name, verdict_name};
use crate::analysis::{Reading, Verdict};
use crate::sound::{Sound, Source, counted, transposition, tuning_cents};
use crate::theory::{Key, Notation, Scale, Stretch};

/// For the key and the tempo, as in "Going by its name: B minor". None where nothing else says one.
pub fn sources(sound: &Sound, notation: Notation) -> [Option<String>; 2] {
    let going_by = |source, answer| match source {
        Source::Label(origin) => format!("Going by {origin}: {answer}"),
        Source::Choice => format!("Going by your choice: {answer}"),
        Source::Heard => format!("Going by the sound: {answer}"),
    };
    let (used, has_other_key) =
        (sound.in_use(), sound.choices.key.is_some() || sound.label.key.is_some());
    let tempo = used.reading.tempo.filter(|_| sound.label.bpm.is_some());
    [
        has_other_key
            .then(|| going_by(used.key_source, verdict_name(used.reading.verdict, notation))),
        tempo.map(|tempo| going_by(used.tempo_source, format!("{} BPM", bpm(tempo.bpm)))),
    ]
}

/// The move that fits the sound into the project, and where it lands.
pub fn transposing(reading: &Reading, project: Key, notation: Notation) -> [String; 2] {
    let name = |key| key_name(key, notation);
    let (step, landing) = match (transposition(reading, project), reading.tonality()) {
        (Some(step), Some(tonality)) => {
            let landing = tonality.transposed(step.semitones);
            let kinship = match landing.scale {
                _ if landing.key() == project && step.target == project => String::new(),
                Scale::Major | Scale::Minor | Scale::HarmonicMinor => {
                    format!(", the relative of {}", name(project))
                }
                _ => format!(", with the notes of {}", name(project)),
            };
            (step, tonality_name(landing, notation) + &kinship)
        }
        (Some(step), None) => {
            let landing = format!("{:#}, the tonic of {}", project.tonic_name(), name(project));
            (step, landing)
        }
        _ if reading.verdict == Verdict::NoKey => {
            return ["Fits any key".into(), "Drums and noise have none of their own.".into()];
        }
        _ => return ["Nothing to match yet".into(), "Play a sample, or drop a file here.".into()],
    };
    let (semitones, cents) = (counted(step.semitones, "semitone"), counted(step.cents, "cent"));
    match (step.semitones, step.cents) {
        (0, 0) => ["Its key fits".into(), format!("It is {landing}.")],
        (0, _) => [format!("Tune {cents}"), format!("It is {landing}.")],
        (_, 0) => [format!("Transpose {semitones}"), format!("To {landing}.")],
        _ => [format!("Transpose {semitones}, {cents}"), format!("To {landing}.")],
    }
}

/// The stretch to the host's tempo, and what else there is to say about it.
pub fn stretching(
    reading: &Reading,
    host_bpm: f32,
    project: Option<Key>,
    notation: Notation,
) -> Option<[String; 2]> {
    let stretch = Stretch::new(reading.tempo?.bpm, host_bpm);
    let [from, to] = [stretch.from_bpm, stretch.to_bpm].map(bpm);
    let time = match stretch.to_bpm / host_bpm {
        ..0.9 => ", half time",
        1.1.. => ", double time",
        _ => "",
    };
    if from == to {
        return Some([format!("{to} BPM{time}"), "It needs no stretching.".to_owned()]);
    }
    let way = if stretch.speed() > 1.0 { "faster" } else { "slower" };
    let amount = format!("{:.1}% {way}.", 100.0 * (stretch.speed() - 1.0).abs());
    let shortcut = project.and_then(|project| repitching(reading, stretch, project, notation));
    Some([format!("{from} → {to} BPM{time}"), shortcut.unwrap_or(amount)])
}

fn repitching(
    reading: &Reading,
    stretch: Stretch,
    project: Key,
    notation: Notation,
) -> Option<String> {
    let cents = tuning_cents(reading);
    let landing = match reading.tonality() {
        Some(music) => tonality_name(stretch.repitched(music, cents, project)?, notation),
        None if stretch.repitches_to_tonic(reading.verdict.root()?, cents, project) => {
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

    fn advise(verdict: Verdict, cents: f32, project: &str) -> String {
        let reading = Reading { verdict, tuning_cents: Some(cents), ..Reading::default() };
        transposing(&reading, project.parse().unwrap(), Notation::Names).join(" | ")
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
    fn a_scale_is_moved_until_it_has_the_project_s_notes() {
        let advise = |key: &str, scale: Scale, project: &str| {
            let verdict = Verdict::Key(key.parse().unwrap());
            let reading = Reading { verdict, scale: Some(scale), ..Reading::default() };
            transposing(&reading, project.parse().unwrap(), Notation::Names).join(" | ")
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
        stretching(&reading, host_bpm, "Am".parse().ok(), Notation::Names).unwrap().join(" | ")
    }

    #[test]
    fn the_stretch_aims_at_half_or_double_time_when_that_is_nearer() {
        assert_eq!(stretch("Am", 0.0, 140.0, 128.0), "140 → 128 BPM | 8.6% slower.");
        assert_eq!(stretch("Am", 0.0, 174.0, 90.0), "174 → 180 BPM, double time | 3.4% faster.");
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
