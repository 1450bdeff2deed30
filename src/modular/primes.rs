//! Admissible primes, drawn at random, and the factorisation of the minimal polynomial modulo each.
//!
//! A prime is admissible when f keeps its degree and stays square-free. Every splitting type is accepted;
//! small factors are preferred only as far as the search pays. Invariant: no prime is given out twice.

use crate::algebra::{NumberField, Polynomial};
use crate::arith::field::FiniteField;
use crate::arith::field::prime::{PRIME_LIMIT, PrimeField, is_working_prime};
use crate::arith::field::wide::{WIDE_PRIME_LIMIT, WideField};
use crate::arith::lanes::{FactoredPrime, lanes_for};
use crate::arith::univariate::factor::{DistinctDegrees, find_root};
use crate::arith::univariate::{make_monic, mul_mod};
use crate::error::{Error, ErrorKind, Result};
use crate::f4::Place;
use crate::f4::trace::Cost;
use crate::runtime::Context;
use crate::tuning::primes::{
    LaneCounts, MOST_CANDIDATES, MOST_SPARE, affordable_candidates, primes_in_task, replay_cost,
};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// Random primes come from the quarter below [`PRIME_LIMIT`], which holds about 13 million.
const LEAST_RANDOM_PRIME: u32 = PRIME_LIMIT / 4 * 3;

/// The bits in the product of all those primes. f has a root at one prime in d at least, by Chebotarev's theorem.
const POOL_BITS: u64 = 387_000_000;

/// An input is *long* if its numbers have room for one in this many of the primes at which f has a root.
const LONG_INPUT_RATIO: u64 = 128;

/// The most primes that one call draws. It keeps fresh ones easy to find.
pub const MOST_PRIMES: usize = 8_000_000;

struct Candidate {
    field: PrimeField,
    modulus: Vec<u32>,
    degrees: DistinctDegrees,
    lanes: LaneCounts,
}

pub struct PrimeSource<'a> {
    number_field: &'a NumberField,
    random: SmallRng,
    forced: VecDeque<u32>,
    /// Random primes are one more than a multiple of this.
    step: u32,
    drawn: FxHashSet<u32>,
    /// Admissible primes that were passed over, the best last.
    spare: Vec<Candidate>,
}

/// f modulo p, made monic; `None` if it loses its degree.
pub fn modulus(number_field: &NumberField, field: PrimeField) -> Option<Vec<u32>> {
    let mut modulus: Vec<u32> =
        number_field.minimal_polynomial().iter().map(|c| field.reduce_integer(c)).collect();
    (modulus[modulus.len() - 1] != 0).then(|| {
        make_monic(field, &mut modulus);
        modulus
    })
}

/// An even n such that the primes 1 modulo n are the best to try: the order of −1 and a together if a looks
/// like a root of unity, since f splits completely at exactly those; otherwise 2. Only speed depends on it.
pub fn splitting_step(number_field: &NumberField) -> u32 {
    let (f, field) = (number_field.minimal_polynomial(), PrimeField::new(1_073_741_789));
    let palindromic = f[0] == 1 && f.iter().eq(f.iter().rev());
    let Some(modulus) = modulus(number_field, field).filter(|_| palindromic) else { return 2 };
    // Up to the greatest degree d, n/φ(n) stays below 6.
    let powers = std::iter::successors(Some(vec![1]), |power| Some(mul_mod(field, power, &[0, 1], &modulus)));
    let order = powers.skip(1).take(6 * number_field.degree()).position(|power| power == [1]);
    let order = order.map_or(2, |index| index as u32 + 1);
    if order % 2 == 1 { 2 * order } else { order }
}

/// The paper's test for type A, without its demand that f be reducible.
fn examine(number_field: &NumberField, field: PrimeField, context: Context<'_>) -> Result<Option<Candidate>> {
    let Some(modulus) = modulus(number_field, field) else { return Ok(None) };
    let Some(degrees) = DistinctDegrees::new(field, &modulus, context)? else { return Ok(None) };
    let each: Vec<usize> = degrees.degrees().into_iter().map(lanes_for).collect();
    let lanes =
        LaneCounts { sum: each.iter().sum(), sum_of_squares: each.iter().map(|lanes| lanes * lanes).sum() };
    let has_points = each.iter().all(|&points| points <= field.prime() as usize);
    Ok(has_points.then_some(Candidate { field, modulus, degrees, lanes }))
}

