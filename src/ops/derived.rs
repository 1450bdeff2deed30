//! Ideals and modules that are a part of an auxiliary basis: elimination, saturation, quotient, intersection
//! and syzygies.
//!
//! The auxiliary order puts what is to go first, and is the ring's own on what stays, so the part is the reduced
//! basis of the result. At `modular` only the part is lifted. The higher levels need the whole auxiliary
//! basis as their certificate.

use super::basis_test::BasisTest;
use super::cofactors::are_combinations;
use super::groebner::groebner_basis;
use super::scaled::with_fewest_parameters;
use super::{Submodule, unit_vectors};
use crate::algebra::{Criterion, MonomialOrder, Polynomial, Ring, Terms, unchanged};
use crate::error::{Error, ErrorKind, Result};
use crate::f4::{Goal, Job, Part};
use crate::limits::{MAX_RANK, too_large};
use crate::modular::{Outcome, Settings, Solver, Verification};
use crate::runtime::Context;
use std::borrow::Cow;

/// A reduced basis, and what is known of it.
type Known = (Vec<Polynomial>, Verification);

/// A problem whose basis has the wanted one as a part.
struct Auxiliary<'a> {
    ring: &'a Ring,
    generators: Vec<Terms<'a>>,
    part: Part,
    /// What to subtract from each component of the part.
    shift: u32,
    /// Whether the part's components are tags, one for each generator.
    tagged: bool,
}

impl Auxiliary<'_> {
    /// Solves it as the only job of a call.
    fn solve(self, target: &Ring, settings: &Settings, context: Context<'_>) -> Result<Outcome> {
        let mut solver = Solver::new(target.field(), settings, context);
        let (basis, guarantee) = self.solve_with(&mut solver, target, settings.verification)?;
        Ok(solver.finish(basis, guarantee))
    }

    fn solve_with(self, solver: &mut Solver<'_>, target: &Ring, level: Verification) -> Result<Known> {
        let (ring, context) = (self.ring, solver.context);
        let generators = context.map(self.generators, |terms| terms.finish(context))?;
        let _memory = context.reserve(generators.iter().map(Polynomial::bytes).sum())?;
        let part = if level == Verification::Modular { self.part.clone() } else { Part::default() };
        // Tags say how each element is made, which is a cheaper proof than homogenising.
        let by_tags = self.tagged && level == Verification::Proof;
        let (basis, guarantee) =
            with_fewest_parameters((ring, &generators), None, context, |ring, generators| {
                let mut test =
                    BasisTest::new(ring, generators, if by_tags { Verification::Exact } else { level });
                let mut basis = solver.solve(
                    &Job { ring, polynomials: generators, goal: Goal::Basis(part) },
                    &mut |solver, basis| {
                        Ok(test.passes(solver, basis)?
                            && (!by_tags || are_combinations(solver, ring, generators, basis.polynomials)?))
                    },
                )?;
                basis.retain(|element| self.part.holds(element.monomial(0), ring.variable_count()));
                Ok((basis, test.guarantee()))
            })?;
        let component = target.variable_count();
        let basis = context
            .map(basis, |element| element.moved(target, |_, new| new[component] -= self.shift, context))?;
        Ok((basis, guarantee.max(level)))
    }
}

/// `ring` with `extra` more variables, in the order that tries `first`, which must decide on those, and then
/// the ring's own.
fn eliminating(ring: &Ring, extra: usize, first: Criterion) -> Ring {
    let variables = ring.variable_count();
    let component = variables + extra..variables + extra + 1;
    let own = ring.order().criteria().iter().map(|criterion| match criterion {
        Criterion::Lex(range) if range.start == variables => Criterion::Lex(component.clone()),
        Criterion::RevLex(range) if range.start == variables => Criterion::RevLex(component.clone()),
        other => other.clone(),
    });
    let criteria = [first].into_iter().chain(own);
    ring.with_order(MonomialOrder::from_criteria(
        criteria.collect(),
        [ring.order().grading(), &vec![1; extra]].concat(),
    ))
}

/// Components in blocks as wide as a span's rank. An ideal counts as a module of rank 1.
struct Blocks {
    /// The blocks before the last are eliminated.
    ring: Ring,
    width: u32,
    /// The components before the last block.
    before_last: u32,
}

impl Blocks {
    fn new(span: Submodule<'_>, eliminated: usize, last_width: usize) -> Result<Self> {
        let width = span.rank.max(1);
        if width.saturating_mul(eliminated).saturating_add(last_width) > 2 * MAX_RANK as usize {
            return Err(too_large("the rank of the auxiliary module", 2 * MAX_RANK));
        }
        let before_last = (width * eliminated) as u32;
        let first = Criterion::Below { position: span.ring.variable_count(), bound: before_last + 1 };
        Ok(Self { ring: eliminating(span.ring, 0, first), width: width as u32, before_last })
    }

