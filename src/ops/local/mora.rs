//! Mora's weak normal form, in exact arithmetic over K.
//!
//! Invariant: the remainder is the dividend times a unit whose leading term is 1, less a member of the ideal.

use crate::algebra::{Polynomial, PolynomialBuilder, Ring, divides, weighted_degree};
use crate::error::Result;
use crate::limits::{MAX_EXPONENT, exponent_overflow};
use crate::modular::Solver;
use crate::runtime::{Context, Memory, Phase};
use crate::tuning::local::work_of_product;
use rug::Rational;
use std::cmp::Ordering;

/// A monomial, and the coordinates of its coefficient.
type Term = (Vec<u32>, Vec<Rational>);

/// Its terms descend.
struct Reducer {
    terms: Vec<Term>,
    ecart: u128,
    inverse_of_lead: Vec<Rational>,
    bytes: usize,
}

pub struct Division<'a> {
    ring: &'a Ring,
    context: Context<'a>,
    /// The basis, and then some earlier remainders.
    reducers: Vec<Reducer>,
    basis_len: usize,
    remainder: Vec<Term>,
    of_reducers: Memory<'a>,
    of_remainder: Memory<'a>,
}

fn terms_of(ring: &Ring, polynomial: &Polynomial) -> Vec<Term> {
    let coefficient =
        |term| (0..ring.field().degree()).map(|power| polynomial.coordinate(term, power).into()).collect();
    polynomial
        .monomials()
        .enumerate()
        .map(|(term, monomial)| (monomial.to_vec(), coefficient(term)))
        .collect()
}

fn limbs(coefficient: &[Rational]) -> usize {
    coefficient.iter().map(|it| it.numer().as_limbs().len() + it.denom().as_limbs().len()).sum()
}

fn bytes((monomial, coefficient): &Term) -> usize {
    80 + 4 * monomial.len() + 80 * coefficient.len() + 8 * limbs(coefficient)
}

fn product(a: &[u32], b: &[u32]) -> Result<Vec<u32>> {
    a.iter()
        .zip(b)
        .map(|(a, b)| Some(a + b).filter(|&it| it <= MAX_EXPONENT).ok_or_else(exponent_overflow))
        .collect()
}

/// The pairs of a minimal basis that Buchberger's two criteria leave.
pub fn critical_pairs(basis: &[Polynomial], solver: &mut Solver<'_>) -> Result<Vec<[usize; 2]>> {
    let leads = Vec::from_iter(basis.iter().map(|element| element.monomial(0)));
    let lcm = |a: &[u32], b: &[u32]| Vec::from_iter(a.iter().zip(b).map(|(a, b)| *a.max(b)));
    let mut pairs = Vec::new();
    for (second, b) in leads.iter().enumerate() {
        for (first, a) in leads[..second].iter().enumerate().filter(|(_, a)| a.last() == b.last()) {
            solver.context.check()?;
            solver.spend((leads.len() * a.len()) as u64)?;
            // Vectors have a nonzero component, so they are never coprime.
            let (both, are_coprime) = (lcm(a, b), a.iter().zip(*b).all(|(a, b)| a.min(b) == &0));
            if !are_coprime
                && !leads.iter().any(|c| divides(c, &both) && lcm(a, c) != both && lcm(b, c) != both)
            {
                pairs.push([first, second]);
            }
        }
    }
    Ok(pairs)
}

impl<'a> Division<'a> {
    pub fn new(ring: &'a Ring, basis: &[Polynomial], context: Context<'a>) -> Result<Self> {
        let (of_reducers, of_remainder, basis_len) = (context.reserve(0)?, context.reserve(0)?, basis.len());
        let mut division = Self {
            ring,
            context,
            reducers: Vec::new(),
            basis_len,
            remainder: Vec::new(),
            of_reducers,
            of_remainder,
        };
        basis.iter().try_for_each(|element| division.add_reducer(terms_of(ring, element)))?;
        Ok(division)
    }

    /// The remainders of another dividend cannot serve, since the multipliers of those need not be less than 1.
    fn restart(&mut self, remainder: Vec<Term>) {
        self.reducers.truncate(self.basis_len);
        self.remainder = remainder;
    }

    pub fn start(&mut self, dividend: &Polynomial) {
        self.restart(terms_of(self.ring, dividend));
    }

