//! Every coordinate by Chinese remaindering, once the denominators are known.
//!
//! Times its denominator a coordinate is an integer, and needs only as many primes as it is long. The projections can
//! miss a small factor of the denominator; rational reconstruction supplies it.

use super::Accepted;
use super::assembly::assemble;
use super::denominators::Denominator;
use crate::algebra::{Division, NumberField, Polynomial};
use crate::arith::reconstruction::crt::Crt;
use crate::arith::reconstruction::fractions::reconstruct;
use crate::arith::reconstruction::lowest_terms::Fractions;
use crate::arith::univariate::{dot, multiplication_matrix};
use crate::error::Result;
use crate::modular::Plan;
use crate::runtime::Context;
use crate::tuning::lift::{MISSED_BITS, coordinates_in_task, rounded_prime_count};
use rug::Integer;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// The coordinates of this polynomial do not fit the denominator that was found for it.
pub struct WrongDenominator {
    pub element: usize,
}

pub(super) struct Reconstruction<'a> {
    pub number_field: &'a NumberField,
    pub plan: &'a Plan,
    pub accepted: &'a Accepted,
    pub margin: u32,
    pub context: Context<'a>,
}

/// What the coordinates of one polynomial are reconstructed with.
struct Tools<'a> {
    denominator: &'a Denominator,
    /// How many of the primes are needed, and their table.
    primes: usize,
    crt: &'a Crt<'a>,
    /// By the algebraic part of the denominator.
    division: Option<&'a Division>,
}

/// About the length of a coordinate. Dividing by an algebraic denominator brings in its norm.
fn coordinate_bits(denominator: &Denominator) -> usize {
    denominator.bits as usize * denominator.algebraic.len().max(1)
}

