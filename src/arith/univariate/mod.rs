//! Polynomials in one variable over F_p.
//!
//! Invariants: coefficients are residues, constant first. Inputs may have leading zeros and results have
//! none, so the zero polynomial is empty.

pub mod factor;
pub mod geometric;
pub mod vandermonde;

use super::field::prime::PrimeField;
use super::kernel::{Kernel, LANES, Simd, Sums, dispatch, sum_of_products};
use crate::tuning::solve::LEAST_LEN_FOR_KERNEL;
use std::convert::Infallible;

/// This many products and one residue fit in 64 bits.
const PRODUCTS_PER_WORD: usize = 16;

/// A gcd finds so many coefficients of a quotient by one division, since each elimination would scale the whole dividend.
const LONG_QUOTIENT: usize = 256;

/// `a` without its leading zeros.
pub fn trimmed(a: &[u32]) -> &[u32] {
    &a[..a.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1)]
}

/// Drops the leading zeros.
pub fn trim(a: &mut Vec<u32>) {
    a.truncate(trimmed(a).len());
}

/// `start + Σ a[i] b[i]`, over the shorter of the two.
#[inline]
pub fn dot(field: PrimeField, start: u32, a: &[u32], b: &[u32]) -> u32 {
    let block = |sum: u32, (a, b): (&[u32], &[u32])| {
        field.reduce(a.iter().zip(b).fold(sum.into(), |sum, (&x, &y)| sum + u64::from(x) * u64::from(y)))
    };
    if a.len() <= PRODUCTS_PER_WORD {
        return block(start, (a, b));
    }
    if a.len().min(b.len()) >= LEAST_LEN_FOR_KERNEL {
        return long_dot(field, start, a, b);
    }
    a.chunks(PRODUCTS_PER_WORD).zip(b.chunks(PRODUCTS_PER_WORD)).fold(start, block)
}

fn long_dot(field: PrimeField, start: u32, a: &[u32], b: &[u32]) -> u32 {
    let len = a.len().min(b.len());
    let ((a, rest_a), (b, rest_b)) = (a[..len].as_chunks::<LANES>(), b[..len].as_chunks::<LANES>());
    let bounds = &Sums([8 * u64::from(field.prime()).pow(2); LANES]);
    let Sums(sums) = dispatch!(Kernel::default(), simd => simd.within(
        #[inline(always)]
        || simd.store(sum_of_products(simd, a, b, bounds)),
    ));
    let (high, low) = sums
        .iter()
        .fold((0, u64::from(start)), |(high, low), &sum| (high + (sum >> 32), low + (sum & 0xffff_ffff)));
    dot(field, field.reduce(u64::from(field.to_montgomery(field.reduce(high))) + low), rest_a, rest_b)
}

/// Appends the coefficients of `a b`.
pub fn push_product(field: PrimeField, a: &[u32], b: &[u32], product: &mut Vec<u32>) {
    let powers = 0..(a.len() + b.len()).saturating_sub(1);
    if a.len().min(b.len()) < LEAST_LEN_FOR_KERNEL {
        return product.extend(powers.map(|k| product_coefficient(field, a, b, k)));
    }
    let reversed = Vec::from_iter(b.iter().rev().copied());
    let start = |k: usize| ((k + 1).saturating_sub(b.len()), b.len().saturating_sub(k + 1));
    product.extend(powers.map(start).map(|(i, j)| dot(field, 0, &a[i..], &reversed[j..])));
}

/// The coefficient of t^k in `a b`.
#[inline]
pub fn product_coefficient(field: PrimeField, a: &[u32], b: &[u32], k: usize) -> u32 {
    let (mut low, high) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
    let mut sum = 0;
    while low < high {
        let end = high.min(low + PRODUCTS_PER_WORD);
        let pairs = a[low..end].iter().zip(b[k + 1 - end..k + 1 - low].iter().rev());
        sum = field.reduce(pairs.fold(sum.into(), |sum, (&x, &y)| sum + u64::from(x) * u64::from(y)));
        low = end;
    }
    sum
}

pub fn evaluate(field: PrimeField, a: &[u32], x: u32) -> u32 {
    a.iter().rev().fold(0, |value, &c| field.mul_add(value, x, c))
}

pub fn mul(field: PrimeField, a: &[u32], b: &[u32]) -> Vec<u32> {
    let (a, b) = (trimmed(a), trimmed(b));
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let mut product = Vec::with_capacity(a.len() + b.len() - 1);
    push_product(field, a, b, &mut product);
    product
}

