//! Status codes, and the other facts that belong to no handle.

use crate::{Error, ErrorKind};
use std::cell::RefCell;
use std::ffi::{CString, c_char, c_int};

thread_local! {
    static LAST_ERROR: RefCell<Option<CString>> = const { RefCell::new(None) };
}

/// `NF_OK` or one of `NF_ERROR_*`. Later versions may add errors.
pub type nf_status = c_int;

/// Success.
pub const NF_OK: nf_status = 0;
/// A NULL pointer, an index out of range, a wrong rank, an unknown constant, or text that is not UTF-8.
pub const NF_ERROR_ARGUMENT: nf_status = 1;
/// Text could not be read.
pub const NF_ERROR_SYNTAX: nf_status = 2;
/// The input means nothing: a reducible minimal polynomial, a zero denominator, a repeated name.
pub const NF_ERROR_INPUT: nf_status = 3;
/// The input is outside nfgb's scope, as elimination for a local order is.
pub const NF_ERROR_UNSUPPORTED: nf_status = 4;
/// The input, or an exponent met on the way, is past a size limit.
pub const NF_ERROR_TOO_LARGE: nf_status = 5;
/// Handles from different rings were combined.
pub const NF_ERROR_RING_MISMATCH: nf_status = 6;
/// The time limit passed.
pub const NF_ERROR_TIME_LIMIT: nf_status = 7;
/// The memory limit would have been passed.
pub const NF_ERROR_MEMORY_LIMIT: nf_status = 8;
/// The progress callback asked to stop.
pub const NF_ERROR_CANCELLED: nf_status = 9;
/// The operating system refused something, such as a thread.
pub const NF_ERROR_SYSTEM: nf_status = 10;
/// A fault in nfgb. No wrong answer was given, and the handles are still usable.
pub const NF_ERROR_INTERNAL: nf_status = 11;
/// Stored data is truncated or fails its checksum.
pub const NF_ERROR_DAMAGED_DATA: nf_status = 12;
/// Stored data, or a checkpoint folder, belongs to another problem or another plan.
pub const NF_ERROR_FOREIGN_DATA: nf_status = 13;
/// Stored data is in the format of a later version.
pub const NF_ERROR_NEWER_DATA: nf_status = 14;

/// Keeps the words of an error for `nf_last_error`, and gives its status.
pub(super) fn remember(error: Error) -> nf_status {
    let message = CString::new(error.to_string().replace('\0', "\\0")).ok();
    // A thread that is ending, as in an `atexit` handler, has nowhere to keep the words.
    let _ = LAST_ERROR.try_with(|last| last.replace(message));
    status_of(error.kind())
}

fn status_of(kind: ErrorKind) -> nf_status {
    match kind {
        ErrorKind::InvalidArgument => NF_ERROR_ARGUMENT,
        ErrorKind::Syntax => NF_ERROR_SYNTAX,
        ErrorKind::InvalidInput => NF_ERROR_INPUT,
        ErrorKind::Unsupported => NF_ERROR_UNSUPPORTED,
        ErrorKind::TooLarge => NF_ERROR_TOO_LARGE,
        ErrorKind::RingMismatch => NF_ERROR_RING_MISMATCH,
        ErrorKind::TimeLimit => NF_ERROR_TIME_LIMIT,
        ErrorKind::MemoryLimit => NF_ERROR_MEMORY_LIMIT,
        ErrorKind::Cancelled => NF_ERROR_CANCELLED,
        ErrorKind::System => NF_ERROR_SYSTEM,
        ErrorKind::DamagedData => NF_ERROR_DAMAGED_DATA,
        ErrorKind::ForeignData => NF_ERROR_FOREIGN_DATA,
        ErrorKind::NewerData => NF_ERROR_NEWER_DATA,
        ErrorKind::Internal => NF_ERROR_INTERNAL,
    }
}

/// The name of a status, such as "NF_ERROR_SYNTAX", or "unknown". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn nf_status_name(status: nf_status) -> *const c_char {
    let name = match status {
        NF_OK => c"NF_OK",
        NF_ERROR_ARGUMENT => c"NF_ERROR_ARGUMENT",
        NF_ERROR_SYNTAX => c"NF_ERROR_SYNTAX",
        NF_ERROR_INPUT => c"NF_ERROR_INPUT",
        NF_ERROR_UNSUPPORTED => c"NF_ERROR_UNSUPPORTED",
        NF_ERROR_TOO_LARGE => c"NF_ERROR_TOO_LARGE",
        NF_ERROR_RING_MISMATCH => c"NF_ERROR_RING_MISMATCH",
        NF_ERROR_TIME_LIMIT => c"NF_ERROR_TIME_LIMIT",
        NF_ERROR_MEMORY_LIMIT => c"NF_ERROR_MEMORY_LIMIT",
        NF_ERROR_CANCELLED => c"NF_ERROR_CANCELLED",
        NF_ERROR_SYSTEM => c"NF_ERROR_SYSTEM",
        NF_ERROR_INTERNAL => c"NF_ERROR_INTERNAL",
        NF_ERROR_DAMAGED_DATA => c"NF_ERROR_DAMAGED_DATA",
        NF_ERROR_FOREIGN_DATA => c"NF_ERROR_FOREIGN_DATA",
        NF_ERROR_NEWER_DATA => c"NF_ERROR_NEWER_DATA",
        _ => c"unknown",
    };
    name.as_ptr()
}

/// This thread's last failure in words, with the line and column for a fault in text; "" if it had none.
///
/// The string belongs to the library, and lasts until the thread fails again or ends.
#[unsafe(no_mangle)]
pub extern "C" fn nf_last_error() -> *const c_char {
    let message = LAST_ERROR.try_with(|last| last.borrow().as_ref().map(|message| message.as_ptr()));
    message.ok().flatten().unwrap_or(c"".as_ptr())
}

/// The version of the library that is loaded, as "major.minor.patch". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn nf_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Frees a string that a `_to_string` function gave.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_string_free(string: *mut c_char) {
    // SAFETY: by the contract it is NULL or came from `pointers::export_text`, which uses `malloc`.
    unsafe { libc::free(string.cast()) }
}