impl Reconstruction<'_> {
    pub fn polynomials(
        &self,
        denominators: &[Denominator],
    ) -> Result<std::result::Result<Vec<Polynomial>, WrongDenominator>> {
        let context = self.context;
        let _memory = context.reserve(self.bytes(denominators))?;
        // Polynomials share their tables as far as they can.
        let counts = self.prime_counts(denominators);
        let table = |&count: &usize| Ok((count, Crt::new(&self.accepted.fields[..count])));
        let tables = BTreeMap::from_iter(context.map(BTreeSet::from_iter(&counts), table)?);
        let algebraic = denominators.iter().filter(|it| !it.is_rational()).map(|it| &it.algebraic[..]);
        let division = |beta| Ok((beta, Division::new(self.number_field, beta, context)?));
        let divisions = BTreeMap::from_iter(context.map(BTreeSet::from_iter(algebraic), division)?);

        let polynomials = context.map(denominators.iter().enumerate(), |(element, denominator)| {
            let primes = counts[element];
            let division = divisions.get(&denominator.algebraic[..]);
            let polynomial =
                self.polynomial(element, &Tools { denominator, primes, crt: &tables[&primes], division })?;
            Ok(polynomial.ok_or(WrongDenominator { element }))
        })?;
        Ok(polynomials.into_iter().collect())
    }

    fn bytes(&self, denominators: &[Denominator]) -> usize {
        let bytes = |(element, denominator)| {
            let coordinates = self.plan.coordinates_of(element).len();
            let exponents = coordinates / self.plan.degree * self.plan.skeleton.width;
            coordinates * (60 + coordinate_bits(denominator) / 4) + exponents * size_of::<u32>()
        };
        denominators.iter().enumerate().map(bytes).sum()
    }

    /// How many primes each polynomial needs.
    fn prime_counts(&self, denominators: &[Denominator]) -> Vec<usize> {
        let mut bits = 0.0;
        let mut bits_so_far = Vec::new();
        for field in &self.accepted.fields {
            bits += f64::from(field.prime()).log2();
            bits_so_far.push(bits as u32);
        }
        let count = |denominator: &Denominator| {
            // A coordinate can be somewhat longer than the projections.
            let needed = denominator.bits + self.margin + 8;
            rounded_prime_count(bits_so_far.partition_point(|&bits| bits < needed) + 1).min(bits_so_far.len())
        };
        denominators.iter().map(count).collect()
    }

    fn polynomial(&self, element: usize, tools: &Tools<'_>) -> Result<Option<Polynomial>> {
        let all = self.plan.coordinates_of(element);
        let size = coordinates_in_task(coordinate_bits(tools.denominator)).next_multiple_of(self.plan.degree);
        let parts = self.context.map(all.clone().step_by(size), |start| {
            self.fractions(start..all.end.min(start + size), tools)
        })?;
        let parts: Option<Vec<Fractions>> = parts.into_iter().collect();
        Ok(parts.map(|parts| assemble(&self.plan.skeleton, element, self.plan.degree, parts)))
    }

    /// The coordinates of some consecutive terms.
    fn fractions(&self, coordinates: Range<usize>, tools: &Tools<'_>) -> Result<Option<Fractions>> {
        let residues = self.residues(coordinates, tools);
        let Some(cleared) = self.integers(&residues, tools)? else { return Ok(None) };
        let (cancellable, (numerators, denominator)) = match tools.division {
            Some(division) => {
                let quotients = division.apply(cleared, self.context)?;
                (division.cancellable(&quotients, self.context)?, quotients)
            }
            None => (cleared.1.clone(), cleared),
        };
        Fractions::in_lowest_terms(numerators, &denominator, &cancellable, self.context).map(Some)
    }

    /// For each coordinate of the polynomial times its algebraic denominator, the residues modulo the needed primes.
    fn residues(&self, coordinates: Range<usize>, tools: &Tools<'_>) -> Vec<u32> {
        let degree = self.plan.degree;
        let mut residues = vec![0; coordinates.len() * tools.primes];
        for (prime, &field) in self.accepted.fields[..tools.primes].iter().enumerate() {
            let image = &self.accepted.coordinates[prime][coordinates.clone()];
            let targets = residues[prime..].iter_mut().step_by(tools.primes);
            if tools.denominator.is_rational() {
                targets.zip(image).for_each(|(target, &coordinate)| *target = coordinate);
                continue;
            }
            let beta = tools.denominator.algebraic_residues(field);
            let rows = multiplication_matrix(field, &beta, &self.accepted.projections[prime].modulus);
            let columns: Vec<u32> =
                (0..degree).flat_map(|column| rows[column..].iter().step_by(degree)).copied().collect();
            let times_beta = |term| columns.chunks(degree).map(move |column| dot(field, 0, term, column));
            targets
                .zip(image.chunks(degree).flat_map(times_beta))
                .for_each(|(target, product)| *target = product);
        }
        residues
    }

    /// Short numerators, if there are any, and their denominator: the rational one, or a small multiple of it.
    fn integers(&self, residues: &[u32], tools: &Tools<'_>) -> Result<Option<(Vec<Integer>, Integer)>> {
        let modulus = tools.crt.modulus();
        // The projections have earned most of the trust already.
        let margin = self.margin * 2 / 3;
        let mut denominator = tools.denominator.rational.clone();
        let mut combiner = tools.crt.scaled(&denominator);
        let mut numerators: Vec<Integer> = Vec::with_capacity(residues.len() / tools.primes);
        for residues in residues.chunks(tools.primes) {
            if tools.primes > 1000 {
                self.context.check()?;
            }
            let is_zero = residues.iter().all(|&residue| residue == 0);
            let numerator = if is_zero { Integer::new() } else { combiner.combine(residues) };
            if numerator.significant_bits() + margin < modulus.significant_bits() {
                numerators.push(numerator);
                continue;
            }
            let Some((short, missed)) = reconstruct(&numerator, modulus, MISSED_BITS, margin / 2) else {
                return Ok(None);
            };
            numerators.iter_mut().for_each(|earlier| *earlier *= &missed);
            numerators.push(short);
            denominator *= missed;
            combiner = tools.crt.scaled(&denominator);
        }
        Ok(Some((numerators, denominator)))
    }
}
