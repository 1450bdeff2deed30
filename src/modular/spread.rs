//! An exact test whose primes are tried elsewhere, in shares, as those of a lift are.
//!
//! Share s tries the rows that the shares before it would leave unproved. The shares past the last try every row, so they
//! make up for any that is lost. Invariant: a prime counts only once, and only when those that count already have proved
//! every row that it did not try.

use super::Solver;
use super::primes::{MOST_PRIMES, PrimeSource};
use super::sources::count_of;
use super::store::Identity;
use crate::error::Result;
use crate::f4::Job;
use crate::runtime::Context;
use crate::tuning::exact_test::{PRIMES_FOR_EACH_SAVE, primes_in_share};
use crate::verify::{LOG_OF_PRIME, Notes, Pending, Primes, Program, log_below};
use once_cell::sync::OnceCell;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

/// What a worker needs of a test. It never changes once it is made.
pub struct TestPlan {
    pub(super) program: Program<'static>,
    /// The logarithm that the primes had reached before the first share.
    pub(super) start: i64,
    pub(super) primes_in_share: u32,
    pub(super) identity: OnceCell<Identity>,
}

/// What one share has found.
#[derive(Clone)]
pub struct ShareVerdict {
    pub(super) share: u64,
    pub(super) primes: Vec<u32>,
    pub(super) has_passed: bool,
}

#[derive(Clone)]
pub struct Verdicts(pub(super) Vec<ShareVerdict>);

/// The verdicts that have come in.
pub struct SpreadTest {
    pub plan: Arc<TestPlan>,
    /// The least share from which on it has seen none.
    pub next_share: u64,
    pub is_refuted: bool,
    notes: Notes,
    /// How many primes the notes had when they were last saved.
    saved: usize,
    reached: i64,
    seen_shares: FxHashSet<u64>,
    counted: FxHashSet<u32>,
    /// The primes that do not count yet, by the logarithm that must be reached first.
    waiting: BTreeMap<i64, Vec<u32>>,
}

impl TestPlan {
    /// A share tries the rows whose need is above this.
    fn threshold(&self, share: u64) -> i64 {
        let before = i128::from(share) * i128::from(self.primes_in_share) * LOG_OF_PRIME as i128;
        let threshold = i64::try_from(before + i128::from(self.start)).ok();
        threshold.filter(|&threshold| threshold < self.program.need()).unwrap_or(self.start)
    }

    pub fn bytes(&self) -> usize {
        self.program.bytes()
    }

    /// Its identity, if verdicts have been made or read for it.
    pub fn known_identity(&self) -> Option<Identity> {
        self.identity.get().copied()
    }

    /// The checksum of its record.
    pub fn identity(&self, job: &Job<'_>, context: Context<'_>) -> Result<Identity> {
        match self.identity.get() {
            Some(identity) => Ok(*identity),
            None => self.to_bytes(job, context).and_then(|_| self.identity(job, context)),
        }
    }
}

impl Verdicts {
    pub fn primes(&self) -> usize {
        self.0.iter().map(|verdict| verdict.primes.len()).sum()
    }
}

impl SpreadTest {
    pub fn has_passed(&self) -> bool {
        !self.is_refuted && self.reached >= self.plan.program.need()
    }

    /// Returns how many primes were in shares that it had not seen.
    pub(super) fn add(&mut self, verdicts: &Verdicts) -> usize {
        let mut new_primes = 0;
        for ShareVerdict { share, primes, has_passed } in &verdicts.0 {
            self.next_share = self.next_share.max(share.saturating_add(1));
            self.is_refuted |= !has_passed;
            if *has_passed && self.seen_shares.insert(*share) {
                new_primes += primes.len();
                self.waiting.entry(self.plan.threshold(*share)).or_default().extend(primes);
            }
        }
        while let Some(due) = self.waiting.first_entry().filter(|entry| *entry.key() <= self.reached) {
            for prime in due.remove().into_iter().filter(|&prime| self.counted.insert(prime)) {
                self.notes.passed.push(prime);
                self.reached += log_below(prime);
            }
        }
        new_primes
    }
}

