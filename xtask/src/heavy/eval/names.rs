//! How well paths are read. They have no audio, so each is given a synthesised sound.

use std::path::Path;

use anyhow::{Context, Result};
use keyglass::analysis::Method;
use keyglass::files::{FileAnalysis, analyse_file, printable};
use keyglass::sound::{Folders, Sound};
use keyglass::theory::{Key, Mode, PitchClass};
use xtask::audio::Audio;
use xtask::synth;

use super::floors::Figures;
use super::labels::note;
use super::table::{Table, optional};
use super::tempo;

const RATE_HZ: f64 = 22_050.0;

#[derive(Clone, Copy, Default, PartialEq, Debug)]
struct Spelt {
    key: Option<Key>,
    root: Option<PitchClass>,
    bpm: Option<f32>,
}

impl Spelt {
    /// A sound that it would be true of. One that spells nothing gets music in A minor.
    fn audio(self) -> Audio {
        let key =
            self.key.unwrap_or(Key::new(self.root.unwrap_or(PitchClass::new(9)), Mode::Minor));
        let music = synth::music(key, RATE_HZ, 1);
        let Some(bpm) = self.bpm else {
            return self
                .root
                .filter(|_| self.key.is_none())
                .map_or(music, |root| synth::bass_808(root, RATE_HZ));
        };
        let drums = synth::groove(synth::HOUSE, bpm.into(), 4, RATE_HZ);
        if self.root.is_some() { music.looped(drums.length_s()).over(&drums) } else { drums }
    }

    fn read(path: &Path, file: FileAnalysis) -> Self {
        let label = Sound::of_file(Some(path), file, &Folders::by_name_alone()).label;
        let key = label.key.map(|claim| claim.value);
        let bpm = label.bpm.map(|claim| claim.value);
        Self { key: key.and_then(|key| key.key()), root: key.and_then(|key| key.root()), bpm }
    }

    fn is_false(self, truth: Self) -> bool {
        self.root.is_some() && self.root != truth.root
            || self.key.is_some() && self.key != truth.key
            || self.bpm.is_some() && self.bpm != truth.bpm
    }
}

pub fn report(path: &Path, method: Method, figures: &mut Figures) -> Result<()> {
    let lacks = || format!("{path:?} needs the columns `key`, `root` and `bpm`");
    let keys = Table::read(path, ("key", |text| optional(text, |key| Ok(key.parse()?))))?
        .with_context(lacks)?;
    let roots = Table::read(path, ("root", |text| optional(text, |root| Ok(root.parse()?))))?
        .with_context(lacks)?;
    let tempos =
        Table::read(path, ("bpm", |text| optional(text, tempo::label)))?.with_context(lacks)?;
    let scratch = tempfile::tempdir()?;
    let analyse = |spelt: Spelt| {
        let file = scratch.path().join("sound.wav");
        spelt.audio().write_wav(&file, 1)?;
        anyhow::Ok(analyse_file(&file, method)?)
    };
    let unrelated = analyse(Spelt { root: Some(PitchClass::new(6)), bpm: Some(101.0), key: None })?;
    for (name, is_matched) in [("", true), (".unrelated", false)] {
        println!("\n{}{name}: paths", keys.name);
        let (mut read, mut not_false) = (Vec::new(), Vec::new());
        for (index, row) in keys.rows.iter().enumerate() {
            let truth = Spelt {
                key: row.label,
                root: roots.rows[index].label,
                bpm: tempos.rows[index].label,
            };
            // The table's own folder is no part of the maker's path.
            let named = row.path.strip_prefix(path.parent().unwrap_or(path)).unwrap_or(&row.path);
            let found =
                Spelt::read(named, if is_matched { analyse(truth)? } else { unrelated.clone() });
            if found != truth {
                println!("  {} gives {found:?}", printable(&named.to_string_lossy()));
            }
            read.extend(truth.root.map(|root| found.root == Some(root)));
            read.extend(truth.bpm.map(|bpm| found.bpm == Some(bpm)));
            not_false.push(!found.is_false(truth));
        }
        note(figures, format!("{}{name}.read", keys.name), &read);
        note(figures, format!("{}{name}.not_false", keys.name), &not_false);
    }
    Ok(())
}
