//! Rational functions in the parameters: the coefficients of a polynomial over K(t₁, …, t_k).
//!
//! No gcd is ever taken here. A denominator is kept as a product, and a sum takes the highest power of each factor.
//! Invariants: all parts lie in the ring's [parameter ring](Ring::parameter_ring); no factor is zero, and no two of one
//! denominator are equal.

use super::{Polynomial, PolynomialBuilder, Ring};
use crate::arith::field::FiniteField;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_EXPONENT, exponent_overflow};
use crate::runtime::Context;
use crate::tuning::parameters::{WORK_OF_EXACT_PRODUCT, WORK_OF_TERM};
use std::borrow::Cow;
use std::cell::Cell;
use std::sync::Arc;

/// A product of powers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Factored(Vec<(Arc<Polynomial>, u32)>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    pub numerator: Arc<Polynomial>,
    pub denominator: Factored,
}

impl Factored {
    pub fn of(factor: Arc<Polynomial>) -> Self {
        Self(vec![(factor, 1)])
    }

    pub fn powers(&self) -> &[(Arc<Polynomial>, u32)] {
        &self.0
    }

    fn exponent_of(&self, factor: &Arc<Polynomial>) -> u32 {
        self.0.iter().find(|(own, _)| own == factor).map_or(0, |&(_, exponent)| exponent)
    }

    /// Multiplies by a power.
    pub fn push(&mut self, factor: &Arc<Polynomial>, exponent: u64) -> Result<()> {
        let total = exponent.saturating_add(self.exponent_of(factor).into());
        let total =
            u32::try_from(total).ok().filter(|&it| it <= MAX_EXPONENT).ok_or_else(exponent_overflow)?;
        match self.0.iter_mut().find(|(own, _)| own == factor) {
            Some((_, own)) => *own = total,
            None if total > 0 => self.0.push((Arc::clone(factor), total)),
            None => {}
        }
        Ok(())
    }

    /// This times a power of `other`.
    pub fn times(mut self, other: &Self, power: u32) -> Result<Self> {
        for (factor, exponent) in &other.0 {
            self.push(factor, u64::from(*exponent) * u64::from(power))?;
        }
        Ok(self)
    }

    /// The powers that `other` lacks.
    fn beyond(&self, other: &Self) -> Self {
        let excess = |(factor, exponent): &(Arc<Polynomial>, u32)| {
            let excess = exponent.saturating_sub(other.exponent_of(factor));
            (excess > 0).then(|| (Arc::clone(factor), excess))
        };
        Self(self.0.iter().filter_map(excess).collect())
    }

    /// `polynomial` times the product.
    pub fn multiply(&self, polynomial: Polynomial, algebra: Algebra<'_>) -> Result<Polynomial> {
        self.0.iter().try_fold(polynomial, |product, (factor, exponent)| {
            algebra.times_power(product, factor, *exponent)
        })
    }
}

/// Arithmetic in a ring of parameters. `spend` is told of each product of polynomials, before it is made.
#[derive(Clone, Copy)]
pub struct Algebra<'a> {
    pub ring: &'a Ring,
    pub context: Context<'a>,
    pub spend: &'a dyn Fn(usize) -> Result<()>,
}

impl<'a> Algebra<'a> {
    /// Within the call's limits alone.
    pub fn new(ring: &'a Ring, context: Context<'a>) -> Self {
        Self { ring, context, spend: &|_| Ok(()) }
    }

