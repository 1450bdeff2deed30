//! The final test of a reduced basis G of an ideal I, at each level, by the cheapest of its routes.
//!
//! | what is to be shown | routes |
//! | --- | --- |
//! | G ⊆ I | a [`Derivation`]; a [`GradedBasis`] |
//! | G is a Gröbner basis, and I ⊆ ⟨G⟩ | the critical pairs; a derivation, and then [`Completeness`]; with parameters, a count against a graded basis |
//!
//! Invariant: only the pairs and the graded basis can refute G. Where a derivation fails, they decide. With parameters there is none.

use super::completeness::{Completeness, may_have_graded_route, standard_monomials};
use super::proof::GradedBasis;
use crate::algebra::{Polynomial, Ring, homogeneous_grading};
use crate::error::Result;
use crate::f4::Job;
use crate::modular::{Candidate, Derivation, Solver, Turn, Verification};
use crate::tuning::exact_test::{
    DERIVATION_ADVANTAGE, FIRST_TURN, LEAST_TURN, MOST_LANES_FOR_PAIRS, TURN_FOR_REGULAR_SEQUENCE,
    TURN_GROWTH, turn_against_pairs, work_for_counting,
};
use crate::verify::{Claim, Primes};

pub struct BasisTest<'r> {
    ring: &'r Ring,
    generators: &'r [Polynomial],
    level: Verification,
    /// Arnold's theorem: for homogeneous generators the exact test leaves nothing to prove.
    homogeneous: bool,
    graded_basis: Option<GradedBasis>,
}

impl<'r> BasisTest<'r> {
    pub fn new(ring: &'r Ring, generators: &'r [Polynomial], level: Verification) -> Self {
        let homogeneous = homogeneous_grading(ring, generators).is_some();
        Self { ring, generators, level, homogeneous, graded_basis: None }
    }

    /// What is known of a basis that passes. It does not depend on the route, though some show more.
    pub fn guarantee(&self) -> Verification {
        if self.level == Verification::Exact && self.homogeneous { Verification::Proof } else { self.level }
    }

    pub fn passes(&mut self, solver: &mut Solver<'_>, candidate: Candidate<'_>) -> Result<bool> {
        let Candidate { polynomials: basis, plan, primes } = candidate;
        if self.level == Verification::Modular {
            return Ok(true);
        }
        if !solver.exact_test(self.ring).is_reduced(basis)? {
            return Ok(false);
        }
        if self.ring.has_parameters() {
            return self.passes_without_derivation(solver, basis);
        }
        let job = &Job::basis(self.ring, self.generators);
        let derivation = &mut Derivation::new(job, plan, basis, solver.context)?;
        let modular_work = plan.work_of_primes(0..primes).saturating_add(derivation.provenance.work);
        let turn = modular_work.saturating_mul(FIRST_TURN).saturating_add(LEAST_TURN);
        if self.level == Verification::Proof
            && !self.homogeneous
            && !self.lies_in_input(solver, basis, derivation, turn)?
        {
            return Ok(false);
        }
        self.is_basis_containing_input(solver, basis, derivation, turn)
    }

    /// The pairs take turns with a count against the graded basis, whose coefficients are often far shorter.
    fn passes_without_derivation(&mut self, solver: &mut Solver<'_>, basis: &[Polynomial]) -> Result<bool> {
        let (ring, mut turn, work) = (self.ring, LEAST_TURN, work_for_counting(0));
        let claim = Claim { reducers: basis, vanishing: self.generators, pairs_vanish: true };
        let mut has_graded_route = may_have_graded_route(ring, self.generators)
            && standard_monomials(ring, basis, work, solver.context)?.is_some();
        let contains_input = loop {
            if !has_graded_route {
                break solver.holds(ring, claim)?;
            }
            match solver.within(turn, |solver| solver.holds(ring, claim))? {
                Turn::Done(verdict) => break verdict,
                Turn::OverBudget => turn = turn.saturating_mul(TURN_GROWTH),
                Turn::TooLarge => turn = u64::MAX,
            }
            match solver
                .within(turn, |solver| self.graded_basis(solver)?.is_matched_by(solver, basis, work))?
            {
                Turn::Done(true) => return Ok(true),
                Turn::OverBudget => {}
                Turn::Done(false) | Turn::TooLarge => has_graded_route = false,
            }
        };
        let needs_inclusion = self.level == Verification::Proof && !self.homogeneous;
        Ok(contains_input && (!needs_inclusion || self.graded_basis(solver)?.spans(solver, basis)?))
    }

