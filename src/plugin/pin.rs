//! Stops the host from unloading our code under a thread that cannot be joined.

#[cfg(unix)]
pub fn keep_library_loaded() {
    // SAFETY: `Dl_info` is plain data, and the name is used only once `dladdr` has filled it in.
    unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(keep_library_loaded as *const libc::c_void, &mut info) != 0 {
            libc::dlopen(info.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE);
        }
    }
}

#[cfg(windows)]
pub fn keep_library_loaded() {
    use windows_sys::Win32::System::LibraryLoader::{
        GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
    };
    let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    // SAFETY: with these flags the name is any address inside the library, and is not read.
    unsafe {
        GetModuleHandleExW(flags, keep_library_loaded as *const u16, &mut std::ptr::null_mut())
    };
}
