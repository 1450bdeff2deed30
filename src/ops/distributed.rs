//! The steps of the loop for a reduced basis, one call each, for drivers that spread it over machines.
//!
//! Invariant: a plan, its images and its lift are always passed with the span that the plan was made for.

use super::Submodule;
use super::basis_test::BasisTest;
use crate::algebra::Polynomial;
use crate::error::Result;
use crate::f4::Job;
use crate::modular::{
    Images, Lift, Outcome, Plan, Report, Settings, Solver, SpreadTest, TestPlan, Verdict, Verdicts,
    Verification,
};
use crate::runtime::Context;
use std::ops::Range;
use std::sync::Arc;

impl<'a> Submodule<'a> {
    /// The job of its reduced basis, which plans and images need on their way to and from bytes.
    pub fn job(self) -> Job<'a> {
        Job::basis(self.ring, self.generators)
    }
}

/// A plan, from the checkpoint if it has one. `attempt` is 0, or one more than that of the plan that failed.
pub fn plan(
    span: Submodule<'_>,
    attempt: usize,
    settings: &Settings,
    context: Context<'_>,
) -> Result<(Plan, Report)> {
    let mut solver = Solver::new(span.ring.field(), settings, context);
    Ok((solver.plan(&span.job(), attempt)?, solver.into_report()))
}

/// The images for some shares of the primes, in parallel. They depend on the plan and the shares alone.
pub fn images(
    span: Submodule<'_>,
    plan: &Plan,
    shares: Range<u64>,
    settings: &Settings,
    context: Context<'_>,
) -> Result<Images> {
    Solver::new(span.ring.field(), settings, context).images_of_shares(&span.job(), plan, shares)
}

/// The same for the shares of a test.
pub fn verdicts(
    span: Submodule<'_>,
    plan: &TestPlan,
    shares: Range<u64>,
    settings: &Settings,
    context: Context<'_>,
) -> Result<Verdicts> {
    Solver::new(span.ring.field(), settings, context).verdicts_of_shares(&span.job(), plan, shares)
}

/// A basis that is not given out until some tests have passed.
struct OnTrial {
    basis: Vec<Polynomial>,
    level: Verification,
    guarantee: Verification,
    /// Those that are still to pass. The current one is last.
    tests: Vec<SpreadTest>,
    /// Those of the basis and the tests.
    bytes: usize,
}

/// A lift, and the counts and times of all calls on it.
pub struct Lifting {
    lift: Lift,
    report: Report,
    /// Whether the final tests are left to the driver.
    pub spreads_tests: bool,
    /// How often the plan that it wants images of has changed.
    pub stage: u64,
    on_trial: Option<OnTrial>,
}

impl Lifting {
    /// Resumes from the checkpoint of `settings`, and saves to it from then on. `report` is that of the plan.
    pub fn new(
        span: Submodule<'_>,
        plan: &Plan,
        report: Report,
        settings: &Settings,
        context: Context<'_>,
    ) -> Result<Self> {
        let mut solver = Solver::new(span.ring.field(), settings, context).continuing(report);
        let lift = solver.resume(&span.job(), plan)?;
        Ok(Self { lift, report: solver.into_report(), spreads_tests: false, stage: 0, on_trial: None })
    }

    pub fn primes(&self) -> usize {
        self.lift.primes()
    }

    fn test(&self) -> Option<&SpreadTest> {
        self.on_trial.as_ref()?.tests.last()
    }

    /// What it holds from one call to the next.
    fn bytes(&self) -> usize {
        self.lift.bytes() + self.on_trial.as_ref().map_or(0, |it| it.bytes)
    }

    /// That of the current test, if there is one.
    pub fn test_plan(&self) -> Option<&Arc<TestPlan>> {
        self.test().map(|test| &test.plan)
    }

    pub fn next_share(&self) -> u64 {
        self.test().map_or(self.lift.next_share, |test| test.next_share)
    }