    /// Moves a vector to a block, and a polynomial to the given component of it.
    fn placing(&self, block: usize, component: u32) -> impl Fn(&[u32], &mut [u32]) {
        let (position, offset) = (self.ring.variable_count(), block as u32 * self.width);
        move |old, new| new[position] = offset + if old[position] == 0 { component } else { old[position] }
    }

    /// The problem whose part lies in the last block, which is read as an ideal if `as_ideal`.
    fn problem<'a>(&'a self, generators: Vec<Terms<'a>>, as_ideal: bool) -> Auxiliary<'a> {
        let part = Part { without_variables: Vec::new(), least_component: self.before_last + 1 };
        Auxiliary {
            ring: &self.ring,
            generators,
            part,
            shift: self.before_last + u32::from(as_ideal),
            tagged: false,
        }
    }
}

/// The bytes that `copies` copies of some polynomials take while the auxiliary generators are put together.
fn room<'p>(ring: &Ring, copies: usize, polynomials: impl IntoIterator<Item = &'p Polynomial>) -> usize {
    let term = 8 * ring.width() + 64;
    let one_copy: usize = polynomials.into_iter().map(|p| p.bytes() + (p.len() + 4) * term).sum();
    copies.max(1).saturating_mul(one_copy + 4 * term)
}

fn require(condition: bool, message: &str) -> Result<()> {
    if condition { Ok(()) } else { Err(Error::new(ErrorKind::InvalidArgument, message)) }
}

/// The elements that are free of the variables with these indices.
pub fn eliminate(
    span: Submodule<'_>,
    variables: &[usize],
    settings: &Settings,
    context: Context<'_>,
) -> Result<Outcome> {
    let grading = span.ring.order().grading();
    require(variables.iter().all(|&index| index < grading.len()), "the index of a variable is out of range")?;
    let mut weights = vec![0; grading.len()];
    variables.iter().for_each(|&index| weights[index] = grading[index] as i32);
    let ring = &eliminating(span.ring, 0, Criterion::Weights { first: 0, weights });
    let generators =
        span.generators.iter().map(|generator| Terms::new(ring).plus(generator, unchanged)).collect();
    let part = Part { without_variables: variables.to_vec(), least_component: 0 };
    Auxiliary { ring, generators, part, shift: 0, tagged: false }.solve(span.ring, settings, context)
}

/// The elements that a power of the ideal `by` multiplies into the span: the intersection of the saturations
/// by its generators. One auxiliary basis for all of them would be far larger.
pub fn saturate(
    span: Submodule<'_>,
    by: Submodule<'_>,
    settings: &Settings,
    context: Context<'_>,
) -> Result<Outcome> {
    require(by.rank == 0, "saturation is by an ideal, not by a module")?;
    let (mut solver, level) = (Solver::new(span.ring.field(), settings, context), settings.verification);
    let divisors: Vec<_> = by.generators.iter().filter(|g| !g.is_zero()).collect();
    let (basis, guarantee) = saturation_by_all(&mut solver, span, &divisors, level)?;
    Ok(solver.finish(basis, guarantee))
}

fn saturation_by_all(
    solver: &mut Solver<'_>,
    span: Submodule<'_>,
    divisors: &[&Polynomial],
    level: Verification,
) -> Result<Known> {
    let [first, between @ .., last] = divisors else {
        return saturation(solver, span, divisors.first().copied(), level);
    };
    let narrow = |solver: &mut Solver<'_>, (basis, guarantee): Known, divisor| -> Result<Known> {
        let (other, known) = solver.midway(|solver| saturation(solver, span, Some(divisor), level))?;
        let (both, shown) = intersection(solver, Submodule { generators: &basis, ..span }, &other, level)?;
        Ok((both, guarantee.min(known).min(shown)))
    };
    let mut so_far = solver.midway(|solver| saturation(solver, span, Some(first), level))?;
    for divisor in between {
        so_far = solver.midway(|solver| narrow(solver, so_far, divisor))?;
    }
    narrow(solver, so_far, last)
}

