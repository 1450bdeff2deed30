//! How many primes show that polynomials vanish on the points of a piece: Lemma 6 of `docs/guarantees.md`.
//!
//! Heights are absolute and logarithmic, in the units of [`logarithm`](super::logarithm), and rounded up.

use super::denominators::Factors;
use super::logarithm::log_count;
use super::sizes::{coefficient_sizes, root_bound};
use crate::algebra::{NumberField, Polynomial, common_denominator};
use crate::error::Result;
use crate::f4::symbolic::index::Slot;
use crate::f4::trace::Placement;
use crate::quotient::Piece;
use crate::runtime::Context;

/// That of the point whose coordinates are 1 and all their coefficients.
fn height(field: &NumberField, polynomials: &[&Polynomial], context: Context<'_>) -> Result<i64> {
    let (degree, root) = (field.degree(), root_bound(field));
    let greatest_size = |polynomial: &&Polynomial| {
        let size = polynomial.len() as u32;
        let placement = Placement { slot: Slot(0), size, positions: (0..size).collect() };
        Ok(coefficient_sizes(polynomial, &placement, degree, root, false).into_iter().fold(0, i64::max))
    };
    let size = context.map(polynomials, greatest_size)?.into_iter().fold(0, i64::max);
    let denominators = context.map(polynomials, |polynomial| common_denominator(polynomial, context))?;
    let Factors { norms, exponents } = Factors::new(field, polynomials, &denominators, context)?;
    let in_lcm = |factor: usize| exponents.iter().map(|own| own[factor]).max().unwrap_or(0);
    let norm: i64 = norms.iter().enumerate().map(|(factor, norm)| norm * in_lcm(factor)).sum();
    Ok(size + norm / degree as i64 + 1)
}

/// For each of `equations`, the logarithm of a product of primes that its value on the piece is not divisible by, unless it
/// is zero. The piece's polynomial must be irreducible.
pub fn needs_on_piece(
    field: &NumberField,
    piece: &Piece,
    equations: &[&Polynomial],
    context: Context<'_>,
) -> Result<Vec<i64>> {
    let of_point = height(field, &Vec::from_iter(piece.polynomials()), context)?
        + height(field, &[&piece.polynomial], context)?
        + 3 * log_count(piece.degree() + 1);
    let of_coefficients = height(field, equations, context)?;
    let need = |equation: &&Polynomial| {
        let degrees = equation.monomials().map(|monomial| monomial.iter().copied().map(i64::from).sum());
        of_point
            .saturating_mul(degrees.fold(0, i64::max))
            .saturating_add(of_coefficients + log_count(equation.len()) + 1)
    };
    Ok(equations.iter().map(need).collect())
}
