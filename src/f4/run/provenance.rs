//! What a traced run has seen on its way, beside its result. The final tests build on it.
//!
//! Invariant: it is never stored, so a trace that has one was made by this process.

use super::Place;
use crate::algebra::hilbert::Support;

#[derive(Clone, Debug)]
pub struct Provenance {
    pub place: Place,
    /// What the run has cost, as a [`Meter`](crate::f4::symbolic::meter::Meter) counts.
    pub work: u64,
    pub count: Count,
}

/// What the number of its leads shows, with no reduction to zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Count {
    Nothing,
    /// No degree fell, and the leads have the Hilbert series of a regular sequence with the generators' degrees.
    RegularSequence,
    /// The result came from elements of the homogenised ideal, with these leads, by setting the homogenising variable to 1.
    /// Every variable has degree 1.
    Homogenised {
        leads: Vec<Support>,
    },
}
