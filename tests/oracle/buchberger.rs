//! Buchberger's algorithm as in a textbook, over K itself, with a bound on its work.
//!
//! Work is counted and not timed, so the same cases are given up on every machine.

use crate::field::{self, Field, Number};
use crate::order::Order;
use num_rational::BigRational;
use num_traits::One;
use std::collections::{BTreeMap, BTreeSet};

/// The bits of coefficients that one basis may touch, and the most that one coefficient may have.
const WORK: u64 = 1_500_000;
const COEFFICIENT_BITS: u64 = 12_000;

pub type Monomial = Vec<i64>;
/// The nonzero terms, under their monomials' keys: the leading term is last.
pub type Polynomial = BTreeMap<Vec<i64>, (Monomial, Number)>;

pub struct Ring {
    pub field: Field,
    pub variables: &'static [&'static str],
    pub order: Order,
}

impl Ring {
    /// Adds `factor`·`shift`·`other` to `sum`.
    pub fn add_multiple(&self, sum: &mut Polynomial, factor: &Number, shift: &[i64], other: &Polynomial) {
        for (monomial, coefficient) in other.values() {
            let product: Monomial = monomial.iter().zip(shift).map(|(e, f)| e + f).collect();
            let key = self.order.key(&product);
            let (_, old) = sum.remove(&key).unwrap_or_default();
            let new = self.field.add_product(&old, factor, coefficient);
            if !new.is_empty() {
                sum.insert(key, (product, new));
            }
        }
    }

    pub fn one(&self) -> Polynomial {
        let monomial = vec![0; self.variables.len()];
        Polynomial::from([(self.order.key(&monomial), (monomial, vec![BigRational::one()]))])
    }

    /// The polynomial in Singular's long syntax.
    pub fn text(&self, polynomial: &Polynomial) -> String {
        let term = |(monomial, coefficient): &(Monomial, Number)| {
            let powers = self.variables.iter().zip(monomial).filter(|(_, e)| **e > 0);
            let powers: Vec<_> = powers.map(|(name, &e)| field::power_text(name, e as usize)).collect();
            match &coefficient[..] {
                [rational] => field::term_text(rational, &powers.join("*")),
                _ => [vec![format!("+({})", field::number_text(coefficient))], powers].concat().join("*"),
            }
        };
        let text: String = polynomial.values().rev().map(term).collect();
        if text.is_empty() { "0".to_owned() } else { text.trim_start_matches('+').to_owned() }
    }
}

fn leader(polynomial: &Polynomial) -> &Monomial {
    &polynomial.last_key_value().unwrap().1.0
}

fn divides(divisor: &[i64], monomial: &[i64]) -> bool {
    divisor.iter().zip(monomial).all(|(d, e)| d <= e)
}

fn quotient(monomial: &[i64], divisor: &[i64]) -> Monomial {
    monomial.iter().zip(divisor).map(|(e, d)| e - d).collect()
}

fn lcm(f: &Polynomial, g: &Polynomial) -> Monomial {
    leader(f).iter().zip(leader(g)).map(|(d, e)| *d.max(e)).collect()
}

struct Run<'a> {
    ring: &'a Ring,
    work_left: u64,
}

impl Run<'_> {
    fn add_multiple(
        &mut self,
        sum: &mut Polynomial,
        factor: &Number,
        shift: &[i64],
        other: &Polynomial,
    ) -> Option<()> {
        let size = field::bits(factor);
        let work = other.values().map(|(_, c)| 64 + size + field::bits(c)).sum();
        self.work_left = self.work_left.checked_sub(work).filter(|_| size <= COEFFICIENT_BITS)?;
        self.ring.add_multiple(sum, factor, shift, other);
        Some(())
    }

    /// The monic normal form by monic reducers.
    fn normal_form(&mut self, mut rest: Polynomial, reducers: &[Polynomial]) -> Option<Polynomial> {
        let mut remainder = Polynomial::new();
        while let Some((_, (monomial, coefficient))) = rest.last_key_value() {
            // The latest elements are the most reduced.
            match reducers.iter().rfind(|g| divides(leader(g), monomial)) {
                Some(g) => {
                    let (factor, shift) = (field::negative(coefficient), quotient(monomial, leader(g)));
                    self.add_multiple(&mut rest, &factor, &shift, g)?;
                }
                None => remainder.extend(rest.pop_last()),
            }
        }
        let mut monic = Polynomial::new();
        if let Some((_, (monomial, coefficient))) = remainder.last_key_value() {
            if field::bits(coefficient) * self.ring.field.degree() as u64 > COEFFICIENT_BITS {
                return None;
            }
            let inverse = self.ring.field.inverse(coefficient);
            self.add_multiple(&mut monic, &inverse, &vec![0; monomial.len()], &remainder)?;
        }
        Some(monic)
    }

    fn s_polynomial(&mut self, f: &Polynomial, g: &Polynomial) -> Option<Polynomial> {
        let mut difference = Polynomial::new();
        for (sign, h) in [(1, f), (-1, g)] {
            self.add_multiple(
                &mut difference,
                &vec![field::fraction(sign, 1)],
                &quotient(&lcm(f, g), leader(h)),
                h,
            )?;
        }
        Some(difference)
    }
}

/// The reduced basis, ascending by leading monomial, unless it takes too much work.
pub fn reduced_basis(ring: &Ring, generators: &[Polynomial]) -> Option<Vec<Polynomial>> {
    let mut run = Run { ring, work_left: WORK };
    let mut basis: Vec<Polynomial> = Vec::new();
    let mut pairs: BTreeSet<(Vec<i64>, usize, usize)> = BTreeSet::new();
    let mut generators = generators.iter();
    loop {
        let candidate = match generators.next() {
            Some(generator) => generator.clone(),
            None => match pairs.pop_first() {
                Some((_, i, j)) => run.s_polynomial(&basis[i], &basis[j])?,
                None => break,
            },
        };
        let new = run.normal_form(candidate, &basis)?;
        if new.is_empty() {
            continue;
        }
        for (i, old) in basis.iter().enumerate() {
            // The only criterion: coprime leading monomials.
            if leader(old).iter().zip(leader(&new)).any(|(d, e)| d * e > 0) {
                pairs.insert((ring.order.key(&lcm(old, &new)), i, basis.len()));
            }
        }
        basis.push(new);
    }
    basis.sort_by_key(|g| ring.order.key(leader(g)));
    let mut reduced: Vec<Polynomial> = Vec::new();
    for g in basis {
        if !reduced.iter().any(|smaller| divides(leader(smaller), leader(&g))) {
            reduced.push(run.normal_form(g, &reduced)?);
        }
    }
    Some(reduced)
}
