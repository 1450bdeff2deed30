//! The radical, the handle of an ideal's primes or a polynomial's factors, and that of a parametrisation.

use super::barrier::guard;
use super::basis::nf_basis;
use super::ideal::nf_ideal;
use super::options::{copied, nf_options, nf_verification, verification_code};
use super::pointers::{bad_argument, create, item, required, room};
use super::statistics::nf_statistics;
use super::status::nf_status;
use crate::{Component, Components, Parametrisation, Piece};
use std::ffi::c_int;
use std::mem::MaybeUninit;

/// The primes over the field of an ideal of dimension zero, ascending by degree. They never change.
pub struct nf_components(Components);

/// A linear form t that separates the points of an ideal, and the points as functions of t: its rational univariate
/// representation. It has a *piece* for each prime over the field, ascending by degree. It never changes.
pub struct nf_parametrisation(Parametrisation);

/// Computes the reduced basis of the radical of an ideal of dimension zero. The caller frees `*out` with
/// `nf_basis_free`.
///
/// Errors: those of `nf_solve` for the ideal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_radical(
    ideal: Option<&nf_ideal>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    create(out, || required(ideal, "ideal")?.0.radical(&unsafe { copied(options) }).map(nf_basis::from))
}

/// Computes the primes over the field, and their primary components too unless `with_primaries` is 0. The caller
/// frees `*out` with `nf_components_free`.
///
/// Errors: those of `nf_solve` for the ideal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_components_new(
    ideal: Option<&nf_ideal>,
    with_primaries: c_int,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_components>>,
) -> nf_status {
    create(out, || {
        // SAFETY: by the contract it is NULL or a live handle.
        let (ideal, options) = (&required(ideal, "ideal")?.0, &unsafe { copied(options) });
        if with_primaries == 0 { ideal.components(options) } else { ideal.primary_decomposition(options) }
            .map(nf_components)
    })
}

/// Factors the one generator of `ideal`, which has one variable. The basis of each component is a monic, irreducible
/// factor. That is proved at every level. The caller frees `*out` with `nf_components_free`.
///
/// Errors: those of a computation; `NF_ERROR_INPUT` unless there is one such generator that is not zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_factor(
    ideal: Option<&nf_ideal>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_components>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    create(out, || required(ideal, "ideal")?.0.factor(&unsafe { copied(options) }).map(nf_components))
}

/// The number of primes: 0 for the unit ideal, and for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_components_len(components: Option<&nf_components>) -> usize {
    components.map_or(0, |components| components.0.len())
}

/// The number of points of prime `index`, counted from 0: its degree over the field. 0 if there is no such prime.
#[unsafe(no_mangle)]
pub extern "C" fn nf_components_degree(components: Option<&nf_components>, index: usize) -> usize {
    components.and_then(|components| components.0.get(index)).map_or(0, Component::degree)
}

/// The multiplicity of each of those points. 0 if there is no such prime.
#[unsafe(no_mangle)]
pub extern "C" fn nf_components_multiplicity(components: Option<&nf_components>, index: usize) -> usize {
    components.and_then(|components| components.0.get(index)).map_or(0, Component::multiplicity)
}

/// Gives the reduced basis of prime `index`. The caller frees `*out` with `nf_basis_free`.
///
/// Errors: `NF_ERROR_ARGUMENT` for an index out of range.
#[unsafe(no_mangle)]
pub extern "C" fn nf_components_basis(
    components: Option<&nf_components>,
    index: usize,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    create(out, || {
        Ok(item(required(components, "components")?.0.iter(), index, "primes")?.basis().clone().into())
    })
}

/// Gives the reduced basis of its primary component. The caller frees `*out` with `nf_basis_free`.
///
/// Errors: `NF_ERROR_ARGUMENT` for an index out of range, or if those were not asked for.
#[unsafe(no_mangle)]
pub extern "C" fn nf_components_primary(
    components: Option<&nf_components>,
    index: usize,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    create(out, || {
        let primary = item(required(components, "components")?.0.iter(), index, "primes")?.primary();
        Ok(primary
            .ok_or_else(|| bad_argument("the primary components were not asked for".into()))?
            .clone()
            .into())
    })
}

/// At `NF_VERIFY_EXACT` each is proved to be a prime that contains the ideal. At `NF_VERIFY_PROOF` none is missing, and
/// the multiplicities and the primary components are proved too. 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_components_guarantee(components: Option<&nf_components>) -> nf_verification {
    components.map_or(0, |components| verification_code(components.0.guarantee()))
}

