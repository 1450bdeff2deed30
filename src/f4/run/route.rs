//! The ways to a minimal basis over one prime field.
//!
//! F4 does well when the order refines the degree, and can blow up otherwise. The detour first takes a
//! degree-reverse-lexicographic basis and then changes the order.

use super::Count;
use super::engine::Engine;
use super::f4::{MinimalBasis, Strategy};
use super::fglm::is_zero_dimensional;
use super::hilbert_bound::HilbertBound;
use crate::algebra::hilbert::support;
use crate::algebra::{Criterion, Homogeniser, MonomialOrder, minimal_generators};
use crate::error::Result;
use crate::f4::elimination::Eliminator;
use crate::f4::symbolic::shape::Shape;
use crate::tuning::f4::{FIRST_ROUTE_BUDGET, affordable_hilbert_work};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// F4 in the order itself.
    Direct,
    /// A graded basis, and then FGLM in dimension zero and homogenisation otherwise.
    Detour,
}

impl<E: Eliminator> Engine<'_, E> {
    pub fn minimal_basis_by_detour(
        &mut self,
        order: &MonomialOrder,
        generators: &[Shape],
    ) -> Result<(Vec<Shape>, Count)> {
        let graded = MonomialOrder::degrevlex(order.grading().to_vec());
        let basis = self.minimal_basis(&graded, generators, Strategy::Normal, None)?;
        let basis = self.interreduce(&graded, basis.elements)?;
        if is_zero_dimensional(&self.shapes.monomials, &basis) {
            Ok((self.change_order(&graded, &basis, order)?, Count::Nothing))
        } else {
            let most_work = affordable_hilbert_work(self.meter.spent().max(FIRST_ROUTE_BUDGET));
            let known = if self.has_standard_grading(order) {
                HilbertBound::of_basis(&self.shapes.monomials, &basis, most_work, self.meter.context)?
            } else {
                None
            };
            self.minimal_basis_by_homogenising(order, &basis, known)
        }
    }

    /// A minimal basis for `order`, from that of the homogenised generators. It is least work if those are a
    /// basis for an order that compares degrees first.
    pub fn minimal_basis_by_homogenising(
        &mut self,
        order: &MonomialOrder,
        generators: &[Shape],
        known: Option<HilbertBound>,
    ) -> Result<(Vec<Shape>, Count)> {
        let h = self.shapes.monomials.homogenising_position();
        // All terms of a polynomial, or of one tag in it, have the same degree, so `order` alone compares them.
        let criteria = [order.criteria(), &[Criterion::Lex(h..h + 1)]].concat();
        // The component has weight 0, and h has weight 1.
        let extended = MonomialOrder::from_criteria(criteria, [order.grading(), &[0, 1]].concat());
        let homogeneous = self.homogenised(order.grading(), generators)?;
        let is_known = known.is_some();
        let MinimalBasis { elements, is_counted } =
            self.minimal_basis(&extended, &homogeneous, Strategy::Normal, known)?;
        let leads =
            elements.iter().map(|element| support(self.shapes.monomials.exponents(element.leading())));
        let count = if is_known && is_counted {
            Count::Homogenised { leads: leads.collect() }
        } else {
            Count::Nothing
        };
        let mut basis = self
            .shapes
            .substitute(&elements, |monomials, monomial| monomials.with_exponent(monomial, h, 0))?;
        self.shapes.sort_by_lead(order, &mut basis);
        let leads = basis.iter().map(|element| self.shapes.monomials.in_ring(element.leading()));
        let minimal = minimal_generators(leads, self.meter.context)?;
        Ok((minimal.into_iter().map(|index| basis[index]).collect(), count))
    }

    /// Tags are left as they are.
    fn homogenised(&mut self, weights: &[u32], generators: &[Shape]) -> Result<Vec<Shape>> {
        let h = self.shapes.monomials.homogenising_position();
        let first_tag = self.first_tag.unwrap_or(u32::MAX);
        let with_homogeniser = |&shape: &Shape| {
            let proper = self.shapes.monomials_of(&shape).filter(|&monomial| !self.is_tag(monomial));
            (
                Homogeniser::new(weights, proper.map(|monomial| self.shapes.monomials.exponents(monomial))),
                shape,
            )
        };
        let generators: Vec<(Homogeniser, Shape)> = generators.iter().map(with_homogeniser).collect();
        let mut homogeneous = Vec::new();
        // Neighbours of one degree go together, so that those with a common support keep it.
        for neighbours in generators.chunk_by(|(a, _), (b, _)| a == b) {
            let (homogeniser, _) = neighbours[0];
            let shapes: Vec<Shape> = neighbours.iter().map(|&(_, shape)| shape).collect();
            homogeneous.extend(self.shapes.substitute(&shapes, |monomials, monomial| {
                let is_tag = monomials.component(monomial) >= first_tag;
                let exponent = if is_tag { 0 } else { homogeniser.exponent(monomials.exponents(monomial)) };
                monomials.with_exponent(monomial, h, exponent)
            })?);
        }
        Ok(homogeneous)
    }
}
