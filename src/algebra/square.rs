//! The square of a polynomial over K, on integer coordinates over one denominator.

use super::division::multiples;
use super::{Polynomial, PolynomialBuilder, Ring, common_denominator};
use crate::error::Result;
use crate::limits::{MAX_EXPONENT, exponent_overflow};
use crate::runtime::Context;
use rug::ops::Pow;
use rug::{Complete, Integer};
use rustc_hash::FxHashMap;

impl Polynomial {
    pub fn squared(&self, ring: &Ring, context: Context<'_>) -> Result<Self> {
        if self.monomials().flatten().any(|&exponent| exponent > MAX_EXPONENT / 2) {
            return Err(exponent_overflow());
        }
        let (field, degree, common) =
            (ring.field(), ring.field().degree(), common_denominator(self, context)?);
        let term_bytes =
            4 * ring.width() + degree * (48 + 16 * (self.most_limbs() + common.as_limbs().len()));
        let mut memory = context.reserve((self.len() + degree) * term_bytes)?;
        let cleared = |(numerator, denominator): (&Integer, &Integer)| {
            common.div_exact_ref(denominator).complete() * numerator
        };
        let elements = context.map(0..self.len(), |term| {
            Ok(Vec::from_iter((0..degree).map(|it| cleared(self.coordinate(term, it)))))
        })?;
        let mut sums: FxHashMap<Vec<u32>, Vec<Integer>> = FxHashMap::default();
        for (i, element) in elements.iter().enumerate() {
            let rows = multiples(field, element);
            for (j, other) in elements.iter().enumerate() {
                context.check()?;
                let monomial = self.monomial(i).iter().zip(self.monomial(j)).map(|(a, b)| a + b).collect();
                let sum = sums.entry(monomial).or_insert_with(|| vec![Integer::new(); degree]);
                for (x, row) in other.iter().zip(&rows) {
                    sum.iter_mut().zip(row).for_each(|(sum, y)| *sum += x * y);
                }
            }
            memory.resize((sums.len() + 2 * self.len() + degree) * term_bytes)?;
        }
        let mut terms =
            Vec::from_iter(sums.into_iter().filter(|(_, sum)| sum.iter().any(|it| !it.is_zero())));
        context.sort(&mut terms, &|(a, _), (b, _)| ring.order().compare(b, a))?;
        let denominator = field.minimal_polynomial()[degree].clone().pow(degree as u32 - 1) * common.square();
        let mut builder = PolynomialBuilder::new(ring, terms.len());
        for (monomial, sum) in terms {
            context.check()?;
            builder.push_monomial(&monomial);
            sum.into_iter()
                .enumerate()
                .for_each(|(power, it)| builder.set_coordinate(power, (it, &denominator).into()));
        }
        Ok(builder.finish())
    }
}
