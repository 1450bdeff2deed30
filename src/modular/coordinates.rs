//! The last stage of the lift: every coordinate by Chinese remaindering, then to lowest terms.
//!
//! With its denominator known a coordinate is an integer, and needs only as many primes as it is long.
//! The witnesses can miss a small factor of the denominator; rational reconstruction supplies it.

use crate::algebra::Polynomial;
use crate::arith::crt::Crt;
use crate::arith::fractions::{Canceller, reconstruct};
use crate::arith::prime_field::PrimeField;
use crate::error::Result;
use crate::f4::Skeleton;
use crate::runtime::Context;
use rug::Integer;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::ops::Range;

/// The most bits of a factor that the witnesses may have missed.
const MISSED_BITS: u32 = 40;

/// The coordinates that are brought to lowest terms together.
const RUN: usize = 96;

/// The common denominator of a polynomial's coordinates, as far as its witnesses show.
pub struct Denominator {
    pub value: Integer,
    /// A bound on the length of the numerators.
    bits: u32,
}

impl Denominator {
    /// From a nonzero multiple of the denominator, followed by the witnesses times it.
    pub fn from_relation(mut relation: Vec<Integer>) -> Self {
        let content = relation.iter().fold(Integer::new(), |content, entry| content.gcd(entry));
        relation.iter_mut().for_each(|entry| entry.div_exact_mut(&content));
        let bits = relation[1..].iter().map(Integer::significant_bits).max().unwrap_or(0);
        Self { value: relation.swap_remove(0).abs(), bits }
    }
}

/// The primes, the image modulo each, and where each polynomial lies in an image.
pub type Images<'a> = (&'a [PrimeField], &'a [Vec<u32>], &'a [usize]);

/// Consecutive coordinates in lowest terms.
#[derive(Default)]
struct Fractions {
    numerators: Vec<Integer>,
    indices: Vec<u32>,
    denominators: Vec<Integer>,
}

/// The polynomials, or the first one whose coordinates do not fit its denominator.
pub fn reconstruct_all(
    skeleton: &Skeleton,
    degree: usize,
    (fields, images, offsets): Images<'_>,
    denominators: &[Denominator],
    margin: u32,
    context: Context<'_>,
) -> Result<std::result::Result<Vec<Polynomial>, usize>> {
    let sizes = denominators.iter().zip(offsets.windows(2)).map(|(d, span)| {
        (span[1] - span[0]) * (60 + d.bits as usize / 4) + (span[1] - span[0]) / degree * 4 * skeleton.width
    });
    let _memory = context.reserve(sizes.sum())?;
    let bits_so_far = fields.iter().scan(0.0, |bits, field| {
        *bits += f64::from(field.prime()).log2();
        Some(*bits as u32)
    });
    let bits_so_far: Vec<u32> = bits_so_far.collect();
    let primes_for = |d: &Denominator| {
        let count = bits_so_far.partition_point(|&bits| bits < d.bits + margin + 8) + 1;
        // Rounding up lets polynomials share their tables.
        count.next_multiple_of(2.max(count.next_power_of_two() / 32)).min(fields.len())
    };
    let counts: BTreeMap<usize, ()> = denominators.iter().map(|d| (primes_for(d), ())).collect();
    let tables = context.map(counts.into_keys(), |count| Ok((count, Crt::new(&fields[..count]))))?;
    let tables: BTreeMap<usize, Crt<'_>> = tables.into_iter().collect();

    let polynomials = context.map(denominators.iter().enumerate(), |(element, denominator)| {
        let (count, end) = (primes_for(denominator), offsets[element + 1]);
        let size = (4_000_000 / (count * count + 100)).clamp(4, 4096);
        let parts = context.map((offsets[element]..end).step_by(size), |start| {
            let span = start..end.min(start + size);
            Ok(reconstruct_span(
                &tables[&count],
                &images[..count],
                span,
                denominator.value.clone(),
                margin * 2 / 3,
            ))
        })?;
        Ok(parts
            .into_iter()
            .collect::<Option<Vec<_>>>()
            .map(|parts| assemble(skeleton, element, degree, parts)))
    })?;
    Ok(polynomials.into_iter().enumerate().map(|(element, polynomial)| polynomial.ok_or(element)).collect())
}

