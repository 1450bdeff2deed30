//! The coefficients of a polynomial modulo a prime.

use super::Polynomial;
use crate::arith::prime_field::PrimeField;
use crate::arith::univariate::evaluate;

impl Polynomial {
    /// Every coordinate modulo p, term by term; `None` if p divides a denominator.
    pub fn residues(&self, field: PrimeField) -> Option<Vec<u32>> {
        let mut inverses: Vec<u32> = self.denominators().iter().map(|d| field.reduce_integer(d)).collect();
        field.invert_all(&mut inverses)?;
        let coordinates = self.numerators().iter().zip(self.denominator_indices());
        Some(coordinates.map(|(n, &d)| field.mul(field.reduce_integer(n), inverses[d as usize])).collect())
    }

    /// Every coefficient modulo p with `root` put in for a; `None` if p divides a denominator.
    pub fn evaluate_coefficients(&self, field: PrimeField, root: u32) -> Option<Vec<u32>> {
        let residues = self.residues(field)?;
        let degree = residues.len().checked_div(self.len()).unwrap_or(1);
        Some(residues.chunks(degree).map(|coordinates| evaluate(field, coordinates, root)).collect())
    }
}
