//! Sums, products and powers of ideals, and the other lists that Singular makes without computing a basis.
//!
//! Invariant: a result has Singular's generators in Singular's order, since syzygies and cofactors depend on them.

use crate::algebra::Ring;
use crate::error::{Error, ErrorKind, Result};
use crate::text::read::polynomial::budget::Budget;
use crate::text::read::polynomial::expand::{invert, multiply, power, product};
use crate::text::read::polynomial::fractions::have_equal_values;
use crate::text::read::polynomial::functions::derivative;
use crate::text::read::polynomial::sum::{Sum, stored_bytes};
use crate::text::read::value::{Entry, Type, Value};
use rug::Rational;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use std::rc::Rc;

/// An empty list for a result that is made from `sources`.
fn list_from<'c>(sources: &[&Value<'c>]) -> Value<'c> {
    let kind = Type::list_of(sources.iter().any(|source| source.kind.holds_vectors()));
    let mut list = Value::empty(kind, sources[0].budget());
    list.has_known_entries = !sources.iter().any(|source| source.is_computed());
    list
}

fn one<'c>(ring: &Ring, budget: &Rc<Budget<'c>>) -> Result<Sum<'c>> {
    let mut sum = Sum::zero(ring, budget);
    sum.push(Rational::from(1))?;
    Ok(sum)
}

fn sums<'c>(ring: &Ring, list: &Value<'c>) -> Result<Vec<Sum<'c>>> {
    list.generators()?.iter().map(|entry| entry.to_sum(ring)).collect()
}

pub fn ideal_sum<'c>(ring: &Ring, left: &Value<'c>, right: &Value<'c>) -> Result<Value<'c>> {
    let mut both = list_from(&[left, right]);
    both.append(ring, left)?;
    both.append(ring, right)?;
    compact(ring, &both)
}

pub fn ideal_product<'c>(ring: &Ring, left: &Value<'c>, right: &Value<'c>) -> Result<Value<'c>> {
    let mut products = list_from(&[left, right]);
    let right = sums(ring, right)?;
    for factor in sums(ring, left)? {
        for other in &right {
            products.push_sum(ring, product(ring, &factor, other)?)?;
        }
    }
    compact(ring, &products)
}

/// Applies `map` to each generator, and keeps zeros and repeats.
pub fn entrywise<'c>(
    ring: &Ring,
    list: &Value<'c>,
    map: impl Fn(Sum<'c>) -> Result<Sum<'c>>,
) -> Result<Value<'c>> {
    let mut images = list_from(&[list]);
    for entry in list.generators()? {
        images.push_sum(ring, map(entry.to_sum(ring)?)?)?;
    }
    Ok(images)
}

/// The products of `exponent` generators, with the greatest power of the first generator first.
pub fn ideal_power<'c>(ring: &Ring, base: &Value<'c>, exponent: u32) -> Result<Value<'c>> {
    if base.kind.holds_vectors() {
        return Err(Error::new(ErrorKind::InvalidInput, "a module cannot be raised to a power"));
    }
    let mut factors = sums(ring, base)?;
    factors.retain(|factor| factor.len() > 0);
    let mut products = list_from(&[base]);
    if factors.is_empty() {
        // In Singular even the zeroth power of the zero ideal is zero.
        return products.push_sum(ring, Sum::zero(ring, base.budget())).map(|()| products);
    }
    for_each_composition(ring, exponent, factors.len(), base.budget(), |exponents| {
        let mut total = one(ring, base.budget())?;
        for (factor, &exponent) in factors.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0) {
            total = multiply(ring, total, power(ring, factor.copy(ring)?, exponent)?)?;
        }
        products.push_sum(ring, total)
    })?;
    first_of_each_class(ring, &products, |entry| Ok(entry.clone()))
}

/// `maxideal(degree)`: all monomials of that degree.
pub fn maximal_ideal_power<'c>(ring: &Ring, degree: u32, budget: &Rc<Budget<'c>>) -> Result<Value<'c>> {
    let mut monomials = Vec::new();
    for_each_composition(ring, degree, ring.variables().len(), budget, |exponents| {
        let mut monomial = Sum::zero(ring, budget);
        monomial.push(Rational::from(1))?[..exponents.len()].copy_from_slice(exponents);
        monomials.push(Entry::new(ring, monomial)?);
        Ok(())
    })?;
    if degree > 1 {
        monomials.reverse();
    }
    let mut list = Value::empty(Type::Ideal, budget);
    monomials.into_iter().try_for_each(|monomial| list.push(monomial))?;
    Ok(list)
}

