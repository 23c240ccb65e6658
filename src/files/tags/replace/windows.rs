use std::fs::{File, FileTimes};
use std::os::windows::ffi::OsStrExt;
use std::os::windows::fs::FileTimesExt;
use std::os::windows::io::AsRawHandle;
use std::path::Path;
use std::{io, ptr};

use windows_sys::Win32::Foundation::{ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION};
use windows_sys::Win32::Security::{DACL_SECURITY_INFORMATION, GetFileSecurityW, SetFileSecurityW};
use windows_sys::Win32::Storage::FileSystem::{
    BY_HANDLE_FILE_INFORMATION, GetFileInformationByHandle,
};

use crate::files::tags::refusal::Refusal;

/// How many hard links it has.
pub fn names(file: &File) -> io::Result<u64> {
    let mut information = BY_HANDLE_FILE_INFORMATION::default();
    // SAFETY: the handle is open, and the structure is ours to fill.
    match unsafe { GetFileInformationByHandle(file.as_raw_handle(), &mut information) } {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(information.nNumberOfLinks.into()),
    }
}

/// Of a failed rename, which gives the same code for a file in use as for a lack of rights.
pub fn may_be_in_use(error: &io::Error) -> bool {
    let code = error.raw_os_error().map(i32::cast_unsigned);
    matches!(code, Some(ERROR_ACCESS_DENIED | ERROR_SHARING_VIOLATION))
}

pub fn pass_on_rights(from: (&Path, &File), to: (&Path, &File)) -> Result<(), Refusal> {
    if let Ok(created) = from.1.metadata()?.created() {
        // Explorer sorts by it, but not every disk keeps it.
        let _ = to.1.set_times(FileTimes::new().set_created(created));
    }
    let [from, to] =
        [from.0, to.0].map(|path| Vec::from_iter(path.as_os_str().encode_wide().chain([0])));
    // A memory stick has no list. A file that only inherits its folder's has the same as its copy.
    let Some(mut list) = access_list(&from).filter(|list| Some(list) != access_list(&to).as_ref())
    else {
        return Ok(());
    };
    // SAFETY: the path ends in a zero, and the system wrote the descriptor.
    match unsafe {
        SetFileSecurityW(to.as_ptr(), DACL_SECURITY_INFORMATION, list.as_mut_ptr().cast())
    } {
        0 => Err(Refusal::Risk("its permissions would change")),
        _ => Ok(()),
    }
}

/// In words, for their alignment.
fn access_list(path: &[u16]) -> Option<Vec<u64>> {
    let (path, what, mut bytes) = (path.as_ptr(), DACL_SECURITY_INFORMATION, 0);
    // SAFETY: the path ends in a zero, and each call is told the true length of its buffer.
    unsafe {
        GetFileSecurityW(path, what, ptr::null_mut(), 0, &mut bytes);
        let mut list = vec![0; bytes.div_ceil(8) as usize];
        let has_list =
            GetFileSecurityW(path, what, list.as_mut_ptr().cast(), bytes, &mut bytes) != 0;
        has_list.then_some(list)
    }
}
