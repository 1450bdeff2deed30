//! The exact test over K(t₁, …, t_k). `docs/parameters.md` has the proof.
//!
//! The matrices are those of the usual test. A remainder is a polynomial in the parameters over a known denominator, and both its
//! degrees and its height are [bounded](bounds) in advance. It is then shown to vanish on a [`grid`] modulo enough primes. Where
//! few of the monomials within those degrees occur, computing the remainders is quicker. Either is a proof.

mod bounds;
mod grid;
#[cfg(test)]
mod tests;

use super::layout::LaidOut;
use super::program::check_schedule;
use super::{Claim, ExactTest, Method, Operands, Primes, Program, Reductions};
use crate::algebra::Algebra;
use crate::error::{Error, ErrorKind, Result};
use crate::f4::FractionSlots;
use crate::tuning::parameters::SHARE_OF_EXACT_ARITHMETIC;
use grid::Grid;

impl<'a> ExactTest<'a> {
    /// Whether a claim in a ring with parameters is true. It gives up if neither route fits in `budget`.
    pub fn holds_with_parameters(
        &self,
        claim: Claim<'a>,
        primes: &mut dyn Primes,
        budget: u64,
    ) -> Result<bool> {
        let (field, root) = primes.place(claim.reducers)?;
        for method in [Method::Probed { field, root }, Method::Complete] {
            let Some(laid_out) = self.matrices(claim, method, budget)? else { return Ok(false) };
            // A failure may only mean that a dead column needs its pivot after all.
            let is_final = !laid_out.has_dead_columns;
            let vanish = self.rows_vanish(laid_out, primes, budget)?;
            if vanish || is_final {
                return Ok(vanish);
            }
        }
        Ok(false)
    }

    fn rows_vanish(&self, laid_out: LaidOut<'a>, primes: &mut dyn Primes, budget: u64) -> Result<bool> {
        laid_out.matrices.iter().try_for_each(|(matrix, _)| check_schedule(matrix))?;
        let grid = Grid::new(*self, laid_out)?;
        let Some(work) = grid.work() else { return self.vanish_by_arithmetic(&grid.program, budget) };
        let share = work.min(budget) / SHARE_OF_EXACT_ARITHMETIC;
        match self.context.tentatively(|| self.vanish_by_arithmetic(&grid.program, share)) {
            Err(error) if error.is_over_budget() || error.kind() == ErrorKind::MemoryLimit => {
                if work > budget { Err(Error::over_budget()) } else { grid.passes(primes) }
            }
            verdict => verdict,
        }
    }

    /// Computes the remainders, unless that takes more work than `budget`.
    fn vanish_by_arithmetic(&self, program: &Program<'_>, budget: u64) -> Result<bool> {
        let Operands { polynomials, placements, .. } = &program.operands;
        let ring = self.ring.parameter_ring().expect("the ring has parameters");
        Algebra::new(ring, self.context).within(budget, |algebra| {
            let slots = FractionSlots::new(
                placements.len() + 1,
                polynomials.iter().map(|it| &**it).zip(placements),
                algebra,
            );
            for Reductions { matrix, rows, .. } in &program.reductions {
                for row in rows {
                    if !slots.remainder(matrix, 0..matrix.groups.len(), row)?.is_empty() {
                        return Ok(false);
                    }
                }
            }
            Ok(true)
        })
    }
}
