//! The third level of the loop: the results of a trace as rational functions in the parameters, modulo a prime.
//!
//! A value of the parameters is one more lane of a replay. `docs/parameters.md` has the method.
//!
//! | file | job |
//! | --- | --- |
//! | `evaluation.rs` | the coefficients of polynomials, at a point in each member of a batch |
//! | `survey.rs`, `structure.rs` | from one random line: the degrees, and the coprime *factors* of the denominators |
//! | `line.rs` | the factors and the numerators on lines along one axis |
//! | `sparse.rs` | Zippel's method, which takes in one parameter after another |
//!
//! The factors and then the numerators are the *parts* of a result. Invariant: an image has passed a check on each line, and
//! another on each set of terms.

mod evaluation;
mod line;
mod sparse;
mod structure;
mod survey;

pub use evaluation::{Coefficients, Substitution};
pub use sparse::{Interpolator, Part};
pub use structure::Structure;

use crate::arith::kernel::Kernel;
use crate::f4::trace::Trace;
use crate::runtime::Context;

/// A trace with its inputs, which gives the coefficients of its results at any point.
#[derive(Clone, Copy)]
pub struct BlackBox<'a> {
    pub kernel: Kernel,
    pub trace: &'a Trace,
    pub inputs: &'a Coefficients<'a>,
    pub context: Context<'a>,
}

impl BlackBox<'_> {
    /// The number of those coefficients.
    fn len(&self) -> usize {
        self.trace.outputs.iter().map(|output| output.positions.len()).sum()
    }
}
