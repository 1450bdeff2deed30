//! What a caller may choose about a computation.

use crate::error::{Error, ErrorKind, Result};
use crate::modular::{Settings, Verification};
use crate::runtime::Limits;
use rand::TryRngCore;
use std::time::Duration;

/// The threads, limits, seed and verification level of a call.
///
/// ```
/// use nfgb::{Options, Verification};
/// use std::time::Duration;
///
/// let options = Options::new().threads(1).verification(Verification::Modular).time_limit(Duration::from_secs(60));
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) limits: Limits,
    seed: Option<u64>,
    verification: Verification,
}

impl Options {
    /// The defaults: all CPUs, a random seed, [`Verification::Exact`], and no time limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of threads. 1 starts none, and 0 means one for each CPU that the process may use.
    pub fn threads(mut self, threads: usize) -> Self {
        self.limits.threads = threads;
        self
    }

    /// Fixes the choice of primes, to make a run repeatable. The basis does not depend on it.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    /// Sets how much is checked before a result is given.
    pub fn verification(mut self, level: Verification) -> Self {
        self.verification = level;
        self
    }

    /// Ends each call after this much wall-clock time, with [`ErrorKind::TimeLimit`].
    pub fn time_limit(mut self, limit: impl Into<Option<Duration>>) -> Self {
        self.limits.time = limit.into();
        self
    }

    /// Ends a call that needs more bytes than this, with [`ErrorKind::MemoryLimit`].
    /// `None`, the default, is four fifths of what the process can still get.
    pub fn memory_limit(mut self, bytes: impl Into<Option<usize>>) -> Self {
        self.limits.memory = bytes.into();
        self
    }

    pub(super) fn settings(&self) -> Result<Settings> {
        let seed = self.seed.map_or_else(|| rand::rngs::OsRng.try_next_u64(), Ok).map_err(|cause| {
            Error::new(ErrorKind::System, format!("the system gave no random seed ({cause}); set one"))
        })?;
        Ok(Settings { verification: self.verification, seed, ..Settings::default() })
    }

    /// The limits for reading or printing `bytes` of text: a little is done before a thread has started.
    pub(super) fn limits_for_text(&self, bytes: usize) -> Limits {
        let threads = if bytes < 256 << 10 { 1 } else { self.limits.threads };
        Limits { threads, ..self.limits.clone() }
    }
}
