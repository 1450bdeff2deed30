//! Shows that a basis G which lies in the ideal I lacks no lead, without reducing its critical pairs over K.
//!
//! Each argument is a theorem of `docs/guarantees.md`. It needs the [`Derivation`] of G, and ends with G as the reduced
//! Gröbner basis of I. Leads are counted afresh here, since a run that miscounted them would also have dropped pairs.
//! Invariant: `false` means only that the argument does not apply.

use super::graded_ring;
use super::groebner::basis_at;
use crate::algebra::hilbert::{self, Numerator};
use crate::algebra::{
    Polynomial, Ring, homogeneous_grading, is_homogeneous, unbounded_variable, unchanged, weighted_degree,
};
use crate::error::Result;
use crate::f4::{Count, Job, Provenance, Route};
use crate::modular::{Derivation, Solver, Verification};
use crate::runtime::{Context, Memory};
use crate::tuning::exact_test::work_for_counting;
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
    pub has_graded_route: bool,
    /// That basis, once it has passed the exact test.
    graded_basis: Option<(Vec<Polynomial>, Memory<'d>)>,
}

/// The numerator of the Hilbert series of the leads, with these weights; `None` if it is too dear beside `work`.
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

/// The number of standard monomials of a minimal basis; `None` if it is infinite or zero, or too dear beside `work`.
pub fn standard_monomials(
    ring: &Ring,
    basis: &[Polynomial],
    work: u64,
    context: Context<'_>,
) -> Result<Option<Integer>> {
    let variables = ring.variable_count();
    let Some(numerator) = series(basis, &vec![1; variables], work, context)? else { return Ok(None) };
    let found = hilbert::order_at_one(&numerator, context)?;
    Ok(found.filter(|(codimension, _)| *codimension == variables).map(|(_, degree)| degree))
}

/// Whether a basis in a graded order can be an easier way to the basis in this one.
pub fn may_have_graded_route(ring: &Ring, generators: &[Polynomial]) -> bool {
    generators.iter().all(|generator| generator.rank() == 0) && ring.order().refined_grading(false).is_none()
}

fn are_known_and_equal<T: Eq>(a: Option<T>, b: Option<T>) -> bool {
    a.is_some() && a == b
}

impl<'c, 'd> Completeness<'c, 'd> {
    pub fn new(
        ring: &'c Ring,
        generators: &'c [Polynomial],
        basis: &'c [Polynomial],
        derivation: &'c mut Derivation<'d>,
    ) -> Self {
        let is_ideal = generators.iter().all(|generator| generator.rank() == 0);
        let has_graded_route = may_have_graded_route(ring, generators);
        Self { ring, generators, basis, derivation, is_ideal, has_graded_route, graded_basis: None }
    }

    /// Frees what the arguments hold, for the pairs. None applies from then on.
    pub fn give_up(&mut self) {
        self.derivation.give_up();
        (self.has_graded_route, self.graded_basis) = (false, None);
    }

    fn work_for_counting(&self) -> u64 {
        work_for_counting(self.derivation.provenance.work)
    }

    fn standard_series(
        &self,
        basis: &[Polynomial],
        work: u64,
        context: Context<'_>,
    ) -> Result<Option<Numerator>> {
        series(basis, &vec![1; self.ring.variable_count()], work, context)
    }

    /// Those of the ideal of the leads; `None` for the whole ring, or if they are too dear.
    fn codimension_and_degree(
        &self,
        basis: &[Polynomial],
        work: u64,
        context: Context<'_>,
    ) -> Result<Option<(usize, Integer)>> {
        let numerator = self.standard_series(basis, work, context)?;
        numerator.map_or(Ok(None), |numerator| hilbert::order_at_one(&numerator, context))
    }

