//! Starts and joins the threads of one call.
//!
//! A pool belongs to one call because hosts fork, and a pool made before a fork hangs the child.

use super::context::{Context, Phase, Progress, State};
use super::watch::{INTERVAL, Watch};
use super::{Tracker, machine};
use crate::error::{Error, ErrorKind, Result};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

/// The name of every thread that nfgb starts.
pub const WORKER_NAME: &str = "nfgb-worker";
/// As much as a main thread has, so that the number of threads does not decide what fits.
const STACK_BYTES: usize = 8 << 20;

/// The resources that a call may use.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    /// Worker threads; 0 means one for each CPU that the process may run on, or as many as the system grants.
    pub threads: usize,
    /// A bound on that default.
    pub max_threads: Option<usize>,
    pub time: Option<Duration>,
    /// Bytes; `None` means what the process can still get.
    pub memory: Option<usize>,
    pub reporting: Reporting,
}

/// How a call tells where it is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reporting {
    /// The phase in which it starts, unless it is a computation.
    pub first: Option<Phase>,
    /// The time before the first callback.
    pub delay: Duration,
    pub tracker: Option<&'static Tracker>,
}

#[cfg(test)]
impl Limits {
    /// The calling thread alone, within the default memory limit.
    pub fn one_thread() -> Self {
        Self { threads: 1, ..Self::default() }
    }
}

