//! Tells whether a file has changed, without reading it.

use std::fs::Metadata;
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

/// How coarse a file's times may be: where they have fractions of a second, and where not, as on FAT.
const FINE_TICK: Duration = Duration::from_millis(20);
const COARSE_TICK: Duration = Duration::from_secs(2);

/// Tag editors put the time of modification back, but they cannot do so with the time of change.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Stamp {
    bytes: u64,
    /// Since 1970.
    modified: Duration,
    changed: Duration,
    /// Tells apart two files that took turns under one name.
    identity: u64,
}

impl Stamp {
    /// None for a file so fresh that a further change might leave its times as they are.
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok().filter(Metadata::is_file)?;
        let modified = metadata.modified().ok()?.duration_since(UNIX_EPOCH).unwrap_or_default();
        let (changed, identity) = change_and_identity(path, &metadata)?;
        let now = SystemTime::now().duration_since(UNIX_EPOCH).ok()?;
        let is_fresh = |time: Duration| {
            now.abs_diff(time) <= if time.subsec_nanos() == 0 { COARSE_TICK } else { FINE_TICK }
        };
        let stamp = Self { bytes: metadata.len(), modified, changed, identity };
        (!is_fresh(modified) && !is_fresh(changed)).then_some(stamp)
    }
}

#[cfg(unix)]
fn change_and_identity(_: &Path, metadata: &Metadata) -> Option<(Duration, u64)> {
    use std::os::unix::fs::MetadataExt;
    let changed = Duration::new(metadata.ctime().max(0) as u64, metadata.ctime_nsec() as u32);
    Some((changed, metadata.ino()))
}

#[cfg(windows)]
fn change_and_identity(path: &Path, _: &Metadata) -> Option<(Duration, u64)> {
    use std::os::windows::fs::OpenOptionsExt;
    use std::os::windows::io::AsRawHandle;

    use windows_sys::Win32::Storage::FileSystem::{
        BY_HANDLE_FILE_INFORMATION, FILE_BASIC_INFO, FILE_READ_ATTRIBUTES, FileBasicInfo,
        GetFileInformationByHandle, GetFileInformationByHandleEx,
    };
    /// Windows counts tenths of a microsecond from 1601.
    const TICKS_BEFORE_1970: i64 = 116_444_736_000_000_000;

    let file = std::fs::File::options().access_mode(FILE_READ_ATTRIBUTES).open(path).ok()?;
    let (mut times, mut place) =
        (FILE_BASIC_INFO::default(), BY_HANDLE_FILE_INFORMATION::default());
    let (handle, size) = (file.as_raw_handle(), size_of_val(&times) as u32);
    // SAFETY: the handle is open, and each call is given the structure that it fills in.
    let is_known = unsafe {
        GetFileInformationByHandleEx(handle, FileBasicInfo, (&raw mut times).cast(), size) != 0
            && GetFileInformationByHandle(handle, &mut place) != 0
    };
    let ticks = times.ChangeTime.saturating_sub(TICKS_BEFORE_1970).max(0) as u64;
    let identity = u64::from(place.nFileIndexHigh) << 32 | u64::from(place.nFileIndexLow);
    is_known.then_some((Duration::from_nanos(ticks.saturating_mul(100)), identity))
}