impl Solver<'_> {
    /// From now on an exact test that has several shares is taken to pass. So what a final test then says holds only once
    /// all the [postponed tests](Self::take_postponed_tests) have passed.
    pub fn postpone_tests(&mut self) {
        self.postponed = Some(Vec::new());
    }

    pub fn take_postponed_tests(&mut self) -> Vec<SpreadTest> {
        self.postponed.take().into_iter().flatten().map(|(test, _)| test).collect()
    }

    /// Gives the test back unless it is postponed.
    pub(super) fn postpone<'r>(&mut self, pending: Pending<'r>) -> Result<Option<Pending<'r>>> {
        let missing = pending.primes_missing();
        let primes_in_share = primes_in_share(missing, pending.program.degree_at_prime(self.field.degree()));
        let Some(postponed) =
            self.postponed.as_mut().filter(|_| (primes_in_share + 1..MOST_PRIMES).contains(&missing))
        else {
            return Ok(Some(pending));
        };
        let start = pending.reached();
        let Pending { program, notes, .. } = pending;
        let memory = self.context.reserve(program.bytes())?;
        let program = program.into_owned(self.context)?;
        let test = SpreadTest {
            plan: Arc::new(TestPlan {
                program,
                start,
                primes_in_share: primes_in_share as u32,
                identity: OnceCell::new(),
            }),
            next_share: 0,
            is_refuted: false,
            saved: notes.passed.len(),
            reached: start,
            seen_shares: FxHashSet::default(),
            counted: notes.passed.iter().copied().collect(),
            waiting: BTreeMap::new(),
            notes,
        };
        postponed.push((test, memory));
        Ok(None)
    }

    /// The verdicts of some shares. The plan and its number fix a share's primes.
    pub fn verdicts_of_shares(
        &mut self,
        job: &Job<'_>,
        plan: &TestPlan,
        shares: Range<u64>,
    ) -> Result<Verdicts> {
        let (context, ring) = (self.context, job.ring);
        let (test, seed) = (self.exact_test(ring), plan.identity(job, context)?.short());
        let count = count_of(&shares);
        let _memory = context.reserve(count.saturating_mul(1000).saturating_add(plan.bytes()))?;
        let verdicts = context.map(shares, |share| {
            let (program, threshold) = (&plan.program, plan.threshold(share));
            let mut source = PrimeSource::new(ring.field(), seed ^ share, &[]);
            // The denominators could have every prime of one class.
            if threshold == plan.start && share % 4 == 3 {
                source.draw_from_all_classes();
            }
            let mut drawn = match (plan.primes_in_share as usize, program.is_at_places) {
                (count, true) => source.draw_places(count, context)?,
                (count, false) => source.draw(count, program.cost_of_next_prime(threshold), context)?,
            };
            drawn.retain(|prime| program.admits(prime.field.prime().into()));
            let has_passed =
                test.passes_modulo(program, threshold, &drawn, context.threads().div_ceil(count))?;
            Ok(ShareVerdict {
                share,
                primes: drawn.iter().map(|prime| prime.field.prime()).collect(),
                has_passed,
            })
        })?;
        Ok(Verdicts(verdicts))
    }

    /// Adds verdicts that were reached elsewhere, and saves the progress beside the images of `lift`. Returns how many of
    /// their primes were new.
    pub fn add_verdicts(
        &mut self,
        lift: &super::Lift,
        test: &mut SpreadTest,
        verdicts: &Verdicts,
    ) -> Result<usize> {
        let new_primes = test.add(verdicts);
        self.report.primes_verifying += new_primes as u64;
        let count = test.notes.passed.len();
        // Each record has all the primes, so a long list is not saved for every share.
        if count > test.saved && (test.has_passed() || count > test.saved + test.saved / PRIMES_FOR_EACH_SAVE)
        {
            test.saved = count;
            self.checkpoint = lift.checkpoint.clone();
            self.save(test.plan.program.method, &test.notes)?;
        }
        Ok(new_primes)
    }
}
