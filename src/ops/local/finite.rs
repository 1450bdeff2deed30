//! The reduced basis for a local order, where the quotient is finite.
//!
//! All monomials of high degree then lie in the ideal. So the engine runs in a truncated ring, in an order in which the lower
//! degree wins: the ring's own, or else `ds`. Invariant: a basis is given only if its own leads show that the bound was enough.

use super::Wanted;
use super::staircase::Staircase;
use crate::algebra::{MonomialOrder, Polynomial, Ring, unchanged, weighted_degree};
use crate::error::Result;
use crate::f4::{Goal, Job, Route};
use crate::limits::too_large;
use crate::modular::{Candidate, Solver, Verification};
use crate::ops::Submodule;
use crate::ops::leads::voted_leads;
use crate::runtime::{Context, Memory};
use crate::tuning::local::{WORK_OF_A_START, raised_bound};
use crate::verify::Claim;

/// No staircase within the limits on exponents and variables needs more.
const GREATEST_BOUND: u64 = 1 << 48;

pub struct Truncation<'a> {
    span: Submodule<'a>,
    /// In an order in which the lower degree wins, truncated at the bound to try.
    ring: Ring,
    generators: Vec<Polynomial>,
    /// Whether a run has shown that bound to be enough.
    is_found: bool,
    _memory: Memory<'a>,
}

fn moved(polynomials: &[Polynomial], ring: &Ring, context: Context<'_>) -> Result<Vec<Polynomial>> {
    context.map(polynomials, |polynomial| polynomial.moved(ring, unchanged, context))
}

/// The reduced basis in a truncated ring. Above `modular` it is proved.
pub fn basis_when_truncated(
    solver: &mut Solver<'_>,
    job: &Job<'_>,
    level: Verification,
) -> Result<Vec<Polynomial>> {
    // The run of the modular test had the same leads, which bounds the quotient from above.
    solver.solve(job, &mut |solver, Candidate { polynomials: basis, .. }| {
        let claim = Claim { reducers: basis, vanishing: job.polynomials, pairs_vanish: true };
        Ok(level == Verification::Modular
            || solver.exact_test(job.ring).is_reduced(basis)? && solver.holds(job.ring, claim)?)
    })
}

impl<'a> Truncation<'a> {
    pub fn new(span: Submodule<'a>, context: Context<'a>) -> Result<Self> {
        let (own, variables) = (span.ring.order(), span.ring.variable_count());
        let (order, weights) = match own.opposed_grading(span.rank > 1) {
            Some(weights) => (own.clone(), weights),
            None => (MonomialOrder::negative_degrevlex(variables), vec![1; variables]),
        };
        // This bound suits generators whose lowest forms are a regular sequence.
        let lowest =
            |generator: &Polynomial| generator.monomials().map(|it| weighted_degree(&weights, it)).min();
        let mut degrees = Vec::from_iter(span.generators.iter().filter_map(lowest));
        degrees.sort_unstable();
        let of_weights = weights.iter().map(|&weight| u128::from(weight));
        let top = degrees.iter().take(variables).sum::<u128>().saturating_sub(of_weights.clone().sum());
        let is_unit = span.rank <= 1 && degrees.first() == Some(&0);
        let bound = if is_unit {
            1
        } else {
            (top + of_weights.fold(0, u128::max) + 1).min(GREATEST_BOUND.into()) as u64
        };
        let ring = span.ring.with_order(order.truncated(weights, bound));
        let _memory = context.reserve(span.generators.iter().map(Polynomial::bytes).sum())?;
        Ok(Self { span, generators: moved(span.generators, &ring, context)?, ring, is_found: false, _memory })
    }

    pub fn bound(&self) -> u64 {
        self.ring.order().truncation().expect("the order is truncated")
    }

    fn job(&self) -> Job<'_> {
        Job::basis(&self.ring, &self.generators)
    }

    /// Takes the bound that suits the leads of a basis at the present one.
    fn adapt(&mut self, staircase: &Staircase<'_>, context: Context<'_>) -> Result<()> {
        let (order, tried) = (self.ring.order(), self.bound());
        let raised = raised_bound(tried, order.grading().iter().copied().fold(0, u32::max).into());
        let enough = staircase.bound(order.grading(), context)?;
        let bound = enough.map_or(raised, |enough| enough.min(raised));
        if bound > GREATEST_BOUND {
            return Err(too_large("the degree of a standard monomial", "2^48"));
        }
        self.is_found = enough == Some(bound) && bound <= tried;
        self.ring = self.ring.with_order(order.truncated(order.grading().to_vec(), bound));
        Ok(())
    }

    /// Runs at single primes until the bound is the least that is enough there. If it is stopped, it can go on later.
    pub fn find_bound(&mut self, solver: &mut Solver<'_>) -> Result<()> {
        while !self.is_found {
            solver.spend(WORK_OF_A_START)?;
            let plan = solver.learn_once(&self.job(), Route::Direct)?;
            self.adapt(&Staircase::new(self.span, plan.skeleton.leads().flatten()), solver.context)?;
        }
        Ok(())
    }

    /// The reduced basis in the truncated ring's order. The bound is then the least that is enough for it.
    pub fn truncated_basis(
        &mut self,
        solver: &mut Solver<'_>,
        level: Verification,
        wanted: Wanted,
    ) -> Result<Vec<Polynomial>> {
        loop {
            self.find_bound(solver)?;
            let basis = if (level, wanted) == (Verification::Modular, Wanted::Leads) {
                voted_leads(solver, &self.job())?
            } else {
                basis_when_truncated(solver, &self.job(), level)?
            };
            self.adapt(&Staircase::of(self.span, &basis), solver.context)?;
            if self.is_found {
                return Ok(basis);
            }
        }
    }

    /// The same in the order that was asked for.
    pub fn reduced_basis(
        mut self,
        solver: &mut Solver<'_>,
        level: Verification,
        wanted: Wanted,
    ) -> Result<Vec<Polynomial>> {
        let (context, span) = (solver.context, self.span);
        if span.ring.order().criteria() == self.ring.order().criteria() {
            return self.truncated_basis(solver, level, wanted);
        }
        let known = &solver.midway(|solver| self.truncated_basis(solver, level, Wanted::Elements))?;
        let _memory = context.reserve(3 * known.iter().map(Polynomial::bytes).sum::<usize>())?;
        let mut given = moved(known, span.ring, context)?;
        if given.iter().zip(known).all(|(new, old)| new.monomial(0) == old.monomial(0)) {
            given.sort_by(|a, b| span.ring.order().compare(a.monomial(0), b.monomial(0)));
            return Ok(given);
        }
        let job =
            Job { ring: span.ring, polynomials: &given, goal: Goal::LocalChange { bound: self.bound() } };
        solver.solve(&job, &mut |solver, Candidate { polynomials: basis, .. }| {
            Ok(level == Verification::Modular || self.is_same_ideal(solver, known, basis)?)
        })
    }

    /// Whether `basis` is the reduced one, in the order that was asked for, of the ideal of `known`.
    pub(super) fn is_same_ideal(
        &self,
        solver: &mut Solver<'_>,
        known: &[Polynomial],
        basis: &[Polynomial],
    ) -> Result<bool> {
        let (context, span) = (solver.context, self.span);
        let vanishing = &moved(basis, &self.ring, context)?;
        Ok(solver.exact_test(span.ring).is_reduced(basis)?
            && Staircase::of(span, basis).count(context)? == Staircase::of(span, known).count(context)?
            && solver.holds(&self.ring, Claim { reducers: known, vanishing, pairs_vanish: false })?)
    }
}
