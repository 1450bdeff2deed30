//! Products and quotients of polynomials with long integer coefficients, constant first.
//!
//! A product is one of two long integers, by Kronecker's substitution. Invariant: none of those takes so long that a
//! cancellation would have to wait.

use crate::error::Result;
use crate::runtime::Context;
use crate::tuning::solve::{LEAST_LEN_FOR_KRONECKER, MOST_LIMBS_IN_PRODUCT};
use rug::integer::Order;
use rug::{Assign, Complete, Integer};

pub fn most_bits(a: &[Integer]) -> u32 {
    a.iter().map(Integer::significant_bits).max().unwrap_or(0)
}

/// The product of two non-empty polynomials.
pub fn multiply(a: &[Integer], b: &[Integer], context: Context) -> Result<Vec<Integer>> {
    let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let limbs = (most_bits(a) as usize + most_bits(b) as usize + a.len().ilog2() as usize + 2).div_ceil(64);
    let len = a.len() + b.len() - 1;
    let is_short = len * limbs <= MOST_LIMBS_IN_PRODUCT;
    if is_short && a.len() >= LEAST_LEN_FOR_KRONECKER {
        context.check()?;
        return Ok(unpack(pack(a, limbs) * pack(b, limbs), limbs, len));
    }
    let mut product = vec![Integer::new(); len];
    if a.len() == 1 || is_short {
        for (i, x) in a.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            for (sum, y) in product[i..].iter_mut().zip(b) {
                if !is_short {
                    context.check()?;
                }
                *sum += x * y;
            }
        }
        return context.check().map(|()| product);
    }
    // Karatsuba's step, or two halves of the longer factor.
    let half = b.len().div_ceil(2);
    let ((a_low, a_high), (b_low, b_high)) = (a.split_at(half.min(a.len())), b.split_at(half));
    let low = multiply(a_low, b_low, context)?;
    add_at(&mut product, 0, &low);
    if a_high.is_empty() {
        add_at(&mut product, half, &multiply(a, b_high, context)?);
        return Ok(product);
    }
    let sum = |low: &[Integer], high| {
        let mut sum = low.to_vec();
        add_at(&mut sum, 0, high);
        sum
    };
    let high = multiply(a_high, b_high, context)?;
    let mut middle = multiply(&sum(a_low, a_high), &sum(b_low, b_high), context)?;
    middle.iter_mut().zip(sum(&low, &high)).for_each(|(x, y)| *x -= y);
    add_at(&mut product, half, &middle);
    add_at(&mut product, 2 * half, &high);
    Ok(product)
}

fn add_at(target: &mut [Integer], start: usize, source: &[Integer]) {
    target[start..].iter_mut().zip(source).for_each(|(sum, x)| *sum += x);
}

/// a(t + `offset`), by Horner's rule on its value at a power of two.
pub fn translated(a: &[Integer], offset: i32, context: Context) -> Result<Vec<Integer>> {
    let growth = (offset.unsigned_abs() + 1).next_power_of_two().ilog2() as usize;
    let bits = a.iter().enumerate().map(|(power, c)| c.significant_bits() as usize + growth * power).max();
    let limbs = (bits.unwrap_or(0) + a.len().ilog2() as usize + 2).div_ceil(64);
    let _memory = context.reserve(24 * limbs * a.len())?;
    let (mut value, mut next) = (Integer::new(), Integer::new());
    for coefficient in a.iter().rev() {
        if value.as_limbs().len() > 4096 {
            context.check()?;
        }
        next.assign(&value << (64 * limbs));
        match offset {
            1 => next += &value,
            -1 => next -= &value,
            _ => next += &value * offset,
        }
        next += coefficient;
        std::mem::swap(&mut value, &mut next);
    }
    Ok(unpack(value, limbs, a.len()))
}

/// The value at 2^(64·`limbs`).
fn pack(a: &[Integer], limbs: usize) -> Integer {
    let of_sign = |is_negative: bool| {
        let mut digits = Vec::new();
        for (index, x) in a.iter().enumerate().filter(|(_, x)| x.is_negative() == is_negative) {
            digits.resize(index * limbs, 0);
            digits.extend(x.as_limbs());
        }
        Integer::from_digits::<u64>(&digits, Order::Lsf)
    };
    of_sign(false) - of_sign(true)
}

/// The polynomial with this value, whose coefficients are below half of 2^(64·`limbs`) in size.
fn unpack(value: Integer, limbs: usize, len: usize) -> Vec<Integer> {
    let (radix, mut carry) = (Integer::from(1) << (64 * limbs), false);
    let coefficient = |digits: &[u64]| {
        let mut x = Integer::from_digits(digits, Order::Lsf) + u32::from(carry);
        carry = x.significant_bits() as usize >= 64 * limbs;
        if carry {
            x -= &radix;
        }
        if value.is_negative() { -x } else { x }
    };
    value.as_limbs().chunks(limbs).chain(std::iter::repeat(&[][..])).take(len).map(coefficient).collect()
}

pub fn derivative(a: &[Integer]) -> Vec<Integer> {
    a.iter().zip(0u32..).skip(1).map(|(c, i)| (c * i).complete()).collect()
}

