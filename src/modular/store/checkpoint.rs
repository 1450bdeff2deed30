//! Saves the work of the loop as it goes, and finds it again.
//!
//! What cannot be read is counted and passed over. Invariant: saving takes a small share of the time, since
//! records wait in memory until many times the last save has gone by.

use super::folder::{Folder, unique_name};
use super::record::{Kind, Reader, Writer, damaged, split_record};
use super::{Identity, Images};
use crate::arith::field::prime::is_working_prime;
use crate::error::{ErrorKind, Result};
use crate::f4::Job;
use crate::modular::{Plan, Report};
use crate::runtime::Context;
use crate::verify::Method;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// The time until the next save, as a multiple of what the last one took.
const PAUSE: u32 = 50;

/// The most bytes that wait, whatever the time.
const MOST_WAITING: usize = 64 << 20;

struct Waiting {
    /// The start of the file's name, and its end.
    name: (u64, &'static str),
    bytes: Vec<u8>,
    due: Instant,
}

pub struct Checkpoint {
    folder: Folder,
    waiting: Mutex<Waiting>,
}

/// `None` for data that is to be passed over. Data from a newer version stops the call, since doing its
/// work again in silence could cost days.
fn usable<T>(read: Result<T>, report: &mut Report) -> Result<Option<T>> {
    match read {
        Err(error) if matches!(error.kind(), ErrorKind::DamagedData | ErrorKind::ForeignData) => {
            report.records_skipped += 1;
            Ok(None)
        }
        read => read.map(Some),
    }
}

impl Checkpoint {
    pub fn open(path: &Path, problem: &Identity) -> Result<Self> {
        let waiting = Mutex::new(Waiting { name: (0, ""), bytes: Vec::new(), due: Instant::now() });
        Ok(Self { folder: Folder::open(path, problem)?, waiting })
    }

    /// The first saved plan of the latest attempt, unless that is before `least_attempt`.
    pub fn plan(
        &self,
        job: &Job<'_>,
        least_attempt: usize,
        report: &mut Report,
        context: Context<'_>,
    ) -> Result<Option<Plan>> {
        let start = format!("{:016x}-", job.fingerprint(context)?);
        for name in self.folder.names(&start, ".plan")?.iter().rev() {
            let read = self.folder.read(name, context, |bytes| Plan::from_bytes(bytes, job, context));
            if let Some(plan) = usable(read, report)? {
                return Ok(Some(plan).filter(|plan| plan.attempt >= least_attempt));
            }
        }
        Ok(None)
    }

    /// Returns whether it is the first of its attempt. If not, [`Self::plan`] may give another.
    pub fn save_plan(&self, job: &Job<'_>, plan: &Plan, context: Context<'_>) -> Result<bool> {
        let (owner, bytes) = (job.fingerprint(context)?, plan.to_bytes(job, context)?);
        // The numbers count down, so that the plan to use has the last name.
        for number in (0..=9999).rev() {
            if self.folder.publish(&format!("{owner:016x}-{:02}-{number:04}.plan", plan.attempt), &bytes)? {
                return Ok(number == 9999);
            }
        }
        Ok(false)
    }

