//! One or two dense rows of unreduced sums, to which multiples of pivots are added.
//!
//! Two rows share each load of a pivot's coefficients. The sums lie register after register, and within a register
//! column after column. Invariant: they are zero before `load`, and again after `collect`.

use super::dense::{Dense, Positions};
use super::elements::Elements;
use super::slots::Slots;
use crate::arith::kernel::{FUSED, LANES, Residues, Simd, Sums, add_rows};
use crate::error::Result;
use crate::f4::sweep::{Step, sweep_singles, take_singles};
use crate::f4::symbolic::index::{Column, List, Slot};
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::f4::symbolic::reach::Reach;
use crate::runtime::pages::large_table;
use crate::runtime::{Context, Memory};
use crate::tuning::f4::PRODUCTS_BETWEEN_CHECKS;
use std::ops::Range;

/// Looks at the call's limits after every so many products.
pub struct Poll<'c> {
    pub context: Context<'c>,
    products: usize,
}

impl<'c> Poll<'c> {
    pub fn new(context: Context<'c>) -> Self {
        Self { context, products: 0 }
    }

    #[inline(always)]
    pub fn count(&mut self, products: usize) -> Result<()> {
        self.products += products;
        if self.products > PRODUCTS_BETWEEN_CHECKS {
            self.products = 0;
            self.context.check()?;
        }
        Ok(())
    }
}

/// What accumulators are made in. It is all zero between them.
#[derive(Default)]
pub struct Room {
    sums: Vec<Sums>,
    reach: Reach,
}

impl Room {
    /// Makes it large enough for two rows of a matrix. `memory` counts it.
    pub fn fit(&mut self, registers: usize, matrix: &Matrix, memory: &mut Memory<'_>) -> Result<()> {
        let for_two_rows = 2 * registers * matrix.columns;
        if let Some(missing @ 1..) = for_two_rows.checked_sub(self.sums.len()) {
            memory.grow(missing * size_of::<Sums>())?;
            // Freeing the old sums first keeps them from being copied.
            self.sums = Vec::new();
            self.sums = large_table(Sums::default(), for_two_rows);
        }
        Ok(())
    }
}

/// The multiples of pivots that were added to some rows.
#[derive(Default)]
pub struct Log {
    /// The lead and the slot of each pivot that some lane needed, in order.
    pub pivots: Vec<(Column, Slot)>,
    /// For each of those, each row and each register.
    pub values: Vec<[u32; LANES]>,
}

pub struct Accumulator<'r, 'a, const N: usize> {
    elements: &'r mut Elements<'a>,
    sums: &'r mut [[Sums; N]],
    reach: &'r mut Reach,
    columns: usize,
    log: Option<&'r mut Log>,
}

/// The multiplier of each tail of a pass, for each row of the accumulator, in one register.
type Multipliers<const N: usize> = [[Residues; N]; FUSED];

/// Tails of one group that wait to be added together.
#[derive(Default)]
struct Pass<'s> {
    count: usize,
    list: List,
    /// That of the longest tail. The shorter ones have zeros in their slots.
    len: u32,
    /// Whole slots, which are equally long since they share a support.
    tails: [&'s [Residues]; FUSED],
}

impl<'r, 'a, const N: usize> Accumulator<'r, 'a, N> {
    pub fn new(elements: &'r mut Elements<'a>, room: &'r mut Room, columns: usize) -> Self {
        room.reach.begin(columns);
        Self { elements, sums: room.sums.as_chunks_mut().0, reach: &mut room.reach, columns, log: None }
    }

    pub fn logging(self, log: Option<&'r mut Log>) -> Self {
        Self { log, ..self }
    }

    pub fn load<S: Simd>(&mut self, simd: S, matrix: &Matrix, slots: &Slots<'_>, rows: &[Row; N]) {
        for row in rows {
            self.reach.mark(matrix.tail(row));
            self.reach.mark(row.lead.some().as_slice());
        }
        simd.within(
            #[inline(always)]
            || {
                for (register, moduli) in self.elements.batch.moduli.iter().enumerate() {
                    let one = simd.widen(&moduli.one);
                    let sums = &mut self.sums[register * self.columns..];
                    for (n, row) in rows.iter().enumerate() {
                        for (&column, value) in
                            matrix.tail(row).iter().zip(slots.register(row.slot, register))
                        {
                            sums[column][n] = simd.store(simd.mul(simd.widen(value), one));
                        }
                        if let Some(lead) = row.lead.some() {
                            sums[lead][n] = simd.store(simd.mul(one, one));
                        }
                    }
                }
            },
        );
    }

    /// Clears the lead's column of each pivot in `groups`, by subtracting from each row its own multiple of the pivot.
    /// `in_order` is [`Matrix::groups_in_order`].
    pub fn eliminate<S: Simd>(
        &mut self,
        simd: S,
        matrix: &Matrix,
        mut groups: Range<usize>,
        in_order: usize,
        slots: &Slots<'_>,
        poll: &mut Poll<'_>,
    ) -> Result<()> {
        let registers = self.elements.batch.registers();
        if registers == 1 && self.elements.batch.remainder.is_none() {
            self.eliminate_singles(simd, matrix, take_singles(matrix, &mut groups, in_order), slots, poll)?;
        }
        let mut multipliers = vec![[[Residues::default(); N]; FUSED]; registers];
        simd.within(
            #[inline(always)]
            || {
                let mut pass = Pass::default();
                while let Some(next) = self.reach.first_group(matrix, groups.clone(), in_order) {
                    groups.start = next + 1;
                    let mut pivots = matrix.group(&matrix.groups[next]).iter();
                    while pivots.len() > 0 {
                        self.fill_pass(simd, &mut pass, &mut pivots, slots, &mut multipliers);
                        if pass.count > 0 {
                            poll.count(pass.count * registers * (pass.len as usize + 8 * registers))?;
                            self.add_pass(simd, matrix, &mut pass, &multipliers);
                        }
                    }
                }
                poll.count(registers * self.columns)
            },
        )
    }