/// Copies the statistics of the run. The caller frees `*out` with `nf_statistics_free`.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub extern "C" fn nf_components_statistics(
    components: Option<&nf_components>,
    out: Option<&mut MaybeUninit<*mut nf_statistics>>,
) -> nf_status {
    create(out, || Ok(required(components, "components")?.0.statistics().into()))
}

/// Frees components. The bases that they gave stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn nf_components_free(components: Option<Box<nf_components>>) {
    drop(components);
}

/// Computes the rational univariate representation over the field. The caller frees `*out` with
/// `nf_parametrisation_free`.
///
/// Errors: those of `nf_solve` for the ideal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_parametrisation_new(
    ideal: Option<&nf_ideal>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_parametrisation>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    let options = &unsafe { copied(options) };
    create(out, || required(ideal, "ideal")?.0.parametrisation(options).map(nf_parametrisation))
}

/// Fills `coefficients`, which has room for `capacity` numbers, with the coefficient of each variable in t.
///
/// Errors: `NF_ERROR_ARGUMENT` for a `capacity` below the number of variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_parametrisation_form(
    parametrisation: Option<&nf_parametrisation>,
    capacity: usize,
    coefficients: *mut i64,
) -> nf_status {
    guard(|| {
        let form = required(parametrisation, "parametrisation")?.0.form();
        if capacity < form.len() {
            return Err(bad_argument(format!(
                "the form has {} coefficients, but there is room for {capacity}",
                form.len()
            )));
        }
        // SAFETY: by the contract it is NULL or has room for `capacity` numbers.
        let slots = unsafe { room(coefficients, form.len(), "coefficients") }?;
        for (slot, &coefficient) in slots.iter_mut().zip(form) {
            slot.write(coefficient);
        }
        Ok(())
    })
}

/// The number of pieces: 0 for the unit ideal, and for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_parametrisation_len(parametrisation: Option<&nf_parametrisation>) -> usize {
    parametrisation.map_or(0, |parametrisation| parametrisation.0.len())
}

/// The number of points of piece `index`, counted from 0. 0 if there is no such piece.
#[unsafe(no_mangle)]
pub extern "C" fn nf_parametrisation_degree(
    parametrisation: Option<&nf_parametrisation>,
    index: usize,
) -> usize {
    parametrisation.and_then(|parametrisation| parametrisation.0.get(index)).map_or(0, Piece::degree)
}

/// The multiplicity of each of those points. 0 if there is no such piece.
#[unsafe(no_mangle)]
pub extern "C" fn nf_parametrisation_multiplicity(
    parametrisation: Option<&nf_parametrisation>,
    index: usize,
) -> usize {
    parametrisation.and_then(|parametrisation| parametrisation.0.get(index)).map_or(0, Piece::multiplicity)
}

/// Gives piece `index` as a list: a monic, irreducible f, and then for each variable the g with which that is g(t)/f'(t)
/// at each root t of f. They are written in the ring's last variable, which stands for t. The caller frees `*out` with
/// `nf_basis_free`.
///
/// Errors: `NF_ERROR_ARGUMENT` for an index out of range.
#[unsafe(no_mangle)]
pub extern "C" fn nf_parametrisation_polynomials(
    parametrisation: Option<&nf_parametrisation>,
    index: usize,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    create(out, || {
        Ok(item(required(parametrisation, "parametrisation")?.0.iter(), index, "pieces")?
            .polynomials()
            .clone()
            .into())
    })
}

/// As for `nf_points_guarantee`. 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_parametrisation_guarantee(
    parametrisation: Option<&nf_parametrisation>,
) -> nf_verification {
    parametrisation.map_or(0, |parametrisation| verification_code(parametrisation.0.guarantee()))
}

/// Copies the statistics of the run. The caller frees `*out` with `nf_statistics_free`.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub extern "C" fn nf_parametrisation_statistics(
    parametrisation: Option<&nf_parametrisation>,
    out: Option<&mut MaybeUninit<*mut nf_statistics>>,
) -> nf_status {
    create(out, || Ok(required(parametrisation, "parametrisation")?.0.statistics().into()))
}

/// Frees a parametrisation. The lists that it gave stay valid.
#[unsafe(no_mangle)]
pub extern "C" fn nf_parametrisation_free(parametrisation: Option<Box<nf_parametrisation>>) {
    drop(parametrisation);
}
