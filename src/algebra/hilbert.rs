//! The Hilbert series of the quotient by a monomial ideal, by Bigatti's pivot algorithm.
//!
//! The series is N(I)/(1 − t)^n. For a monomial p, N(I) = N(I + p) + t^deg(p)·N(I : p), and N is multiplicative
//! over generators that share no variable. Invariants: every ideal here is given by its minimal generators,
//! and the recursion lives on the heap.

use crate::error::{ErrorKind, Result};
use crate::limits::{MAX_SERIES_TERMS, too_large};
use crate::runtime::Context;
use crate::tuning::f4::work;
use rug::Integer;
use rustc_hash::FxHashMap;

/// The variables that occur in a monomial, ascending, each with its exponent.
pub type Support = Vec<(u32, u32)>;

/// A polynomial in t: the powers, ascending, each with its coefficient, which is not zero.
pub type Numerator = Vec<(u64, Integer)>;

/// Remembered numerators are forgotten when they take more than this.
const MEMO_BYTES: usize = 16 << 20;

pub fn support(exponents: &[u32]) -> Support {
    (0..).zip(exponents.iter().copied()).filter(|&(_, exponent)| exponent > 0).collect()
}

/// One step of the recursion. Each leaves one numerator on a stack.
enum Action {
    /// Finds the numerator of any ideal.
    Split(Vec<Support>),
    /// Finds that of an ideal whose generators are connected through their variables.
    Pivot(Vec<Support>),
    /// Joins the two halves of a pivot on this ideal.
    Add {
        ideal: Vec<Support>,
        shift: u64,
    },
    Multiply,
}

impl Action {
    fn bytes(&self) -> usize {
        match self {
            Self::Split(ideal) | Self::Pivot(ideal) | Self::Add { ideal, .. } => ideal_bytes(ideal),
            Self::Multiply => 0,
        }
    }
}

fn ideal_bytes(ideal: &[Support]) -> usize {
    size_of_val(ideal) + ideal.iter().map(|generator| size_of_val(&generator[..])).sum::<usize>()
}

fn numerator_bytes(numerator: &Numerator) -> usize {
    size_of_val(&numerator[..]) + numerator.iter().map(|(_, c)| c.capacity() / 8).sum::<usize>()
}

/// N(I), for the minimal generators of I.
pub fn numerator(ideal: Vec<Support>, context: Context<'_>) -> Result<Numerator> {
    Ok(by_pivots(ideal, &mut { usize::MAX }, context)?.expect("no run does that much work"))
}

/// The same, unless it has too many terms, or the [work](crate::tuning::f4::work) would pass `work_left`, from which it is
/// taken.
pub fn numerator_within(
    ideal: Vec<Support>,
    work_left: &mut usize,
    context: Context<'_>,
) -> Result<Option<Numerator>> {
    match by_pivots(ideal, work_left, context) {
        Err(error) if error.kind() == ErrorKind::TooLarge => Ok(None),
        result => result,
    }
}

fn by_pivots(ideal: Vec<Support>, work_left: &mut usize, context: Context<'_>) -> Result<Option<Numerator>> {
    let (mut steps, mut values) = (vec![Action::Split(ideal)], Vec::<Numerator>::new());
    let (mut memo, mut memo_bytes) = (FxHashMap::<Vec<Support>, Numerator>::default(), 0);
    let mut stack_bytes = steps[0].bytes();
    let mut memory = context.reserve(stack_bytes)?;
    let pop = |values: &mut Vec<Numerator>| values.pop().expect("an earlier step left its numerator");
    while let Some(step) = steps.pop() {
        context.check()?;
        let terms = match (&step, &values[..]) {
            (Action::Add { .. }, [.., a, b]) => a.len() + b.len(),
            (Action::Multiply, [.., a, b]) => a.len() * b.len(),
            _ => 0,
        };
        let Some(left) = work_left.checked_sub(work::hilbert_step(step.bytes(), terms)) else {
            return Ok(None);
        };
        *work_left = left;
        stack_bytes -= step.bytes();
        let pending = steps.len();
        match step {
            Action::Split(ideal) => {
                values.push(vec![(0, 1.into())]);
                for part in connected_parts(ideal) {
                    steps.extend([Action::Multiply, Action::Pivot(part)]);
                }
            }
            Action::Pivot(ideal) => {
                if let [generator] = &ideal[..] {
                    let degree = generator.iter().map(|&(_, exponent)| u64::from(exponent)).sum();
                    values.push(if degree == 0 {
                        vec![]
                    } else {
                        vec![(0, 1.into()), (degree, (-1).into())]
                    });
                } else if let Some(known) = memo.get(&ideal) {
                    values.push(known.clone());
                } else {
                    let power = pivot(&ideal);
                    let halves =
                        [Action::Split(colon(&ideal, power, context)?), Action::Split(plus(&ideal, power))];
                    steps.push(Action::Add { ideal, shift: power.1.into() });
                    steps.extend(halves);
                }
            }
            Action::Add { ideal, shift } => {
                let shifted = pop(&mut values).into_iter().map(|(power, c)| (power + shift, c));
                let total = sum(pop(&mut values), shifted)?;
                if memo_bytes > MEMO_BYTES {
                    (memo, memo_bytes) = Default::default();
                }
                memo_bytes += ideal_bytes(&ideal) + numerator_bytes(&total);
                memo.insert(ideal, total.clone());
                values.push(total);
            }
            Action::Multiply => {
                let product = product(&pop(&mut values), &pop(&mut values), context)?;
                values.push(product);
            }
        }
        stack_bytes += steps[pending..].iter().map(Action::bytes).sum::<usize>();
        memory.resize(stack_bytes + memo_bytes + values.iter().map(numerator_bytes).sum::<usize>())?;
    }
    Ok(Some(pop(&mut values)))
}

