//! The exact test over K: the generators and the critical pairs of a basis reduce to zero by it.
//!
//! The remainders are never computed over K. Their heights are bounded in advance, and they are shown to
//! vanish modulo so many primes that a nonzero remainder would pass that bound. Nothing here depends on
//! chance: any primes give the same verdict.

mod denominators;
mod height;
mod logarithm;
mod places;
mod program;
mod reduced;
#[cfg(test)]
mod tests;

use crate::algebra::{Polynomial, Ring};
use crate::arith::kernel::Kernel;
use crate::arith::lanes::{SplitPrime, batches};
use crate::error::Result;
use crate::f4::trace::{Cost, Step};
use crate::f4::vanishes;
use crate::runtime::{Context, Phase};
use logarithm::{UNITS, log_below};
use program::Program;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The most primes that are drawn and held at once.
const ROUND: usize = 4096;

/// Gives a number of admissible primes that it never gave before, for replays of a given cost.
pub type Primes<'a> = &'a mut dyn FnMut(usize, Cost) -> Result<Vec<SplitPrime>>;

/// That some polynomials reduce to zero.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    /// Monic.
    pub reducers: &'a [Polynomial],
    pub vanishing: &'a [Polynomial],
    /// Whether the critical pairs of the reducers do so too, which makes those a Gröbner basis.
    pub pairs_vanish: bool,
}

pub struct ExactTest<'a> {
    pub ring: &'a Ring,
    pub kernel: Kernel,
    pub context: Context<'a>,
}

impl ExactTest<'_> {
    pub fn decide(&self, claim: Claim<'_>, primes: Primes<'_>) -> Result<bool> {
        let program = Program::new(self, claim)?;
        let inputs: Vec<_> =
            program.placements.iter().zip(claim.reducers.iter().chain(claim.vanishing)).collect();
        let needed = program.needs.first().copied().unwrap_or(0);
        let open_steps =
            |reached: i64| &program.steps[..program.needs.partition_point(|&need| need > reached)];
        // The logarithm of the product of the primes at which every open remainder was seen to vanish.
        let mut reached = 0;
        while reached < needed {
            self.context.report(Phase::ExactTest, (reached / UNITS) as usize, (needed / UNITS) as usize);
            let count = ((needed - reached) as usize).div_ceil(59 * UNITS as usize / 2);
            let drawn = primes(count.min(ROUND), open_steps(reached).iter().map(Step::cost).sum())?;
            let admissible =
                self.context.map(drawn, |prime| Ok(program.admits(prime.field).then_some(prime)))?;
            let drawn: Vec<SplitPrime> = admissible.into_iter().flatten().collect();
            let mut jobs = Vec::new();
            for batch in batches(&drawn) {
                jobs.extend((reached < needed).then(|| (batch, open_steps(reached))));
                reached += batch.iter().map(|prime| log_below(prime.field.prime())).sum::<i64>();
            }
            let refuted = AtomicBool::new(false);
            self.context.map(jobs, |(batch, steps)| {
                if !refuted.load(Relaxed) && !vanishes(self.kernel, steps, &inputs, batch, self.context)? {
                    refuted.store(true, Relaxed);
                }
                Ok(())
            })?;
            if refuted.into_inner() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
