//! Turns the host's pointers into checked Rust values, and results into pointers.
//!
//! Handles arrive as `Option<&T>`, which C sees as a pointer that may be NULL.

use super::barrier::guard;
use super::status::nf_status;
use crate::error::{Error, ErrorKind, Result};
use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;

pub(super) fn bad_argument(message: String) -> Error {
    Error::new(ErrorKind::InvalidArgument, message)
}

pub(super) fn required<T>(pointer: Option<T>, name: &str) -> Result<T> {
    pointer.ok_or_else(|| bad_argument(format!("`{name}` is NULL")))
}

/// The one at `index` among some `things`.
pub(super) fn item<T>(mut items: impl Iterator<Item = T>, index: usize, things: &str) -> Result<T> {
    let count = items.size_hint().0;
    items
        .nth(index)
        .ok_or_else(|| bad_argument(format!("index {index} is out of range: there are {count} {things}")))
}

/// Runs `body` behind the barrier, and stores in `out` its value, or `empty` if it fails.
pub(super) fn deliver<T>(
    out: Option<&mut MaybeUninit<T>>,
    empty: T,
    body: impl FnOnce() -> Result<T>,
) -> nf_status {
    guard(|| {
        let out = required(out, "out")?.write(empty);
        *out = body()?;
        Ok(())
    })
}

/// Like [`deliver`], for a new handle.
pub(super) fn create<T>(
    out: Option<&mut MaybeUninit<*mut T>>,
    body: impl FnOnce() -> Result<T>,
) -> nf_status {
    deliver(out, std::ptr::null_mut(), || body().map(|value| Box::into_raw(Box::new(value))))
}

/// Copies `text` into memory that `nf_string_free` frees. The host may change the bytes meanwhile.
pub(super) fn export_text(text: &(impl AsRef<[u8]> + ?Sized)) -> Result<*mut c_char> {
    let text = text.as_ref();
    // SAFETY: `strndup` reads no more than the length that it is given.
    let copy = unsafe { libc::strndup(text.as_ptr().cast(), text.len()) };
    if copy.is_null() {
        return Err(Error::new(ErrorKind::MemoryLimit, "there is no memory for the string"));
    }
    Ok(copy)
}

/// # Safety
/// `pointer` is NULL, or a C string that lasts for `'a`.
pub(super) unsafe fn optional_text<'a>(pointer: *const c_char, name: &str) -> Result<Option<&'a str>> {
    if pointer.is_null() {
        return Ok(None);
    }
    // SAFETY: the caller's promise.
    let text = unsafe { CStr::from_ptr(pointer) }.to_str();
    text.map(Some)
        .map_err(|cause| bad_argument(format!("`{name}` is not UTF-8 at byte {}", cause.valid_up_to())))
}

/// # Safety
/// As for [`optional_text`].
pub(super) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    // SAFETY: the caller's promise.
    required(unsafe { optional_text(pointer, name) }?, name)
}

/// # Safety
/// `pointers` is NULL, or holds `count` pointers that are as for [`optional_text`].
pub(super) unsafe fn texts<'a>(
    pointers: *const *const c_char,
    count: usize,
    name: &str,
) -> Result<Vec<&'a str>> {
    // SAFETY: the caller's promise.
    let pointers = unsafe { array(pointers, count, name) }?.iter().enumerate();
    // SAFETY: the caller's promise.
    pointers.map(|(index, &pointer)| unsafe { text(pointer, &format!("{name}[{index}]")) }).collect()
}

/// Refuses an array that cannot exist.
fn check_array<T>(pointer: *const T, len: usize, name: &str) -> Result<()> {
    required((!pointer.is_null()).then_some(()), name)?;
    if !pointer.is_aligned() || len > isize::MAX as usize / size_of::<T>() {
        return Err(bad_argument(format!("`{name}` is misaligned, or longer than any array")));
    }
    Ok(())
}

/// # Safety
/// `pointer` is NULL, or holds `len` items that last for `'a`.
pub(super) unsafe fn array<'a, T>(pointer: *const T, len: usize, name: &str) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    check_array(pointer, len, name)?;
    // SAFETY: the caller's promise, and the check above.
    Ok(unsafe { std::slice::from_raw_parts(pointer, len) })
}

/// # Safety
/// `pointer` is NULL, or has room for `len` items that nothing else uses during `'a`.
pub(super) unsafe fn room<'a, T>(
    pointer: *mut T,
    len: usize,
    name: &str,
) -> Result<&'a mut [MaybeUninit<T>]> {
    if len == 0 {
        return Ok(&mut []);
    }
    check_array(pointer, len, name)?;
    // SAFETY: the caller's promise, and the check above.
    Ok(unsafe { std::slice::from_raw_parts_mut(pointer.cast(), len) })
}
