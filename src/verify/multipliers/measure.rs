//! Shows that a row has the remainder zero, from the length of its multipliers: "Measured multipliers" in `docs/guarantees.md`.
//!
//! Times its *scale* D, a polynomial has integer coordinates. A row's *denominator* E is a positive integer for which each
//! multiplier, times E/D, is congruent to an element with short integer coordinates. Invariant: however E was found, only what is
//! then measured counts.

use crate::algebra::{NumberField, Polynomial};
use crate::arith::field::prime::PrimeField;
use crate::arith::kernel::{Kernel, LANES, dispatch};
use crate::arith::lanes::Batch;
use crate::arith::reconstruction::crt::Crt;
use crate::arith::reconstruction::mixed_radix::{Block, MixedRadix, NUMBERS};
use crate::error::Result;
use crate::f4::Multipliers;
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::runtime::{Context, Memory};
use crate::verify::denominators::highest_power;
use crate::verify::logarithm::{LOG_ZERO, log_above, log_count, log_of_sum, log_range};
use crate::verify::sizes::root_bound;
use rug::Integer;
use rug::ops::Pow;

/// What is known of the polynomial in each slot.
pub struct Scales {
    pub values: Vec<Integer>,
    /// At least the logarithm of the sum of the absolute values of its coefficients and of 1, times its scale.
    sizes: Vec<i64>,
    /// What Lemma 1 asks beyond the coordinates of a multiplier, the size of its slot and the number of summands.
    allowance: i64,
}

/// Measures the multipliers that some batches give.
pub struct Ruler<'a> {
    kernel: Kernel,
    scales: &'a Scales,
    degree: usize,
    /// Ascending.
    fields: Vec<PrimeField>,
    /// For each of those, its batch and its first lane there.
    places: Vec<(usize, usize)>,
    /// The lanes of each batch.
    widths: Vec<usize>,
    radix: MixedRadix,
    /// For each t, at least the logarithm of the product of the first t primes.
    logarithms: Vec<i64>,
    /// At most that of the product of all.
    modulus: i64,
    blocks: Vec<Block>,
    context: Context<'a>,
    _memory: Memory<'a>,
}

/// Where a coordinate of a multiplier lies among those of some rows.
#[derive(Clone, Copy, Default)]
struct Coordinate {
    pivot: usize,
    /// The multiplier's index, with the rows of one pivot side by side.
    element: usize,
    power: usize,
}

impl Scales {
    /// For the slots from 1 on: each polynomial, its common denominator, and the sizes of its coefficients.
    pub fn new<'p>(
        field: &NumberField,
        slots: impl Iterator<Item = (&'p Polynomial, &'p Integer, &'p [i64])>,
    ) -> Self {
        let degree = field.degree();
        let leading = &field.minimal_polynomial()[degree];
        let (mut values, mut sizes) = (vec![Integer::from(1)], vec![0]);
        for (polynomial, denominator, coefficients) in slots {
            // The power of ℓ is that of Lemma 3.
            let scale = leading.clone().pow(highest_power(polynomial, degree) as u32) * denominator;
            sizes.push(log_range(&scale).end() + log_of_sum(coefficients.iter().copied().chain([0])));
            values.push(scale);
        }
        let powers = degree as i64 - 1;
        let of_element = log_count(degree) + powers * root_bound(field).max(0);
        Self { values, sizes, allowance: of_element + powers.min(1) * 2 * log_above(leading) }
    }

    pub fn bytes(&self) -> usize {
        self.values.iter().map(|it| 40 + it.capacity() / 8).sum()
    }

    /// About the least logarithm of a product of primes that can prove a row which takes all pivots.
    pub fn least_need(&self, matrix: &Matrix) -> i64 {
        let greatest = matrix.pivots.iter().map(|pivot| self.sizes[pivot.slot]).max().unwrap_or(0);
        greatest + self.allowance + log_count(matrix.pivots.len() + 1)
    }
}

