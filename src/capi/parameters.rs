//! Rings with parameters, and the binary route for their coefficients.

use super::barrier::guard;
use super::basis::{fitting, nf_basis};
use super::ideal::nf_ideal;
use super::numbers::with_room;
use super::options::{copied, nf_options};
use super::pointers::{array, bad_argument, create, required, room, text};
use super::ring::nf_ring;
use super::status::nf_status;
use std::ffi::c_char;
use std::mem::MaybeUninit;

/// Makes the same ring with further parameters, such as "s,t". They are transcendental over the number field, and
/// the text of a generator may then divide by them. The caller frees `*out` with `nf_ring_free`.
///
/// Errors: `NF_ERROR_SYNTAX`; `NF_ERROR_INPUT` for a name that is taken; `NF_ERROR_TOO_LARGE`;
/// `NF_ERROR_UNSUPPORTED` for a local or mixed order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ring_with_parameters(
    ring: Option<&nf_ring>,
    names: *const c_char,
    out: Option<&mut MaybeUninit<*mut nf_ring>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a C string.
    create(out, || required(ring, "ring")?.0.with_parameters(unsafe { text(names, "names") }?).map(nf_ring))
}

/// The number of parameters: 0 for a ring with none, and for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_ring_parameter_count(ring: Option<&nf_ring>) -> usize {
    ring.map_or(0, |ring| ring.0.parameters().len())
}

/// Gives the ring of the numerators and denominators. It has the same number field, the parameters as its variables,
/// and the order "lp". The caller frees `*out` with `nf_ring_free`.
///
/// Errors: `NF_ERROR_ARGUMENT` if `ring` has no parameters.
#[unsafe(no_mangle)]
pub extern "C" fn nf_ring_parameter_ring(
    ring: Option<&nf_ring>,
    out: Option<&mut MaybeUninit<*mut nf_ring>>,
) -> nf_status {
    let none = || bad_argument("the ring has no parameters".into());
    create(out, || required(ring, "ring")?.0.parameter_ring().map(nf_ring).ok_or_else(none))
}

/// Adds a generator in a ring with parameters, as the sum of `terms` terms, on the calling thread, within the limits
/// of `options` and under their callback. `exponents` and `components` are as for `nf_ideal_add_vector_terms`.
/// `parts` is an ideal of `nf_ring_parameter_ring`, whose generators 2t and 2t + 1 are the numerator and the denominator
/// of term t. They need not be coprime, and are copied.
///
/// Errors: those of `nf_ideal_add_vector_terms_with`; `NF_ERROR_RING_MISMATCH` if `parts` lies in another ring;
/// `NF_ERROR_ARGUMENT` if it has another number of generators, or if the ring has no parameters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ideal_add_fractions(
    ideal: *mut nf_ideal,
    terms: usize,
    exponents: *const u32,
    components: *const u32,
    parts: *const nf_ideal,
    options: *const nf_options,
) -> nf_status {
    guard(|| {
        // SAFETY: by the contract each is NULL or a live handle. The two ideals may be one, so `parts` is copied first.
        let (options, parts) = unsafe { (&copied(options), required(parts.as_ref(), "parts")?.0.clone()) };
        // SAFETY: as above, and no other reference to it is left.
        let ideal = &mut required(unsafe { ideal.as_mut() }, "ideal")?.0;
        let variables = ideal.ring().variables().len();
        let given = if ideal.rank() == 0 && components.is_null() { 0 } else { terms };
        // SAFETY: by the contract each is NULL or an array of that length.
        let (exponents, components) = unsafe {
            (
                array(exponents, terms.saturating_mul(variables), "exponents")?,
                array(components, given, "components")?,
            )
        };
        let mut monomials = with_room(terms)?;
        monomials
            .extend(exponents.chunks(variables).zip(components.iter().copied().chain(std::iter::repeat(0))));
        ideal.add_fractions(&monomials, &parts, options)
    })
}

/// What `nf_basis_terms` is without parameters. It fills `exponents` in the same way, and makes a list in
/// `nf_ring_parameter_ring` whose elements 2t and 2t + 1 are the numerator and the denominator of term t. They are coprime,
/// and so are all their coordinates, which are integers. A denominator's leading coefficient is a positive integer.
/// The caller frees `*out` with `nf_basis_free`.
///
/// Errors: `NF_ERROR_ARGUMENT` as for `nf_basis_terms`, or if the ring has no parameters; and those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_basis_fractions(
    basis: Option<&nf_basis>,
    index: usize,
    capacity: usize,
    exponents: *mut u32,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    create(out, || {
        let (element, list) = (fitting(basis, index, capacity)?, required(basis, "basis")?.list());
        // SAFETY: by the contract it is NULL or a live handle.
        let parts = list.parts(element, &unsafe { copied(options) })?;
        // SAFETY: by the contract it is NULL or has room for `capacity` terms.
        let exponents =
            unsafe { room(exponents, element.terms().len() * list.ring().variables().len(), "exponents") }?;
        for (slot, &exponent) in exponents.iter_mut().zip(element.terms().flat_map(|term| term.exponents())) {
            slot.write(exponent);
        }
        Ok(parts.into())
    })
}

/// Makes the list of the denominators that must not vanish: polynomials in `nf_ring_parameter_ring`, such that every
/// coefficient has a value where none of them is zero. They are pairwise coprime, but need not be irreducible.
/// The caller frees `*out` with `nf_basis_free`.
///
/// Errors: `NF_ERROR_ARGUMENT` if the ring has no parameters; and those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_basis_denominators(
    basis: Option<&nf_basis>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    let options = &unsafe { copied(options) };
    create(out, || required(basis, "basis")?.list().denominators(options).map(nf_basis::from))
}