    /// Returns how many of the primes were new. Those of any other test than the current one are not.
    pub fn add_verdicts(
        &mut self,
        span: Submodule<'_>,
        plan: &Arc<TestPlan>,
        verdicts: &Verdicts,
        context: Context<'_>,
    ) -> Result<usize> {
        let _memory = context.reserve(self.bytes())?;
        let Some(test) = self.on_trial.as_mut().and_then(|it| it.tests.last_mut()) else { return Ok(0) };
        if !Arc::ptr_eq(plan, &test.plan)
            && plan.known_identity() != Some(test.plan.identity(&span.job(), context)?)
        {
            return Ok(0);
        }
        let mut solver =
            Solver::new(span.ring.field(), &Settings::default(), context).continuing(self.report.clone());
        let added = solver.add_verdicts(&self.lift, test, verdicts)?;
        self.report = solver.into_report();
        Ok(added)
    }

    /// Where the basis that is on trial stands. `None` if there is none, or its tests must be run here after all.
    fn review(&mut self, level: Verification) -> Option<Verdict<Outcome>> {
        let mut on_trial = self.on_trial.take()?;
        let has_failed = on_trial.tests.iter().any(|test| test.is_refuted);
        if has_failed || on_trial.level != level {
            // A failure may only mean that another route must decide.
            self.spreads_tests &= !has_failed;
            self.stage += 1;
            return None;
        }
        self.stage += u64::from(on_trial.tests.pop_if(|test| test.has_passed()).is_some());
        let OnTrial { basis, guarantee, tests, .. } = self.on_trial.insert(on_trial);
        // The basis stays, so that a call which fails on its way out can be made again.
        let outcome = || Outcome { basis: basis.clone(), guarantee: *guarantee, report: self.report.clone() };
        Some(if tests.is_empty() { Verdict::Done(outcome()) } else { Verdict::NeedsPrimes })
    }

    /// Returns how many of the primes were new.
    pub fn add(
        &mut self,
        span: Submodule<'_>,
        plan: &Plan,
        images: Images,
        context: Context<'_>,
    ) -> Result<usize> {
        let mut solver =
            Solver::new(span.ring.field(), &Settings::default(), context).continuing(self.report.clone());
        let added = solver.add_images(&span.job(), plan, &mut self.lift, images)?;
        self.report = solver.into_report();
        Ok(added)
    }

    /// Reconstructs if there are images enough, and then runs the tests of the level.
    pub fn try_finish(
        &mut self,
        span: Submodule<'_>,
        plan: &Plan,
        settings: &Settings,
        context: Context<'_>,
    ) -> Result<Verdict<Outcome>> {
        let mut memory = context.reserve(plan.bytes() + self.bytes())?;
        if let Some(verdict) = self.review(settings.verification) {
            return Ok(verdict);
        }
        memory.resize(plan.bytes() + self.bytes())?;
        // The checkpoint is the lift's own.
        let settings = &Settings { checkpoint: None, ..settings.clone() };
        let mut solver = Solver::new(span.ring.field(), settings, context).continuing(self.report.clone());
        let mut test = BasisTest::new(span.ring, span.generators, settings.verification);
        if self.spreads_tests {
            solver.postpone_tests();
        }
        let verdict = solver
            .try_finish(&span.job(), plan, &mut self.lift, &mut |solver, basis| test.passes(solver, basis))?;
        let (tests, guarantee) = (solver.take_postponed_tests(), test.guarantee());
        self.report = solver.into_report();
        Ok(match verdict {
            Verdict::Done(basis) if !tests.is_empty() => {
                let bytes =
                    basis.iter().map(Polynomial::bytes).chain(tests.iter().map(|it| it.plan.bytes())).sum();
                self.on_trial =
                    Some(OnTrial { basis, level: settings.verification, guarantee, tests, bytes });
                self.stage += 1;
                Verdict::NeedsPrimes
            }
            verdict => verdict.map(|basis| Outcome { basis, guarantee, report: self.report.clone() }),
        })
    }
}
