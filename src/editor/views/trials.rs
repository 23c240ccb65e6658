//! Other keys, pitches and tempos to try by ear.

use egui::Rect;

use crate::analysis::Verdict;
use crate::editor::canvas::Canvas;
use crate::editor::controls::{RADIUS, button, toggle};
use crate::editor::layout::{columns, take_left, take_right};
use crate::editor::theme::{self, BODY, CAPTION, QUIET};
use crate::editor::{Action, Scene, wording};
use crate::fitted::{Plan, Trial};
use crate::sound::COUNTED_BPM;

const CAPTION_WIDTH: f32 = 54.0;
const MOST_KEYS: usize = 4;
/// A key with less is not worth a listen.
const LEAST_CHANCE: f32 = 0.03;
const MOST_SEMITONES: i8 = 6;

pub fn show(
    canvas: &mut Canvas,
    [keys, mut pitch, mut time, keep]: [Rect; 4],
    plan: &Plan,
    scene: &Scene,
) {
    let trial = scene.trial;
    other_keys(canvas, keys, scene);
    let semitones =
        [(-1, "−", "A semitone down"), (1, "+", "A semitone up")].map(|(way, sign, name)| {
            let semitones = trial.semitones + way;
            (
                sign,
                name,
                (semitones.abs() <= MOST_SEMITONES).then_some(Trial { semitones, ..trial }),
            )
        });
    pair(canvas, take_left(&mut pitch, 120.0, 12.0), "Semitone", trial.semitones, semitones);
    let octaves =
        [(-1, "−", "An octave down"), (1, "+", "An octave up")].map(|(way, sign, name)| {
            let octaves = trial.octaves + way;
            (sign, name, (octaves.abs() <= 1).then_some(Trial { octaves, ..trial }))
        });
    pair(canvas, pitch, "Octave", trial.octaves, octaves);
    let times = [(-1, "½", "Half time"), (1, "×2", "Double time")].map(|(way, sign, name)| {
        let other = Trial { time: trial.time + way, ..trial };
        let has_a_tempo = |plan: Plan| {
            plan.beats.is_some_and(|beats| {
                COUNTED_BPM.contains(&(beats.project_bpm / plan.speed() as f32))
            })
        };
        let is_playable = Plan::of(scene.sound(), scene.target(), other).is_some_and(has_a_tempo);
        (sign, name, (other.time.abs() <= 1 && is_playable && !plan.is_midi).then_some(other))
    });
    pair(canvas, take_left(&mut time, 120.0, 12.0), "Time", trial.time, times);
    keeping(canvas, keep, scene);
}

/// The one in use, and then each that needs another move, the likeliest first.
fn likely_keys(scene: &Scene) -> Vec<Verdict> {
    let (sound, used) = (scene.sound(), scene.sound().in_use());
    let others = sound.heard.next_best::<5>().into_iter().flatten();
    let others = others.filter(|other| other.1 >= LEAST_CHANCE).map(|other| Verdict::Key(other.0));
    let labelled = sound.label.key.map(|claim| claim.value);
    let semitones =
        |key| (Trial { key, ..Trial::default() }.cents(sound, scene.target()) + 50).div_euclid(100);
    let mut keys = vec![(used.reading.verdict, semitones(None))];
    for key in labelled.into_iter().chain([sound.heard.verdict]).chain(others) {
        let step = semitones(Some(key));
        if key.root().is_some() && keys.iter().all(|known| (known.1 - step) % 12 != 0) {
            keys.push((key, step));
        }
    }
    keys.into_iter().map(|key| key.0).take(MOST_KEYS).collect()
}

