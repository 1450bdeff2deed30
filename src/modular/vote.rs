//! The vote on unlucky primes: the paper's DeleteUnluckyPrimesSB, among full runs.
//!
//! Replays cannot vote, since they can agree with an unlucky trace for ever. Invariant: the elected trace
//! has the leading monomials of a clear majority, and every term that any run of that majority has.

use super::{Plan, Solver};
use crate::error::{Error, ErrorKind, Result};
use crate::f4::{Job, Run, Skeleton, System};
use crate::runtime::Phase;

/// The most full runs in one vote. Random primes are almost never unlucky, so only a fault reaches it.
const MOST_RUNS: usize = 200;

/// Whether `other` has the same leading monomials as `skeleton` and no further terms.
fn covers(skeleton: &Skeleton, other: &Skeleton) -> bool {
    skeleton.leads().eq(other.leads())
        && (0..other.supports.len()).all(|element| {
            let mut own = skeleton.monomials_of(element);
            other.monomials_of(element).all(|monomial| own.any(|candidate| candidate == monomial))
        })
}

impl Solver<'_> {
    /// One full F4 run at a fresh prime.
    pub(super) fn full_run(&mut self, system: &mut System<'_>, record: bool) -> Result<Run> {
        let place = self.primes.place(system.job.polynomials, self.context)?;
        let (run, route) = system.run(place, record, self.context)?;
        system.route = Some(route);
        self.report.full_runs += 1;
        Ok(run)
    }

    /// A run with a trace and one without, side by side if the route is known.
    fn first_runs(&mut self, system: &mut System<'_>) -> Result<[Run; 2]> {
        if system.route.is_none() {
            return Ok([self.full_run(system, true)?, self.full_run(system, false)?]);
        }
        let (polynomials, context) = (system.job.polynomials, self.context);
        let places = [self.primes.place(polynomials, context)?, self.primes.place(polynomials, context)?];
        let runs = context
            .join(|| system.run(places[0], true, context), || system.run(places[1], false, context))?;
        self.report.full_runs += 2;
        Ok([runs.0.0, runs.1.0])
    }

    /// Makes full runs until two of them, one more for each earlier attempt, and more than any others, have
    /// the same leading monomials. One of them gives the plan, and another is kept for the modular test.
    pub fn delete_unlucky_primes(&mut self, job: &Job<'_>, attempt: usize) -> Result<Plan> {
        self.enter(Phase::Learn, 0, 0);
        // With the input in the choice of primes, none can be built to defeat a known seed.
        self.primes.branch(job.fingerprint(self.context)?);
        if attempt > 0 {
            self.primes.branch(attempt as u64);
        }
        let mut classes: Vec<Vec<Run>> = Vec::new();
        let system = &mut System::new(job, self.kernel, None);
        let mut ballots = Vec::from(self.first_runs(system)?);
        for _ in 0..MOST_RUNS {
            for run in ballots.drain(..) {
                match classes.iter_mut().find(|class| class[0].skeleton.leads().eq(run.skeleton.leads())) {
                    Some(class) => class.push(run),
                    None => classes.push(vec![run]),
                }
            }
            classes.sort_by_key(Vec::len);
            let mut winners = classes.pop().unwrap_or_default();
            let decided =
                winners.len() >= 2 + attempt && classes.iter().all(|class| class.len() < winners.len());
            let complete =
                |run: &Run| run.trace.is_some() && winners.iter().all(|w| covers(&run.skeleton, &w.skeleton));
            if decided && let Some(index) = winners.iter().position(complete) {
                let Run { trace, skeleton, .. } = winners.remove(index);
                if let (Some(trace), Some(control), Some(route)) = (trace, winners.pop(), system.route) {
                    self.report.traces_learnt += 1;
                    self.report.primes_outvoted += classes.iter().map(Vec::len).sum::<usize>() as u64;
                    return Ok(Plan::new(job, attempt, (trace, skeleton, route), Some(control)));
                }
            }
            classes.push(winners);
            if decided {
                classes.iter_mut().flatten().for_each(|run| run.trace = None);
            }
            ballots.push(self.full_run(system, decided)?);
        }
        Err(Error::new(
            ErrorKind::Internal,
            format!("{MOST_RUNS} primes did not agree on the leading monomials"),
        ))
    }
}
