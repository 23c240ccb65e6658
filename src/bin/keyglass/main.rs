//! The `keyglass` command. docs/cli.md is its reference.

mod arguments;
mod batch;
mod csv_output;
mod export;
mod file_lock;
mod filter;
mod json_output;
mod record;
mod table;
mod tag_note;
mod tagging;
mod totals;
mod widths;

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use indicatif::{ProgressBar, ProgressStyle};
use keyglass::files::printable;
use keyglass::library::{self, Records, UserData};

use self::arguments::Arguments;
use self::export::Exported;
use self::record::{Lists, Output, Record};
use self::totals::Totals;

fn main() -> ExitCode {
    let mut user_data = UserData::new(library::data_folder());
    user_data.refresh();
    if let Some(problem) = user_data.problem() {
        tell(&problem);
    }
    let arguments = Arguments::from_command_line(user_data.records().folders());
    // A decoder's panic is reported as its file's error, and needs no backtrace as well.
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if std::thread::current().name() == Some("main") {
            report_panic(panic);
        }
    }));
    // SAFETY: no handler is set. A limit on the size of files becomes an error, as a full disk is.
    #[cfg(unix)]
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN)
    };
    let mut failed = false;
    if let Err(error) = run(&arguments, user_data.records(), &mut failed)
        && error.kind() != ErrorKind::BrokenPipe
    {
        tell(&format!("The output cannot be written: {error}."));
        failed = true;
    }
    ExitCode::from(u8::from(failed))
}

fn run(arguments: &Arguments, records: &Records, failed: &mut bool) -> io::Result<()> {
    let (export, mut entries) = (arguments.export(), library::entries(&arguments.paths));
    arguments.tagging.prepare(&entries);
    export.as_ref().map_or(Ok(()), |export| export.prepare(&mut entries))?;
    let (timeline, chords, tags) =
        (arguments.timeline, arguments.chords, arguments.tagging.is_on());
    let lists = Lists {
        timeline,
        chords,
        tags,
        fit: arguments.project.is_some(),
        export: export.is_some(),
    };
    let mut output: Box<dyn Output> = if arguments.json {
        Box::new(json_output::Json::new(io::stdout(), lists))
    } else if arguments.csv {
        Box::new(csv_output::Csv::new(io::stdout(), lists)?)
    } else {
        let width = io::stdout().is_terminal().then(|| console::Term::stdout().size().1.into());
        Box::new(table::Table::new(io::stdout(), arguments.notation(), lists, width))
    };
    // It hides itself unless standard error is a terminal.
    let bar = ProgressBar::new(entries.len() as u64);
    if let Ok(style) = ProgressStyle::with_template("{wide_bar} {pos}/{len} files, {eta} left") {
        bar.set_style(style);
    }
    let shares_terminal = (arguments.json || arguments.csv) && io::stdout().is_terminal();
    let (mut totals, mut listed) = (Totals::new(&arguments.tagging, lists.export), 0);
    let (column, mut to_sort) = (arguments.column(), Vec::new());
    let outcome =
        batch::analyse_in_order(&entries, arguments, export.as_ref(), records, |record| {
            bar.inc(1);
            let Some(record) = record else { return Ok(()) };
            totals.count(&record);
            let refusal = record.tags.as_ref().filter(|tags| tags.is_refused());
            *failed |= record.outcome.is_err() || refusal.is_some();
            if let Some(problem) =
                problem(&record).or(refusal.map(|tags| format!("{}.", tags.note)))
            {
                bar.suspend(|| tell(&format!("{}: {problem}", record.path.display())));
            }
            if let Some(exported) = &record.exported {
                *failed |= matches!(exported, Exported::Failed(_));
                if let Some(note) = exported.note().filter(|_| record.outcome.is_ok()) {
                    bar.suspend(|| tell(&format!("{}: {note}", record.path.display())));
                }
            }
            if !record.is_listed {
                return Ok(());
            }
            listed += 1;
            if let Some(column) = column {
                let mut record = Box::new(record);
                if let Ok(sound) = &mut record.outcome {
                    // As `in_order` asks.
                    *sound = sound.clone();
                }
                to_sort.push((record.sort_key(column, arguments.project), record));
                return Ok(());
            }
            if shares_terminal {
                bar.suspend(|| output.write(&record))
            } else {
                output.write(&record)
            }
        });
    bar.finish_and_clear();
    let found = totals.files;
    if found == 0 {
        tell("No audio files were found.");
    } else if listed == 0 {
        let files = if found == 1 { "file" } else { "files" };
        tell(&format!(
            "Nothing fits {}, in {found} {files}.{}",
            arguments.filter,
            totals.unlisted_warnings()
        ));
    }
    to_sort.sort_by(|a, b| a.0.compare(&b.0));
    to_sort.into_iter().try_for_each(|(_, record)| output.write(&record))?;
    outcome.and_then(|()| output.finish())?;
    if found > 1 && listed > 0 {
        tell(&totals.to_string());
    }
    if let Some(words) = library::about_absent(library::count_absent(&entries)) {
        tell(&words);
    }
    Ok(())
}

fn problem(record: &Record<'_>) -> Option<String> {
    let warning = record.warning().filter(|_| record.is_listed);
    record.error().or(warning.map(|warning| format!("warning: {warning}")))
}

fn tell(text: &str) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "keyglass: {}", printable(text));
}
