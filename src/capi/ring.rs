//! The ring handle.

use super::numbers::{nf_rational, read_rationals};
use super::pointers::{array, bad_argument, create, optional_text, text};
use super::status::nf_status;
use crate::Ring;
use crate::algebra::{self, NumberField};
use crate::runtime::{self, Limits};
use crate::text::read_ring;
use std::ffi::c_char;
use std::mem::MaybeUninit;

/// A polynomial ring over Q or a number field, with a global monomial order. It never changes.
pub struct nf_ring(pub(super) Ring);

/// Makes a ring. The caller frees `*out` with `nf_ring_free`.
///
/// - `minpoly`: irreducible over Q, such as "a^2+1"; it need not be monic or integral. NULL for Q.
/// - `generator`: the name of its root, such as "a". NULL for Q.
/// - `variables`: such as "x,y,z".
/// - `order`: in Singular's spelling, such as "lp" or "(dp(2),lp(1))". NULL for "dp".
///
/// Errors: `NF_ERROR_SYNTAX`, `NF_ERROR_INPUT`, `NF_ERROR_UNSUPPORTED`, `NF_ERROR_TOO_LARGE`,
/// `NF_ERROR_MEMORY_LIMIT`, and `NF_ERROR_ARGUMENT` if only one of `minpoly` and `generator` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ring_new(
    minpoly: *const c_char,
    generator: *const c_char,
    variables: *const c_char,
    order: *const c_char,
    out: Option<&mut MaybeUninit<*mut nf_ring>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract each is NULL or a C string.
        let (minpoly, generator, variables, order) = unsafe {
            (
                optional_text(minpoly, "minpoly")?,
                optional_text(generator, "generator")?,
                text(variables, "variables")?,
                optional_text(order, "order")?,
            )
        };
        if minpoly.is_some() != generator.is_some() {
            return Err(bad_argument("`minpoly` and `generator` must both be given, or both be NULL".into()));
        }
        Ok(nf_ring(Ring::share(read_ring(minpoly, generator, variables, order)?)))
    })
}

/// Like `nf_ring_new`, over the number field whose minimal polynomial has the `len` coefficients
/// `minpoly`, constant first. The caller frees `*out` with `nf_ring_free`.
///
/// Errors: those of `nf_ring_new`; `NF_ERROR_INPUT` for a zero denominator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ring_new_binary(
    minpoly: *const nf_rational,
    len: usize,
    generator: *const c_char,
    variables: *const c_char,
    order: *const c_char,
    out: Option<&mut MaybeUninit<*mut nf_ring>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract each is NULL, or an array of that length, or a C string.
        let (minpoly, generator, variables, order) = unsafe {
            (
                array(minpoly, len, "minpoly")?,
                text(generator, "generator")?,
                text(variables, "variables")?,
                optional_text(order, "order")?,
            )
        };
        // The generator alone is a minimal polynomial, so the names are read just as on the text route.
        let named = read_ring(Some(generator), Some(generator), variables, order)?;
        let generator = named.field().generator().unwrap_or(generator).to_owned();
        let field = runtime::run(&Limits::one_thread(), None, |context| {
            // SAFETY: by the contract the views are valid.
            NumberField::with_minpoly(
                generator,
                unsafe { read_rationals(minpoly, "minpoly", context) }?,
                context,
            )
        })?;
        let ring = algebra::Ring::new(field, named.variables().to_vec(), named.order().clone())?;
        Ok(nf_ring(Ring::share(ring)))
    })
}

/// The degree of the coefficient field over Q: 1 for Q, and 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_ring_field_degree(ring: Option<&nf_ring>) -> usize {
    ring.map_or(0, |ring| ring.0.field_degree())
}

/// The number of variables; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_ring_variable_count(ring: Option<&nf_ring>) -> usize {
    ring.map_or(0, |ring| ring.0.variables().len())
}

/// Frees a ring. Its ideals and bases stay usable.
#[unsafe(no_mangle)]
pub extern "C" fn nf_ring_free(ring: Option<Box<nf_ring>>) {
    drop(ring);
}
