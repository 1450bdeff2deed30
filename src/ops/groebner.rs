//! The reduced basis, at each level of verification.

use super::basis_test::BasisTest;
use super::local::{Wanted, standard_basis};
use super::scaled::with_fewest_parameters;
use super::{Submodule, proved_above_modular};
use crate::algebra::{OrderKind, Polynomial, Ring};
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
    with_fewest_parameters((ring, generators), None, solver.context, |ring, generators| {
        let mut test = BasisTest::new(ring, generators, level);
        let basis =
            solver.solve(&Job::basis(ring, generators), &mut |solver, basis| test.passes(solver, basis))?;
        Ok((basis, test.guarantee()))
    })
}

/// The reduced Gröbner basis: the paper's Algorithm 3. For an order that is not global, a standard basis.
pub fn groebner_basis(span: Submodule<'_>, settings: &Settings, context: Context<'_>) -> Result<Outcome> {
    let mut solver = Solver::new(span.ring.field(), settings, context);
    let level = settings.verification;
    let (basis, guarantee) = match span.ring.order().kind() {
        OrderKind::Global => basis_at(&mut solver, span.ring, span.generators, level)?,
        _ => (standard_basis(&mut solver, span, level, Wanted::Elements)?, proved_above_modular(level)),
    };
    Ok(solver.finish(basis, guarantee))
}
