//! The loop for results that are worked out in the lanes after a replay: see [`quotient`](crate::quotient).
//!
//! They are lifted, tested and saved like any others. Invariant: what they look like is learnt from one prime, and a later
//! one that proves that wrong ends the attempt.

use super::store::Identity;
use super::{LIFTS_PER_TRACE, Lift, Plan, Solver};
use crate::algebra::Polynomial;
use crate::arith::kernel::Kernel;
use crate::arith::lanes::FactoredPrime;
use crate::error::Result;
use crate::f4::trace::{Cost, Trace};
use crate::f4::{Elements, Image, Input, Job, Rejection, Route, replay};
use crate::quotient::{Lanes, Sequel, Vector, Work};
use crate::runtime::{Context, Phase};
use once_cell::sync::OnceCell;

/// A trace with its inputs.
#[derive(Clone, Copy)]
pub struct Source<'s> {
    pub trace: &'s Trace,
    pub inputs: &'s [&'s Polynomial],
}

impl Source<'_> {
    /// The image of what `work` makes of the outputs, or of those themselves, modulo each prime of a bundle.
    pub(super) fn images(
        self,
        kernel: Kernel,
        work: Option<&Work<'_, Vec<Vector>>>,
        bundle: &[Vec<FactoredPrime>],
        context: Context<'_>,
    ) -> Result<Vec<Image>> {
        let inputs =
            Vec::from_iter(self.trace.inputs.iter().zip(self.inputs.iter().copied()).map(Input::new));
        let then = work.map(|work| {
            move |elements: &mut Elements<'_>, slots: Vec<_>| {
                let lanes = &mut Lanes::new(kernel, elements, context)?;
                let outputs =
                    slots.into_iter().map(|slot| Vector::of_slot(lanes.registers(), slot)).collect();
                Ok(work(lanes, outputs)?.into_iter().map(Vector::into_slot).collect())
            }
        });
        replay(kernel, self.trace, &inputs, bundle, then.as_ref().map(|then| then as _), context)
    }
}

impl Solver<'_> {
    /// What `work` finds modulo a fresh prime. `None` if that refutes the trace.
    pub fn sample<T: Send + Sync>(&mut self, source: Source<'_>, work: &Work<'_, T>) -> Result<Option<T>> {
        self.enter(Phase::Learn, 0, 0);
        loop {
            let batch = self.primes.draw(1, source.trace.cost(), self.context)?;
            let found = OnceCell::new();
            let keep = |lanes: &mut Lanes<'_, '_>, outputs| {
                let value = work(lanes, outputs)?;
                found.get_or_init(|| value);
                Ok(Vec::new())
            };
            match source.images(self.kernel, Some(&keep), &[batch], self.context)?[..] {
                [Ok(_)] => return Ok(found.into_inner()),
                [Err(Rejection::OffTrace)] => return Ok(None),
                _ => self.primes.draw_from_all_classes(),
            }
        }
    }

    /// What `test` makes of the results of `sequel`, once they pass it. `None` if the trace or what was learnt with it is wrong.
    pub fn lift_sequel<T>(
        &mut self,
        (job, attempt): (&Job<'_>, usize),
        trace: Trace,
        sequel: Sequel,
        test: &mut impl FnMut(&mut Self, Vec<Polynomial>) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let context = self.context;
        let Sequel { work, skeleton, cost, mut label } = sequel;
        label.push(attempt);
        let identity =
            self.checkpoint.as_ref().map(|_| Identity::of_sequel(job, &label, context)).transpose()?;
        let mut plan = Plan::new(job, attempt, trace, skeleton, Route::Direct);
        (plan.cost, plan.sequel) = ([plan.cost, cost].into_iter().sum::<Cost>(), Some(work));
        plan.identity = identity.map(Into::into).unwrap_or_default();
        let mut lift = Lift::new(&plan, self.checkpoint.clone());
        self.add_saved_images(job, &plan, &mut lift)?;
        let mut memory = context.reserve(0)?;
        while !lift.refutes_trace() {
            memory.resize(plan.bytes() + lift.bytes())?;
            self.enter(Phase::Lift, lift.primes(), 0);
            if lift.primes() > 0
                && let Some(results) = lift.reconstruct(self.field, &plan, context)?
            {
                memory.grow(results.iter().map(Polynomial::bytes).sum())?;
                self.checkpoint.as_deref().map_or(Ok(()), |checkpoint| checkpoint.flush())?;
                if let Some(passed) = test(self, results)? {
                    return Ok(Some(passed));
                }
                self.report.modular_tests_failed += 1;
                if lift.distrust() == LIFTS_PER_TRACE {
                    break;
                }
            }
            self.add_round(job, &Vec::from_iter(job.polynomials), &plan, &mut lift)?;
        }
        Ok(None)
    }
}
