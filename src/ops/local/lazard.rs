//! Lazard's method: the reduced basis of the homogenised generators is a standard basis once the new variable is 1.
//!
//! Its order is global and its input homogeneous, so the exact test proves it outright. The elements of high degree are
//! often not needed. Invariant: the result is the same whether or not they were computed.

use super::finite::basis_when_truncated;
use super::mora::{Division, critical_pairs};
use super::staircase::Staircase;
use super::{Wanted, without_unit};
use crate::algebra::{Homogeniser, Polynomial, Ring, minimal_generators, unchanged, weighted_degree};
use crate::error::Result;
use crate::f4::{Job, Route};
use crate::modular::{Solver, Verification};
use crate::ops::groebner::basis_at;
use crate::ops::leads::voted_leads;
use crate::ops::{Submodule, proved_above_modular};
use crate::runtime::{Context, Memory};
use crate::tuning::local::{WORK_OF_A_START, raised_bound};
use rustc_hash::FxHashSet;

pub struct Homogenised<'a> {
    span: Submodule<'a>,
    ring: Ring,
    generators: Vec<Polynomial>,
    /// The greatest degree of one.
    top_degree: u64,
    /// The degree below which the next try to end early looks.
    bound: u64,
    _memory: Memory<'a>,
}

/// What one whole run shows.
#[derive(Clone, Copy)]
pub struct Survey {
    pub is_finite: bool,
    /// Whether it has elements beyond the last degree that is needed.
    pub has_surplus: bool,
}

fn degree(ring: &Ring, monomial: &[u32]) -> u64 {
    weighted_degree(ring.order().grading(), monomial).try_into().unwrap_or(u64::MAX)
}

impl<'a> Homogenised<'a> {
    pub fn new(span: Submodule<'a>, context: Context<'a>) -> Result<Self> {
        let (order, variables) = (span.ring.order(), span.ring.variable_count());
        let _memory = context.reserve(span.generators.iter().map(Polynomial::bytes).sum())?;
        let ring = span.ring.with_order(order.homogenised());
        let generators = context.map(span.generators, |generator| {
            let homogeniser = Homogeniser::new(order.grading(), generator.monomials());
            generator.moved(&ring, |old, new| new[variables] = homogeniser.exponent(old), context)
        })?;
        let top_degree = generators
            .iter()
            .flat_map(|it| it.monomials().next())
            .map(|it| degree(&ring, it))
            .fold(0, u64::max);
        Ok(Self { span, ring, generators, top_degree, bound: top_degree.saturating_add(1), _memory })
    }

    /// Those of the `leads` that are minimal without the new variable: each one's index, and what is left of it.
    fn minimal<'m>(
        &self,
        leads: impl Iterator<Item = &'m [u32]>,
        context: Context<'_>,
    ) -> Result<Vec<(usize, Vec<u32>)>> {
        let variables = self.span.ring.variable_count();
        let mut leads = Vec::from_iter(
            leads.map(|lead| [&lead[..variables], &lead[variables + 1..]].concat()).enumerate(),
        );
        // No two are equal, since the basis is reduced. In this order divisors come first.
        leads.sort_by(|(_, a), (_, b)| a.cmp(b));
        let indices = minimal_generators(leads.iter().map(|(_, lead)| &lead[..]), context)?;
        Ok(indices.into_iter().map(|index| leads[index].clone()).collect())
    }

    pub fn survey(&mut self, solver: &mut Solver<'_>) -> Result<Survey> {
        let plan = solver.learn_once(&Job::basis(&self.ring, &self.generators), Route::Direct)?;
        let leads = Vec::from_iter(plan.skeleton.leads().flatten());
        let minimal = self.minimal(leads.iter().copied(), solver.context)?;
        let needed = minimal
            .iter()
            .map(|&(index, _)| degree(&self.ring, leads[index]))
            .fold(self.top_degree, u64::max);
        self.bound = needed.saturating_add(1);
        Ok(Survey {
            is_finite: Staircase::new(self.span, minimal.iter().map(|(_, lead)| &lead[..])).is_finite(),
            has_surplus: leads.iter().any(|lead| degree(&self.ring, lead) > needed),
        })
    }

    /// The result from the elements below a rising bound, once Mora's divisions show that it is a standard basis.
    pub fn early_basis(&mut self, solver: &mut Solver<'_>, level: Verification) -> Result<Vec<Polynomial>> {
        loop {
            solver.spend(WORK_OF_A_START)?;
            let ring = &self
                .ring
                .with_order(self.ring.order().truncated(self.ring.order().grading().to_vec(), self.bound));
            let homogeneous = basis_when_truncated(solver, &Job::basis(ring, &self.generators), level)?;
            let _memory = solver.context.reserve(homogeneous.iter().map(Polynomial::bytes).sum())?;
            let (kept, basis) = self.dehomogenised(&homogeneous, solver.context)?;
            // With the result, these span the generators.
            let others = homogeneous.iter().enumerate();
            let others = others.filter(|(index, it)| {
                !kept.contains(index) && degree(ring, it.monomial(0)) <= self.top_degree
            });
            if self.is_standard_basis_containing(solver, &basis, others.map(|(_, it)| it))? {
                return Ok(basis);
            }
            self.bound = raised_bound(self.bound, 1);
        }
    }

    fn is_standard_basis_containing<'p>(
        &self,
        solver: &mut Solver<'_>,
        basis: &[Polynomial],
        others: impl Iterator<Item = &'p Polynomial>,
    ) -> Result<bool> {
        let (ring, context) = (self.span.ring, solver.context);
        let mut division = Division::new(ring, basis, context)?;
        for pair in critical_pairs(basis, solver)? {
            division.start_pair(pair)?;
            if !division.finish(solver)?.is_zero() {
                return Ok(false);
            }
        }
        for other in others {
            division.start(&other.moved(ring, unchanged, context)?);
            if !division.finish(solver)?.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The minimal standard basis among `homogeneous`, with the indices of its elements there.
    fn dehomogenised(
        &self,
        homogeneous: &[Polynomial],
        context: Context<'_>,
    ) -> Result<(FxHashSet<usize>, Vec<Polynomial>)> {
        let ring = self.span.ring;
        let mut minimal = self.minimal(homogeneous.iter().map(|element| element.monomial(0)), context)?;
        minimal.sort_by(|(_, a), (_, b)| ring.order().compare(a, b));
        let _memory = context.reserve(2 * homogeneous.iter().map(Polynomial::bytes).sum::<usize>())?;
        let element = |(index, _): &(usize, _)| {
            Ok(without_unit(ring, homogeneous[*index].moved(ring, unchanged, context)?))
        };
        Ok((minimal.iter().map(|&(index, _)| index).collect(), context.map(&minimal, element)?))
    }

    pub fn basis(
        &self,
        solver: &mut Solver<'_>,
        level: Verification,
        wanted: Wanted,
    ) -> Result<Vec<Polynomial>> {
        let homogeneous = if (level, wanted) == (Verification::Modular, Wanted::Leads) {
            voted_leads(solver, &Job::basis(&self.ring, &self.generators))?
        } else {
            let (basis, guarantee) = basis_at(solver, &self.ring, &self.generators, level)?;
            assert_eq!(guarantee, proved_above_modular(level), "the generators are homogeneous");
            basis
        };
        Ok(self.dehomogenised(&homogeneous, solver.context)?.1)
    }
}
