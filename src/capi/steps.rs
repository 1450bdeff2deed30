//! The handles of the steps: a plan, its images, and their lift. `docs/long-jobs.md` shows the loop.

use super::barrier::guard;
use super::basis::nf_basis;
use super::ideal::nf_ideal;
use super::options::{copied, nf_options};
use super::pointers::{array, bad_argument, create, deliver, required};
use super::status::nf_status;
use crate::error::{Error, ErrorKind, Result};
use crate::{Finish, Images, Lift, Plan};
use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::ptr::null_mut;

/// An ideal, and the trace that the computation modulo each further prime follows. It never changes.
pub struct nf_plan(Plan);

/// The basis modulo some primes, by one plan. They never change.
pub struct nf_images(Images);

/// The images of one plan that have been collected so far.
pub struct nf_lift(Lift);

/// One of `NF_LIFT_*`: where a lift stands.
pub type nf_lift_state = c_int;

/// The basis has passed the tests of the level.
pub const NF_LIFT_DONE: nf_lift_state = 1;
/// There are too few primes.
pub const NF_LIFT_NEEDS_IMAGES: nf_lift_state = 2;
/// The plan came from unlucky primes. Start again with `nf_plan_next`.
pub const NF_LIFT_NEEDS_PLAN: nf_lift_state = 3;

/// Copies what `encode` gives into memory that `nf_bytes_free` frees.
fn export_bytes(
    length: Option<&mut MaybeUninit<usize>>,
    out: Option<&mut MaybeUninit<*mut u8>>,
    encode: impl FnOnce() -> Result<Vec<u8>>,
) -> nf_status {
    let length = length.map(|length| length.write(0));
    deliver(out, null_mut(), || {
        let (length, bytes) = (required(length, "length")?, encode()?);
        // SAFETY: `malloc` takes any size, and no record is empty.
        let copy = unsafe { libc::malloc(bytes.len()) }.cast::<u8>();
        if copy.is_null() {
            return Err(Error::new(ErrorKind::MemoryLimit, "there is no memory for the bytes"));
        }
        // SAFETY: the block is new, and has this length.
        unsafe { copy.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        *length = bytes.len();
        Ok(copy)
    })
}

/// Learns a plan for the reduced basis of `ideal`, or takes it from the checkpoint. The plan keeps the generators
/// as they are now. The caller frees `*out` with `nf_plan_free`.
///
/// Errors: those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_plan_new(
    ideal: Option<&nf_ideal>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_plan>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    let options = unsafe { copied(options) };
    create(out, || Plan::new(&required(ideal, "ideal")?.0, &options).map(nf_plan))
}

/// Makes the plan to use after `plan` gave `NF_LIFT_NEEDS_PLAN`. The caller frees `*out` with `nf_plan_free`.
///
/// Errors: those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_plan_next(
    plan: Option<&nf_plan>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_plan>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    let options = unsafe { copied(options) };
    create(out, || required(plan, "plan")?.0.next(&options).map(nf_plan))
}

/// Sets `*out` to `*length` bytes that any machine can read. They name the ideal, but do not hold it.
/// The caller frees `*out` with `nf_bytes_free`.
///
/// Errors: those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_plan_to_bytes(
    plan: Option<&nf_plan>,
    options: *const nf_options,
    length: Option<&mut MaybeUninit<usize>>,
    out: Option<&mut MaybeUninit<*mut u8>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    let options = unsafe { copied(options) };
    export_bytes(length, out, || required(plan, "plan")?.0.to_bytes(&options))
}

/// Reads a plan that was made for `ideal`. The caller frees `*out` with `nf_plan_free`.
///
/// Errors: `NF_ERROR_DAMAGED_DATA`, `NF_ERROR_FOREIGN_DATA`, `NF_ERROR_NEWER_DATA`, and those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_plan_from_bytes(
    ideal: Option<&nf_ideal>,
    bytes: *const u8,
    length: usize,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_plan>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    let options = unsafe { copied(options) };
    create(out, || {
        // SAFETY: by the contract it is NULL or holds `length` bytes.
        let bytes = unsafe { array(bytes, length, "bytes") }?;
        Plan::from_bytes(&required(ideal, "ideal")?.0, bytes, &options).map(nf_plan)
    })
}

/// Frees a plan.
#[unsafe(no_mangle)]
pub extern "C" fn nf_plan_free(plan: Option<Box<nf_plan>>) {
    drop(plan);
}

/// Computes the images for `count` shares from `first_share` on. A share is a few primes, which the plan and its
/// number fix, and is work for one thread. The caller frees `*out` with `nf_images_free`.
///
/// Errors: `NF_ERROR_ARGUMENT` if the shares pass 2^64 - 1, and those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_images_new(
    plan: Option<&nf_plan>,
    first_share: u64,
    count: u64,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_images>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    let options = unsafe { copied(options) };
    create(out, || {
        let end =
            first_share.checked_add(count).ok_or_else(|| bad_argument("the shares pass 2^64 - 1".into()))?;
        required(plan, "plan")?.0.images(first_share..end, &options).map(nf_images)
    })
}

