//! Sets parameters to 1 where a scaling of the variables and the other parameters makes up for it.
//!
//! Suppose that some weights, of either sign, make every polynomial of a problem homogeneous. Then so is each of its results, and a
//! parameter whose weight is not zero can be put back afterwards. Each one less saves a dimension of interpolation.
//!
//! Invariant: each grading has a positive weight on its own parameter, and none on those of the others.

use super::{Algebra, Factored, Fraction, Polynomial, PolynomialBuilder, Ring, Terms};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::exponent_overflow;
use crate::runtime::Context;
use crate::tuning::parameters::MOST_UNKNOWN_WEIGHTS;
use rug::Integer;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

/// For the parameters, then the variables, and then the components from 0 on.
type Weights = Vec<Integer>;

pub struct Scaling<'r> {
    own: &'r Ring,
    /// It has the parameters that are left.
    pub ring: Ring,
    /// Their positions among all.
    kept: Vec<usize>,
    gradings: Vec<(usize, Weights)>,
    context: Context<'r>,
}

fn weigh(weights: &[Integer], exponents: &[u32]) -> Integer {
    weights
        .iter()
        .zip(exponents)
        .filter(|(_, exponent)| **exponent > 0)
        .map(|(w, &e)| Integer::from(w * e))
        .sum()
}

/// The weight of a monomial of `ring`, with its component.
fn weigh_monomial(ring: &Ring, weights: &[Integer], monomial: &[u32]) -> Integer {
    let (variables, components) = weights[ring.parameters().len()..].split_at(ring.variable_count());
    weigh(variables, monomial) + &components[monomial[variables.len()] as usize]
}

/// The weight of the first term in the parameters, of a term of `polynomial`.
fn weigh_term(ring: &Ring, weights: &[Integer], polynomial: &Polynomial, term: usize) -> Integer {
    let Fraction { numerator, denominator } = &polynomial.fractions()[term];
    let below =
        denominator.powers().iter().map(|(factor, exponent)| weigh(weights, factor.monomial(0)) * exponent);
    weigh_monomial(ring, weights, polynomial.monomial(term)) + weigh(weights, numerator.monomial(0))
        - below.sum::<Integer>()
}

/// Adds multiples of `pivot` to the others, so that `measure` is zero on them.
fn eliminate<'w>(
    others: impl Iterator<Item = &'w mut Weights>,
    pivot: &Weights,
    measure: impl Fn(&Weights) -> Integer,
) {
    let scale = measure(pivot);
    for weights in others {
        let own = measure(weights);
        if !own.is_zero() {
            weights
                .iter_mut()
                .zip(pivot)
                .for_each(|(it, other)| *it = Integer::from(&*it * &scale) - &own * other);
            let content = weights.iter().fold(Integer::new(), Integer::gcd);
            weights.iter_mut().for_each(|it| it.div_exact_mut(&content));
        }
    }
}

/// A basis of the gradings for which the polynomials are homogeneous. It is empty if none would weigh a parameter.
fn gradings(
    ring: &Ring,
    polynomials: &[Polynomial],
    unknowns: usize,
    context: Context<'_>,
) -> Result<Vec<Weights>> {
    let unit = |index| Vec::from_iter((0..unknowns).map(|it| Integer::from(it == index)));
    let mut basis = Vec::from_iter((0..unknowns).map(unit));
    let mut is_useful_where_zero = |measure: &dyn Fn(&Weights) -> Integer| {
        if let Some(index) = basis.iter().rposition(|weights| !measure(weights).is_zero()) {
            let pivot = basis.remove(index);
            eliminate(basis.iter_mut(), &pivot, measure);
        }
        basis.iter().any(|weights| weights[..ring.parameters().len()].iter().any(|it| !it.is_zero()))
    };
    for polynomial in polynomials {
        for (term, fraction) in polynomial.fractions().iter().enumerate() {
            let weight = |weights: &Weights, term| weigh_term(ring, weights, polynomial, term);
            let mut is_useful = is_useful_where_zero(&|it| weight(it, term) - weight(it, 0));
            for (part, monomial) in
                fraction.parts().flat_map(|part| part.monomials().skip(1).map(move |it| (part, it)))
            {
                context.check()?;
                is_useful = is_useful
                    && is_useful_where_zero(&|it| weigh(it, monomial) - weigh(it, part.monomial(0)));
            }
            context.check()?;
            if !is_useful {
                return Ok(Vec::new());
            }
        }
    }
    Ok(basis)
}

