//! Whether the move into a project is right, for packs under their makers' own folders and names.

use std::path::Path;

use anyhow::Result;
use keyglass::analysis::Method;
use keyglass::files::{analyse_file, printable};
use keyglass::sound::{Fit, Folders, Project, Sound};
use keyglass::theory::Key;

use super::floors::Figures;
use super::labels::note;
use super::pack::{self, Truth};
use super::table::Label;

const PROJECT_BPM: f32 = 128.0;
/// A loop that is further from the project's tempo drifts by a sixteenth in eight bars.
const TEMPO_SLACK: f32 = 0.008;

impl Truth {
    fn is_pitch_right(&self, fit: &Fit, project: Key) -> bool {
        let semitones = fit.transposition.map(|step| step.semitones);
        let homes = [project, project.relative()];
        match (self.key.filter(|_| !self.is_drums), semitones) {
            (Some(Label::Key(key)), Some(step)) => homes.contains(&key.transposed(step)),
            (Some(Label::Note(root)), Some(step)) => {
                homes.iter().any(|home| home.tonic == root.transposed(step))
            }
            (Some(_), _) => false,
            (None, _) => !self.is_drums || semitones.is_none(),
        }
    }

    fn is_speed_right(&self, fit: &Fit) -> bool {
        let speed = fit.stretch.map(|stretch| stretch.speed());
        match self.bpm.filter(|_| self.is_loop) {
            Some(bpm) => speed.is_some_and(|speed| {
                let lands =
                    |way: &f32| (bpm * speed / (way * PROJECT_BPM) - 1.0).abs() <= TEMPO_SLACK;
                [0.5, 1.0, 2.0].iter().any(lands)
            }),
            None => self.is_loop || speed.is_none(),
        }
    }
}

pub fn report(path: &Path, method: Method, figures: &mut Figures) -> Result<()> {
    let sounds = pack::read(path)?;
    println!("\n{}: the move into A minor at {PROJECT_BPM} BPM", sounds.name);
    let (key, folders) = ("Am".parse::<Key>()?, Folders::default());
    let project = Project { pitch: key.into(), bpm: Some(PROJECT_BPM) };
    let [mut pitched, mut drums, mut instruments, mut kinds] = [const { Vec::new() }; 4];
    for row in &sounds.rows {
        let truth = &row.label;
        let sound = Sound::of_file(Some(&row.path), analyse_file(&row.path, method)?, &folders);
        let fit = Fit::of(&sound, project);
        let is_right =
            fit.is_some_and(|fit| truth.is_pitch_right(&fit, key) && truth.is_speed_right(&fit));
        if !is_right {
            let words = fit.map_or("no move".to_owned(), |fit| fit.to_string());
            println!("  {}: {words}", printable(sound.name().unwrap_or_default()));
        }
        if truth.is_drums { &mut drums } else { &mut pitched }.push(is_right);
        instruments.push(sound.is_drums() == truth.is_drums);
        kinds.push(sound.is_one_shot() != truth.is_loop);
    }
    let all = [
        ("move.pitched", pitched),
        ("move.drums", drums),
        ("drums_or_not", instruments),
        ("loop_or_not", kinds),
    ];
    for (name, outcomes) in all {
        note(figures, format!("{}.{name}", sounds.name), &outcomes);
    }
    Ok(())
}
