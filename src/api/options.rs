//! What a caller may choose about a computation.

use crate::error::{Error, ErrorKind, Result};
use crate::modular::{Settings, Verification};
use crate::runtime::{self, Context, Limits, Progress};
use rand::TryRngCore;
use std::fmt;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// The threads, limits, seed, verification level, checkpoint and progress callback of a call.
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
    limits: Limits,
    seed: Option<u64>,
    verification: Verification,
    checkpoint: Option<PathBuf>,
    progress: Option<Arc<dyn Callback>>,
}

trait Callback: Fn(&Progress) -> ControlFlow<()> + Send + Sync {}

impl<F: Fn(&Progress) -> ControlFlow<()> + Send + Sync> Callback for F {}

impl fmt::Debug for dyn Callback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("callback")
    }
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

    /// Saves work in this folder as it goes, and reuses what is there. The folder is made if need be. It belongs
    /// to one problem: that of another is [`ErrorKind::ForeignData`], and is left as it is.
    pub fn checkpoint(mut self, folder: impl Into<Option<PathBuf>>) -> Self {
        self.checkpoint = folder.into();
        self
    }

    /// Has each computation call `callback` on the calling thread: at the start, and then every 10 ms or so.
    /// If that breaks, the call ends with [`ErrorKind::Cancelled`].
    ///
    /// ```
    /// use nfgb::{ErrorKind, Ideal, Options, Ring};
    /// use std::ops::ControlFlow;
    ///
    /// let ideal = Ideal::new(&Ring::over_rationals("x,y", "dp")?);
    /// let result = ideal.groebner_basis(&Options::new().progress(|_| ControlFlow::Break(())));
    /// assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
    /// # Ok::<(), nfgb::Error>(())
    /// ```
    pub fn progress(
        mut self,
        callback: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.progress = Some(Arc::new(callback));
        self
    }

    pub(crate) fn without_progress(self) -> Self {
        Self { progress: None, ..self }
    }

    /// Runs a computation on these threads, within these limits, and under the eye of the callback.
    pub(super) fn run<T: Send>(
        &self,
        job: impl FnOnce(&Settings, Context<'_>) -> Result<T> + Send,
    ) -> Result<T> {
        let settings = self.settings()?;
        let mut go_on = self.progress.as_ref().map(|callback| |it: &Progress| callback(it).is_continue());
        runtime::run(&self.limits, go_on.as_mut().map(|go_on| go_on as _), |context| job(&settings, context))
    }

    fn settings(&self) -> Result<Settings> {
        let seed = self.seed.map_or_else(|| rand::rngs::OsRng.try_next_u64(), Ok).map_err(|cause| {
            Error::new(ErrorKind::System, format!("the system gave no random seed ({cause}); set one"))
        })?;
        let checkpoint = self.checkpoint.clone();
        if checkpoint.as_ref().is_some_and(|folder| folder.as_os_str().is_empty()) {
            return Err(Error::new(ErrorKind::InvalidArgument, "the name of the checkpoint folder is empty"));
        }
        Ok(Settings { verification: self.verification, seed, checkpoint, ..Settings::default() })
    }

    /// The limits for reading or printing `bytes` of text: a little is done before a thread has started.
    pub(super) fn limits_for_text(&self, bytes: usize) -> Limits {
        let threads = if bytes < 256 << 10 { 1 } else { self.limits.threads };
        Limits { threads, ..self.limits.clone() }
    }
}
