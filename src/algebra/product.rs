//! Exact sums and products of polynomials over K, such as the numerators and denominators of [fractions](super::Fraction).

use super::{Polynomial, PolynomialBuilder, Ring, common_denominator};
use crate::error::Result;
use crate::limits::{MAX_EXPONENT, check_number_bits, exponent_overflow};
use crate::runtime::{Context, Memory};
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;
use std::hash::Hash;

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
        let (own, others) = (common_denominator(self, context)?, common_denominator(other, context)?);
        let limbs = self.most_limbs() + other.most_limbs() + own.as_limbs().len() + others.as_limbs().len();
        check_number_bits(16 * limbs as u64)?;
        let term_bytes = 4 * ring.width() + 64 + 2 * ring.field().degree() * (48 + 8 * limbs);
        let memory = context.reserve((self.len() + other.len()).saturating_mul(term_bytes))?;
        let mut product = Product { factors: [self, other], ring, limbs, term_bytes, memory, context };
        let cleared = [self.cleared_by(&own), other.cleared_by(&others)];
        let bits =
            |integers: &Vec<Integer>| integers.iter().map(Integer::significant_bits).max().unwrap_or(0);
        let sum_bits = cleared.iter().map(bits).sum::<u32>() + cleared[0].len().max(1).ilog2() + 1;

        let degrees = self.degrees(ring.width()).into_iter().zip(other.degrees(ring.width()));
        let radices = Vec::from_iter(degrees.map(|(a, b)| u64::from(a) + u64::from(b) + 1));
        if radices.iter().any(|&radix| radix > u64::from(MAX_EXPONENT) + 1) {
            return Err(exponent_overflow());
        }
        // A monomial's key is the number that has its exponents for digits, so keys add.
        let sums = if sum_bits < i128::BITS
            && radices.iter().try_fold(1u64, |all, &it| all.checked_mul(it)).is_some()
        {
            let key = |monomial: &[u32]| {
                monomial.iter().zip(&radices).fold(0, |key, (&it, &radix)| key * radix + u64::from(it))
            };
            let words =
                cleared.map(|integers| Vec::from_iter(integers.iter().map(Integer::to_i128_wrapping)));
            product.sums(key, |a, b| a + b, &words, |sum: &mut i128, a, b| *sum += a * b)?
        } else {
            let add = |a: &Vec<u32>, b: &Vec<u32>| a.iter().zip(b).map(|(a, b)| a + b).collect();
            product.sums(<[u32]>::to_vec, add, &cleared, |sum: &mut Integer, a, b| *sum += a * b)?
        };
        product.finish(sums, &(own * others))
    }
}

struct Product<'p> {
    factors: [&'p Polynomial; 2],
    ring: &'p Ring,
    limbs: usize,
    term_bytes: usize,
    memory: Memory<'p>,
    context: Context<'p>,
}

/// The monomials of a product, end to end; for each its coordinates, before they are reduced modulo f; and their numbers in the
/// order `lp`.
type Sums = (Vec<u32>, Vec<Integer>, Vec<usize>);

