//! Reading. `docs/input.md` describes what is read.
//!
//! Invariants: reading takes linear time in text that is already expanded; recursion has a small bound; every
//! error in a text has a line and a column.

mod bare;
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
pub use ring_parts::{read_ring_over, read_ring_parts, with_parameters};

use crate::algebra::{Polynomial, Ring};
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::Context;
use names::Names;
use polynomial::budget::{Allocation, Budget};
use polynomial::expression::expression;
use polynomial::radicals::RadicalTable;
use polynomial::scope::Scope;
use polynomial::sum::Sum;
use scanner::Scanner;
use std::rc::Rc;

/// Reads a Singular script, one of msolve's files or a bare list. `name` says which of a script's ideals or modules is meant;
/// without it, that is the one which the script asks about.
pub fn read_problem(bytes: &[u8], name: Option<&str>, context: Context) -> Result<Problem> {
    let text = encoding::decode(bytes);
    let (scanner, budget) = (Scanner::new(&text, true), Budget::new(text.len(), context)?);
    let is_msolve = msolve::is_msolve(scanner.clone());
    match name {
        _ if !is_msolve && !bare::is_bare(scanner.clone()) => script::read_script(scanner, name, budget),
        None if is_msolve => msolve::read_msolve(scanner, &budget),
        None => bare::read_bare(scanner, &budget),
        Some(_) => {
            let kind = if is_msolve { "an msolve file" } else { "a bare list" };
            Err(Error::new(ErrorKind::InvalidInput, format!("the ideal in {kind} has no name")))
        }
    }
}

/// Has `read` take expressions in which only the ring's own names have a meaning.
fn outside_a_script<'c, T>(
    ring: &Ring,
    radicals: &RadicalTable,
    budget: &Rc<Budget<'c>>,
    read: impl FnOnce(&Scope<'_, 'c>) -> Result<T>,
) -> Result<T> {
    let (integers, values, machine_integers) = &Default::default();
    read(&Scope { ring, names: &Names::new(ring), integers, values, machine_integers, radicals, budget })
}

/// Reads a text that is one polynomial or one vector.
pub fn read_polynomial(ring: &Ring, text: &str, context: Context) -> Result<Polynomial> {
    let budget = &Budget::new(text.len(), context)?;
    let finish = |sum: Sum| sum.finish(ring, &mut Allocation::new(budget));
    outside_a_script(ring, &RadicalTable::default(), budget, |scope| {
        ring::whole(text, "an operator", |scanner| finish(expression(scanner, scope)?))
    })
}

/// The ring over a field that also has the radicals in these polynomials.
pub fn with_radicals(ring: &Ring, texts: &[&str], context: Context) -> Result<Ring> {
    let (mut ring, radicals) = (ring.clone(), &RadicalTable::growing());
    for (text, number) in texts.iter().zip(1..) {
        let budget = &Budget::new(text.len(), context)?;
        let read =
            |scope: &Scope| ring::whole(text, "an operator", |scanner| expression(scanner, scope).map(drop));
        radicals
            .read(&mut ring, |ring| outside_a_script(ring, radicals, budget, read))
            .map_err(|error| if texts.len() > 1 { error.in_item("generator", number) } else { error })?;
    }
    radicals.widened(ring)
}
