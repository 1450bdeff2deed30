//! What a computation is asked for, and what it says about its own run.

use crate::algebra::Polynomial;
use crate::arith::kernel::Kernel;
use crate::runtime::Phase;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

/// How much is checked, and so how much is known about a result G for an ideal I.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Verification {
    /// G agrees with an independent computation modulo a fresh prime: right with high probability.
    Modular,
    /// Also proved over the number field: G is a Gröbner basis, and I ⊆ ⟨G⟩.
    #[default]
    Exact,
    /// Also proved: G ⊆ I. So G is the reduced Gröbner basis of I.
    Proof,
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub verification: Verification,
    pub seed: u64,
    pub kernel: Kernel,
    /// The folder in which work is saved and found again.
    pub checkpoint: Option<PathBuf>,
    /// Whether another computation must follow before there is an answer.
    pub is_intermediate: bool,
    /// Primes to draw, in this order, before any random one. Tests force tiny primes with it.
    pub first_primes: Vec<u32>,
}

/// The counts and times of one run.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// Primes whose images entered a lift.
    pub primes_used: u64,
    /// Primes dropped because a pivot vanished modulo a factor of f: the strong type B test.
    pub primes_not_type_b: u64,
    /// Primes dropped because they showed a term that the trace lacks.
    pub primes_off_trace: u64,
    /// Values of the parameters that were dropped because a pivot or a denominator vanished.
    pub points_dropped: u64,
    /// Primes whose full run lost a vote.
    pub primes_outvoted: u64,
    /// Primes of the exact test.
    pub primes_verifying: u64,
    /// Primes, of the lift and of the exact test, that a checkpoint supplied.
    pub primes_reused: u64,
    pub plans_reused: u64,
    /// Records in a checkpoint that were damaged or foreign.
    pub records_skipped: u64,
    pub full_runs: u64,
    pub traces_learnt: u64,
    pub modular_tests_failed: u64,
    pub exact_tests_failed: u64,
    /// For the primes used: how many have each list of factor degrees.
    pub splitting_types: BTreeMap<Vec<usize>, u64>,
    /// The instruction set of the vector kernel.
    pub kernel: &'static str,
    /// Wall-clock time, one entry for each phase that ran.
    pub times: Vec<(Phase, Duration)>,
}

/// The result of a call.
pub struct Outcome {
    /// A basis is monic and ascends by leading monomial.
    pub basis: Vec<Polynomial>,
    /// At least the level asked for: the exact test is a proof for homogeneous input.
    pub guarantee: Verification,
    pub report: Report,
}
