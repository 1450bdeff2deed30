//! What users ask for, each as jobs for the one modular loop and a final test over K.
//!
//! Invariant: every function says what it has shown, in the guarantee of its outcome.

mod basis_test;
#[cfg(test)]
mod basis_test_tests;
mod cofactors;
mod completeness;
mod derived;
mod distributed;
mod groebner;
mod invariants;
#[cfg(test)]
mod invariants_tests;
mod is_basis;
mod leads;
mod local;
mod normal_forms;
mod proof;
mod scaled;
pub mod solve;
#[cfg(test)]
mod tests;

pub use cofactors::cofactors;
pub use derived::{eliminate, intersect, quotient, saturate, syzygies};
pub use distributed::{Lifting, images, plan, verdicts};
pub use groebner::groebner_basis;
pub use invariants::{Invariants, invariants, keeps_order, monomial_basis};
pub use is_basis::is_groebner_basis;
pub use normal_forms::normal_forms;

use crate::algebra::{Criterion, MonomialOrder, Polynomial, Ring};
use crate::modular::Verification;

/// Generators of a submodule of the free module of rank `rank`, or of an ideal if that is 0.
#[derive(Clone, Copy)]
pub struct Submodule<'a> {
    pub ring: &'a Ring,
    pub generators: &'a [Polynomial],
    pub rank: usize,
}

/// The guarantee of a test that leaves nothing to prove.
fn proved_above_modular(level: Verification) -> Verification {
    if level == Verification::Modular { level } else { Verification::Proof }
}

/// The components of the free module of rank `rank`: 0 alone for the ring itself.
fn unit_vectors(rank: usize) -> std::ops::RangeInclusive<u32> {
    u32::from(rank > 0)..=rank as u32
}

/// `ring` with `extra` more variables, in the order that compares the degree by the ring's grading, then
/// reverse lexicographically, then components; but before all that, by `first`.
fn graded_ring(ring: &Ring, extra: usize, first: Option<Criterion>) -> Ring {
    let order = MonomialOrder::degrevlex([ring.order().grading(), &vec![1; extra]].concat());
    ring.with_order(first.map_or_else(|| order.clone(), |first| order.preceded_by(first)))
}