    /// Gives up once `work` has done more than `budget`, as a `Meter` counts.
    pub fn within<T>(self, budget: u64, work: impl FnOnce(Algebra<'_>) -> Result<T>) -> Result<T> {
        let left = Cell::new(budget / WORK_OF_EXACT_PRODUCT);
        let spend = &|products: usize| {
            let cost = products.saturating_add(2 * WORK_OF_TERM) as u64;
            left.set(left.get().checked_sub(cost).ok_or_else(Error::over_budget)?);
            self.context.check()
        };
        work(Algebra { spend, ..self })
    }

    pub fn one(self) -> Polynomial {
        Polynomial::of_monomial(self.ring, &vec![0; self.ring.width()])
    }

    /// Its cost is counted in products of short integers.
    pub fn product(self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
        let limbs = a.most_limbs().saturating_mul(b.most_limbs());
        let each = if limbs <= 1 { 1 } else { 4 + limbs / 16 };
        let (own, others) = (a.numerators().len(), b.numerators().len());
        (self.spend)(
            own.saturating_mul(others).saturating_mul(each).saturating_add(WORK_OF_TERM * (own + others)),
        )?;
        a.times(b, self.ring, self.context)
    }

    /// By halves, so that each term is copied few times.
    fn sum<'p>(self, summands: &[&'p Polynomial]) -> Result<Cow<'p, Polynomial>> {
        match summands {
            [] => Ok(Cow::Owned(PolynomialBuilder::new(self.ring, 0).finish())),
            [only] => Ok(Cow::Borrowed(only)),
            _ => {
                let (first, second) = summands.split_at(summands.len() / 2);
                self.sum(first)?.plus(&*self.sum(second)?, self.ring, self.context).map(Cow::Owned)
            }
        }
    }

    /// By halves too, so that few numerators are multiplied by each factor.
    fn sum_of_classes(self, classes: &[(&Factored, Vec<&Polynomial>)]) -> Result<(Polynomial, Factored)> {
        let (numerator, denominator) = match classes {
            [] => (self.sum(&[])?.into_owned(), Factored::default()),
            [(denominator, numerators)] => (self.sum(numerators)?.into_owned(), Factored::clone(denominator)),
            _ => {
                let (first, second) = classes.split_at(classes.len() / 2);
                let ((a, own), (b, other)) = (self.sum_of_classes(first)?, self.sum_of_classes(second)?);
                let missing = other.beyond(&own);
                let widened = [missing.multiply(a, self)?, own.beyond(&other).multiply(b, self)?];
                (self.sum(&widened.each_ref())?.into_owned(), own.times(&missing, 1)?)
            }
        };
        let denominator = if numerator.is_zero() { Factored::default() } else { denominator };
        Ok((numerator, denominator))
    }

    fn times_power(
        self,
        mut product: Polynomial,
        base: &Polynomial,
        mut exponent: u32,
    ) -> Result<Polynomial> {
        // Squaring pays only where the powers do not fill up.
        if base.len() > 1 {
            return (0..exponent).try_fold(product, |product, _| self.product(&product, base));
        }
        let mut square = base.clone();
        while exponent > 0 {
            if exponent % 2 == 1 {
                product = self.product(&product, &square)?;
            }
            exponent /= 2;
            if exponent > 0 {
                square = self.product(&square, &square)?;
            }
        }
        Ok(product)
    }
}