impl<'r> Scaling<'r> {
    /// `None` if the ring has no parameter that can go.
    pub fn new(ring: &'r Ring, polynomials: &[Polynomial], context: Context<'r>) -> Result<Option<Self>> {
        let parameters = ring.parameters().len();
        let unknowns =
            || parameters + ring.width() + polynomials.iter().map(Polynomial::rank).max().unwrap_or(0);
        if parameters == 0 || unknowns() > MOST_UNKNOWN_WEIGHTS {
            return Ok(None);
        }
        let (mut others, mut gradings) =
            (gradings(ring, polynomials, unknowns(), context)?, Vec::<(usize, Weights)>::new());
        // The parameters with the highest degrees cost the most.
        let mut dearest_first = Vec::from_iter(0..parameters);
        dearest_first.sort_by_cached_key(|&parameter| {
            let parts = polynomials.iter().flat_map(|it| it.holders_of_numbers().skip(1));
            std::cmp::Reverse(
                parts.flat_map(Polynomial::monomials).map(|it| u64::from(it[parameter])).sum::<u64>(),
            )
        });
        for parameter in dearest_first {
            context.check()?;
            let Some(index) = others.iter().position(|weights| !weights[parameter].is_zero()) else {
                continue;
            };
            let mut pivot = others.remove(index);
            if pivot[parameter].is_negative() {
                pivot.iter_mut().for_each(|weight| *weight *= -1);
            }
            let all = others.iter_mut().chain(gradings.iter_mut().map(|(_, weights)| weights));
            eliminate(all, &pivot, |weights| weights[parameter].clone());
            gradings.push((parameter, pivot));
        }
        if gradings.is_empty() {
            return Ok(None);
        }
        let kept = Vec::from_iter((0..parameters).filter(|it| gradings.iter().all(|(gone, _)| gone != it)));
        let names = kept.iter().map(|&parameter| ring.parameters()[parameter].clone()).collect();
        Ok(Some(Self { own: ring, ring: ring.with_parameters(names)?, kept, gradings, context }))
    }

