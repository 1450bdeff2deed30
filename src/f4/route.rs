//! The ways to a reduced basis over one prime field.
//!
//! F4 does well when the order refines the degree, and can blow up otherwise. The detour first takes a
//! degree-reverse-lexicographic basis and then changes the order.

use super::engine::Engine;
use super::fglm::is_zero_dimensional;
use super::pairs::degree;
use super::reducers::Reducers;
use super::shape::Shape;
use crate::algebra::{Criterion, MonomialOrder};
use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// F4 in the order itself.
    Direct,
    /// A graded basis, and then FGLM in dimension zero and homogenisation otherwise.
    Detour,
}

/// The weights of the degree that `order` compares first, if it does.
pub fn leading_grading(order: &MonomialOrder, is_module: bool) -> Option<Vec<u32>> {
    let variables = order.grading().len();
    let on_component =
        |c: &&Criterion| matches!(c, Criterion::Lex(r) | Criterion::RevLex(r) if r.start == variables);
    match order.criteria().iter().find(|criterion| is_module || !on_component(criterion))? {
        Criterion::Degree(range) if *range == (0..variables) => Some(vec![1; variables]),
        Criterion::Weights { first: 0, weights }
            if weights.len() == variables && weights.iter().all(|&w| w > 0) =>
        {
            Some(weights.iter().map(|&weight| weight as u32).collect())
        }
        _ => None,
    }
}

/// The order that compares the degree by `grading` first, and then by `criteria`.
fn graded(grading: Vec<u32>, criteria: &[Criterion]) -> MonomialOrder {
    let by_degree =
        Criterion::Weights { first: 0, weights: grading.iter().map(|&weight| weight as i32).collect() };
    MonomialOrder::from_criteria([&[by_degree], criteria].concat(), grading)
}

impl Engine<'_> {
    /// A minimal Gröbner basis.
    pub fn minimal_basis_by(
        &mut self,
        route: Route,
        order: &MonomialOrder,
        generators: &[Shape],
        sugar: bool,
    ) -> Result<Vec<Shape>> {
        if route == Route::Direct {
            return self.minimal_basis(order, generators, sugar);
        }
        let variables = self.shapes.monomials.variables();
        let reverse = [Criterion::RevLex(0..variables), Criterion::Lex(variables..variables + 1)];
        let easy = graded(order.grading().to_vec(), &reverse);
        let basis = self.minimal_basis(&easy, generators, false)?;
        let basis = self.interreduce(&easy, basis)?;
        if is_zero_dimensional(&self.shapes.monomials, &basis) {
            self.change_order(&easy, &basis, order)
        } else {
            self.through_homogenisation(&basis, order)
        }
    }

    /// A minimal basis for `order`, from a basis for an order that compares degrees first.
    fn through_homogenisation(&mut self, basis: &[Shape], order: &MonomialOrder) -> Result<Vec<Shape>> {
        let extra = self.shapes.monomials.variables() + 1;
        let mut homogeneous = Vec::new();
        let top = |shape: &Shape| degree(order, self.shapes.monomials.exponents(shape.leading()));
        let with_degrees: Vec<(u64, Shape)> = basis.iter().map(|shape| (top(shape), *shape)).collect();
        for run in with_degrees.chunk_by(|a, b| a.0 == b.0) {
            let shapes: Vec<Shape> = run.iter().map(|entry| entry.1).collect();
            homogeneous.extend(self.shapes.substitute(&shapes, |monomials, monomial| {
                let missing = run[0].0.saturating_sub(degree(order, monomials.exponents(monomial)));
                monomials.with_exponent(monomial, extra, u32::try_from(missing).unwrap_or(u32::MAX))
            })?);
        }
        let extended = graded([order.grading(), &[0, 1]].concat(), order.criteria());
        let basis = self.minimal_basis(&extended, &homogeneous, false)?;
        let mut basis =
            self.shapes.substitute(&basis, |monomials, m| monomials.with_exponent(m, extra, 0))?;

        let monomials = &self.shapes.monomials;
        basis.sort_by(|a, b| {
            order.compare(monomials.exponents(a.leading()), monomials.exponents(b.leading()))
        });
        let mut minimal = Reducers::default();
        for element in basis {
            if minimal.find(monomials, element.leading()).is_none() {
                minimal.push(monomials, element);
            }
        }
        Ok(minimal.elements().to_vec())
    }
}
