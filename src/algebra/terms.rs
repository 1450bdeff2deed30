//! Puts a polynomial together from the terms of others, with their monomials rewritten.
//!
//! This is how a problem moves to another order, more variables or more components. No arithmetic is
//! done, except where two terms land on one monomial.

use super::{Algebra, Fraction, Polynomial, PolynomialBuilder, Ring};
use crate::error::Result;
use crate::limits::{MAX_EXPONENT, exponent_overflow};
use crate::runtime::Context;
use rug::{Integer, Rational};

struct Term<'a> {
    /// Where its monomial starts in [`Terms::monomials`].
    offset: usize,
    /// The polynomial and the term that have its coefficient; `None` for 1.
    source: Option<(&'a Polynomial, usize)>,
    negated: bool,
}

pub struct Terms<'a> {
    ring: &'a Ring,
    monomials: Vec<u32>,
    terms: Vec<Term<'a>>,
}

impl<'a> Terms<'a> {
    /// An empty sum in `ring`, whose field must be that of all sources.
    pub fn new(ring: &'a Ring) -> Self {
        Self { ring, monomials: Vec::new(), terms: Vec::new() }
    }

    /// Adds `polynomial`. Each monomial is cut or padded to the ring's variables, and then `rewrite` gets the
    /// old one and the new one.
    pub fn plus(self, polynomial: &'a Polynomial, rewrite: impl Fn(&[u32], &mut [u32])) -> Self {
        self.with(polynomial, false, rewrite)
    }

    /// Subtracts `polynomial`, as [`Self::plus`] adds it.
    pub fn minus(self, polynomial: &'a Polynomial, rewrite: impl Fn(&[u32], &mut [u32])) -> Self {
        self.with(polynomial, true, rewrite)
    }

    /// Adds the unit vector of `component`, or 1 for component 0.
    pub fn plus_unit(mut self, component: u32) -> Self {
        self.terms.push(Term { offset: self.monomials.len(), source: None, negated: false });
        self.monomials.extend(std::iter::repeat_n(0, self.ring.variable_count()).chain([component]));
        self
    }

    fn with(
        mut self,
        polynomial: &'a Polynomial,
        negated: bool,
        rewrite: impl Fn(&[u32], &mut [u32]),
    ) -> Self {
        let variables = self.ring.variable_count();
        for (term, old) in polynomial.monomials().enumerate() {
            let (offset, (exponents, component)) = (self.monomials.len(), old.split_at(old.len() - 1));
            self.monomials
                .extend(exponents.iter().chain(std::iter::repeat(&0)).take(variables).chain(component));
            rewrite(old, &mut self.monomials[offset..]);
            self.terms.push(Term { offset, source: Some((polynomial, term)), negated });
        }
        self
    }

    pub fn finish(mut self, context: Context<'_>) -> Result<Polynomial> {
        if self.monomials.iter().any(|&exponent| exponent > MAX_EXPONENT) {
            return Err(exponent_overflow());
        }
        let (ring, degree) = (self.ring, self.ring.field().degree());
        let monomial = |term: &Term<'_>| &self.monomials[term.offset..][..ring.width()];
        context.sort(&mut self.terms, &|a, b| ring.order().compare(monomial(b), monomial(a)))?;
        let coordinate = |term: &Term<'a>, power: usize| {
            let unit = (Integer::from(power == 0), Integer::ONE);
            let (numerator, denominator) = term.source.map_or(unit, |(polynomial, index)| {
                let (numerator, denominator) = polynomial.coordinate(index, power);
                (numerator.clone(), denominator)
            });
            (if term.negated { -numerator } else { numerator }, denominator)
        };
        if let Some(parameters) = ring.parameter_ring() {
            let algebra = Algebra::new(parameters, context);
            let fraction = |term: &Term<'_>| match term.source {
                Some((polynomial, index)) if term.negated => polynomial.fractions()[index].negated(),
                Some((polynomial, index)) => polynomial.fractions()[index].clone(),
                None => Fraction::whole(algebra.one()),
            };
            let terms = self.terms.iter().map(|term| (monomial(term), fraction(term)));
            return Polynomial::from_fractions(ring, terms.collect(), algebra);
        }
        let mut builder = PolynomialBuilder::new(ring, self.terms.len());
        for run in self.terms.chunk_by(|a, b| monomial(a) == monomial(b)) {
            context.check()?;
            if let [term] = run {
                builder.push_monomial(monomial(term));
                (0..degree).for_each(|power| builder.set_fraction(power, coordinate(term, power)));
                continue;
            }
            let sum = |power| run.iter().map(|term| Rational::from(coordinate(term, power))).sum();
            let sums: Vec<Rational> = (0..degree).map(sum).collect();
            if sums.iter().any(|sum| !sum.is_zero()) {
                builder.push_monomial(monomial(&run[0]));
                sums.into_iter().enumerate().for_each(|(power, sum)| builder.set_coordinate(power, sum));
            }
        }
        Ok(builder.finish())
    }
}

/// The rewriting that changes nothing.
pub fn unchanged(_: &[u32], _: &mut [u32]) {}

impl Polynomial {
    /// The same terms in `ring`, as [`Terms::plus`] takes them.
    pub fn moved(
        &self,
        ring: &Ring,
        rewrite: impl Fn(&[u32], &mut [u32]),
        context: Context<'_>,
    ) -> Result<Self> {
        Terms::new(ring).plus(self, rewrite).finish(context)
    }

    /// The same polynomial in `wider`, whose field has the generators of that of `own` and then others.
    pub fn widened(&self, own: &Ring, wider: &Ring, context: Context<'_>) -> Result<Self> {
        if let Some((from, to)) = own.parameter_ring().zip(wider.parameter_ring()) {
            let widen = |it: &Fraction| it.map(|part| Ok(part.widened(from, to, context)?.into()));
            let fractions = context.map(self.fractions(), widen)?;
            return Self::from_fractions(
                wider,
                self.monomials().zip(fractions).collect(),
                Algebra::new(to, context),
            );
        }
        let converted = own.field().on_generators(std::slice::from_ref(self), context)?;
        let source = converted.as_ref().map_or(self, |copies| &copies[0]);
        let _memory = context.reserve(source.bytes() + source.len() * wider.field().degree() * 40)?;
        let coordinates =
            |term| (0..own.field().degree()).map(|it| source.coordinate(term, it).into()).collect();
        let terms =
            source.monomials().enumerate().map(|(term, monomial)| (monomial.to_vec(), coordinates(term)));
        Self::from_terms(wider, terms, context)
    }

    /// The bytes that it holds. The factors of denominators are few and shared, and do not count.
    pub fn bytes(&self) -> usize {
        let numbers = self.numerators().iter().chain(self.denominators());
        let fractions = self.fractions().iter().map(|it| 2 * size_of::<Self>() + it.numerator.bytes());
        numbers
            .map(|n| 36 + size_of_val(n.as_limbs()))
            .chain(self.monomials().map(size_of_val))
            .chain(fractions)
            .sum()
    }
}
