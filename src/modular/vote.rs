//! The vote on unlucky primes: the paper's DeleteUnluckyPrimesSB, among full runs.
//!
//! Replays cannot vote, since they can agree with an unlucky trace for ever. Invariant: the elected trace
//! has the leading monomials of a clear majority, and every term that any run of that majority has.

use super::{Plan, Solver};
use crate::error::{Error, ErrorKind, Result};
use crate::f4::{Job, Request, Route, Run, System};
use crate::runtime::Phase;

/// The most full runs in one vote. Random primes are almost never unlucky, so only a fault reaches it.
const MOST_RUNS: usize = 200;

/// The runs so far, in classes with the same leading monomials. The largest class is last.
#[derive(Default)]
struct Tally {
    classes: Vec<Vec<Run>>,
}

impl Tally {
    fn add(&mut self, run: Run) {
        match self.classes.iter_mut().find(|class| class[0].skeleton.has_same_leads(&run.skeleton)) {
            Some(class) => class.push(run),
            None => self.classes.push(vec![run]),
        }
        self.classes.sort_by_key(Vec::len);
    }

    /// The largest class, if it has `quorum` runs and more than any other.
    fn majority(&mut self, quorum: usize) -> Option<&mut Vec<Run>> {
        let (largest, others) = self.classes.split_last_mut()?;
        (largest.len() >= quorum && others.iter().all(|class| class.len() < largest.len())).then_some(largest)
    }

    fn outvoted(&self) -> usize {
        self.classes.iter().rev().skip(1).map(Vec::len).sum()
    }

    fn drop_traces(&mut self) {
        self.classes.iter_mut().flatten().for_each(|run| run.trace = None);
    }
}

/// Takes out a run that has a trace, and in which no term vanished that another run has.
fn take_complete(runs: &mut Vec<Run>) -> Option<Run> {
    let is_complete =
        |run: &Run| run.trace.is_some() && runs.iter().all(|other| run.skeleton.covers(&other.skeleton));
    runs.iter().position(is_complete).map(|index| runs.remove(index))
}

impl Solver<'_> {
    /// Makes full runs until two of them, one more for each earlier attempt, and more than any others, have
    /// the same leading monomials. One of them gives the plan, and another is kept for the modular test.
    pub fn delete_unlucky_primes(&mut self, job: &Job<'_>, attempt: usize) -> Result<Plan> {
        self.enter(Phase::Learn, 0, 0);
        // With the input in the choice of primes, none can be built to defeat a known seed.
        self.primes.branch(job.fingerprint(self.context)?);
        if attempt > 0 {
            self.primes.branch(attempt as u64);
        }
        let system = &mut System::new(job, self.kernel, None);
        system.budget = self.budget_left();
        let mut tally = Tally::default();
        self.first_runs(system)?.into_iter().for_each(|run| tally.add(run));
        for _ in 0..MOST_RUNS {
            let Some(majority) = tally.majority(2 + attempt) else {
                tally.add(self.full_run(system, false)?);
                continue;
            };
            let Some(run) = take_complete(majority) else {
                tally.drop_traces();
                tally.add(self.full_run(system, true)?);
                continue;
            };
            let control = majority.pop();
            self.report.traces_learnt += 1;
            self.report.primes_outvoted += tally.outvoted() as u64;
            let route = system.route.expect("a run has found the route");
            return Ok(Plan { control, ..self.plan_of(job, attempt, run, route)? });
        }
        Err(Error::new(
            ErrorKind::Internal,
            format!("{MOST_RUNS} primes did not agree on the leading monomials"),
        ))
    }

    /// A plan with a provenance, from one run and with no vote.
    pub fn learn_once(&mut self, job: &Job<'_>, route: Route) -> Result<Plan> {
        self.enter(Phase::Learn, 0, 0);
        let system = &mut System::new(job, self.kernel, Some(route));
        system.budget = self.budget_left();
        let run = self.full_run(system, true)?;
        self.plan_of(job, 0, run, route)
    }

    /// Charges the budget for a run that has a trace.
    fn plan_of(&mut self, job: &Job<'_>, attempt: usize, run: Run, route: Route) -> Result<Plan> {
        self.spend(run.trace.as_ref().map_or(0, |(_, provenance)| provenance.work))?;
        Ok(Plan::of_run(job, attempt, run, route).expect("the run is traced"))
    }

    /// One full F4 run at a fresh prime.
    pub(super) fn full_run(&mut self, system: &mut System<'_>, is_traced: bool) -> Result<Run> {
        let place = self.primes.place(system.job.polynomials, self.context)?;
        let runs = system.run(Request { place, control: None, is_traced }, self.context)?;
        system.route = Some(runs.route);
        self.report.full_runs += 1;
        Ok(runs.first)
    }

    /// A run with a trace and one without, in one symbolic pass if they go the same way.
    fn first_runs(&mut self, system: &mut System<'_>) -> Result<[Run; 2]> {
        let first = self.primes.place(system.job.polynomials, self.context)?;
        let second = self.primes.place(system.job.polynomials, self.context)?;
        let runs =
            system.run(Request { place: first, control: Some(second), is_traced: true }, self.context)?;
        system.route = Some(runs.route);
        let control = match runs.control {
            Some(control) => control,
            None => {
                system.run(Request { place: second, control: None, is_traced: false }, self.context)?.first
            }
        };
        self.report.full_runs += 2;
        Ok([runs.first, control])
    }
}
