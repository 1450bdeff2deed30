//! The values of fractions in the lanes. The parameters are put in one after another, so points that differ only in the last
//! ones share the earlier work.

use crate::algebra::{Factored, Polynomial, distinct_factors};
use crate::arith::field::prime::PrimeField;
use crate::error::Result;
use crate::f4::Replayer;
use crate::f4::trace::Placement;
use crate::quotient::{Lanes, Vector};
use crate::runtime::Context;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// The coefficients of some polynomials, as a straight-line program on their parts.
///
/// Its entries are the values of the parts, the products that lead to that of all factors, the inverse of that, and then the
/// products that lead to the coefficients. So a point takes one inversion.
pub struct Coefficients<'a> {
    pub parameters: usize,
    /// The distinct factors, and then the numerators.
    parts: Vec<&'a Polynomial>,
    factors: usize,
    before_inverse: Vec<[u32; 2]>,
    after_inverse: Vec<[u32; 2]>,
    /// For each term of each polynomial, its entry.
    entries: Vec<Vec<u32>>,
}

/// An order in which to put in the parameters.
pub struct Substitution {
    /// The terms of all parts, so sorted that those which differ only in the next parameter are neighbours.
    terms: Vec<u32>,
    pub levels: Vec<Level>,
}

pub struct Level {
    pub parameter: usize,
    /// Those that occur, ascending.
    exponents: Vec<u32>,
    /// For each term, the index of its exponent.
    choices: Vec<u32>,
    /// Where each run of terms ends that becomes one.
    ends: Vec<u32>,
}

impl<'a> Coefficients<'a> {
    pub fn new(polynomials: &'a [Polynomial], parameters: usize) -> Self {
        let factors = distinct_factors(polynomials);
        let index_of = FxHashMap::from_iter(factors.iter().copied().zip(0usize..));
        let fractions = || polynomials.iter().flat_map(Polynomial::fractions);
        let parts = Vec::from_iter(
            factors.iter().copied().chain(fractions().map(|it| &it.numerator)).map(|it| &**it),
        );

        // Entry i of `prefixes` is the product of the factors up to i.
        let (mut prefixes, mut before_inverse) = (vec![0], Vec::new());
        for factor in 1..factors.len() {
            before_inverse.push([prefixes[factor - 1], factor as u32]);
            prefixes.push((parts.len() + factor - 1) as u32);
        }
        let (first, mut after_inverse) = (parts.len() + before_inverse.len() + 1, Vec::new());
        let mut multiply = |a: u32, b: u32| {
            after_inverse.push([a, b]);
            (first + after_inverse.len() - 1) as u32
        };
        let mut inverses = vec![first as u32 - 1; factors.len()];
        for factor in (1..factors.len()).rev() {
            let of_prefix = inverses[factor];
            (inverses[factor], inverses[factor - 1]) =
                (multiply(of_prefix, prefixes[factor - 1]), multiply(of_prefix, factor as u32));
        }
        let mut known: FxHashMap<&Factored, Option<u32>> = FxHashMap::default();
        let mut all = Vec::new();
        for (fraction, numerator) in fractions().zip(factors.len() as u32..) {
            let inverse = *known.entry(&fraction.denominator).or_insert_with(|| {
                let mut product = None;
                for (factor, exponent) in fraction.denominator.powers() {
                    let base = inverses[index_of[factor]];
                    let power = (0..exponent.ilog2()).rev().fold(base, |power, bit| {
                        let square = multiply(power, power);
                        if exponent >> bit & 1 == 1 { multiply(square, base) } else { square }
                    });
                    product = Some(product.map_or(power, |product| multiply(product, power)));
                }
                product
            });
            all.push(inverse.map_or(numerator, |inverse| multiply(numerator, inverse)));
        }
        let mut all = all.into_iter();
        let entries = polynomials.iter().map(|it| all.by_ref().take(it.len()).collect()).collect();
        Self { parameters, parts, factors: factors.len(), before_inverse, after_inverse, entries }
    }

    /// The number of terms in all parts.
    pub fn terms(&self) -> usize {
        self.parts.iter().map(|part| part.len()).sum()
    }

    /// Those of the longest part.
    pub fn most_terms(&self) -> usize {
        self.parts.iter().map(|part| part.len()).max().unwrap_or(0)
    }

    /// About that of a point's last parameter and its program, in products.
    pub fn cost_of_point(&self, substitution: &Substitution) -> f64 {
        let last = substitution.levels.last().map_or(0, |level| level.choices.len());
        (last + 8 * (self.parts.len() + self.after_inverse.len())) as f64
    }

    /// The coordinates of all terms of all parts; `None` if the prime divides a denominator of one.
    pub fn residues(&self, field: PrimeField) -> Option<Vec<u32>> {
        Some(self.parts.iter().map(|part| part.residues(field)).collect::<Option<Vec<_>>>()?.concat())
    }

    /// The same with `root` put in for a.
    pub fn at_root(&self, field: PrimeField, root: u32) -> Option<Vec<u32>> {
        Some(
            self.parts
                .iter()
                .map(|part| part.evaluate_coefficients(field, root))
                .collect::<Option<Vec<_>>>()?
                .concat(),
        )
    }

