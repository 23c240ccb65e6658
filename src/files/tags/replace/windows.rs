use std::fs::{File, FileTimes};
use std::os::windows::ffi::OsStrExt;
use std::os::windows::fs::{FileTimesExt, OpenOptionsExt};
use std::os::windows::io::AsRawHandle;
use std::path::Path;
use std::{io, ptr, slice};

use windows_sys::Win32::Foundation::{ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION};
use windows_sys::Win32::Security::{
    DACL_SECURITY_INFORMATION, GetFileSecurityW, GetLengthSid, GetSecurityDescriptorOwner,
    OWNER_SECURITY_INFORMATION, SetFileSecurityW,
};
use windows_sys::Win32::Storage::FileSystem::{
    BY_HANDLE_FILE_INFORMATION, DELETE, FILE_ADD_FILE, FILE_FLAG_BACKUP_SEMANTICS,
    GetFileInformationByHandle,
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

/// Whether some program keeps it from being replaced.
pub fn is_held_open(path: &Path) -> bool {
    File::options().access_mode(DELETE).open(path).is_err_and(|error| {
        error.raw_os_error().map(i32::cast_unsigned) == Some(ERROR_SHARING_VIOLATION)
    })
}

pub fn check_may_add_to(folder: &Path) -> io::Result<()> {
    let mut options = File::options();
    options.access_mode(FILE_ADD_FILE).custom_flags(FILE_FLAG_BACKUP_SEMANTICS);
    match options.open(folder) {
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Err(error),
        _ => Ok(()),
    }
}

/// A memory stick has no owners.
pub fn pass_on_owner((from, _): (&Path, &File), (to, _): (&Path, &File)) -> Result<(), Refusal> {
    let [old, new] = [from, to].map(|path| Security::of(path, OWNER_SECURITY_INFORMATION));
    let Some((mut old, mut new)) = old.zip(new) else { return Ok(()) };
    let is_kept = old.owner() == new.owner() || old.give_to(to);
    is_kept.then_some(()).ok_or(Refusal::Risk("its owner would change"))
}

pub fn pass_on_rights(from: (&Path, &File), to: (&Path, &File)) -> Result<(), Refusal> {
    if let Ok(created) = from.1.metadata()?.created() {
        // Explorer sorts by it, but not every disk keeps it.
        let _ = to.1.set_times(FileTimes::new().set_created(created));
    }
    // A memory stick has no list. A file that only inherits its folder's has the same as its copy.
    let [old, new] = [from.0, to.0].map(|path| Security::of(path, DACL_SECURITY_INFORMATION));
    let is_kept = old == new || old.is_none_or(|mut old| old.give_to(to.0));
    is_kept.then_some(()).ok_or(Refusal::Risk("its permissions would change"))
}

fn wide(path: &Path) -> Vec<u16> {
    path.as_os_str().encode_wide().chain([0]).collect()
}

/// One part of a file's security descriptor.
#[derive(PartialEq)]
struct Security {
    part: u32,
    /// In words, for their alignment.
    descriptor: Vec<u64>,
}

impl Security {
    fn of(path: &Path, part: u32) -> Option<Self> {
        let (path, mut bytes) = (wide(path), 0);
        // SAFETY: the path ends in a zero, and each call is told the true length of its buffer.
        unsafe {
            GetFileSecurityW(path.as_ptr(), part, ptr::null_mut(), 0, &mut bytes);
            let mut descriptor = vec![0; bytes.div_ceil(8) as usize];
            let buffer = descriptor.as_mut_ptr().cast();
            let is_read = GetFileSecurityW(path.as_ptr(), part, buffer, bytes, &mut bytes) != 0;
            is_read.then_some(Self { part, descriptor })
        }
    }

    fn give_to(&mut self, path: &Path) -> bool {
        let descriptor = self.descriptor.as_mut_ptr().cast();
        // SAFETY: the path ends in a zero, and the system wrote the descriptor.
        unsafe { SetFileSecurityW(wide(path).as_ptr(), self.part, descriptor) != 0 }
    }

    fn owner(&mut self) -> Option<Vec<u8>> {
        let (mut id, mut is_default) = (ptr::null_mut(), 0);
        // SAFETY: the system wrote the descriptor, and the id that it gives lies within that.
        unsafe {
            GetSecurityDescriptorOwner(
                self.descriptor.as_mut_ptr().cast(),
                &mut id,
                &mut is_default,
            );
            (!id.is_null())
                .then(|| slice::from_raw_parts(id.cast(), GetLengthSid(id) as usize).to_vec())
        }
    }
}
