//! The denominators of a basis as products of powers of a few common factors: Lemma 3 of `docs/guarantees.md`.
//!
//! Along a chain of reductions denominators multiply, and where chains meet they take the lcm. On exponent
//! vectors these are a sum and a maximum. Invariant: at every prime ideal, a coefficient of an element is
//! at most as large as one over the product of its factors.

use super::logarithm::log_above;
use super::poles::{SimplePoles, simple_poles};
use crate::algebra::{NumberField, Polynomial};
use crate::error::Result;
use crate::runtime::Context;
use crate::tuning::exact_test::MOST_FACTORS;
use rug::Integer;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Factors {
    /// For each factor, an upper logarithm of its norm. The last is the denominator of the generator a.
    pub norms: Vec<i64>,
    /// For each element, the exponent of each factor.
    pub exponents: Vec<Vec<i64>>,
}

/// The highest power of a in any coefficient.
pub fn highest_power(polynomial: &Polynomial, degree: usize) -> i64 {
    let highest = |term: &[Integer]| term.iter().rposition(|numerator| !numerator.is_zero());
    polynomial.numerators().chunks(degree).filter_map(highest).max().unwrap_or(0) as i64
}

/// Pairwise coprime numbers of which each of `numbers` is a product of powers, if few enough do.
fn coprime_base(numbers: &[Integer], context: Context<'_>) -> Result<Option<Vec<Integer>>> {
    let mut base: Vec<Integer> = Vec::new();
    let mut pending: Vec<Integer> = numbers.iter().rev().cloned().collect();
    let mut seen = FxHashSet::default();
    pending.retain(|number| seen.insert(number.clone()));
    while let Some(mut number) = pending.pop() {
        context.check()?;
        for factor in base.iter().rev() {
            number.remove_factor_mut(factor);
        }
        if number == 1 {
            continue;
        }
        let mut gcds = base.iter().map(|factor| Integer::from(factor.gcd_ref(&number))).enumerate();
        match gcds.find(|(_, gcd)| *gcd != 1) {
            Some((index, gcd)) => pending.extend([number, base.swap_remove(index).div_exact(&gcd), gcd]),
            None if base.len() == MOST_FACTORS => return Ok(None),
            None => base.push(number),
        }
    }
    Ok(Some(base))
}

/// A number b of the coprime base, of norm b^d. With a root it is the ideal (b, a − root), of norm b.
#[derive(PartialEq, Eq, Hash)]
struct Factor<'a> {
    number: &'a Integer,
    root: Option<Integer>,
}

impl Factor<'_> {
    fn log_of_norm(&self, degree: usize) -> i64 {
        log_above(self.number) * if self.root.is_some() { 1 } else { degree as i64 }
    }
}

/// The factors of one element's denominator, with their exponents.
fn factorise<'a>(denominator: &Integer, poles: &SimplePoles, base: &'a [Integer]) -> Vec<(Factor<'a>, u32)> {
    let mut rest = denominator.clone();
    let mut powers = Vec::new();
    for number in base {
        let exponent = rest.remove_factor_mut(number);
        if exponent > 0 {
            let root = poles.modulus.is_divisible(number).then(|| poles.root.clone().modulo(number));
            powers.push((Factor { number, root }, exponent));
        }
    }
    assert_eq!(rest, 1, "the base spans every denominator");
    powers
}

impl Factors {
    /// `denominators` has the common denominator of each element.
    pub fn new(
        field: &NumberField,
        basis: &[&Polynomial],
        denominators: &[Integer],
        context: Context<'_>,
    ) -> Result<Self> {
        let degree = field.degree();
        let poles_of = |(element, denominator)| simple_poles(field, element, denominator, context);
        let poles = context.map(basis.iter().copied().zip(denominators), poles_of)?;
        let mut parts = Vec::new();
        for (poles, denominator) in poles.iter().zip(denominators) {
            parts.push(denominator.div_exact_ref(&poles.modulus).into());
            parts.push(poles.modulus.clone());
        }
        let mut factors = match coprime_base(&parts, context)? {
            Some(base) => {
                let over_base = |(denominator, poles)| Ok(factorise(denominator, poles, &base));
                Self::numbered(context.map(denominators.iter().zip(&poles), over_base)?, degree)
            }
            None => Self::of_lcm(denominators, degree, context)?,
        };
        // By Gauss's lemma, the denominator ideal of a has the leading coefficient of f for its norm.
        let rational_factors = factors.norms.len();
        factors.norms.push(log_above(&field.minimal_polynomial()[degree]));
        for (exponents, element) in factors.exponents.iter_mut().zip(basis) {
            exponents.resize(rational_factors, 0);
            exponents.push(highest_power(element, degree));
        }
        Ok(factors)
    }

    /// One factor for all elements.
    fn of_lcm(denominators: &[Integer], degree: usize, context: Context<'_>) -> Result<Self> {
        let mut lcm = Integer::from(1);
        for denominator in denominators {
            context.check()?;
            lcm.lcm_mut(denominator);
        }
        let exponents = denominators.iter().map(|denominator| vec![i64::from(*denominator != 1)]).collect();
        Ok(Self { norms: vec![degree as i64 * log_above(&lcm)], exponents })
    }

    /// Numbers the factors as they first come. An element's exponents end with its last factor.
    fn numbered(elements: Vec<Vec<(Factor<'_>, u32)>>, degree: usize) -> Self {
        let mut factors = Self { norms: Vec::new(), exponents: Vec::new() };
        let mut index_of = FxHashMap::default();
        for powers in elements {
            let mut exponents = Vec::new();
            for (factor, exponent) in powers {
                let index = *index_of.entry(factor).or_insert_with_key(|factor| {
                    factors.norms.push(factor.log_of_norm(degree));
                    factors.norms.len() - 1
                });
                exponents.resize(exponents.len().max(index + 1), 0);
                exponents[index] = exponent.into();
            }
            factors.exponents.push(exponents);
        }
        factors
    }
}