fn variable_bound(ideal: &[Support]) -> usize {
    ideal.iter().filter_map(|generator| generator.last()).map(|&(v, _)| v as usize + 1).max().unwrap_or(1)
}

/// The finest partition of the generators in which no two parts share a variable. Each part is sorted.
fn connected_parts(mut ideal: Vec<Support>) -> Vec<Vec<Support>> {
    fn root(parents: &mut [usize], generator: &[(u32, u32)]) -> usize {
        let mut variable = generator.first().map_or(0, |&(variable, _)| variable as usize);
        while parents[variable] != variable {
            parents[variable] = parents[parents[variable]];
            variable = parents[variable];
        }
        variable
    }
    let mut parents: Vec<usize> = (0..variable_bound(&ideal)).collect();
    for generator in &ideal {
        let first = root(&mut parents, generator);
        for start in 1..generator.len() {
            let other = root(&mut parents, &generator[start..]);
            parents[other] = first;
        }
    }
    ideal.sort_unstable();
    let mut parts = vec![Vec::new(); parents.len()];
    for generator in ideal {
        parts[root(&mut parents, &generator)].push(generator);
    }
    parts.retain(|part| !part.is_empty());
    parts
}

fn exponent(generator: &Support, variable: u32) -> u32 {
    generator.binary_search_by_key(&variable, |&(v, _)| v).map_or(0, |index| generator[index].1)
}

/// The most frequent variable, to its median exponent in the generators that are not pure powers. So the pivot
/// lies outside the ideal and properly divides a generator.
fn pivot(ideal: &[Support]) -> (u32, u32) {
    let mut counts = vec![0usize; variable_bound(ideal)];
    ideal.iter().flatten().for_each(|&(variable, _)| counts[variable as usize] += 1);
    let variable = (0..counts.len()).max_by_key(|&variable| counts[variable]).unwrap_or(0) as u32;
    let mixed = ideal.iter().filter(|generator| generator.len() > 1);
    let mut exponents: Vec<u32> = mixed.map(|g| exponent(g, variable)).filter(|&e| e > 0).collect();
    let middle = exponents.len() / 2;
    (variable, *exponents.select_nth_unstable(middle).1)
}

fn plus(ideal: &[Support], (variable, power): (u32, u32)) -> Vec<Support> {
    let kept = ideal.iter().filter(|generator| exponent(generator, variable) < power);
    kept.cloned().chain([vec![(variable, power)]]).collect()
}

fn colon(ideal: &[Support], (variable, power): (u32, u32), context: Context<'_>) -> Result<Vec<Support>> {
    let lower = |&(v, e): &(u32, u32)| (v, if v == variable { e.saturating_sub(power) } else { e });
    let divided: Vec<Support> =
        ideal.iter().map(|generator| generator.iter().map(lower).filter(|&(_, e)| e > 0).collect()).collect();
    // One bit for each variable, folded, rules most divisors out.
    let masks: Vec<u64> =
        divided.iter().map(|g| g.iter().fold(0, |mask, &(v, _)| mask | 1 << (v % 64))).collect();
    // Only a generator that has just lost the variable can come to divide another, which then lacks it too.
    let freed: Vec<usize> =
        (0..ideal.len()).filter(|&i| (1..=power).contains(&exponent(&ideal[i], variable))).collect();
    let mut minimal = Vec::new();
    for (index, generator) in divided.iter().enumerate() {
        context.check()?;
        let divides = |&other: &usize| {
            other != index
                && masks[other] & !masks[index] == 0
                && divided[other].iter().all(|&(v, e)| e <= exponent(generator, v))
        };
        if exponent(generator, variable) > 0 || !freed.iter().any(divides) {
            minimal.push(generator.clone());
        }
    }
    Ok(minimal)
}