    fn eliminate_singles<S: Simd>(
        &mut self,
        simd: S,
        matrix: &Matrix,
        pivots: Range<usize>,
        slots: &Slots<'_>,
        poll: &mut Poll<'_>,
    ) -> Result<()> {
        let (moduli, mut log) = (&self.elements.batch.moduli[0], self.log.as_deref_mut());
        let room = (&mut *self.sums, &mut *self.reach);
        simd.within(
            #[inline(always)]
            move || {
                sweep_singles(
                    simd,
                    (matrix, pivots),
                    room,
                    moduli,
                    |slot| slots.whole(slot),
                    #[inline(always)]
                    |Step { pivot, multipliers, .. }| {
                        if let Some(log) = &mut log {
                            log.pivots.push((pivot.lead, pivot.slot));
                            for multiplier in multipliers {
                                log.values.push(simd.narrow(multiplier).0);
                            }
                        }
                        poll.count(pivot.len as usize + 8)
                    },
                )
            },
        )
    }

    /// Clears the leads' columns of the next pivots, until a pass is full of those that were needed.
    #[inline(always)]
    fn fill_pass<'s, S: Simd>(
        &mut self,
        simd: S,
        pass: &mut Pass<'s>,
        pivots: &mut std::slice::Iter<'_, Row>,
        slots: &'s Slots<'_>,
        multipliers: &mut [Multipliers<N>],
    ) {
        let moduli = &self.elements.batch.moduli;
        (pass.count, pass.len) = (0, 0);
        while pass.count < FUSED
            && let Some(pivot) = pivots.next()
        {
            if !self.reach.take(pivot.lead) {
                continue;
            }
            let mut nonzero_lanes = 0;
            self.elements.take(
                simd,
                &mut self.sums[pivot.lead.index()..],
                self.columns,
                #[inline(always)]
                |register, values| {
                    for (multiplier, value) in multipliers[register][pass.count].iter_mut().zip(values) {
                        nonzero_lanes |= simd.nonzero(value);
                        *multiplier = simd.narrow(moduli[register].negate(simd, value));
                    }
                },
            );
            if nonzero_lanes != 0
                && let Some(log) = &mut self.log
            {
                log.pivots.push((pivot.lead, pivot.slot));
                for row in 0..N {
                    log.values.extend(multipliers.iter().map(|register| register[pass.count][row].0));
                }
            }
            if nonzero_lanes != 0 && pivot.len > 0 {
                pass.tails[pass.count] = slots.whole(pivot.slot);
                pass.count += 1;
                pass.list = pivot.list;
                pass.len = pass.len.max(pivot.len);
            }
        }
    }

    #[inline(always)]
    fn add_pass<S: Simd>(
        &mut self,
        simd: S,
        matrix: &Matrix,
        pass: &mut Pass<'_>,
        multipliers: &[Multipliers<N>],
    ) {
        let columns = matrix.list(pass.list, pass.len);
        self.reach.mark(columns);
        let tails = &mut pass.tails[..pass.count];
        // From one register of a slot to the next. With one there is no next, and a division would slow short rows.
        let stride = if multipliers.len() == 1 { 0 } else { tails[0].len() / multipliers.len() };
        for (register, multipliers) in multipliers.iter().enumerate() {
            self.add(simd, register, columns, tails, multipliers);
            tails.iter_mut().for_each(|tail| *tail = &tail[stride..]);
        }
    }

    pub fn mark(&mut self, columns: &[Column]) {
        self.reach.mark(columns);
    }

    /// Adds, in one register, at most [`FUSED`] rows on `columns`, each times its multipliers. They must be marked.
    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        simd: S,
        register: usize,
        columns: &[Column],
        rows: &[&[Residues]],
        multipliers: &[[Residues; N]],
    ) {
        let bounds = &self.elements.batch.moduli[register].bounds;
        add_rows(simd, &mut self.sums[register * self.columns..], columns, rows, multipliers, bounds);
    }

    /// Moves the free columns to the dense rows from `first_row` on. One that has no position there must be zero.
    pub fn collect<S: Simd>(self, simd: S, positions: &Positions, dense: &mut Dense<'_>, first_row: usize) {
        let mut strays = vec![Residues::default(); self.elements.batch.registers()];
        simd.within(
            #[inline(always)]
            || {
                let mut next = 0;
                while let Some(column) = self.reach.first_in(next..positions.len()) {
                    next = column + 1;
                    self.reach.take(Column::new(column));
                    let position = positions.of(column);
                    self.elements.take(
                        simd,
                        &mut self.sums[column..],
                        self.columns,
                        #[inline(always)]
                        |register, values| {
                            for (row, value) in (first_row..).zip(values) {
                                match position {
                                    Some(position) => dense.set(row, register, position, simd.narrow(value)),
                                    None => strays[register].include(&simd.narrow(value)),
                                }
                            }
                        },
                    );
                }
            },
        );
        self.reach.end();
        for (register, stray) in strays.iter().enumerate() {
            self.elements.expect_zero(register, stray);
        }
    }
}
