//! Writes polynomials in terms of given generators, as Singular's `lift` does.
//!
//! Generator i gets a *tag*, the unit vector of a new component, which F4 carries along. What is left of a
//! member after reduction is then its cofactors. The identity is proved by multiplying out.

use super::{Submodule, graded_ring};
use crate::algebra::{Criterion, Polynomial, Ring, Terms, unchanged};
use crate::error::{Error, ErrorKind, Result};
use crate::f4::{Goal, Job};
use crate::modular::{Outcome, Settings, Solver, Verification};
use crate::runtime::Context;
use crate::verify::Claim;

/// Whether each of `vectors` is the combination of the `tagged` generators that its own tags name. The tags
/// are the last components, one for each generator.
pub fn are_combinations(
    solver: &mut Solver<'_>,
    ring: &Ring,
    tagged: &[Polynomial],
    vectors: &[Polynomial],
) -> Result<bool> {
    let (context, component) = (solver.context, ring.variable_count());
    // With the tags in the lead, reducing by the generators is multiplying out.
    let tags_first = graded_ring(ring, 0, Some(Criterion::Lex(component..component + 1)));
    let _memory = context.reserve(vectors.iter().map(Polynomial::bytes).sum())?;
    let moved =
        |polynomials| context.map(polynomials, |p: &Polynomial| p.moved(&tags_first, unchanged, context));
    solver.holds(
        &tags_first,
        Claim { reducers: &moved(tagged)?, vanishing: &moved(vectors)?, pairs_vanish: false },
    )
}

/// For each of `members` a vector T, with a component for each generator f, such that it equals Σ T[i]·f[i].
/// That is proved at every level. It is an error if one of them is not in the span.
pub fn cofactors(
    span: Submodule<'_>,
    members: &[Polynomial],
    settings: &Settings,
    context: Context<'_>,
) -> Result<Outcome> {
    let (component, first_tag, count) =
        (span.ring.variable_count(), span.rank as u32 + 1, span.generators.len());
    let ring = &graded_ring(span.ring, 0, Some(Criterion::Below { position: component, bound: first_tag }));
    let tagged = span
        .generators
        .iter()
        .zip(first_tag..)
        .map(|(f, tag)| Terms::new(ring).plus(f, unchanged).plus_unit(tag));
    let negated = members.iter().map(|member| Terms::new(ring).minus(member, unchanged));
    let polynomials = context.map(tagged.chain(negated), |terms| terms.finish(context))?;
    let job = Job { ring, polynomials: &polynomials, goal: Goal::Cofactors { generators: count, first_tag } };

    let mut solver = Solver::new(ring.field(), settings, context);
    // The final test runs at every level, so `modular` would not end sooner.
    let remainders = solver.midway(|solver| {
        solver.solve(&job, &mut |solver, remainders| {
            let sum = |(member, remainder)| {
                Terms::new(ring).plus(member, unchanged).plus(remainder, unchanged).finish(context)
            };
            are_combinations(
                solver,
                ring,
                &polynomials[..count],
                &context.map(members.iter().zip(remainders.polynomials), sum)?,
            )
        })
    })?;
    if let Some(index) =
        remainders.iter().position(|r| r.monomials().any(|monomial| monomial[component] < first_tag))
    {
        let message = format!("element {} is not a combination of the generators", index + 1);
        return Err(Error::new(ErrorKind::InvalidInput, message));
    }
    let vectors =
        context.map(remainders, |r| r.moved(span.ring, |_, new| new[component] -= first_tag - 1, context))?;
    Ok(solver.finish(vectors, Verification::Proof))
}
