//! Products, quotients and powers of sums. What would be too large is refused before it is begun.

use super::budget::Allocation;
use super::sum::{Sum, divisor_slot, key_width, limbs, product_cost, raise, stride, term_bytes};
use crate::algebra::{Ring, rational_bits};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_EXPONENT, check_number_bits, exponent_overflow};
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A sum of products. Those of integers are kept apart, since they need no gcd.
#[derive(Default)]
struct Total {
    integer: Integer,
    fraction: Option<Rational>,
}

impl Total {
    /// Adds x·y, and gives the bytes by which that made the total grow.
    fn add_product(&mut self, x: &Rational, y: &Rational) -> usize {
        let size = |total: &Self| total.integer.as_limbs().len() + total.fraction.as_ref().map_or(0, limbs);
        let before = size(self);
        if x.denom().as_limbs() == [1] && y.denom().as_limbs() == [1] {
            self.integer += x.numer() * y.numer();
        } else {
            *self.fraction.get_or_insert_default() += Rational::from(x * y);
        }
        8 * size(self).saturating_sub(before)
    }
}

/// Adds up products, joining equal terms as they come.
struct Accumulator<'c> {
    terms: FxHashMap<Box<[u32]>, Total>,
    allocation: Allocation<'c>,
}

impl<'c> Accumulator<'c> {
    fn like(sum: &Sum<'c>) -> Self {
        Self { terms: FxHashMap::default(), allocation: Allocation::new(sum.budget()) }
    }

    fn add_product(&mut self, ring: &Ring, a: &Sum, b: &Sum) -> Result<()> {
        let (width, stride) = (ring.width(), stride(ring));
        let mean_limbs = |sum: &Sum| sum.terms().map(|(_, c)| limbs(c)).sum::<usize>() / sum.len().max(1);
        let cost = product_cost(mean_limbs(a), mean_limbs(b)) + stride / 32;
        self.allocation.budget.foresee(a.len().saturating_mul(b.len()).saturating_mul(cost), 0)?;
        let longest = |sum: &Sum| sum.terms().map(|(_, c)| rational_bits(c)).max().unwrap_or(0);
        check_number_bits(longest(a) + longest(b))?;
        let (mut term, divisor) = (vec![0; stride], divisor_slot(ring));
        for (left, x) in a.terms() {
            for (right, y) in b.terms() {
                self.allocation.budget.spend(cost)?;
                term.copy_from_slice(left);
                right
                    .iter()
                    .enumerate()
                    .try_for_each(|(slot, &exponent)| raise(&mut term, width, slot, exponent))?;
                if let Some(slot) = divisor {
                    term[slot] = self.allocation.budget.divisor_product(left[slot], right[slot], 1)?;
                }
                let bytes = match self.terms.get_mut(term.as_slice()) {
                    Some(total) => total.add_product(x, y),
                    // The table's slot and the key's allocation cost about as much again as a small term.
                    None => {
                        self.terms.entry(term.as_slice().into()).or_default().add_product(x, y)
                            + term_bytes(stride, 0)
                            + term_bytes(0, 0)
                    }
                };
                self.allocation.grow(bytes)?;
            }
        }
        Ok(())
    }

    fn finish(self, ring: &Ring) -> Result<Sum<'c>> {
        let mut sum = Sum::zero(ring, &self.allocation.budget);
        drop(self.allocation);
        for (term, total) in self.terms {
            sum.push(total.fraction.unwrap_or_default() + total.integer)?.copy_from_slice(&term);
        }
        sum.collect(ring)
    }
}

/// The collected product of two sums.
pub fn product<'c>(ring: &Ring, a: &Sum<'c>, b: &Sum<'c>) -> Result<Sum<'c>> {
    let mut accumulator = Accumulator::like(a);
    accumulator.add_product(ring, a, b)?;
    accumulator.finish(ring)
}

pub fn multiply<'c>(ring: &Ring, a: Sum<'c>, b: Sum<'c>) -> Result<Sum<'c>> {
    product(ring, &a.collect(ring)?, &b.collect(ring)?)
}

/// The inverse of an element of the coefficient field, or `None` for a sum that is not one.
pub fn invert<'c>(ring: &Ring, sum: Sum<'c>) -> Result<Option<Sum<'c>>> {
    let mut inverse = Sum::zero(ring, sum.budget());
    if let Some(parameters) = ring.parameter_ring() {
        let value = sum.finish(ring, &mut Allocation::new(inverse.budget()))?;
        let is_element = value.monomials().flatten().all(|&exponent| exponent == 0);
        return is_element
            .then(|| Sum::inverse_of_lead(ring, parameters, &value, inverse.budget()))
            .transpose();
    }
    let Some(element) = sum.into_element(ring)? else { return Ok(None) };
    inverse.push_element(
        ring,
        &vec![0; ring.width()],
        ring.field().in_generators().inverse(&element, inverse.budget().context)?,
    )?;
    Ok(Some(inverse))
}