fn reconstruct_span(
    crt: &Crt<'_>,
    images: &[Vec<u32>],
    span: Range<usize>,
    mut denominator: Integer,
    margin: u32,
) -> Option<Fractions> {
    let mut residues = vec![0; span.len() * images.len()];
    for (prime, image) in images.iter().enumerate() {
        residues[prime..]
            .iter_mut()
            .step_by(images.len())
            .zip(&image[span.clone()])
            .for_each(|(to, from)| *to = *from);
    }
    let mut combiner = crt.scaled(&denominator);
    let mut numerators: Vec<Integer> = Vec::with_capacity(span.len());
    for residues in residues.chunks(images.len()) {
        let is_zero = residues.iter().all(|&residue| residue == 0);
        let mut numerator = if is_zero { Integer::new() } else { combiner.combine(residues) };
        if numerator.significant_bits() + margin >= crt.modulus().significant_bits() {
            let factor;
            (numerator, factor) = reconstruct(&numerator, crt.modulus(), MISSED_BITS, margin / 2)?;
            numerators.iter_mut().chain([&mut denominator]).for_each(|number| *number *= &factor);
            combiner = crt.scaled(&denominator);
        }
        numerators.push(numerator);
    }
    Some(lowest_terms(numerators, &denominator))
}

fn lowest_terms(mut numerators: Vec<Integer>, denominator: &Integer) -> Fractions {
    let mut fractions = Fractions { denominators: vec![Integer::from(1)], ..Fractions::default() };
    let mut index_of: FxHashMap<Integer, u32> = FxHashMap::default();
    let canceller = Canceller::new(denominator);
    for run in numerators.chunks_mut(RUN) {
        canceller.cancel(run, |divisor| {
            fractions.indices.push(divisor.map_or(0, |divisor| {
                index_of.get(divisor).copied().unwrap_or_else(|| {
                    fractions.denominators.push(denominator.div_exact_ref(divisor).into());
                    *index_of.entry(divisor.clone()).or_insert(fractions.denominators.len() as u32 - 1)
                })
            }));
        });
    }
    Fractions { numerators, ..fractions }
}

/// Puts the lead in front, joins the tables of denominators, and leaves out terms that came to zero.
fn assemble(skeleton: &Skeleton, element: usize, degree: usize, parts: Vec<Fractions>) -> Polynomial {
    let count = skeleton.supports[element].len() * degree;
    let (mut numerators, mut indices) = (Vec::with_capacity(count), Vec::with_capacity(count));
    numerators.extend((0..degree).map(|power| Integer::from(power == 0)));
    indices.resize(degree, 0);
    let mut index_of: FxHashMap<Integer, u32> = [(Integer::from(1), 0)].into_iter().collect();
    for part in parts {
        let renumber = |denominator| {
            let next = index_of.len() as u32;
            *index_of.entry(denominator).or_insert(next)
        };
        let numbers: Vec<u32> = part.denominators.into_iter().map(renumber).collect();
        indices.extend(part.indices.into_iter().map(|index| numbers[index as usize]));
        numerators.extend(part.numerators);
    }
    let mut denominators = vec![Integer::new(); index_of.len()];
    index_of.into_iter().for_each(|(denominator, index)| denominators[index as usize] = denominator);

    let present: Vec<bool> =
        numerators.chunks(degree).map(|term| term.iter().any(|n| !n.is_zero())).collect();
    let mut exponents = Vec::with_capacity(present.len() * skeleton.width);
    skeleton
        .monomials_of(element)
        .zip(&present)
        .filter(|term| *term.1)
        .for_each(|term| exponents.extend(term.0));
    if present.contains(&false) {
        let flags = || present.iter().flat_map(|&present| std::iter::repeat_n(present, degree));
        numerators =
            numerators.into_iter().zip(flags()).filter(|entry| entry.1).map(|entry| entry.0).collect();
        indices = indices.into_iter().zip(flags()).filter(|entry| entry.1).map(|entry| entry.0).collect();
    }
    Polynomial::from_parts((skeleton.width, degree), exponents, numerators, indices, denominators)
}
