//! What the leading monomials tell of a quotient: dimension, degree, Hilbert series and monomial basis.
//!
//! Invariant: every variable has degree 1 and every unit vector degree 0, whatever the ring's order. For
//! inhomogeneous input the series is that of the graded module which the filtration by degree gives. For a local order that is the filtration
//! by powers of the maximal ideal. For a mixed one, the series is just that of the leading monomials.

use super::leads::leading_monomials;
use super::{Submodule, unit_vectors};
use crate::algebra::hilbert::{self, Numerator, Support, support};
use crate::algebra::{
    Criterion, MonomialOrder, OrderKind, Polynomial, push_standard_monomials, unbounded_variable, unchanged,
};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_SERIES_TERMS, too_large};
use crate::modular::{Outcome, Settings};
use crate::runtime::{Context, Stage};
use rug::Integer;

/// The numerical invariants of the quotient by an ideal or a submodule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invariants {
    /// The Krull dimension; −1 if the quotient is zero.
    pub dimension: i64,
    /// The multiplicity; for a finite quotient, its dimension over K.
    pub degree: Integer,
    /// The Hilbert series times (1 − t)^n, for n variables: ascending powers of t with their coefficients.
    pub numerator: Vec<(u64, Integer)>,
    /// The series times (1 − t)^dimension. It is left empty if it is too long, so read it through
    /// [`Self::checked_reduced_numerator`].
    pub reduced_numerator: Vec<(u64, Integer)>,
}

impl Invariants {
    /// The reduced numerator, which is dense where the other is sparse and so may alone be past the limit.
    pub fn checked_reduced_numerator(&self) -> Result<&[(u64, Integer)]> {
        if self.reduced_numerator.is_empty() && self.dimension >= 0 {
            return Err(too_large("the number of terms in the reduced Hilbert numerator", MAX_SERIES_TERMS));
        }
        Ok(&self.reduced_numerator)
    }
}

/// The invariants, and the outcome of the run that found the leading monomials for a degree order.
pub fn invariants(
    span: Submodule<'_>,
    settings: &Settings,
    context: Context<'_>,
) -> Result<(Invariants, Outcome)> {
    let variables = span.ring.variable_count();
    let outcome = leads_by_degree(span, settings, context)?;
    context.enter(Stage::Counting);
    let mut numerator = Numerator::new();
    for ideal in by_component(span, &outcome.basis) {
        numerator = hilbert::sum(numerator, hilbert::numerator(ideal, context)?)?;
    }
    let (codimension, degree) =
        hilbert::order_at_one(&numerator, context)?.unwrap_or((variables + 1, 0.into()));
    let reduced_numerator = hilbert::divided(&numerator, codimension, context)?.unwrap_or_default();
    let dimension = variables as i64 - codimension as i64;
    Ok((Invariants { dimension, degree, numerator, reduced_numerator }, outcome))
}

/// Whether the ring's order compares total degrees first, or is mixed, so that [`invariants`] keeps it.
pub fn keeps_order(span: Submodule<'_>) -> bool {
    let (order, variables) = (span.ring.order(), span.ring.variable_count());
    match order.kind() {
        OrderKind::Global => order.first_criterion(span.rank > 1) == Some(&Criterion::Degree(0..variables)),
        OrderKind::Local => order.opposed_grading(span.rank > 1) == Some(vec![1; variables]),
        OrderKind::Mixed => true,
    }
}

/// The leading monomials for the ring's order if that is kept, and otherwise for `dp` or `ds`.
fn leads_by_degree(span: Submodule<'_>, settings: &Settings, context: Context<'_>) -> Result<Outcome> {
    if keeps_order(span) {
        return leading_monomials(span, settings, context);
    }
    let by_degree = match span.ring.order().kind() {
        OrderKind::Global => MonomialOrder::standard_degrevlex,
        _ => MonomialOrder::negative_degrevlex,
    };
    let ring = &span.ring.with_order(by_degree(span.ring.variable_count()));
    let _memory = context.reserve(span.generators.iter().map(Polynomial::bytes).sum())?;
    let generators = &context.map(span.generators, |g| g.moved(ring, unchanged, context))?;
    leading_monomials(Submodule { ring, generators, rank: span.rank }, settings, context)
}

/// For each unit vector, the monomial ideal that multiplies it.
fn by_component(span: Submodule<'_>, leads: &[Polynomial]) -> Vec<Vec<Support>> {
    let mut ideals = vec![Vec::new(); span.rank.max(1)];
    for lead in leads {
        let (exponents, component) = lead.monomial(0).split_at(span.ring.variable_count());
        ideals[component[0].saturating_sub(1) as usize].push(support(exponents));
    }
    ideals
}

/// The monomials that no leading monomial divides, ascending: a basis over K of a finite quotient.
pub fn monomial_basis(span: Submodule<'_>, settings: &Settings, context: Context<'_>) -> Result<Outcome> {
    let (ring, width) = (span.ring, span.ring.width());
    let outcome = leading_monomials(span, settings, context)?;
    context.enter(Stage::Counting);
    let mut ideals: Vec<_> = unit_vectors(span.rank).zip(by_component(span, &outcome.basis)).collect();
    ideals.retain(|(_, ideal)| !ideal.iter().any(Vec::is_empty));
    ideals.iter().try_for_each(|&(component, _)| require_finite(span, component, &outcome.basis))?;

    let (mut monomials, mut memory) = (Vec::new(), context.reserve(0)?);
    for (component, ideal) in ideals {
        push_standard_monomials(&ideal, (width - 1, component), &mut monomials, &mut memory, context)?;
    }
    memory.grow(monomials.len() * Polynomial::of_monomial(ring, &vec![0; width]).bytes())?;
    context.sort(&mut monomials, &|a, b| ring.order().compare(a, b))?;
    Ok(Outcome {
        basis: context.map(monomials, |monomial| Ok(Polynomial::of_monomial(ring, &monomial)))?,
        ..outcome
    })
}

fn require_finite(span: Submodule<'_>, component: u32, leads: &[Polynomial]) -> Result<()> {
    let variables = span.ring.variable_count();
    let own = leads.iter().map(|lead| lead.monomial(0)).filter(|lead| lead[variables] == component);
    let Some(free) = unbounded_variable(variables, own) else { return Ok(()) };
    let name = &span.ring.variables()[free];
    let vector = if component == 0 { String::new() } else { format!(" times gen({component})") };
    let message = format!("the quotient is not finite: no power of `{name}`{vector} is a leading monomial");
    Err(Error::new(ErrorKind::InvalidInput, message))
}