    /// Starts on the S-polynomial of two elements of the basis.
    pub fn start_pair(&mut self, [first, second]: [usize; 2]) -> Result<()> {
        let (terms, other) = (&self.reducers[first].terms, &self.reducers[second].terms[0].0);
        let multiplier = Vec::from_iter(other.iter().zip(&terms[0].0).map(|(a, b)| a.saturating_sub(*b)));
        let multiple = terms.iter().map(|(monomial, it)| Ok((product(monomial, &multiplier)?, it.clone())));
        self.restart(multiple.collect::<Result<_>>()?);
        self.cancel_lead(second).map(drop)
    }

    /// By how much the degree exceeds that of the lead.
    fn ecart(&self, terms: &[Term]) -> u128 {
        let degree = |(monomial, _): &Term| weighted_degree(self.ring.order().grading(), monomial);
        terms.iter().map(degree).fold(0, u128::max) - degree(&terms[0])
    }

    fn add_reducer(&mut self, terms: Vec<Term>) -> Result<()> {
        let earlier: usize = self.reducers.iter().map(|reducer| reducer.bytes).sum();
        let bytes = terms.iter().map(bytes).sum();
        self.of_reducers.resize(earlier + bytes)?;
        let inverse_of_lead = self.ring.field().inverse(&terms[0].1, self.context)?;
        self.reducers.push(Reducer { ecart: self.ecart(&terms), terms, inverse_of_lead, bytes });
        Ok(())
    }

    /// The remainder, once it is zero or no lead of the basis divides its lead. If the solver's budget stops it, it can go on later.
    pub fn finish(&mut self, solver: &mut Solver<'_>) -> Result<Polynomial> {
        solver.enter(Phase::ExactTest, 0, 0);
        while let Some((lead, _)) = self.remainder.first() {
            self.context.check()?;
            let lead = &lead.clone();
            let divisors =
                || self.reducers.iter().enumerate().filter(|(_, it)| divides(&it.terms[0].0, lead));
            if divisors().next().is_none() {
                break;
            }
            // The other terms are then the lead times a unit less 1.
            if self.remainder.iter().all(|(monomial, _)| divides(lead, monomial)) {
                self.remainder.truncate(1);
            }
            // Any ecart up to the remainder's will do. Always taking the least would prefer long, earlier remainders.
            let own = self.ecart(&self.remainder);
            let (index, reducer) =
                divisors().min_by_key(|(_, it)| (it.ecart.max(own), it.terms.len())).expect("there is one");
            if reducer.ecart > own {
                self.add_reducer(self.remainder.clone())?;
            }
            solver.spend(self.cancel_lead(index)?)?;
        }
        let mut builder = PolynomialBuilder::new(self.ring, self.remainder.len());
        for (monomial, coefficient) in self.remainder.drain(..) {
            builder.push_monomial(&monomial);
            coefficient.into_iter().enumerate().for_each(|(power, it)| builder.set_coordinate(power, it));
        }
        Ok(builder.finish())
    }

    /// Subtracts a multiple of a reducer. Gives the work.
    fn cancel_lead(&mut self, index: usize) -> Result<u64> {
        let (field, order, reducer) = (self.ring.field(), self.ring.order(), &self.reducers[index]);
        let mut old = std::mem::take(&mut self.remainder).into_iter().peekable();
        let mut work = 50 * (old.len() + self.reducers.len()) as u64;
        let (lead, coefficient) = old.next().expect("the remainder is not zero");
        let factor = Vec::from_iter(
            field.mul(&coefficient, &reducer.inverse_of_lead, self.context)?.into_iter().map(|it| -it),
        );
        let multiplier = Vec::from_iter(lead.iter().zip(&reducer.terms[0].0).map(|(a, b)| a - b));
        for (monomial, coefficient) in &reducer.terms[1..] {
            let mut term = (product(monomial, &multiplier)?, field.mul(&factor, coefficient, self.context)?);
            self.of_remainder.grow(bytes(&term))?;
            work = work.saturating_add(work_of_product(field.degree(), limbs(&term.1) / field.degree()));
            self.remainder.extend(std::iter::from_fn(|| {
                old.next_if(|it| order.compare(&it.0, &term.0) == Ordering::Greater)
            }));
            if let Some((_, own)) = old.next_if(|it| it.0 == term.0) {
                term.1.iter_mut().zip(own).for_each(|(sum, own)| *sum += own);
            }
            if term.1.iter().any(|it| !it.is_zero()) {
                self.remainder.push(term);
            }
        }
        self.remainder.extend(old);
        self.of_remainder.resize(self.remainder.iter().map(bytes).sum())?;
        Ok(work)
    }
}
