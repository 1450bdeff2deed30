//! A lattice basis that stays LLL-reduced while congruences modulo primes cut the lattice down.
//!
//! The Gram–Schmidt data live in floating point and are updated, never recomputed from the long integers.
//! A sublattice that contains p times a reduced basis is conditioned no worse than about p, so one prime's
//! rounding errors amount to a change of the metric by about 2^-23, however long or unequal the rows are.
//! The rows are thus reduced for a metric close to the Euclidean one, which serves as well.
//!
//! Invariant: `pending · settled` is an exact basis. Floating point only chooses the row operations.

use super::field::prime::PrimeField;
use super::univariate::dot;
use crate::error::Result;
use crate::runtime::Context;
use rug::{Assign, Integer};

const LOVASZ_CONSTANT: f64 = 0.75;
const SIZE_REDUCED: f64 = 0.51;
/// Entries of the pending transformation stay below this.
const WORD_LIMIT: f64 = (1u64 << 62) as f64;
/// One prime moves a ratio by about 2^60, so ratios beyond this one need only be counted.
const GAP_UNIT: f64 = (1u128 << 127) as f64;
const SWAPS_PER_CHECK: usize = 1024;
/// Reducing after one prime takes fewer swaps than this for each pair of rows.
const SWAPS_PER_PAIR: usize = 1000;

/// What is known of one basis vector b_k.
#[derive(Clone, Copy, Debug)]
struct RowState {
    /// At least the largest entry in its row of the pending transformation, and below twice that.
    magnitude: f64,
    /// log2 of the product of the latest primes whose congruences it met by itself.
    confirmed_bits: f64,
}

/// |b*_k|² / |b*_(k-1)|², as `value · GAP_UNIT^gaps`.
#[derive(Clone, Copy, Debug)]
struct Ratio {
    value: f64,
    gaps: u64,
}

impl Ratio {
    fn normalise(&mut self) {
        while self.value.is_finite() && self.value > GAP_UNIT.powi(4) {
            (self.value, self.gaps) = (self.value / GAP_UNIT, self.gaps + 1);
        }
        while self.gaps > 0 && self.value < GAP_UNIT.powi(2) {
            (self.value, self.gaps) = (self.value * GAP_UNIT, self.gaps - 1);
        }
    }
}

/// A reduced basis of a lattice of integer vectors.
#[derive(Clone, Debug)]
pub struct ReducedBasis {
    /// The basis as it was when last settled.
    settled: Vec<Vec<Integer>>,
    /// The row operations since then, as a square matrix.
    pending: Vec<i64>,
    /// The Gram–Schmidt coefficients, below the diagonal of a square matrix.
    mu: Vec<f64>,
    /// The first and the last of these rank + 1 entries mean nothing; they spare the swaps a branch.
    ratios: Vec<Ratio>,
    states: Vec<RowState>,
    /// Integers kept for their allocations.
    spare: Vec<Integer>,
}

fn identity_matrix(rank: usize) -> Vec<i64> {
    (0..rank * rank).map(|i| i64::from(i % (rank + 1) == 0)).collect()
}

/// Rows `low < high` of a square matrix.
fn two_rows<T>(matrix: &mut [T], rank: usize, low: usize, high: usize) -> (&mut [T], &mut [T]) {
    let (before, after) = matrix.split_at_mut(high * rank);
    (&mut before[low * rank..][..rank], &mut after[..rank])
}

impl ReducedBasis {
    /// The standard basis of Z^rank.
    pub fn new(rank: usize) -> Self {
        Self {
            settled: (0..rank).map(|i| (0..rank).map(|j| Integer::from(i == j)).collect()).collect(),
            pending: identity_matrix(rank),
            mu: vec![0.0; rank * rank],
            ratios: vec![Ratio { value: 1.0, gaps: 0 }; rank + 1],
            states: vec![RowState { magnitude: 1.0, confirmed_bits: 0.0 }; rank],
            spare: Vec::new(),
        }
    }

