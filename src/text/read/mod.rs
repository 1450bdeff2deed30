//! Reading. `docs/input.md` describes what is read.
//!
//! Invariants: reading takes linear time in text that is already expanded; recursion has a small bound; every
//! error in a text has a line and a column.

mod embedding;
mod encoding;
mod field;
mod literal;
mod msolve;
pub(super) mod names;
mod polynomial;
mod problem;
mod ring;
mod ring_parts;
mod scanner;
mod script;
mod value;

pub use embedding::read_embedding;
pub use problem::{Generators, Operation, Problem};
#[cfg(test)]
pub use ring_parts::read_ring;
pub use ring_parts::{read_ring_over, read_ring_parts};

use crate::algebra::{Polynomial, Ring};
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::Context;
use names::Names;
use polynomial::budget::{Allocation, Budget};
use polynomial::expression::expression;
use polynomial::scope::Scope;
use scanner::Scanner;

/// Reads a Singular script or one of msolve's files. `name` says which of a script's ideals or modules is meant;
/// without it, that is the one which the script asks about.
pub fn read_problem(bytes: &[u8], name: Option<&str>, context: Context) -> Result<Problem> {
    let text = encoding::decode(bytes);
    let (scanner, budget) = (Scanner::new(&text, true), Budget::new(text.len(), context)?);
    match (msolve::is_msolve(scanner.clone()), name) {
        (false, _) => script::read_script(scanner, name, budget),
        (true, None) => msolve::read_msolve(scanner, &budget),
        (true, Some(_)) => {
            Err(Error::new(ErrorKind::InvalidInput, "the ideal in an msolve file has no name"))
        }
    }
}

/// Reads a text that is one polynomial or one vector.
pub fn read_polynomial(ring: &Ring, text: &str, context: Context) -> Result<Polynomial> {
    let budget = &Budget::new(text.len(), context)?;
    let (integers, values, machine_integers) = &Default::default();
    let scope = Scope { ring, names: &Names::new(ring), integers, values, machine_integers, budget };
    let read =
        |scanner: &mut Scanner| expression(scanner, &scope)?.finish(ring, &mut Allocation::new(budget));
    ring::whole(text, "an operator", read)
}
