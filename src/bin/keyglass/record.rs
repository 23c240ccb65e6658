//! One file's result, as all three outputs need it.

use std::io;
use std::path::Path;

use keyglass::analysis::{Labels, Reading, Tempo, Verdict};
use keyglass::files::Error;
use keyglass::library::{Column, Rank, SortKey};
use keyglass::sound::{Brief, Check, Fit, MakerLabel, Project, Sound};
use keyglass::theory::{Chord, Key};

use crate::export::Exported;
use crate::tag_note::Tagged;

pub trait Output {
    fn write(&mut self, record: &Record<'_>) -> io::Result<()>;

    fn finish(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Which of the optional outputs were asked for.
#[derive(Clone, Copy)]
pub struct Lists {
    pub timeline: bool,
    pub chords: bool,
    pub tags: bool,
    pub fit: bool,
    pub export: bool,
}

pub struct Record<'a> {
    pub path: &'a Path,
    pub outcome: Result<Sound, Error>,
    /// Whether it passes the filters.
    pub is_listed: bool,
    pub is_favourite: bool,
    /// Whether it is a doubtful match for `--fits`.
    pub doubtful: Option<bool>,
    /// With `--project`.
    pub fit: Option<Fit>,
    pub tags: Option<Tagged>,
    pub exported: Option<Exported>,
}

#[derive(serde::Serialize)]
pub struct LabelFields {
    pub label_key: Option<String>,
    pub label_root: Option<String>,
    pub label_bpm: Option<f32>,
    pub label_check: Option<&'static str>,
}

#[derive(serde::Serialize)]
pub struct FitFields {
    pub transpose_semitones: Option<i32>,
    pub speed: Option<f32>,
    pub r#move: Option<String>,
}

impl Record<'_> {
    /// By what was heard, as the listing shows that.
    pub fn sort_key(&self, column: Column, project: Option<Project>) -> SortKey {
        let rank = self
            .sound()
            .zip(project)
            .and_then(|(sound, project)| Rank::of(&Brief::of(sound), project));
        let values = self.reading().map(|heard| (heard.verdict, heard.tempo, heard.confidence()));
        SortKey::new(column, self.path, values, rank)
    }

    pub fn fit_fields(&self) -> FitFields {
        FitFields {
            transpose_semitones: self
                .fit
                .and_then(|fit| fit.transposition)
                .map(|step| step.semitones),
            speed: self.fit.and_then(|fit| fit.stretch).map(|stretch| stretch.speed()),
            r#move: self.fit.map(|fit| fit.to_string()),
        }
    }

    pub fn sound(&self) -> Option<&Sound> {
        self.outcome.as_ref().ok()
    }

    pub fn reading(&self) -> Option<&Reading> {
        Some(&self.sound()?.heard)
    }

    /// When each answer begins, which for silence is just the one.
    pub fn changes(&self) -> Vec<(f64, Verdict)> {
        match self.sound() {
            None => Vec::new(),
            Some(sound) if sound.timeline.is_empty() => vec![(0.0, sound.heard.verdict)],
            Some(sound) => {
                sound.timeline.iter().map(|key| (key.start_s.into(), key.verdict)).collect()
            }
        }
    }

    pub fn labels(&self) -> Labels {
        let error = Labels { status: "error", key: None, camelot: None, root: None };
        self.reading().map_or(error, |reading| reading.verdict.labels())
    }

    pub fn scale(&self) -> Option<String> {
        Some(self.reading()?.scale?.to_string())
    }

    pub fn tempo(&self) -> Option<Tempo> {
        self.reading()?.tempo
    }

    /// To a thousandth of a second.
    pub fn duration_s(&self) -> Option<f64> {
        Some((1000.0 * self.sound()?.duration_s).round() / 1000.0)
    }

    /// The next three keys with their scores, the likeliest first.
    pub fn alternatives(&self) -> impl Iterator<Item = (Key, f32)> {
        self.reading().and_then(Reading::next_best::<3>).into_iter().flatten()
    }

    pub fn maker_label(&self) -> MakerLabel {
        self.sound().map(|sound| sound.label).unwrap_or_default()
    }

    pub fn label_fields(&self) -> LabelFields {
        let label = self.maker_label();
        let names = label.key.map(|claim| claim.value.labels());
        let (label_key, label_root) = names.map_or((None, None), |names| (names.key, names.root));
        let label_check = self.sound().and_then(Sound::check).map(Check::status);
        LabelFields {
            label_key,
            label_root,
            label_bpm: label.bpm.map(|bpm| bpm.value),
            label_check,
        }
    }

    pub fn kind(&self) -> Option<&'static str> {
        Some(self.sound()?.kind?.id())
    }

    pub fn instrument(&self) -> Option<&'static str> {
        Some(self.sound()?.instrument?.id())
    }

    pub fn export(&self) -> Option<String> {
        Some(self.exported.as_ref()?.path()?.to_string_lossy().into_owned())
    }

    pub fn only_chord(&self) -> Option<Chord> {
        Some(self.reading()?.chord?.spelled(None))
    }

    /// When each chord begins, to a hundredth of a second, and where there is none.
    pub fn chord_changes(&self) -> Vec<(f64, Option<Chord>)> {
        let Ok(Sound { heard, chords, .. }) = &self.outcome else { return Vec::new() };
        let tonality = heard.tonality().filter(|_| heard.chord.is_none());
        let changes = chords.iter().map(|span| {
            let start_s = (100.0 * f64::from(span.start_s)).round() / 100.0;
            (start_s, span.chord.map(|chord| chord.spelled(tonality)))
        });
        let mut changes: Vec<_> = changes.collect();
        changes.dedup_by_key(|change| change.1);
        changes
    }

    pub fn error(&self) -> Option<String> {
        self.outcome.as_ref().err().map(Error::to_string)
    }

    pub fn warning(&self) -> Option<String> {
        self.sound()?.warning.clone()
    }
}

pub fn chord_label(chord: Option<Chord>) -> String {
    chord.map_or("N".to_owned(), Chord::label)
}