impl Fraction {
    pub fn whole(numerator: Polynomial) -> Self {
        Self { numerator: numerator.into(), denominator: Factored::default() }
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// Whether it is written as 1.
    pub fn is_one(&self) -> bool {
        self.denominator.0.is_empty() && self.numerator.is_constant() && self.numerator.is_monic()
    }

    /// The numerator, and each factor of the denominator.
    pub fn parts(&self) -> impl Iterator<Item = &Arc<Polynomial>> {
        [&self.numerator].into_iter().chain(self.denominator.0.iter().map(|(factor, _)| factor))
    }

    /// The same with each part converted.
    pub fn map(&self, mut convert: impl FnMut(&Arc<Polynomial>) -> Result<Arc<Polynomial>>) -> Result<Self> {
        let mut denominator = Factored::default();
        for (factor, exponent) in &self.denominator.0 {
            denominator.push(&convert(factor)?, (*exponent).into())?;
        }
        Ok(Self { numerator: convert(&self.numerator)?, denominator })
    }

    pub fn negated(&self) -> Self {
        Self { numerator: self.numerator.negated().into(), denominator: self.denominator.clone() }
    }

    pub fn times(&self, other: &Self, algebra: Algebra<'_>) -> Result<Self> {
        let numerator = algebra.product(&self.numerator, &other.numerator)?.into();
        Ok(Self { numerator, denominator: self.denominator.clone().times(&other.denominator, 1)? })
    }

    pub fn sum(summands: &[Self], algebra: Algebra<'_>) -> Result<Self> {
        if let [only] = summands {
            return Ok(only.clone());
        }
        // Those with one denominator are added first, so that they share a product.
        let mut classes: Vec<(&Factored, Vec<&Polynomial>)> = Vec::new();
        for Self { numerator, denominator: own } in summands {
            (algebra.spend)(WORK_OF_TERM * numerator.numerators().len() + classes.len())?;
            match classes.iter_mut().find(|(known, _)| *known == own) {
                Some((_, numerators)) => numerators.push(numerator),
                None => classes.push((own, vec![numerator])),
            }
        }
        classes.sort_by_key(|(own, _)| own.0.iter().map(|&(_, exponent)| u64::from(exponent)).sum::<u64>());
        let (numerator, denominator) = algebra.sum_of_classes(&classes)?;
        Ok(Self { numerator: numerator.into(), denominator })
    }

    /// The same without the factors that are found to divide the numerator.
    pub fn cancelled(self, algebra: Algebra<'_>) -> Result<Self> {
        let (mut numerator, mut denominator) = (self.numerator, Factored::default());
        for (factor, mut exponent) in self.denominator.0 {
            if let Some(parameter) = factor.monomial(0).iter().position(|&it| it > 0)
                && *factor == Polynomial::of_variable(algebra.ring, parameter)
            {
                let common = numerator.monomials().map(|it| it[parameter]).fold(exponent, u32::min);
                if common > 0 {
                    (algebra.spend)(WORK_OF_TERM * numerator.numerators().len())?;
                    numerator = numerator
                        .moved(algebra.ring, |_, new| new[parameter] -= common, algebra.context)?
                        .into();
                    exponent -= common;
                }
            }
            while exponent > 0
                && let Some(quotient) = algebra.exact_quotient(&numerator, &factor)?
            {
                (numerator, exponent) = (quotient.into(), exponent - 1);
            }
            denominator.push(&factor, exponent.into())?;
        }
        Ok(Self { numerator, denominator })
    }

    /// Its denominator has the parameters that divide the old numerator, and the rest of that, made monic.
    pub fn inverse(&self, algebra: Algebra<'_>) -> Result<Self> {
        let Algebra { ring, context, .. } = algebra;
        if self.is_zero() {
            return Err(Error::new(ErrorKind::InvalidInput, "division by zero"));
        }
        let least = |parameter| self.numerator.monomials().map(|it| it[parameter]).min().unwrap_or(0);
        let content = Vec::from_iter((0..ring.variable_count()).map(least));
        let lowered =
            |_: &[u32], new: &mut [u32]| new.iter_mut().zip(&content).for_each(|(it, least)| *it -= least);
        let rest = self.numerator.moved(ring, lowered, context)?;
        let scale = rest.inverse_of_lead(ring, context)?;
        let mut denominator = Factored::default();
        for (parameter, &exponent) in content.iter().enumerate().filter(|(_, exponent)| **exponent > 0) {
            denominator.push(&Polynomial::of_variable(ring, parameter).into(), exponent.into())?;
        }
        if !rest.is_constant() {
            denominator.push(&algebra.product(&rest, &scale)?.into(), 1)?;
        }
        Ok(Self { numerator: self.denominator.multiply(scale, algebra)?.into(), denominator })
    }

    /// The value modulo p, with `root` put in for a. `None` if a denominator vanishes.
    pub fn evaluate<F: FiniteField>(
        &self,
        field: F,
        root: F::Residue,
        point: &[F::Residue],
    ) -> Option<F::Residue> {
        let one = F::Residue::from(1);
        let value = |polynomial: &Polynomial| {
            let terms = polynomial.monomials().zip(polynomial.evaluate_coefficients(field, root)?);
            Some(terms.fold(Default::default(), |sum: F::Residue, (monomial, coefficient)| {
                let powers = point.iter().zip(monomial).map(|(&value, &exponent)| field.pow(value, exponent));
                field.reduce(field.accumulate(
                    sum.into(),
                    coefficient,
                    powers.fold(one, |a, b| field.mul(a, b)),
                ))
            }))
        };
        let mut denominator = one;
        for (factor, exponent) in &self.denominator.0 {
            denominator = field.mul(denominator, field.pow(value(factor)?, *exponent));
        }
        Some(field.mul(value(&self.numerator)?, field.inverse(denominator)?))
    }
}

/// The values of the parameters at a place. They look random, and the prime alone decides them.
pub fn point_of_place<F: FiniteField>(field: F, parameters: usize) -> Vec<F::Residue> {
    // The generator SplitMix64 of Steele, Lea and Flood, seeded with p − 1.
    let seed: u64 = field.neg(1.into()).into();
    let mixed = |index: u64| {
        let mut z = seed.wrapping_add(index.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        z = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        field.reduce(z ^ z >> 31)
    };
    (1..=parameters as u64).map(mixed).collect()
}