fn other_keys(canvas: &mut Canvas, mut row: Rect, scene: &Scene) {
    let used = scene.sound().in_use();
    let words = match scene.project_key {
        _ if used.is_drums => "Drums fit any key.",
        None => "Set your project's key, to hear it in that.",
        _ if used.reading.verdict.root().is_none() => "Its key is unknown. Find it with − and +.",
        _ => "",
    };
    if !words.is_empty() {
        canvas.text_left(row, words, QUIET);
        return;
    }
    canvas.text_left(take_left(&mut row, CAPTION_WIDTH, 0.0), "If it is in", CAPTION);
    for (index, (key, cell)) in
        likely_keys(scene).into_iter().zip(columns(row, MOST_KEYS, 3.0)).enumerate()
    {
        let label = match (key.key(), used.reading.tonality().filter(|_| index == 0)) {
            (_, Some(music)) => wording::short_tonality(music, scene.notation),
            (Some(key), _) => wording::short_pair(key, scene.notation)[0].clone(),
            _ => key.root().map(|root| format!("{root:#}")).unwrap_or_default(),
        };
        let trial = Trial { key: (index > 0).then_some(key), semitones: 0, ..scene.trial };
        let name = wording::verdict_name(key, scene.notation);
        let tooltip = format!("Hear it moved into your key as if it were {name}.");
        let response = canvas.explain(canvas.clickable(cell, &format!("Try {name}")), &tooltip);
        let is_on = trial == scene.trial;
        let fill = if is_on {
            theme::tint(theme::accent(key), 0.36)
        } else {
            canvas.raised(response.hovered())
        };
        canvas.fill(cell, RADIUS, fill);
        canvas.text_centred(cell, &label, canvas.fitted(&label, BODY, cell.width() - 4.0));
        if response.clicked() {
            canvas.act(Action::Try(trial));
        }
    }
}

/// A step down and a step up, each with its sign, its name, and its trial if there is one.
fn pair(
    canvas: &mut Canvas,
    mut area: Rect,
    caption: &str,
    now: i8,
    steps: [(&str, &str, Option<Trial>); 2],
) {
    let buttons = take_right(&mut area, 120.0 - CAPTION_WIDTH, 0.0);
    canvas.text_left(area, caption, CAPTION);
    for ((cell, (sign, name, trial)), way) in columns(buttons, 2, 3.0).zip(steps).zip([-1, 1]) {
        let is_on = now.signum() == way;
        if trial.is_none() && !is_on {
            canvas.outline(cell, RADIUS, theme::RAISED);
            canvas.text_centred(cell, sign, QUIET);
            continue;
        }
        let response =
            canvas.explain(canvas.clickable(cell, name), &format!("Try {}.", name.to_lowercase()));
        canvas.fill(
            cell,
            RADIUS,
            if is_on { theme::CAUTION } else { canvas.raised(response.hovered()) },
        );
        canvas.text_centred(cell, sign, if is_on { BODY.coloured(theme::INK) } else { BODY });
        if let Some(trial) = trial.filter(|_| response.clicked()) {
            canvas.act(Action::Try(trial));
        }
    }
}

fn keeping(canvas: &mut Canvas, mut row: Rect, scene: &Scene) {
    let (trial, sound) = (scene.trial, scene.sound());
    if trial == Trial::default() {
        canvas.text_left(row, "Try these while your song plays.", QUIET);
        return;
    }
    if button(canvas, take_right(&mut row, 44.0, 3.0), "Back", "Go back to the move that fits.")
        .clicked()
    {
        canvas.act(Action::Try(Trial::default()));
    }
    let key = trial
        .key_meant(sound, scene.target())
        .map(|key| wording::verdict_name(key, scene.notation));
    let bpm = scene
        .plan()
        .filter(|_| trial.time != 0)
        .and_then(|plan| Some(plan.beats?.project_bpm / plan.speed() as f32));
    let parts =
        Vec::from_iter([key, bpm.map(|bpm| wording::bpm(bpm) + " BPM")].into_iter().flatten());
    if parts.is_empty() {
        return;
    }
    let tooltip = format!("Say that this sound is {}.", parts.join(", "));
    if toggle(canvas, take_right(&mut row, 46.0, 6.0), "Keep", &tooltip, true).clicked() {
        canvas.act(Action::KeepTrial);
    }
    canvas.text_left_fitted(row, &format!("As if it is {}", parts.join(", ")), BODY);
}
