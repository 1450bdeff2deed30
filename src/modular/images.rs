//! Rounds of replays: the paper's levels 2 and 3, for as many primes as the threads can take.

use super::Computation;
use super::lift::Lift;
use super::vote::Plan;
use crate::arith::kernel::LANES;
use crate::arith::lanes::{SplitPrime, batches};
use crate::error::Result;
use crate::f4::trace::Cost;
use crate::f4::{Misfit, replay};
use crate::runtime::Phase;

/// A round adds at least this share to the primes so far, so that rounds stay few and little is wasted.
const GROWTH: usize = 16;

impl Computation<'_> {
    /// Admissible primes in batches, the same number of batches for each thread.
    pub(super) fn choose_primes(&mut self, cost: Cost, so_far: usize) -> Result<Vec<Vec<SplitPrime>>> {
        self.enter(Phase::Primes, so_far, 0);
        let degree = self.system.ring.field().degree();
        let (mut chosen, mut count) = (Vec::<Vec<SplitPrime>>::new(), 0);
        while count <= so_far / GROWTH || chosen.len() % self.context.threads() != 0 {
            // Enough for the widest batch, so that the cut falls where the lanes are fullest.
            let window = if degree == 1 { LANES } else { (4 * LANES / degree).max(1) };
            if self.waiting.len() < window {
                let wanted = (so_far / GROWTH).saturating_sub(count).max(window * self.context.threads());
                self.waiting.extend(self.primes.draw(wanted, cost, self.context)?);
            }
            let size = batches(&self.waiting[..window]).next().map_or(window, <[_]>::len);
            chosen.push(self.waiting.drain(..size).collect());
            count += size;
        }
        Ok(chosen)
    }

    /// Replays the plan and adds the images to `lift`. Returns false if a prime showed that the trace is
    /// wrong over K: an entry that vanishes over K vanishes at every prime at which no pivot does.
    pub(super) fn add_images(
        &mut self,
        plan: &Plan,
        batches: &[Vec<SplitPrime>],
        lift: &mut Lift<'_>,
    ) -> Result<bool> {
        self.enter(Phase::Replay, lift.primes(), 0);
        let (kernel, context) = (self.system.kernel, self.context);
        let inputs = self.system.generators;
        let images = context.map(batches, |primes| {
            let images = replay(kernel, &plan.trace, inputs, primes, context)?;
            Ok(images
                .into_iter()
                .zip(primes)
                .map(|(image, p)| image.map(|i| lift.prepare(p, i)))
                .collect::<Vec<_>>())
        })?;
        let mut trace_holds = true;
        for (image, prime) in images.into_iter().flatten().zip(batches.iter().flatten()) {
            match image {
                Ok(image) => {
                    lift.add(image)?;
                    self.report.primes_used += 1;
                    *self.report.splitting_types.entry(prime.degrees().collect()).or_default() += 1;
                }
                Err(Misfit::PivotVanished) => self.report.primes_not_type_b += 1,
                Err(Misfit::OffTrace) => {
                    self.report.primes_off_trace += 1;
                    trace_holds = false;
                }
                Err(Misfit::Inadmissible) => {}
            }
        }
        Ok(trace_holds)
    }
}
