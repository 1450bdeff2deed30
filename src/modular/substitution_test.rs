//! Whether polynomials vanish on the points of a piece: modulo one fresh prime, or over K.
//!
//! Invariant: a prime is noted only after every equation that the earlier ones leave unproved has vanished modulo it.

use super::primes::MOST_PRIMES;
use super::store::Identity;
use super::{Solver, Source};
use crate::algebra::{Polynomial, Ring};
use crate::arith::lanes::{FactoredPrime, batches};
use crate::error::Result;
use crate::f4::trace::Cost;
use crate::f4::{Rejection, bundles};
use crate::limits::too_large;
use crate::quotient::substitution::Coordinates;
use crate::quotient::{Lanes, Piece, Vector, loading};
use crate::runtime::Phase;
use crate::tuning::solve::{primes_in_substitution_round, substitution_cost};
use crate::verify::{Gauge, Method, Primes, log_of_product, needs_on_piece, primes_for};

/// So many primes may be useless for a piece before it is taken to have a repeated point.
const MOST_USELESS_PRIMES: usize = 200;

impl Solver<'_> {
    /// The primes among `drawn` that show the equations to vanish, or `None` if one shows that they do not. Their
    /// variables are those of the piece's numerators, and then perhaps its own.
    fn vanish_modulo(
        &self,
        piece: &Piece,
        equations: &[&Polynomial],
        drawn: &[FactoredPrime],
    ) -> Result<Option<Vec<u32>>> {
        let (kernel, context) = (self.kernel, self.context);
        let of_piece = Vec::from_iter(piece.polynomials());
        let source =
            Source { trace: &loading(&of_piece, equations), inputs: &[&of_piece[..], equations].concat() };
        let work = &|lanes: &mut Lanes<'_, '_>, mut inputs: Vec<Vector>| {
            let coefficients = inputs.split_off(of_piece.len());
            let mut coordinates = Coordinates::new(lanes, inputs)?;
            for (equation, coefficients) in equations.iter().zip(&coefficients) {
                if !coordinates.annihilate(lanes, equation, coefficients)? {
                    return Err(lanes.reject(Rejection::OffTrace));
                }
            }
            Ok(Vec::new())
        };
        let batches = Vec::from_iter(batches(drawn).map(<[_]>::to_vec));
        let bundles = bundles(&batches, Vec::len, context.threads());
        let images =
            context.map(bundles, |bundle| source.images(kernel, Some(work), bundle, context))?.concat();
        let passed = drawn.iter().zip(&images).filter(|(_, image)| image.is_ok());
        let passed = passed.map(|(prime, _)| prime.field.prime()).collect();
        Ok((!images.contains(&Err(Rejection::OffTrace))).then_some(passed))
    }

    /// The modular test. It also shows that the piece's polynomial is square-free.
    pub fn seem_to_vanish(&mut self, piece: &Piece, equations: &[Polynomial]) -> Result<bool> {
        self.enter(Phase::ModularTest, 0, 0);
        for _ in 0..MOST_USELESS_PRIMES {
            let drawn = self.primes.draw(1, Cost::default(), self.context)?;
            match self.vanish_modulo(piece, &Vec::from_iter(equations), &drawn)? {
                Some(passed) if passed.is_empty() => self.primes.draw_from_all_classes(),
                verdict => return Ok(verdict.is_some()),
            }
        }
        Ok(false)
    }

    /// Decides it over K, without chance. The piece's polynomial must be irreducible.
    pub fn vanish(&mut self, ring: &Ring, piece: &Piece, equations: &[Polynomial]) -> Result<bool> {
        self.enter(Phase::ExactTest, 0, 0);
        let (context, equations) = (self.context, Vec::from_iter(equations));
        let needs = needs_on_piece(self.field, piece, &equations, context)?;
        let need = needs.iter().copied().max().unwrap_or(0);
        if primes_for(need) > MOST_PRIMES {
            return Err(too_large("the number of primes in the exact test", MOST_PRIMES));
        }
        let all = Vec::from_iter(piece.polynomials().chain(equations.iter().copied()));
        let of_piece = all.len() - equations.len();
        let mut notes = self.notes_of(Method::Derived, |context| {
            Identity::of_substitution(ring, &all, of_piece, &needs, context)
        })?;
        let mut reached = log_of_product(notes.passed.iter().copied());
        let mut known: rustc_hash::FxHashSet<u32> = notes.passed.iter().copied().collect();
        while reached < need {
            Gauge::report(context, reached as f64 / need as f64);
            let open = equations.iter().zip(&needs).filter(|&(_, &need)| need > reached);
            let (open, open_needs): (Vec<&Polynomial>, Vec<i64>) =
                open.map(|(it, need)| (*it, *need)).unzip();
            let cost = substitution_cost(piece.degree(), &open);
            let until_next = primes_for(open_needs.into_iter().fold(need, i64::min) - reached);
            let count =
                primes_in_substitution_round(until_next, cost, self.field.degree(), context.threads());
            let mut drawn = self.draw(count.min(primes_for(need - reached)), cost)?;
            // A prime that counted twice would prove nothing.
            drawn.retain(|prime| known.insert(prime.field.prime()));
            let Some(passed) = self.vanish_modulo(piece, &open, &drawn)? else {
                self.report.exact_tests_failed += 1;
                return Ok(false);
            };
            reached += log_of_product(passed.iter().copied());
            notes.passed.extend(passed);
            self.save(Method::Derived, &notes)?;
        }
        Ok(true)
    }
}
