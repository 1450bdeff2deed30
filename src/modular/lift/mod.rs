//! From images modulo primes to polynomials over K.
//!
//! The [`denominators`] are found first, from a few [`projections`] of each polynomial, which touches only a few numbers
//! for each prime. Only when all are known are the [`coordinates`] themselves reconstructed, and put together as
//! polynomials in [`assembly`].
//!
//! Invariants: no prime enters twice; a result agrees with every image that went into it, with a margin to spare, and
//! has only monomials of the skeleton.

mod assembly;
mod coordinates;
mod denominators;
mod projections;

pub use projections::Projections;

use super::images::Image;
use super::store::{Checkpoint, Images};
use super::{Plan, Report};
use crate::algebra::{NumberField, Polynomial};
use crate::arith::field::prime::PrimeField;
use crate::error::Result;
use crate::f4::Rejection;
use crate::runtime::Context;
use crate::tuning::lift::FIRST_MARGIN;
use coordinates::{Reconstruction, WrongDenominator};
use denominators::DenominatorSearch;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The primes that gave an image. The three lists run in parallel.
#[derive(Default)]
struct Accepted {
    fields: Vec<PrimeField>,
    coordinates: Vec<Vec<u32>>,
    projections: Vec<Projections>,
}

/// The images of one plan.
pub struct Lift {
    /// Where its images are saved.
    pub(super) checkpoint: Option<Arc<Checkpoint>>,
    /// The least share from which on it has seen none.
    pub next_share: u64,
    /// The primes that were accepted or rejected.
    seen: FxHashSet<u32>,
    accepted: Accepted,
    search: DenominatorSearch,
    is_off_trace: bool,
    pub(super) wrong_results: usize,
}

impl Lift {
    pub(super) fn new(plan: &Plan, checkpoint: Option<Arc<Checkpoint>>) -> Self {
        Self {
            checkpoint,
            next_share: 0,
            seen: FxHashSet::default(),
            accepted: Accepted::default(),
            search: DenominatorSearch::new(plan.degree, plan.cost, FIRST_MARGIN),
            is_off_trace: false,
            wrong_results: 0,
        }
    }

    pub fn primes(&self) -> usize {
        self.accepted.fields.len()
    }

    pub fn has_prime(&self, prime: u32) -> bool {
        self.seen.contains(&prime)
    }

    pub fn bytes(&self) -> usize {
        let first = self.accepted.coordinates.first().zip(self.accepted.projections.first());
        self.primes()
            * first
                .map_or(0, |(coordinates, projections)| size_of_val(&coordinates[..]) + projections.bytes())
    }

    /// Takes in images of the plan, or drops their primes. Returns how many were not seen before.
    pub(super) fn add(&mut self, images: Images, report: &mut Report) -> usize {
        self.next_share = self.next_share.max(images.next_share);
        let seen_before = self.seen.len();
        for image in images.images {
            if self.seen.insert(image.field.prime()) {
                self.add_new(image, report);
            }
        }
        self.seen.len() - seen_before
    }

    fn add_new(&mut self, image: Image, report: &mut Report) {
        match image.outcome {
            Ok(coordinates) => {
                debug_assert!(coordinates.iter().all(|&coordinate| coordinate < image.field.prime()));
                report.primes_used += 1;
                *report.splitting_types.entry(image.degrees).or_default() += 1;
                self.accepted.fields.push(image.field);
                self.accepted.coordinates.push(coordinates);
                self.accepted.projections.push(image.projections);
            }
            Err(Rejection::PivotVanished) => report.primes_not_type_b += 1,
            Err(Rejection::OffTrace) => {
                report.primes_off_trace += 1;
                self.is_off_trace = true;
            }
            Err(Rejection::Inadmissible) => {}
        }
    }

    /// Whether a prime showed that the trace is wrong over K: an entry that vanishes over K vanishes at every
    /// prime at which no pivot does.
    pub fn refutes_trace(&self) -> bool {
        self.is_off_trace
    }

    /// The last result was wrong, so the next must hold for as many primes again. Returns how many were wrong.
    pub fn distrust(&mut self) -> usize {
        let bits: u32 = self.accepted.fields.iter().map(|field| field.prime().ilog2() + 1).sum();
        self.search.restart(0, bits.max(2 * self.search.margin));
        self.wrong_results += 1;
        self.wrong_results
    }

    /// The polynomials, if there are primes enough. There must be one at least.
    pub fn reconstruct(
        &mut self,
        number_field: &NumberField,
        plan: &Plan,
        context: Context<'_>,
    ) -> Result<Option<Vec<Polynomial>>> {
        let count = plan.skeleton.supports.len();
        if self.ready(plan, context)? < count {
            Ok(None)
        } else {
            self.first(count, number_field, plan, context)
        }
    }

    /// How many of the first polynomials seem to have primes enough. There must be one prime at least.
    pub(super) fn ready(&mut self, plan: &Plan, context: Context<'_>) -> Result<usize> {
        self.search.advance(plan.skeleton.supports.len(), &self.accepted, context)?;
        Ok(self.search.found.len())
    }

    /// So many of those that are [ready](Self::ready); `None` if one was not after all.
    pub(super) fn first(
        &mut self,
        count: usize,
        number_field: &NumberField,
        plan: &Plan,
        context: Context<'_>,
    ) -> Result<Option<Vec<Polynomial>>> {
        let margin = self.search.margin;
        let reconstruction = Reconstruction { number_field, plan, accepted: &self.accepted, margin, context };
        match reconstruction.polynomials(&self.search.found[..count])? {
            Ok(polynomials) => Ok(Some(polynomials)),
            Err(WrongDenominator { element }) => {
                self.search.restart(element, 2 * margin);
                Ok(None)
            }
        }
    }

    /// Makes it a lift for `plan` without its first `count` outputs, which must be ready.
    pub(super) fn drop_first(&mut self, count: usize, plan: &Plan) {
        self.search.drop_first(count);
        self.accepted.coordinates.iter_mut().for_each(|image| *image = image[plan.offsets[count]..].to_vec());
        self.accepted.projections.iter_mut().for_each(|projections| projections.drop_first(count));
    }
}
