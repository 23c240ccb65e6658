//! Saved state on its way to or from a VST3 plugin.

use std::cell::RefCell;
use std::ffi::c_void;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::slice;

use vst3::Class;
use vst3::Steinberg::{IBStream, IBStreamTrait, kResultFalse, kResultOk, tresult};

pub struct Stream(pub RefCell<Cursor<Vec<u8>>>);

impl Class for Stream {
    type Interfaces = (IBStream,);
}

/// # Safety
///
/// `place` is null or may be written.
unsafe fn report<T>(outcome: std::io::Result<T>, place: *mut T) -> tresult {
    let Ok(value) = outcome else { return kResultFalse };
    if let Some(place) = unsafe { place.as_mut() } {
        *place = value;
    }
    kResultOk
}

// SAFETY, throughout: the plugin passes buffers of the lengths that it gives.
impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, length: i32, done: *mut i32) -> tresult {
        let buffer = unsafe { slice::from_raw_parts_mut(buffer.cast(), length as usize) };
        unsafe { report(self.0.borrow_mut().read(buffer).map(|count| count as i32), done) }
    }

    unsafe fn write(&self, buffer: *mut c_void, length: i32, done: *mut i32) -> tresult {
        let buffer = unsafe { slice::from_raw_parts(buffer.cast(), length as usize) };
        unsafe { report(self.0.borrow_mut().write(buffer).map(|count| count as i32), done) }
    }

    unsafe fn seek(&self, offset: i64, from: i32, position: *mut i64) -> tresult {
        let to = match from {
            0 => SeekFrom::Start(offset as u64),
            1 => SeekFrom::Current(offset),
            _ => SeekFrom::End(offset),
        };
        unsafe { report(self.0.borrow_mut().seek(to).map(|at| at as i64), position) }
    }

    unsafe fn tell(&self, position: *mut i64) -> tresult {
        unsafe { self.seek(0, 1, position) }
    }
}
