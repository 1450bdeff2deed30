//! Every number that only speed or memory depends on, and the cost models that choose between methods.
//!
//! Invariant: no value here can change a result or a guarantee. Each says how to measure it again. `time P` stands
//! for the phase times of `nfgb --stats --threads 1 problems/P.sing` on a quiet machine, the least of several runs.

pub mod arith;
pub mod exact_test;
pub mod f4;
pub mod lift;
pub mod local;
pub mod parameters;
pub mod primes;
pub mod solve;
