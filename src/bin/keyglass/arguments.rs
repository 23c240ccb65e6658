use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, ValueEnum};
use keyglass::analysis::Method;
use keyglass::files::printable;
use keyglass::library::{Column, outermost};
use keyglass::sound::Project;
use keyglass::theory::Notation;

use crate::export::Export;
use crate::filter::{self, Filter};
use crate::tagging::Tagging;

const EXAMPLES: &str = "\
Examples:
  keyglass loop.wav                      the key and tempo of one file
  keyglass ~/Samples                     a whole folder, and those inside it
  keyglass --project Am,140 ~/Samples    the best for a project in A minor at 140 first
  keyglass --project Am,140 --export Fitted ~/Samples
                                         a copy of each in that key and tempo
  keyglass --search \"bass fm 140\"        find that in your library
  keyglass --fits Am ~/Samples           only what mixes with A minor
  keyglass --bpm 120-130 ~/Samples       only those tempos, or half or double
  keyglass --csv ~/Samples > keys.csv    for a spreadsheet
  keyglass --timeline mix.mp3            where the key changes
  keyglass --chords loop.wav             the chords that it plays
  keyglass --write-tags ~/Music          so that a DAW or DJ program can sort by key

Exit status: 0 when every path was read, 1 when some were not or could not be tagged or
exported, 2 for a wrong call.";

/// Names the musical key, Camelot code and tempo of audio files.
#[derive(Parser)]
#[command(name = "keyglass", version, after_help = EXAMPLES, arg_required_else_help = true)]
pub struct Arguments {
    /// Audio files, or folders of them. - is standard input
    #[arg(required_unless_present = "search", value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// Print one JSON object a line
    #[arg(long, conflicts_with = "csv")]
    pub json: bool,

    /// Print CSV for a spreadsheet
    #[arg(long)]
    pub csv: bool,

    /// Rank the files for a project, and say how to move each: Am,140 or Am
    #[arg(long, value_name = "KEY[,BPM]", value_parser = filter::project)]
    pub project: Option<Project>,

    /// Write each listed file into FOLDER, in the project's key and tempo
    #[arg(long, value_name = "FOLDER", requires = "project", conflicts_with = "tagging")]
    export: Option<PathBuf>,

    /// Put the files in this order
    #[arg(long, value_enum, ignore_case = true)]
    sort: Option<SortName>,

    #[command(flatten)]
    pub filter: Filter,

    /// Show where the key changes within each file
    #[arg(long)]
    pub timeline: bool,

    /// List the chords of each file
    #[arg(long)]
    pub chords: bool,

    #[command(flatten)]
    pub tagging: Tagging,

    /// How the table and the tags write keys [default: names]
    #[arg(long, value_enum, ignore_case = true)]
    notation: Option<NotationName>,

    /// How the key is found
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    method: MethodName,

    /// How many files to analyse at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,

    /// Neither read nor write the cache of earlier answers
    #[arg(long)]
    pub no_cache: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum SortName {
    Name,
    Key,
    #[value(alias = "tempo")]
    Bpm,
    Confidence,
}

#[derive(Clone, Copy, ValueEnum)]
enum NotationName {
    #[value(aliases = ["name", "key", "keys"])]
    Names,
    Camelot,
    #[value(alias = "openkey")]
    OpenKey,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum MethodName {
    #[default]
    Learned,
    Classic,
}

impl Arguments {
    /// Exits with the reason if they are wrong. `library` is searched where no path is given.
    pub fn from_command_line(library: &[PathBuf]) -> Self {
        let mut arguments = Self::parse();
        let lack = |words| Self::command().error(ErrorKind::MissingRequiredArgument, words).exit();
        if arguments.paths.is_empty() {
            if library.is_empty() {
                lack("your library has no folders yet. Add some in the plugin, or give a PATH");
            }
            // A whole library must not be changed by a slip.
            if arguments.tagging.is_on() {
                lack("writing tags needs a PATH");
            }
            arguments.paths = outermost(library);
        }
        let search = arguments.filter.search.as_ref();
        if search.is_some_and(|search| search.query.needs_a_project())
            && arguments.project.is_none()
        {
            lack("to search for what fits, give --project too");
        }
        let conflict = match &arguments.filter {
            Filter { min_confidence: Some(_), .. } => {
                "--min-confidence needs the learned method: classic's score is no chance"
            }
            Filter { bpm: Some(_), .. } => "--bpm needs the learned method: classic has no tempo",
            _ if arguments.chords => "--chords needs the learned method: classic has no chords",
            _ => return arguments,
        };
        if arguments.method() == Method::Classic {
            Self::command().error(ErrorKind::ArgumentConflict, conflict).exit();
        }
        arguments
    }

    /// Exits with the reason if the files cannot go there.
    pub fn export(&self) -> Option<Export> {
        let export = Export::new(self.export.as_ref()?, &self.paths, self.project?);
        Some(export.unwrap_or_else(|cause| {
            Self::command().error(ErrorKind::InvalidValue, printable(&cause)).exit()
        }))
    }

    /// None leaves the files in the order in which they were found.
    pub fn column(&self) -> Option<Column> {
        let chosen = self.sort.map(|name| match name {
            SortName::Name => Column::Name,
            SortName::Key => Column::Key,
            SortName::Bpm => Column::Bpm,
            SortName::Confidence => Column::Confidence,
        });
        chosen.or(self.project.map(|_| Column::Fit))
    }

    pub fn notation(&self) -> Notation {
        self.chosen_notation().unwrap_or(Notation::Names)
    }

    pub fn chosen_notation(&self) -> Option<Notation> {
        Some(match self.notation? {
            NotationName::Names => Notation::Names,
            NotationName::Camelot => Notation::Camelot,
            NotationName::OpenKey => Notation::OpenKey,
        })
    }

    pub fn method(&self) -> Method {
        match self.method {
            MethodName::Learned => Method::Learned,
            MethodName::Classic => Method::Classic,
        }
    }
}