    pub fn follows_from_regular_sequence(&mut self, solver: &mut Solver<'_>) -> Result<bool> {
        if self.derivation.provenance.count != Count::RegularSequence {
            return Ok(false);
        }
        let ones = &vec![1; self.ring.variable_count()];
        let degree =
            |generator: &Polynomial| generator.monomials().map(|it| weighted_degree(ones, it) as u64).max();
        let expected = hilbert::of_regular_sequence(self.generators.iter().filter_map(degree), usize::MAX)?;
        let found = self.standard_series(self.basis, self.work_for_counting(), solver.context)?;
        Ok(are_known_and_equal(found, expected) && self.derivation.holds(solver)?)
    }

    /// `pairs` is the layout of the generators and the critical pairs. They are reduced at the place of the run alone.
    pub fn follows_from_complete_intersection(
        &mut self,
        solver: &mut Solver<'_>,
        pairs: &Program<'_>,
    ) -> Result<bool> {
        let Some((field, root)) = self.derivation.provenance.place.narrow() else { return Ok(false) };
        let uses = self.derivation.uses();
        let used = uses.iter().filter(|&&is_used| is_used).count();
        if !self.is_ideal || used > self.ring.variable_count() {
            return Ok(false);
        }
        let found = self.codimension_and_degree(self.basis, self.work_for_counting(), solver.context)?;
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

    /// The leads are counted against those of a Gröbner basis H in a graded order, with I ⊆ ⟨H⟩.
    pub fn follows_from_graded_basis(&mut self, solver: &mut Solver<'_>) -> Result<bool> {
        if !self.has_graded_route {
            return Ok(false);
        }
        if self.graded_basis.is_none() {
            let (graded, context) = (&graded_ring(self.ring, 0, None), self.derivation.context);
            let generators = &context.map(self.generators, |it| it.moved(graded, unchanged, context))?;
            let (basis, _) = basis_at(solver, graded, generators, Verification::Exact)?;
            let memory = context.reserve(basis.iter().map(Polynomial::bytes).sum())?;
            self.graded_basis = Some((basis, memory));
        }
        let (graded_basis, _) = self.graded_basis.as_ref().expect("it was just made");
        self.has_graded_route =
            self.has_the_count_of(graded_basis, solver)? && self.derivation.holds(solver)?;
        Ok(self.has_graded_route)
    }

    fn has_the_count_of(&self, graded_basis: &[Polynomial], solver: &mut Solver<'_>) -> Result<bool> {
        let (ring, basis, context) = (self.ring, self.basis, solver.context);
        let (variables, work) = (ring.variable_count(), self.work_for_counting());
        if let Some(weights) = &homogeneous_grading(ring, self.generators) {
            let of = |basis| series(basis, weights, work, context);
            return Ok(
                is_homogeneous(weights, graded_basis) && are_known_and_equal(of(basis)?, of(graded_basis)?)
            );
        }
        if unbounded_variable(variables, basis.iter().map(|it| &it.monomial(0)[..variables])).is_none() {
            let of = |basis| standard_monomials(ring, basis, work, context);
            return Ok(are_known_and_equal(of(basis)?, of(graded_basis)?));
        }
        if let Count::Homogenised { .. } = self.derivation.provenance.count {
            return self.has_homogenised(self.derivation.provenance, graded_basis, work, context);
        }
        let detour = solver.learn_once(&Job::basis(ring, self.generators), Route::Detour)?;
        let run = detour.provenance.as_ref().expect("the plan is new");
        Ok(detour.skeleton.leads().eq(basis.iter().map(|element| Some(element.monomial(0))))
            && self.has_homogenised(run, graded_basis, work, context)?)
    }

    /// Whether a run has found a Gröbner basis of the homogenised ideal of `graded_basis`, at its place.
    pub(super) fn has_homogenised(
        &self,
        run: &Provenance,
        graded_basis: &[Polynomial],
        work: u64,
        context: Context<'_>,
    ) -> Result<bool> {
        let Count::Homogenised { leads } = &run.count else { return Ok(false) };
        let found = hilbert::numerator_within(leads.clone(), &mut affordable_hilbert_work(work), context)?;
        Ok(are_known_and_equal(found, self.standard_series(graded_basis, work, context)?)
            && !context
                .map(graded_basis, |element| Ok(run.place.evaluate(element).is_some()))?
                .contains(&false))
    }
}
