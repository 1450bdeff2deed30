//! The reduced basis, at each level of verification.

use super::Submodule;
use super::basis_test::BasisTest;
use crate::algebra::{Polynomial, Ring};
use crate::error::Result;
use crate::f4::Job;
use crate::modular::{Outcome, Settings, Solver, Verification};
use crate::runtime::Context;

/// The reduced basis of `generators`, which may be zero, and what is known of it.
pub fn basis_at(
    solver: &mut Solver<'_>,
    ring: &Ring,
    generators: &[Polynomial],
    level: Verification,
) -> Result<(Vec<Polynomial>, Verification)> {
    let mut test = BasisTest::new(ring, generators, level);
    let basis =
        solver.solve(&Job::basis(ring, generators), &mut |solver, basis| test.passes(solver, basis))?;
    Ok((basis, test.guarantee()))
}

/// The reduced Gröbner basis: the paper's Algorithm 3.
pub fn groebner_basis(span: Submodule<'_>, settings: &Settings, context: Context<'_>) -> Result<Outcome> {
    let mut solver = Solver::new(span.ring.field(), settings, context);
    let (basis, guarantee) = basis_at(&mut solver, span.ring, span.generators, settings.verification)?;
    Ok(solver.finish(basis, guarantee))
}
