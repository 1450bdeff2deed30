//! Normal forms by a reduced basis.

use super::scaled::with_fewest_parameters;
use super::{Submodule, local, proved_above_modular};
use crate::algebra::{OrderKind, Polynomial, Ring, Terms, unchanged};
use crate::error::Result;
use crate::f4::{Goal, Job};
use crate::modular::{Candidate, Outcome, Settings, Solver, Verification};
use crate::runtime::Context;
use crate::verify::Claim;

/// The normal form of each of `dividends` by a `basis` that [`groebner_basis`](super::groebner_basis) gave. Above `modular` they are
/// proved to be that; what is known of the basis is the caller's to add.
pub fn normal_forms(
    basis: Submodule<'_>,
    dividends: &[Polynomial],
    settings: &Settings,
    context: Context<'_>,
) -> Result<Outcome> {
    let (mut solver, level) = (Solver::new(basis.ring.field(), settings, context), settings.verification);
    let forms = match basis.ring.order().kind() {
        OrderKind::Global => remainders(&mut solver, basis.ring, basis.generators, dividends, level),
        _ => local::normal_forms(&mut solver, basis, dividends, level),
    }?;
    Ok(solver.finish(forms, proved_above_modular(level)))
}

/// By a reduced basis, in a global or a truncated order.
pub fn remainders(
    solver: &mut Solver<'_>,
    ring: &Ring,
    basis: &[Polynomial],
    dividends: &[Polynomial],
    level: Verification,
) -> Result<Vec<Polynomial>> {
    let context = solver.context;
    let _memory = context.reserve(basis.iter().chain(dividends).map(Polynomial::bytes).sum())?;
    let polynomials = &context.map(basis.iter().chain(dividends), |polynomial| Ok(polynomial.clone()))?;
    let forms =
        with_fewest_parameters((ring, polynomials), Some(basis.len()), context, |ring, polynomials| {
            let (basis, dividends) = polynomials.split_at(basis.len());
            let job = Job { ring, polynomials, goal: Goal::NormalForms { basis: basis.len() } };
            let forms = solver.solve(&job, &mut |solver, Candidate { polynomials: remainders, .. }| {
                if level == Verification::Modular {
                    return Ok(true);
                }
                let difference =
                    |(f, r)| Terms::new(ring).plus(f, unchanged).minus(r, unchanged).finish(context);
                let vanishing = &context.map(dividends.iter().zip(remainders), difference)?;
                Ok(solver.exact_test(ring).are_irreducible(basis, remainders)?
                    && solver.holds(ring, Claim { reducers: basis, vanishing, pairs_vanish: false })?)
            });
            Ok((forms?, ()))
        });
    Ok(forms?.0)
}
