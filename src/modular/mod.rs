//! The algorithm of Boku, Decker, Fieker and Steenpass: their Algorithms 2 and 3.
//!
//! Invariant: a basis leaves this module only after the tests of its level, so chance can cost time but
//! cannot lower the guarantee.

mod checks;
mod coordinates;
mod denominators;
mod images;
mod lift;
mod primes;
mod report;
#[cfg(test)]
pub mod tests;
mod vote;

pub use report::{Outcome, Report, Settings, Verification};

use crate::algebra::{Polynomial, Ring};
use crate::arith::kernel::Kernel;
use crate::arith::lanes::SplitPrime;
use crate::error::{Error, ErrorKind, Result};
use crate::f4::{System, homogeneous_grading};
use crate::runtime::{Context, Phase};
use lift::Lift;
use primes::PrimeSource;
use std::time::Instant;

/// How often the trace is learnt before giving up. With random primes, twice is already rare.
const MOST_ATTEMPTS: usize = 24;

/// How many lifts of one trace may fail the modular test before the trace itself is doubted.
const LIFTS_PER_TRACE: usize = 3;

/// The reduced Gröbner basis of the ideal that `generators` span. Zero generators are allowed.
pub fn groebner_basis(
    ring: &Ring,
    generators: &[Polynomial],
    settings: &Settings,
    context: Context<'_>,
) -> Result<Outcome> {
    if settings.verification == Verification::Proof {
        return Err(Error::new(ErrorKind::Unsupported, "the level `proof` is not available yet"));
    }
    let mut computation = Computation::new(ring, generators, settings, context);
    let basis = computation.run(settings.verification)?;
    // Arnold's theorem: for a homogeneous ideal the exact test leaves nothing to prove.
    let proved =
        settings.verification == Verification::Exact && homogeneous_grading(ring, generators).is_some();
    let guarantee = if proved { Verification::Proof } else { settings.verification };
    Ok(Outcome { basis, guarantee, report: computation.into_report() })
}

/// The state that outlives a trace.
struct Computation<'a> {
    system: System<'a>,
    primes: PrimeSource<'a>,
    /// Primes that are factored and not yet in a batch.
    waiting: Vec<SplitPrime>,
    context: Context<'a>,
    report: Report,
    /// The current phase, and when it began.
    clock: (Phase, Instant),
}

impl<'a> Computation<'a> {
    fn run(&mut self, level: Verification) -> Result<Vec<Polynomial>> {
        for attempt in 0..MOST_ATTEMPTS {
            let (plan, control) = self.delete_unlucky_primes(2 + attempt)?;
            let _memory = self.context.reserve(plan.trace.bytes() + 12 * plan.skeleton.terms())?;
            let (cost, mut control) = (plan.trace.cost(), Some(control));
            let mut lift = Lift::new(self.system.ring.field(), &plan.skeleton, cost, self.context)?;
            let mut lifts = 0;
            while lifts < LIFTS_PER_TRACE {
                let primes = self.choose_primes(cost, lift.primes())?;
                if !self.add_images(&plan, &primes, &mut lift)? {
                    break;
                }
                self.enter(Phase::Lift, lift.primes(), 0);
                let Some(basis) = lift.try_finish()? else { continue };
                if !self.modular_test(&basis, control.take())? {
                    lift.distrust();
                    lifts += 1;
                } else if level == Verification::Modular || self.exact_test(&basis)? {
                    return Ok(basis);
                } else {
                    break;
                }
            }
        }
        Err(Error::new(
            ErrorKind::Internal,
            format!("no result passed the tests in {MOST_ATTEMPTS} attempts"),
        ))
    }

    fn new(ring: &'a Ring, generators: &'a [Polynomial], settings: &Settings, context: Context<'a>) -> Self {
        let kernel = settings.kernel;
        Self {
            system: System::new(ring, generators, kernel),
            primes: PrimeSource::new(ring.field(), settings.seed, &settings.first_primes),
            waiting: Vec::new(),
            context,
            report: Report { kernel: Kernel::name(kernel), ..Report::default() },
            clock: (Phase::Learn, Instant::now()),
        }
    }

    /// Books the time of the phase that ends, and reports the one that begins.
    fn enter(&mut self, phase: Phase, done: usize, total: usize) {
        let (ended, began) = std::mem::replace(&mut self.clock, (phase, Instant::now()));
        match self.report.times.iter_mut().find(|entry| entry.0 == ended) {
            Some(entry) => entry.1 += self.clock.1 - began,
            None => self.report.times.push((ended, self.clock.1 - began)),
        }
        self.context.report(phase, done, total);
    }

    fn into_report(mut self) -> Report {
        self.enter(self.clock.0, 0, 0);
        self.report
    }
}
