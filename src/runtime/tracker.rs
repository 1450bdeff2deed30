//! What a call is doing, in the words with which a time or memory error ends.
//!
//! Invariant: a [`Tracker`] is read without a lock or an allocation, so a signal handler may read it.

use super::Phase;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::Relaxed};

/// A [`Phase`], or work between phases that the progress callback is not told of.
#[derive(Clone, Copy, Debug)]
pub enum Stage {
    Field,
    Input,
    Preparation,
    StoredData,
    Learn,
    Primes,
    Replay,
    Lift,
    ModularTest,
    ExactTest,
    Assembly,
    Counting,
    Factoring,
    Enclosing,
    Output,
}

/// In the order of [`Stage`].
const WORDS: [&str; Stage::Output as usize + 1] = [
    " while making the field",
    " while reading the input",
    " while preparing the computation",
    " while reading or writing stored data",
    " while learning the trace",
    " while choosing primes",
    " while replaying the trace",
    " while lifting",
    " in the modular test",
    " in the exact test",
    " while putting a result together",
    " while counting monomials",
    " while factoring",
    " while enclosing the points",
    " while writing the result",
];

impl From<Phase> for Stage {
    fn from(phase: Phase) -> Self {
        match phase {
            Phase::Learn => Self::Learn,
            Phase::Primes => Self::Primes,
            Phase::Replay => Self::Replay,
            Phase::Lift => Self::Lift,
            Phase::ModularTest => Self::ModularTest,
            Phase::ExactTest => Self::ExactTest,
            Phase::Field => Self::Field,
            Phase::Input => Self::Input,
            Phase::Output => Self::Output,
            Phase::Factoring => Self::Factoring,
            Phase::Enclosing => Self::Enclosing,
        }
    }
}

/// Follows one call at a time. It is public for the command, which ends on a timer of its own.
#[doc(hidden)]
#[derive(Debug)]
pub struct Tracker {
    stage: AtomicU8,
    has_modular_answer: AtomicBool,
}

impl Tracker {
    /// A program begins by reading its input.
    pub const fn at_start() -> Self {
        Self { stage: AtomicU8::new(Stage::Input as u8), has_modular_answer: AtomicBool::new(false) }
    }

    /// The pieces of text that end a sentence such as "the time limit has passed".
    pub fn words(&self) -> [&'static str; 3] {
        let stage = self.stage.load(Relaxed);
        let doing = WORDS[usize::from(stage)];
        if !self.has_modular_answer() {
            return [doing, "", ""];
        }
        // A proof computes bases of its own, in all the phases.
        let purpose = if stage == Stage::ExactTest as u8 { "" } else { " for the final test" };
        [doing, purpose, "; the level `modular` had an answer"]
    }

    pub(super) fn enter(&self, stage: Stage) {
        self.stage.store(stage as u8, Relaxed);
    }

    pub(super) fn has_modular_answer(&self) -> bool {
        self.has_modular_answer.load(Relaxed)
    }

    pub(super) fn set_modular_answer(&self, is_there: bool) {
        self.has_modular_answer.store(is_there, Relaxed);
    }
}
