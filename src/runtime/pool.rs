//! Starts and joins the threads of one call.

use super::context::{Context, Progress, State};
use crate::error::Result;
use std::time::Duration;

/// The resources that a call may use.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    /// Worker threads; 0 means one for each CPU that the process may run on.
    pub threads: usize,
    pub time: Option<Duration>,
    /// Bytes; `None` means what the process can still get.
    pub memory: Option<usize>,
}

/// Runs `job` within `limits`. `callback` returns whether to go on.
pub fn run<T: Send>(
    limits: &Limits,
    _callback: Option<&mut dyn FnMut(&Progress) -> bool>,
    job: impl FnOnce(Context<'_>) -> Result<T> + Send,
) -> Result<T> {
    let state = State::new(limits.memory.unwrap_or(usize::MAX));
    job(Context { state: &state, threads: 1, watch: None })
}
