//! The handle of a quotient's dimension, degree and Hilbert series.

use super::barrier::guard;
use super::basis::nf_basis;
use super::ideal::nf_ideal;
use super::numbers::nf_integer;
use super::options::{copied, nf_options, nf_verification, verification_code};
use super::pointers::{bad_argument, create, deliver, export_text, required, room};
use super::status::nf_status;
use crate::error::Result;
use crate::{IntegerRef, Invariants};
use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;

/// The dimension, degree and Hilbert series of the quotient by an ideal or a submodule. They never change.
pub struct nf_invariants(Invariants);

/// One of `NF_HILBERT_*`: a numerator of the Hilbert series in t, where every variable has degree 1.
pub type nf_hilbert = c_int;

/// The series times (1-t)^n, for a ring with n variables.
pub const NF_HILBERT_FIRST: nf_hilbert = 1;
/// The series times (1-t)^dimension.
pub const NF_HILBERT_SECOND: nf_hilbert = 2;

fn numerator(invariants: Option<&nf_invariants>, which: nf_hilbert) -> Result<Vec<(u64, IntegerRef<'_>)>> {
    let invariants = &required(invariants, "invariants")?.0;
    match which {
        NF_HILBERT_FIRST => Ok(invariants.hilbert_numerator().collect()),
        NF_HILBERT_SECOND => Ok(invariants.reduced_hilbert_numerator()?.collect()),
        _ => Err(bad_argument(format!("{which} is not a Hilbert numerator"))),
    }
}

/// Computes the invariants of the quotient by `ideal`. At `NF_VERIFY_MODULAR` no coefficient is lifted.
/// The caller frees `*out` with `nf_invariants_free`.
///
/// Errors: those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_invariants_new(
    ideal: Option<&nf_ideal>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_invariants>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    create(out, || required(ideal, "ideal")?.0.invariants(&unsafe { copied(options) }).map(nf_invariants))
}

/// Sets `*out` to the Krull dimension, which is -1 if the quotient is zero. For a mixed order it is that of the
/// leading monomials.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub extern "C" fn nf_invariants_dimension(
    invariants: Option<&nf_invariants>,
    out: Option<&mut MaybeUninit<i64>>,
) -> nf_status {
    deliver(out, 0, || Ok(required(invariants, "invariants")?.0.dimension()))
}

/// Sets `*out` to a view of the degree, which lasts until the handle is freed. For a finite quotient that is
/// its dimension over the field.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub extern "C" fn nf_invariants_degree(
    invariants: Option<&nf_invariants>,
    out: Option<&mut MaybeUninit<nf_integer>>,
) -> nf_status {
    let zero = nf_integer { limbs: std::ptr::null(), len: 0, sign: 0 };
    deliver(out, zero, || Ok(nf_integer::lent(required(invariants, "invariants")?.0.degree_as_integer())))
}

/// Sets `*out` to the number of terms of a Hilbert numerator.
///
/// Errors: `NF_ERROR_ARGUMENT` for an unknown `which`; `NF_ERROR_TOO_LARGE` if the second has too many.
#[unsafe(no_mangle)]
pub extern "C" fn nf_invariants_hilbert_term_count(
    invariants: Option<&nf_invariants>,
    which: nf_hilbert,
    out: Option<&mut MaybeUninit<usize>>,
) -> nf_status {
    deliver(out, 0, || Ok(numerator(invariants, which)?.len()))
}

/// Fills the caller's arrays, which have room for `capacity` terms, with the terms of a Hilbert numerator:
/// `coefficients[k]` times t^`powers[k]`, ascending. The views last until the handle is freed.
///
/// Errors: those of `nf_invariants_hilbert_term_count`; `NF_ERROR_ARGUMENT` for a `capacity` below it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_invariants_hilbert_terms(
    invariants: Option<&nf_invariants>,
    which: nf_hilbert,
    capacity: usize,
    powers: *mut u64,
    coefficients: *mut nf_integer,
) -> nf_status {
    guard(|| {
        let terms = numerator(invariants, which)?;
        let count = terms.len();
        if capacity < count {
            return Err(bad_argument(format!(
                "the numerator has {count} terms, but there is room for {capacity}"
            )));
        }
        // SAFETY: by the contract each is NULL or has room for `capacity` terms.
        let (powers, coefficients) =
            unsafe { (room(powers, count, "powers")?, room(coefficients, count, "coefficients")?) };
        for (index, (power, coefficient)) in terms.into_iter().enumerate() {
            powers[index].write(power);
            coefficients[index].write(nf_integer::lent(coefficient));
        }
        Ok(())
    })
}

/// Computes the monomials that no leading monomial divides: a basis of a finite quotient over the field.
/// `*out` is a list of them, ascending. The caller frees it with `nf_basis_free`.
///
/// Errors: those of a computation; `NF_ERROR_INPUT` if the dimension is positive; `NF_ERROR_TOO_LARGE` if
/// there are too many.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_invariants_monomial_basis(
    invariants: Option<&nf_invariants>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        required(invariants, "invariants")?.0.monomial_basis(options).map(nf_basis::from)
    })
}

/// What is known of the basis whose leading monomials gave the invariants. 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_invariants_guarantee(invariants: Option<&nf_invariants>) -> nf_verification {
    invariants.map_or(0, |invariants| verification_code(invariants.0.guarantee()))
}

/// Prints the dimension, the degree and the Hilbert series as "name: value" lines.
/// The caller frees `*out` with `nf_string_free`.
///
/// Errors: `NF_ERROR_MEMORY_LIMIT`.
#[unsafe(no_mangle)]
pub extern "C" fn nf_invariants_to_string(
    invariants: Option<&nf_invariants>,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> nf_status {
    deliver(out, std::ptr::null_mut(), || export_text(&required(invariants, "invariants")?.0.to_string()))
}

/// Frees invariants.
#[unsafe(no_mangle)]
pub extern "C" fn nf_invariants_free(invariants: Option<Box<nf_invariants>>) {
    drop(invariants);
}
