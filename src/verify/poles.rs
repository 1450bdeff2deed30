//! Algebraic denominators: finds the part of a rational denominator that matters at one prime ideal only.
//!
//! The rational denominator D of a basis element is mostly the norm of its denominator ideal: over each
//! prime of D, a single prime ideal of degree one is a pole. Knowing that shrinks the norm in the height bound
//! from D^d to D. Invariant: a [`SimplePoles`] has been checked on every coefficient.

use crate::algebra::{NumberField, Polynomial};
use crate::arith::divisors::{keep_divisors_of, make_coprime};
use crate::error::Result;
use crate::runtime::Context;
use crate::tuning::exact_test::LEAST_BITS_FOR_POLES;
use rug::{Assign, Integer};

/// A divisor of the common denominator, coprime to the rest of it and to f′(root) and the leading coefficient
/// of f, such that (a − root)·c is integral over it for every coefficient c. Over each of its primes, only
/// the prime ideal at which a ≡ root can then be a pole, and that has degree one by Hensel's lemma.
pub struct SimplePoles {
    pub modulus: Integer,
    pub root: Integer,
}

/// The coordinates of a polynomial, times their common denominator.
struct Cleared<'a> {
    polynomial: &'a Polynomial,
    degree: usize,
    /// The common denominator divided by each of the polynomial's own.
    multipliers: Vec<Integer>,
}

impl Cleared<'_> {
    fn get(&self, term: usize, power: usize, result: &mut Integer) {
        let index = term * self.degree + power;
        let multiplier = &self.multipliers[self.polynomial.denominator_indices()[index] as usize];
        result.assign(&self.polynomial.numerators()[index] * multiplier);
    }

    /// One coordinate of a fixed combination of all the coefficients.
    fn combination(&self, power: usize) -> Integer {
        let mut sum = Integer::new();
        let mut coordinate = Integer::new();
        for term in 0..self.polynomial.len() {
            self.get(term, power, &mut coordinate);
            sum += &coordinate * (term * term % 1009 + 1) as u32;
        }
        sum
    }
}

/// `denominator` is the common denominator of `polynomial`.
pub fn simple_poles(
    field: &NumberField,
    polynomial: &Polynomial,
    denominator: &Integer,
    context: Context<'_>,
) -> Result<SimplePoles> {
    let degree = field.degree();
    if degree == 1 || denominator.significant_bits() < LEAST_BITS_FOR_POLES {
        return Ok(SimplePoles { modulus: Integer::from(1), root: Integer::new() });
    }
    let multiplier_bytes =
        |own: &Integer| (denominator.significant_bits() - own.significant_bits()) as usize / 8 + 48;
    let _memory = context.reserve(polynomial.denominators().iter().map(multiplier_bytes).sum())?;
    let multiplier = |own| context.check().map(|()| denominator.div_exact_ref(own).into());
    let multipliers = polynomial.denominators().iter().map(multiplier).collect::<Result<_>>()?;
    let cleared = Cleared { polynomial, degree, multipliers };

    let f = field.minimal_polynomial();
    let mut poles = SimplePoles::guess(f, &cleared, denominator);
    let quotient = poles.keep_simple_root(f);
    poles.keep_multiples(f, &quotient, &cleared, context)?;
    poles.root %= &poles.modulus;
    Ok(poles)
}

impl SimplePoles {
    /// A numerator with such poles is a multiple of f(t)/(t − root), so its two leading coordinates give the root.
    /// A combination of all numerators is seldom a zero multiple. Only the later checks are relied on.
    fn guess(f: &[Integer], cleared: &Cleared<'_>, denominator: &Integer) -> Self {
        let d = cleared.degree;
        let top = cleared.combination(d - 1);
        let next = cleared.combination(d - 2);
        let scale = Integer::from(&top * &f[d]);
        let mut modulus = denominator.clone();
        make_coprime(&mut modulus, &scale);
        let root = (next * &f[d] - top * &f[d - 1]) * scale.invert(&modulus).unwrap_or_default() % &modulus;
        Self { modulus, root }
    }

    /// Keeps the primes at which the root is a simple one of f. Gives f(t)/(t − root), from the top down.
    fn keep_simple_root(&mut self, f: &[Integer]) -> Vec<Integer> {
        let horner = |sum: &Integer, coefficient: &Integer| {
            (Integer::from(sum * &self.root) + coefficient) % &self.modulus
        };
        let mut quotient = Vec::new();
        let mut value = f[f.len() - 1].clone();
        for coefficient in f.iter().rev().skip(1) {
            let next = horner(&value, coefficient);
            quotient.push(std::mem::replace(&mut value, next));
        }
        let derivative = quotient.iter().fold(Integer::new(), |sum, coefficient| horner(&sum, coefficient));
        make_coprime(&mut self.modulus, &derivative);
        keep_divisors_of(&mut self.modulus, &value);
        quotient
    }

    /// Keeps the primes at which every cleared coefficient is a multiple of `quotient`.
    fn keep_multiples(
        &mut self,
        f: &[Integer],
        quotient: &[Integer],
        cleared: &Cleared<'_>,
        context: Context<'_>,
    ) -> Result<()> {
        let d = cleared.degree;
        let mut top = Integer::new();
        let mut residue = Integer::new();
        for term in 0..cleared.polynomial.len() {
            if self.modulus == 1 {
                break;
            }
            context.check()?;
            cleared.get(term, d - 1, &mut top);
            for (power, coefficient) in (0..d - 1).rev().zip(&quotient[1..]) {
                cleared.get(term, power, &mut residue);
                residue *= &f[d];
                residue -= &top * coefficient;
                keep_divisors_of(&mut self.modulus, &residue);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::read_problem;
    use rug::ops::Pow;

    fn poles(polynomial: &str) -> SimplePoles {
        let script = format!("ring R=(0,a),(x),dp; minpoly=a^3-2; ideal I={polynomial};");
        let problem = read_problem(script.as_bytes(), None, Context::unlimited()).unwrap();
        let polynomial = &problem.generators[0];
        let denominator = crate::algebra::common_denominator(polynomial, Context::unlimited()).unwrap();
        simple_poles(problem.ring.field(), polynomial, &denominator, Context::unlimited()).unwrap()
    }

    #[test]
    fn only_the_norm_of_an_algebraic_denominator_is_simple() {
        // The norm of a − 9 is −727, a prime; 31 has three prime ideals, and 1/31 is a pole at all of them.
        let norm = Integer::from(727).pow(6);
        for polynomial in ["x^2+x/(a-9)^6+(a+5)/(a-9)^3", "x^2+x/(a-9)^6+1/31", "x^2+x/(a-9)^6/(a-4)+1/(a-7)"]
        {
            let found = poles(polynomial);
            assert!(found.modulus.is_divisible(&norm) && !found.modulus.is_divisible_u(31), "{polynomial}");
            assert_eq!(found.root.mod_u(727), 9);
        }
        assert_eq!(poles("x^2+x/(a-9)^6+1/727").modulus, 1);
    }
}
