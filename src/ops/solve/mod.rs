//! Ideals of dimension zero: their rational univariate representation, points, radical and components, and factorisation.
//!
//! All start from the [`Representation`], which is right with high probability. At `exact` its points are proved to be
//! solutions, and at `proof` to be all of them, with their multiplicities: see "Solving" in `docs/guarantees.md`.
//! Invariant: a test that fails starts everything again, with more primes in the vote.

mod components;
mod factor;
mod points;
mod representation;
mod separating_form;
#[cfg(test)]
mod tests;

pub use components::{Component, components, radical};
pub use factor::factor;
pub use points::{Enclosed, Request, points};
pub use representation::Representation;

use super::Submodule;
use crate::error::{Error, ErrorKind, Result};
use crate::modular::{Report, Settings, Solver, Verification};
use crate::runtime::Context;
use separating_form::Separated;

/// A result, what is known of it, and the counts of its run.
pub type Solved<T> = (T, Verification, Report);

/// What the steps of one attempt share.
struct Attempt<'s, 'a> {
    solver: &'s mut Solver<'a>,
    span: Submodule<'a>,
    level: Verification,
    /// How many have failed before it.
    number: usize,
}

/// The first result that `finish` makes of a separating form. It gives `None` if unlucky primes have spoilt its attempt.
fn solve<'a, T>(
    span: Submodule<'a>,
    settings: &Settings,
    context: Context<'a>,
    finish: &dyn Fn(&mut Attempt<'_, 'a>, Separated) -> Result<Option<T>>,
) -> Result<Solved<T>> {
    if span.rank > 0 {
        return Err(Error::new(
            ErrorKind::Unsupported,
            "only an ideal can be solved or decomposed, and this is a module",
        ));
    }
    let mut solver = Solver::new(span.ring.field(), settings, context);
    let mut attempt = Attempt { solver: &mut solver, span, level: settings.verification, number: 0 };
    loop {
        if let Some(separated) = attempt.separate(settings)?
            && let Some(result) = finish(&mut attempt, separated)?
        {
            return Ok((result, settings.verification, solver.into_report()));
        }
        attempt.number += 1;
    }
}

/// The rational univariate representation, in irreducible pieces.
pub fn parametrisation(
    span: Submodule<'_>,
    settings: &Settings,
    context: Context<'_>,
) -> Result<Solved<Representation>> {
    solve(span, settings, context, &|attempt, separated| {
        let Some(representation) = attempt.represent(separated)? else { return Ok(None) };
        Ok(attempt.passes(&representation)?.then_some(representation))
    })
}
