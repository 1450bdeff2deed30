//! Standard bases for local and mixed orders. `docs/local.md` says what they are, and proves the tests.
//!
//! Where a local order has a finite quotient, the basis is the reduced one, from a truncated ring. Any other is Lazard's.
//! Invariant: runs at single primes only choose between the two, and a result over K that contradicts them overrules them.

mod finite;
mod lazard;
mod mora;
mod normal_forms;
mod staircase;
#[cfg(test)]
mod tests;

pub use normal_forms::normal_forms;

use super::Submodule;
use crate::algebra::{OrderKind, Polynomial, Ring, divides};
use crate::error::{ErrorKind, Result};
use crate::modular::{Solver, Turn, Verification};
use crate::tuning::local::{FIRST_TURN, LAST_EARLY_TURN, TRUNCATION_ADVANTAGE, TURN_GROWTH};
use finite::Truncation;
use lazard::{Homogenised, Survey};
use rustc_hash::FxHashSet;
use staircase::Staircase;

/// What is wanted of a basis.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Elements,
    /// Only the leads need be right, so at `modular` nothing need be lifted.
    Leads,
}

/// The minimal, monic standard basis, ascending by lead.
pub fn standard_basis(
    solver: &mut Solver<'_>,
    span: Submodule<'_>,
    level: Verification,
    wanted: Wanted,
) -> Result<Vec<Polynomial>> {
    // Which job comes first depends on the turns.
    solver.open_checkpoint(&span.job())?;
    let context = solver.context;
    let _memory = context.reserve(span.generators.iter().map(Polynomial::bytes).sum())?;
    let generators =
        &context.map(span.generators, |generator| Ok(without_unit(span.ring, generator.clone())))?;
    let (span, is_local) = (Submodule { generators, ..span }, span.ring.order().kind() == OrderKind::Local);
    let may_be_finite = is_local && !has_too_few_generators(span);
    let mut truncation = may_be_finite.then(|| Truncation::new(span, context)).transpose()?;
    let basis = match Homogenised::new(span, context) {
        // Homogenising can pass the limit on exponents where a truncated run does not.
        Err(error) if error.kind() == ErrorKind::TooLarge && may_be_finite => None,
        homogenised => by_turns(solver, &mut homogenised?, truncation.as_mut(), level, wanted)?,
    };
    match (basis, truncation) {
        (Some(basis), None) => Ok(basis),
        (Some(basis), _) if !Staircase::of(span, &basis).is_finite() => Ok(basis),
        (_, truncation) => {
            truncation.expect("only a truncation stops Lazard's method").reduced_basis(solver, level, wanted)
        }
    }
}

/// A polynomial that is its lead times a unit becomes that monomial.
fn without_unit(ring: &Ring, polynomial: Polynomial) -> Polynomial {
    match polynomial.monomials().next() {
        Some(lead) if polynomial.monomials().all(|monomial| divides(lead, monomial)) => {
            Polynomial::of_monomial(ring, lead)
        }
        _ => polynomial,
    }
}

/// By Krull's theorem the quotient then has a positive dimension.
fn has_too_few_generators(span: Submodule<'_>) -> bool {
    let variables = span.ring.variable_count();
    let is_constant = |monomial: &[u32]| monomial[..variables].iter().all(|&exponent| exponent == 0);
    span.generators.iter().filter(|generator| !generator.is_zero()).count() < variables
        && !span.generators.iter().flat_map(Polynomial::monomials).any(is_constant)
}

/// Lazard's basis, or `None` if the quotient is finite. Truncated runs end only then, and Lazard's method is far slower there.
/// Elsewhere it often has the result long before it ends. So the three take turns.
fn by_turns(
    solver: &mut Solver<'_>,
    homogenised: &mut Homogenised<'_>,
    mut truncation: Option<&mut Truncation<'_>>,
    level: Verification,
    wanted: Wanted,
) -> Result<Option<Vec<Polynomial>>> {
    let (mut turn, may_be_finite) = (FIRST_TURN, truncation.is_some());
    loop {
        if let Some(own) = &mut truncation {
            match solver.within(turn.saturating_mul(TRUNCATION_ADVANTAGE), |solver| own.find_bound(solver))? {
                Turn::Done(()) => return Ok(None),
                Turn::TooLarge => truncation = None,
                Turn::OverBudget => {}
            }
        }
        let survey = solver.within(turn, |solver| homogenised.survey(solver))?;
        let early_turn = match survey {
            Turn::Done(Survey { is_finite: true, .. }) if may_be_finite => return Ok(None),
            Turn::Done(Survey { has_surplus: true, .. }) => turn.saturating_mul(LAST_EARLY_TURN),
            Turn::Done(_) => break,
            Turn::TooLarge | Turn::OverBudget => turn,
        };
        match (
            solver.midway(|solver| {
                solver.within(early_turn, |solver| homogenised.early_basis(solver, level))
            })?,
            survey,
        ) {
            (Turn::Done(basis), _) => return Ok(Some(basis)),
            (_, Turn::Done(_)) => break,
            (Turn::TooLarge, Turn::TooLarge) if truncation.is_none() => break,
            _ => turn = turn.saturating_mul(TURN_GROWTH),
        }
    }
    homogenised.basis(solver, level, wanted).map(Some)
}

/// Whether the leads of the generators span those of the whole ideal. Either answer is proved.
pub fn is_standard_basis(solver: &mut Solver<'_>, span: Submodule<'_>) -> Result<bool> {
    let basis = solver.midway(|solver| standard_basis(solver, span, Verification::Proof, Wanted::Leads))?;
    Ok(has_leads_of(span.generators, &basis))
}

/// Whether each lead of a minimal basis is that of one of these elements of its span.
fn has_leads_of(elements: &[Polynomial], basis: &[Polynomial]) -> bool {
    let leads = FxHashSet::from_iter(elements.iter().filter_map(|element| element.monomials().next()));
    basis.iter().all(|element| leads.contains(element.monomial(0)))
}
