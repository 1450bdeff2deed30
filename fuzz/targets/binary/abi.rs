//! The part of `include/nfgb.h` that the target calls, declared as a host would.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::null_mut;

// Nothing names the crate in Rust, but its symbols are needed.
use nfgb as _;

pub const OK: c_int = 0;
pub const ARGUMENT: c_int = 1;
pub const SYNTAX: c_int = 2;
pub const INPUT: c_int = 3;
pub const UNSUPPORTED: c_int = 4;
pub const TOO_LARGE: c_int = 5;
pub const TIME_LIMIT: c_int = 7;
pub const MEMORY_LIMIT: c_int = 8;

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Integer {
    pub limbs: *const u64,
    pub len: usize,
    pub sign: c_int,
}

/// The numerator and the denominator.
pub type Rational = [Integer; 2];

type Raw = *mut c_void;
type Text = *const c_char;

unsafe extern "C" {
    pub fn nf_ring_new(minpoly: Text, generator: Text, variables: Text, order: Text, out: *mut Raw) -> c_int;
    pub fn nf_ring_new_binary(
        minpoly: *const Rational,
        len: usize,
        generator: Text,
        variables: Text,
        order: Text,
        out: *mut Raw,
    ) -> c_int;
    pub fn nf_ring_field_degree(ring: Raw) -> usize;
    pub fn nf_ring_free(ring: Raw);
    pub fn nf_ideal_new(ring: Raw, out: *mut Raw) -> c_int;
    pub fn nf_ideal_add(ideal: Raw, polynomial: Text) -> c_int;
    pub fn nf_ideal_add_terms(
        ideal: Raw,
        terms: usize,
        exponents: *const u32,
        coefficients: *const Rational,
        coordinates: usize,
    ) -> c_int;
    pub fn nf_ideal_free(ideal: Raw);
    pub fn nf_options_new(out: *mut Raw) -> c_int;
    pub fn nf_options_set_threads(options: Raw, threads: usize) -> c_int;
    pub fn nf_options_set_seed(options: Raw, seed: u64) -> c_int;
    pub fn nf_options_set_verification(options: Raw, level: c_int) -> c_int;
    pub fn nf_options_set_time_limit(options: Raw, seconds: f64) -> c_int;
    pub fn nf_options_set_memory_limit(options: Raw, bytes: usize) -> c_int;
    pub fn nf_options_free(options: Raw);
    pub fn nf_modstd(ideal: Raw, options: Raw, out: *mut Raw) -> c_int;
    pub fn nf_basis_len(basis: Raw) -> usize;
    pub fn nf_basis_to_string(basis: Raw, index: usize, out: *mut Raw) -> c_int;
    pub fn nf_basis_term_count(basis: Raw, index: usize, out: *mut usize) -> c_int;
    pub fn nf_basis_terms(
        basis: Raw,
        index: usize,
        capacity: usize,
        exponents: *mut u32,
        coefficients: *mut Rational,
    ) -> c_int;
    pub fn nf_basis_free(basis: Raw);
    pub fn nf_string_free(string: Raw);
    safe fn nf_last_error() -> Text;
}

/// Whether the call succeeded. Any failure but those `allowed` is a finding.
#[track_caller]
pub fn succeeded(status: c_int, allowed: &[c_int]) -> bool {
    // SAFETY: the message lasts until the next failure.
    let message = unsafe { CStr::from_ptr(nf_last_error()) };
    assert!(status == OK || allowed.contains(&status), "status {status}: {message:?}");
    status == OK
}

/// What a call gave through `out`, freed on drop.
pub struct Handle(pub Raw, unsafe extern "C" fn(Raw));

impl Handle {
    /// # Safety
    /// `free` is the function that frees what `make` gives.
    #[track_caller]
    pub unsafe fn new(
        make: impl FnOnce(*mut Raw) -> c_int,
        free: unsafe extern "C" fn(Raw),
        allowed: &[c_int],
    ) -> Option<Self> {
        let mut out = null_mut();
        let is_made = succeeded(make(&mut out), allowed);
        assert_eq!(is_made, !out.is_null());
        is_made.then(|| Self(out, free))
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: the promise of `new`.
        unsafe { self.1(self.0) }
    }
}