/// A power, as Σ C(n, k)·t^(n−k)·r^k for the leading term t and the rest r. For a sparse base this takes
/// a few products for each term of the result, where repeated multiplication takes about n.
pub fn power<'c>(ring: &Ring, base: Sum<'c>, exponent: u32) -> Result<Sum<'c>> {
    if base.is_vector() {
        return Err(Error::new(ErrorKind::InvalidInput, "a vector cannot be raised to a power"));
    }
    let budget = Rc::clone(base.budget());
    let base = base.with_fractions_added(ring)?.collect(ring)?;
    let shape = Shape::of(ring, &base);
    if shape.degrees.iter().any(|&degree| degree * f64::from(exponent) > f64::from(MAX_EXPONENT)) {
        return Err(exponent_overflow());
    }
    let term = |monomial: &[u32], element: Vec<Rational>| -> Result<Sum<'c>> {
        let mut sum = Sum::zero(ring, &budget);
        sum.push_element(ring, monomial, element)?;
        Ok(sum)
    };
    let (monomial, element, rest) = base.split_leading(ring);
    if rest.len() == 0 {
        let element = ring.field().in_generators().pow(&element, exponent, budget.context)?;
        budget.spend(element.iter().map(|c| product_cost(limbs(c), limbs(c))).sum())?;
        let mut key = Vec::from_iter(monomial.iter().map(|e| e.wrapping_mul(exponent)));
        if let Some(slot) = divisor_slot(ring) {
            key[slot] = budget.divisor_product(0, monomial[slot], exponent)?;
        }
        return term(&key, element);
    }
    let n = f64::from(exponent);
    let bytes = shape.terms(n) * term_bytes(stride(ring), shape.limbs(n)) as f64;
    budget.foresee(Shape::of(ring, &rest).products_up_to(n) as usize, bytes as usize)?;

    let one = || term(&vec![0; ring.width()], vec![Rational::from(1)]);
    let leading = term(&monomial, element)?;
    let mut leading_powers = vec![one()?];
    for k in 0..exponent as usize {
        leading_powers.push(product(ring, &leading_powers[k], &leading)?);
    }
    let (mut total, mut rest_power, mut binomial) = (Accumulator::like(&rest), one()?, Rational::from(1));
    for (k, mut factor) in (0..).zip(leading_powers.into_iter().rev()) {
        factor.multiply_by_term(&binomial, &[])?;
        total.add_product(ring, &factor, &rest_power)?;
        if k < exponent {
            rest_power = product(ring, &rest_power, &rest)?;
            binomial = binomial * (exponent - k) / (k + 1);
        }
    }
    total.finish(ring)
}

/// What decides the size of a sum's powers.
struct Shape {
    terms: f64,
    /// The degree in each variable that occurs.
    degrees: Vec<f64>,
    total_degree: f64,
    /// The coordinates that a coefficient can fill.
    coordinates: f64,
    /// The bits that each further factor adds to a coefficient.
    growth: f64,
}

impl Shape {
    fn of(ring: &Ring, sum: &Sum) -> Self {
        // The component is 0, and the parameters count as variables.
        let variables = ring.width() + ring.parameters().len();
        let (mut degrees, mut total_degree, mut bits, mut coordinates) = (vec![0; variables], 0, 1, 1);
        for (term, coefficient) in sum.terms() {
            degrees.iter_mut().zip(term).for_each(|(degree, &exponent)| *degree = exponent.max(*degree));
            total_degree = total_degree.max(term[..variables].iter().map(|&e| u64::from(e)).sum());
            bits = bits.max(rational_bits(coefficient));
            if term[key_width(ring)..].iter().any(|&exponent| exponent > 0) {
                coordinates = ring.field().degree();
            }
        }
        let terms = sum.len().max(1) as f64;
        Self {
            terms,
            degrees: degrees.into_iter().filter(|&degree| degree > 0).map(f64::from).collect(),
            total_degree: total_degree as f64,
            coordinates: coordinates as f64,
            growth: (bits - 1) as f64 + terms.log2(),
        }
    }

    /// An estimate of the terms in the n-th power: the least of three counts of monomials.
    fn terms(&self, n: f64) -> f64 {
        let in_box: f64 = self.degrees.iter().map(|degree| n * degree + 1.0).product();
        let in_simplex = binomial(n * self.total_degree, self.degrees.len() as f64);
        binomial(n, self.terms - 1.0).min(in_box.min(in_simplex) * self.coordinates)
    }

    fn limbs(&self, n: f64) -> usize {
        (n * self.growth / 64.0) as usize
    }

    /// An estimate of the work in making all powers up to the n-th, from a few of them.
    fn products_up_to(&self, n: f64) -> f64 {
        const SAMPLES: u32 = 16;
        // Each power is multiplied by the sum, and by a binomial coefficient of up to n bits.
        let step = |k: f64| {
            let cost = |factor_limbs: usize| product_cost(self.limbs(k) + 2, factor_limbs + 2) as f64;
            self.terms(k) * (self.terms * cost(self.limbs(1.0)) + cost(n as usize / 80))
        };
        let stretch = n / f64::from(SAMPLES);
        (0..SAMPLES).map(|sample| step((f64::from(sample) * stretch).floor()) * stretch).sum()
    }
}

/// C(a + b, a), roughly.
fn binomial(a: f64, b: f64) -> f64 {
    // Each factor is at least 2, so later ones would only multiply infinity.
    (1..=a.min(b).min(1100.0) as u32).map(|i| a.max(b) / f64::from(i) + 1.0).product()
}
