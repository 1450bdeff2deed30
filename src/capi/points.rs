//! The handle of an ideal's complex points.

use super::ideal::nf_ideal;
use super::options::{copied, nf_options, nf_verification, verification_code};
use super::pointers::{bad_argument, create, deliver, export_text, item, optional_text, required};
use super::statistics::nf_statistics;
use super::status::nf_status;
use crate::error::Result;
use crate::{Point, PointQuery, Points};
use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;

/// The points of an ideal of dimension zero, each in an enclosure that has no other. They never change.
pub struct nf_points(Points);

/// One of `NF_VALUE_*`: a part of a value, which is within the radius of re + im*i. The first three are decimals, as
/// `strtod` and `mpfr_set_str` read them.
pub type nf_value_part = c_int;

/// The real part of the centre.
pub const NF_VALUE_RE: nf_value_part = 1;
/// The imaginary part of the centre.
pub const NF_VALUE_IM: nf_value_part = 2;
/// One unit in the last place, or 0 if the digits are the value itself.
pub const NF_VALUE_RADIUS: nf_value_part = 3;
/// The value as an integer or a fraction if it is rational, and otherwise the empty string.
pub const NF_VALUE_EXACT: nf_value_part = 4;

fn point(points: Option<&nf_points>, index: usize) -> Result<Point<'_>> {
    let points = &required(points, "points")?.0;
    points.get(index).map_or_else(|| item(points.iter(), index, "points"), Ok)
}

/// Computes the complex points of an ideal of dimension zero, or the real ones unless `only_real` is 0. Each value has
/// `digits` significant digits, or more where that is needed to tell the points apart. `embedding` has a number near
/// each generator of the field, as in "a=1.41, b=-0.5+0.87*I", or is NULL for all embeddings. The caller frees `*out`
/// with `nf_points_free`.
///
/// Errors: those of a computation; `NF_ERROR_INPUT` if the dimension is positive; `NF_ERROR_UNSUPPORTED` for a module;
/// `NF_ERROR_SYNTAX` or `NF_ERROR_INPUT` for the embedding; `NF_ERROR_ARGUMENT` for 0 digits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_solve(
    ideal: Option<&nf_ideal>,
    only_real: c_int,
    digits: u32,
    embedding: *const c_char,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_points>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract they are NULL, or a string and a live handle.
        let (embedding, options) = unsafe { (optional_text(embedding, "embedding")?, &copied(options)) };
        let query = embedding
            .into_iter()
            .fold(PointQuery::new().real(only_real != 0).digits(digits), PointQuery::embedding);
        required(ideal, "ideal")?.0.solve(&query, options).map(nf_points)
    })
}

/// Computes the same points in the same order, with the same guarantee, to so many digits. The ideal is not solved
/// again. The caller frees `*out` with `nf_points_free`.
///
/// Errors: those of a computation; `NF_ERROR_ARGUMENT` for 0 digits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_points_refine(
    points: Option<&nf_points>,
    digits: u32,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_points>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    create(out, || required(points, "points")?.0.refine(digits, &unsafe { copied(options) }).map(nf_points))
}

/// The number of points, each counted once. 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_points_len(points: Option<&nf_points>) -> usize {
    points.map_or(0, |points| points.0.len())
}

/// The multiplicity of point `index`, counted from 0. 0 if there is no such point.
#[unsafe(no_mangle)]
pub extern "C" fn nf_points_multiplicity(points: Option<&nf_points>, index: usize) -> usize {
    points.and_then(|points| points.0.get(index)).map_or(0, |point| point.multiplicity())
}

/// 1 if all its values are real, those of the field's generators included. 0 if not, or if there is no such point.
#[unsafe(no_mangle)]
pub extern "C" fn nf_points_is_real(points: Option<&nf_points>, index: usize) -> c_int {
    points.and_then(|points| points.0.get(index)).is_some_and(|point| point.is_real()).into()
}

/// Prints a part of a value of point `index`. The `position`s count from 0 through the field's generators and then the
/// variables. The caller frees `*out` with `nf_string_free`.
///
/// Errors: `NF_ERROR_ARGUMENT` for an index or a position out of range, or an unknown `part`; `NF_ERROR_MEMORY_LIMIT`.
#[unsafe(no_mangle)]
pub extern "C" fn nf_points_value(
    points: Option<&nf_points>,
    index: usize,
    position: usize,
    part: nf_value_part,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> nf_status {
    deliver(out, std::ptr::null_mut(), || {
        let (_, value) = item(point(points, index)?.values(), position, "values")?;
        export_text(match part {
            NF_VALUE_RE => value.re(),
            NF_VALUE_IM => value.im(),
            NF_VALUE_RADIUS => value.radius(),
            NF_VALUE_EXACT => value.exact().unwrap_or(""),
            _ => return Err(bad_argument(format!("{part} is not a part of a value"))),
        })
    })
}

/// Prints point `index` as "a = 1.414, x = 1/2, y = 0.5000+0.8660*I". The caller frees `*out` with `nf_string_free`.
///
/// Errors: `NF_ERROR_ARGUMENT` for an index out of range; `NF_ERROR_MEMORY_LIMIT`.
#[unsafe(no_mangle)]
pub extern "C" fn nf_points_to_string(
    points: Option<&nf_points>,
    index: usize,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> nf_status {
    deliver(out, std::ptr::null_mut(), || export_text(&point(points, index)?.to_string()))
}

/// At `NF_VERIFY_EXACT` every point is proved to be a solution. At `NF_VERIFY_PROOF` none is missing, and the
/// multiplicities are proved too. 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_points_guarantee(points: Option<&nf_points>) -> nf_verification {
    points.map_or(0, |points| verification_code(points.0.guarantee()))
}

/// Copies the statistics of the run that solved the ideal. The caller frees `*out` with `nf_statistics_free`.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub extern "C" fn nf_points_statistics(
    points: Option<&nf_points>,
    out: Option<&mut MaybeUninit<*mut nf_statistics>>,
) -> nf_status {
    create(out, || Ok(required(points, "points")?.0.statistics().into()))
}

/// Frees points.
#[unsafe(no_mangle)]
pub extern "C" fn nf_points_free(points: Option<Box<nf_points>>) {
    drop(points);
}