/// The remainders of the coefficients, with their signs.
pub fn reduced(mut a: Vec<Integer>, modulus: &Integer, context: Context) -> Result<Vec<Integer>> {
    for chunk in a.chunks_mut((4096 / modulus.as_limbs().len()).max(1)) {
        context.check()?;
        chunk.iter_mut().for_each(|c| *c %= modulus);
    }
    Ok(a)
}

/// The first `len` coefficients of a product, modulo `modulus`.
pub fn low_product(
    a: &[Integer],
    b: &[Integer],
    len: usize,
    modulus: &Integer,
    context: Context,
) -> Result<Vec<Integer>> {
    let mut product = multiply(&a[..len.min(a.len())], &b[..len.min(b.len())], context)?;
    product.resize(len, Integer::new());
    reduced(product, modulus, context)
}

/// The first `len` coefficients of the series `a`/`b` modulo `modulus`, where `b` begins with 1. Each half of them is found
/// from what the earlier ones leave.
pub fn series_quotient(
    a: &[Integer],
    b: &[Integer],
    len: usize,
    modulus: &Integer,
    context: Context,
) -> Result<Vec<Integer>> {
    let mut terms = a[..len.min(a.len())].to_vec();
    terms.resize(len, Integer::new());
    divide_series(&mut terms, b, modulus, context).map(|()| terms)
}

fn divide_series(terms: &mut [Integer], b: &[Integer], modulus: &Integer, context: Context) -> Result<()> {
    if terms.len().min(b.len()) < 2 * LEAST_LEN_FOR_KRONECKER {
        for k in 0..terms.len() {
            context.check()?;
            let (done, later) = terms.split_at_mut(k + 1);
            done[k] %= modulus;
            later.iter_mut().zip(&b[1..]).for_each(|(c, y)| *c -= &done[k] * y);
        }
        return Ok(());
    }
    let len = terms.len();
    let (low, high) = terms.split_at_mut(len / 2);
    divide_series(low, b, modulus, context)?;
    let reaching = &low[low.len().saturating_sub(b.len())..];
    let product = multiply(reaching, &b[..len.min(b.len())], context)?;
    high.iter_mut().zip(&product[reaching.len()..]).for_each(|(c, y)| *c -= y);
    divide_series(high, b, modulus, context)
}

pub fn reversed(a: &[Integer]) -> Vec<Integer> {
    a.iter().rev().cloned().collect()
}

/// The quotient by a monic `g` of positive degree, modulo `modulus`.
pub fn quotient(a: &[Integer], g: &[Integer], modulus: &Integer, context: Context) -> Result<Vec<Integer>> {
    let len = (a.len() + 1).saturating_sub(g.len());
    let mut quotient = series_quotient(&reversed(&a[a.len() - len..]), &reversed(g), len, modulus, context)?;
    quotient.reverse();
    Ok(quotient)
}

/// That quotient and the remainder, which has exactly deg g coefficients.
pub fn divide(
    mut a: Vec<Integer>,
    g: &[Integer],
    modulus: &Integer,
    context: Context,
) -> Result<(Vec<Integer>, Vec<Integer>)> {
    let (degree, quotient) = (g.len() - 1, quotient(&a, g, modulus, context)?);
    a.resize(degree, Integer::new());
    if !quotient.is_empty() {
        let multiple = multiply(&quotient[..degree.min(quotient.len())], &g[..degree], context)?;
        a.iter_mut().zip(multiple).for_each(|(c, y)| *c -= y);
    }
    Ok((quotient, reduced(a, modulus, context)?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    fn plain_product(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        let mut product = vec![Integer::new(); a.len() + b.len() - 1];
        for (i, x) in a.iter().enumerate() {
            product[i..].iter_mut().zip(b).for_each(|(sum, y)| *sum += x * y);
        }
        product
    }

    #[test]
    fn products_and_quotients_are_those_of_the_school() {
        let (mut random, context) = (SmallRng::seed_from_u64(1), Context::unlimited());
        for round in 0..200 {
            let mut polynomial = |most_len| -> Vec<Integer> {
                let shift = if round % 50 == 0 { 150_000 } else { round % 70 };
                let len = random.random_range(1..most_len);
                (0..len)
                    .map(|_| (Integer::from(random.random_range(-3..3)) << shift) - random.random_range(0..2))
                    .collect()
            };
            let (a, mut g, mut rest) = (polynomial(120), polynomial(90), polynomial(90));
            assert_eq!(multiply(&a, &g, context).unwrap(), plain_product(&a, &g));
            rest.resize(g.len(), Integer::new());
            g.push(1.into());
            let (mut dividend, modulus) = (plain_product(&a, &g), Integer::from(u64::MAX));
            add_at(&mut dividend, 0, &rest);
            let (quotient, remainder) = divide(dividend, &g, &modulus, context).unwrap();
            for (found, expected) in [(quotient, a), (remainder, rest)] {
                assert_eq!(found.len(), expected.len());
                assert!(found.iter().zip(&expected).all(|(x, y)| x.is_congruent(y, &modulus)));
            }
        }
    }
}
