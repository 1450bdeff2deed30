//! Faugère's F4: reduces all critical pairs of the lowest degree in one matrix, until none is left.
//!
//! It also takes a truncated order, if the lower degree wins in it or the input is homogeneous. No degree then falls.

use super::engine::{Engine, NewElement};
use super::hilbert_bound::HilbertBound;
use super::shortcuts::Shortcuts;
use crate::algebra::MonomialOrder;
use crate::error::Result;
use crate::f4::elimination::Eliminator;
use crate::f4::symbolic::meter::Meter;
use crate::f4::symbolic::monomials::Monomials;
use crate::f4::symbolic::multigrading::Splitter;
use crate::f4::symbolic::pairs::{Pairs, Selection};
use crate::f4::symbolic::reducers::Reducers;
use crate::f4::symbolic::shape::{Multiple, Shape};
use crate::runtime::Memory;
use crate::tuning::f4::work;
use std::collections::VecDeque;

/// How the next pairs are chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    /// By the degree of the lcm.
    Normal,
    /// By the degree that the pair would have if the input were homogenised.
    Sugar,
}

/// A generator that has not had its turn.
struct Waiting {
    degree: u64,
    shape: Shape,
}

pub struct MinimalBasis {
    pub elements: Vec<Shape>,
    /// Whether no degree fell, and the leads reached the whole of their [`HilbertBound`].
    pub is_counted: bool,
}

/// A basis in the making.
struct Unfinished<'a, 'c> {
    order: &'a MonomialOrder,
    strategy: Strategy,
    /// Ascending by degree.
    waiting: VecDeque<Waiting>,
    pairs: Pairs,
    reducers: Reducers,
    splitter: Splitter<'a>,
    shortcuts: Option<Shortcuts<'a>>,
    is_counted: bool,
    memory: Memory<'c>,
}

impl Unfinished<'_, '_> {
    fn lowest_degree(&self) -> Option<u64> {
        self.pairs.lowest_sugar().into_iter().chain(self.waiting.front().map(|it| it.degree)).min()
    }

    /// Takes out the pairs and the generators of that degree.
    fn select(&mut self, monomials: &mut Monomials, degree: u64, meter: &mut Meter<'_>) -> Result<Selection> {
        let mut selection = self.pairs.select(monomials, self.order, degree)?;
        meter.spend(work::selection(self.pairs.len()))?;
        if let Some(shortcuts) = &mut self.shortcuts {
            shortcuts.before_matrix(monomials, &mut selection, degree, meter)?;
            self.memory.resize(self.pairs.bytes() + shortcuts.bytes())?;
        }
        let due = self.waiting.drain(..self.waiting.partition_point(|generator| generator.degree <= degree));
        selection.rows.splice(0..0, due.map(|generator| Multiple::from(generator.shape)));
        Ok(selection)
    }

