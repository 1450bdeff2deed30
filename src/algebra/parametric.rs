//! Polynomials whose coefficients are [fractions](Fraction): how they are made, and the form in which they go out.

use super::{Algebra, Factored, Fraction, Polynomial, PolynomialBuilder, Ring, common_denominator};
use crate::error::Result;
use crate::limits::{MAX_EXPONENT, exponent_overflow};
use crate::runtime::Context;
use rug::Integer;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

impl Polynomial {
    /// The sum of terms in any order, repeats and zeros included. `algebra` is that of the ring's parameters.
    pub fn from_fractions(
        ring: &Ring,
        mut terms: Vec<(&[u32], Fraction)>,
        algebra: Algebra<'_>,
    ) -> Result<Self> {
        if terms.iter().flat_map(|(monomial, _)| *monomial).any(|&exponent| exponent > MAX_EXPONENT) {
            return Err(exponent_overflow());
        }
        if !terms.is_sorted_by(|(a, _), (b, _)| ring.order().compare(a, b).is_ge()) {
            algebra.context.sort(&mut terms, &|(a, _), (b, _)| ring.order().compare(b, a))?;
        }
        let (mut builder, mut fractions) = (PolynomialBuilder::new(ring, terms.len()), Vec::new());
        for run in terms.chunk_by(|(a, _), (b, _)| a == b) {
            algebra.context.check()?;
            let sum =
                Fraction::sum(&Vec::from_iter(run.iter().map(|(_, fraction)| fraction.clone())), algebra)?;
            if !sum.is_zero() {
                builder.push_monomial(run[0].0);
                builder.set_fraction(0, (Integer::from(1), Integer::ONE));
                fractions.push(sum);
            }
        }
        Ok(builder.finish().with_fractions(fractions))
    }

    /// A polynomial with coefficients in K, as one of `ring`, which may have parameters.
    pub fn over_parameters_of(self, ring: &Ring) -> Self {
        let Some(parameters) = ring.parameter_ring() else { return self };
        let mut ones = PolynomialBuilder::new(ring, self.len());
        let constant = |(term, monomial)| {
            ones.push_monomial(monomial);
            ones.set_fraction(0, (Integer::from(1), Integer::ONE));
            let mut builder = PolynomialBuilder::new(parameters, 1);
            builder.push_monomial(&vec![0; parameters.width()]);
            for power in 0..ring.field().degree() {
                let (numerator, denominator) = self.coordinate(term, power);
                builder.set_fraction(power, (numerator.clone(), denominator));
            }
            Fraction::whole(builder.finish())
        };
        let fractions = self.monomials().enumerate().map(constant).collect();
        ones.finish().with_fractions(fractions)
    }

    /// The polynomials over K that hold its numbers: itself, and the parts of its fractions.
    pub fn holders_of_numbers(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(self.fractions().iter().flat_map(Fraction::parts).map(|part| &**part))
    }
}

/// The distinct factors of all denominators, as they first occur.
pub fn distinct_factors(polynomials: &[Polynomial]) -> Vec<&Arc<Polynomial>> {
    let fractions = polynomials.iter().flat_map(Polynomial::fractions);
    let (mut addresses, mut values) = (FxHashSet::default(), FxHashSet::default());
    let factors = fractions.flat_map(|fraction| fraction.parts().skip(1));
    factors.filter(|factor| addresses.insert(Arc::as_ptr(factor)) && values.insert(*factor)).collect()
}

/// The multiple of a polynomial whose lead is a positive integer, and whose coordinates on the monomials in the generators
/// are coprime integers.
pub fn primitive(polynomial: &Polynomial, algebra: Algebra<'_>) -> Result<Polynomial> {
    let Algebra { ring, context, .. } = algebra;
    let monic =
        on_generators(algebra.product(polynomial, &polynomial.inverse_of_lead(ring, context)?)?, algebra)?;
    ring.field().on_powers(cleared(&monic, &common_denominator(&monic, context)?), context)
}

