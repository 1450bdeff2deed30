//! The denominators of a basis as products of powers of a few common factors.
//!
//! Along a chain of reductions denominators multiply, and where chains meet they take the lcm. On exponent
//! vectors these are a sum and a maximum. Invariant: at every finite place, a coefficient of an element is
//! at most as large as one over the product of its factors.

use super::logarithm::log_above;
use super::places::{SimplePoles, simple_poles};
use crate::algebra::{NumberField, Polynomial};
use crate::error::Result;
use crate::runtime::Context;
use rug::Integer;
use rustc_hash::{FxHashMap, FxHashSet};

/// Past this many factors the exponent vectors cost more than they save, and one lcm stands for all.
const MOST_FACTORS: usize = 256;

pub struct Factors {
    /// For each factor, an upper logarithm of its norm. The last is the denominator of the generator a.
    pub norms: Vec<i64>,
    /// For each element, the exponent of each factor.
    pub exponents: Vec<Vec<i64>>,
}

/// The least common denominator of a polynomial's coordinates.
pub fn common_denominator(polynomial: &Polynomial, context: Context<'_>) -> Result<Integer> {
    let mut common = polynomial.denominators().iter().max().cloned().unwrap_or_else(|| Integer::from(1));
    for denominator in polynomial.denominators() {
        if !common.is_divisible(denominator) {
            context.check()?;
            common.lcm_mut(denominator);
        }
    }
    Ok(common)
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
        base.iter().rev().for_each(|factor| _ = number.remove_factor_mut(factor));
        if number == 1 {
            continue;
        }
        let shared =
            base.iter().map(|factor| Integer::from(factor.gcd_ref(&number))).enumerate().find(|s| s.1 != 1);
        match shared {
            Some((index, gcd)) => pending.extend([number, base.swap_remove(index).div_exact(&gcd), gcd]),
            None if base.len() == MOST_FACTORS => return Ok(None),
            None => base.push(number),
        }
    }
    Ok(Some(base))
}

impl Factors {
    /// `denominators` has the common denominator of each element.
    pub fn new(
        field: &NumberField,
        basis: &[Polynomial],
        denominators: &[Integer],
        context: Context<'_>,
    ) -> Result<Self> {
        let degree = field.degree();
        let poles =
            context.map(basis.iter().zip(denominators), |(g, d)| simple_poles(field, g, d, context))?;
        let parts = |(poles, d): (&SimplePoles, &Integer)| {
            [d.div_exact_ref(&poles.modulus).into(), poles.modulus.clone()]
        };
        let parts: Vec<Integer> = poles.iter().zip(denominators).flat_map(parts).collect();
        let mut factors = match coprime_base(&parts, context)? {
            Some(base) => Self::over_base(degree, &base, &poles, denominators, context)?,
            None => {
                let lcm = denominators
                    .iter()
                    .try_fold(Integer::from(1), |lcm, d| context.check().map(|()| lcm.lcm(d)))?;
                let exponents =
                    denominators.iter().map(|denominator| vec![i64::from(*denominator != 1)]).collect();
                Self { norms: vec![degree as i64 * log_above(&lcm)], exponents }
            }
        };
        // By Gauss's lemma, the denominator ideal of a has the leading coefficient of f for its norm.
        factors.norms.push(log_above(&field.minimal_polynomial()[degree]));
        for (exponents, element) in factors.exponents.iter_mut().zip(basis) {
            exponents.resize(factors.norms.len() - 1, 0);
            exponents.push(highest_power(element, degree));
        }
        Ok(factors)
    }

    /// A factor is a number b of the base, of norm b^d, or the ideal (b, a − root), of norm b.
    fn over_base(
        degree: usize,
        base: &[Integer],
        poles: &[SimplePoles],
        denominators: &[Integer],
        context: Context<'_>,
    ) -> Result<Self> {
        let powers = context.map(poles.iter().zip(denominators), |(poles, denominator)| {
            let mut rest = denominator.clone();
            let powers = base.iter().map(|b| (b, rest.remove_factor_mut(b))).filter(|power| power.1 > 0);
            let root = |b: &Integer| poles.modulus.is_divisible(b).then(|| poles.root.clone().modulo(b));
            let powers: Vec<_> = powers.map(|(b, exponent)| ((b, root(b)), exponent)).collect();
            assert_eq!(rest, 1, "the base spans every denominator");
            Ok(powers)
        })?;
        let mut factors = Self { norms: Vec::new(), exponents: Vec::new() };
        let mut index_of = FxHashMap::default();
        for powers in powers {
            let mut exponents = Vec::new();
            for ((b, root), exponent) in powers {
                let index = *index_of.entry((b, root)).or_insert_with_key(|(b, root)| {
                    factors.norms.push(log_above(b) * if root.is_some() { 1 } else { degree as i64 });
                    factors.norms.len() - 1
                });
                exponents.resize(exponents.len().max(index + 1), 0);
                exponents[index] = exponent.into();
            }
            factors.exponents.push(exponents);
        }
        Ok(factors)
    }
}
