//! Exact products of polynomials over K, for the numerators and denominators of [fractions](super::Fraction).

use super::{Polynomial, PolynomialBuilder, Ring, common_denominator};
use crate::error::Result;
use crate::limits::{MAX_EXPONENT, check_number_bits, exponent_overflow};
use crate::runtime::Context;
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

impl Polynomial {
    pub fn of_monomial(ring: &Ring, monomial: &[u32]) -> Self {
        let mut builder = PolynomialBuilder::new(ring, 1);
        builder.push_monomial(monomial);
        builder.set_fraction(0, (Integer::from(1), Integer::ONE));
        builder.finish().over_parameters_of(ring)
    }

    pub fn of_variable(ring: &Ring, variable: usize) -> Self {
        Self::of_monomial(ring, &Vec::from_iter((0..ring.width()).map(|it| u32::from(it == variable))))
    }

    /// Whether it is a constant other than zero. The order must be global.
    pub fn is_constant(&self) -> bool {
        !self.is_zero() && self.monomial(0).iter().all(|&exponent| exponent == 0)
    }

    pub fn negated(&self) -> Self {
        let numerators = self.numerators().iter().map(|it| Integer::from(-it)).collect();
        self.with_coordinates(numerators, self.denominator_indices().to_vec(), self.denominators().to_vec())
    }

    /// The inverse of the leading coefficient, as a constant.
    pub fn inverse_of_lead(&self, ring: &Ring, context: Context<'_>) -> Result<Self> {
        let lead =
            Vec::from_iter((0..ring.field().degree()).map(|power| Rational::from(self.coordinate(0, power))));
        let mut builder = PolynomialBuilder::new(ring, 1);
        builder.push_monomial(&vec![0; ring.width()]);
        for (power, coordinate) in ring.field().inverse(&lead, context)?.into_iter().enumerate() {
            builder.set_coordinate(power, coordinate);
        }
        Ok(builder.finish())
    }

    /// The coordinates times a multiple of their denominators.
    pub fn cleared_by(&self, multiple: &Integer) -> Vec<Integer> {
        let cofactors = Vec::from_iter(self.denominators().iter().map(|it| Integer::from(multiple / it)));
        let cleared =
            |(numerator, &index): (&Integer, &u32)| Integer::from(numerator * &cofactors[index as usize]);
        self.numerators().iter().zip(self.denominator_indices()).map(cleared).collect()
    }

    pub fn times(&self, other: &Self, ring: &Ring, context: Context<'_>) -> Result<Self> {
        let (field, degree) = (ring.field(), ring.field().degree());
        let (own, others) = (common_denominator(self, context)?, common_denominator(other, context)?);
        let limbs = self.most_limbs() + other.most_limbs() + own.as_limbs().len() + others.as_limbs().len();
        check_number_bits(16 * limbs as u64)?;
        let term_bytes = 4 * ring.width() + 64 + 2 * degree * (48 + 8 * limbs);
        let mut memory = context.reserve((self.len() + other.len()).saturating_mul(term_bytes))?;
        let (left, right) = (self.cleared_by(&own), other.cleared_by(&others));

        // Each monomial has the coefficients of a product before it is reduced modulo f.
        let mut sums: FxHashMap<Vec<u32>, Vec<Integer>> = FxHashMap::default();
        let (mut monomial, mut work) = (Vec::new(), 0);
        for (a, xs) in self.monomials().zip(left.chunks(degree)) {
            for (b, ys) in other.monomials().zip(right.chunks(degree)) {
                work += degree * degree * limbs;
                if work > 1 << 14 {
                    work = 0;
                    context.check()?;
                }
                monomial.clear();
                monomial.extend(a.iter().zip(b).map(|(a, b)| a + b));
                let sum = match sums.get_mut(&monomial) {
                    Some(sum) => sum,
                    None if monomial.iter().any(|&it| it > MAX_EXPONENT) => return Err(exponent_overflow()),
                    None => {
                        memory.grow(term_bytes)?;
                        sums.entry(monomial.clone()).or_insert(vec![Integer::new(); 2 * degree - 1])
                    }
                };
                for (shift, x) in xs.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
                    sum[shift..].iter_mut().zip(ys).for_each(|(total, y)| *total += x * y);
                }
            }
        }

        let (mut terms, denominator) = (Vec::from_iter(sums), own * others);
        context.sort(&mut terms, &|(a, _), (b, _)| ring.order().compare(b, a))?;
        let mut builder = PolynomialBuilder::new(ring, terms.len());
        for (monomial, sum) in terms {
            context.check()?;
            let element = field.reduce(sum.into_iter().map(Rational::from).collect(), context)?;
            if element.iter().any(|it| !it.is_zero()) {
                builder.push_monomial(&monomial);
                element
                    .into_iter()
                    .enumerate()
                    .for_each(|(power, it)| builder.set_coordinate(power, it / &denominator));
            }
        }
        Ok(builder.finish())
    }
}
