//! The handle of a basis or a list, and the two routes by which elements go out.

use super::barrier::guard;
use super::ideal::nf_ideal;
use super::numbers::nf_rational;
use super::options::{copied, nf_options, nf_verification, verification_code};
use super::pointers::{bad_argument, create, deliver, export_text, required, room};
use super::status::nf_status;
use crate::error::{Error, ErrorKind, Result};
use crate::{Basis, Element, List};
use std::ffi::c_char;
use std::mem::MaybeUninit;

/// A reduced Groebner basis: monic, and ascending by leading monomial. It never changes.
///
/// Normal forms, cofactors and monomials come in the same handle, as a plain *list* whose elements may be zero.
/// Every `nf_basis_` function takes a list, but no computation does.
pub enum nf_basis {
    Basis(Basis),
    List(List),
}

impl From<Basis> for nf_basis {
    fn from(basis: Basis) -> Self {
        Self::Basis(basis)
    }
}

impl From<List> for nf_basis {
    fn from(list: List) -> Self {
        Self::List(list)
    }
}

impl nf_basis {
    pub(super) fn list(&self) -> &List {
        match self {
            Self::Basis(basis) => basis,
            Self::List(list) => list,
        }
    }

    pub(super) fn basis(&self) -> Result<&Basis> {
        match self {
            Self::Basis(basis) => Ok(basis),
            Self::List(_) => Err(bad_argument("`basis` is a plain list, and not a Groebner basis".into())),
        }
    }
}

fn element(basis: Option<&nf_basis>, index: usize) -> Result<Element<'_>> {
    let list = required(basis, "basis")?.list();
    let out_of_range = || format!("index {index} is out of range: the basis has {} elements", list.len());
    list.get(index).ok_or_else(|| bad_argument(out_of_range()))
}

/// Element `index`, if it has at most `capacity` terms.
pub(super) fn fitting(basis: Option<&nf_basis>, index: usize, capacity: usize) -> Result<Element<'_>> {
    let element = element(basis, index)?;
    match element.terms().len() {
        terms if terms > capacity => {
            Err(bad_argument(format!("element {index} has {terms} terms, but there is room for {capacity}")))
        }
        _ => Ok(element),
    }
}

/// The number of elements: 0 for the zero ideal, and for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_basis_len(basis: Option<&nf_basis>) -> usize {
    basis.map_or(0, |basis| basis.list().len())
}

/// The rank of the free module that the elements lie in: 0 for polynomials, and for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_basis_rank(basis: Option<&nf_basis>) -> usize {
    basis.map_or(0, |basis| basis.list().rank())
}

/// What is known about this result: for a basis, at least the level that was asked for. 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_basis_guarantee(basis: Option<&nf_basis>) -> nf_verification {
    basis.map_or(0, |basis| verification_code(basis.list().guarantee()))
}

/// Prints element `index`, counted from 0, in Singular's long syntax: "x*y+(a)*x+1"; a vector as
/// "x*gen(2)+gen(1)", or as "[1,x]" if the order begins with c.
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

/// Like `nf_basis_to_string`, on the calling thread, within the limits of `options` and under their callback.
///
/// Errors: those of `nf_basis_to_string`, and those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_basis_to_string_with(
    basis: Option<&nf_basis>,
    index: usize,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> nf_status {
    deliver(out, std::ptr::null_mut(), || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        export_text(&element(basis, index)?.to_text(options)?)
    })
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
    deliver(out, 0, || Ok(element(basis, index)?.terms().len()))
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
/// Errors: `NF_ERROR_ARGUMENT` for an index out of range, or a `capacity` below `nf_basis_term_count`;
/// `NF_ERROR_UNSUPPORTED` in a ring with parameters, which has `nf_basis_fractions`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_basis_terms(
    basis: Option<&nf_basis>,
    index: usize,
    capacity: usize,
    exponents: *mut u32,
    coefficients: *mut nf_rational,
) -> nf_status {
    guard(|| {
        let element = fitting(basis, index, capacity)?;
        let ring = required(basis, "basis")?.list().ring();
        if !ring.parameters().is_empty() {
            let message = "with parameters the coefficients are no numbers: `nf_basis_fractions` gives them";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        let (terms, variables, degree) = (element.terms().len(), ring.variables().len(), ring.field_degree());
        // SAFETY: by the contract each is NULL or has room for `capacity` terms.
        let (exponents, coefficients) = unsafe {
            (
                room(exponents, terms * variables, "exponents")?,
                room(coefficients, terms * degree, "coefficients")?,
            )
        };
        let values = element.terms().flat_map(|term| term.exponents());
        for (slot, &exponent) in exponents.iter_mut().zip(values) {
            slot.write(exponent);
        }
        for (slot, coordinate) in
            coefficients.iter_mut().zip(element.terms().flat_map(|term| term.coordinates()))
        {
            slot.write(nf_rational::lent(coordinate));
        }
        Ok(())
    })
}

/// Fills `components`, which has room for `capacity` terms, with the component of each term of element `index`,
/// in the order of `nf_basis_terms`. Components count from 1; in a polynomial they are 0.
///
/// Errors: `NF_ERROR_ARGUMENT` as for `nf_basis_terms`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_basis_components(
    basis: Option<&nf_basis>,
    index: usize,
    capacity: usize,
    components: *mut u32,
) -> nf_status {
    guard(|| {
        let element = fitting(basis, index, capacity)?;
        // SAFETY: by the contract it is NULL or has room for `capacity` terms.
        let components = unsafe { room(components, element.terms().len(), "components") }?;
        for (slot, term) in components.iter_mut().zip(element.terms()) {
            slot.write(term.component());
        }
        Ok(())
    })
}

/// Makes the ideal or module whose generators are the elements, without copying them. Its guarantees will speak
/// of these generators, whatever was known of them. The caller frees `*out` with `nf_ideal_free`.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub extern "C" fn nf_basis_to_ideal(
    basis: Option<&nf_basis>,
    out: Option<&mut MaybeUninit<*mut nf_ideal>>,
) -> nf_status {
    create(out, || Ok(nf_ideal(required(basis, "basis")?.list().to_ideal())))
}

/// Frees a basis, and with it the limbs that `nf_basis_terms` lent.
#[unsafe(no_mangle)]
pub extern "C" fn nf_basis_free(basis: Option<Box<nf_basis>>) {
    drop(basis);
}
