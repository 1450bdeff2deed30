//! The algorithm of Boku, Decker, Fieker and Steenpass: their Algorithms 2 and 3.
//!
//! Invariant: a result leaves this module only after the modular test and the caller's final test, so chance
//! can cost time but cannot lower the guarantee.

mod budget;
mod derivation;
mod final_tests;
mod images;
mod lift;
mod modular_test;
mod parametric;
#[cfg(test)]
mod parametric_tests;
mod plan;
mod primes;
mod report;
mod sequel;
mod sources;
mod sparse_route;
mod spread;
#[cfg(test)]
mod spread_tests;
mod store;
mod substitution_test;
#[cfg(test)]
pub mod tests;
mod vote;

pub use budget::Turn;
pub use derivation::Derivation;
pub use lift::Lift;
pub use plan::Plan;
pub use report::{Outcome, Report, Settings, Verification};
pub use sequel::Source;
pub use spread::{SpreadTest, TestPlan, Verdicts};
pub use store::Images;

use crate::algebra::{NumberField, Polynomial};
use crate::arith::kernel::Kernel;
use crate::arith::lanes::FactoredPrime;
use crate::error::Result;
use crate::f4::Job;
use crate::runtime::{Context, Memory, Phase, Stage};
use modular_test::Tested;
use primes::PrimeSource;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;
use store::Checkpoint;

/// How many lifts of one trace may fail the modular test before the trace itself is doubted.
const LIFTS_PER_TRACE: usize = 3;

/// A result that has passed the modular test.
#[derive(Clone, Copy)]
pub struct Candidate<'c> {
    pub polynomials: &'c [Polynomial],
    /// For a basis above the level `modular`, it has a provenance.
    pub plan: &'c Plan,
    /// How many primes its lift took.
    pub primes: usize,
}

/// What a [`Candidate`] is made of.
struct Lifted<'a> {
    result: Vec<Polynomial>,
    /// That of the modular test's own run, if it takes the place of the lift's.
    own_plan: Option<Box<Plan>>,
    primes: usize,
    _memory: Memory<'a>,
}

/// The final test over K. It may use the solver for its own computations.
pub type FinalTest<'t, 'a> = &'t mut dyn FnMut(&mut Solver<'a>, Candidate<'_>) -> Result<bool>;

/// Where a lift stands.
pub enum Verdict<T> {
    Done(T),
    NeedsPrimes,
    /// The plan came from unlucky primes.
    NeedsPlan,
}

impl<T> Verdict<T> {
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Verdict<U> {
        match self {
            Self::Done(result) => Verdict::Done(convert(result)),
            Self::NeedsPrimes => Verdict::NeedsPrimes,
            Self::NeedsPlan => Verdict::NeedsPlan,
        }
    }
}

/// The primes, counts and times that the jobs of one call share. All its jobs are over one field.
pub struct Solver<'a> {
    pub context: Context<'a>,
    field: &'a NumberField,
    kernel: Kernel,
    primes: PrimeSource<'a>,
    /// Primes that are factored and not yet in a batch.
    waiting: Vec<FactoredPrime>,
    folder: Option<PathBuf>,
    /// The folder, once a job has opened it.
    checkpoint: Option<Arc<Checkpoint>>,
    report: Report,
    /// The work that the current route may still do.
    budget: Option<u64>,
    /// The exact tests that are left to others, if any may be. None may be dropped, not even with the route that made it:
    /// what that has shown may be remembered.
    postponed: Option<Vec<(SpreadTest, Memory<'a>)>>,
    /// The current phase, and when it began.
    clock: (Phase, Instant),
    /// Whether the level `modular` would end with the current job, and leave out its final test.
    modular_ends_here: bool,
    level: Verification,
    /// Whether all work counts as the exact test, as it does in a final test at the level `exact`.
    is_one_phase: bool,
}

impl<'a> Solver<'a> {
    /// The paper's Algorithm 2.
    pub fn solve(&mut self, job: &Job<'_>, final_test: FinalTest<'_, 'a>) -> Result<Vec<Polynomial>> {
        if let Some(parameters) = job.ring.parameter_ring() {
            return self.solve_with_parameters(job, parameters, final_test);
        }
        let mut memory = self.context.reserve(0)?;
        let mut plan = self.plan(job, 0)?;
        let mut lift = self.resume(job, &plan)?;
        loop {
            memory.resize(plan.bytes() + lift.bytes())?;
            match self.try_lift(job, &plan, &mut lift)? {
                Verdict::Done(lifted) => {
                    // Whatever the final test says, the images are not needed again.
                    drop(lift);
                    memory.resize(plan.bytes())?;
                    if let Verdict::Done(result) = self.test_finally(lifted, &plan, final_test)? {
                        return Ok(result);
                    }
                }
                Verdict::NeedsPrimes => {
                    self.add_round(job, &Vec::from_iter(job.polynomials), &plan, &mut lift)?;
                    continue;
                }
                Verdict::NeedsPlan => {}
            }
            plan = self.plan(job, plan.attempt + 1)?;
            lift = self.resume(job, &plan)?;
        }
    }

