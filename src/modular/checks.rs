//! The test modulo a fresh prime, and the exact tests over K that final tests are made of.

use super::Solver;
use super::lift::Lift;
use super::vote::Plan;
use crate::algebra::{Polynomial, Ring};
use crate::error::Result;
use crate::f4::{Job, System};
use crate::runtime::Phase;
use crate::verify::{Claim, ExactTest};

impl<'a> Solver<'a> {
    /// The paper's pTestSB: `result` must map to what a full run finds at a prime outside the lift.
    pub(super) fn modular_test(
        &mut self,
        job: &Job<'_>,
        plan: &Plan,
        lift: &mut Lift,
        result: &[Polynomial],
    ) -> Result<bool> {
        self.enter(Phase::ModularTest, 0, 0);
        loop {
            let fresh = || self.full_run(&mut System::new(job, self.kernel, Some(plan.route)), false);
            let run = lift.control.take().map_or_else(fresh, Ok)?;
            if lift.has_prime(run.place.field) {
                continue;
            }
            let verdicts = self.context.map(
                result.iter().zip(&run.coefficients).enumerate(),
                |(index, (element, expected))| {
                    let expected = run.skeleton.monomials_of(index).zip(expected.iter().copied());
                    let values = element.evaluate_coefficients(run.place.field, run.place.root);
                    Ok(values.map(|values| {
                        element.monomials().zip(values).filter(|term| term.1 != 0).eq(expected)
                    }))
                },
            )?;
            // A prime that divides a denominator says nothing.
            if let Some(verdicts) = verdicts.into_iter().collect::<Option<Vec<bool>>>() {
                let passed = result.len() == run.coefficients.len() && !verdicts.contains(&false);
                self.report.modular_tests_failed += u64::from(!passed);
                return Ok(passed);
            }
        }
    }

    /// The exact test in `ring`, for the questions that need no primes.
    pub fn exact_test<'r>(&mut self, ring: &'r Ring) -> ExactTest<'r>
    where
        'a: 'r,
    {
        self.enter(Phase::ExactTest, 0, 0);
        ExactTest { ring, kernel: self.kernel, context: self.context }
    }

    /// Decides `claim` over K, without chance.
    pub fn holds(&mut self, ring: &Ring, claim: Claim<'_>) -> Result<bool> {
        self.exact_test(ring).decide(claim, &mut |count, cost| {
            self.report.primes_verifying += count as u64;
            self.primes.draw(count, cost, self.context)
        })
    }

    /// The paper's final test: `basis` is a reduced Gröbner basis, and `generators` reduce to zero by it.
    pub fn is_reduced_basis_containing(
        &mut self,
        ring: &Ring,
        basis: &[Polynomial],
        generators: &[Polynomial],
    ) -> Result<bool> {
        let claim = Claim { reducers: basis, vanishing: generators, pairs_vanish: true };
        Ok(self.exact_test(ring).is_reduced(basis)? && self.holds(ring, claim)?)
    }
}
