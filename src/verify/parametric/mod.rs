//! The exact test over K(t₁, …, t_k). `docs/parameters.md` has the proof.
//!
//! The matrices are those of the usual test. A remainder is a polynomial in the parameters over a known denominator, and both its
//! degrees and its height are [bounded](bounds) in advance. It is then shown to vanish on a [`grid`] modulo enough primes. Where
//! few of the monomials within those degrees occur, plain [`arithmetic`] is quicker. Either is a proof.

mod arithmetic;
mod bounds;
mod grid;
#[cfg(test)]
mod tests;

use super::layout::LaidOut;
use super::program::check_schedule;
use super::{Claim, ExactTest, Method, Primes};
use crate::error::Result;
use crate::tuning::parameters::SHARE_OF_EXACT_ARITHMETIC;
use grid::Grid;

impl<'a> ExactTest<'a> {
    /// Whether a claim in a ring with parameters is true.
    pub fn holds_with_parameters(&self, claim: Claim<'a>, primes: &mut dyn Primes) -> Result<bool> {
        let (field, root) = primes.place(claim.reducers)?;
        for method in [Method::Probed { field, root }, Method::Complete] {
            let Some(laid_out) = self.matrices(claim, method, u64::MAX)? else { return Ok(false) };
            // A failure may only mean that a dead column needs its pivot after all.
            let is_final = !laid_out.has_dead_columns;
            let vanish = self.rows_vanish(laid_out, primes)?;
            if vanish || is_final {
                return Ok(vanish);
            }
        }
        Ok(false)
    }

    fn rows_vanish(&self, laid_out: LaidOut<'a>, primes: &mut dyn Primes) -> Result<bool> {
        laid_out.matrices.iter().try_for_each(|(matrix, _)| check_schedule(matrix))?;
        let grid = Grid::new(*self, laid_out)?;
        let budget = grid.work().map_or(u64::MAX, |work| work / SHARE_OF_EXACT_ARITHMETIC);
        match self.vanish_by_arithmetic(&grid.program, budget) {
            Err(error) if error.is_over_budget() => grid.passes(primes),
            verdict => verdict,
        }
    }
}