    /// The steps of [`Self::solve`] that follow a round of primes, for a driver that keeps its lift.
    pub fn try_finish(
        &mut self,
        job: &Job<'_>,
        plan: &Plan,
        lift: &mut Lift,
        final_test: FinalTest<'_, 'a>,
    ) -> Result<Verdict<Vec<Polynomial>>> {
        match self.try_lift(job, plan, lift)? {
            Verdict::Done(lifted) => self.test_finally(lifted, plan, final_test),
            Verdict::NeedsPrimes => Ok(Verdict::NeedsPrimes),
            Verdict::NeedsPlan => Ok(Verdict::NeedsPlan),
        }
    }

    /// Chinese remaindering and rational reconstruction, and the modular test.
    fn try_lift(&mut self, job: &Job<'_>, plan: &Plan, lift: &mut Lift) -> Result<Verdict<Lifted<'a>>> {
        if lift.refutes_trace() {
            return Ok(Verdict::NeedsPlan);
        }
        if lift.primes() == 0 {
            return Ok(Verdict::NeedsPrimes);
        }
        self.enter(Phase::Lift, lift.primes(), 0);
        let Some(result) = lift.reconstruct(job.ring.field(), plan, self.context)? else {
            return Ok(Verdict::NeedsPrimes);
        };
        let mut memory = self.context.reserve(result.iter().map(Polynomial::bytes).sum())?;
        self.checkpoint = lift.checkpoint.clone().or(self.checkpoint.take());
        self.checkpoint.as_deref().map_or(Ok(()), Checkpoint::flush)?;
        let Tested::Passed(own_plan) = self.modular_test(job, plan, lift, &result)? else {
            return Ok(if lift.distrust() < LIFTS_PER_TRACE {
                Verdict::NeedsPrimes
            } else {
                Verdict::NeedsPlan
            });
        };
        memory.grow(own_plan.as_deref().map_or(0, Plan::bytes))?;
        Ok(Verdict::Done(Lifted { result, own_plan, primes: lift.primes(), _memory: memory }))
    }

    fn test_finally(
        &mut self,
        lifted: Lifted<'_>,
        plan: &Plan,
        final_test: FinalTest<'_, 'a>,
    ) -> Result<Verdict<Vec<Polynomial>>> {
        let plan = lifted.own_plan.as_deref().unwrap_or(plan);
        let candidate = Candidate { polynomials: &lifted.result, plan, primes: lifted.primes };
        let has_passed = self.passes_final_test(candidate, final_test)?;
        Ok(if has_passed { Verdict::Done(lifted.result) } else { Verdict::NeedsPlan })
    }

    fn passes_final_test(&mut self, candidate: Candidate<'_>, final_test: FinalTest<'_, 'a>) -> Result<bool> {
        let has_passed = self.as_final_test(|solver| final_test(solver, candidate))?;
        if has_passed {
            self.context.enter(Stage::Assembly);
        } else {
            self.report.exact_tests_failed += 1;
        }
        Ok(has_passed)
    }

    /// Runs what the level `modular` would leave out.
    pub fn as_final_test<T>(&mut self, test: impl FnOnce(&mut Self) -> T) -> T {
        let was_one_phase = self.is_one_phase;
        self.is_one_phase = self.level == Verification::Exact;
        let passed = if self.modular_ends_here {
            self.context.set_modular_answer(true);
            let passed = self.midway(test);
            self.context.set_modular_answer(false);
            passed
        } else {
            test(self)
        };
        self.is_one_phase = was_one_phase;
        passed
    }

    /// Runs jobs whose results are not yet an answer when they have passed the modular test.
    pub fn midway<T>(&mut self, jobs: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.modular_ends_here, false);
        let result = jobs(self);
        self.modular_ends_here = before;
        result
    }

    pub fn new(field: &'a NumberField, settings: &Settings, context: Context<'a>) -> Self {
        Self {
            context,
            field,
            budget: None,
            postponed: None,
            kernel: settings.kernel,
            primes: PrimeSource::new(field, settings.seed, &settings.first_primes),
            waiting: Vec::new(),
            folder: settings.checkpoint.clone(),
            checkpoint: None,
            report: Report { kernel: settings.kernel.name(), ..Report::default() },
            clock: (Phase::Learn, Instant::now()),
            modular_ends_here: settings.verification > Verification::Modular && !settings.is_intermediate,
            level: settings.verification,
            is_one_phase: false,
        }
    }

    /// Books the time of the phase that ends, and reports the one that begins.
    pub fn enter(&mut self, phase: Phase, done: usize, total: usize) {
        let (phase, done, total) =
            if self.is_one_phase { (Phase::ExactTest, 0, 0) } else { (phase, done, total) };
        let now = Instant::now();
        let (ended, began) = std::mem::replace(&mut self.clock, (phase, now));
        match self.report.times.iter_mut().find(|(phase, _)| *phase == ended) {
            Some((_, time)) => *time += now - began,
            None => self.report.times.push((ended, now - began)),
        }
        self.context.report(phase, done, total);
    }

    /// Goes on with the counts and times of an earlier call.
    pub fn continuing(self, report: Report) -> Self {
        Self {
            report: Report { kernel: self.report.kernel, ..report },
            clock: (Phase::Lift, self.clock.1),
            ..self
        }
    }

    pub fn into_report(mut self) -> Report {
        self.enter(self.clock.0, 0, 0);
        self.context.enter(Stage::Assembly);
        self.report
    }

    /// Ends the call with `basis` as its result.
    pub fn finish(self, basis: Vec<Polynomial>, guarantee: Verification) -> Outcome {
        Outcome { basis, guarantee, report: self.into_report() }
    }
}