    /// Takes in the result of a matrix that took `work`. Gives the rows of its degree that are left.
    fn add(
        &mut self,
        monomials: &mut Monomials,
        new: &[NewElement],
        degree: u64,
        work: u64,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Selection>> {
        let mut shortcuts = self.shortcuts.as_mut();
        for &NewElement { shape, .. } in new {
            let fall = degree.saturating_sub(monomials.degree(self.order, shape.leading()));
            let excess = if self.strategy == Strategy::Sugar { fall } else { 0 };
            let quotient = self.pairs.add(monomials, self.order, shape, excess)?;
            self.reducers.push(monomials, shape);
            meter.spend(work::pair_update(monomials.variables(), self.pairs.len()))?;
            if let Some(own) = &mut shortcuts
                && (fall > 0 || !own.add_lead(degree, &quotient, work / new.len() as u64, meter.context)?)
            {
                shortcuts = None;
            }
            self.memory.resize(self.pairs.bytes() + shortcuts.as_deref().map_or(0, Shortcuts::bytes))?;
        }
        let incomplete = shortcuts.map_or(Ok(None), |it| it.after_matrix(monomials, new, degree, meter))?;
        let left = self.shortcuts.as_mut().and_then(Shortcuts::take_postponed);
        self.is_counted = incomplete == Some(u64::MAX);
        match incomplete {
            Some(incomplete) => {
                self.pairs.drop_below(incomplete);
                self.waiting.retain(|generator| generator.degree >= incomplete);
            }
            None => self.shortcuts = None,
        }
        Ok(left)
    }
}

impl<E: Eliminator> Engine<'_, E> {
    /// A minimal Gröbner basis. The generators need not be monic, nor their terms in order. `known` is their ideal's
    /// Hilbert series, if they are homogeneous and it is known.
    pub fn minimal_basis(
        &mut self,
        order: &MonomialOrder,
        generators: &[Shape],
        strategy: Strategy,
        known: Option<HilbertBound>,
    ) -> Result<MinimalBasis> {
        let waiting = self.by_degree(order, generators);
        let shortcuts = match known {
            None if order.truncation().is_some() => None,
            None if strategy == Strategy::Normal && self.has_standard_grading(order) => {
                HilbertBound::of_regular_sequence(waiting.iter().map(|generator| generator.degree))?
                    .map(|series| Shortcuts::new(series).predicting(order, self.shapes.monomials.variables()))
            }
            known => known.map(Shortcuts::new),
        };
        let mut basis = Unfinished {
            order,
            strategy,
            waiting,
            pairs: Pairs::default(),
            reducers: Reducers::default(),
            splitter: Splitter::new(generators, self.columns_so_far()),
            shortcuts,
            is_counted: false,
            memory: self.meter.context.reserve(0)?,
        };
        while let Some(degree) = basis.lowest_degree() {
            let mut next = Some(basis.select(&mut self.shapes.monomials, degree, &mut self.meter)?);
            while let Some(selection) = next {
                let work_before = self.meter.spent();
                let mut parts =
                    basis.splitter.split(&self.shapes, selection, self.columns_so_far(), &mut self.meter)?;
                parts.retain(|part| !part.rows.is_empty());
                let mut new = self.echelon(order, &basis.reducers, &parts)?;
                // Multiples must come before their divisors.
                if order.truncation().is_some() {
                    new.reverse();
                }
                let monomials = &mut self.shapes.monomials;
                // The lead is 1, or will be when the homogenising variable is: nothing more is needed.
                let is_one = |it: &&NewElement| monomials.in_ring(it.shape.leading()).iter().all(|&e| e == 0);
                if let Some(one) = new.iter().find(is_one) {
                    return Ok(MinimalBasis { elements: vec![one.shape], is_counted: false });
                }
                next =
                    basis.add(monomials, &new, degree, self.meter.spent() - work_before, &mut self.meter)?;
            }
        }
        Ok(MinimalBasis { elements: basis.pairs.active(), is_counted: basis.is_counted })
    }

    /// Whether there are no vectors, and each variable that occurs has degree 1.
    pub(super) fn has_standard_grading(&self, order: &MonomialOrder) -> bool {
        let monomials = &self.shapes.monomials;
        let greatest = monomials.greatest_exponents();
        greatest[monomials.variables()] == 0
            && order.grading().iter().zip(greatest).all(|(&weight, &exponent)| weight == 1 || exponent == 0)
    }

    /// The generators that have a term, ascending by degree.
    fn by_degree(&self, order: &MonomialOrder, generators: &[Shape]) -> VecDeque<Waiting> {
        let waiting = |&shape: &Shape| {
            let degrees = self.shapes.monomials_of(&shape).map(|it| self.shapes.monomials.degree(order, it));
            let degree = if order.truncation().is_some() { degrees.min() } else { degrees.max() }?;
            Some(Waiting { degree, shape })
        };
        let mut all: Vec<Waiting> = generators.iter().filter_map(waiting).collect();
        all.sort_by_key(|generator| generator.degree);
        all.into()
    }
}