fn on_generators(polynomial: Polynomial, algebra: Algebra<'_>) -> Result<Polynomial> {
    let converted = algebra.ring.field().on_generators(std::slice::from_ref(&polynomial), algebra.context)?;
    Ok(converted.and_then(|mut copies| copies.pop()).unwrap_or(polynomial))
}

fn cleared(polynomial: &Polynomial, multiple: &Integer) -> Polynomial {
    let indices = vec![0; polynomial.numerators().len()];
    polynomial.with_coordinates(polynomial.cleared_by(multiple), indices, vec![Integer::from(1)])
}

impl Fraction {
    /// The numerator and the denominator, of one that [`Ring::for_output`] has given.
    pub fn as_output(&self) -> (&Polynomial, &Polynomial) {
        (&self.numerator, &self.denominator.powers()[0].0)
    }
}

/// A denominator that is multiplied out and made monic.
struct Expanded {
    monic: Polynomial,
    common_denominator: Integer,
    /// What has made it monic, unless it was.
    scale: Option<Polynomial>,
}

impl Expanded {
    fn new(denominator: &Factored, algebra: Algebra<'_>) -> Result<Self> {
        let Algebra { ring, context, .. } = algebra;
        let mut product = denominator.multiply(algebra.one(), algebra)?;
        let scale = (!product.is_monic()).then(|| product.inverse_of_lead(ring, context)).transpose()?;
        if let Some(scale) = &scale {
            product = algebra.product(&product, scale)?;
        }
        let monic = on_generators(product, algebra)?;
        Ok(Self { common_denominator: common_denominator(&monic, context)?, monic, scale })
    }
}

impl Ring {
    /// Copies in the form in which they go out; `None` if they have it. Their coordinates are on the monomials in the generators.
    /// A fraction has one factor in its denominator, whose lead is a positive integer, and all its coordinates are coprime integers.
    pub fn for_output(
        &self,
        polynomials: &[Polynomial],
        context: Context<'_>,
    ) -> Result<Option<Vec<Polynomial>>> {
        let Some(parameters) = self.parameter_ring() else {
            return self.field().on_generators(polynomials, context);
        };
        let denominators = polynomials.iter().flat_map(Polynomial::fractions).map(|it| &it.denominator);
        let expand =
            |denominator| Ok((denominator, Expanded::new(denominator, Algebra::new(parameters, context))?));
        let expanded = FxHashMap::from_iter(context.map(FxHashSet::from_iter(denominators), expand)?);
        let convert = |polynomial: &Polynomial| {
            let (algebra, mut memory) = (Algebra::new(parameters, context), context.reserve(0)?);
            let mut shared: FxHashMap<(*const Expanded, Integer), Arc<Polynomial>> = FxHashMap::default();
            let mut fractions = Vec::new();
            for Fraction { numerator, denominator } in polynomial.fractions() {
                context.check()?;
                let own = &expanded[denominator];
                memory.grow(numerator.bytes() + own.monic.bytes())?;
                let scaled = |scale| algebra.product(numerator, scale);
                let numerator =
                    own.scale.as_ref().map_or_else(|| Ok(Polynomial::clone(numerator)), scaled)?;
                let numerator = on_generators(numerator, algebra)?;
                let multiple = common_denominator(&numerator, context)?.lcm(&own.common_denominator);
                let denominator = shared
                    .entry((own, multiple.clone()))
                    .or_insert_with(|| cleared(&own.monic, &multiple).into());
                let denominator = Factored::of(Arc::clone(denominator));
                fractions.push(Fraction { numerator: cleared(&numerator, &multiple).into(), denominator });
            }
            Ok((polynomial.clone().with_fractions(fractions), memory))
        };
        Ok(Some(context.map(polynomials, convert)?.into_iter().map(|(copy, _memory)| copy).collect()))
    }
}
