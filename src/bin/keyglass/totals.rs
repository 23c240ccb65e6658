//! The line that ends a run of many files.

use std::fmt;

use crate::export::Exported;
use crate::record::Record;
use crate::tagging::Tagging;

#[derive(Default)]
pub struct Totals {
    pub files: usize,
    /// What to call the written files, where any may be.
    written_as: Option<&'static str>,
    written: usize,
    doubtful: usize,
    /// With `--export`: how many were, how many of those by a guess, and how many were not.
    exports: Option<[usize; 3]>,
    differing: usize,
    errors: usize,
    unlisted_warnings: usize,
}

impl Totals {
    pub fn new(tagging: &Tagging, exports: bool) -> Self {
        let words = if tagging.is_dry() { "would be written" } else { "written" };
        Self {
            written_as: tagging.is_on().then_some(words),
            exports: exports.then_some([0; 3]),
            ..Self::default()
        }
    }

    /// A sentence to add, if there were any.
    pub fn unlisted_warnings(&self) -> String {
        match self.unlisted_warnings {
            0 => String::new(),
            1 => " 1 file that is not listed has a warning.".to_owned(),
            count => format!(" {count} files that are not listed have warnings."),
        }
    }

    pub fn count(&mut self, record: &Record<'_>) {
        self.files += 1;
        self.differing += usize::from(record.sound().is_some_and(|sound| sound.dispute().is_any()));
        self.errors += usize::from(record.outcome.is_err());
        self.unlisted_warnings += usize::from(!record.is_listed && record.warning().is_some());
        if let Some([written, guessed, left]) = &mut self.exports {
            *(if record.export().is_some() { written } else { left }) += 1;
            *guessed += usize::from(matches!(
                record.exported,
                Some(Exported::Written { is_guess: true, .. })
            ));
            self.errors += usize::from(matches!(record.exported, Some(Exported::Failed(_))));
        }
        if let Some(tags) = &record.tags {
            self.written += usize::from(tags.is_written());
            self.doubtful += usize::from(tags.is_doubtful);
            self.errors += usize::from(tags.is_refused());
        }
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} files: ", self.files)?;
        if let Some(words) = self.written_as {
            write!(f, "{} {words}, {} left as doubtful, ", self.written, self.doubtful)?;
        }
        if let Some([written, guessed, left]) = self.exports {
            write!(f, "{written} exported, {guessed} of them by a guess, {left} left out, ")?;
        }
        let labels = if self.differing == 1 { "label differs" } else { "labels differ" };
        let errors = if self.errors == 1 { "error" } else { "errors" };
        write!(f, "{} {labels}, {} {errors}.", self.differing, self.errors)?;
        f.write_str(&self.unlisted_warnings())
    }
}
