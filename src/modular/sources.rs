//! The steps of the loop around the mathematics: where plans and images come from, and where they are kept.
//!
//! One process runs them all in [`Solver::solve`]. Other drivers run the same steps on other machines.

use super::lift::Lift;
use super::primes::{PrimeSource, is_long};
use super::store::{Checkpoint, Identity, Images};
use super::{Plan, Solver};
use crate::arith::lanes::{FactoredPrime, first_batch};
use crate::error::{Error, ErrorKind, Result};
use crate::f4::Job;
use crate::runtime::{Phase, Stage};
use std::ops::Range;
use std::sync::Arc;

/// How often the trace is learnt before giving up. With random primes, twice is already rare.
const MOST_ATTEMPTS: usize = 24;

pub(super) fn count_of(shares: &Range<u64>) -> usize {
    usize::try_from(shares.end.saturating_sub(shares.start)).unwrap_or(usize::MAX)
}

impl Solver<'_> {
    /// Opens the checkpoint folder, if there is one. The first job of a call says whose it is.
    pub fn open_checkpoint(&mut self, job: &Job<'_>) -> Result<()> {
        if let (Some(path), None) = (&self.folder, &self.checkpoint) {
            self.checkpoint =
                Some(Arc::new(Checkpoint::open(path, &Identity::of_job(job, self.context)?.0)?));
        }
        Ok(())
    }

    /// A plan from the checkpoint, or else from a vote. `attempt` counts the plans that failed before it.
    pub fn plan(&mut self, job: &Job<'_>, attempt: usize) -> Result<Plan> {
        if attempt >= MOST_ATTEMPTS {
            return Err(Error::new(
                ErrorKind::Internal,
                format!("no result passed the tests in {MOST_ATTEMPTS} attempts"),
            ));
        }
        self.open_checkpoint(job)?;
        let Some(checkpoint) = self.checkpoint.clone() else {
            return self.delete_unlucky_primes(job, attempt);
        };
        self.context.enter(Stage::StoredData);
        let (context, saved_in) = (self.context, self.folder.clone());
        if let Some(plan) = checkpoint.plan(job, attempt, &mut self.report, context)? {
            self.report.plans_reused += 1;
            return Ok(Plan { saved_in, ..plan });
        }
        let plan = self.delete_unlucky_primes(job, attempt)?;
        context.enter(Stage::StoredData);
        // Runs that share a folder take the plan of the first, so that their images add up.
        if !checkpoint.save_plan(job, &plan, context)?
            && let Some(first) = checkpoint.plan(job, attempt, &mut Default::default(), context)?
        {
            return Ok(Plan { saved_in, ..first });
        }
        Ok(Plan { saved_in, ..plan })
    }

    /// A lift with the images that the checkpoint has of `plan`.
    pub fn resume(&mut self, job: &Job<'_>, plan: &Plan) -> Result<Lift> {
        self.open_checkpoint(job)?;
        let mut lift = Lift::new(plan, self.checkpoint.clone());
        if let Some(checkpoint) = lift.checkpoint.as_ref().filter(|_| plan.saved_in != self.folder) {
            self.context.enter(Stage::StoredData);
            checkpoint.save_plan(job, plan, self.context)?;
        }
        self.add_saved_images(job, plan, &mut lift)?;
        Ok(lift)
    }

    pub(super) fn add_saved_images(&mut self, job: &Job<'_>, plan: &Plan, lift: &mut Lift) -> Result<()> {
        let Some(checkpoint) = lift.checkpoint.clone() else { return Ok(()) };
        self.context.enter(Stage::StoredData);
        let mut memory = self.context.reserve(0)?;
        checkpoint.images(job, plan, &mut self.report, self.context, |images, report| {
            images.images.iter().for_each(|image| self.primes.exclude(image.field.prime()));
            report.primes_reused += lift.add(images, report) as u64;
            memory.resize(lift.bytes())
        })
    }

    /// Saves and adds images that were made elsewhere. Returns how many of their primes were new.
    pub fn add_images(
        &mut self,
        job: &Job<'_>,
        plan: &Plan,
        lift: &mut Lift,
        mut images: Images,
    ) -> Result<usize> {
        self.enter(Phase::Lift, lift.primes(), 0);
        let _memory = self.context.reserve(lift.bytes())?;
        images.images.retain(|image| !lift.has_prime(image.field.prime()));
        if let Some(checkpoint) = lift.checkpoint.as_ref().filter(|_| !images.images.is_empty()) {
            checkpoint.save_images(job, plan, &images, self.context)?;
        }
        Ok(lift.add(images, &mut self.report))
    }

    /// The images for some shares of the primes. A share is one batch, which the plan and its number fix.
    pub fn images_of_shares(&mut self, job: &Job<'_>, plan: &Plan, shares: Range<u64>) -> Result<Images> {
        self.enter(Phase::Primes, 0, 0);
        let (context, seed, next_share) =
            (self.context, plan.identity(job, self.context)?.short(), shares.end);
        let image_bytes = 4 * plan.offsets[plan.offsets.len() - 1] + 1000;
        let _memory = context.reserve(count_of(&shares).saturating_mul(plan.window() * image_bytes))?;
        let is_long = is_long(job.ring.field(), job.polynomials);
        let batches: Vec<Vec<FactoredPrime>> = context.map(shares, |share| {
            let mut source = PrimeSource::new(job.ring.field(), seed ^ share, &[]);
            // A share cannot learn that a whole class of primes is unlucky, so some never keep to one.
            if is_long && share % 4 == 3 {
                source.draw_from_all_classes();
            }
            Ok(first_batch(&source.draw(plan.window(), plan.cost, context)?).to_vec())
        })?;
        Ok(Images {
            next_share,
            ..self.images(job, &Vec::from_iter(job.polynomials), plan, &batches, &Lift::new(plan, None))?
        })
    }
}
