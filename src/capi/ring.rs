//! The ring handle.

use super::numbers::{nf_rational, views};
use super::options::{copied, nf_options};
use super::pointers::{
    array, bad_argument, create, deliver, export_text, item, optional_text, required, text, texts,
};
use super::status::nf_status;
use crate::error::Result;
use crate::{RationalRef, Ring};
use std::ffi::c_char;
use std::mem::MaybeUninit;

const DEFAULT_ORDER: &str = "dp";

/// A polynomial ring over Q or a number field, with a monomial order. It never changes.
pub struct nf_ring(pub(super) Ring);

/// Makes a ring. The caller frees `*out` with `nf_ring_free`.
///
/// - `minpoly`: irreducible over Q, such as "a^2+1"; it need not be monic or integral. NULL for Q.
/// - `generator`: the name of its root, such as "a". NULL for Q.
/// - `variables`: such as "x,y,z".
/// - `order`: in Singular's spelling, such as "lp" or "(dp(2),lp(1))". NULL for "dp".
///
/// For several generators the first two are lists, such as "a^2-2, b^2-a" and "a,b". Each polynomial must be
/// irreducible over the field of the earlier generators. On the binary route, coordinate i + d0*(j + d1*(...))
/// then belongs to a^i*b^j*..., where d0, d1, ... are the values of `nf_ring_generator_degree`.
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
    // SAFETY: the contract is the same.
    unsafe { nf_ring_new_with(minpoly, generator, variables, order, std::ptr::null(), out) }
}

/// Like `nf_ring_new`, on the calling thread, within the limits of `options` and under their callback.
///
/// Errors: those of `nf_ring_new`, and those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ring_new_with(
    minpoly: *const c_char,
    generator: *const c_char,
    variables: *const c_char,
    order: *const c_char,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_ring>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        // SAFETY: by the contract each is NULL or a C string.
        let (minpoly, generator, variables, order) = unsafe {
            (
                optional_text(minpoly, "minpoly")?,
                optional_text(generator, "generator")?,
                text(variables, "variables")?,
                optional_text(order, "order")?,
            )
        };
        let order = order.unwrap_or(DEFAULT_ORDER);
        let ring = match (minpoly, generator) {
            (None, None) => Ring::over_rationals_with(variables, order, options),
            (Some(minpoly), Some(generator)) => {
                Ring::over_number_field_with(minpoly, generator, variables, order, options)
            }
            _ => Err(bad_argument("`minpoly` and `generator` must both be given, or both be NULL".into())),
        };
        ring.map(nf_ring)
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
    // SAFETY: the contract is the same.
    unsafe { nf_ring_new_binary_with(minpoly, len, generator, variables, order, std::ptr::null(), out) }
}

/// Like `nf_ring_new_binary`, on the calling thread, within the limits of `options` and under their callback.
///
/// Errors: those of `nf_ring_new_binary`, and those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ring_new_binary_with(
    minpoly: *const nf_rational,
    len: usize,
    generator: *const c_char,
    variables: *const c_char,
    order: *const c_char,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_ring>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        // SAFETY: by the contract each is NULL, or an array of that length, or a C string.
        let (minpoly, generator, variables, order) = unsafe {
            (
                array(minpoly, len, "minpoly")?,
                text(generator, "generator")?,
                text(variables, "variables")?,
                optional_text(order, "order")?,
            )
        };
        // SAFETY: by the contract the views are valid.
        let minpoly = unsafe { views(minpoly, "minpoly") }?;
        Ring::over_minimal_polynomials(
            &[&minpoly],
            generator,
            variables,
            order.unwrap_or(DEFAULT_ORDER),
            options,
        )
        .map(nf_ring)
    })
}

/// Like `nf_ring_new_binary`, for the `count` generators that `generators` names, such as "a,b".
/// The caller frees `*out` with `nf_ring_free`.
///
/// `minpolys` holds the `len` coordinates of their minimal polynomials, end to end. That of generator k has
/// `degrees[k] + 1` coefficients, constant first, and the last is not zero. Each coefficient has
/// `degrees[0] * ... * degrees[k-1]` coordinates, in the order that `nf_ring_new` describes.
///
/// Errors: those of `nf_ring_new_binary`; `NF_ERROR_ARGUMENT` if the counts do not agree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ring_new_tower_binary(
    minpolys: *const nf_rational,
    len: usize,
    degrees: *const usize,
    count: usize,
    generators: *const c_char,
    variables: *const c_char,
    order: *const c_char,
    out: Option<&mut MaybeUninit<*mut nf_ring>>,
) -> nf_status {
    // SAFETY: the contract is the same.
    unsafe {
        nf_ring_new_tower_binary_with(
            minpolys,
            len,
            degrees,
            count,
            generators,
            variables,
            order,
            std::ptr::null(),
            out,
        )
    }
}

