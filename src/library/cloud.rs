//! Files that are listed here but kept in the cloud. Opening one would download it.

use std::ffi::OsStr;

use walkdir::DirEntry;

/// It asks nothing that could start a download.
pub fn is_absent(entry: &DirEntry) -> bool {
    is_icloud_stub(entry.file_name()) || has_no_data(entry)
}

/// None where there are none.
pub fn about_absent(count: usize) -> Option<String> {
    match count {
        0 => None,
        1 => Some("1 file was passed over, as it is not on this computer.".to_owned()),
        _ => Some(format!("{count} files were passed over, as they are not on this computer.")),
    }
}

/// Before macOS 14, iCloud put `.Loop.wav.icloud` in the place of `Loop.wav`.
fn is_icloud_stub(name: &OsStr) -> bool {
    let name = name.as_encoded_bytes();
    name.starts_with(b".") && name.ends_with(b".icloud")
}

#[cfg(windows)]
fn has_no_data(entry: &DirEntry) -> bool {
    use std::os::windows::fs::MetadataExt;

    use windows_sys::Win32::Storage::FileSystem::{
        FILE_ATTRIBUTE_OFFLINE, FILE_ATTRIBUTE_RECALL_ON_DATA_ACCESS, FILE_ATTRIBUTE_RECALL_ON_OPEN,
    };
    const ELSEWHERE: u32 = FILE_ATTRIBUTE_OFFLINE
        | FILE_ATTRIBUTE_RECALL_ON_DATA_ACCESS
        | FILE_ATTRIBUTE_RECALL_ON_OPEN;
    // These came with the folder's listing.
    entry.metadata().is_ok_and(|metadata| metadata.file_attributes() & ELSEWHERE != 0)
}

#[cfg(target_os = "macos")]
fn has_no_data(entry: &DirEntry) -> bool {
    use std::os::macos::fs::MetadataExt;
    /// From sys/stat.h.
    const SF_DATALESS: u32 = 0x4000_0000;
    entry.metadata().is_ok_and(|metadata| metadata.st_flags() & SF_DATALESS != 0)
}

/// Linux has no such mark.
#[cfg(not(any(windows, target_os = "macos")))]
fn has_no_data(_: &DirEntry) -> bool {
    false
}
