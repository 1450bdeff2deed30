//! Shows that a basis G which lies in the ideal I lacks no lead, without reducing its critical pairs over K.
//!
//! Each argument is a theorem of `docs/guarantees.md`. It begins with the [`Derivation`] of G, and ends with G as the
//! reduced Gröbner basis of I. Invariant: `false` means only that the argument does not apply.

use super::graded_ring;
use super::groebner::basis_at;
use crate::algebra::hilbert::{self, Numerator};
use crate::algebra::{Polynomial, Ring, homogeneous_grading, is_homogeneous, unbounded_variable, unchanged};
use crate::error::Result;
use crate::f4::{Count, Job, Provenance, Route};
use crate::modular::{Derivation, Solver, Verification};
use crate::runtime::Context;
use crate::tuning::f4::affordable_hilbert_work;
use crate::verify::{Claim, Program};
use rug::Integer;

pub struct Completeness<'c, 'd> {
    ring: &'c Ring,
    generators: &'c [Polynomial],
    basis: &'c [Polynomial],
    derivation: &'c mut Derivation<'d>,
    is_ideal: bool,
    /// Whether the argument from a graded basis is worth a try.
    has_graded_route: bool,
    /// Whether the leads have been counted against those of one.
    is_counted: bool,
}

/// The numerator of the Hilbert series of the leads, with these weights; `None` if that is too much work.
fn series(
    basis: &[Polynomial],
    weights: &[u32],
    work: u64,
    context: Context<'_>,
) -> Result<Option<Numerator>> {
    let weighted = |element: &Polynomial| {
        let exponents =
            weights.iter().zip(element.monomial(0)).map(|(weight, &exponent)| weight.checked_mul(exponent));
        Some(hilbert::support(&exponents.collect::<Option<Vec<u32>>>()?))
    };
    let Some(leads) = basis.iter().map(weighted).collect() else { return Ok(None) };
    hilbert::numerator_within(leads, &mut affordable_hilbert_work(work), context)
}

/// Those of the ideal of the leads; `None` for the whole ring, or if that is too much work.
fn codimension_and_degree(
    ring: &Ring,
    basis: &[Polynomial],
    work: u64,
    context: Context<'_>,
) -> Result<Option<(usize, Integer)>> {
    let numerator = series(basis, &vec![1; ring.variable_count()], work, context)?;
    numerator.map_or(Ok(None), |numerator| hilbert::order_at_one(&numerator, context))
}

impl<'c, 'd> Completeness<'c, 'd> {
    pub fn new(
        ring: &'c Ring,
        generators: &'c [Polynomial],
        basis: &'c [Polynomial],
        derivation: &'c mut Derivation<'d>,
    ) -> Self {
        let is_ideal = generators.iter().all(|generator| generator.rank() == 0);
        let has_graded_route = is_ideal && ring.order().refined_grading(false).is_none();
        Self { ring, generators, basis, derivation, is_ideal, has_graded_route, is_counted: false }
    }

    pub fn may_follow_from_graded_basis(&self) -> bool {
        self.has_graded_route
    }

    /// By any argument. `pairs` is the layout of the generators and the critical pairs.
    pub fn follows(&mut self, solver: &mut Solver<'_>, pairs: &Program<'_>) -> Result<bool> {
        Ok(self.follows_from_flatness(solver, pairs)? || self.follows_from_graded_basis(solver)?)
    }

    /// "Complete intersections": the pairs are reduced at the place of the run alone.
    pub fn follows_from_flatness(&mut self, solver: &mut Solver<'_>, pairs: &Program<'_>) -> Result<bool> {
        let Some((field, root)) = self.derivation.provenance.place.narrow() else { return Ok(false) };
        let uses = self.derivation.uses();
        let used = uses.iter().filter(|&&is_used| is_used).count();
        if !self.is_ideal || used > self.ring.variable_count() {
            return Ok(false);
        }
        let found =
            codimension_and_degree(self.ring, self.basis, self.derivation.provenance.work, solver.context)?;
        if found.is_none_or(|(codimension, _)| codimension != used) || !self.derivation.holds(solver)? {
            return Ok(false);
        }
        let unused = self.generators.iter().zip(uses).filter(|(_, is_used)| !is_used);
        let vanishing = &Vec::from_iter(unused.map(|(generator, _)| generator.clone()));
        Ok(solver.exact_test(self.ring).passes_at(pairs, field, root)?
            && (vanishing.is_empty()
                || solver
                    .holds(self.ring, Claim { reducers: self.basis, vanishing, pairs_vanish: false })?))
    }

    /// "Other orders": the leads are counted against those of a Gröbner basis H in a graded order, with I ⊆ ⟨H⟩.
    pub fn follows_from_graded_basis(&mut self, solver: &mut Solver<'_>) -> Result<bool> {
        if !self.has_graded_route {
            return Ok(false);
        }
        let follows = self.has_the_count_of_a_graded_basis(solver)? && self.derivation.holds(solver)?;
        self.has_graded_route = follows;
        Ok(follows)
    }

    fn has_the_count_of_a_graded_basis(&mut self, solver: &mut Solver<'_>) -> Result<bool> {
        if self.is_counted {
            return Ok(true);
        }
        let (ring, basis, context) = (self.ring, self.basis, solver.context);
        let graded = &graded_ring(ring, 0, None);
        let generators = &context.map(self.generators, |it| it.moved(graded, unchanged, context))?;
        let (ref graded_basis, _) = basis_at(solver, graded, generators, Verification::Exact)?;
        let (variables, work) = (ring.variable_count(), solver.budget_left());
        self.is_counted = if let Some(weights) = &homogeneous_grading(ring, self.generators) {
            let own = series(basis, weights, work, context)?;
            is_homogeneous(weights, graded_basis)
                && own.is_some()
                && own == series(graded_basis, weights, work, context)?
        } else if unbounded_variable(variables, basis.iter().map(|it| &it.monomial(0)[..variables])).is_none()
        {
            let own = codimension_and_degree(ring, basis, work, context)?;
            own.is_some() && own == codimension_and_degree(graded, graded_basis, work, context)?
        } else if let Count::Homogenised { .. } = self.derivation.provenance.count {
            has_homogenised(self.derivation.provenance, graded_basis, context)?
        } else {
            let detour = solver.learn_once(&Job::basis(ring, self.generators), Route::Detour)?;
            let provenance = detour.provenance.as_ref().expect("the plan is new");
            detour.skeleton.leads().eq(basis.iter().map(|element| Some(element.monomial(0))))
                && has_homogenised(provenance, graded_basis, context)?
        };
        Ok(self.is_counted)
    }
}

/// Whether a run has changed the order of the image of `graded_basis` at its place, and counted the leads on the way.
fn has_homogenised(run: &Provenance, graded_basis: &[Polynomial], context: Context<'_>) -> Result<bool> {
    let Count::Homogenised { graded_leads } = &run.count else { return Ok(false) };
    Ok(graded_basis.iter().map(|element| element.monomial(0)).eq(graded_leads)
        && !context.map(graded_basis, |element| Ok(run.place.evaluate(element).is_some()))?.contains(&false))
}
