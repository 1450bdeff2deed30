//! What one call runs under: its threads, its limits and its progress reports.
//!
//! Invariants: no thread outlives [`run`]; one thread means that none is started; the host's callback
//! runs on the calling thread alone; rayon is reached only through [`Context`], never its global pool.

mod context;
#[cfg(bundled_gmp_for_x86_64)]
mod gmp;
mod machine;
pub mod pages;
mod pool;
mod tracker;
mod watch;

pub use context::{Context, Memory, Phase, Progress};
pub use pool::{Limits, Reporting, WORKER_NAME, run};
pub use tracker::{Stage, Tracker};
