//! A plan: what the vote settles, and every replay follows. It never changes once it is made.

use super::store::Identity;
use crate::arith::kernel::LANES;
use crate::error::Result;
use crate::f4::trace::{Cost, Trace};
use crate::f4::{Job, Provenance, Route, Run, Skeleton};
use crate::quotient::{Vector, Work};
use crate::runtime::Context;
use crate::tuning::f4::{WIDEST_BATCH, work};
use once_cell::sync::OnceCell;
use std::ops::Range;
use std::path::PathBuf;

pub struct Plan {
    /// How many plans for the job failed before it.
    pub attempt: usize,
    pub trace: Trace,
    pub skeleton: Skeleton,
    /// What makes the polynomials of the skeleton from the trace's outputs, unless they are those. It is not stored.
    pub(super) sequel: Option<Box<Work<'static, Vec<Vector>>>>,
    /// The way that full runs take.
    pub route: Route,
    /// The degree of the field.
    pub degree: usize,
    /// Where each polynomial's coordinates start in an image, and where the last ones end.
    pub offsets: Vec<usize>,
    pub cost: Cost,
    /// `None` for a plan that was read from bytes.
    pub provenance: Option<Provenance>,
    /// A full run that had no part in the trace, for the first modular test. It is not stored.
    pub(super) control: Option<Run>,
    pub(super) identity: OnceCell<Identity>,
    /// The checkpoint folder that is known to have it.
    pub(super) saved_in: Option<PathBuf>,
}

impl Plan {
    pub(super) fn new(job: &Job<'_>, attempt: usize, trace: Trace, skeleton: Skeleton, route: Route) -> Self {
        let degree = job.ring.field().degree();
        let mut offsets = vec![0];
        for (index, support) in skeleton.supports.iter().enumerate() {
            offsets.push(offsets[index] + (support.len() - usize::from(skeleton.monic)) * degree);
        }
        let cost = trace.cost();
        Self {
            attempt,
            trace,
            skeleton,
            route,
            degree,
            offsets,
            cost,
            sequel: None,
            provenance: None,
            control: None,
            identity: OnceCell::new(),
            saved_in: None,
        }
    }

    /// `None` if the run has no trace.
    pub(super) fn of_run(job: &Job<'_>, attempt: usize, run: Run, route: Route) -> Option<Self> {
        let (trace, provenance) = run.trace?;
        Some(Self { provenance: Some(provenance), ..Self::new(job, attempt, trace, run.skeleton, route) })
    }

    /// Where one polynomial lies in an image.
    pub fn coordinates_of(&self, element: usize) -> Range<usize> {
        self.offsets[element]..self.offsets[element + 1]
    }

    /// That of the replays and the lift, for the primes with these numbers.
    pub fn work_of_primes(&self, primes: Range<usize>) -> u64 {
        let replays = self.cost.work(self.degree).saturating_mul(primes.len() as u64);
        replays.saturating_add(self.work_of_lifting(primes))
    }

    /// The same without the replays.
    pub(super) fn work_of_lifting(&self, primes: Range<usize>) -> u64 {
        let lifting = work::lifting(self.offsets[self.offsets.len() - 1], primes.start.midpoint(primes.end))
            + work::drawing(self.degree);
        lifting.saturating_mul(primes.len() as u64)
    }

    pub fn bytes(&self) -> usize {
        self.trace.bytes() + 12 * self.skeleton.terms()
    }

    /// Primes enough for the widest batch, so that the cut can fall where the lanes are fullest.
    pub(super) fn window(&self) -> usize {
        if self.degree == 1 { LANES } else { (WIDEST_BATCH * LANES / self.degree).max(1) }
    }

    /// The checksum of its record.
    pub fn identity(&self, job: &Job<'_>, context: Context<'_>) -> Result<Identity> {
        match self.identity.get() {
            Some(identity) => Ok(*identity),
            None => self.to_bytes(job, context).and_then(|_| self.identity(job, context)),
        }
    }
}