/// Divides in place: afterwards the first `b.len() - 1` entries are the remainder, the rest the quotient.
fn divide(field: PrimeField, a: &mut [u32], b: &[u32]) {
    let Some((&lead, tail)) = b.split_last().filter(|_| a.len() >= b.len()) else { return };
    let scale = if lead == 1 { 1 } else { field.inverse(lead).unwrap_or(0) };
    let (rest, quotient) = a.split_at_mut(tail.len());
    // Entry k of the quotient meets only the later entries, which are final by then.
    for k in (0..quotient.len()).rev() {
        let known = tail
            .len()
            .checked_sub(1)
            .map_or(0, |top| product_coefficient(field, &quotient[k + 1..], tail, top));
        let value = field.sub(quotient[k], known);
        quotient[k] = if scale == 1 { value } else { field.mul(value, scale) };
    }
    for (k, c) in rest.iter_mut().enumerate() {
        *c = field.sub(*c, product_coefficient(field, quotient, tail, k));
    }
}

/// The quotient and the remainder. Division by zero leaves all of `a` as the remainder.
pub fn div_rem(field: PrimeField, a: &[u32], b: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let (mut rest, b) = (trimmed(a).to_vec(), trimmed(b));
    if b.is_empty() || rest.len() < b.len() {
        return (Vec::new(), rest);
    }
    divide(field, &mut rest, b);
    let quotient = rest.split_off(b.len() - 1);
    trim(&mut rest);
    (quotient, rest)
}

fn into_remainder(field: PrimeField, mut a: Vec<u32>, modulus: &[u32]) -> Vec<u32> {
    let modulus = trimmed(modulus);
    divide(field, &mut a, modulus);
    a.truncate(modulus.len().wrapping_sub(1));
    trim(&mut a);
    a
}

pub fn mul_mod(field: PrimeField, a: &[u32], b: &[u32], monic_modulus: &[u32]) -> Vec<u32> {
    into_remainder(field, mul(field, a, b), monic_modulus)
}

/// The remainders of t^i·`a` for i below the degree of the modulus, end to end and not trimmed.
pub fn multiplication_matrix(field: PrimeField, a: &[u32], monic_modulus: &[u32]) -> Vec<u32> {
    let degree = monic_modulus.len() - 1;
    let mut rows = a.to_vec();
    rows.resize(degree * degree, 0);
    for start in (degree..rows.len()).step_by(degree) {
        let top = field.neg(rows[start - 1]);
        for (k, &c) in monic_modulus[..degree].iter().enumerate() {
            rows[start + k] = field.mul_add(top, c, if k == 0 { 0 } else { rows[start - degree + k - 1] });
        }
    }
    rows
}

/// Divides by the leading coefficient, and trims.
pub fn make_monic(field: PrimeField, a: &mut Vec<u32>) {
    trim(a);
    if let Some(scale) = a.last().and_then(|&lead| field.inverse(lead)) {
        a.iter_mut().for_each(|c| *c = field.mul(*c, scale));
    }
}

/// The step a ← scale·a + (high·t + low)·t^shift·b of Euclid's algorithm without inversions.
struct Elimination {
    scale: u32,
    high: u32,
    low: u32,
    shift: usize,
}

impl Elimination {
    /// Cancels the top two terms of `a`. Needs `a.len() > b.len() >= 2`, or equal lengths for one term.
    fn new(field: PrimeField, a: &[u32], b: &[u32]) -> Self {
        let (top, lead) = (field.neg(a[a.len() - 1]), b[b.len() - 1]);
        if a.len() == b.len() {
            return Self { scale: lead, high: 0, low: top, shift: 0 };
        }
        let next = field.mul_add(a[a.len() - 2], lead, field.mul(top, b[b.len() - 2]));
        let shift = a.len() - b.len() - 1;
        Self { scale: field.mul(lead, lead), high: field.mul(top, lead), low: field.neg(next), shift }
    }

    fn apply(&self, field: PrimeField, a: &mut Vec<u32>, b: &[u32]) {
        a.resize(a.len().max(self.shift + b.len() + 1), 0);
        let (below, rest) = a.split_at_mut(self.shift);
        let (beside, above) = rest.split_at_mut(b.len());
        let [scale, high, low] = [self.scale, self.high, self.low].map(u64::from);
        let mut carried = 0;
        for (x, &y) in beside.iter_mut().zip(b) {
            *x = field.reduce(scale * u64::from(*x) + low * u64::from(y) + carried);
            carried = high * u64::from(y);
        }
        for x in above.iter_mut().chain(below) {
            *x = field.reduce(scale * u64::from(*x) + std::mem::take(&mut carried));
        }
        trim(a);
    }
}

