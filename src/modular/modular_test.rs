//! The paper's pTestSB: a result must map to what a full run finds at a prime outside the lift.

use super::{Lift, Plan, Solver, Verification};
use crate::algebra::Polynomial;
use crate::error::Result;
use crate::f4::{Goal, Job, Run, System};
use crate::runtime::{Context, Phase};

pub(super) enum Tested {
    Failed,
    /// With the plan of the test's own run, if the given plan came from bytes and a final test may need one that did not.
    Passed(Option<Box<Plan>>),
}

impl Solver<'_> {
    pub(super) fn modular_test(
        &mut self,
        job: &Job<'_>,
        plan: &Plan,
        lift: &Lift,
        result: &[Polynomial],
    ) -> Result<Tested> {
        self.enter(Phase::ModularTest, 0, 0);
        // Each result gets a run of its own, so that a wrong one has only one chance with each prime.
        let mut verdict = match plan.control.as_ref().filter(|_| lift.wrong_results == 0) {
            Some(control) => agrees(control, lift, result, self.context)?,
            None => None,
        };
        let label = ((plan.attempt as u64) << 8 | (lift.wrong_results as u64 + 1)) << 8;
        let is_traced = plan.provenance.is_none()
            && self.level > Verification::Modular
            && matches!(job.goal, Goal::Basis(_));
        let mut own_plan = None;
        while verdict.is_none() {
            self.primes.branch(label);
            let run = self.full_run(&mut System::new(job, self.kernel, Some(plan.route)), is_traced)?;
            verdict = agrees(&run, lift, result, self.context)?;
            own_plan = Plan::of_run(job, plan.attempt, run, plan.route).map(Box::new);
        }
        self.report.modular_tests_failed += u64::from(verdict != Some(true));
        Ok(if verdict == Some(true) { Tested::Passed(own_plan) } else { Tested::Failed })
    }
}

/// `None` if the run says nothing, because its prime went into the lift or divides a denominator.
fn agrees(run: &Run, lift: &Lift, result: &[Polynomial], context: Context<'_>) -> Result<Option<bool>> {
    if u32::try_from(run.place.prime()).is_ok_and(|prime| lift.has_prime(prime)) {
        return Ok(None);
    }
    let verdicts = context.map(0..result.len().min(run.coefficients.len()), |index| {
        let Some(values) = run.place.evaluate(&result[index]) else { return Ok(None) };
        let terms = result[index].monomials().zip(values).filter(|&(_, value)| value != 0);
        let expected = run.skeleton.monomials_of(index).zip(run.coefficients[index].iter().copied());
        Ok(Some(terms.eq(expected)))
    })?;
    let verdicts: Option<Vec<bool>> = verdicts.into_iter().collect();
    Ok(verdicts.map(|verdicts| result.len() == run.coefficients.len() && !verdicts.contains(&false)))
}