/// Whether the input is long enough to make a noticeable part of the narrow places unlucky.
pub fn is_long(number_field: &NumberField, polynomials: &[Polynomial]) -> bool {
    let holders = polynomials.iter().flat_map(Polynomial::holders_of_numbers);
    let numbers = holders.flat_map(|p| p.numerators().iter().chain(p.denominators()));
    let bits: u64 =
        numbers.chain(number_field.minimal_polynomial()).map(|n| u64::from(n.significant_bits())).sum();
    bits * LONG_INPUT_RATIO * number_field.degree() as u64 >= POOL_BITS
}

/// Whether no denominator vanishes at a place.
fn are_defined<F: FiniteField>(field: F, root: F::Residue, polynomials: &[Polynomial]) -> bool {
    polynomials.iter().all(|polynomial| match polynomial.fractions() {
        [] => polynomial.denominators().iter().all(|d| field.reduce_integer(d) != Default::default()),
        _ => polynomial.evaluate_coefficients(field, root).is_some(),
    })
}

impl<'a> PrimeSource<'a> {
    pub fn new(number_field: &'a NumberField, seed: u64, forced: &[u32]) -> Self {
        let (random, forced) = (SmallRng::seed_from_u64(seed), forced.iter().copied().collect());
        Self {
            number_field,
            random,
            forced,
            step: splitting_step(number_field),
            drawn: FxHashSet::default(),
            spare: Vec::new(),
        }
    }

    /// Leaves the sequence of the seed for another, which `label` picks. A step that runs in a call of its own
    /// would otherwise draw the very primes of the earlier call that it is meant to check.
    pub fn branch(&mut self, label: u64) {
        self.random = SmallRng::seed_from_u64(self.random.random::<u64>() ^ label);
    }

    /// Keeps a prime that came from elsewhere from being given out.
    pub fn exclude(&mut self, prime: u32) {
        self.drawn.insert(prime);
    }

    /// Gives up the class of primes at which f splits best, for one in which too many were unlucky.
    pub fn draw_from_all_classes(&mut self) {
        self.step = 2;
    }

    fn fresh(&mut self) -> Result<PrimeField> {
        if self.drawn.len() >= MOST_PRIMES {
            return Err(Error::new(
                ErrorKind::TooLarge,
                format!("the computation needs more than {MOST_PRIMES} primes"),
            ));
        }
        // A class that is running out gives way to all odd numbers.
        let step = if self.drawn.len() < MOST_PRIMES / self.number_field.degree() { self.step } else { 2 };
        loop {
            let multiples = LEAST_RANDOM_PRIME / step..PRIME_LIMIT / step;
            let n = self.forced.pop_front().unwrap_or_else(|| self.random.random_range(multiples) * step + 1);
            if is_working_prime(n) && self.drawn.insert(n) {
                return Ok(PrimeField::new(n));
            }
        }
    }

    /// A place for a full run, whose prime divides no denominator of `generators`. It is wide if they are long.
    pub fn place(&mut self, generators: &[Polynomial], context: Context<'_>) -> Result<Place> {
        if !self.forced.is_empty() || !is_long(self.number_field, generators) {
            return self.narrow_place(generators, context).map(|(field, root)| Place::Narrow { field, root });
        }
        loop {
            context.check()?;
            if let Some(place) = self.wide_place(generators, context)? {
                return Ok(place);
            }
        }
    }

    /// A prime of the vector kernels that divides no denominator of `polynomials`, and a root of f.
    pub fn narrow_place(
        &mut self,
        polynomials: &[Polynomial],
        context: Context<'_>,
    ) -> Result<(PrimeField, u32)> {
        loop {
            context.check()?;
            let field = self.fresh()?;
            let root = modulus(self.number_field, field).and_then(|modulus| find_root(field, &modulus));
            if let Some(root) = root.filter(|&root| are_defined(field, root, polynomials)) {
                return Ok((field, root));
            }
        }
    }

