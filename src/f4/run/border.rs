//! The normal forms of the monomials just outside a finite staircase, which say how the variables multiply.

use super::engine::Engine;
use super::fglm::is_zero_dimensional;
use crate::algebra::{MonomialOrder, border_variables, standard_monomials};
use crate::error::Result;
use crate::f4::elimination::Eliminator;
use crate::f4::symbolic::index::Monomial;
use crate::f4::symbolic::pairs::Selection;
use crate::f4::symbolic::reducers::Reducers;
use crate::f4::symbolic::shape::{Multiple, Shape};
use rustc_hash::FxHashSet;

impl<E: Eliminator> Engine<'_, E> {
    /// Each multiple of a standard monomial by a [variable of the border](border_variables), less its normal form, unless
    /// that is zero or in the reduced `basis`. There are none if the quotient is not finite.
    pub fn border(&mut self, order: &MonomialOrder, basis: &[Shape], is_whole: bool) -> Result<Vec<Shape>> {
        let (monomials, context) = (&mut self.shapes.monomials, self.meter.context);
        if !is_zero_dimensional(monomials, basis) {
            return Ok(Vec::new());
        }
        let leads = Vec::from_iter(basis.iter().map(|element| monomials.in_ring(element.leading())));
        let (standard, _memory) = standard_monomials(&leads, monomials.variables(), context)?;
        let reducers = Reducers::new(monomials, basis);
        let mut seen: FxHashSet<_> = basis.iter().map(Shape::leading).collect();
        let mut border = Vec::new();
        let mut memory = context.reserve(0)?;
        for variable in border_variables(&standard, monomials.variables(), is_whole) {
            for exponents in &standard {
                context.check()?;
                let monomial = monomials.intern(exponents)?;
                let product = monomials.with_exponent(monomial, variable, exponents[variable] + 1)?;
                if reducers.find(monomials, product).is_some() && seen.insert(product) {
                    border.push(product);
                }
            }
            memory.resize(monomials.bytes() + 100 * border.len())?;
        }
        self.relations(order, &reducers, border)
    }

    /// Each of these reducible monomials, less its normal form.
    pub fn relations(
        &mut self,
        order: &MonomialOrder,
        reducers: &Reducers,
        leads: Vec<Monomial>,
    ) -> Result<Vec<Shape>> {
        if leads.is_empty() {
            return Ok(Vec::new());
        }
        let (monomials, mut tails) = (&mut self.shapes.monomials, Vec::new());
        for &lead in &leads {
            self.meter.context.check()?;
            let reducer = reducers.find(monomials, lead).expect("the monomial is reducible");
            let multiplier = monomials.quotient(lead, reducer.leading())?;
            tails.push(Multiple { multiplier, shape: Shape { lead: None, ..reducer } });
        }
        let tails = self.normal_forms(order, reducers, Selection::of_rows(tails))?;
        Ok(tails.into_iter().zip(leads).map(|(tail, lead)| Shape { lead: Some(lead), ..tail }).collect())
    }
}
