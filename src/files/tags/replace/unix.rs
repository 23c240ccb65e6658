use std::ffi::CString;
use std::fs::File;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::Path;

use crate::files::tags::refusal::Refusal;

/// How many hard links it has.
pub fn names(file: &File) -> io::Result<u64> {
    Ok(file.metadata()?.nlink())
}

/// A file that is open can be replaced like any other.
pub fn may_be_in_use(_: &io::Error) -> bool {
    false
}

pub fn is_held_open(_: &Path) -> bool {
    false
}

pub fn check_may_add_to(folder: &Path) -> io::Result<()> {
    let folder = CString::new(folder.as_os_str().as_bytes())?;
    // SAFETY: the path ends in a zero.
    match unsafe { libc::access(folder.as_ptr(), libc::W_OK | libc::X_OK) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// It and each right are set only if they differ, since a memory stick lets none of them be set.
pub fn pass_on_owner((_, from): (&Path, &File), (_, to): (&Path, &File)) -> Result<(), Refusal> {
    let (old, new) = (from.metadata()?, to.metadata()?);
    if (old.uid(), old.gid()) != (new.uid(), new.gid()) {
        fchown(to, Some(old.uid()), Some(old.gid()))
            .map_err(|_| Refusal::Risk("its owner would change"))?;
    }
    Ok(())
}

pub fn pass_on_rights((_, from): (&Path, &File), (_, to): (&Path, &File)) -> Result<(), Refusal> {
    let old = from.metadata()?;
    #[cfg(target_os = "linux")]
    pass_on_attributes(from, to).map_err(|_| Refusal::Risk("its attributes would be lost"))?;
    #[cfg(target_os = "macos")]
    if let Ok(created) = old.created() {
        use std::os::macos::fs::FileTimesExt;
        // Finder sorts by it, but not every disk keeps it.
        let _ = to.set_times(std::fs::FileTimes::new().set_created(created));
    }
    if old.mode() != to.metadata()?.mode() {
        to.set_permissions(old.permissions())?;
    }
    Ok(())
}

/// Access control lists are among them.
#[cfg(target_os = "linux")]
fn pass_on_attributes(from: &File, to: &File) -> io::Result<()> {
    use xattr::FileExt;
    for name in [from, to].into_iter().flat_map(File::list_xattr).flatten() {
        match (from.get_xattr(&name)?, to.get_xattr(&name)?) {
            (old, new) if old == new => {}
            (Some(old), _) => to.set_xattr(&name, &old)?,
            (None, _) => to.remove_xattr(&name)?,
        }
    }
    Ok(())
}
