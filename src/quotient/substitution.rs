//! The values of polynomials on the points of a [`Piece`](super::Piece), as remainders modulo its polynomial.
//!
//! Invariant: a prime that is left has the derivative of that polynomial for a unit, so the points are distinct there.

use super::lanes::Lanes;
use super::polynomials::Modulus;
use super::vector::Vector;
use crate::algebra::Polynomial;
use crate::algebra::hilbert::support;
use crate::error::Result;
use rustc_hash::FxHashMap;

/// Terms share their first factors only up to this many, which bounds the recursion.
const MOST_SHARED_FACTORS: usize = 32;

/// The variables, and after them the piece's own, as elements of K[t] modulo its polynomial.
pub struct Coordinates {
    pub modulus: Modulus,
    pub values: Vec<Vector>,
    /// By variable and exponent.
    powers: FxHashMap<(usize, u32), Vector>,
}

/// The powers in a monomial that are still to be applied, and the index of its coefficient.
type Term<'m> = (&'m [(u32, u32)], usize);

impl Coordinates {
    /// `piece` has the polynomial and then the numerators.
    pub fn new(lanes: &mut Lanes<'_, '_>, mut piece: Vec<Vector>) -> Result<Self> {
        lanes.make_room(piece[0].len() * (piece.len() + 4 * MOST_SHARED_FACTORS))?;
        let modulus = lanes.modulus(piece.remove(0))?;
        let derivative = lanes.derivative(&modulus.polynomial)?;
        let inverse = lanes.inverse_modulo(&derivative, &modulus)?;
        let values = piece.iter().map(|numerator| lanes.product_modulo(numerator, &inverse, &modulus));
        let mut values: Vec<Vector> = values.collect::<Result<_>>()?;
        values.push(lanes.remainder(lanes.integers(&[0, 1]), &modulus)?);
        Ok(Self { modulus, values, powers: FxHashMap::default() })
    }

    fn power(&mut self, lanes: &mut Lanes<'_, '_>, variable: usize, exponent: u32) -> Result<Vector> {
        if exponent == 1 {
            return Ok(self.values[variable].clone());
        }
        if let Some(power) = self.powers.get(&(variable, exponent)) {
            return Ok(power.clone());
        }
        let low = self.power(lanes, variable, exponent / 2)?;
        let high = self.power(lanes, variable, exponent.div_ceil(2))?;
        lanes.make_room(self.modulus.degree())?;
        let power = lanes.product_modulo(&low, &high, &self.modulus)?;
        Ok(self.powers.entry((variable, exponent)).or_insert(power).clone())
    }

    /// The sum of sorted terms, with each first power taken out of those that share it.
    fn sum(
        &mut self,
        lanes: &mut Lanes<'_, '_>,
        terms: &[Term<'_>],
        coefficients: &Vector,
        depth: usize,
    ) -> Result<Vector> {
        let (one, degree) = (&lanes.integers(&[1]), self.modulus.degree());
        let mut sum = lanes.zeros(2 * degree);
        for group in terms.chunk_by(|a, b| depth < MOST_SHARED_FACTORS && a.0.first() == b.0.first()) {
            let (mut product, shared) = if let [(powers, coefficient)] = *group {
                (coefficients.entry(coefficient), powers)
            } else {
                let rest = Vec::from_iter(group.iter().map(|&(powers, index)| (&powers[1..], index)));
                (self.sum(lanes, &rest, coefficients, depth + 1)?, &group[0].0[..1])
            };
            for &(variable, exponent) in shared {
                let (reduced, power) = (
                    lanes.remainder(product, &self.modulus)?,
                    self.power(lanes, variable as usize, exponent)?,
                );
                product = lanes.product(&reduced, &power)?;
            }
            lanes.add_multiple(&mut sum, 0, one, product.from(0))?;
        }
        lanes.remainder(lanes.trimmed(&sum), &self.modulus)
    }

    /// Whether a polynomial with these coefficients, term by term, vanishes modulo every prime that is left.
    pub fn annihilate(
        &mut self,
        lanes: &mut Lanes<'_, '_>,
        polynomial: &Polynomial,
        coefficients: &Vector,
    ) -> Result<bool> {
        let monomials = Vec::from_iter(polynomial.monomials().map(support));
        let mut terms: Vec<Term<'_>> = monomials.iter().map(Vec::as_slice).zip(0..).collect();
        lanes.context().sort(&mut terms, &Ord::cmp)?;
        let value = self.sum(lanes, &terms, coefficients, 0)?;
        Ok(lanes.used_len(&value) == 0)
    }
}
