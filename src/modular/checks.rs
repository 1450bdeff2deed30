//! The two tests that a lifted basis must pass: modulo a fresh prime, and exactly over K.

use super::Computation;
use crate::algebra::Polynomial;
use crate::error::Result;
use crate::f4::Run;
use crate::runtime::Phase;
use crate::verify::ExactTest;

impl Computation<'_> {
    /// The paper's pTestSB: `basis` must map to the reduced basis that a full run found at a prime outside
    /// the lift. `control` is such a run, if one is at hand.
    pub(super) fn modular_test(&mut self, basis: &[Polynomial], mut control: Option<Run>) -> Result<bool> {
        self.enter(Phase::ModularTest, 0, 0);
        loop {
            let run = control.take().map_or_else(|| self.full_run(false), Ok)?;
            let verdicts = self.context.map(
                basis.iter().enumerate().take(run.coefficients.len()),
                |(index, element)| {
                    Ok(element.evaluate_coefficients(run.place.field, run.place.root).map(|values| {
                        let terms = element.monomials().zip(values).filter(|term| term.1 != 0);
                        terms
                            .eq(run.skeleton.monomials_of(index).zip(run.coefficients[index].iter().copied()))
                    }))
                },
            )?;
            // A prime that divides a denominator says nothing.
            if let Some(verdicts) = verdicts.into_iter().collect::<Option<Vec<bool>>>() {
                let passed = basis.len() == run.coefficients.len() && !verdicts.contains(&false);
                self.report.modular_tests_failed += u64::from(!passed);
                return Ok(passed);
            }
        }
    }

    /// The paper's final test: the input reduces to zero by `basis`, which is a reduced Gröbner basis.
    pub(super) fn exact_test(&mut self, basis: &[Polynomial]) -> Result<bool> {
        self.enter(Phase::ExactTest, 0, 0);
        let (system, context) = (&self.system, self.context);
        let test = ExactTest { ring: system.ring, kernel: system.kernel, context };
        let passed = test.is_reduced(basis)?
            && test.is_basis_containing(basis, system.generators, &mut |count, cost| {
                self.report.primes_verifying += count as u64;
                self.primes.draw(count, cost, context)
            })?;
        self.report.exact_tests_failed += u64::from(!passed);
        Ok(passed)
    }
}
