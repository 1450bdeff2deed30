//! The exact test over K: that the generators and the critical pairs of a basis, or the steps of a trace, reduce to zero.
//!
//! The remainders are never computed over K. Their heights are bounded in advance, and they are shown to
//! vanish modulo so many primes that a nonzero remainder would pass that bound. Where it is loose, the
//! [`multipliers`] that a reduction took give a better one. Nothing here depends on
//! chance: any primes give the same verdict.

mod denominators;
mod derivation;
mod gauge;
mod height;
mod layout;
mod logarithm;
mod multipliers;
mod parametric;
mod poles;
mod program;
mod reduced;
mod rounds;
mod sizes;
mod substitution;
#[cfg(test)]
mod tests;

use crate::algebra::{Polynomial, Ring};
use crate::arith::field::prime::PrimeField;
use crate::arith::kernel::Kernel;
use crate::arith::lanes::FactoredPrime;
use crate::error::Result;
use crate::f4::trace::Cost;
use crate::runtime::{Context, Memory};
pub use derivation::{Value, needed_results};
pub use gauge::Gauge;
use logarithm::UNITS;
pub use logarithm::log_below;
pub use program::{Operands, Program, Reductions};
pub use substitution::needs_on_piece;

/// At most the logarithm of a random prime: 29.5 bits.
pub const LOG_OF_PRIME: usize = 59 * UNITS as usize / 2;

/// Where the test gets its primes, and leaves word of how far it has come.
pub trait Primes {
    /// Admissible primes, for replays that each cost `cost`.
    fn draw(&mut self, count: usize, cost: Cost) -> Result<Vec<FactoredPrime>>;
    /// Primes that do not divide the leading coefficient of f. Each has a linear factor of f for its modulus.
    fn draw_places(&mut self, count: usize) -> Result<Vec<FactoredPrime>>;

    /// Whether f is known to have only linear factors modulo the primes that are drawn.
    fn are_split(&self) -> bool;

    /// A large prime with a root of f, which divides no denominator. It should be the same whenever the polynomials are.
    fn place(&mut self, polynomials: &[Polynomial]) -> Result<(PrimeField, u32)>;
    /// Whether anything was noted by [`Method::First`], of any claim.
    fn has_notes_of_first_method(&self) -> Result<bool>;
    /// What was last noted by an earlier test of the same program.
    fn notes(&mut self, ring: &Ring, program: &Program<'_>) -> Result<Notes>;
    /// Saves the primes.
    fn save(&mut self, method: Method, notes: &Notes) -> Result<()>;

    /// Saves the proved rows, but for the first `known`.
    fn save_proved(&mut self, notes: &Notes, known: usize) -> Result<()>;
}

/// How far a test has come.
#[derive(Default)]
pub struct Notes {
    /// What they are saved under, if they are.
    pub label: Option<[u8; 32]>,
    /// In order. At each, every remainder was seen to vanish that was not proved already.
    pub passed: Vec<u32>,
    /// The [numbers](Reductions::numbers) of the rows that their multipliers have proved.
    pub proved: Vec<u32>,
}

/// A test that is laid out, and has not ended.
pub struct Pending<'a> {
    pub program: Program<'a>,
    pub notes: Notes,
    _memory: Memory<'a>,
}

/// How a claim is laid out and bounded. Each is a proof.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// A column in which all rows cancel at this place gets no pivot, and must vanish like a free one.
    Probed { field: PrimeField, root: u32 },
    /// Every reducible column gets a pivot.
    Complete,
    /// As `Complete`, with the reducers and the coarser bounds that progress saved in `.passed` files refers to.
    First { pairs_vanish: bool },
    /// The matrices are those of a trace, or the test has none.
    Derived,
}

/// That some polynomials reduce to zero.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    /// Monic.
    pub reducers: &'a [Polynomial],
    pub vanishing: &'a [Polynomial],
    /// Whether the critical pairs of the reducers do so too, which makes those a Gröbner basis.
    pub pairs_vanish: bool,
}

#[derive(Clone, Copy)]
pub struct ExactTest<'a> {
    pub ring: &'a Ring,
    pub kernel: Kernel,
    pub context: Context<'a>,
}

pub fn log_of_product(primes: impl Iterator<Item = u32>) -> i64 {
    primes.map(log_below).sum()
}

/// How many random primes have a product with this logarithm.
pub fn primes_for(logarithm: i64) -> usize {
    (logarithm.max(0) as usize).div_ceil(LOG_OF_PRIME)
}

impl Pending<'_> {
    pub fn reached(&self) -> i64 {
        log_of_product(self.notes.passed.iter().copied())
    }

    /// About how many primes the test still needs.
    pub fn primes_missing(&self) -> usize {
        primes_for(self.program.need() - self.reached())
    }

    /// About how many lanes those take, over a field of this degree.
    pub fn lanes_missing(&self, degree: usize) -> usize {
        self.primes_missing() * self.program.degree_at_prime(degree)
    }

    /// That of all those primes.
    pub fn work(&self, degree: usize) -> u64 {
        self.program.work_left(self.reached(), degree)
    }
}

impl<'a> ExactTest<'a> {
    /// `None` if the claim is false. The layout may take `budget`.
    pub fn lay_out(
        &self,
        claim: Claim<'a>,
        primes: &mut dyn Primes,
        budget: u64,
    ) -> Result<Option<Pending<'a>>> {
        if primes.has_notes_of_first_method()?
            && let method = (Method::First { pairs_vanish: claim.pairs_vanish })
            && let Some(program) = self.program(claim, method, u64::MAX)?
            && let pending = self.resume(program, primes)?
            && !pending.notes.passed.is_empty()
        {
            return Ok(Some(pending));
        }
        let (field, root) = primes.place(claim.reducers)?;
        let program = self.program(claim, Method::Probed { field, root }, budget)?;
        program.map(|program| self.resume(program, primes)).transpose()
    }

    pub fn resume(&self, mut program: Program<'a>, primes: &mut dyn Primes) -> Result<Pending<'a>> {
        let _memory = self.context.reserve(program.own_bytes())?;
        if !primes.are_split() && !matches!(program.method, Method::First { .. }) {
            program.consider_places(self.ring.field().degree());
        }
        let notes = primes.notes(self.ring, &program)?;
        program.drop_rows(&notes.proved);
        Ok(Pending { program, notes, _memory })
    }

    /// Whether the claim that was laid out is true.
    pub fn decide(&self, claim: Claim<'a>, pending: Pending<'a>, primes: &mut dyn Primes) -> Result<bool> {
        let has_dead_columns = pending.program.has_dead_columns;
        let has_passed = self.passes(pending, primes)?;
        if has_passed || !has_dead_columns {
            return Ok(has_passed);
        }
        // The failure may only mean that a dead column needs its pivot after all.
        let Some(program) = self.program(claim, Method::Complete, u64::MAX)? else { return Ok(false) };
        self.passes(self.resume(program, primes)?, primes)
    }
}
