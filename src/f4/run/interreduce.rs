//! Reduces the tails of a minimal basis.
//!
//! Reducing by elements whose own tails are reducible does their work again in every multiple, which in a triangular
//! system grows exponentially. So the elements are taken in *layers*, each after those that its tail needs.

use super::engine::Engine;
use crate::algebra::MonomialOrder;
use crate::error::Result;
use crate::f4::elimination::Eliminator;
use crate::f4::symbolic::index::Monomial;
use crate::f4::symbolic::pairs::Selection;
use crate::f4::symbolic::reducers::Reducers;
use crate::f4::symbolic::shape::Shape;
use crate::tuning::f4::work;
use rustc_hash::FxHashMap;

impl<E: Eliminator> Engine<'_, E> {
    /// The reduced basis that a minimal one gives, ascending by lead.
    pub fn interreduce(&mut self, order: &MonomialOrder, mut basis: Vec<Shape>) -> Result<Vec<Shape>> {
        debug_assert!(basis.iter().all(|element| self.shapes.can_reduce(order, element)));
        self.shapes.sort_by_lead(order, &mut basis);
        let mut reducers = Reducers::new(&self.shapes.monomials, &basis);
        let layers = match order.truncation() {
            // A tail may need its own element.
            Some(_) => Vec::from_iter((!basis.is_empty()).then(|| (0..basis.len()).collect())),
            None => self.layers(&basis, &reducers)?,
        };
        for layer in layers {
            let tails = Selection::of_rows(layer.iter().map(|&index| Shape { lead: None, ..basis[index] }));
            for (tail, index) in self.normal_forms(order, &reducers, tails)?.into_iter().zip(layer) {
                basis[index] = Shape { lead: basis[index].lead, ..tail };
                reducers.push(&self.shapes.monomials, basis[index]);
            }
        }
        Ok(basis)
    }

    /// The indices of the elements that have a reducible tail, layer by layer. `basis` ascends.
    fn layers(&mut self, basis: &[Shape], reducers: &Reducers) -> Result<Vec<Vec<usize>>> {
        let monomials = &self.shapes.monomials;
        let mut layers: Vec<Vec<usize>> = Vec::new();
        // How many layers must be done before a lead's element is reduced.
        let mut layers_before: FxHashMap<Monomial, usize> = FxHashMap::default();
        // For each monomial that was met, the same of its reducer, if it has one.
        let mut known: Vec<Option<Option<usize>>> = vec![None; monomials.len()];
        for (index, element) in basis.iter().enumerate() {
            self.meter.spend(work::tail_search(element.len as usize, basis.len()))?;
            let of_monomial = |&monomial: &Monomial| {
                let search =
                    || reducers.find(monomials, monomial).map(|reducer| layers_before[&reducer.leading()]);
                *known[monomial].get_or_insert_with(search)
            };
            let layer = self.shapes.tail(element).iter().filter_map(of_monomial).max();
            layers_before.insert(element.leading(), layer.map_or(0, |layer| layer + 1));
            if let Some(layer) = layer {
                layers.resize(layers.len().max(layer + 1), Vec::new());
                layers[layer].push(index);
            }
        }
        Ok(layers)
    }
}