    fn graded_basis(&mut self, solver: &mut Solver<'_>) -> Result<&GradedBasis> {
        let known = self.graded_basis.take();
        let found = known.map_or_else(|| GradedBasis::new(solver, self.ring, self.generators), Ok)?;
        Ok(self.graded_basis.insert(found))
    }

    fn lies_in_input(
        &mut self,
        solver: &mut Solver<'_>,
        basis: &[Polynomial],
        derivation: &mut Derivation<'_>,
        mut turn: u64,
    ) -> Result<bool> {
        let homogenising = |solver: &mut Solver<'_>| GradedBasis::new(solver, self.ring, self.generators);
        let graded_basis = loop {
            if let Some(graded_basis) = self.graded_basis.take() {
                break graded_basis;
            }
            match solver
                .within(turn.saturating_mul(DERIVATION_ADVANTAGE), |solver| derivation.holds(solver))?
            {
                Turn::Done(true) => return Ok(true),
                Turn::Done(false) | Turn::TooLarge => {
                    derivation.give_up();
                    break homogenising(solver)?;
                }
                Turn::OverBudget => {}
            }
            match solver.within(turn, homogenising)? {
                Turn::Done(graded_basis) => break graded_basis,
                Turn::OverBudget => turn = turn.saturating_mul(TURN_GROWTH),
                Turn::TooLarge => turn = u64::MAX,
            }
        };
        derivation.give_up();
        self.graded_basis.insert(graded_basis).spans(solver, basis)
    }

    fn is_basis_containing_input(
        &self,
        solver: &mut Solver<'_>,
        basis: &[Polynomial],
        derivation: &mut Derivation<'_>,
        mut turn: u64,
    ) -> Result<bool> {
        let (ring, degree) = (self.ring, self.ring.field().degree());
        let claim = Claim { reducers: basis, vanishing: self.generators, pairs_vanish: true };
        // Progress that a release has saved is on the pairs.
        if solver.has_notes_of_first_method()? {
            return solver.holds(ring, claim);
        }
        let mut completeness = Completeness::new(ring, self.generators, basis, derivation);
        let ample = turn.saturating_mul(TURN_FOR_REGULAR_SEQUENCE);
        match solver.within(ample, |solver| completeness.follows_from_regular_sequence(solver))? {
            Turn::Done(true) => return Ok(true),
            Turn::Done(false) => {}
            Turn::OverBudget | Turn::TooLarge => completeness.give_up(),
        }
        // In an order that is not graded, even laying out the pairs can cost far more than the basis did.
        let pending = loop {
            if !completeness.has_graded_route {
                break solver.lay_out(ring, claim)?;
            }
            match solver.within(turn, |solver| solver.lay_out(ring, claim))? {
                Turn::Done(pending) => break pending,
                Turn::OverBudget => turn = turn.saturating_mul(TURN_GROWTH),
                Turn::TooLarge => turn = u64::MAX,
            }
            match solver.within(turn, |solver| completeness.follows_from_graded_basis(solver))? {
                Turn::Done(true) => return Ok(true),
                Turn::OverBudget => {}
                Turn::Done(false) | Turn::TooLarge => completeness.give_up(),
            }
        };
        let Some(pending) = pending else { return Ok(false) };
        let pairs_work = pending.work(degree);
        if pending.lanes_missing(degree) > MOST_LANES_FOR_PAIRS && pairs_work > turn {
            let by_counting = |solver: &mut Solver<'_>| {
                Ok(completeness.follows_from_complete_intersection(solver, &pending.program)?
                    || completeness.follows_from_graded_basis(solver)?)
            };
            if solver.within(turn_against_pairs(pairs_work), by_counting)? == Turn::Done(true) {
                return Ok(true);
            }
        }
        completeness.give_up();
        solver.decide(ring, claim, pending)
    }
}