    /// Hands each readable record of a kind to `take`.
    fn records<T>(
        &self,
        (owner, end): (&Identity, &str),
        report: &mut Report,
        context: Context<'_>,
        decode: impl Fn(&[u8]) -> Result<T>,
        mut take: impl FnMut(T, &mut Report) -> Result<()>,
    ) -> Result<()> {
        for name in self.folder.names(&format!("{:016x}-", owner.short()), end)? {
            self.folder.read(&name, context, |mut rest| {
                while !rest.is_empty() {
                    let record;
                    (record, rest) = split_record(rest);
                    usable(decode(record), report)?.map_or(Ok(()), |decoded| take(decoded, report))?;
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    pub fn images(
        &self,
        job: &Job<'_>,
        plan: &Plan,
        report: &mut Report,
        context: Context<'_>,
        take: impl FnMut(Images, &mut Report) -> Result<()>,
    ) -> Result<()> {
        let decode = |bytes: &[u8]| Images::from_bytes(bytes, job, plan, context);
        self.records((&plan.identity(job, context)?, ".images"), report, context, decode, take)
    }

    pub fn save_images(
        &self,
        job: &Job<'_>,
        plan: &Plan,
        images: &Images,
        context: Context<'_>,
    ) -> Result<()> {
        self.offer((plan.identity(job, context)?.short(), ".images"), &images.to_bytes(job, plan, context)?)
    }

    /// Whether some exact test by this method has left progress.
    pub fn has_passed(&self, method: Method) -> Result<bool> {
        Ok(!self.folder.names("", passed_suffix(method))?.is_empty())
    }

    /// The longest list of primes that the test of `claim` has passed, in the order in which it took them.
    pub fn passed(
        &self,
        (claim, method): &(Identity, Method),
        report: &mut Report,
        context: Context<'_>,
    ) -> Result<Vec<u32>> {
        let decode = |bytes: &[u8]| {
            let (mut input, _) = Reader::open(bytes, Kind::Passed, claim, context)?;
            let primes = input.words()?;
            let distinct: rustc_hash::FxHashSet<u32> =
                primes.iter().copied().filter(|&p| is_working_prime(p)).collect();
            input.finish()?;
            if distinct.len() == primes.len() {
                Ok(primes)
            } else {
                Err(damaged("a list of primes has others"))
            }
        };
        let mut longest = Vec::new();
        self.records((claim, passed_suffix(*method)), report, context, decode, |primes: Vec<u32>, _| {
            longest = std::cmp::max_by_key(std::mem::take(&mut longest), primes, Vec::len);
            Ok(())
        })?;
        Ok(longest)
    }

    pub fn save_passed(
        &self,
        (claim, method): &(Identity, Method),
        primes: &[u32],
        context: Context<'_>,
    ) -> Result<()> {
        let mut out = Writer::new(Kind::Passed, claim);
        out.words(primes);
        self.offer((claim.short(), passed_suffix(*method)), &out.finish(context)?.0)
    }

    /// The numbers of the rows that the test of `claim` has proved by their multipliers.
    pub fn proved(&self, claim: &Identity, report: &mut Report, context: Context<'_>) -> Result<Vec<u32>> {
        let decode = |bytes: &[u8]| {
            let (mut input, _) = Reader::open(bytes, Kind::Proved, claim, context)?;
            let rows = input.words()?;
            input.finish().map(|()| rows)
        };
        let mut all = Vec::new();
        self.records((claim, ".proved"), report, context, decode, |rows: Vec<u32>, _| {
            all.extend(rows);
            Ok(())
        })?;
        Ok(all)
    }

    pub fn save_proved(&self, claim: &Identity, rows: &[u32], context: Context<'_>) -> Result<()> {
        let mut out = Writer::new(Kind::Proved, claim);
        out.words(rows);
        self.offer((claim.short(), ".proved"), &out.finish(context)?.0)
    }

    fn lock(&self) -> MutexGuard<'_, Waiting> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn offer(&self, name: (u64, &'static str), record: &[u8]) -> Result<()> {
        let mut waiting = self.lock();
        if waiting.name != name {
            self.write(&mut waiting)?;
            waiting.name = name;
        }
        waiting.bytes.extend(record);
        if Instant::now() >= waiting.due || waiting.bytes.len() > MOST_WAITING {
            self.write(&mut waiting)
        } else {
            Ok(())
        }
    }

    fn write(&self, waiting: &mut Waiting) -> Result<()> {
        if !waiting.bytes.is_empty() {
            let (start, (owner, end)) = (Instant::now(), waiting.name);
            self.folder.publish(&format!("{owner:016x}-{}{end}", unique_name()?), &waiting.bytes)?;
            (waiting.bytes, waiting.due) = (Vec::new(), Instant::now() + PAUSE * start.elapsed());
        }
        Ok(())
    }

    /// Saves what is waiting.
    pub fn flush(&self) -> Result<()> {
        self.write(&mut self.lock())
    }
}

impl Drop for Checkpoint {
    /// A call that is stopped keeps its work too. Its own error matters more than one from here.
    fn drop(&mut self) {
        let _ = self.flush();
    }
}

fn passed_suffix(method: Method) -> &'static str {
    if let Method::First { .. } = method { ".passed" } else { ".tested" }
}