impl<'a> Ruler<'a> {
    /// The primes of the batches must be distinct.
    pub fn new(
        kernel: Kernel,
        scales: &'a Scales,
        batches: &[&Batch<'_>],
        context: Context<'a>,
    ) -> Result<Self> {
        let mut primes = Vec::new();
        for (index, batch) in batches.iter().enumerate() {
            primes.extend(
                batch.primes.iter().zip(&batch.lanes).map(|(it, lanes)| (it.field, (index, lanes.start))),
            );
        }
        primes.sort_by_key(|(field, _)| field.prime());
        let (fields, places): (Vec<PrimeField>, _) = primes.into_iter().unzip();
        let _memory = context.reserve(fields.len() * (4 * fields.len() + 1000))?;
        let (mut product, mut logarithms) = (Integer::from(1), vec![0]);
        for field in &fields {
            product *= field.prime();
            logarithms.push(*log_range(&product).end());
        }
        Ok(Self {
            kernel,
            scales,
            degree: batches[0].degree(),
            widths: batches.iter().map(|batch| batch.registers() * LANES).collect(),
            radix: MixedRadix::new(fields.clone(), context)?,
            modulus: *log_range(&product).start(),
            blocks: vec![Block::default(); fields.len()],
            fields,
            places,
            logarithms,
            context,
            _memory,
        })
    }

    pub fn batches(&self) -> usize {
        self.widths.len()
    }

    /// `rows` have reduced to zero modulo each batch, with these multipliers. If that shows that they do over K, this gives their
    /// denominator, which is a multiple of the positive `guess`.
    pub fn denominator(
        &mut self,
        rows: &[Row],
        multipliers: &[Multipliers<'_>],
        guess: &Integer,
    ) -> Result<Option<Integer>> {
        let (scales, pivots) = (self.scales, &multipliers[0].pivots);
        if multipliers.len() != self.batches() || multipliers.iter().any(|other| other.pivots != *pivots) {
            return Ok(None);
        }
        let mut denominator = rows.iter().fold(guess.clone(), |it, row| it.lcm(&scales.values[row.slot]));
        self.radix.set_scale(&denominator);
        // No summand may be as large as the limit. A row is one too, with the multiplier 1.
        let limit = self.modulus - scales.allowance - log_count(pivots.len() + 1);
        let of_row = |row: &Row| {
            log_range(&denominator).end() - log_range(&scales.values[row.slot]).start()
                + scales.sizes[row.slot]
        };
        let mut greatest = rows.iter().map(of_row).fold(LOG_ZERO, i64::max);
        let (mut next, mut blocks_done) = (Coordinate::default(), 0usize);
        while greatest < limit && next.pivot < pivots.len() {
            blocks_done += 1;
            if blocks_done.is_multiple_of(1 + 4096 / self.fields.len()) {
                self.context.check()?;
            }
            let (coordinates, after) = self.block_from(next, rows.len(), pivots.len());
            self.gather(&coordinates, multipliers);
            let lengths = dispatch!(self.kernel, simd => self.radix.lengths(simd, &mut self.blocks));
            let sizes: [i64; NUMBERS] = std::array::from_fn(|lane| {
                self.logarithms[lengths[lane] as usize] + scales.sizes[pivots[coordinates[lane].pivot].1]
            });
            let Some(lane) = sizes.iter().position(|&size| size >= limit) else {
                (greatest, next) = (sizes.into_iter().fold(greatest, i64::max), after);
                continue;
            };
            let factor = self.missing_factor(coordinates[lane], multipliers, &denominator);
            if factor == 1 {
                return Ok(None);
            }
            // The earlier multipliers grow by it, and the block is measured again.
            greatest += log_range(&factor).end();
            denominator *= factor;
            self.radix.set_scale(&denominator);
        }
        Ok((greatest < limit).then_some(denominator))
    }

    /// The next coordinates, and the one after them. The last is repeated if they run out.
    fn block_from(
        &self,
        mut next: Coordinate,
        rows: usize,
        pivots: usize,
    ) -> ([Coordinate; NUMBERS], Coordinate) {
        let mut last = next;
        let block = std::array::from_fn(|_| {
            if next.pivot < pivots {
                last = next;
                next.power += 1;
                if next.power == self.degree {
                    (next.element, next.power) = (next.element + 1, 0);
                    next.pivot += usize::from(next.element == (next.pivot + 1) * rows);
                }
            }
            last
        });
        (block, next)
    }

    fn gather(&mut self, coordinates: &[Coordinate; NUMBERS], multipliers: &[Multipliers<'_>]) {
        for (block, &(batch, first_lane)) in self.blocks.iter_mut().zip(&self.places) {
            let (lanes, width) =
                (&multipliers[batch].coordinates.as_flattened()[first_lane..], self.widths[batch]);
            for (register, coordinates) in block.iter_mut().zip(coordinates.as_chunks::<LANES>().0) {
                register.0 = coordinates.map(|it| lanes[it.element * width + it.power]);
            }
        }
    }

    /// If the earlier multipliers are right, this one times the denominator is a short integer. So only the scale can leave a
    /// fraction.
    fn missing_factor(
        &self,
        at: Coordinate,
        multipliers: &[Multipliers<'_>],
        denominator: &Integer,
    ) -> Integer {
        let residue = |&(batch, first_lane): &(usize, usize)| {
            multipliers[batch].coordinates.as_flattened()
                [at.element * self.widths[batch] + first_lane + at.power]
        };
        let scale = &self.scales.values[multipliers[0].pivots[at.pivot].1];
        let residues = &Vec::from_iter(self.places.iter().map(residue));
        let integer = Crt::new(&self.fields).scaled(&Integer::from(denominator * scale)).combine(residues);
        scale.div_exact_ref(&integer.gcd(scale)).into()
    }
}