    /// The same, where each vector carries a value that is linear in it. That is its last entry, and has no length.
    pub fn carrying(values: Vec<Integer>) -> Self {
        let mut basis = Self::new(values.len());
        basis.settled.iter_mut().zip(values).for_each(|(row, value)| row.push(value));
        basis
    }

    /// Divides each vector's value by a divisor of them all.
    pub fn divide_values(&mut self, divisor: u32) {
        self.settle();
        self.settled
            .iter_mut()
            .filter_map(|row| row.last_mut())
            .for_each(|value| value.div_exact_u_mut(divisor));
    }

    pub fn rank(&self) -> usize {
        self.states.len()
    }

    /// The basis vectors, roughly from short to long.
    pub fn rows(&mut self) -> &[Vec<Integer>] {
        self.settle();
        &self.settled
    }

    /// The basis vectors that met the latest congruences by themselves, over primes worth `bits` bits.
    pub fn confirmed_rows(&self, bits: u32) -> impl Iterator<Item = &[Integer]> {
        let confirmed = move |state: &RowState| state.confirmed_bits >= f64::from(bits.max(1));
        self.settled.iter().zip(&self.states).filter(move |(_, s)| confirmed(s)).map(|(row, _)| &row[..])
    }

    /// Passes to the vectors on which `count` linear forms vanish modulo p. `forms` is given a vector modulo
    /// p and writes their values. After an error the basis is exact, but may not be reduced.
    pub fn restrict(
        &mut self,
        field: PrimeField,
        count: usize,
        forms: impl Fn(&[u32], &mut [u32]),
        context: Context,
    ) -> Result<()> {
        let p = f64::from(field.prime());
        if self.states.iter().any(|state| state.magnitude * p * 4.0 > WORD_LIMIT) {
            self.settle();
        }
        let values = self.evaluate(field, count, forms);
        self.pass_to_kernel(field, count, values);
        let outcome = self.reduce(context);
        self.ratios.iter_mut().for_each(Ratio::normalise);
        if self.states.iter().any(|state| state.confirmed_bits > 0.0) {
            self.settle();
        }
        outcome
    }

    /// For each basis vector, the values of the forms followed by `rank` zeros.
    fn evaluate(&self, field: PrimeField, count: usize, forms: impl Fn(&[u32], &mut [u32])) -> Vec<u32> {
        let rank = self.rank();
        let (mut residues, mut values, mut by_form) = (Vec::new(), vec![0; count], vec![0; count * rank]);
        for (i, row) in self.settled.iter().enumerate() {
            residues.clear();
            residues.extend(row.iter().map(|x| field.reduce_integer(x)));
            forms(&residues, &mut values);
            values.iter().enumerate().for_each(|(j, &value)| by_form[j * rank + i] = value);
        }
        let mut table = Vec::with_capacity(rank * (count + rank));
        for i in 0..rank {
            residues.clear();
            residues.extend(self.pending[i * rank..][..rank].iter().map(|&x| {
                let residue = field.reduce(x.unsigned_abs());
                if x < 0 { field.neg(residue) } else { residue }
            }));
            table.extend(by_form.chunks_exact(rank).map(|form| dot(field, 0, &residues, form)));
            table.resize(table.len() + rank, 0);
        }
        table
    }

    /// Gaussian elimination from the short rows to the long, so that no row is mixed into a shorter one.
    /// Rows with a pivot are multiplied by p, and cancel the values of the others.
    fn pass_to_kernel(&mut self, field: PrimeField, count: usize, mut table: Vec<u32>) {
        let (rank, p) = (self.rank(), field.prime());
        let (width, bits) = (count + rank, f64::from(p).log2());
        let mut pivots: Vec<(usize, usize, u32)> = Vec::with_capacity(count);
        for k in 0..rank {
            let (earlier, rest) = table.split_at_mut(k * width);
            let row = &mut rest[..width];
            let satisfied = row.iter().all(|&value| value == 0);
            self.states[k].confirmed_bits =
                if satisfied { self.states[k].confirmed_bits + bits } else { 0.0 };
            row[count + k] = 1;
            for &(j, column, inverse) in &pivots {
                let factor = field.mul(field.neg(row[column]), inverse);
                for (x, &y) in row[column..].iter_mut().zip(&earlier[j * width..][column..=count + j]) {
                    *x = field.mul_add(factor, y, *x);
                }
            }
            match (0..count).find_map(|column| Some((k, column, field.inverse(row[column])?))) {
                Some(pivot) => pivots.push(pivot),
                None => {
                    for &(j, ..) in pivots.iter().filter(|pivot| row[count + pivot.0] != 0) {
                        let c = f64::from(row[count + j]);
                        self.subtract(k, j, if 2.0 * c > f64::from(p) { f64::from(p) - c } else { -c });
                    }
                }
            }
        }
        pivots.iter().for_each(|&(k, ..)| self.scale(k, p));
    }