/// The elements of the span together with 1 − t·`divisor` that are free of the new variable t. `None` is zero.
fn saturation(
    solver: &mut Solver<'_>,
    span: Submodule<'_>,
    divisor: Option<&Polynomial>,
    level: Verification,
) -> Result<Known> {
    let t = span.ring.variable_count();
    let ring = &eliminating(span.ring, 1, Criterion::Degree(t..t + 1));
    let _memory = solver.context.reserve(room(ring, span.rank, divisor))?;
    let inverting = unit_vectors(span.rank).map(|component| {
        let one = Terms::new(ring).plus_unit(component);
        divisor.into_iter().fold(one, |one, g| one.minus(g, |_, new| (new[t], new[t + 1]) = (1, component)))
    });
    let generators =
        span.generators.iter().map(|generator| Terms::new(ring).plus(generator, unchanged)).chain(inverting);
    let part = Part { without_variables: vec![t], least_component: 0 };
    Auxiliary { ring, generators: generators.collect(), part, shift: 0, tagged: false }
        .solve_with(solver, span.ring, level)
}

/// The elements that the ideal `by` multiplies into the span; or, if `by` is a module, the polynomials that
/// multiply it into the span.
pub fn quotient(
    span: Submodule<'_>,
    by: Submodule<'_>,
    settings: &Settings,
    context: Context<'_>,
) -> Result<Outcome> {
    require(
        by.rank == 0 || by.rank == span.rank,
        "a quotient is by an ideal, or by a module of the same rank",
    )?;
    let rank = if by.rank == 0 { span.rank } else { 0 };
    let blocks = &Blocks::new(span, by.generators.len(), rank)?;
    let copied = room(span.ring, by.generators.len(), span.generators);
    let _memory = context.reserve(copied.saturating_add(room(span.ring, rank, by.generators)))?;
    let multiplying = (1..=rank.max(1) as u32).map(|component| {
        let terms = Terms::new(&blocks.ring).plus_unit(blocks.before_last + component);
        by.generators
            .iter()
            .enumerate()
            .fold(terms, |terms, (j, g)| terms.plus(g, blocks.placing(j, component)))
    });
    let copies = (0..by.generators.len()).flat_map(|j| {
        span.generators.iter().map(move |f| Terms::new(&blocks.ring).plus(f, blocks.placing(j, 1)))
    });
    blocks.problem(copies.chain(multiplying).collect(), rank == 0).solve(span.ring, settings, context)
}

/// The elements of the span that lie in each of `others`, which have its rank.
pub fn intersect(
    span: Submodule<'_>,
    others: &[Submodule<'_>],
    settings: &Settings,
    context: Context<'_>,
) -> Result<Outcome> {
    let have_its_rank = others.iter().all(|other| other.rank == span.rank);
    require(have_its_rank, "an intersection is of ideals, or of modules of the same rank")?;
    let Some((last, earlier)) = others.split_last() else { return groebner_basis(span, settings, context) };
    let (mut solver, level) = (Solver::new(span.ring.field(), settings, context), settings.verification);
    let (mut so_far, mut guarantee) = (Cow::Borrowed(span.generators), Verification::Proof);
    let mut memory = context.reserve(0)?;
    for other in earlier {
        let common = Submodule { generators: &so_far, ..span };
        let (basis, known) = solver.midway(|solver| intersection(solver, common, other.generators, level))?;
        memory.resize(basis.iter().map(Polynomial::bytes).sum())?;
        so_far = Cow::Owned(basis);
        guarantee = guarantee.min(known);
    }
    let (basis, known) =
        intersection(&mut solver, Submodule { generators: &so_far, ..span }, last.generators, level)?;
    Ok(solver.finish(basis, guarantee.min(known)))
}

/// The v with (0, v) in the span of the (f, f) and the (g, 0).
fn intersection(
    solver: &mut Solver<'_>,
    span: Submodule<'_>,
    others: &[Polynomial],
    level: Verification,
) -> Result<Known> {
    let blocks = &Blocks::new(span, 1, span.rank)?;
    let single = |polynomial| Terms::new(&blocks.ring).plus(polynomial, blocks.placing(0, 1));
    let doubled = span.generators.iter().map(|f| single(f).plus(f, blocks.placing(1, 1)));
    let generators = doubled.chain(others.iter().map(single)).collect();
    blocks.problem(generators, span.rank == 0).solve_with(solver, span.ring, level)
}

/// The vectors T, with a component for each generator f, such that Σ T[i]·f[i] = 0.
pub fn syzygies(span: Submodule<'_>, settings: &Settings, context: Context<'_>) -> Result<Outcome> {
    let blocks = &Blocks::new(span, 1, span.generators.len())?;
    let tagged = span.generators.iter().zip(blocks.before_last + 1..);
    let tagged = tagged.map(|(f, tag)| Terms::new(&blocks.ring).plus(f, blocks.placing(0, 1)).plus_unit(tag));
    Auxiliary { tagged: true, ..blocks.problem(tagged.collect(), false) }.solve(span.ring, settings, context)
}
