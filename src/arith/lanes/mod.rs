//! Lays the residue fields of several primes across vector lanes: the paper's levels 2 and 3.
//!
//! Modulo p, an element of K is a polynomial modulo each factor of f. A linear factor takes one *lane*. A factor of
//! degree e takes 2e − 1 lanes, which hold the element's values at the points 0, …, 2e − 2. So many values determine
//! a product of two elements, so sums of products can be formed lane by lane. Before such a sum is multiplied again or
//! tested for zero, it is replaced by its *remainder* modulo the factor, which is a linear map on the lanes.
//!
//! Eight lanes are a *register*, and the primes that are worked on together are a *batch*. Invariant: a prime's lanes
//! are consecutive, and at least as many as the degree of f.

mod batch;
mod map;
#[cfg(test)]
mod tests;
mod weights;

pub use batch::{Batch, batches, first_batch};

use super::field::prime::PrimeField;

/// A prime, with the factorisation of the minimal polynomial modulo it.
#[derive(Clone, Debug)]
pub struct FactoredPrime {
    pub field: PrimeField,
    /// f modulo p, monic and square-free; for a [place](Self::of_place), one factor of that.
    pub modulus: Vec<u32>,
    /// The monic factors. Each has 2·degree − 1 ≤ p, so that its points are distinct.
    pub factors: Vec<Vec<u32>>,
}

/// The lanes that a factor of this degree takes.
pub fn lanes_for(degree: usize) -> usize {
    2 * degree - 1
}

impl FactoredPrime {
    pub fn lanes(&self) -> usize {
        self.degrees().map(lanes_for).sum()
    }

    /// A place, as a prime at which f has just one linear factor.
    pub fn of_place(field: PrimeField, root: u32) -> Self {
        let factor = vec![field.neg(root), 1];
        Self { field, modulus: factor.clone(), factors: vec![factor] }
    }

    /// That of a modulus of degree 1.
    pub fn root(&self) -> u32 {
        debug_assert_eq!(self.modulus.len(), 2);
        self.field.neg(self.modulus[0])
    }

    /// Those of the factors.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.factors.iter().map(|factor| factor.len() - 1)
    }
}