/// Sets `*out` to `*length` bytes that any machine can read. The caller frees `*out` with `nf_bytes_free`.
///
/// Errors: those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_images_to_bytes(
    images: Option<&nf_images>,
    options: *const nf_options,
    length: Option<&mut MaybeUninit<usize>>,
    out: Option<&mut MaybeUninit<*mut u8>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    let options = unsafe { copied(options) };
    export_bytes(length, out, || required(images, "images")?.0.to_bytes(&options))
}

/// Reads images that were made by `plan`. The caller frees `*out` with `nf_images_free`.
///
/// Errors: `NF_ERROR_DAMAGED_DATA`, `NF_ERROR_FOREIGN_DATA`, `NF_ERROR_NEWER_DATA`, and those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_images_from_bytes(
    plan: Option<&nf_plan>,
    bytes: *const u8,
    length: usize,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_images>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    let options = unsafe { copied(options) };
    create(out, || {
        // SAFETY: by the contract it is NULL or holds `length` bytes.
        let bytes = unsafe { array(bytes, length, "bytes") }?;
        Images::from_bytes(&required(plan, "plan")?.0, bytes, &options).map(nf_images)
    })
}

/// Frees images.
#[unsafe(no_mangle)]
pub extern "C" fn nf_images_free(images: Option<Box<nf_images>>) {
    drop(images);
}

/// Makes a lift for `plan`. If `options` has a checkpoint, the lift starts with the images in it, and saves to it
/// from then on. The caller frees `*out` with `nf_lift_free`.
///
/// Errors: those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_lift_new(
    plan: Option<&nf_plan>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<*mut nf_lift>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    let options = unsafe { copied(options) };
    create(out, || Lift::new(&required(plan, "plan")?.0, &options).map(nf_lift))
}

/// Lets the final tests be spread as the images are. `nf_lift_finish` may then begin a new stage and give
/// `NF_LIFT_NEEDS_IMAGES`, for images of the plan that `nf_lift_plan` gives.
///
/// Errors: `NF_ERROR_ARGUMENT` for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_lift_spread_tests(lift: Option<&mut nf_lift>) -> nf_status {
    guard(|| required(lift, "lift").map(|lift| lift.0.spread_tests()))
}

/// A number that grows whenever the plan that `nf_lift_plan` gives changes. 0 at first, and for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_lift_stage(lift: Option<&nf_lift>) -> u64 {
    lift.map_or(0, |lift| lift.0.stage())
}

/// Gives the plan whose images are wanted now: the lift's own, or that of a test. The images of a test say only whether it
/// has passed modulo their primes, and its plan is refused by `nf_plan_next` and `nf_lift_new`. The caller frees `*out`
/// with `nf_plan_free`.
///
/// Errors: `NF_ERROR_ARGUMENT` for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_lift_plan(
    lift: Option<&nf_lift>,
    out: Option<&mut MaybeUninit<*mut nf_plan>>,
) -> nf_status {
    create(out, || Ok(nf_plan(required(lift, "lift")?.0.plan())))
}

/// Adds images, in any order, and sets `*out` to the number of their primes that were new. They stay the caller's.
/// Those of a test that is not the current one are ignored.
///
/// Errors: `NF_ERROR_FOREIGN_DATA` for the images of another plan, and those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_lift_add(
    lift: Option<&mut nf_lift>,
    images: Option<&nf_images>,
    options: *const nf_options,
    out: Option<&mut MaybeUninit<usize>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    let options = unsafe { copied(options) };
    deliver(out, 0, || required(lift, "lift")?.0.add(&required(images, "images")?.0, &options))
}

/// The least share of the current plan from which on none has been added. 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn nf_lift_next_share(lift: Option<&nf_lift>) -> u64 {
    lift.map_or(0, |lift| lift.0.next_share())
}

/// Reconstructs the basis and tests it, if there are primes enough. That is quick if there are not. Sets `*state`,
/// and `*out` to NULL unless that is `NF_LIFT_DONE`. The caller frees `*out` with `nf_basis_free`.
///
/// Errors: those of a computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_lift_finish(
    lift: Option<&mut nf_lift>,
    options: *const nf_options,
    state: Option<&mut MaybeUninit<nf_lift_state>>,
    out: Option<&mut MaybeUninit<*mut nf_basis>>,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a live handle.
    let options = unsafe { copied(options) };
    let state = state.map(|state| state.write(0));
    deliver(out, null_mut(), || {
        let (state, finish) = (required(state, "state")?, required(lift, "lift")?.0.finish(&options)?);
        let handle;
        (*state, handle) = match finish {
            Finish::Done(basis) => (NF_LIFT_DONE, Box::into_raw(Box::new(basis.into()))),
            Finish::NeedsImages => (NF_LIFT_NEEDS_IMAGES, null_mut()),
            Finish::NeedsPlan => (NF_LIFT_NEEDS_PLAN, null_mut()),
        };
        Ok(handle)
    })
}

/// Frees a lift, after saving what its checkpoint still lacks.
#[unsafe(no_mangle)]
pub extern "C" fn nf_lift_free(lift: Option<Box<nf_lift>>) {
    drop(lift);
}

/// Frees bytes that a `_to_bytes` function gave.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_bytes_free(bytes: *mut u8) {
    // SAFETY: by the contract it is NULL or came from `export_bytes`, which uses `malloc`.
    unsafe { libc::free(bytes.cast()) }
}
