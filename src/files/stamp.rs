//! Tells whether a file has changed, without reading it.

use std::fs::Metadata;
use std::io;
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use twox_hash::XxHash3_64;

use super::error::Error;

/// How coarse a file's times may be: where they have fractions of a second, and where not, as on FAT.
const FINE_TICK: Duration = Duration::from_millis(20);
const COARSE_TICK: Duration = Duration::from_secs(2);

/// A hash of a file's name, size, times and number on its disk. Renaming its folder changes none.
///
/// Tag editors put the time of modification back, but they cannot do so with the time of change.
/// The default is no file's.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stamp(pub u64);

impl Stamp {
    /// With whether it has settled. A further change might leave a fresh file's times as they are.
    pub fn of(path: &Path) -> io::Result<(Self, bool)> {
        let metadata = path.metadata()?;
        let (modified, (changed, number)) =
            (since_1970(metadata.modified()?), change_and_number(path, &metadata)?);
        let now = since_1970(SystemTime::now());
        let is_fresh = |time: Duration| {
            now.abs_diff(time) <= if time.subsec_nanos() == 0 { COARSE_TICK } else { FINE_TICK }
        };
        // Some network drives have no numbers, and two kits may be alike in all else.
        let name = path.file_name().filter(|_| number != 0).unwrap_or(path.as_os_str());
        let facts = [metadata.len(), modified.as_nanos() as u64, changed.as_nanos() as u64, number];
        let bytes = [bytemuck::cast_slice(&facts), name.as_encoded_bytes()].concat();
        let is_settled = metadata.is_file() && !is_fresh(modified) && !is_fresh(changed);
        Ok((Self(XxHash3_64::oneshot(&bytes)), is_settled))
    }

    /// That the file is still the one that it was taken of.
    pub fn check(self, path: &Path) -> Result<(), Error> {
        let is_same = Self::of(path).is_ok_and(|(now, _)| now == self);
        if is_same { Ok(()) } else { Err(Error::Changed) }
    }
}

/// What a folder keeps under a new name. Its number alone may pass to a later one.
#[cfg(feature = "plugin")]
pub fn folder_identity(path: &Path) -> Option<(u64, Duration)> {
    let metadata = path.metadata().ok().filter(Metadata::is_dir)?;
    let number = change_and_number(path, &metadata).ok()?.1;
    Some((number, since_1970(metadata.created().ok()?))).filter(|_| number != 0)
}

fn since_1970(time: SystemTime) -> Duration {
    time.duration_since(UNIX_EPOCH).unwrap_or_default()
}

#[cfg(unix)]
fn change_and_number(_: &Path, metadata: &Metadata) -> io::Result<(Duration, u64)> {
    use std::os::unix::fs::MetadataExt;
    let changed = Duration::new(metadata.ctime().max(0) as u64, metadata.ctime_nsec() as u32);
    Ok((changed, metadata.ino()))
}

#[cfg(windows)]
fn change_and_number(path: &Path, _: &Metadata) -> io::Result<(Duration, u64)> {
    use std::os::windows::fs::OpenOptionsExt;
    use std::os::windows::io::AsRawHandle;

    use windows_sys::Win32::Storage::FileSystem::{
        BY_HANDLE_FILE_INFORMATION, FILE_BASIC_INFO, FILE_FLAG_BACKUP_SEMANTICS,
        FILE_READ_ATTRIBUTES, FileBasicInfo, GetFileInformationByHandle,
        GetFileInformationByHandleEx,
    };
    /// Windows counts tenths of a microsecond from 1601.
    const TICKS_BEFORE_1970: i64 = 116_444_736_000_000_000;

    let mut options = std::fs::File::options();
    // A folder cannot be opened without the flag.
    options.access_mode(FILE_READ_ATTRIBUTES).custom_flags(FILE_FLAG_BACKUP_SEMANTICS);
    let file = options.open(path)?;
    let (mut times, mut place) =
        (FILE_BASIC_INFO::default(), BY_HANDLE_FILE_INFORMATION::default());
    let (handle, size) = (file.as_raw_handle(), size_of_val(&times) as u32);
    // SAFETY: the handle is open, and each call is given the structure that it fills in.
    // One that a network drive refuses leaves its zeros.
    unsafe {
        GetFileInformationByHandleEx(handle, FileBasicInfo, (&raw mut times).cast(), size);
        GetFileInformationByHandle(handle, &mut place);
    }
    let ticks = times.ChangeTime.saturating_sub(TICKS_BEFORE_1970).max(0) as u64;
    let number = u64::from(place.nFileIndexHigh) << 32 | u64::from(place.nFileIndexLow);
    Ok((Duration::from_nanos(ticks.saturating_mul(100)), number))
}