/// Runs `job` within `limits`. `callback` is called first and then now and again, and returns whether to go on.
pub fn run<T: Send>(
    limits: &Limits,
    callback: Option<&mut dyn FnMut(&Progress) -> bool>,
    job: impl FnOnce(Context<'_>) -> Result<T> + Send,
) -> Result<T> {
    #[cfg(bundled_gmp_for_x86_64)]
    super::gmp::choose_routines();
    let state = State::new(limits.memory, limits.reporting);
    let watch = Watch::new(&state, limits, callback);
    let poll = || watch.poll();
    let context = Context { state: &state, threads: 1, watch: None };
    poll();
    context.check()?;
    let result = match Pool::for_call(limits)? {
        None => job(Context { watch: watch.is_needed().then_some(&poll), ..context }),
        Some(pool) => {
            let threads = pool.threads.current_num_threads();
            run_on_workers(&pool.threads, &watch, || job(Context { threads, ..context }))
        }
    };
    // A host that has cancelled must hear so, even if the job ended before it noticed.
    context.check().and(result)
}

fn run_on_workers<T: Send>(
    pool: &rayon::ThreadPool,
    watch: &Watch<'_, '_>,
    job: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let (slot, filled) = (Mutex::new(None), Condvar::new());
    let lock = || slot.lock().unwrap_or_else(PoisonError::into_inner);
    let outcome = pool.in_place_scope(|scope| {
        scope.spawn(|_| {
            let outcome = catch_unwind(AssertUnwindSafe(job));
            *lock() = Some(outcome);
            filled.notify_one();
        });
        loop {
            let waited = filled.wait_timeout_while(lock(), INTERVAL, |slot| slot.is_none());
            if let Some(outcome) = waited.unwrap_or_else(PoisonError::into_inner).0.take() {
                return outcome;
            }
            if let Err(panic) = catch_unwind(AssertUnwindSafe(|| watch.poll())) {
                watch.cancel();
                return Err(panic);
            }
        }
    });
    outcome.unwrap_or_else(|panic| resume_unwind(panic))
}

/// The fields are dropped in this order: the workers end when the pool is dropped.
struct Pool {
    threads: rayon::ThreadPool,
    _workers: Workers,
}

impl Pool {
    /// `None` stands for the calling thread alone.
    fn for_call(limits: &Limits) -> Result<Option<Self>> {
        let is_default = limits.threads == 0;
        let most = limits.max_threads.filter(|_| is_default).unwrap_or(usize::MAX);
        let mut count = machine::threads(limits.threads).min(most);
        while count > 1 {
            let mut workers = Workers(Vec::with_capacity(count));
            match workers.start(count) {
                Ok(threads) => return Ok(Some(Self { threads, _workers: workers })),
                // A pool's size is fixed, so the next one has as many threads as this one got.
                Err(_) if is_default => count = workers.0.len().min(count - 1),
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }
}

/// Threads that are joined on drop. rayon alone only asks them to end.
struct Workers(Vec<JoinHandle<()>>);

impl Workers {
    fn start(&mut self, threads: usize) -> Result<rayon::ThreadPool> {
        let _inherited = BlockedSignals::new();
        let spawn = |worker: rayon::ThreadBuilder| {
            let builder = std::thread::Builder::new().name(WORKER_NAME.into()).stack_size(STACK_BYTES);
            builder.spawn(|| worker.run()).map(|handle| self.0.push(handle))
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).spawn_handler(spawn).build();
        pool.map_err(|cause| {
            Error::new(ErrorKind::System, format!("cannot start {threads} threads: {cause}"))
        })
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        for worker in self.0.drain(..) {
            // The job's panics are caught inside it, so a worker has none to hand over.
            let _ = worker.join();
        }
    }
}

/// Blocks signals on this thread until dropped. A thread started meanwhile never runs a host's handler.
struct BlockedSignals(libc::sigset_t);

impl BlockedSignals {
    fn new() -> Self {
        // SAFETY: zeros are a valid `sigset_t`, and each call is given valid sets.
        unsafe {
            let (mut blocked, mut previous) = (std::mem::zeroed(), std::mem::zeroed());
            libc::sigfillset(&mut blocked);
            // POSIX leaves a fault undefined while its signal is blocked.
            for fault in [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL] {
                libc::sigdelset(&mut blocked, fault);
            }
            libc::pthread_sigmask(libc::SIG_BLOCK, &blocked, &mut previous);
            Self(previous)
        }
    }
}

impl Drop for BlockedSignals {
    fn drop(&mut self) {
        // SAFETY: the set is the one that `pthread_sigmask` filled.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.0, std::ptr::null_mut()) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::thread::current;

    fn on(threads: usize) -> Limits {
        Limits { threads, ..Limits::default() }
    }

    fn endless(context: Context<'_>) -> Result<()> {
        loop {
            context.map(0..4, Ok)?;
        }
    }

    fn blocks_interrupts() -> bool {
        // SAFETY: the set is the one that `pthread_sigmask` filled.
        unsafe { libc::sigismember(&BlockedSignals::new().0, libc::SIGINT) == 1 }
    }

    #[test]
    fn one_thread_is_the_caller() {
        let ids = run(&on(1), None, |context| context.map(0..3, |_| Ok(current().id()))).unwrap();
        assert_eq!(ids, [current().id(); 3]);
    }

    #[test]
    fn only_workers_block_signals() {
        let blocked = run(&on(3), None, |context| context.map(0..9, |_| Ok(blocks_interrupts()))).unwrap();
        assert_eq!(blocked, [true; 9]);
        assert!(!blocks_interrupts());
    }

    #[test]
    fn the_callback_runs_on_the_caller_and_cancels() {
        for threads in [1, 3] {
            let mut callers = Vec::new();
            let mut callback = |_: &Progress| {
                callers.push(current().id());
                callers.len() < 3
            };
            let error = run(&on(threads), Some(&mut callback), endless).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Cancelled);
            assert_eq!(callers, [current().id(); 3]);
        }
    }

    #[test]
    fn the_time_limit_ends_the_job() {
        for threads in [1, 3] {
            let limits = Limits { time: Some(Duration::from_millis(20)), ..on(threads) };
            assert_eq!(run(&limits, None, endless).unwrap_err().kind(), ErrorKind::TimeLimit);
        }
    }

    #[test]
    fn memory_is_limited_by_request_and_by_default() {
        let reserve = |memory, bytes| {
            let limits = Limits { memory, ..on(1) };
            run(&limits, None, |context| context.reserve(bytes).map(drop)).map_err(|error| error.kind())
        };
        assert_eq!(reserve(Some(100), 100), Ok(()));
        assert_eq!(reserve(Some(100), 101), Err(ErrorKind::MemoryLimit));
        assert_eq!(reserve(None, 8 << 20), Ok(()));
        assert_eq!(reserve(None, 1 << 60), Err(ErrorKind::MemoryLimit));
    }

    #[test]
    fn panics_reach_the_caller() {
        assert!(catch_unwind(|| run::<()>(&on(2), None, |_| panic!("in the job"))).is_err());
        let mut calls = 0;
        let mut callback = |_: &Progress| {
            calls += 1;
            calls < 2 || panic!("in the callback")
        };
        assert!(catch_unwind(AssertUnwindSafe(|| run(&on(2), Some(&mut callback), endless))).is_err());
    }
}
