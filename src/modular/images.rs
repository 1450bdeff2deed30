//! Rounds of replays: the paper's levels 2 and 3, for as many primes as the threads can take.

use super::lift::Projections;
use super::store::Images;
use super::{Lift, Plan, Solver, Source};
use crate::algebra::Polynomial;
use crate::arith::field::prime::PrimeField;
use crate::arith::lanes::{FactoredPrime, first_batch};
use crate::error::Result;
use crate::f4::{Job, Rejection, bundles};
use crate::runtime::Phase;
use crate::tuning::lift::PRIMES_FOR_EACH_NEW_ONE;

/// What a replay gave for one prime.
#[derive(Clone)]
pub struct Image {
    pub field: PrimeField,
    /// The degrees of the factors of f.
    pub degrees: Vec<usize>,
    /// The coordinates of all coefficients, as [`Plan::offsets`] lays them out.
    pub outcome: std::result::Result<Vec<u32>, Rejection>,
    pub(super) projections: Projections,
}

impl Image {
    /// `modulus` is f modulo the prime, made monic.
    pub fn new(
        plan: &Plan,
        (field, modulus): (PrimeField, Vec<u32>),
        degrees: Vec<usize>,
        outcome: std::result::Result<Vec<u32>, Rejection>,
    ) -> Self {
        let polynomials =
            outcome.iter().flat_map(|image| plan.offsets.windows(2).map(|ends| &image[ends[0]..ends[1]]));
        let projections = Projections::new(field, modulus, polynomials);
        Self { field, degrees, outcome, projections }
    }
}

impl Solver<'_> {
    /// Adds the images of some more primes to `lift`. `inputs` are those of the plan's trace.
    pub(super) fn add_round(
        &mut self,
        job: &Job<'_>,
        inputs: &[&Polynomial],
        plan: &Plan,
        lift: &mut Lift,
    ) -> Result<()> {
        let batches = self.choose_primes(plan, lift.primes())?;
        let count: usize = batches.iter().map(Vec::len).sum();
        self.spend(plan.work_of_primes(lift.primes()..lift.primes() + count))?;
        let images = self.images(job, inputs, plan, &batches, lift)?;
        lift.add(images, &mut self.report);
        Ok(())
    }

    /// Admissible primes in batches, the same number of batches for each thread.
    pub(super) fn choose_primes(&mut self, plan: &Plan, so_far: usize) -> Result<Vec<Vec<FactoredPrime>>> {
        self.enter(Phase::Primes, so_far, 0);
        if self.report.primes_not_type_b > self.report.primes_used {
            self.primes.draw_from_all_classes();
        }
        let (window, threads) = (plan.window(), self.context.threads());
        let least = so_far / PRIMES_FOR_EACH_NEW_ONE;
        let mut chosen: Vec<Vec<FactoredPrime>> = Vec::new();
        let mut count = 0;
        while count <= least || !chosen.len().is_multiple_of(threads) {
            if self.waiting.len() < window {
                let wanted = least.saturating_sub(count).max(window * threads);
                self.waiting.extend(self.primes.draw(wanted, plan.cost, self.context)?);
            }
            let size = first_batch(&self.waiting[..window]).len();
            chosen.push(self.waiting.drain(..size).collect());
            count += size;
        }
        Ok(chosen)
    }

    /// One basis for each factor of f modulo each prime, the test for type B, and polynomial CRT. Each bundle
    /// goes to the checkpoint of `lift` as soon as it is done.
    pub fn images(
        &mut self,
        job: &Job<'_>,
        inputs: &[&Polynomial],
        plan: &Plan,
        batches: &[Vec<FactoredPrime>],
        lift: &Lift,
    ) -> Result<Images> {
        self.enter(Phase::Replay, lift.primes(), 0);
        let (kernel, context) = (self.kernel, self.context);
        let source = Source { trace: &plan.trace, inputs };
        let images = context.map(bundles(batches, Vec::len, context.threads()), |bundle| {
            let outcomes = source.images(kernel, plan.sequel.as_deref(), bundle, context)?;
            let image = |(p, outcome): (&FactoredPrime, _)| {
                Image::new(plan, (p.field, p.modulus.clone()), p.degrees().collect(), outcome)
            };
            let images =
                Images { next_share: 0, images: bundle.iter().flatten().zip(outcomes).map(image).collect() };
            if let Some(checkpoint) = &lift.checkpoint {
                checkpoint.save_images(job, plan, &images, context)?;
            }
            Ok(images.images)
        })?;
        Ok(Images { next_share: 0, images: images.into_iter().flatten().collect() })
    }
}
