//! The options handle, and the progress callback.

use super::barrier::guard;
use super::pointers::{bad_argument, create, required};
use super::status::nf_status;
use crate::error::Result;
use crate::{Options, Phase, Progress, Verification};
use std::ffi::{CStr, OsStr, c_char, c_int, c_void};
use std::mem::MaybeUninit;
use std::ops::ControlFlow;
use std::os::unix::ffi::OsStrExt;
use std::time::Duration;

/// One of `NF_VERIFY_*`: what is checked, and so what is known of a result G for an ideal I.
/// A greater value says more.
pub type nf_verification = c_int;

/// G agrees with an independent computation modulo a fresh prime: right with high probability.
pub const NF_VERIFY_MODULAR: nf_verification = 1;
/// Also proved: G is a Groebner basis, and its ideal contains I.
pub const NF_VERIFY_EXACT: nf_verification = 2;
/// Also proved: I contains G. So G is the reduced Groebner basis of I.
pub const NF_VERIFY_PROOF: nf_verification = 3;

/// One of `NF_PHASE_*`. Phases recur in any order, and later versions may add some.
pub type nf_phase = c_int;

/// Full F4 runs: learning the trace, and the vote on unlucky primes.
pub const NF_PHASE_LEARN: nf_phase = 1;
/// Choosing primes, and factoring the minimal polynomial.
pub const NF_PHASE_PRIMES: nf_phase = 2;
/// Replaying the trace modulo many primes.
pub const NF_PHASE_REPLAY: nf_phase = 3;
/// Chinese remaindering and rational reconstruction.
pub const NF_PHASE_LIFT: nf_phase = 4;
/// The test modulo a fresh prime.
pub const NF_PHASE_MODULAR_TEST: nf_phase = 5;
/// The exact test over the number field.
pub const NF_PHASE_EXACT_TEST: nf_phase = 6;
/// Making a field: reading its minimal polynomials, and showing that they are irreducible.
pub const NF_PHASE_FIELD: nf_phase = 7;
/// Reading a problem or a generator.
pub const NF_PHASE_INPUT: nf_phase = 8;
/// Printing a result.
pub const NF_PHASE_OUTPUT: nf_phase = 9;
/// Factoring a polynomial over the field.
pub const NF_PHASE_FACTORING: nf_phase = 10;
/// Isolating and refining the points.
pub const NF_PHASE_ENCLOSING: nf_phase = 11;

/// How far a computation has come. Only the library makes these, and later versions may add fields at the end.
#[repr(C)]
pub struct nf_progress {
    pub phase: nf_phase,
    /// Units of work done in this phase.
    pub done: u64,
    /// Units of work in this phase, or 0 when that is not known.
    pub total: u64,
    /// The time since the call began.
    pub seconds: f64,
    /// 1 if only the final test is left, so that `NF_VERIFY_MODULAR` would have given its answer by now; else 0.
    pub has_modular_answer: c_int,
}

/// Returns 0 to go on, and anything else to cancel. `progress` lasts until it returns.
/// It must return: no exception or `longjmp` may leave it.
pub type nf_progress_callback =
    Option<unsafe extern "C" fn(progress: *const nf_progress, data: *mut c_void) -> c_int>;

/// The settings of a computation. A call copies them when it starts.
#[derive(Clone, Default)]
pub struct nf_options(Options);

/// The settings for one call. They are copied, since the callback may change or free the handle.
///
/// # Safety
/// `options` is NULL or a live handle.
pub(super) unsafe fn copied(options: *const nf_options) -> Options {
    // SAFETY: the caller's promise.
    unsafe { options.as_ref() }.cloned().unwrap_or_default().0
}

#[derive(Clone, Copy)]
struct Callback {
    function: unsafe extern "C" fn(*const nf_progress, *mut c_void) -> c_int,
    data: *mut c_void,
}

// SAFETY: `data` is only handed back to the host, and only on a thread on which the host has called.
unsafe impl Send for Callback {}
// SAFETY: as for `Send`.
unsafe impl Sync for Callback {}

impl Callback {
    fn call(self, progress: &Progress) -> ControlFlow<()> {
        let Progress { phase, done, total, elapsed, has_modular_answer } = *progress;
        let progress = nf_progress {
            phase: phase_code(phase),
            done,
            total,
            seconds: elapsed.as_secs_f64(),
            has_modular_answer: has_modular_answer.into(),
        };
        // SAFETY: the host promised, in `nf_options_set_progress`, that this call is valid.
        match unsafe { (self.function)(&progress, self.data) } {
            0 => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        }
    }
}

fn phase_code(phase: Phase) -> nf_phase {
    match phase {
        Phase::Learn => NF_PHASE_LEARN,
        Phase::Primes => NF_PHASE_PRIMES,
        Phase::Replay => NF_PHASE_REPLAY,
        Phase::Lift => NF_PHASE_LIFT,
        Phase::ModularTest => NF_PHASE_MODULAR_TEST,
        Phase::ExactTest => NF_PHASE_EXACT_TEST,
        Phase::Field => NF_PHASE_FIELD,
        Phase::Input => NF_PHASE_INPUT,
        Phase::Output => NF_PHASE_OUTPUT,
        Phase::Factoring => NF_PHASE_FACTORING,
        Phase::Enclosing => NF_PHASE_ENCLOSING,
    }
}

