//! A *full run*: one job at one place, with all its symbolic work, and with a trace if that is wanted.
//!
//! [`System::run`] loads the input into an [`Engine`](engine::Engine), takes a [`Route`] to the result, and reads
//! that out as a [`Run`]. The F4 loop itself is in `f4.rs`.

mod border;
pub(super) mod engine;
pub(super) mod f4;
mod fglm;
mod hilbert_bound;
mod interreduce;
mod local_change;
mod place;
mod provenance;
mod route;
mod shortcuts;
mod signatures;
mod skeleton;
mod system;
mod transfer;

pub use place::Place;
pub use provenance::{Count, Provenance};
pub use route::Route;
pub use skeleton::Skeleton;
pub use system::{Request, System};

use super::trace::Trace;

/// The result of a job at one place.
pub struct Run {
    pub place: Place,
    pub skeleton: Skeleton,
    /// For each element, a nonzero coefficient for each monomial.
    pub coefficients: Vec<Vec<u64>>,
    pub trace: Option<(Trace, Provenance)>,
}
