//! What a walk through folders passes over or refuses.

use serde_json::json;

use super::run::{Folder, music};

#[test]
fn files_that_are_only_in_the_cloud_are_counted() {
    let folder = Folder::of(&[("a.wav", "C")]);
    [".b.wav.icloud", ".c.zip.icloud"].iter().for_each(|name| folder.write(name, "bplist00"));
    let run = folder.run(&["--json", "."]);
    assert_eq!((run.code, run.field("key")), (0, json!(["C major"])));
    assert!(
        run.err.contains("2 files were passed over, as they are not on this computer"),
        "{}",
        run.err
    );
}

/// Wine cannot set these attributes, so they are added to the folder's listing.
#[cfg(windows)]
#[test]
fn what_onedrive_or_dropbox_keeps_elsewhere_is_read_only_when_asked_for_by_name() {
    use std::sync::OnceLock;

    use keyglass::library::{Kind, entries};
    use windows::Win32::System::Memory::{PAGE_EXECUTE_READWRITE, VirtualProtect};
    use windows_sys::Win32::Storage::FileSystem::WIN32_FIND_DATAW;

    type Next = unsafe extern "system" fn(usize, *mut WIN32_FIND_DATAW) -> i32;
    static REAL: OnceLock<Next> = OnceLock::new();
    unsafe extern "system" {
        static mut __imp_FindNextFileW: Next;
    }
    unsafe extern "system" fn next(search: usize, found: *mut WIN32_FIND_DATAW) -> i32 {
        // SAFETY: they are the caller's own arguments.
        let (result, found) = unsafe { (REAL.wait()(search, found), &mut *found) };
        let name = String::from_utf16_lossy(&found.cFileName);
        if let Some(hex) = name.strip_prefix("attribute ").and_then(|rest| rest.split('.').next()) {
            found.dwFileAttributes |= u32::from_str_radix(hex, 16).unwrap_or(0);
        }
        result
    }
    let slot = &raw mut __imp_FindNextFileW;
    // SAFETY: it is the linker's entry for that function, whose signature this is.
    REAL.get_or_init(|| unsafe {
        VirtualProtect(slot.cast(), 8, PAGE_EXECUTE_READWRITE, &mut Default::default()).unwrap();
        slot.replace(next)
    });

    // Offline, recall on data access, and pinned, which is on the disk.
    let names = ["attribute 1000.zip", "attribute 400000.wav", "attribute 80000.wav"];
    let folder = Folder::of(&names.map(|name| (name, "C")));
    let found = entries(&[folder.0.path().to_owned(), folder.0.path().join(names[1])]);
    let kinds = Vec::from_iter(found.iter().map(|entry| entry.kind));
    assert!(kinds == [Kind::Absent, Kind::File, Kind::Absent, Kind::File]);
}

#[test]
fn a_folder_past_a_depth_of_100_is_refused_and_the_rest_is_read() {
    let (folder, deepest) = (Folder::of(&[]), "d/".repeat(100));
    folder.add(format!("{deepest}a.wav"), &music("C", 1));
    folder.add(format!("{deepest}d/b.wav"), &music("G", 1));
    let run = folder.run(&["--json", "."]);
    assert_eq!((run.code, run.field("key")), (1, json!(["C major", null])));
    assert!(run.out.contains("more than 100 folders deep"), "{}", run.out);
}
