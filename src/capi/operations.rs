//! The computations whose results are polynomials or vectors, and the test for a basis.

use super::basis::nf_basis;
use super::ideal::nf_ideal;
use super::options::{copied, nf_options};
use super::pointers::{array, create, deliver, required};
use super::status::nf_status;
use std::ffi::c_int;
use std::mem::MaybeUninit;

/// Computes the reduced Groebner basis of `ideal`. The caller frees `*out` with `nf_basis_free`.
///
/// For a local or mixed order it is a minimal standard basis. Normal forms, invariants and `nf_is_groebner_basis` then
/// speak of the local ring, and every other computation gives `NF_ERROR_UNSUPPORTED`.
///
/// Errors: those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_modstd(
    ideal: Option<&nf_ideal>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        required(ideal, "ideal")?.0.groebner_basis(options).map(nf_basis::from)
    })
}

/// Computes the reduced Groebner basis and its cofactors (see `nf_cofactors`), like Singular's `liftstd`.
/// They prove what `NF_VERIFY_EXACT` leaves open, so from that level on the basis has `NF_VERIFY_PROOF`.
/// The caller frees `*basis` and `*cofactors` with `nf_basis_free`. On failure both are NULL.
///
/// Errors: those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_liftstd(
    ideal: Option<&nf_ideal>,
    options: *const nf_options,
    basis: Option<&mut MaybeUninit<*mut nf_basis>>,
    cofactors: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    let basis = required(basis, "basis").map(|basis| basis.write(std::ptr::null_mut()));
    create(cofactors, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        let basis = basis?;
        let certificate = required(ideal, "ideal")?.0.certificate(options)?;
        *basis = Box::into_raw(Box::new(certificate.basis().clone().into()));
        Ok(certificate.cofactors().clone().into())
    })
}

/// Writes each element g of `basis` in terms of the generators f_1, ..., f_n of `ideal`. `*out` is a list with
/// one vector T of rank n for each g, such that g = T_1 f_1 + ... + T_n f_n. That is proved at every level,
/// and is all that the list's guarantee speaks of. The caller frees `*out` with `nf_basis_free`.
///
/// Errors: those of a computation; `NF_ERROR_INPUT` if an element is not in the ideal;
/// `NF_ERROR_ARGUMENT` if the ranks differ, or `basis` is only a list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_cofactors(
    ideal: Option<&nf_ideal>,
    basis: Option<&nf_basis>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        required(ideal, "ideal")?.0.cofactors(required(basis, "basis")?.basis()?, options).map(nf_basis::from)
    })
}

/// Computes the reduced basis of the relations among the generators of `ideal`. Its rank is their number,
/// zeros included. The caller frees `*out` with `nf_basis_free`.
///
/// Errors: those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_syzygies(
    ideal: Option<&nf_ideal>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        required(ideal, "ideal")?.0.syzygies(options).map(nf_basis::from)
    })
}

/// Computes the normal form by `basis` of each generator of `dividends`. `*out` is a list of them, in order;
/// that of a member is zero, and has no terms. Its guarantee is the weaker of the basis's and the reduction's.
/// The caller frees `*out` with `nf_basis_free`.
///
/// Errors: those of a computation; `NF_ERROR_ARGUMENT` if the ranks differ, or `basis` is only a list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_normal_forms(
    basis: Option<&nf_basis>,
    dividends: Option<&nf_ideal>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        let basis = required(basis, "basis")?.basis()?;
        basis.normal_forms(&required(dividends, "dividends")?.0, options).map(nf_basis::from)
    })
}

/// Sets `*out` to 1 if the generators of `ideal` are a Groebner basis, reduced or not, and to 0 if they are not.
/// Either answer is proved, at every level.
///
/// Errors: those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_is_groebner_basis(
    ideal: Option<&nf_ideal>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<c_int>>,
) -> nf_status {
    deliver(out, 0, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        required(ideal, "ideal")?.0.is_groebner_basis(options).map(c_int::from)
    })
}

/// Computes the reduced basis, in the same ring, of the elements of `ideal` that are free of `count` variables.
/// `variables` holds their indices, counted from 0. The caller frees `*out` with `nf_basis_free`.
///
/// Errors: those of a computation; `NF_ERROR_ARGUMENT` for an index out of range.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_eliminate(
    ideal: Option<&nf_ideal>,
    variables: *const usize,
    count: usize,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        // SAFETY: by the contract it is NULL or an array of that length.
        let variables = unsafe { array(variables, count, "variables") }?;
        required(ideal, "ideal")?.0.eliminate(variables, options).map(nf_basis::from)
    })
}

/// Computes the reduced basis of the elements that a power of the ideal `by` multiplies into `ideal`.
/// The caller frees `*out` with `nf_basis_free`.
///
/// Errors: those of a computation; `NF_ERROR_ARGUMENT` if `by` is a module.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_saturate(
    ideal: Option<&nf_ideal>,
    by: Option<&nf_ideal>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        required(ideal, "ideal")?.0.saturate(&required(by, "by")?.0, options).map(nf_basis::from)
    })
}

/// Computes the reduced basis of the elements that the ideal `by` multiplies into `ideal`; or, if `by` is a
/// module, of the polynomials that multiply it into `ideal`. The caller frees `*out` with `nf_basis_free`.
///
/// Errors: those of a computation; `NF_ERROR_ARGUMENT` if `by` is a module of another rank.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_quotient(
    ideal: Option<&nf_ideal>,
    by: Option<&nf_ideal>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        required(ideal, "ideal")?.0.quotient(&required(by, "by")?.0, options).map(nf_basis::from)
    })
}

/// Computes the reduced basis of the intersection. The caller frees `*out` with `nf_basis_free`.
///
/// Errors: those of a computation; `NF_ERROR_ARGUMENT` if the ranks differ.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_intersect(
    ideal: Option<&nf_ideal>,
    other: Option<&nf_ideal>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        required(ideal, "ideal")?.0.intersect(&required(other, "other")?.0, options).map(nf_basis::from)
    })
}

/// Computes the reduced basis of the intersection of `ideal` and the `count` handles in `others`. The limits are for
/// the whole call. The caller frees `*out` with `nf_basis_free`.
///
/// Errors: those of `nf_intersect`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_intersect_all(
    ideal: Option<&nf_ideal>,
    others: *const Option<&nf_ideal>,
    count: usize,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        // SAFETY: by the contract it is NULL or an array of that length, of handles that are NULL or live.
        let handles = unsafe { array(others, count, "others") }?;
        let mut others = Vec::new();
        for (index, &handle) in handles.iter().enumerate() {
            others.push(&required(handle, &format!("others[{index}]"))?.0);
        }
        required(ideal, "ideal")?.0.intersect_all(others, options).map(nf_basis::from)
    })
}