/// The monic greatest common divisor.
pub fn gcd(field: PrimeField, a: &[u32], b: &[u32]) -> Vec<u32> {
    let Ok(gcd) = gcd_with_checks(field, a, b, || Ok::<_, Infallible>(()));
    gcd
}

/// The same for long polynomials. `check` is called now and then, and may stop it.
pub fn gcd_with_checks<E>(
    field: PrimeField,
    a: &[u32],
    b: &[u32],
    check: impl Fn() -> Result<(), E>,
) -> Result<Vec<u32>, E> {
    let (mut a, mut b) = (trimmed(a).to_vec(), trimmed(b).to_vec());
    while b.len() > 1 {
        while a.len() >= b.len() {
            if a.len() > LONG_QUOTIENT {
                check()?;
            }
            if let Some(start) = a.len().checked_sub(b.len() + LONG_QUOTIENT) {
                divide(field, &mut a[start..], &b);
                a.truncate(start + b.len() - 1);
                trim(&mut a);
            } else {
                Elimination::new(field, &a, &b).apply(field, &mut a, &b);
            }
        }
        std::mem::swap(&mut a, &mut b);
    }
    if !b.is_empty() {
        return Ok(vec![1]);
    }
    make_monic(field, &mut a);
    Ok(a)
}

/// The inverse of `a`, or `None` if it shares a factor with the modulus, whose degree must be positive.
pub fn inverse_mod(field: PrimeField, a: &[u32], monic_modulus: &[u32]) -> Option<Vec<u32>> {
    let buffer = |start: &[u32]| {
        let mut buffer = Vec::with_capacity(monic_modulus.len() + 1);
        buffer.extend_from_slice(trimmed(start));
        buffer
    };
    // Throughout, r ≡ s·a for both pairs.
    let (mut r0, mut s0) = (buffer(monic_modulus), buffer(&[]));
    let (mut r1, mut s1) = (into_remainder(field, buffer(a), monic_modulus), buffer(&[1]));
    while r1.len() > 1 {
        while r0.len() >= r1.len() {
            let step = Elimination::new(field, &r0, &r1);
            step.apply(field, &mut r0, &r1);
            step.apply(field, &mut s0, &s1);
        }
        (r0, s0, r1, s1) = (r1, s1, r0, s0);
    }
    let scale = field.inverse(*r1.first()?)?;
    s1.iter_mut().for_each(|c| *c = field.mul(*c, scale));
    Some(s1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    /// `a b + c`, one product at a time.
    fn schoolbook(field: PrimeField, a: &[u32], b: &[u32], c: &[u32]) -> Vec<u32> {
        let mut sum = c.to_vec();
        sum.resize(a.len() + b.len() + c.len(), 0);
        for (i, &x) in a.iter().enumerate() {
            for (j, &y) in b.iter().enumerate() {
                sum[i + j] = field.mul_add(x, y, sum[i + j]);
            }
        }
        trimmed(&sum).to_vec()
    }

    #[test]
    fn ring_operations_satisfy_their_definitions() {
        let mut rng = SmallRng::seed_from_u64(1);
        for round in 0..3000 {
            let p = [3, 7, 1_073_741_789][round % 3];
            let field = PrimeField::new(p);
            // Residues near p fill the accumulators.
            let least = if round % 2 == 0 { 0 } else { p - 3 };
            let [a, b, mut modulus] = [0, 0, 1].map(|shortest| -> Vec<u32> {
                (0..rng.random_range(shortest..3 + round % 50)).map(|_| rng.random_range(least..p)).collect()
            });
            modulus.push(1);
            let product = schoolbook(field, &a, &b, &[]);
            assert_eq!(mul(field, &a, &b), product);
            assert_eq!(
                evaluate(field, &product, 2),
                field.mul(evaluate(field, &a, 2), evaluate(field, &b, 2))
            );
            let (quotient, rest) = div_rem(field, &a, &b);
            assert_eq!(schoolbook(field, &quotient, &b, &rest), trimmed(&a));
            assert!(trimmed(&b).is_empty() || rest.len() < trimmed(&b).len());
            assert_eq!(mul_mod(field, &a, &b, &modulus), div_rem(field, &product, &modulus).1);
            let common = gcd(field, &a, &modulus);
            assert!([&a, &modulus].iter().all(|x| div_rem(field, x, &common).1.is_empty()));
            match inverse_mod(field, &a, &modulus) {
                Some(inverse) => {
                    assert!(inverse.len() < modulus.len());
                    assert_eq!(mul_mod(field, &a, &inverse, &modulus), [1]);
                }
                None => assert!(common.len() > 1),
            }
        }
    }
}
