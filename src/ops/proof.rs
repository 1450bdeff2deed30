//! The inclusion that the exact test leaves open: that a result lies in the input ideal.
//!
//! The homogenised generators span a homogeneous ideal, whose basis the exact test proves outright. With the
//! homogenising variable set to 1, that basis lies in the input ideal, and is a Gröbner basis of it.

use super::completeness::standard_monomials;
use super::graded_ring;
use super::groebner::basis_at;
use crate::algebra::{Homogeniser, Polynomial, Ring, minimal_generators, unchanged};
use crate::error::Result;
use crate::modular::{Solver, Verification};
use crate::verify::Claim;

/// A minimal Gröbner basis of the input, proved to lie in it, in a graded order.
pub struct GradedBasis {
    ring: Ring,
    basis: Vec<Polynomial>,
}

impl GradedBasis {
    pub fn new(solver: &mut Solver<'_>, ring: &Ring, generators: &[Polynomial]) -> Result<Self> {
        let (context, variables) = (solver.context, ring.variable_count());
        let (extended, graded) = (graded_ring(ring, 1, None), graded_ring(ring, 0, None));
        let homogeneous = context.map(generators, |generator| {
            let homogeniser = Homogeniser::new(ring.order().grading(), generator.monomials());
            generator.moved(&extended, |old, new| new[variables] = homogeniser.exponent(old), context)
        })?;
        let (mut basis, guarantee) = basis_at(solver, &extended, &homogeneous, Verification::Exact)?;
        assert_eq!(guarantee, Verification::Proof, "the generators are homogeneous");

        // In a reverse lexicographic order, dropping the last variable keeps each leading term the leading one.
        let lead = |element: &Polynomial| {
            [&element.monomial(0)[..variables], &element.monomial(0)[variables + 1..]].concat()
        };
        basis.sort_by(|a, b| graded.order().compare(&lead(a), &lead(b)));
        let leads: Vec<Vec<u32>> = basis.iter().map(lead).collect();
        let indices = minimal_generators(leads.iter().map(Vec::as_slice), context)?;
        let minimal = context.map(indices, |index| basis[index].moved(&graded, unchanged, context))?;
        Ok(Self { ring: graded, basis: minimal })
    }

    /// Whether `basis`, of which no lead divides another, is shown to be a Gröbner basis of the input in its own order: it
    /// lies in the ideal, and leaves as many monomials as this one, finitely many. `work` limits the counting.
    pub fn is_matched_by(&self, solver: &mut Solver<'_>, basis: &[Polynomial], work: u64) -> Result<bool> {
        let count = |basis| standard_monomials(&self.ring, basis, work, solver.context);
        let (own, other) = (count(&self.basis)?, count(basis)?);
        Ok(own.is_some() && own == other && self.spans(solver, basis)?)
    }

    /// Whether `polynomials` lie in the input ideal.
    pub fn spans(&self, solver: &mut Solver<'_>, polynomials: &[Polynomial]) -> Result<bool> {
        let context = solver.context;
        let _memory = context.reserve(polynomials.iter().chain(&self.basis).map(Polynomial::bytes).sum())?;
        let moved =
            context.map(polynomials, |polynomial| polynomial.moved(&self.ring, unchanged, context))?;
        solver.holds(&self.ring, Claim { reducers: &self.basis, vanishing: &moved, pairs_vanish: false })
    }
}