    /// `order` has all parameters.
    pub fn substitution(&self, order: &[usize], context: Context<'_>) -> Result<Substitution> {
        let mut memory = context.reserve(96 * self.terms())?;
        let terms = self
            .parts
            .iter()
            .enumerate()
            .flat_map(|(index, part)| part.monomials().map(move |it| (index, it)));
        let mut terms = Vec::from_iter(terms.zip(0u32..));
        let last_difference = |a: &[u32], b: &[u32]| order.iter().rposition(|&it| a[it] != b[it]);
        context.sort(&mut terms, &|((part, a), _), ((other, b), _)| {
            let compare = |position: usize| a[order[position]].cmp(&b[order[position]]);
            part.cmp(other).then_with(|| last_difference(a, b).map_or(Ordering::Equal, compare))
        })?;
        // Each monomial, and the level at which it joins the one before it.
        let with_level = |(index, &((part, monomial), _)): (usize, &((usize, &'a [u32]), u32))| {
            let before = terms[..index].last().filter(|((other, _), _)| *other == part);
            (monomial, before.and_then(|((_, other), _)| last_difference(monomial, other)))
        };
        let mut left = Vec::from_iter(terms.iter().enumerate().map(with_level));
        let mut levels = Vec::new();
        for (level, &parameter) in order.iter().enumerate() {
            context.check()?;
            memory.grow(12 * left.len())?;
            let mut exponents = Vec::from_iter(left.iter().map(|(monomial, _)| monomial[parameter]));
            exponents.sort_unstable();
            exponents.dedup();
            exponents.shrink_to_fit();
            let choice = |(monomial, _): &(&[u32], _)| {
                exponents.partition_point(|&it| it < monomial[parameter]) as u32
            };
            let choices = left.iter().map(choice).collect();
            let stays = |(_, own): &(_, Option<usize>)| *own != Some(level);
            let ends = (1..=left.len())
                .filter(|&end| left.get(end).is_none_or(stays))
                .map(|end| end as u32)
                .collect();
            levels.push(Level { parameter, choices, ends, exponents });
            left.retain(stays);
        }
        Ok(Substitution { terms: terms.into_iter().map(|(_, index)| index).collect(), levels })
    }

    /// All entries, from the values of the parts. Rejects the members at which a factor vanishes.
    pub fn finish(&self, lanes: &mut Lanes<'_, '_>, parts: Vector) -> Result<Vector> {
        if self.factors == 0 {
            return Ok(parts);
        }
        let inverse = self.parts.len() + self.before_inverse.len();
        let mut entries = parts.part(0..inverse + 1 + self.after_inverse.len());
        lanes.multiply_entries(&mut entries, self.parts.len(), &self.before_inverse)?;
        let value = lanes.inverse(&entries, if self.factors == 1 { 0 } else { inverse - 1 })?;
        entries.set(inverse, &value, 0);
        lanes.multiply_entries(&mut entries, inverse + 1, &self.after_inverse)?;
        Ok(entries)
    }

    /// Fills the slots of the polynomials. Where one has more terms than positions, its first are left out.
    pub fn load(
        &self,
        replayer: &mut Replayer<'_, '_>,
        placements: &[Placement],
        entries: &Vector,
    ) -> Result<()> {
        for (own, placement) in self.entries.iter().zip(placements) {
            let own = &own[own.len() - placement.positions.len()..];
            replayer.load(placement, |register, term| entries.register(register)[own[term] as usize])?;
        }
        Ok(())
    }
}

impl Substitution {
    pub fn bytes(&self) -> usize {
        let entries = |level: &Level| level.exponents.len() + level.choices.len() + level.ends.capacity();
        4 * (self.terms.len() + self.levels.iter().map(entries).sum::<usize>())
            + size_of_val(&self.levels[..])
    }

    /// The terms, from the [residues](Coefficients::residues) of each member.
    pub fn start(&self, lanes: &mut Lanes<'_, '_>, residues: &[&[u32]]) -> Result<Vector> {
        lanes.make_room(2 * self.terms.len())?;
        let degree = residues[0].len() / self.terms.len().max(1);
        lanes.of_coordinates(self.terms.len(), |member, index| {
            &residues[member][self.terms[index] as usize * degree..][..degree]
        })
    }
}

impl Level {
    /// The terms that are left when the parameter has a value in each member.
    pub fn substitute(
        &self,
        lanes: &mut Lanes<'_, '_>,
        terms: &Vector,
        value: impl Fn(usize) -> (PrimeField, u32),
    ) -> Result<Vector> {
        let (mut own, mut power) = (value(0), 1);
        let powers = lanes.scalars(self.exponents.len(), |member, index| {
            if index == 0 {
                (own, power) = (value(member), 1);
            }
            let (field, base) = own;
            let gap = self.exponents[index] - index.checked_sub(1).map_or(0, |before| self.exponents[before]);
            power = field.mul(power, if gap == 1 { base } else { field.pow(base, gap.into()) });
            power
        });
        lanes.weighted_sums(terms, &powers, &self.choices, &self.ends)
    }
}
