//! The statistics handle. Figures are asked for by constant, so that new ones need no new function.

use super::basis::nf_basis;
use super::options::{nf_phase, phase_of};
use super::pointers::{bad_argument, create, deliver, export_text, required};
use super::status::nf_status;
use crate::Statistics;
use std::ffi::{c_char, c_int};
use std::mem::MaybeUninit;

/// The counts and times of one computation. They never change.
pub struct nf_statistics(Statistics);

impl From<&Statistics> for nf_statistics {
    fn from(statistics: &Statistics) -> Self {
        Self(statistics.clone())
    }
}

/// One of `NF_STATISTIC_*`.
pub type nf_statistic = c_int;

/// The seed that repeats the run.
pub const NF_STATISTIC_SEED: nf_statistic = 1;
/// The number of threads that worked.
pub const NF_STATISTIC_THREADS: nf_statistic = 2;
/// The number of primes whose images were lifted.
pub const NF_STATISTIC_PRIMES_USED: nf_statistic = 3;
/// The number of primes that were found unlucky.
pub const NF_STATISTIC_PRIMES_DROPPED: nf_statistic = 4;
/// The number of primes, of the lift and of the exact test, whose work a checkpoint supplied.
pub const NF_STATISTIC_PRIMES_REUSED: nf_statistic = 5;
/// The number of plans that a checkpoint supplied.
pub const NF_STATISTIC_PLANS_REUSED: nf_statistic = 6;
/// The number of records in a checkpoint that were damaged or foreign, and so were not used.
pub const NF_STATISTIC_RECORDS_SKIPPED: nf_statistic = 7;

/// Copies the statistics of the run that made `basis`. The caller frees `*out` with `nf_statistics_free`.
///
/// Errors: only the common ones.
#[unsafe(no_mangle)]
pub extern "C" fn nf_basis_statistics(
    basis: Option<&nf_basis>,
    out: Option<&mut MaybeUninit<*mut nf_statistics>>,
) -> nf_status {
    create(out, || Ok(required(basis, "basis")?.list().statistics().into()))
}

/// Sets `*out` to one figure.
///
/// Errors: `NF_ERROR_ARGUMENT` for an unknown `statistic`.
#[unsafe(no_mangle)]
pub extern "C" fn nf_statistics_value(
    statistics: Option<&nf_statistics>,
    statistic: nf_statistic,
    out: Option<&mut MaybeUninit<u64>>,
) -> nf_status {
    deliver(out, 0, || {
        let statistics = &required(statistics, "statistics")?.0;
        match statistic {
            NF_STATISTIC_SEED => Ok(statistics.seed()),
            NF_STATISTIC_THREADS => Ok(statistics.threads() as u64),
            NF_STATISTIC_PRIMES_USED => Ok(statistics.primes_used()),
            NF_STATISTIC_PRIMES_DROPPED => Ok(statistics.primes_dropped()),
            NF_STATISTIC_PRIMES_REUSED => Ok(statistics.primes_reused()),
            NF_STATISTIC_PLANS_REUSED => Ok(statistics.plans_reused()),
            NF_STATISTIC_RECORDS_SKIPPED => Ok(statistics.records_skipped()),
            _ => Err(bad_argument(format!("{statistic} is not a statistic"))),
        }
    })
}

/// Sets `*out` to the wall-clock time spent in `phase`, which is 0 if it did not run.
///
/// Errors: `NF_ERROR_ARGUMENT` for an unknown `phase`.
#[unsafe(no_mangle)]
pub extern "C" fn nf_statistics_seconds(
    statistics: Option<&nf_statistics>,
    phase: nf_phase,
    out: Option<&mut MaybeUninit<f64>>,
) -> nf_status {
    deliver(out, 0.0, || Ok(required(statistics, "statistics")?.0.time(phase_of(phase)?).as_secs_f64()))
}

/// Prints all the statistics as "name: value" lines, the kernel and the splitting types included.
/// The caller frees `*out` with `nf_string_free`.
///
/// Errors: `NF_ERROR_MEMORY_LIMIT`.
#[unsafe(no_mangle)]
pub extern "C" fn nf_statistics_to_string(
    statistics: Option<&nf_statistics>,
    out: Option<&mut MaybeUninit<*mut c_char>>,
) -> nf_status {
    deliver(out, std::ptr::null_mut(), || export_text(&required(statistics, "statistics")?.0.to_string()))
}

/// Frees statistics.
#[unsafe(no_mangle)]
pub extern "C" fn nf_statistics_free(statistics: Option<Box<nf_statistics>>) {
    drop(statistics);
}