pub(super) fn phase_of(code: nf_phase) -> Result<Phase> {
    Ok(match code {
        NF_PHASE_LEARN => Phase::Learn,
        NF_PHASE_PRIMES => Phase::Primes,
        NF_PHASE_REPLAY => Phase::Replay,
        NF_PHASE_LIFT => Phase::Lift,
        NF_PHASE_MODULAR_TEST => Phase::ModularTest,
        NF_PHASE_EXACT_TEST => Phase::ExactTest,
        NF_PHASE_FIELD => Phase::Field,
        NF_PHASE_INPUT => Phase::Input,
        NF_PHASE_OUTPUT => Phase::Output,
        NF_PHASE_FACTORING => Phase::Factoring,
        NF_PHASE_ENCLOSING => Phase::Enclosing,
        _ => return Err(bad_argument(format!("{code} is not a phase"))),
    })
}

pub(super) fn verification_code(level: Verification) -> nf_verification {
    match level {
        Verification::Modular => NF_VERIFY_MODULAR,
        Verification::Exact => NF_VERIFY_EXACT,
        Verification::Proof => NF_VERIFY_PROOF,
    }
}

fn update(handle: Option<&mut nf_options>, change: impl FnOnce(Options) -> Result<Options>) -> nf_status {
    guard(|| {
        let options = &mut required(handle, "options")?.0;
        *options = change(options.clone())?;
        Ok(())
    })
}

/// Makes the default options. The caller frees `*out` with `nf_options_free`.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub extern "C" fn nf_options_new(out: Option<&mut MaybeUninit<*mut nf_options>>) -> nf_status {
    create(out, || Ok(nf_options::default()))
}

/// Sets the number of threads. 1 starts none. 0, the default, is one for each CPU that the process may
/// use, or fewer if the system refuses some. A number far above that is lowered.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub extern "C" fn nf_options_set_threads(options: Option<&mut nf_options>, threads: usize) -> nf_status {
    update(options, |options| Ok(options.threads(threads)))
}

/// Bounds the default number of threads, for a process that shares its CPUs. 0, the default, is no bound.
/// A number given to `nf_options_set_threads` is not affected.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub extern "C" fn nf_options_set_max_threads(options: Option<&mut nf_options>, threads: usize) -> nf_status {
    update(options, |options| Ok(options.max_threads((threads > 0).then_some(threads))))
}

/// If `is_intermediate` is not 0, says that another computation must follow before the host has its answer. No
/// error or progress report then claims that `NF_VERIFY_MODULAR` had one. The default is 0.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub extern "C" fn nf_options_set_intermediate(
    options: Option<&mut nf_options>,
    is_intermediate: c_int,
) -> nf_status {
    update(options, |options| Ok(options.intermediate(is_intermediate != 0)))
}

/// Fixes the choice of primes, to make a run repeatable. The basis does not depend on it.
/// By default each call draws a seed from the operating system.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub extern "C" fn nf_options_set_seed(options: Option<&mut nf_options>, seed: u64) -> nf_status {
    update(options, |options| Ok(options.seed(seed)))
}

/// Sets how much is checked before a result is given. The default is `NF_VERIFY_EXACT`.
///
/// Errors: `NF_ERROR_ARGUMENT` for an unknown level.
#[unsafe(no_mangle)]
pub extern "C" fn nf_options_set_verification(
    options: Option<&mut nf_options>,
    level: nf_verification,
) -> nf_status {
    update(options, |options| {
        Ok(options.verification(match level {
            NF_VERIFY_MODULAR => Verification::Modular,
            NF_VERIFY_EXACT => Verification::Exact,
            NF_VERIFY_PROOF => Verification::Proof,
            _ => return Err(bad_argument(format!("{level} is not a verification level"))),
        }))
    })
}

/// Limits each call to `seconds` of wall-clock time. 0, the default, and infinity mean no limit.
///
/// Errors: `NF_ERROR_ARGUMENT` for a negative number or NaN.
#[unsafe(no_mangle)]
pub extern "C" fn nf_options_set_time_limit(options: Option<&mut nf_options>, seconds: f64) -> nf_status {
    update(options, |options| {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(bad_argument(format!("{seconds} is not a time limit")));
        }
        Ok(options.time_limit(Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0)))
    })
}

/// Limits the working memory of each call. 0, the default, is four fifths of what the process can still get.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub extern "C" fn nf_options_set_memory_limit(options: Option<&mut nf_options>, bytes: usize) -> nf_status {
    update(options, |options| Ok(options.memory_limit((bytes > 0).then_some(bytes))))
}

/// Saves work in `folder` as it goes, and reuses what is there. NULL, the default, is for none. The folder is made
/// if need be. A computation refuses one that belongs to another problem with `NF_ERROR_FOREIGN_DATA`, and one
/// from a later version with `NF_ERROR_NEWER_DATA`. The name need not be UTF-8.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_options_set_checkpoint(
    options: Option<&mut nf_options>,
    folder: *const c_char,
) -> nf_status {
    // SAFETY: by the contract it is NULL or a C string.
    let folder = (!folder.is_null()).then(|| OsStr::from_bytes(unsafe { CStr::from_ptr(folder) }.to_bytes()));
    update(options, |options| Ok(options.checkpoint(folder.map(Into::into))))
}

/// Has `callback` called with `data`, on the calling thread alone: when a computation starts, and then
/// every 10 ms or so. NULL, the default, removes it. `data` stays the caller's.
/// `nf_ideal_read` and `nf_basis_write` call it only once they have lasted 0.1 s.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nf_options_set_progress(
    options: Option<&mut nf_options>,
    callback: nf_progress_callback,
    data: *mut c_void,
) -> nf_status {
    update(options, |options| {
        Ok(match callback.map(|function| Callback { function, data }) {
            Some(callback) => options.progress(move |progress| callback.call(progress)),
            None => options.without_progress(),
        })
    })
}

/// Frees options.
#[unsafe(no_mangle)]
pub extern "C" fn nf_options_free(options: Option<Box<nf_options>>) {
    drop(options);
}
