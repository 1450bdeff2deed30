//! The ideal handle, and the two routes by which generators come in.

use super::barrier::guard;
use super::numbers::{nf_rational, views, with_room};
use super::options::{copied, nf_options};
use super::pointers::{array, bad_argument, create, required, text, texts};
use super::ring::nf_ring;
use super::status::nf_status;
use crate::{Ideal, NewTerm};
use std::ffi::c_char;
use std::mem::MaybeUninit;

/// An ideal, or a submodule of a free module, given by a list of generators that can grow.
pub struct nf_ideal(pub(super) Ideal);

/// Makes the zero ideal of `ring`. The caller frees `*out` with `nf_ideal_free`.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub extern "C" fn nf_ideal_new(
    ring: Option<&nf_ring>,
    out: Option<&mut MaybeUninit<*mut nf_ideal>>,
) -> nf_status {
    create(out, || Ok(nf_ideal(Ideal::new(&required(ring, "ring")?.0))))
}

/// Makes the zero submodule of the free module of rank `rank` over `ring`. Rank 0 stands for an ideal.
/// The caller frees `*out` with `nf_ideal_free`.
///
/// Errors: `NF_ERROR_TOO_LARGE` for a rank past the limit.
#[unsafe(no_mangle)]
pub extern "C" fn nf_module_new(
    ring: Option<&nf_ring>,
    rank: usize,
    out: Option<&mut MaybeUninit<*mut nf_ideal>>,
) -> nf_status {
    create(out, || Ideal::module(&required(ring, "ring")?.0, rank).map(nf_ideal))
}

/// Gives the ring of an ideal, such as one that `nf_ideal_read` has made. The caller frees `*out` with `nf_ring_free`.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub extern "C" fn nf_ideal_ring(
    ideal: Option<&nf_ideal>,
    out: Option<&mut MaybeUninit<*mut nf_ring>>,
) -> nf_status {
    create(out, || Ok(nf_ring(required(ideal, "ideal")?.0.ring().clone())))
}

/// Adds a generator given as text, such as "x^2+(a+1)*y-1/2"; or to a module "[x,0,y]" or "x*gen(1)+y*gen(3)".
/// One that does not fit the rank is `NF_ERROR_INPUT`. The text is not kept.
///
/// Errors: `NF_ERROR_SYNTAX`, `NF_ERROR_INPUT`, `NF_ERROR_UNSUPPORTED`, `NF_ERROR_TOO_LARGE`,
/// `NF_ERROR_MEMORY_LIMIT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ideal_add(ideal: Option<&mut nf_ideal>, polynomial: *const c_char) -> nf_status {
    // SAFETY: by the contract it is NULL or a C string.
    guard(|| required(ideal, "ideal")?.0.add(unsafe { text(polynomial, "polynomial") }?))
}

/// Like `nf_ideal_add` for each of the `count` texts in `polynomials`, as one call: on the calling thread, within
/// the limits of `options` and under their callback. On failure none is added.
///
/// Errors: those of `nf_ideal_add`, and those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ideal_add_all(
    ideal: Option<&mut nf_ideal>,
    polynomials: *const *const c_char,
    count: usize,
    options: *const nf_options,
) -> nf_status {
    guard(|| {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        // SAFETY: by the contract it is NULL or an array of so many C strings.
        let texts = unsafe { texts(polynomials, count, "polynomials") }?;
        required(ideal, "ideal")?.0.add_all(&texts, options)
    })
}

/// Adds a generator given as the sum of `terms` terms, in any order. Repeated monomials and zero
/// coefficients are allowed. The arrays and the limbs are copied.
///
/// - `exponents[t * n + v]` is the exponent of variable v in term t, for a ring with n variables.
/// - `coefficients[t * coordinates + k]` is the coefficient of a^k in term t, where a is the field's generator.
/// - `coordinates` is usually the field's degree. It may be less, or more: high powers of a are reduced.
///   Over plain Q it must be 1.
///
/// Errors: `NF_ERROR_INPUT` for a zero denominator; `NF_ERROR_TOO_LARGE` for an exponent of 2^31 or more,
/// or a number past the limit; `NF_ERROR_MEMORY_LIMIT`; `NF_ERROR_ARGUMENT` for a wrong sign or `coordinates`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ideal_add_terms(
    ideal: Option<&mut nf_ideal>,
    terms: usize,
    exponents: *const u32,
    coefficients: *const nf_rational,
    coordinates: usize,
) -> nf_status {
    // SAFETY: the contract is the same.
    unsafe { nf_ideal_add_vector_terms(ideal, terms, exponents, std::ptr::null(), coefficients, coordinates) }
}

/// Like `nf_ideal_add_terms`, where term t lies in component `components[t]`, from 1 to the module's rank.
/// For an ideal the components are 0, and the array may be NULL.
///
/// Errors: those of `nf_ideal_add_terms`; `NF_ERROR_ARGUMENT` for a component out of range.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ideal_add_vector_terms(
    ideal: Option<&mut nf_ideal>,
    terms: usize,
    exponents: *const u32,
    components: *const u32,
    coefficients: *const nf_rational,
    coordinates: usize,
) -> nf_status {
    // SAFETY: the contract is the same.
    unsafe {
        nf_ideal_add_vector_terms_with(
            ideal,
            terms,
            exponents,
            components,
            coefficients,
            coordinates,
            std::ptr::null(),
        )
    }
}

/// Like `nf_ideal_add_vector_terms`, on the calling thread, within the limits of `options` and under their callback.
///
/// Errors: those of `nf_ideal_add_vector_terms`, and those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ideal_add_vector_terms_with(
    ideal: Option<&mut nf_ideal>,
    terms: usize,
    exponents: *const u32,
    components: *const u32,
    coefficients: *const nf_rational,
    coordinates: usize,
    options: *const nf_options,
) -> nf_status {
    guard(|| {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        let ideal = &mut required(ideal, "ideal")?.0;
        let rank = ideal.rank();
        let given = if rank == 0 && components.is_null() { 0 } else { terms };
        // SAFETY: by the contract it is NULL or an array of that length.
        let components = unsafe { array(components, given, "components") }?;
        let variables = ideal.ring().variables().len();
        if coordinates == 0 || (coordinates > 1 && ideal.ring().field_generators().is_empty()) {
            return Err(bad_argument(format!(
                "a coefficient in this ring cannot have {coordinates} coordinates"
            )));
        }
        // SAFETY: by the contract each is NULL or an array of that length.
        let (exponents, coefficients) = unsafe {
            (
                array(exponents, terms.saturating_mul(variables), "exponents")?,
                array(coefficients, terms.saturating_mul(coordinates), "coefficients")?,
            )
        };
        // SAFETY: by the contract the views are valid.
        let coefficients = unsafe { views(coefficients, "coefficients") }?;
        let mut all = with_room(terms)?;
        for (index, (coefficient, exponents)) in
            coefficients.chunks(coordinates).zip(exponents.chunks(variables)).enumerate()
        {
            all.push(
                NewTerm::new(coefficient, exponents)
                    .in_component(components.get(index).copied().unwrap_or(0)),
            );
        }
        ideal.add_terms(&all, options)
    })
}

/// Frees an ideal. Bases computed from it stay usable.
#[unsafe(no_mangle)]
pub extern "C" fn nf_ideal_free(ideal: Option<Box<nf_ideal>>) {
    drop(ideal);
}
