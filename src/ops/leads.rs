//! The leading monomials of a reduced basis, without its coefficients where the level allows.

use super::groebner::basis_at;
use super::local::{Wanted, standard_basis};
use super::{Submodule, proved_above_modular};
use crate::algebra::{OrderKind, Polynomial};
use crate::error::Result;
use crate::f4::Job;
use crate::modular::{Outcome, Settings, Solver, Verification};
use crate::runtime::Context;

/// The leading monomials of the reduced basis. At `modular` they come from the vote, and nothing is lifted.
pub fn leading_monomials(span: Submodule<'_>, settings: &Settings, context: Context<'_>) -> Result<Outcome> {
    let mut solver = Solver::new(span.ring.field(), settings, context);
    let (ring, level) = (span.ring, settings.verification);
    let (basis, guarantee) = match ring.order().kind() {
        OrderKind::Global if level == Verification::Modular => {
            (voted_leads(&mut solver, &Job::basis(ring, span.generators))?, level)
        }
        OrderKind::Global => basis_at(&mut solver, ring, span.generators, level)?,
        _ => (standard_basis(&mut solver, span, level, Wanted::Leads)?, proved_above_modular(level)),
    };
    Ok(solver.finish(
        basis.iter().map(|element| Polynomial::of_monomial(ring, element.monomial(0))).collect(),
        guarantee,
    ))
}

/// The leads that the vote finds.
pub fn voted_leads(solver: &mut Solver<'_>, job: &Job<'_>) -> Result<Vec<Polynomial>> {
    Ok(solver
        .plan(job, 0)?
        .skeleton
        .leads()
        .flatten()
        .map(|lead| Polynomial::of_monomial(job.ring, lead))
        .collect())
}
