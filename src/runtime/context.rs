//! The handle through which a computation polls its limits, accounts for memory and goes parallel.
//!
//! Invariant: once a call is told to stop, every later [`Context::check`] fails with the same kind.

use super::{Reporting, Stage, Tracker, machine};
use crate::error::{Error, ErrorKind, Result};
use once_cell::sync::OnceCell;
use rayon::prelude::*;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// A call that stays under this many bytes does not pay for asking the system how many there are.
const SMALL_MEMORY: usize = 4 << 20;

/// The step of the algorithm that a computation is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Full F4 runs: learning the trace, and the vote on unlucky primes.
    Learn,
    /// Choosing primes and factoring the minimal polynomial.
    Primes,
    /// Replaying the trace modulo many primes.
    Replay,
    /// Chinese remaindering and rational reconstruction.
    Lift,
    /// The test modulo a fresh prime.
    ModularTest,
    /// The exact test over the number field.
    ExactTest,
    /// Making a field: reading its minimal polynomials, and showing that they are irreducible.
    Field,
    /// Reading a problem or a generator.
    Input,
    /// Printing a result.
    Output,
    /// Factoring a polynomial over the field.
    Factoring,
    /// Isolating and refining the points.
    Enclosing,
}

/// How far a computation has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The current phase.
    pub phase: Phase,
    /// Units of work done in this phase.
    pub done: u64,
    /// Units of work in this phase, or 0 when that is not known.
    pub total: u64,
    /// Time since the call began.
    pub elapsed: Duration,
    /// Whether only the final test is left, so that the level `modular` would have given its answer by now.
    pub has_modular_answer: bool,
}

/// What is shared between the workers and the calling thread.
pub(super) struct State {
    pub stop: OnceCell<Error>,
    pub progress: Mutex<(Phase, u64, u64)>,
    /// Unless the caller gave one, it is asked of the system when first needed.
    memory_limit: OnceCell<usize>,
    memory_used: AtomicUsize,
    is_tentative: AtomicBool,
    own_tracker: Tracker,
    given_tracker: Option<&'static Tracker>,
}

impl State {
    pub fn new(memory_limit: Option<usize>, reporting: Reporting) -> Self {
        let state = Self {
            stop: OnceCell::new(),
            progress: Mutex::new((reporting.first.unwrap_or(Phase::Learn), 0, 0)),
            memory_limit: memory_limit.map_or_else(OnceCell::new, OnceCell::with_value),
            memory_used: AtomicUsize::new(0),
            is_tentative: AtomicBool::new(false),
            own_tracker: Tracker::at_start(),
            given_tracker: reporting.tracker,
        };
        state.tracker().enter(reporting.first.map_or(Stage::Preparation, Stage::from));
        state
    }

    pub fn tracker(&self) -> &Tracker {
        self.given_tracker.unwrap_or(&self.own_tracker)
    }

    /// Stops the call for lack of time or memory, unless it is stopped already, and says where it was.
    pub fn exhaust(&self, kind: ErrorKind, cause: &str) -> &Error {
        self.stop.get_or_init(|| Error::new(kind, cause.to_owned() + &self.tracker().words().concat()))
    }

    fn memory_limit(&self) -> usize {
        // A fifth is left for the allocator's overhead and for what is too small to be counted.
        let default = || self.memory_used.load(Relaxed).saturating_add(machine::free_memory() / 5 * 4);
        *self.memory_limit.get_or_init(default)
    }

    fn allows(&self, bytes: usize) -> bool {
        (bytes <= SMALL_MEMORY && self.memory_limit.get().is_none()) || bytes <= self.memory_limit()
    }
}

/// The environment of one call.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub(super) state: &'a State,
    pub(super) threads: usize,
    /// Looks at the clock and calls the host. Present when the work itself is on the calling thread.
    pub(super) watch: Option<&'a (dyn Fn() + Sync)>,
}

#[cfg(test)]
impl Context<'static> {
    /// One thread and no limits.
    pub fn unlimited() -> Self {
        static STATE: once_cell::sync::Lazy<State> =
            once_cell::sync::Lazy::new(|| State::new(Some(usize::MAX), Reporting::default()));
        Self { state: &STATE, threads: 1, watch: None }
    }
}

impl<'a> Context<'a> {
    /// Fails if the call must end. Costs a clock reading; call it at least every few milliseconds.
    pub fn check(&self) -> Result<()> {
        if let Some(watch) = self.watch {
            watch();
        }
        self.state.stop.get().map_or(Ok(()), |error| Err(error.clone()))
    }

    /// Says what the next progress report will show.
    pub fn report(&self, phase: Phase, done: usize, total: usize) {
        *self.state.progress.lock().unwrap_or_else(PoisonError::into_inner) =
            (phase, done as u64, total as u64);
        self.enter(phase.into());
    }

    /// Says what a time or memory error will name.
    pub fn enter(&self, stage: Stage) {
        self.state.tracker().enter(stage);
    }

    /// Says whether the level `modular` would have ended the call by now.
    pub fn set_modular_answer(&self, is_there: bool) {
        self.state.tracker().set_modular_answer(is_there);
    }