impl Product<'_> {
    fn sums<Key: Ord + Hash + Send, Number: Clone + Default + Into<Integer>>(
        &mut self,
        key: impl Fn(&[u32]) -> Key,
        add_keys: impl Fn(&Key, &Key) -> Key,
        [left, right]: &[Vec<Number>; 2],
        add_product: impl Fn(&mut Number, &Number, &Number),
    ) -> Result<Sums> {
        let ([first, second], degree) = (self.factors, self.ring.field().degree());
        let keys = Vec::from_iter(second.monomials().map(&key));
        let (mut starts, mut monomials, mut sums) = (FxHashMap::default(), Vec::new(), Vec::new());
        let mut work = 0;
        for (a, xs) in first.monomials().zip(left.chunks(degree)) {
            let own = key(a);
            for ((term, other), ys) in keys.iter().enumerate().zip(right.chunks(degree)) {
                work += degree * degree * self.limbs;
                if work > 1 << 16 {
                    work = 0;
                    self.context.check()?;
                }
                let start = *starts.entry(add_keys(&own, other)).or_insert(sums.len());
                if start == sums.len() {
                    self.memory.grow(self.term_bytes)?;
                    monomials.extend(a.iter().zip(second.monomial(term)).map(|(a, b)| a + b));
                    sums.resize(start + 2 * degree - 1, Number::default());
                }
                for (shift, x) in xs.iter().enumerate() {
                    sums[start + shift..].iter_mut().zip(ys).for_each(|(sum, y)| add_product(sum, x, y));
                }
            }
        }
        let mut starts = Vec::from_iter(starts);
        self.context.sort(&mut starts, &|a, b| b.0.cmp(&a.0))?;
        let terms = starts.into_iter().map(|(_, start)| start / (2 * degree - 1));
        Ok((monomials, sums.into_iter().map(Into::into).collect(), terms.collect()))
    }

    fn finish(self, (monomials, mut sums, mut terms): Sums, denominator: &Integer) -> Result<Polynomial> {
        let Self { ring, context, .. } = self;
        let monomial = |term: usize| &monomials[term * ring.width()..][..ring.width()];
        let (len, compare) = (2 * ring.field().degree() - 1, |&a: &usize, &b: &usize| {
            ring.order().compare(monomial(b), monomial(a))
        });
        if !terms.is_sorted_by(|a, b| compare(a, b).is_le()) {
            context.sort(&mut terms, &compare)?;
        }
        let mut builder = PolynomialBuilder::new(ring, terms.len());
        for (index, term) in terms.into_iter().enumerate() {
            let (monomial, sum) = (monomial(term), &mut sums[term * len..][..len]);
            if index % 64 == 0 || self.limbs > 64 {
                context.check()?;
            }
            let element =
                ring.field().reduce(sum.iter_mut().map(|it| std::mem::take(it).into()).collect(), context)?;
            if element.iter().any(|it| !it.is_zero()) {
                builder.push_monomial(monomial);
                for (power, coordinate) in element.into_iter().enumerate() {
                    builder.set_coordinate(
                        power,
                        if *denominator == 1 { coordinate } else { coordinate / denominator },
                    );
                }
            }
        }
        Ok(builder.finish())
    }
}

impl Polynomial {
    /// The sum of two polynomials, by merging.
    pub fn plus(&self, other: &Self, ring: &Ring, context: Context<'_>) -> Result<Self> {
        let _memory = context.reserve(self.bytes() + other.bytes())?;
        let (mut builder, degree) =
            (PolynomialBuilder::new(ring, self.len().max(other.len())), ring.field().degree());
        let (mut own, mut others, mut element) = (0, 0, Vec::new());
        while own < self.len() || others < other.len() {
            if (own + others) % 256 < 2 || self.most_limbs() > 64 {
                context.check()?;
            }
            let order = match (own < self.len(), others < other.len()) {
                (true, true) => ring.order().compare(self.monomial(own), other.monomial(others)),
                (is_own, is_other) => is_own.cmp(&is_other),
            };
            let (source, term) = if order.is_ge() { (self, own) } else { (other, others) };
            if order.is_eq() {
                let sum = |power| match (self.coordinate(own, power), other.coordinate(others, power)) {
                    ((a, one), (b, unit)) if *one == 1 && *unit == 1 => Rational::from(Integer::from(a + b)),
                    (a, b) => Rational::from(a) + Rational::from(b),
                };
                element.extend((0..degree).map(sum));
                if element.iter().any(|it| !it.is_zero()) {
                    builder.push_monomial(source.monomial(term));
                    element.drain(..).enumerate().for_each(|(power, it)| builder.set_coordinate(power, it));
                }
                element.clear();
            } else {
                builder.push_monomial(source.monomial(term));
                for power in 0..degree {
                    let (numerator, denominator) = source.coordinate(term, power);
                    builder.set_fraction(power, (numerator.clone(), denominator));
                }
            }
            (own, others) = (own + usize::from(order.is_ge()), others + usize::from(order.is_le()));
        }
        Ok(builder.finish())
    }
}