    fn scale(&mut self, k: usize, factor: u32) {
        let (rank, x) = (self.rank(), f64::from(factor));
        if self.states[k].magnitude * x > WORD_LIMIT {
            self.settle();
        }
        self.states[k].magnitude *= x;
        self.pending[k * rank..][..rank].iter_mut().for_each(|entry| *entry *= i64::from(factor));
        self.mu[k * rank..][..k].iter_mut().for_each(|mu| *mu *= x);
        (k + 1..rank).for_each(|i| self.mu[i * rank + k] /= x);
        self.ratios[k].value *= x * x;
        self.ratios[k + 1].value /= x * x;
    }

    /// b_k ← b_k − x b_j, for j < k and an integer x of at most 51 bits.
    #[inline]
    fn subtract(&mut self, k: usize, j: usize, x: f64) {
        let rank = self.rank();
        if self.states[k].magnitude + x.abs() * self.states[j].magnitude > WORD_LIMIT {
            self.settle();
        }
        let (source, target) = two_rows(&mut self.pending, rank, j, k);
        let (multiplier, mut magnitude) = (x as i64, 0);
        for (entry, &other) in target.iter_mut().zip(&*source) {
            *entry -= multiplier * other;
            magnitude |= entry.abs();
        }
        let (source, target) = two_rows(&mut self.mu, rank, j, k);
        target.iter_mut().zip(&source[..j]).for_each(|(mu, other)| *mu -= x * other);
        target[j] -= x;
        let confirmed_bits = self.states[k].confirmed_bits.min(self.states[j].confirmed_bits);
        self.states[k] = RowState { magnitude: magnitude as f64, confirmed_bits };
    }

    #[inline]
    fn size_reduce(&mut self, k: usize, j: usize) {
        // Adding this rounds to an integer, without the library call of `round`.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        let mu = self.mu[k * self.rank() + j];
        if mu.abs() > SIZE_REDUCED {
            self.subtract(k, j, (mu.clamp(-ROUNDER / 4.0, ROUNDER / 4.0) + ROUNDER) - ROUNDER);
        }
    }

    /// Exchanges b_(k-1) and b_k, which multiplies |b*_(k-1)|² by `shrink`.
    #[inline]
    fn swap(&mut self, k: usize, shrink: f64) {
        let (rank, grow) = (self.rank(), shrink.recip());
        self.states.swap(k - 1, k);
        let (low, high) = two_rows(&mut self.pending, rank, k - 1, k);
        low.iter_mut().zip(high).for_each(|(a, b)| std::mem::swap(a, b));
        let (low, high) = two_rows(&mut self.mu, rank, k - 1, k);
        low[..k - 1].iter_mut().zip(&mut *high).for_each(|(a, b)| std::mem::swap(a, b));
        let (old, new) = (high[k - 1], high[k - 1] * grow);
        high[k - 1] = new;
        for i in k + 1..rank {
            let pair = &mut self.mu[i * rank + k - 1..][..2];
            let second = pair[0] - old * pair[1];
            (pair[0], pair[1]) = (pair[1] + new * second, second);
        }
        self.ratios[k - 1].value *= shrink;
        self.ratios[k].value *= grow * grow;
        self.ratios[k + 1].value *= shrink;
    }

