//! Degrees by a weight for each variable, and homogenisation.
//!
//! To homogenise a polynomial, multiply each term by the power of a new variable h, of weight 1, that brings it
//! to the top degree: x² + y + 1 becomes x² + y·h + h². Setting h = 1 undoes it.

use super::{Polynomial, Ring};

/// The weighted degree. Entries of `monomial` beyond the weights, such as its component, do not count.
pub fn weighted_degree(weights: &[u32], monomial: &[u32]) -> u128 {
    weights
        .iter()
        .zip(monomial)
        .map(|(&weight, &exponent)| u128::from(u64::from(weight) * u64::from(exponent)))
        .sum()
}

/// Homogenises the terms of one polynomial.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Homogeniser<'a> {
    weights: &'a [u32],
    top_degree: u128,
}

impl<'a> Homogeniser<'a> {
    pub fn new<'m>(weights: &'a [u32], monomials: impl Iterator<Item = &'m [u32]>) -> Self {
        let top_degree = monomials.map(|monomial| weighted_degree(weights, monomial)).max().unwrap_or(0);
        Self { weights, top_degree }
    }

    /// The exponent of h for a monomial. One that is too large stays past the limit on exponents.
    pub fn exponent(&self, monomial: &[u32]) -> u32 {
        let missing = self.top_degree.saturating_sub(weighted_degree(self.weights, monomial));
        u32::try_from(missing).unwrap_or(u32::MAX)
    }
}

/// A positive grading for which every generator is homogeneous: the order's own, or the standard one.
pub fn homogeneous_grading(ring: &Ring, generators: &[Polynomial]) -> Option<Vec<u32>> {
    let candidates = [ring.order().grading().to_vec(), vec![1; ring.variable_count()]];
    candidates.into_iter().find(|weights| is_homogeneous(weights, generators))
}

pub fn is_homogeneous(weights: &[u32], polynomials: &[Polynomial]) -> bool {
    let degrees =
        |polynomial| Polynomial::monomials(polynomial).map(|monomial| weighted_degree(weights, monomial));
    polynomials.iter().all(|polynomial| degrees(polynomial).is_sorted_by(|a, b| a == b))
}
