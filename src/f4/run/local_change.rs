//! Changes the local order of a finite quotient in which every variable is nilpotent.
//!
//! FGLM starts from the least monomial, which a local order lacks. But only finitely many monomials are not zero. So all
//! the relations among those and their neighbours go into one matrix, whose echelon form has the reduced basis.

use super::engine::Engine;
use crate::algebra::{MonomialOrder, minimal_generators};
use crate::error::Result;
use crate::f4::elimination::Eliminator;
use crate::f4::symbolic::index::Monomial;
use crate::f4::symbolic::pairs::Selection;
use crate::f4::symbolic::reducers::Reducers;
use crate::f4::symbolic::shape::Shape;

impl<E: Eliminator> Engine<'_, E> {
    /// The reduced basis for `to`, ascending, from that for the truncated order `from`.
    pub fn change_local_order(
        &mut self,
        from: &MonomialOrder,
        basis: &[Shape],
        to: &MonomialOrder,
    ) -> Result<Vec<Shape>> {
        let reducers = &Reducers::new(&self.shapes.monomials, basis);
        let (mut relations, mut memory) = (Vec::new(), self.meter.context.reserve(0)?);
        let mut of_degree = self.unit_vectors(basis)?;
        while !of_degree.is_empty() {
            let is_standard = |&it: &Monomial| reducers.find(&self.shapes.monomials, it).is_none();
            let (mut nonzero, reducible): (Vec<_>, Vec<_>) = of_degree.into_iter().partition(is_standard);
            let found = self.relations(from, reducers, reducible)?;
            nonzero.extend(found.iter().filter(|relation| relation.len > 0).map(Shape::leading));
            relations.extend(found);
            of_degree = self.next_degree(&nonzero)?;
            memory.resize(self.shapes.monomials.bytes() + 100 * (relations.len() + of_degree.len()))?;
        }
        // They descend, so divisors come first.
        let echelon = self.echelon(to, &Reducers::default(), &[Selection::of_rows(relations)])?;
        let leads = echelon.iter().map(|element| self.shapes.monomials.in_ring(element.shape.leading()));
        Ok(minimal_generators(leads, self.meter.context)?
            .into_iter()
            .rev()
            .map(|index| echelon[index].shape)
            .collect())
    }

    /// Every component has a lead, since the quotient is finite.
    fn unit_vectors(&mut self, basis: &[Shape]) -> Result<Vec<Monomial>> {
        let monomials = &mut self.shapes.monomials;
        let mut components =
            Vec::from_iter(basis.iter().map(|element| monomials.component(element.leading())));
        components.sort_unstable();
        components.dedup();
        let unit = |component| monomials.with_exponent(Monomial::ONE, monomials.variables(), component);
        components.into_iter().map(unit).collect()
    }

    /// Their products with each variable.
    fn next_degree(&mut self, factors: &[Monomial]) -> Result<Vec<Monomial>> {
        let (monomials, mut products) = (&mut self.shapes.monomials, Vec::new());
        let _memory = self
            .meter
            .context
            .reserve(factors.len() * monomials.variables() * (40 + 4 * monomials.variables()))?;
        for &factor in factors {
            self.meter.context.check()?;
            for variable in 0..monomials.variables() {
                products.push(monomials.with_exponent(
                    factor,
                    variable,
                    monomials.exponents(factor)[variable] + 1,
                )?);
            }
        }
        products.sort_unstable();
        products.dedup();
        Ok(products)
    }
}
