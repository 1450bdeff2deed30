//! Faugère's F4 modulo one prime, its trace, and the replay of that trace modulo many.
//!
//! | folder | job |
//! | --- | --- |
//! | `symbolic/` | from monomials alone: critical pairs, and the matrix that reduces them |
//! | `elimination/` | the linear algebra on one such matrix, modulo one prime |
//! | `run/` | a full run: the F4 loop, and the routes to other orders |
//! | `trace/` | what is kept of each matrix |
//! | `replay/` | the same linear algebra again, with many primes across the vector lanes |
//!
//! `docs/architecture.md` follows one matrix through them.

mod elimination;
mod job;
mod replay;
mod run;
mod sweep;
pub mod symbolic;
#[cfg(test)]
mod tests;
pub mod trace;

pub use elimination::vanishing::vanishes_at_place;
pub use job::{Goal, Job, Part};
pub use replay::{
    Elements, FractionSlots, Image, Input, Multipliers, OnDone, Poll, Rejection, Replayer, Resident, Rows,
    Workspace, bundles, replay, vanishes,
};
pub use run::{Count, Place, Provenance, Request, Route, Run, Skeleton, System};
