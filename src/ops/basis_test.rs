//! The final test of a reduced basis G of an ideal I, at each level, by the cheapest of its routes.
//!
//! | what is to be shown | routes |
//! | --- | --- |
//! | G ⊆ I | a [`Derivation`]; a [`GradedBasis`] |
//! | G is a Gröbner basis, and I ⊆ ⟨G⟩ | the critical pairs; a derivation, and then [`Completeness`] |
//!
//! Invariant: only the pairs and the graded basis can refute G. Where a derivation fails, they decide.

use super::completeness::Completeness;
use super::proof::GradedBasis;
use crate::algebra::{Polynomial, Ring, homogeneous_grading};
use crate::error::Result;
use crate::f4::{Count, Job};
use crate::modular::{Candidate, Derivation, Solver, Verification};
use crate::tuning::exact_test::{
    DERIVATION_ADVANTAGE, FIRST_TURN, LEAST_TURN, MOST_LANES_FOR_PAIRS, TURN_FOR_REGULAR_SEQUENCE,
    TURN_GROWTH, turn_against_pairs,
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
        let job = &Job::basis(self.ring, self.generators);
        let own_plan = plan.provenance.is_none().then(|| solver.learn_once(job, plan.route)).transpose()?;
        let _memory = solver.context.reserve(own_plan.as_ref().map_or(0, |own| own.bytes()))?;
        let derivation = &mut Derivation::new(job, own_plan.as_ref().unwrap_or(plan), basis, solver.context)?;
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

    fn lies_in_input(
        &mut self,
        solver: &mut Solver<'_>,
        basis: &[Polynomial],
        derivation: &mut Derivation<'_>,
        mut turn: u64,
    ) -> Result<bool> {
        let graded_basis = loop {
            if let Some(graded_basis) = self.graded_basis.take() {
                break graded_basis;
            }
            match solver
                .within(turn.saturating_mul(DERIVATION_ADVANTAGE), |solver| derivation.holds(solver))?
            {
                Some(true) => return Ok(true),
                Some(false) => turn = u64::MAX,
                None => {}
            }
            self.graded_basis =
                solver.within(turn, |solver| GradedBasis::new(solver, self.ring, self.generators))?;
            turn = turn.saturating_mul(TURN_GROWTH);
        };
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
        if solver.has_notes_of_first_method()? {
            return solver.holds(ring, claim);
        }
        let ample = turn.saturating_mul(TURN_FOR_REGULAR_SEQUENCE);
        if derivation.provenance.count == Count::RegularSequence
            && solver.within(ample, |solver| derivation.holds(solver))? == Some(true)
        {
            return Ok(true);
        }
        let mut completeness = Completeness::new(ring, self.generators, basis, derivation);
        // In an order that is not graded, even laying out the pairs can cost far more than the basis did.
        let pending = loop {
            let budget = if completeness.may_follow_from_graded_basis() { turn } else { u64::MAX };
            if let Some(pending) = solver.within(budget, |solver| solver.lay_out(ring, claim))? {
                break pending;
            }
            turn = turn.saturating_mul(TURN_GROWTH);
            if solver.within(turn, |solver| completeness.follows_from_graded_basis(solver))? == Some(true) {
                return Ok(true);
            }
        };
        let Some(pending) = pending else { return Ok(false) };
        let pairs_work = pending.work(degree);
        if pending.primes_missing() * degree > MOST_LANES_FOR_PAIRS && pairs_work > turn {
            let by_derivation = |solver: &mut Solver<'_>| completeness.follows(solver, &pending.program);
            if solver.within(turn_against_pairs(pairs_work), by_derivation)? == Some(true) {
                return Ok(true);
            }
        }
        solver.decide(ring, claim, pending)
    }
}
