//! Normal forms by a reduced basis.

use crate::algebra::{Polynomial, Ring, Terms, unchanged};
use crate::error::Result;
use crate::f4::{Goal, Job};
use crate::modular::{Candidate, Outcome, Settings, Solver, Verification};
use crate::runtime::Context;
use crate::verify::Claim;

/// The normal form of each of `dividends` by the reduced Gröbner basis `basis`. Above `modular` they are
/// proved to be that; what is known of the basis is the caller's to add.
pub fn normal_forms(
    ring: &Ring,
    basis: &[Polynomial],
    dividends: &[Polynomial],
    settings: &Settings,
    context: Context<'_>,
) -> Result<Outcome> {
    let _memory = context.reserve(basis.iter().chain(dividends).map(Polynomial::bytes).sum())?;
    let polynomials = &context.map(basis.iter().chain(dividends), |polynomial| Ok(polynomial.clone()))?;
    let exact = settings.verification > Verification::Modular;
    let mut solver = Solver::new(ring.field(), settings, context);
    let job = Job { ring, polynomials, goal: Goal::NormalForms { basis: basis.len() } };
    let remainders = solver.solve(&job, &mut |solver, Candidate { polynomials: remainders, .. }| {
        if !exact {
            return Ok(true);
        }
        let difference = |(f, r)| Terms::new(ring).plus(f, unchanged).minus(r, unchanged).finish(context);
        let vanishing = &context.map(dividends.iter().zip(remainders), difference)?;
        Ok(solver.exact_test(ring).are_irreducible(basis, remainders)?
            && solver.holds(ring, Claim { reducers: basis, vanishing, pairs_vanish: false })?)
    })?;
    Ok(solver.finish(remainders, if exact { Verification::Proof } else { Verification::Modular }))
}