/// The derivatives of each generator by each variable.
pub fn jacobian<'c>(ring: &Ring, list: &Value<'c>) -> Result<Value<'c>> {
    let mut derivatives = list_from(&[list]);
    for entry in list.own_entries("the derivative of")? {
        let sum = entry.to_sum(ring)?;
        for variable in 0..ring.variables().len() {
            derivatives.push_sum(ring, derivative(ring, &sum, variable)?)?;
        }
    }
    Ok(derivatives)
}

/// Visits the lists of `parts` numbers that add up to `total`, descending lexicographically. Each is to give a
/// generator, so too many are refused at once.
fn for_each_composition(
    ring: &Ring,
    total: u32,
    parts: usize,
    budget: &Budget,
    mut visit: impl FnMut(&[u32]) -> Result<()>,
) -> Result<()> {
    let count: f64 = (1..parts).map(|i| f64::from(total) / i as f64 + 1.0).product();
    budget.foresee((count * parts as f64) as usize, (count * stored_bytes(ring, 1) as f64) as usize)?;
    let mut numbers = vec![0; parts];
    numbers[0] = total;
    loop {
        budget.spend(parts)?;
        visit(&numbers)?;
        let last = std::mem::take(&mut numbers[parts - 1]);
        let Some(giver) = numbers.iter().rposition(|&number| number > 0) else { return Ok(()) };
        numbers[giver] -= 1;
        numbers[giver + 1] = last + 1;
    }
}

/// What Singular does after a sum or a product: a constant makes the ideal 1; otherwise zeros go, and so do
/// constant multiples of earlier generators.
fn compact<'c>(ring: &Ring, list: &Value<'c>) -> Result<Value<'c>> {
    if list.entries().iter().any(|entry| entry.polynomial().is_constant()) {
        let mut whole_ring = list_from(&[list]);
        whole_ring.push_sum(ring, one(ring, list.budget())?)?;
        return Ok(whole_ring);
    }
    first_of_each_class(ring, list, |entry| monic(ring, entry))
}

fn monic<'c>(ring: &Ring, entry: &Entry<'c>) -> Result<Entry<'c>> {
    let sum = entry.to_sum(ring)?;
    if let Some(parameters) = ring.parameter_ring() {
        let inverse = Sum::inverse_of_lead(ring, parameters, entry.polynomial(), sum.budget())?;
        return Entry::new(ring, product(ring, &sum, &inverse)?);
    }
    let (_, coordinates, _) = sum.copy(ring)?.split_leading(ring);
    let mut leading = Sum::zero(ring, sum.budget());
    leading.push_element(ring, &vec![0; ring.width()], coordinates)?;
    match invert(ring, leading)? {
        Some(inverse) => Entry::new(ring, product(ring, &sum, &inverse)?),
        None => Ok(entry.clone()),
    }
}

/// Drops zeros, and each entry that has the same `representative` as an earlier one. One zero stands for nothing.
fn first_of_each_class<'c>(
    ring: &Ring,
    list: &Value<'c>,
    representative: impl Fn(&Entry<'c>) -> Result<Entry<'c>>,
) -> Result<Value<'c>> {
    // Only entries with the same monomials can be in one class, so most need no representative.
    let support = |entry: &Entry| Vec::from_iter(entry.polynomial().monomials().flatten().copied());
    let nonzero = || list.entries().iter().filter(|entry| !entry.polynomial().is_zero());
    let mut counts: FxHashMap<Vec<u32>, usize> = FxHashMap::default();
    for entry in nonzero() {
        list.budget().spend(entry.polynomial().len())?;
        *counts.entry(support(entry)).or_default() += 1;
    }
    let mut classes: FxHashMap<u64, Vec<Entry<'c>>> = FxHashMap::default();
    let mut kept = list_from(&[list]);
    'entries: for entry in nonzero() {
        if counts[&support(entry)] > 1 {
            let own = representative(entry)?;
            // Fractions are not in lowest terms, so equal ones need not look alike.
            let hash = if ring.has_parameters() {
                FxBuildHasher.hash_one(support(entry))
            } else {
                FxBuildHasher.hash_one(own.polynomial())
            };
            let earlier = classes.entry(hash).or_default();
            list.budget().spend(earlier.len())?;
            for other in earlier.iter() {
                if own == *other
                    || have_equal_values(ring, [&own, other].map(Entry::polynomial), list.budget())?
                {
                    continue 'entries;
                }
            }
            earlier.push(own);
        }
        kept.push(entry.clone())?;
    }
    if kept.entries().is_empty() {
        kept.push_sum(ring, Sum::zero(ring, list.budget()))?;
    }
    Ok(kept)
}
