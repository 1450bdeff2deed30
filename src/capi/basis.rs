//! The computation, the basis handle, and the two routes by which elements go out.

use super::barrier::guard;
use super::ideal::nf_ideal;
use super::numbers::{nf_integer, nf_rational};
use super::options::{nf_options, nf_verification, verification_code};
use super::pointers::{bad_argument, create, deliver, export_text, required, room};
use super::status::nf_status;
use crate::error::Result;
use crate::{Basis, Element};
use std::ffi::c_char;
use std::mem::MaybeUninit;

/// A reduced Groebner basis: monic, and ascending by leading monomial. It never changes.
pub struct nf_basis(pub(super) Basis);

fn element(basis: Option<&nf_basis>, index: usize) -> Result<Element<'_>> {
    let basis = &required(basis, "basis")?.0;
    let out_of_range = || format!("index {index} is out of range: the basis has {} elements", basis.len());
    basis.get(index).ok_or_else(|| bad_argument(out_of_range()))
}

/// Computes the reduced Groebner basis of `ideal`. `options` may be NULL, for the defaults.
/// The caller frees `*out` with `nf_basis_free`. No thread outlives the call.
///
/// Errors: `NF_ERROR_TIME_LIMIT`, `NF_ERROR_MEMORY_LIMIT`, `NF_ERROR_CANCELLED`, `NF_ERROR_SYSTEM`;
/// `NF_ERROR_TOO_LARGE` if an exponent overflows; `NF_ERROR_UNSUPPORTED` for a level that this version lacks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_modstd(
    ideal: Option<&nf_ideal>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    create(out, || {
        let ideal = &required(ideal, "ideal")?.0;
        // SAFETY: by the contract it is NULL or a live handle. It is copied, since the callback may change it.
        let nf_options { options, callback } = unsafe { options.as_ref() }.cloned().unwrap_or_default();
        let basis = match callback {
            Some(callback) => {
                ideal.groebner_basis_with_progress(&options, |progress| callback.call(progress))
            }
            None => ideal.groebner_basis(&options),
        };
        basis.map(nf_basis)
    })
}

/// The number of elements: 0 for the zero ideal, and for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_basis_len(basis: Option<&nf_basis>) -> usize {
    basis.map_or(0, |basis| basis.0.len())
}

/// What is known about this result: at least the level that was asked for. 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_basis_guarantee(basis: Option<&nf_basis>) -> nf_verification {
    basis.map_or(0, |basis| verification_code(basis.0.guarantee()))
}

/// Prints element `index`, counted from 0, in Singular's long syntax: "x*y+(a)*x+1".
/// The caller frees `*out` with `nf_string_free`.
///
/// Errors: `NF_ERROR_ARGUMENT` for an index out of range; `NF_ERROR_MEMORY_LIMIT`.
#[unsafe(no_mangle)]
pub extern "C" fn nf_basis_to_string(
    basis: Option<&nf_basis>,
    index: usize,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> nf_status {
    deliver(out, std::ptr::null_mut(), || export_text(&element(basis, index)?.to_string()))
}

/// Sets `*out` to the number of terms of element `index`.
///
/// Errors: `NF_ERROR_ARGUMENT` for an index out of range.
#[unsafe(no_mangle)]
pub extern "C" fn nf_basis_term_count(
    basis: Option<&nf_basis>,
    index: usize,
    out: Option<&mut MaybeUninit<usize>>,
) -> nf_status {
    deliver(out, 0, || Ok(element(basis, index)?.polynomial.len()))
}

/// Fills the caller's arrays, which have room for `capacity` terms, with all the terms of element `index`,
/// leading term first. For a ring with n variables over a field of degree d with generator a:
///
/// - `exponents[t * n + v]` is the exponent of variable v in term t.
/// - `coefficients[t * d + k]` is the coefficient of a^k in term t.
///
/// No limb is copied: the views point into the basis, are read-only, and last until it is freed. Many
/// denominators share their limbs, so a host can convert each once by remembering the pointers.
///
/// Errors: `NF_ERROR_ARGUMENT` for an index out of range, or a `capacity` below `nf_basis_term_count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_basis_terms(
    basis: Option<&nf_basis>,
    index: usize,
    capacity: usize,
    exponents: *mut u32,
    coefficients: *mut nf_rational,
) -> nf_status {
    guard(|| {
        let polynomial = element(basis, index)?.polynomial;
        let ring = required(basis, "basis")?.0.ring();
        let (terms, variables, degree) = (polynomial.len(), ring.variables().len(), ring.field_degree());
        if capacity < terms {
            return Err(bad_argument(format!(
                "element {index} has {terms} terms, but there is room for {capacity}"
            )));
        }
        // SAFETY: by the contract each is NULL or has room for `capacity` terms, and no element is zero.
        let (exponents, coefficients) = unsafe {
            (
                room(exponents, terms * variables, "exponents")?,
                room(coefficients, terms * degree, "coefficients")?,
            )
        };
        let values = polynomial.monomials().flat_map(|monomial| &monomial[..variables]);
        for (slot, &exponent) in exponents.iter_mut().zip(values) {
            slot.write(exponent);
        }
        for (position, slot) in coefficients.iter_mut().enumerate() {
            let (numerator, denominator) = polynomial.coordinate(position / degree, position % degree);
            let (numerator, denominator) =
                (nf_integer::borrowing(numerator), nf_integer::borrowing(denominator));
            slot.write(nf_rational { numerator, denominator });
        }
        Ok(())
    })
}

/// Frees a basis, and with it the limbs that `nf_basis_terms` lent.
#[unsafe(no_mangle)]
pub extern "C" fn nf_basis_free(basis: Option<Box<nf_basis>>) {
    drop(basis);
}
