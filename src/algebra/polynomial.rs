//! A polynomial over K, or a vector of them, stored compactly and never changed.
//!
//! Invariants: terms descend strictly in the ring's order; no coefficient is zero; every coordinate is in
//! lowest terms with a positive denominator. Coordinates share their denominators through a table, since
//! a basis element has thousands of long ones and few distinct ones.
//!
//! In a ring with parameters the coordinates are those of 1, and each term has a [`Fraction`] for its coefficient.

use super::Fraction;
use rug::Integer;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Polynomial {
    /// The length of a monomial's slice.
    width: usize,
    /// The degree of the field: the number of coordinates in a coefficient.
    degree: usize,
    exponents: Vec<u32>,
    /// For each term, its coordinates on 1, a, …, a^(d−1).
    numerators: Vec<Integer>,
    /// For each numerator, its entry in `denominators`.
    denominator_indices: Vec<u32>,
    denominators: Vec<Integer>,
    /// Those of its longest integer.
    most_limbs: usize,
    fractions: Option<Arc<Vec<Fraction>>>,
}

impl Polynomial {
    /// Assembles parts that already keep the invariants.
    pub fn from_parts(
        (width, degree): (usize, usize),
        exponents: Vec<u32>,
        numerators: Vec<Integer>,
        denominator_indices: Vec<u32>,
        denominators: Vec<Integer>,
    ) -> Self {
        debug_assert_eq!(exponents.len() * degree, numerators.len() * width);
        debug_assert_eq!(numerators.len(), denominator_indices.len());
        let most_limbs =
            numerators.iter().chain(&denominators).map(|it| it.as_limbs().len()).max().unwrap_or(0);
        Self {
            width,
            degree,
            exponents,
            numerators,
            denominator_indices,
            denominators,
            most_limbs,
            fractions: None,
        }
    }

    /// A sum of monomials gets these coefficients, of which none is zero.
    pub(super) fn with_fractions(self, fractions: Vec<Fraction>) -> Self {
        debug_assert_eq!(fractions.len(), self.len());
        Self { fractions: (!fractions.is_empty()).then(|| fractions.into()), ..self }
    }

    /// The coefficients, in a ring with parameters. Otherwise there is none.
    pub fn fractions(&self) -> &[Fraction] {
        self.fractions.as_deref().map_or(&[], Vec::as_slice)
    }

    /// Coefficients alone, for those who read no monomial.
    pub fn of_coefficients(
        degree: usize,
        numerators: Vec<Integer>,
        indices: Vec<u32>,
        table: Vec<Integer>,
    ) -> Self {
        Self::from_parts((1, degree), vec![0; numerators.len() / degree], numerators, indices, table)
    }

    /// The same monomials with other coefficients, which keep the invariants.
    pub fn with_coordinates(&self, numerators: Vec<Integer>, indices: Vec<u32>, table: Vec<Integer>) -> Self {
        Self::from_parts((self.width, self.degree), self.exponents.clone(), numerators, indices, table)
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.exponents.len() / self.width
    }

    /// In one variable, its degree plus one.
    pub fn univariate_len(&self) -> usize {
        self.exponents.first().map_or(0, |&degree| degree as usize + 1)
    }

    pub fn is_zero(&self) -> bool {
        self.exponents.is_empty()
    }

    pub fn is_monic(&self) -> bool {
        let is_one = |(numerator, denominator)| numerator == denominator;
        !self.is_zero()
            && is_one(self.coordinate(0, 0))
            && self.numerators[1..self.degree].iter().all(Integer::is_zero)
            && self.fractions().first().is_none_or(Fraction::is_one)
    }

    pub fn monomial(&self, term: usize) -> &[u32] {
        &self.exponents[term * self.width..][..self.width]
    }

    pub fn monomials(&self) -> std::slice::ChunksExact<'_, u32> {
        self.exponents.chunks_exact(self.width)
    }

    /// The numerator and the denominator of the coefficient of a^`power` in a term.
    pub fn coordinate(&self, term: usize, power: usize) -> (&Integer, &Integer) {
        let index = term * self.degree + power;
        (&self.numerators[index], &self.denominators[self.denominator_indices[index] as usize])
    }

    pub fn most_limbs(&self) -> usize {
        self.most_limbs
    }

    /// All numerators, term by term.
    pub fn numerators(&self) -> &[Integer] {
        &self.numerators
    }

    /// For each numerator, its entry in [`Self::denominators`].
    pub fn denominator_indices(&self) -> &[u32] {
        &self.denominator_indices
    }

    pub fn denominators(&self) -> &[Integer] {
        &self.denominators
    }
}

impl PartialEq for Polynomial {
    /// Equal polynomials may number their denominators differently.
    fn eq(&self, other: &Self) -> bool {
        let denominator = |polynomial: &'_ Self, index: usize| polynomial.denominator_indices[index] as usize;
        self.exponents == other.exponents
            && self.numerators == other.numerators
            && self.fractions == other.fractions
            && (0..self.numerators.len())
                .all(|i| self.denominators[denominator(self, i)] == other.denominators[denominator(other, i)])
    }
}

impl Eq for Polynomial {}

impl Hash for Polynomial {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.exponents, &self.numerators, &self.fractions).hash(state);
        self.denominator_indices.iter().for_each(|&index| self.denominators[index as usize].hash(state));
    }
}
