//! The p-adic factors of an integer polynomial, by Newton's iteration on a tree of their products.
//!
//! Invariants: coefficients are constant first; f is square-free modulo p and keeps its degree there;
//! the factors are monic, and their product is f over its leading coefficient modulo the current modulus.

use crate::arith::field::prime::PrimeField;
use crate::arith::integer_polynomials::{derivative, divide, multiply, quotient, reduced};
use crate::arith::univariate::{div_rem, inverse_mod, mul};
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::Context;
use rug::ops::{Pow, RemRoundingAssign};
use rug::{Complete, Integer};

/// The representative of least absolute value.
pub fn balanced(mut x: Integer, modulus: &Integer) -> Integer {
    x.rem_euc_assign(modulus);
    if (&x << 1u32).complete() > *modulus { x - modulus } else { x }
}

/// One p-adic factor g of f.
struct Factor {
    polynomial: Vec<Integer>,
    /// The inverse of f/g modulo g, to at least half the precision of g.
    cofactor_inverse: Vec<Integer>,
}

impl Factor {
    /// From precision `old` to `new`, which divides its square. `f` is reduced modulo `new`.
    fn lift(&mut self, f: &[Integer], old: &Integer, new: &Integer, context: Context) -> Result<()> {
        let g = &self.polynomial;
        let product = |a: &[Integer], b: &[Integer]| {
            divide(multiply(a, b, context)?, g, old, context).map(|(_, rest)| rest)
        };
        let (cofactor, mut error) = divide(f.to_vec(), g, new, context)?;
        let cofactor = divide(reduced(cofactor, old, context)?, g, old, context)?.1;
        let mut correction = product(&cofactor, &self.cofactor_inverse)?;
        correction[0] -= 2;
        correction.iter_mut().for_each(|c| *c *= -1);
        self.cofactor_inverse = product(&correction, &self.cofactor_inverse)?;
        error.iter_mut().for_each(|c| c.div_exact_mut(old));
        let step = product(&error, &self.cofactor_inverse)?;
        self.polynomial.iter_mut().zip(&step).for_each(|(c, x)| *c += x * old);
        Ok(())
    }
}

/// The powers of p that a lift to more than `bits` bits goes through, ascending.
pub fn moduli(field: PrimeField, bits: u32) -> Vec<Integer> {
    let digits = bits.div_ceil(field.prime().ilog2());
    let power = |halvings: u32| Integer::from(field.prime()).pow(digits.div_ceil(1 << halvings));
    (0..=digits.next_power_of_two().ilog2()).rev().map(power).collect()
}

/// Lifts the monic, coprime `factors` of `f` modulo p to a modulus of more than `bits` bits, and returns that with them.
/// They need not be all of them.
pub fn lift_factors(
    f: &[Integer],
    field: PrimeField,
    factors: &[Vec<u32>],
    bits: u32,
    context: Context,
) -> Result<(Integer, Vec<Vec<Integer>>)> {
    let mut moduli = moduli(field, bits);
    let mut order: Vec<usize> = (0..factors.len()).collect();
    order.sort_by_key(|&index| factors[index].len());
    let sorted = Vec::from_iter(order.iter().map(|&index| &factors[index][..]));
    let lifted = Tree { field, moduli: &moduli, context }.lift(f, &sorted)?;
    let mut lifted = Vec::from_iter(order.into_iter().zip(lifted));
    lifted.sort_by_key(|&(index, _)| index);
    Ok((moduli.pop().expect("p is one"), lifted.into_iter().map(|(_, factor)| factor).collect()))
}

struct Tree<'t> {
    field: PrimeField,
    moduli: &'t [Integer],
    context: Context<'t>,
}