/// Like `nf_ring_new_tower_binary`, on the calling thread, within the limits of `options` and under their callback.
///
/// Errors: those of `nf_ring_new_tower_binary`, and those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ring_new_tower_binary_with(
    minpolys: *const nf_rational,
    len: usize,
    degrees: *const usize,
    count: usize,
    generators: *const c_char,
    variables: *const c_char,
    order: *const c_char,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_ring>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        // SAFETY: by the contract each is NULL, or an array of that length, or a C string.
        let (minpolys, degrees, generators, variables, order) = unsafe {
            (
                array(minpolys, len, "minpolys")?,
                array(degrees, count, "degrees")?,
                text(generators, "generators")?,
                text(variables, "variables")?,
                optional_text(order, "order")?,
            )
        };
        let needed = coordinate_counts(degrees).fold(0, |sum: usize, (all, _)| sum.saturating_add(all));
        if needed != len {
            return Err(bad_argument(format!("`len` is {len}, but `degrees` asks for {needed}")));
        }
        // SAFETY: by the contract the views are valid.
        let coordinates = unsafe { views(minpolys, "minpolys") }?;
        let minpolys = cut_minpolys(&coordinates, degrees)?;
        Ring::over_minimal_polynomials(
            &minpolys,
            generators,
            variables,
            order.unwrap_or(DEFAULT_ORDER),
            options,
        )
        .map(nf_ring)
    })
}

/// For each step of a tower, the coordinates of its minimal polynomial, and those of one coefficient.
fn coordinate_counts(degrees: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    degrees.iter().scan(1usize, |size, &degree| {
        let below = std::mem::replace(size, size.saturating_mul(degree));
        Some((size.saturating_add(below), below))
    })
}

fn cut_minpolys<'a>(
    mut coordinates: &'a [RationalRef<'a>],
    degrees: &[usize],
) -> Result<Vec<&'a [RationalRef<'a>]>> {
    let mut minpolys = Vec::new();
    for (index, (all, in_coefficient)) in coordinate_counts(degrees).enumerate() {
        let (own, rest) = coordinates.split_at(all);
        if in_coefficient > 0
            && own[all - in_coefficient..].iter().all(|it| it.numerator().limbs().is_empty())
        {
            return Err(bad_argument(format!("the leading coefficient for generator {} is zero", index + 1)));
        }
        minpolys.push(own);
        coordinates = rest;
    }
    Ok(minpolys)
}

/// Like `nf_ring_new`, over the field in which `generator` is a primitive `n`-th root of unity.
/// The caller frees `*out` with `nf_ring_free`.
///
/// Errors: those of `nf_ring_new`; `NF_ERROR_INPUT` if `n` is 0; `NF_ERROR_ARGUMENT` for several generators.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ring_new_cyclotomic(
    n: u32,
    generator: *const c_char,
    variables: *const c_char,
    order: *const c_char,
    out: Option<&mut MaybeUninit<*mut nf_ring>>,
) -> nf_status {
    // SAFETY: the contract is the same.
    unsafe { nf_ring_new_cyclotomic_with(n, generator, variables, order, std::ptr::null(), out) }
}

/// Like `nf_ring_new_cyclotomic`, on the calling thread, within the limits of `options` and under their callback.
///
/// Errors: those of `nf_ring_new_cyclotomic`, and those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ring_new_cyclotomic_with(
    n: u32,
    generator: *const c_char,
    variables: *const c_char,
    order: *const c_char,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_ring>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let options = &unsafe { copied(options) };
        // SAFETY: by the contract each is NULL or a C string.
        let (generator, variables, order) = unsafe {
            (text(generator, "generator")?, text(variables, "variables")?, optional_text(order, "order")?)
        };
        Ring::over_cyclotomic_field_with(n, generator, variables, order.unwrap_or(DEFAULT_ORDER), options)
            .map(nf_ring)
    })
}

/// Makes the same ring over a field that also has the radicals in the `count` texts in `polynomials`, such as "sqrt(2)",
/// "2^(1/3)", "I" and "cos(pi/7)". They have their principal values. One that the earlier ones do not give becomes a
/// further generator, so the field's degree may grow. The caller frees `*out` with `nf_ring_free`.
///
/// Errors: those of `nf_ideal_add_all`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_ring_with_radicals(
    ring: Option<&nf_ring>,
    polynomials: *const *const c_char,
    count: usize,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_ring>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract they are NULL, or an array of so many C strings and a live handle.
        let (texts, options) = unsafe { (texts(polynomials, count, "polynomials")?, &copied(options)) };
        required(ring, "ring")?.0.with_radicals(&texts, options).map(nf_ring)
    })
}

/// Gives a name. The `position`s count from 0 through the field's generators and then the variables. The caller frees
/// `*out` with `nf_string_free`.
///
/// Errors: `NF_ERROR_ARGUMENT` for a position out of range; `NF_ERROR_MEMORY_LIMIT`.
#[unsafe(no_mangle)]
pub extern "C" fn nf_ring_name(
    ring: Option<&nf_ring>,
    position: usize,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> nf_status {
    deliver(out, std::ptr::null_mut(), || {
        let ring = &required(ring, "ring")?.0;
        export_text(item(ring.field_generators().iter().chain(ring.variables()), position, "names")?)
    })
}

/// The number of generators of the coefficient field: 0 for Q, and for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_ring_generator_count(ring: Option<&nf_ring>) -> usize {
    ring.map_or(0, |ring| ring.0.field_generators().len())
}

/// The degree of generator `index`, counted from 0, over the field of those before it.
/// 0 for an index out of range, and for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_ring_generator_degree(ring: Option<&nf_ring>, index: usize) -> usize {
    ring.and_then(|ring| ring.0.generator_degrees().get(index).copied()).unwrap_or(0)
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
