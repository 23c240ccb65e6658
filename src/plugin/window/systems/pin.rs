//! Keeps this library loaded for good, on Linux and macOS.

pub fn keep_library_loaded() {
    // SAFETY: `Dl_info` is plain data, and the name is used only once `dladdr` has filled it in.
    unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(keep_library_loaded as *const libc::c_void, &mut info) != 0 {
            libc::dlopen(info.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD | libc::RTLD_NODELETE);
        }
    }
}