    fn all_parameters(&self) -> &'r Ring {
        self.own.parameter_ring().expect("a scaling has parameters")
    }

    /// The polynomial with the parameters that go set to 1. Its parts are homogeneous, so no two terms meet.
    pub fn reduce(&self, polynomial: &Polynomial) -> Result<Polynomial> {
        let (context, all) = (self.context, self.all_parameters());
        let Some(left) = self.ring.parameter_ring() else {
            let (algebra, mut builder) =
                (Algebra::new(all, context), PolynomialBuilder::new(&self.ring, polynomial.len()));
            for (monomial, fraction) in polynomial.monomials().zip(polynomial.fractions()) {
                let constant =
                    fraction.map(|part| Ok(part.moved(all, |_, new| new.fill(0), context)?.into()))?;
                let divisor = constant.denominator.multiply(algebra.one(), algebra)?;
                let value = algebra.product(&constant.numerator, &divisor.inverse_of_lead(all, context)?)?;
                builder.push_monomial(monomial);
                (0..all.field().degree())
                    .for_each(|power| builder.set_coordinate(power, value.coordinate(0, power).into()));
            }
            return Ok(builder.finish());
        };
        let keep = |old: &[u32], new: &mut [u32]| {
            new.iter_mut().zip(&self.kept).for_each(|(new, &it)| *new = old[it])
        };
        let reduce = |fraction: &Fraction| fraction.map(|part| Ok(part.moved(left, keep, context)?.into()));
        let fractions: Vec<Fraction> = polynomial.fractions().iter().map(reduce).collect::<Result<_>>()?;
        Polynomial::from_fractions(
            &self.ring,
            polynomial.monomials().zip(fractions).collect(),
            Algebra::new(left, context),
        )
    }

    /// The monic polynomials with all the parameters that reduce to these.
    pub fn restore_monic(&self, polynomials: &[Polynomial]) -> Result<Vec<Polynomial>> {
        self.restore(polynomials, |weights, index| {
            weigh_monomial(self.own, weights, polynomials[index].monomial(0))
        })
    }

    /// The same for polynomials that have the weights of `dividends`.
    pub fn restore_remainders(
        &self,
        polynomials: &[Polynomial],
        dividends: &[Polynomial],
    ) -> Result<Vec<Polynomial>> {
        self.restore(polynomials, |weights, index| weigh_term(self.own, weights, &dividends[index], 0))
    }

    fn restore(
        &self,
        polynomials: &[Polynomial],
        weight: impl Fn(&Weights, usize) -> Integer,
    ) -> Result<Vec<Polynomial>> {
        let (context, all) = (self.context, self.all_parameters());
        let parameters =
            Vec::from_iter(self.gradings.iter().map(|&(it, _)| Arc::new(Polynomial::of_variable(all, it))));
        let mut factors: FxHashMap<*const Polynomial, (Arc<Polynomial>, Vec<Integer>)> = FxHashMap::default();
        let (mut restored, mut memory) = (Vec::new(), context.reserve(0)?);
        for (index, polynomial) in polynomials.iter().enumerate() {
            memory.grow(polynomial.bytes())?;
            let constants =
                (!self.ring.has_parameters()).then(|| polynomial.clone().over_parameters_of(self.own));
            let mut terms = Vec::new();
            for (monomial, fraction) in
                polynomial.monomials().zip(constants.as_ref().unwrap_or(polynomial).fractions())
            {
                // What the numerator has to weigh.
                let missing = |(_, weights): &(usize, Weights)| {
                    weight(weights, index) - weigh_monomial(self.own, weights, monomial)
                };
                let mut wanted = Vec::from_iter(self.gradings.iter().map(missing));
                let mut denominator = Factored::default();
                for (factor, exponent) in fraction.denominator.powers() {
                    let (factor, weights) = match factors.entry(Arc::as_ptr(factor)) {
                        Entry::Occupied(known) => known.into_mut(),
                        Entry::Vacant(new) => {
                            let least = self.greatest_weights(factor);
                            new.insert((self.homogenised(factor, &least)?.into(), least))
                        }
                    };
                    denominator.push(factor, (*exponent).into())?;
                    wanted
                        .iter_mut()
                        .zip(&*weights)
                        .for_each(|(wanted, weight)| *wanted += weight * *exponent);
                }
                let least = self.greatest_weights(&fraction.numerator);
                for (grading, (wanted, least)) in wanted.iter_mut().zip(least).enumerate() {
                    if least > *wanted {
                        denominator
                            .push(&parameters[grading], self.exponent(grading, &least - &*wanted)?.into())?;
                        *wanted = least;
                    }
                }
                terms.push((
                    monomial,
                    Fraction {
                        numerator: self.homogenised(&fraction.numerator, &wanted)?.into(),
                        denominator,
                    },
                ));
            }
            restored.push(Polynomial::from_fractions(self.own, terms, Algebra::new(all, context))?);
        }
        Ok(restored)
    }

    fn weigh_kept(&self, weights: &Weights, monomial: &[u32]) -> Integer {
        self.kept
            .iter()
            .zip(monomial)
            .map(|(&parameter, &exponent)| Integer::from(&weights[parameter] * exponent))
            .sum()
    }

    /// For each grading, that of the terms of a part.
    fn greatest_weights(&self, part: &Polynomial) -> Vec<Integer> {
        let greatest =
            |(_, weights): &(usize, Weights)| part.monomials().map(|it| self.weigh_kept(weights, it)).max();
        self.gradings.iter().map(|grading| greatest(grading).unwrap_or_default()).collect()
    }

    /// The power of a grading's parameter that has this weight.
    fn exponent(&self, grading: usize, weight: impl Into<Integer>) -> Result<u32> {
        let (parameter, weights) = &self.gradings[grading];
        let (exponent, rest) = weight.into().div_rem(weights[*parameter].clone());
        if !rest.is_zero() {
            return Err(Error::new(
                ErrorKind::Internal,
                "a result is not homogeneous, though its problem is",
            ));
        }
        exponent.to_u32().ok_or_else(exponent_overflow)
    }

    /// The part with all its terms brought to these weights.
    fn homogenised(&self, part: &Polynomial, wanted: &[Integer]) -> Result<Polynomial> {
        let mut exponents: FxHashMap<&[u32], Vec<u32>> = FxHashMap::default();
        for monomial in part.monomials() {
            let mut all = vec![0; self.all_parameters().width()];
            self.kept.iter().zip(monomial).for_each(|(&parameter, &exponent)| all[parameter] = exponent);
            for (index, (parameter, weights)) in self.gradings.iter().enumerate() {
                all[*parameter] =
                    self.exponent(index, &wanted[index] - self.weigh_kept(weights, monomial))?;
            }
            exponents.insert(monomial, all);
        }
        Terms::new(self.all_parameters())
            .plus(part, |old, new| new.copy_from_slice(&exponents[old]))
            .finish(self.context)
    }
}
