//! Stands in for a function of Windows, where Wine lacks what a test needs of it.

use windows::Win32::System::Memory::{
    PAGE_EXECUTE_READWRITE, PAGE_PROTECTION_FLAGS, VirtualProtect,
};

/// Has this program call `new` from now on, and returns what it called before.
///
/// # Safety
///
/// `slot` is the linker's `__imp_` symbol for a function of the type `F`.
pub unsafe fn replace<F>(slot: *mut F, new: F) -> F {
    let mut before = PAGE_PROTECTION_FLAGS(0);
    unsafe {
        VirtualProtect(slot.cast(), size_of::<F>(), PAGE_EXECUTE_READWRITE, &mut before)
            .expect("the program's own imports can be written");
        slot.replace(new)
    }
}