    fn reduce(&mut self, context: Context) -> Result<()> {
        let rank = self.rank();
        let (mut k, mut swaps) = (1, 0);
        while k < rank && swaps < SWAPS_PER_PAIR * rank * rank {
            self.size_reduce(k, k - 1);
            let mu = self.mu[k * rank + k - 1];
            let shrink = self.ratios[k].value + mu * mu;
            if shrink < LOVASZ_CONSTANT {
                self.swap(k, shrink);
                (k, swaps) = ((k - 1).max(1), swaps + 1);
                if swaps % SWAPS_PER_CHECK == 0 {
                    context.check()?;
                }
            } else {
                (0..k - 1).rev().for_each(|j| self.size_reduce(k, j));
                k += 1;
            }
        }
        Ok(())
    }

    /// Applies the pending transformation to the long integers.
    #[cold]
    fn settle(&mut self) {
        let rank = self.rank();
        self.spare.resize(rank, Integer::new());
        for column in 0..self.settled.first().map_or(0, Vec::len) {
            for (sum, multipliers) in self.spare.iter_mut().zip(self.pending.chunks_exact(rank)) {
                sum.assign(0);
                for (row, &x) in self.settled.iter().zip(multipliers).filter(|&(_, &x)| x != 0) {
                    *sum += &row[column] * x;
                }
            }
            for (row, sum) in self.settled.iter_mut().zip(&mut self.spare) {
                std::mem::swap(&mut row[column], sum);
            }
        }
        self.pending = identity_matrix(rank);
        self.states.iter_mut().for_each(|state| state.magnitude = 1.0);
    }

    /// Keeps the first `rank` basis vectors.
    pub fn truncate(&mut self, rank: usize) {
        self.settle();
        self.mu =
            self.mu.chunks_exact(self.rank()).take(rank).flat_map(|row| &row[..rank]).copied().collect();
        self.pending = identity_matrix(rank);
        self.settled.truncate(rank);
        self.states.truncate(rank);
        self.ratios.truncate(rank + 1);
    }

    /// Passes from L to L × Z. In the metric, the squared length of the first basis vector of L is `ratio`
    /// times that of the new unit vector, and `ratio` is at least 1.
    pub fn add_coordinate(&mut self, ratio: f64) {
        self.settle();
        let (rank, width) = (self.rank(), self.settled[0].len());
        self.settled.iter_mut().for_each(|row| row.push(Integer::new()));
        self.settled.insert(0, (0..=width).map(|j| Integer::from(j == width)).collect());
        let shifted = self.mu.chunks_exact(rank).flat_map(|row| [0.0].iter().chain(row));
        self.mu = std::iter::repeat_n(&0.0, rank + 1).chain(shifted).copied().collect();
        self.pending = identity_matrix(rank + 1);
        self.states.insert(0, RowState { magnitude: 1.0, confirmed_bits: 0.0 });
        self.ratios[0] = Ratio { value: ratio, gaps: 0 };
        self.ratios.insert(0, Ratio { value: 1.0, gaps: 0 });
    }
}

/// The exact Gram determinants of the first 0, 1, 2, … of these independent rows, under `inner_product`.
/// Successive quotients are the squared Gram–Schmidt lengths.
pub fn gram_determinants(
    rows: &[Vec<Integer>],
    inner_product: impl Fn(&[Integer], &[Integer]) -> Integer,
) -> Vec<Integer> {
    let mut determinants = vec![Integer::from(1)];
    let mut minors: Vec<Vec<Integer>> = Vec::new();
    for (k, row) in rows.iter().enumerate() {
        let mut current: Vec<Integer> = Vec::with_capacity(k + 1);
        for (j, other) in rows[..=k].iter().enumerate() {
            let mut minor = inner_product(row, other);
            for (i, (a, b)) in current.iter().zip(minors.get(j).unwrap_or(&current)).enumerate() {
                minor *= &determinants[i + 1];
                minor -= a * b;
                minor.div_exact_mut(&determinants[i]);
            }
            current.push(minor);
        }
        determinants.extend(current.pop());
        minors.push(current);
    }
    determinants
}

pub fn inner_product(a: &[Integer], b: &[Integer]) -> Integer {
    a.iter().zip(b).fold(Integer::new(), |sum, (x, y)| sum + x * y)
}
