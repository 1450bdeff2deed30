//! Makes a [`Polynomial`] from terms with rational coordinates.

use super::{Polynomial, Ring};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_EXPONENT, MAX_RANK, exponent_overflow, too_large};
use crate::runtime::Context;
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

/// Collects terms that arrive in strictly descending order, and shares their denominators.
pub struct PolynomialBuilder {
    width: usize,
    degree: usize,
    exponents: Vec<u32>,
    numerators: Vec<Integer>,
    denominator_indices: Vec<u32>,
    /// The entries of the table after the first, which is 1.
    denominators: FxHashMap<Integer, u32>,
}

impl PolynomialBuilder {
    /// Makes room for `terms` terms.
    pub fn new(ring: &Ring, terms: usize) -> Self {
        let (width, degree) = (ring.width(), ring.field().degree());
        Self {
            width,
            degree,
            exponents: Vec::with_capacity(terms * width),
            numerators: Vec::with_capacity(terms * degree),
            denominator_indices: Vec::with_capacity(terms * degree),
            denominators: FxHashMap::default(),
        }
    }

    /// Starts a term. At least one of its coordinates must then be set to a number that is not zero.
    pub fn push_monomial(&mut self, monomial: &[u32]) {
        self.exponents.extend_from_slice(monomial);
        self.numerators.resize(self.numerators.len() + self.degree, Integer::new());
        self.denominator_indices.resize(self.numerators.len(), 0);
    }

    /// Sets the coefficient of a^`power` in the last term.
    pub fn set_coordinate(&mut self, power: usize, value: Rational) {
        let (numerator, denominator) = value.into_numer_denom();
        self.set_fraction(power, (numerator, &denominator));
    }

    /// The same for a fraction in lowest terms, whose denominator is positive.
    pub fn set_fraction(&mut self, power: usize, (numerator, denominator): (Integer, &Integer)) {
        let index = self.numerators.len() - self.degree + power;
        self.numerators[index] = numerator;
        if *denominator != 1 {
            let (known, next) =
                (self.denominators.get(denominator).copied(), self.denominators.len() as u32 + 1);
            self.denominator_indices[index] =
                known.unwrap_or_else(|| *self.denominators.entry(denominator.clone()).or_insert(next));
        }
    }

    pub fn finish(self) -> Polynomial {
        let mut table = vec![Integer::from(1); self.denominators.len() + 1];
        for (denominator, index) in self.denominators {
            table[index as usize] = denominator;
        }
        let shape = (self.width, self.degree);
        Polynomial::from_parts(shape, self.exponents, self.numerators, self.denominator_indices, table)
    }
}

impl Polynomial {
    /// The sum of terms in any order, repeats included. A term is a monomial (the exponents, then the
    /// component) and any number of coordinates on the monomials in the field's generators, which are reduced.
    pub fn from_terms(
        ring: &Ring,
        terms: impl IntoIterator<Item = (Vec<u32>, Vec<Rational>)>,
        context: Context,
    ) -> Result<Self> {
        let mut terms: Vec<_> = terms.into_iter().collect();
        check_monomials(ring, terms.iter().map(|(monomial, _)| monomial.as_slice()))?;
        if !terms.is_sorted_by(|(a, _), (b, _)| ring.order().compare(a, b).is_ge()) {
            context.sort(&mut terms, &|(a, _), (b, _)| ring.order().compare(b, a))?;
        }
        let mut builder = PolynomialBuilder::new(ring, terms.len());
        let mut terms = terms.into_iter().peekable();
        while let Some((monomial, mut sum)) = terms.next() {
            context.check()?;
            while let Some((_, coordinates)) = terms.next_if(|(next, _)| *next == monomial) {
                sum.resize(sum.len().max(coordinates.len()), Rational::new());
                sum.iter_mut().zip(coordinates).for_each(|(total, c)| *total += c);
            }
            let sum = ring.field().in_generators().reduce(sum, context)?;
            if sum.iter().any(|c| !c.is_zero()) {
                builder.push_monomial(&monomial);
                sum.into_iter().enumerate().for_each(|(power, c)| builder.set_coordinate(power, c));
            }
        }
        Ok(ring.field().on_powers(builder.finish(), context)?.over_parameters_of(ring))
    }

    /// The greatest component of a term: 0 unless this is a non-zero vector.
    pub fn rank(&self) -> usize {
        self.monomials().filter_map(<[u32]>::last).max().map_or(0, |&component| component as usize)
    }
}

fn check_monomials<'m>(ring: &Ring, monomials: impl Iterator<Item = &'m [u32]>) -> Result<()> {
    let invalid = |message: &str| Err(Error::new(ErrorKind::InvalidArgument, message));
    let mut is_vector = None;
    for monomial in monomials {
        let Some((&component, exponents)) = monomial.split_last().filter(|_| monomial.len() == ring.width())
        else {
            return invalid("a monomial needs one exponent for each variable, and then a component");
        };
        if exponents.iter().any(|&exponent| exponent > MAX_EXPONENT) {
            return Err(exponent_overflow());
        }
        if component > MAX_RANK {
            return Err(too_large("the component of a vector", MAX_RANK));
        }
        if *is_vector.get_or_insert(component > 0) != (component > 0) {
            return invalid("some terms have a component and some have none");
        }
    }
    Ok(())
}
