//! Which p-adic factors make up a factor over Z: van Hoeij's knapsack lattice (J. Number Theory 95, 2002).
//!
//! A true factor is a 0/1 vector e for which certain sums Σ e_i c_i are small modulo P. Each such condition
//! adds a coordinate to the lattice, and basis vectors that are provably too long are dropped.
//!
//! Invariant: for every true factor the lattice has a vector that starts with e and whose other coordinates
//! are at most `noise` in size. Only exact arithmetic or a proved bound decides what is dropped.

use super::hensel::balanced;
use crate::arith::field::prime::{PrimeField, is_working_prime};
use crate::arith::lll::{ReducedBasis, gram_determinants, inner_product};
use crate::arith::univariate::dot;
use crate::error::Result;
use crate::runtime::Context;
use rug::{Complete, Integer};

/// Conditions enter through primes of this size, which leaves precision to spare in high dimensions.
const PRIME_BITS: u32 = 20;

pub struct Knapsack {
    factors: usize,
    /// Bounds the rounding error of a sum. It is also the weight of e in the metric.
    noise: usize,
    basis: ReducedBasis,
}

impl Knapsack {
    pub fn new(factors: usize) -> Self {
        Self { factors, noise: factors.div_ceil(2) + 1, basis: ReducedBasis::new(factors) }
    }

    pub fn rank(&self) -> usize {
        self.basis.rank()
    }

    /// Uses that Σ e_i·`column[i]` is at most `modulus` / 2^`spare_bits` in size, modulo `modulus`.
    /// Returns whether that told anything new.
    pub fn impose(
        &mut self,
        column: &[&Integer],
        modulus: &Integer,
        spare_bits: u32,
        context: Context,
    ) -> Result<bool> {
        let (r, weight) = (self.factors, self.noise * self.noise);
        let count = (spare_bits / PRIME_BITS).min(3 + self.rank() as u32 / 8);
        let primes: Vec<u32> =
            (0..1 << PRIME_BITS).rev().filter(|&n| is_working_prime(n)).take(count as usize).collect();
        // Rescaled to this smaller modulus, a true sum is at most 1 plus the rounding errors.
        let product: Integer = primes.iter().map(|&p| Integer::from(p)).product();
        let scaled: Vec<Integer> =
            column.iter().map(|&c| (c * &product).complete().div_rem_round(modulus.clone()).0).collect();
        let already_small = |row: &Vec<Integer>| {
            let size: Integer = row[..r].iter().map(|e| e.clone().abs()).sum();
            balanced(inner_product(row, &scaled), &product).abs() <= size * 2
        };
        if self.basis.rows().iter().all(already_small) {
            return Ok(false);
        }

        let metric = |a: &[Integer], b: &[Integer]| {
            inner_product(&a[..r], b) * weight + inner_product(&a[r..], &b[r..])
        };
        let first = &self.basis.rows()[0];
        let (ratio, last) = (metric(first, first).to_f64(), first.len());
        self.basis.add_coordinate(ratio);
        for field in primes.into_iter().map(PrimeField::new) {
            let residues: Vec<u32> = scaled.iter().map(|c| field.reduce_integer(c)).collect();
            let defect =
                |row: &[u32], value: &mut [u32]| value[0] = dot(field, field.neg(row[last]), &residues, row);
            self.basis.restrict(field, 1, defect, context)?;
        }

        // A vector that involves the last basis vector is at least as long as its Gram–Schmidt part.
        let longest = weight * (last + 1);
        let needed = match least_gram_schmidt(self.basis.rows(), r, self.noise) {
            Some(lengths) => lengths.iter().rposition(|&squared| squared <= 1.001 * longest as f64),
            None => {
                let volumes = gram_determinants(self.basis.rows(), metric);
                volumes.windows(2).rposition(|pair| pair[1] <= (&pair[0] * longest).complete())
            }
        };
        self.basis.truncate(needed.map_or(1, |k| k + 1));
        Ok(true)
    }

    /// A partition of the p-adic factors such that every true factor is a union of parts.
    pub fn groups(&mut self) -> Vec<Vec<usize>> {
        let rows = self.basis.rows();
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for i in 0..self.factors {
            match groups.iter_mut().find(|group| rows.iter().all(|row| row[group[0]] == row[i])) {
                Some(group) => group.push(i),
                None => groups.push(vec![i]),
            }
        }
        groups
    }
}

/// Lower bounds on the squared Gram–Schmidt lengths of the rows, whose first `weighted` entries count `weight` times.
/// `None` if machine numbers do not suffice.
///
/// The computed Gram matrix and Cholesky factor R err by at most (width + rank + 8)·2^−52·|b_i|·|b_j| in an entry (Higham,
/// Accuracy and Stability of Numerical Algorithms, Theorem 10.3). The diagonal is first lowered by more than the rank times
/// that. So the true Gram matrix exceeds RᵀR by a positive semidefinite one, and its pivots are at least those of RᵀR.
fn least_gram_schmidt(rows: &[Vec<Integer>], weighted: usize, weight: usize) -> Option<Vec<f64>> {
    let entry =
        |(index, x): (usize, &Integer)| x.to_f64() * if index < weighted { weight as f64 } else { 1.0 };
    let rows = Vec::from_iter(rows.iter().map(|row| Vec::from_iter(row.iter().enumerate().map(entry))));
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
    let lowering = 1.0 - (2 * rows.len() * (rows[0].len() + rows.len() + 8)) as f64 * f64::EPSILON;
    let (mut factor, mut lengths) = (Vec::<Vec<f64>>::new(), Vec::new());
    for row in &rows {
        let mut own = Vec::new();
        for (other, earlier) in rows.iter().zip(&factor) {
            own.push((dot(row, other) - dot(&own, earlier)) / earlier[own.len()]);
        }
        let squared =
            Some(dot(row, row) * lowering - dot(&own, &own)).filter(|it| it.is_finite() && *it > 0.0)?;
        own.push(squared.sqrt());
        lengths.push(squared);
        factor.push(own);
    }
    Some(lengths)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    #[test]
    fn the_lengths_in_machine_numbers_are_just_below_the_exact_ones() {
        let mut random = SmallRng::seed_from_u64(3);
        for rank in 1..30 {
            let mut row =
                || Vec::from_iter((0..rank + 5).map(|_| Integer::from(random.random::<i64>()) << 10));
            let rows = Vec::from_iter(std::iter::repeat_with(&mut row).take(rank));
            let metric = |a: &[Integer], b: &[Integer]| {
                inner_product(&a[..2], b) * 9 + inner_product(&a[2..], &b[2..])
            };
            for (pair, bound) in
                gram_determinants(&rows, metric).windows(2).zip(least_gram_schmidt(&rows, 2, 3).unwrap())
            {
                let (exact, bound) =
                    (rug::Rational::from((&pair[1], &pair[0])), rug::Rational::from_f64(bound).unwrap());
                assert!(bound < exact && exact < bound * 1001 / 1000);
            }
        }
        assert_eq!(
            least_gram_schmidt(&[vec![1.into(), 0.into()], vec![Integer::from(1) << 60, 1.into()]], 0, 1),
            None
        );
    }
}
