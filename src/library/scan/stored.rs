//! A folder's blocks in the cache, so that its list is there at once, even without its drive.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use serde::Serialize;
use serde::de::DeserializeOwned;
use twox_hash::XxHash3_64;

use crate::files::unfinished::{remove_unfinished_copies, unfinished_file};
use crate::library::list::Block;
use crate::library::lock::refuse_a_pipe;

/// Of all lists. Those that have not been used for longest go first.
const MOST_BYTES: u64 = 512 << 20;
const MOST_RECORD_BYTES: u32 = 16 << 20;

/// As `folder_identity` gives it.
pub type FolderIdentity = Option<(u64, Duration)>;

pub struct StoredList {
    path: PathBuf,
}

impl StoredList {
    pub fn of(root: &Path, cache_folder: &Path) -> Self {
        let name = XxHash3_64::oneshot(root.as_os_str().as_encoded_bytes());
        Self { path: cache_folder.join(format!("lists/{name:016x}")) }
    }

    /// Up to any damage. Any update may read a label anew, so no other version's blocks are used.
    pub fn read(&self) -> Option<(FolderIdentity, Vec<Arc<Block>>)> {
        refuse_a_pipe(&self.path).ok()?;
        let file = File::options().read(true).write(true).open(&self.path).ok()?;
        let _ = file.set_modified(SystemTime::now());
        let (mut file, mut buffer) = (BufReader::with_capacity(1 << 16, file), Vec::new());
        let (identity, version): (_, String) = read_record(&mut file, &mut buffer)?;
        let blocks = std::iter::from_fn(|| read_record(&mut file, &mut buffer).map(Arc::new));
        Some((
            identity,
            if version == env!("KEYGLASS_SOURCES") { blocks.collect() } else { Vec::new() },
        ))
    }

    pub fn write(&self, identity: FolderIdentity, blocks: &[Arc<Block>]) -> io::Result<()> {
        let folder = self.path.parent().unwrap_or(&self.path);
        fs::create_dir_all(folder)?;
        remove_unfinished_copies(folder);
        let new = unfinished_file().tempfile_in(folder)?;
        let _ = new.as_file().try_lock();
        let mut file = BufWriter::with_capacity(1 << 16, new);
        write_record(&mut file, &(identity, env!("KEYGLASS_SOURCES")))?;
        blocks.iter().try_for_each(|block| write_record(&mut file, &**block))?;
        file.into_inner()?.persist(&self.path)?;
        remove_the_oldest(folder)
    }
}

fn write_record(file: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    let bytes = postcard::to_stdvec(value).map_err(io::Error::other)?;
    file.write_all(&(bytes.len() as u32).to_le_bytes())?;
    file.write_all(&XxHash3_64::oneshot(&bytes).to_le_bytes())?;
    file.write_all(&bytes)
}

fn read_record<T: DeserializeOwned>(file: &mut impl Read, buffer: &mut Vec<u8>) -> Option<T> {
    let (mut length, mut checksum) = ([0; 4], [0; 8]);
    file.read_exact(&mut length).and_then(|()| file.read_exact(&mut checksum)).ok()?;
    buffer.resize(u32::from_le_bytes(length).min(MOST_RECORD_BYTES) as usize, 0);
    file.read_exact(buffer).ok()?;
    (XxHash3_64::oneshot(buffer).to_le_bytes() == checksum)
        .then(|| postcard::from_bytes(buffer).ok())?
}

fn remove_the_oldest(folder: &Path) -> io::Result<()> {
    let facts = |path: PathBuf| {
        let metadata = path.metadata().ok()?;
        Some((metadata.modified().ok()?, metadata.len(), path))
    };
    let mut lists =
        Vec::from_iter(fs::read_dir(folder)?.flatten().filter_map(|own| facts(own.path())));
    lists.sort();
    let mut total = 0;
    for (_, bytes, path) in lists.into_iter().rev() {
        total += bytes;
        if total > MOST_BYTES {
            fs::remove_file(path)?;
        }
    }
    Ok(())
}
