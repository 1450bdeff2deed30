//! Polynomials in one variable, as [`Vector`]s with the constant first.
//!
//! Products and remainders are sums of products, which need few reductions. Only Euclid's algorithm goes term by term.

use super::lanes::Lanes;
use super::vector::Vector;
use crate::error::Result;
use crate::f4::Rejection;

/// The fewest terms of a quotient that are found together.
const LEAST_BLOCK: usize = 16;

/// A monic polynomial of positive degree, ready for many remainders.
pub struct Modulus {
    pub polynomial: Vector,
    /// The first terms of its inverse, as a series in 1/t.
    inverse: Vector,
}

impl Modulus {
    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }
}

impl Lanes<'_, '_> {
    pub fn trimmed(&self, polynomial: &Vector) -> Vector {
        polynomial.part(0..self.used_len(polynomial))
    }

    pub fn derivative(&mut self, polynomial: &Vector) -> Result<Vector> {
        let powers = &self.integers(&Vec::from_iter(1..polynomial.len() as u32));
        self.dots(powers.len(), &|k| [powers.from(k).at_most(1), polynomial.from(k + 1)])
    }

    /// The first `len` coefficients of a product.
    fn low_product(&mut self, a: &Vector, b: &Vector, len: usize) -> Result<Vector> {
        let reversed = &b.clone().reversed();
        self.dots(len, &|k| {
            [a.from((k + 1).saturating_sub(b.len())), reversed.from(b.len().saturating_sub(k + 1))]
        })
    }

    pub fn product(&mut self, a: &Vector, b: &Vector) -> Result<Vector> {
        self.low_product(a, b, (a.len() + b.len()).saturating_sub(1))
    }

    pub fn modulus(&mut self, polynomial: Vector) -> Result<Modulus> {
        let degree = polynomial.len() - 1;
        let tail = self.negated(polynomial.part(0..degree));
        // The series lies after `degree` zeros, so that each term is one sum over those before it.
        let len = degree.max(LEAST_BLOCK);
        let mut series = self.zeros(degree + len);
        series.set(degree, &self.integers(&[1]), 0);
        for k in 1..len {
            let zeros = degree.saturating_sub(k);
            let term = self.dot(tail.from(zeros), series.from(k + zeros))?;
            series.set(degree + k, &term, 0);
        }
        Ok(Modulus { polynomial, inverse: series.part(degree..degree + len) })
    }

    /// It has at most as many coefficients as the degree of the modulus.
    pub fn remainder(&mut self, mut dividend: Vector, modulus: &Modulus) -> Result<Vector> {
        let (degree, mut len) = (modulus.degree(), dividend.len());
        while len > degree {
            let block = (len - degree).min(modulus.inverse.len());
            len -= block;
            let top = |k| [dividend.from(len + k).at_most(block - k), modulus.inverse.from(0)];
            let quotient = self.dots(block, &top)?;
            let multiple = self.low_product(&quotient, &modulus.polynomial, degree)?;
            let rest = self.difference(&dividend.part(len - degree..len), &multiple);
            dividend.put(len - degree, rest.from(0));
        }
        Ok(dividend.part(0..len))
    }

    pub fn product_modulo(&mut self, a: &Vector, b: &Vector, modulus: &Modulus) -> Result<Vector> {
        let product = self.product(a, b)?;
        self.remainder(product, modulus)
    }

    /// The negated quotient, and the trimmed remainder. `divisor` is trimmed and not zero.
    fn divide(&mut self, mut dividend: Vector, divisor: &Vector) -> Result<(Vector, Vector)> {
        let degree = divisor.len() - 1;
        let scale = self.inverse(divisor, degree).map(|inverse| self.negated(inverse))?;
        let mut negated_quotient = self.zeros(dividend.len().saturating_sub(degree));
        for k in (0..negated_quotient.len()).rev() {
            let factor = self.dot(scale.from(0), dividend.from(k + degree))?;
            self.add_multiple(&mut dividend, k, &factor, divisor.from(0))?;
            negated_quotient.set(k, &factor, 0);
        }
        Ok((negated_quotient, self.trimmed(&dividend)))
    }

    pub fn quotient(&mut self, dividend: Vector, divisor: &Vector) -> Result<Vector> {
        self.divide(dividend, divisor).map(|(negated, _)| self.negated(negated))
    }

    /// The monic greatest common divisor. `a` is trimmed and not zero.
    pub fn gcd(&mut self, a: &Vector, b: &Vector) -> Result<Vector> {
        let (mut a, mut b) = (a.clone(), self.trimmed(b));
        while b.len() > 0 {
            let (_, remainder) = self.divide(a, &b)?;
            a = std::mem::replace(&mut b, remainder);
        }
        let scale = self.inverse(&a, a.len() - 1)?;
        self.scaled(&scale, a.from(0))
    }

    /// Rejects the primes at which there is none.
    pub fn inverse_modulo(&mut self, element: &Vector, modulus: &Modulus) -> Result<Vector> {
        // Each remainder is its cofactor times the element.
        let (mut previous, mut previous_cofactor) = (modulus.polynomial.clone(), self.zeros(0));
        let (mut remainder, mut cofactor) = (self.trimmed(element), self.integers(&[1]));
        while remainder.len() > 1 {
            let (negated_quotient, next) = self.divide(previous, &remainder)?;
            let len = negated_quotient.len() + cofactor.len() - 1;
            let mut next_cofactor = previous_cofactor.part(0..len);
            for k in 0..negated_quotient.len() {
                self.add_multiple(&mut next_cofactor, k, &negated_quotient.entry(k), cofactor.from(0))?;
            }
            previous = std::mem::replace(&mut remainder, next);
            previous_cofactor = std::mem::replace(&mut cofactor, next_cofactor);
        }
        if remainder.len() == 0 {
            return Err(self.reject(Rejection::PivotVanished));
        }
        let scale = self.inverse(&remainder, 0)?;
        self.scaled(&scale, cofactor.from(0))
    }
}