    fn wide_place(&mut self, generators: &[Polynomial], context: Context<'_>) -> Result<Option<Place>> {
        let step = u64::from(self.step);
        let candidate =
            self.random.random_range(WIDE_PRIME_LIMIT / 2 / step..WIDE_PRIME_LIMIT / step) * step + 1;
        let Some(field) = WideField::new(candidate) else { return Ok(None) };
        let root = field.root(self.number_field.minimal_polynomial(), context)?;
        Ok(root.filter(|&root| are_defined(field, root, generators)).map(|root| Place::Wide { field, root }))
    }

    /// `count` admissible primes with their factors, for replays that each cost `cost`.
    pub fn draw(&mut self, count: usize, cost: Cost, context: Context<'_>) -> Result<Vec<FactoredPrime>> {
        let mut chosen = Vec::new();
        while chosen.len() < count && !self.forced.is_empty() {
            chosen.extend(examine(self.number_field, self.fresh()?, context)?);
        }
        chosen.extend(self.search(count - chosen.len(), cost, context)?);
        let factor = |c: &Candidate| {
            Ok(FactoredPrime {
                field: c.field,
                modulus: c.modulus.clone(),
                factors: c.degrees.factors(context)?,
            })
        };
        let factored = context.map(chosen.chunks(primes_in_task(self.number_field.degree())), |chunk| {
            chunk.iter().map(factor).collect::<Result<Vec<_>>>()
        })?;
        Ok(factored.into_iter().flatten().collect())
    }

    /// `count` primes that do not divide the leading coefficient of f, each as one of its places.
    pub fn draw_places(&mut self, count: usize, context: Context<'_>) -> Result<Vec<FactoredPrime>> {
        let (number_field, mut places) = (self.number_field, Vec::new());
        let place = |&field: &PrimeField| {
            Some(FactoredPrime::of_place(field, find_root(field, &modulus(number_field, field)?)?))
        };
        while places.len() < count {
            let fields = (places.len()..count).map(|_| self.fresh()).collect::<Result<Vec<_>>>()?;
            let found = context.map(fields.chunks(primes_in_task(number_field.degree())), |fields| {
                Ok(Vec::from_iter(fields.iter().filter_map(place)))
            })?;
            places.extend(found.into_iter().flatten());
        }
        Ok(places)
    }

    /// The cheapest `count` of as many random primes as it pays to examine, the best first.
    fn search(&mut self, count: usize, cost: Cost, context: Context<'_>) -> Result<Vec<Candidate>> {
        let (number_field, degree) = (self.number_field, self.number_field.degree());
        let affordable = affordable_candidates(degree, cost.products, cost.reductions);
        let price = |candidate: &Candidate| replay_cost(cost.products, cost.reductions, candidate.lanes);
        let mut allowance = (affordable.min(MOST_CANDIDATES) * count as f64) as usize;
        loop {
            let split = self.spare.iter().rev().take_while(|candidate| candidate.lanes.sum == degree).count();
            let optional = allowance.min(count.saturating_sub(split) * (2 + affordable.sqrt() as usize));
            let wanted = optional.max(count.saturating_sub(self.spare.len()));
            if wanted == 0 {
                break;
            }
            allowance = allowance.saturating_sub(wanted);
            let fields = (0..wanted).map(|_| self.fresh()).collect::<Result<Vec<_>>>()?;
            let examined =
                context.map(fields.chunks(primes_in_task(self.number_field.degree())), |fields| {
                    fields
                        .iter()
                        .filter_map(|&field| examine(number_field, field, context).transpose())
                        .collect::<Result<Vec<_>>>()
                })?;
            self.spare.extend(examined.into_iter().flatten());
            self.spare.sort_by(|a, b| price(b).total_cmp(&price(a)));
            self.spare.drain(..self.spare.len().saturating_sub(count + MOST_SPARE));
        }
        Ok(self.spare.drain(self.spare.len() - count..).rev().collect())
    }
}