    /// The number of threads that work on this call.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// The same call, for work that stays on the current thread.
    pub fn alone(self) -> Self {
        Self { threads: 1, ..self }
    }

    /// Accounts for `bytes` until the result is dropped. Ask before allocating.
    pub fn reserve(&self, bytes: usize) -> Result<Memory<'a>> {
        let mut memory = Memory { state: self.state, bytes: 0 };
        memory.resize(bytes)?;
        Ok(memory)
    }

    /// Runs work that there is an alternative to. Passing the memory limit meanwhile is an error that does not stop the call.
    pub fn tentatively<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.state.is_tentative.swap(true, Relaxed);
        let result = work();
        self.state.is_tentative.store(before, Relaxed);
        result
    }

    /// Applies `work` to each item, in parallel, and keeps the order.
    pub fn map<T: Send, U: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        work: impl Fn(T) -> Result<U> + Sync,
    ) -> Result<Vec<U>> {
        let cells: Vec<Mutex<(Option<T>, Option<U>)>> =
            items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
        self.each_index(cells.len(), &|index| {
            let mut cell = cells[index].lock().unwrap_or_else(PoisonError::into_inner);
            cell.1 = cell.0.take().map(&work).transpose()?;
            Ok(())
        })?;
        let mut results = Vec::with_capacity(cells.len());
        for cell in cells {
            results.extend(cell.into_inner().unwrap_or_else(PoisonError::into_inner).1);
        }
        Ok(results)
    }

    /// Not generic, since every copy of rayon's loop takes seconds to compile.
    fn each_index(&self, count: usize, work: &(dyn Fn(usize) -> Result<()> + Sync)) -> Result<()> {
        let checked = |index| self.check().and_then(|()| work(index));
        if self.threads == 1 || count == 1 {
            return (0..count).try_for_each(checked);
        }
        (0..count).into_par_iter().with_max_len(1).try_for_each(checked)
    }

    /// An unstable sort that can be stopped, and that shares a long one among the threads.
    pub fn sort<T: Send>(
        &self,
        items: &mut [T],
        compare: &(impl Fn(&T, &T) -> std::cmp::Ordering + Sync),
    ) -> Result<()> {
        const AT_ONCE: usize = 1 << 14;
        if items.len() <= AT_ONCE {
            items.sort_unstable_by(compare);
            return Ok(());
        }
        self.check()?;
        let (lower, _, upper) = items.select_nth_unstable_by(items.len() / 2, compare);
        self.join(|| self.sort(lower, compare), || self.sort(upper, compare)).map(drop)
    }

    /// Runs two jobs, side by side where there are threads for it.
    pub fn join<A: Send, B: Send>(
        &self,
        first: impl FnOnce() -> Result<A> + Send,
        second: impl FnOnce() -> Result<B> + Send,
    ) -> Result<(A, B)> {
        let (mut jobs, mut results) = ((Some(first), Some(second)), (None, None));
        let mut first = || jobs.0.take().map(|job| job()).transpose().map(|result| results.0 = result);
        let mut second = || jobs.1.take().map(|job| job()).transpose().map(|result| results.1 = result);
        self.both([&mut first, &mut second])?;
        Ok(results.0.zip(results.1).expect("both jobs have run"))
    }

    fn both(&self, [first, second]: [&mut (dyn FnMut() -> Result<()> + Send); 2]) -> Result<()> {
        if self.threads == 1 {
            return first().and_then(|()| second());
        }
        let (first, second) = rayon::join(first, second);
        first.and(second)
    }
}

/// A share of the call's memory limit, given back on drop.
pub struct Memory<'a> {
    state: &'a State,
    bytes: usize,
}

impl Memory<'_> {
    /// Changes the share to `bytes`. Passing the limit stops the whole call, unless that is [tentative](Context::tentatively).
    pub fn resize(&mut self, bytes: usize) -> Result<()> {
        let (state, held) = (self.state, self.bytes);
        let within = |used: usize| {
            (used - held).checked_add(bytes).filter(|&total| bytes <= held || state.allows(total))
        };
        if state.memory_used.fetch_update(Relaxed, Relaxed, within).is_err() {
            let megabytes = state.memory_limit() as f64 / 1e6;
            let message = format!("the computation needs more than its {megabytes:.1} MB of memory");
            if state.is_tentative.load(Relaxed) {
                return Err(Error::new(ErrorKind::MemoryLimit, message));
            }
            return Err(state.exhaust(ErrorKind::MemoryLimit, &message).clone());
        }
        self.bytes = bytes;
        Ok(())
    }

    /// Gives back `bytes` of the share.
    pub fn shrink(&mut self, bytes: usize) {
        let bytes = bytes.min(self.bytes);
        self.state.memory_used.fetch_sub(bytes, Relaxed);
        self.bytes -= bytes;
    }

    /// Adds `bytes` to the share.
    pub fn grow(&mut self, bytes: usize) -> Result<()> {
        self.resize(self.bytes.saturating_add(bytes))
    }
}

impl Drop for Memory<'_> {
    fn drop(&mut self) {
        self.state.memory_used.fetch_sub(self.bytes, Relaxed);
    }
}