impl Tree<'_> {
    /// The factors ascend by degree.
    fn lift(&self, f: &[Integer], factors: &[&[u32]]) -> Result<Vec<Vec<Integer>>> {
        let modulus = &self.moduli[self.moduli.len() - 1];
        let mut degrees = factors.iter().scan(0, |sum, factor| {
            *sum += factor.len() - 1;
            Some(*sum)
        });
        let count = match factors {
            [] => return Ok(Vec::new()),
            [only] if only.len() == f.len() => {
                let scale = f[f.len() - 1].clone().invert(modulus).map_err(|_| not_coprime())?;
                let mut monic =
                    reduced(f.iter().map(|c| (c * &scale).complete()).collect(), modulus, self.context)?;
                monic[f.len() - 1] = 1.into();
                return Ok(vec![monic]);
            }
            _ => degrees.position(|sum| 2 * sum >= f.len()).unwrap_or(factors.len()).max(1),
        };
        let (low, high) = factors.split_at(count);
        let g =
            self.lift_one(f, low.iter().fold(vec![1], |product, factor| mul(self.field, &product, factor)))?;
        let of_high = || match high {
            [] => Ok(Vec::new()),
            _ => self.lift(&quotient(f, &g, modulus, self.context)?, high),
        };
        let (mut lifted, rest) = self.context.join(|| self.lift(&g, low), of_high)?;
        lifted.extend(rest);
        Ok(lifted)
    }

    fn lift_one(&self, f: &[Integer], g: Vec<u32>) -> Result<Vec<Integer>> {
        let (field, integers) = (self.field, |a: &[u32]| a.iter().map(|&c| Integer::from(c)).collect());
        let image: Vec<u32> = f.iter().map(|c| field.reduce_integer(c)).collect();
        let inverse = inverse_mod(field, &div_rem(field, &image, &g).0, &g).ok_or_else(not_coprime)?;
        let mut factor = Factor { polynomial: integers(&g), cofactor_inverse: integers(&inverse) };
        for step in self.moduli.windows(2) {
            factor.lift(&reduced(f.to_vec(), &step[1], self.context)?, &step[0], &step[1], self.context)?;
        }
        Ok(factor.polynomial)
    }
}

fn not_coprime() -> Error {
    Error::new(ErrorKind::Internal, "the factors modulo a prime are not coprime")
}

/// f·g′/g for a p-adic factor g. It turns products of factors into sums.
pub fn logarithmic_derivative(
    f: &[Integer],
    g: &[Integer],
    modulus: &Integer,
    context: Context,
) -> Result<Vec<Integer>> {
    reduced(multiply(&quotient(f, g, modulus, context)?, &derivative(g), context)?, modulus, context)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::univariate::factor::DistinctDegrees;
    use crate::arith::univariate::make_monic;
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    #[test]
    fn lifted_factors_multiply_to_the_polynomial() {
        let (mut rng, mut lifted) = (SmallRng::seed_from_u64(7), 0);
        for round in 0..200 {
            let field = PrimeField::new([3, 257, 1_073_741_789][round % 3]);
            let mut f: Vec<Integer> = (0..=round % 13).map(|_| rng.random::<i64>().into()).collect();
            f.push(10.into());
            let mut image = f.iter().map(|c| field.reduce_integer(c)).collect();
            make_monic(field, &mut image);
            let Some(split) = DistinctDegrees::new(field, &image, Context::unlimited()).unwrap() else {
                continue;
            };
            let bits = rng.random_range(1..400);
            let (modulus, factors) = lift_factors(
                &f,
                field,
                &split.factors(Context::unlimited()).unwrap(),
                bits,
                Context::unlimited(),
            )
            .unwrap();
            assert!(modulus.significant_bits() > bits);
            let product = factors
                .iter()
                .fold(vec![10.into()], |product, g| multiply(&product, g, Context::unlimited()).unwrap());
            assert_eq!(product.len(), f.len());
            assert!(product.iter().zip(&f).all(|(a, b)| a.is_congruent(b, &modulus)));
            lifted += 1;
        }
        assert!(lifted > 150);
    }
}
