//! The few operations on [`Vector`]s that all else here is made of. Only they and those of `entrywise.rs` know the instruction set.
//!
//! Invariant: the lanes of a rejected prime decide nothing. Once no prime is left, the work ends with an error, which the
//! replay takes for those rejections.

use super::vector::{Run, Vector};
use crate::arith::kernel::{
    BLOCK_ROWS, BlockColumn, Kernel, LANES, Residues, Simd, Sums, dispatch, multiply_block, sum_of_products,
};
use crate::error::{Error, ErrorKind, Result};
use crate::f4::{Elements, Poll, Rejection};
use crate::runtime::{Context, Memory};

pub struct Lanes<'r, 'a> {
    pub(super) kernel: Kernel,
    pub(super) elements: &'r mut Elements<'a>,
    /// One for each row of a block and register. They are zero between operations.
    pub(super) sums: Vec<[Sums; 1]>,
    /// The prime of each lane, or zero if it has none or that was rejected.
    primes: Vec<[u32; LANES]>,
    pub(super) poll: Poll<'r>,
    memory: Memory<'r>,
}

impl<'r, 'a> Lanes<'r, 'a> {
    pub fn new(kernel: Kernel, elements: &'r mut Elements<'a>, context: Context<'r>) -> Result<Self> {
        let (sums, primes) =
            (vec![[Sums::default()]; BLOCK_ROWS * elements.batch.registers()], elements.batch.zero_lanes());
        let mut lanes =
            Self { kernel, elements, sums, primes, poll: Poll::new(context), memory: context.reserve(0)? };
        lanes.note_rejections()?;
        Ok(lanes)
    }