/// The product with 1 − t^`degree`.
pub fn times_binomial(numerator: Numerator, degree: u64) -> Result<Numerator> {
    let shifted = Vec::from_iter(numerator.iter().map(|(power, c)| (power + degree, Integer::from(-c))));
    sum(numerator, shifted)
}

/// N(I) for a regular sequence with these degrees; `None` if it has too many terms, or a degree is too high.
pub fn of_regular_sequence(
    degrees: impl Iterator<Item = u64>,
    most_terms: usize,
) -> Result<Option<Numerator>> {
    let mut numerator: Numerator = vec![(0, 1.into())];
    for degree in degrees {
        if numerator.len() > most_terms || degree > u64::from(u32::MAX) {
            return Ok(None);
        }
        numerator = times_binomial(numerator, degree)?;
    }
    Ok(Some(numerator))
}

/// Adds terms, whose powers must ascend.
pub fn sum(mut terms: Numerator, more: impl IntoIterator<Item = (u64, Integer)>) -> Result<Numerator> {
    terms.extend(more);
    // The stable sort merges two ascending runs in linear time.
    terms.sort_by_key(|&(power, _)| power);
    terms.dedup_by(|later, earlier| {
        let same = later.0 == earlier.0;
        if same {
            earlier.1 += &later.1;
        }
        same
    });
    terms.retain(|(_, coefficient)| !coefficient.is_zero());
    if terms.len() > MAX_SERIES_TERMS {
        return Err(too_large("the number of terms in the Hilbert series' numerator", MAX_SERIES_TERMS));
    }
    Ok(terms)
}

fn product(a: &Numerator, b: &Numerator, context: Context<'_>) -> Result<Numerator> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    short.iter().try_fold(Vec::new(), |total, (shift, factor)| {
        context.check()?;
        sum(total, long.iter().map(|(power, c)| (power + shift, Integer::from(c * factor))))
    })
}

/// The k and the q(1) ≠ 0 with `numerator` = (1 − t)^k·q, found without forming q; nothing for zero.
pub fn order_at_one(numerator: &Numerator, context: Context<'_>) -> Result<Option<(usize, Integer)>> {
    // After k rounds a term c·t^e holds c·(−1)^k·binomial(e, k): its share of the coefficient of (1 − t)^k.
    let mut shares = numerator.clone();
    let mut memory = context.reserve(0)?;
    // A polynomial with m terms vanishes at 1 to an order below m.
    for order in 0..numerator.len() {
        memory.resize(numerator_bytes(&shares))?;
        let value: Integer = shares.iter().map(|(_, share)| share).sum();
        if !value.is_zero() {
            return Ok(Some((order, value)));
        }
        for (power, share) in &mut shares {
            context.check()?;
            *share *= order as i64 - *power as i64;
            share.div_exact_u_mut(order as u32 + 1);
        }
    }
    Ok(None)
}

/// `numerator`/(1 − t)^`order`, which must be a polynomial; nothing if it has too many terms.
pub fn divided(numerator: &Numerator, order: usize, context: Context<'_>) -> Result<Option<Numerator>> {
    let mut terms = numerator.clone();
    for _ in 0..order {
        let mut memory = context.reserve(numerator_bytes(&terms))?;
        let (mut quotient, mut partial_sum) = (Vec::new(), Integer::new());
        for pair in terms.windows(2) {
            context.check()?;
            partial_sum += &pair[0].1;
            if !partial_sum.is_zero() {
                let run = pair[1].0 - pair[0].0;
                if run > (MAX_SERIES_TERMS - quotient.len()) as u64 {
                    return Ok(None);
                }
                memory.grow(run as usize * (size_of::<(u64, Integer)>() + partial_sum.capacity() / 8))?;
                quotient.extend((pair[0].0..pair[1].0).map(|power| (power, partial_sum.clone())));
            }
        }
        terms = quotient;
    }
    Ok(Some(terms))
}
