//! Stands in front of glibc's allocator, and so sees what a loaded plugin allocates.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};

thread_local!(static CALLS: Cell<u64> = const { Cell::new(0) });
static BLOCKS: AtomicIsize = AtomicIsize::new(0);

/// How often this thread has allocated or freed.
pub fn calls() -> u64 {
    CALLS.get()
}

/// How many allocations are alive in the process.
pub fn blocks() -> isize {
    BLOCKS.load(Relaxed)
}

fn count(change: isize) {
    CALLS.set(CALLS.get() + 1);
    BLOCKS.fetch_add(change, Relaxed);
}

unsafe extern "C" {
    fn __libc_malloc(size: usize) -> *mut c_void;
    fn __libc_calloc(count: usize, size: usize) -> *mut c_void;
    fn __libc_realloc(block: *mut c_void, size: usize) -> *mut c_void;
    fn __libc_memalign(alignment: usize, size: usize) -> *mut c_void;
    fn __libc_free(block: *mut c_void);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn malloc(size: usize) -> *mut c_void {
    count(1);
    unsafe { __libc_malloc(size) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn calloc(items: usize, size: usize) -> *mut c_void {
    count(1);
    unsafe { __libc_calloc(items, size) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn realloc(block: *mut c_void, size: usize) -> *mut c_void {
    count(block.is_null().into());
    unsafe { __libc_realloc(block, size) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn posix_memalign(
    block: *mut *mut c_void,
    alignment: usize,
    size: usize,
) -> c_int {
    const NO_MEMORY: c_int = 12;
    count(1);
    unsafe {
        *block = __libc_memalign(alignment, size);
        if (*block).is_null() { NO_MEMORY } else { 0 }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn free(block: *mut c_void) {
    if !block.is_null() {
        count(-1);
    }
    unsafe { __libc_free(block) }
}