    pub fn context(&self) -> Context<'r> {
        self.poll.context
    }

    pub fn registers(&self) -> usize {
        self.primes.len()
    }

    /// A number that differs from batch to batch.
    pub fn seed(&self) -> u64 {
        self.elements.batch.primes[0].field.prime().into()
    }

    /// Accounts for so many more entries, until the work ends.
    pub fn make_room(&mut self, entries: usize) -> Result<()> {
        self.memory.grow(entries.saturating_mul(self.registers() * size_of::<Residues>()))
    }

    fn note_rejections(&mut self) -> Result<()> {
        let Elements { batch, rejections, .. } = &*self.elements;
        for ((prime, lanes), rejection) in batch.primes.iter().zip(&batch.lanes).zip(rejections) {
            self.primes.as_flattened_mut()[lanes.clone()].fill(rejection.map_or(prime.field.prime(), |_| 0));
        }
        if rejections.contains(&None) { Ok(()) } else { Err(no_prime_left()) }
    }

    /// Rejects every prime that is left, and gives the error that ends the work.
    pub fn reject(&mut self, cause: Rejection) -> Error {
        self.elements.rejections.iter_mut().for_each(|rejection| *rejection = rejection.or(Some(cause)));
        no_prime_left()
    }

    /// A rank or a degree can only fall at an unlucky prime. So one that is too high refutes what was expected.
    pub fn expect(&mut self, found: usize, expected: usize) -> Result<()> {
        match found.cmp(&expected) {
            std::cmp::Ordering::Less => Err(self.reject(Rejection::PivotVanished)),
            std::cmp::Ordering::Equal => Ok(()),
            std::cmp::Ordering::Greater => Err(self.reject(Rejection::OffTrace)),
        }
    }

    pub fn zeros(&self, len: usize) -> Vector {
        Vector::of_slot(self.registers(), vec![Residues::default(); self.registers() * len])
    }

    pub fn integers(&self, integers: &[u32]) -> Vector {
        self.scalars(integers.len(), |_, index| integers[index])
    }

    /// Whether an entry is zero modulo every prime that is left.
    pub fn is_zero(&self, vector: &Vector, index: usize) -> bool {
        self.primes.iter().enumerate().all(|(register, primes)| {
            vector.register(register)[index]
                .0
                .iter()
                .zip(primes)
                .all(|(&value, &prime)| value == 0 || prime == 0)
        })
    }

    /// The length without the zeros at the end.
    pub fn used_len(&self, vector: &Vector) -> usize {
        (0..vector.len()).rposition(|index| !self.is_zero(vector, index)).map_or(0, |last| last + 1)
    }

    pub fn negated(&self, mut vector: Vector) -> Vector {
        for (register, primes) in self.primes.iter().enumerate() {
            for Residues(values) in vector.register_mut(register) {
                *values =
                    std::array::from_fn(
                        |i| if values[i] == 0 { 0 } else { primes[i].saturating_sub(values[i]) },
                    );
            }
        }
        vector
    }

    /// The inverse of an entry. Rejects each prime at which it is no unit.
    pub fn inverse(&mut self, vector: &Vector, index: usize) -> Result<Vector> {
        let mut element = vector.entry(index).into_slot();
        dispatch!(self.kernel, simd => simd.within(
            #[inline(always)]
            || self.elements.invert(simd, &mut element),
        ));
        self.poll.count(1000 * self.registers().pow(2))?;
        self.note_rejections()?;
        Ok(Vector::of_slot(self.registers(), element))
    }

    /// So many sums of products, each of a pair of runs and as long as the shorter.
    pub fn dots<'v>(&mut self, count: usize, pair: &dyn Fn(usize) -> [Run<'v>; 2]) -> Result<Vector> {
        let mut results = self.zeros(count);
        dispatch!(self.kernel, simd => simd.within(
            #[inline(always)]
            || {
                for index in 0..count {
                    let [a, b] = pair(index);
                    for (register, moduli) in self.elements.batch.moduli.iter().enumerate() {
                        let sum = sum_of_products(simd, a.register(register), b.register(register), &moduli.bounds);
                        self.sums[register] = [simd.store(sum)];
                    }
                    self.deliver(simd, 0, &mut results, index);
                    self.poll.count(self.registers() * (a.len.min(b.len) + 8 * self.registers()))?;
                }
                Ok::<(), Error>(())
            },
        ))?;
        Ok(results)
    }

    pub fn dot(&mut self, a: Run<'_>, b: Run<'_>) -> Result<Vector> {
        self.dots(1, &|_| [a, b])
    }

    /// Puts the product of each row of a block with `vector` at its target in `results`, which must be zero there.
    pub fn multiply_block(
        &mut self,
        columns: &[BlockColumn],
        vector: &Vector,
        targets: &[usize],
        results: &mut Vector,
    ) -> Result<()> {
        let (registers, len) = (self.registers(), columns.len() / self.registers());
        dispatch!(self.kernel, simd => simd.within(
            #[inline(always)]
            || {
                for (register, moduli) in self.elements.batch.moduli.iter().enumerate() {
                    let totals = multiply_block(simd, &columns[register * len..][..len], vector.register(register), &moduli.bounds);
                    for (row, total) in totals.into_iter().enumerate() {
                        self.sums[row * registers + register] = [simd.store(total)];
                    }
                }
                for (row, &target) in targets.iter().enumerate() {
                    self.deliver(simd, row, results, target);
                }
            },
        ));
        self.poll.count(BLOCK_ROWS * (columns.len() + 8 * registers * registers))
    }

    /// Adds an element times `source` to the entries of `target` from `start` on.
    pub fn add_multiple(
        &mut self,
        target: &mut Vector,
        start: usize,
        factor: &Vector,
        source: Run<'_>,
    ) -> Result<()> {
        dispatch!(self.kernel, simd => simd.within(
            #[inline(always)]
            || {
                for index in 0..source.len {
                    for (register, moduli) in self.elements.batch.moduli.iter().enumerate() {
                        let old = std::mem::take(&mut target.register_mut(register)[start + index]);
                        let kept = simd.mul(simd.widen(&old), simd.widen(&moduli.one));
                        let (a, b) = (&factor.register(register)[0], &source.register(register)[index]);
                        self.sums[register] = [simd.store(simd.add(kept, simd.mul(simd.widen(a), simd.widen(b))))];
                    }
                    self.deliver(simd, 0, target, start + index);
                }
            },
        ));
        self.poll.count(8 * (source.len + 1) * self.registers().pow(2))
    }

    /// Turns the sums of a row into an entry, which must be zero before.
    #[inline(always)]
    pub(super) fn deliver<S: Simd>(&mut self, simd: S, row: usize, target: &mut Vector, index: usize) {
        let first = row * self.registers();
        self.elements.take(
            simd,
            &mut self.sums[first..],
            1,
            #[inline(always)]
            |register, [value]| target.register_mut(register)[index] = simd.narrow(value),
        );
    }

    /// An element times a run.
    pub fn scaled(&mut self, factor: &Vector, source: Run<'_>) -> Result<Vector> {
        let mut product = self.zeros(source.len);
        self.add_multiple(&mut product, 0, factor, source)?;
        Ok(product)
    }

    /// `a` − `b`, as long as the longer.
    pub fn difference(&self, a: &Vector, b: &Vector) -> Vector {
        let mut difference = a.part(0..a.len().max(b.len()));
        for (register, primes) in self.primes.iter().enumerate() {
            for (Residues(x), Residues(y)) in
                difference.register_mut(register).iter_mut().zip(b.register(register))
            {
                *x = std::array::from_fn(|i| {
                    x[i].checked_sub(y[i]).unwrap_or((x[i] + primes[i]).saturating_sub(y[i]))
                });
            }
        }
        difference
    }
}

fn no_prime_left() -> Error {
    Error::new(ErrorKind::Internal, "no prime of a batch is left")
}
