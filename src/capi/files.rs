//! Problems and results in the formats of the command.

use super::barrier::guard;
use super::basis::nf_basis;
use super::ideal::nf_ideal;
use super::options::{copied, nf_options};
use super::pointers::{array, bad_argument, create, export_text, optional_text, required};
use super::status::nf_status;
use crate::{Error, ErrorKind, Format, Ideal, Problem};
use std::ffi::{c_char, c_int};
use std::fs::File;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::os::fd::FromRawFd;

/// One of `NF_FORMAT_*`.
pub type nf_format = c_int;

/// One element a line.
pub const NF_FORMAT_LINES: nf_format = 1;
/// A script in Singular's language, which `nf_ideal_read_named` reads back, as `nf_ideal_read` does if there are
/// no parameters. Singular has no ring with both a minimal polynomial and parameters.
pub const NF_FORMAT_SINGULAR: nf_format = 2;
/// One JSON object with the ring, the guarantee, the statistics and the terms.
pub const NF_FORMAT_JSON: nf_format = 3;

/// Reads the ideal or module whose basis is asked for in the `length` bytes of a problem file, within the limits of
/// `options`. Their callback is called once that has lasted 0.1 s. The caller frees `*out` with `nf_ideal_free`.
///
/// Errors: those of `nf_ideal_add`, and those of a computation; `NF_ERROR_INPUT` if it is unclear which ideal is
/// meant; `NF_ERROR_UNSUPPORTED` if that is the result of `eliminate` or the like, or if a name in the field has no
/// minimal polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ideal_read(
    text: *const c_char,
    length: usize,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_ideal>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    let options = unsafe { copied(options) };
    create(out, || {
        // SAFETY: by the contract it is NULL or holds `length` bytes.
        Ideal::read(unsafe { array(text.cast(), length, "text") }?, &options).map(nf_ideal)
    })
}

/// Like `nf_ideal_read`, for the ideal or module that a script calls `name`, unless that is NULL. A name in the
/// field that has no minimal polynomial is a parameter. Unless `warnings`
/// is NULL, `*warnings` gets a line for each place that may not mean to Singular what it means here. The caller
/// frees that with `nf_string_free`.
///
/// Errors: those of `nf_ideal_read`; `NF_ERROR_SYNTAX` if the script has no such name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ideal_read_named(
    text: *const c_char,
    length: usize,
    name: *const c_char,
    options: *const nf_options,
    warnings: Option<&mut MaybeUninit<*mut c_char>>,
    out: Option<&mut MaybeUninit<*mut nf_ideal>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    let options = unsafe { copied(options) };
    let warnings = warnings.map(|place| place.write(std::ptr::null_mut()));
    create(out, || {
        // SAFETY: by the contract each is NULL, or else holds `length` bytes and is a C string.
        let (text, name) = unsafe { (array(text.cast(), length, "text")?, optional_text(name, "name")?) };
        let problem = Problem::read(text, name, &options)?;
        let lines: String = problem.warnings().iter().map(|warning| format!("{warning}\n")).collect();
        let ideal = problem.into_plain_ideal()?;
        if let Some(place) = warnings {
            *place = export_text(&lines)?;
        }
        Ok(nf_ideal(ideal))
    })
}

/// Writes all the elements to an open file descriptor, as the command does, and leaves it open. After a failure a
/// part may have been written. The callback of `options` is called once this has lasted 0.1 s.
///
/// Errors: `NF_ERROR_ARGUMENT` for an unknown format or a negative descriptor; `NF_ERROR_SYSTEM` if a write fails;
/// and those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_basis_write(
    basis: Option<&nf_basis>,
    format: nf_format,
    descriptor: c_int,
    options: *const nf_options,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    let options = unsafe { copied(options) };
    guard(|| {
        let format = match format {
            NF_FORMAT_LINES => Format::Lines,
            NF_FORMAT_SINGULAR => Format::Singular,
            NF_FORMAT_JSON => Format::Json,
            _ => return Err(bad_argument(format!("{format} is not a format"))),
        };
        if descriptor < 0 {
            return Err(bad_argument(format!("{descriptor} is not a file descriptor")));
        }
        // SAFETY: the host keeps it open during the call, and it is never closed here.
        let file = ManuallyDrop::new(unsafe { File::from_raw_fd(descriptor) });
        required(basis, "basis")?.list().write_to(&*file, format, &options).map_err(|cause| {
            let unwritten = |cause| Error::new(ErrorKind::System, format!("cannot write the basis: {cause}"));
            cause.downcast().unwrap_or_else(unwritten)
        })
    })
}
