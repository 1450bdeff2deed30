//! Gets a short element of Z[a] back from its value at a p-adic root of f (Lenstra 1982; Belabas 2004).
//!
//! The coordinates that have the value zero modulo p^k are a lattice of that determinant. With a reduced basis B of it, an
//! element v has the *shadows* v·adj(B), which follow from its value, and are far below p^k if v is short.

use super::field::prime::PrimeField;
use super::irreducible::hensel::{balanced, lift_factors};
use super::linear::first_row_of_inverse;
use super::lll::{ReducedBasis, inner_product};
use crate::error::Result;
use crate::runtime::Context;
use rug::{Complete, Integer};

pub struct IdealLattice {
    /// p^k.
    pub modulus: Integer,
    /// The values of 1, a, …, a^(d−1).
    powers: Vec<Integer>,
    rows: Vec<Vec<Integer>>,
    /// A shadow is the value times one of these.
    multipliers: Vec<Integer>,
    /// A shadow has at most so many bits more than the sum of the sizes of the coordinates.
    growth: u32,
}

impl IdealLattice {
    /// For a simple `root` of `f` modulo p, and the modulus of [`lift_factors`] with these `bits`.
    pub fn new(
        f: &[Integer],
        (field, root): (PrimeField, u32),
        bits: u32,
        context: Context<'_>,
    ) -> Result<Self> {
        let (modulus, factors) = lift_factors(f, field, &[vec![field.neg(root), 1]], bits, context)?;
        let (degree, root) = (f.len() - 1, (-&factors[0][0]).complete());
        let next = |power: &Integer| Some((power * &root).complete() % &modulus);
        let powers = Vec::from_iter(std::iter::successors(Some(Integer::from(1)), next).take(degree));
        let mut rows = vec![vec![modulus.clone()]];
        if degree > 1 {
            // Each vector carries its value over the power of p that has been imposed.
            let (mut basis, mut imposed) = (ReducedBasis::carrying(powers.clone()), Integer::from(1));
            while imposed < modulus {
                context.check()?;
                basis.restrict(field, 1, |row, value| value[0] = row[degree], context)?;
                basis.divide_values(field.prime());
                imposed *= field.prime();
            }
            rows = basis.rows().iter().map(|row| row[..degree].to_vec()).collect();
        }
        let (mut multipliers, determinant) = first_row_of_inverse(&rows, context)?;
        if determinant.is_negative() {
            multipliers.iter_mut().for_each(|multiplier| *multiplier *= -1);
        }
        // By Hadamard's inequality, a minor is at most the product of the lengths of its rows.
        let lengths =
            Vec::from_iter(rows.iter().map(|row| inner_product(row, row).significant_bits().div_ceil(2)));
        let growth = lengths.iter().sum::<u32>() - lengths.iter().min().unwrap_or(&0);
        Ok(Self { modulus, powers, rows, multipliers, growth })
    }

    pub fn value(&self, coordinates: &[Integer]) -> Integer {
        inner_product(coordinates, &self.powers) % &self.modulus
    }

    pub fn shadows(&self, value: &Integer) -> Vec<Integer> {
        self.multipliers
            .iter()
            .map(|multiplier| balanced((value * multiplier).complete(), &self.modulus))
            .collect()
    }

    /// By how many bits the shadows stay below the modulus, if the sizes of the coordinates sum to less than 2^`bits`.
    pub fn spare_bits(&self, bits: u32) -> u32 {
        self.modulus.significant_bits().saturating_sub(bits.saturating_add(self.growth + 1))
    }

    /// The element with this value that has `margin` bits to spare, if there is one.
    pub fn element(&self, value: &Integer, margin: u32) -> Option<Vec<Integer>> {
        let shadows = self.shadows(value);
        if shadows.iter().any(|shadow| shadow.significant_bits() + margin >= self.modulus.significant_bits())
        {
            return None;
        }
        let coordinate = |j: usize| {
            let sum = shadows
                .iter()
                .zip(&self.rows)
                .fold(Integer::new(), |sum, (shadow, row)| sum + shadow * &row[j]);
            sum.div_exact(&self.modulus)
        };
        Some((0..self.rows.len()).map(coordinate).collect())
    }
}
