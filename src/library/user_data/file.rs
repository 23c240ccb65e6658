//! The file: a line with its version, and then a line of JSON and a checksum for each change.
//!
//! Lines are only ever added, under a lock. A damaged file is replaced only after a copy has been made.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use twox_hash::XxHash3_64;

use super::change::Change;
use crate::files::Stamp;
use crate::files::unfinished::{remove_unfinished_copies, unfinished_file};
use crate::library::lock::{Lock, refuse_a_pipe};

const VERSION: u64 = 1;
const NAME: &str = "user-data.txt";

#[derive(Serialize, Deserialize)]
struct Heading {
    keyglass_user_data: u64,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Condition {
    #[default]
    Whole,
    Damaged,
    Newer,
}

#[derive(Default)]
pub struct Contents {
    /// All that could be read.
    pub changes: Vec<Change>,
    pub condition: Condition,
}

#[derive(Clone)]
pub struct DataFile {
    folder: PathBuf,
}

impl DataFile {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    pub fn path(&self) -> PathBuf {
        self.folder.join(NAME)
    }

    /// Each write changes it.
    pub fn stamp(&self) -> Option<Stamp> {
        Some(Stamp::of(&self.path()).ok()?.0)
    }

    pub fn lock(&self, longest_wait: Duration) -> io::Result<Lock> {
        fs::create_dir_all(&self.folder)?;
        Lock::take(&self.folder.join("user-data.lock"), longest_wait)
    }

    pub fn read(&self) -> io::Result<Contents> {
        refuse_a_pipe(&self.path())?;
        match fs::read(self.path()) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Contents::default()),
            bytes => Ok(parse(&String::from_utf8_lossy(&bytes?))),
        }
    }

    /// All of them or none.
    pub fn append(&self, _: &Lock, changes: &[Change]) -> io::Result<()> {
        let mut file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(self.path())?;
        let (length, mut last) = (file.seek(SeekFrom::End(0))?, Vec::new());
        file.seek(SeekFrom::Start(length.saturating_sub(1)))?;
        file.read_to_end(&mut last)?;
        // A text editor may have dropped the last line's end.
        let start = if matches!(last[..], [] | [b'\n']) { "" } else { "\n" };
        let written = file.write_all((start.to_owned() + &text(length == 0, changes)?).as_bytes());
        written.and_then(|()| file.sync_data()).inspect_err(|_| _ = file.set_len(length))?;
        if length == 0 {
            self.sync_folder();
        }
        Ok(())
    }

    /// Keeps a copy of the damaged file, and puts what could be read of it in its place.
    pub fn repair(&self, _: &Lock, changes: &[Change]) -> io::Result<()> {
        remove_unfinished_copies(&self.folder);
        let write = |bytes: &[u8]| {
            let mut new = unfinished_file().tempfile_in(&self.folder)?;
            new.write_all(bytes).and_then(|()| new.as_file().sync_all()).map(|()| new)
        };
        let (copy, repaired) =
            (write(&fs::read(self.path())?)?, write(text(true, changes)?.as_bytes())?);
        let free = (1..).map(|number| self.copy_path(number)).find(|path| !path.exists());
        copy.persist_noclobber(free.unwrap_or_default())?;
        self.sync_folder();
        repaired.persist(self.path())?;
        Ok(())
    }

    /// One that a repair has left, for as long as the user keeps it.
    pub fn damaged_copy(&self) -> Option<PathBuf> {
        (1..).map(|number| self.copy_path(number)).take_while(|path| path.exists()).last()
    }

    fn copy_path(&self, number: u32) -> PathBuf {
        self.folder.join(format!("user-data-damaged-{number}.txt"))
    }

    /// So that a new name outlasts a power cut. Windows neither needs nor allows it.
    fn sync_folder(&self) {
        let _ = File::open(Path::new(&self.folder)).and_then(|folder| folder.sync_all());
    }
}

fn checksum(json: &str) -> String {
    format!("{:08x}", XxHash3_64::oneshot(json.as_bytes()) as u32)
}

fn text(is_new: bool, changes: &[Change]) -> io::Result<String> {
    let mut text = String::new();
    if is_new {
        text = serde_json::to_string(&Heading { keyglass_user_data: VERSION })? + "\n";
    }
    for change in changes {
        let json = serde_json::to_string(change)?;
        text += &format!("{json}\t{}\n", checksum(&json));
    }
    Ok(text)
}

fn parse(text: &str) -> Contents {
    let mut lines = text
        .trim_start_matches('\u{feff}')
        .split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .peekable();
    let heading = lines.peek().and_then(|line| serde_json::from_str::<Heading>(line).ok());
    let mut is_whole = match heading.map(|heading| heading.keyglass_user_data) {
        Some(VERSION) => lines.next().is_some(),
        Some(1..) => return Contents { changes: Vec::new(), condition: Condition::Newer },
        _ => text.is_empty(),
    };
    let change = |line: &str| {
        let (json, _) = line.rsplit_once('\t').filter(|(json, kept)| checksum(json) == *kept)?;
        serde_json::from_str(json).ok()
    };
    let changes =
        lines.map(change).inspect(|change| is_whole &= change.is_some()).flatten().collect();
    Contents { changes, condition: if is_whole { Condition::Whole } else { Condition::Damaged } }
}
