//! Reduces a *block* of sixteen rows at once, modulo one prime, with a row in each vector lane.
//!
//! The block is held dense, as a sum of products for each row and column. One sweep over the pivots then serves all
//! its rows. Invariant: a spare accumulator is all zero.

use super::echelon::Elimination;
use super::{EchelonRules, Eliminator, Reduced};
use crate::arith::field::prime::PrimeField;
use crate::arith::kernel::{
    FUSED, Kernel, LANES, Moduli, Montgomery, Residues, Simd, Sums, add_rows, dispatch,
};
use crate::error::Result;
use crate::f4::sweep::{Step, sweep_singles, take_singles};
use crate::f4::symbolic::index::{Column, List, Slot};
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::f4::symbolic::meter::Meter;
use crate::f4::symbolic::probe::Coefficients;
use crate::f4::symbolic::reach::Reach;
use crate::runtime::Context;
use crate::runtime::pages::large_table;
use crate::tuning::f4::LEAST_PRIME_FOR_CHANCE;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

const REGISTERS: usize = 2;

/// The number of rows in a block.
pub const BLOCK: usize = REGISTERS * LANES;

/// What the rows of a block have in one column.
#[derive(Clone, Copy, Default)]
pub struct Entries(pub Registers);

pub type Registers = [Residues; REGISTERS];

/// The same, as sums that are not yet reduced modulo p.
type EntrySums = [Sums; REGISTERS];

/// One bit for each row of a block.
pub type RowSet = u16;

impl Entries {
    pub fn get(&self, row: usize) -> Montgomery {
        Montgomery(self.0[row / LANES].0[row % LANES])
    }

    pub fn set(&mut self, row: usize, value: Montgomery) {
        self.0[row / LANES].0[row % LANES] = value.0;
    }
}

/// What to reduce.
pub enum Source<'a> {
    /// At most [`BLOCK`] rows.
    Rows(&'a [Row]),
    /// A block that was reduced by earlier groups.
    Reduced(&'a Block),
}

/// A pivot, by its index in the matrix, and the rows that needed it.
pub struct Use {
    pub pivot: u32,
    pub rows: RowSet,
}

/// Rows on the free columns.
#[derive(Default)]
pub struct Block {
    /// The columns in which some row is not zero, ascending.
    pub columns: Vec<Column>,
    pub entries: Vec<Entries>,
    pub uses: Vec<Use>,
    /// The entries of pivots that went into it.
    pub entries_used: usize,
}

impl Block {
    /// A first row with these values in the first columns. The other rows are zero.
    pub fn of_one_row(values: &[u32]) -> Self {
        let entries = |&value: &u32| {
            let mut entries = Entries::default();
            entries.set(0, Montgomery(value));
            entries
        };
        Self {
            columns: Column::below(values.len()).collect(),
            entries: values.iter().map(entries).collect(),
            ..Self::default()
        }
    }

    /// The columns and values of a row's nonzero entries.
    pub fn row(&self, row: usize) -> (Vec<Column>, Vec<Montgomery>) {
        let mut columns = vec![Column::NONE; self.columns.len()];
        let mut values = vec![Montgomery(0); self.columns.len()];
        let mut count = 0;
        // Every entry is written, and a zero is overwritten by the next: a branch would be hard to predict.
        for (&column, entries) in self.columns.iter().zip(&self.entries) {
            columns[count] = column;
            values[count] = entries.get(row);
            count += usize::from(values[count].0 != 0);
        }
        columns.truncate(count);
        values.truncate(count);
        (columns, values)
    }

    /// The index of a row's last nonzero entry, unless that is in a column below `least`.
    pub fn leading_entry(&self, row: usize, least: Column) -> Option<usize> {
        let last = self.entries.iter().rposition(|entries| entries.get(row).0 != 0)?;
        (self.columns[last] >= least).then_some(last)
    }
}

pub struct BlockEliminator<'a> {
    pub(super) field: PrimeField,
    pub(super) slots: Vec<Vec<Montgomery>>,
    pub(super) context: Context<'a>,
    pub(super) kernel: Kernel,
    pub(super) moduli: Moduli,
    /// 1/2^32, which takes a residue out of Montgomery form.
    inverse_radix: u32,
    spare_accumulators: Arc<Mutex<Vec<Accumulator>>>,
}

/// The rows of a block, on all columns.
#[derive(Default)]
struct Accumulator {
    sums: Vec<EntrySums>,
    reach: Reach,
}

impl Eliminator for BlockEliminator<'_> {
    type Field = PrimeField;
    type Coefficient = Montgomery;

    fn field(&self) -> PrimeField {
        self.field
    }

    fn to_coefficient(&self, residue: u64) -> Montgomery {
        Montgomery(self.field.reduce(residue << 32))
    }

    fn to_residue(&self, coefficient: Montgomery) -> u32 {
        self.field.mul(coefficient.0, self.inverse_radix)
    }

    fn slots(&self) -> &[Vec<Montgomery>] {
        &self.slots
    }

    fn for_probe(&self) -> Option<Coefficients<'_>> {
        (self.field.prime() >= LEAST_PRIME_FOR_CHANCE)
            .then_some(Coefficients { field: self.field, slots: &self.slots })
    }

    fn add_slot(&mut self, coefficients: Vec<Montgomery>) -> Slot {
        self.slots.push(coefficients);
        Slot::new(self.slots.len() - 1)
    }

    fn normal_forms(
        &mut self,
        matrix: &mut Matrix,
        rows: &[Row],
        meter: &mut Meter<'_>,
    ) -> Result<Reduced<Montgomery>> {
        Elimination::new(self, matrix, meter)?.normal_forms(rows)
    }

    fn echelon(
        &mut self,
        matrix: &mut Matrix,
        rows: &[Row],
        rules: EchelonRules<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<Reduced<Montgomery>> {
        let (extent, slots) = (matrix.extent(), self.slots.len());
        let reduced = Elimination::new(self, matrix, meter)?.echelon(rows, rules)?;
        // The new rows served as pivots meanwhile.
        matrix.truncate(extent);
        self.slots.truncate(slots);
        Ok(reduced)
    }
}

impl<'a> BlockEliminator<'a> {
    pub fn new(field: PrimeField, kernel: Kernel, context: Context<'a>) -> Self {
        let moduli = Moduli::new([field.prime(); LANES]);
        let inverse_radix = field.inverse(moduli.one.0[0]).expect("p is odd");
        Self {
            field,
            slots: vec![Vec::new()],
            context,
            kernel,
            moduli,
            inverse_radix,
            spare_accumulators: Arc::default(),
        }
    }

    /// An eliminator for another prime, which takes turns with this one and shares its room.
    pub fn for_another(&self, field: PrimeField) -> Self {
        Self {
            spare_accumulators: Arc::clone(&self.spare_accumulators),
            ..Self::new(field, self.kernel, self.context)
        }
    }

    fn one(&self) -> Montgomery {
        Montgomery(self.moduli.one.0[0])
    }

    /// Reduces `source` by some groups of `matrix`. They must clear every pivot's column that it reaches. `in_order` is
    /// [`Matrix::groups_in_order`].
    pub fn reduce(
        &self,
        matrix: &Matrix,
        groups: Range<usize>,
        in_order: usize,
        source: &Source<'_>,
    ) -> Result<Block> {
        let spare = || self.spare_accumulators.lock().unwrap_or_else(PoisonError::into_inner);
        let _memory = self.context.reserve(matrix.columns * size_of::<EntrySums>())?;
        let mut rows = spare().pop().unwrap_or_default();
        if rows.sums.len() < matrix.columns {
            // Freeing the old sums first keeps them from being copied.
            rows.sums = Vec::new();
            rows.sums = large_table(EntrySums::default(), matrix.columns);
        }
        rows.reach.begin(matrix.columns);
        self.load(matrix, source, &mut rows);
        let block = dispatch!(self.kernel, simd => {
            let mut block = self.sweep(simd, matrix, groups, in_order, &mut rows)?;
            self.collect(simd, matrix.free, &mut rows, &mut block);
            block
        });
        rows.reach.end();
        debug_assert!(rows.sums[..matrix.columns].iter().all(|sums| *sums == EntrySums::default()));
        spare().push(rows);
        Ok(block)
    }

    fn load(&self, matrix: &Matrix, source: &Source<'_>, Accumulator { sums, reach }: &mut Accumulator) {
        let one = self.one();
        // A sum has two factors 2^32, as a product of two coefficients does.
        let as_sum = |value: u32| u64::from(value) * u64::from(one.0);
        match *source {
            Source::Rows(rows) => {
                for (lane, row) in rows.iter().enumerate() {
                    let tail = matrix.tail(row).iter().copied().zip(&self.slots[row.slot]);
                    for (column, value) in tail.chain(row.lead.some().map(|lead| (lead, &one))) {
                        sums[column][lane / LANES].0[lane % LANES] = as_sum(value.0);
                        reach.mark(&[column]);
                    }
                }
            }
            Source::Reduced(block) => {
                for (&column, entries) in block.columns.iter().zip(&block.entries) {
                    sums[column] = entries.0.map(|register| Sums(register.0.map(as_sum)));
                }
                reach.mark(&block.columns);
            }
        }
    }

    /// Reduces and clears the sums of one column, and says which rows are not zero there.
    #[inline(always)]
    fn take<S: Simd>(&self, simd: S, sums: &mut EntrySums) -> ([S::Vector; REGISTERS], RowSet) {
        let low = simd.load(&sums[0]);
        let high = simd.load(&sums[1]);
        if simd.nonzero(simd.add(low, high)) == 0 {
            return ([low, high], 0);
        }
        *sums = EntrySums::default();
        let low = self.moduli.reduce(simd, low);
        let high = self.moduli.reduce(simd, high);
        ([low, high], RowSet::from_le_bytes([simd.nonzero(low), simd.nonzero(high)]))
    }

    /// Clears the lead's column of each pivot, by subtracting from each row its own multiple of the pivot.
    fn sweep<S: Simd>(
        &self,
        simd: S,
        matrix: &Matrix,
        mut groups: Range<usize>,
        in_order: usize,
        rows: &mut Accumulator,
    ) -> Result<Block> {
        simd.within(
            #[inline(always)]
            || {
                let mut block = Block::default();
                sweep_singles(
                    simd,
                    (matrix, take_singles(matrix, &mut groups, in_order)),
                    (&mut rows.sums, &mut rows.reach),
                    &self.moduli,
                    |slot| &self.slots[slot][..],
                    #[inline(always)]
                    |Step { index, pivot, needed_by, .. }| {
                        self.note_use(&mut block, index as u32, pivot, RowSet::from_le_bytes(needed_by))
                    },
                )?;
                let mut pass = Pass::default();
                while let Some(next) = rows.reach.first_group(matrix, groups.clone(), in_order) {
                    groups.start = next + 1;
                    let group = &matrix.groups[next];
                    for (index, pivot) in group.clone().zip(matrix.group(group)) {
                        if !rows.reach.take(pivot.lead) {
                            continue;
                        }
                        let ([low, high], needed_by) = self.take(simd, &mut rows.sums[pivot.lead]);
                        if needed_by == 0 {
                            continue;
                        }
                        self.note_use(&mut block, index, pivot, needed_by)?;
                        let low = simd.narrow(self.moduli.negate(simd, low));
                        let high = simd.narrow(self.moduli.negate(simd, high));
                        pass.push(self, pivot, [low, high]);
                        if pass.count == FUSED {
                            pass.flush(simd, self, matrix, rows);
                        }
                    }
                    pass.flush(simd, self, matrix, rows);
                }
                Ok(block)
            },
        )
    }

    #[inline(always)]
    fn note_use(&self, block: &mut Block, index: u32, pivot: &Row, rows: RowSet) -> Result<()> {
        block.uses.push(Use { pivot: index, rows });
        block.entries_used += pivot.len as usize;
        if block.uses.len().is_multiple_of(1024) { self.context.check() } else { Ok(()) }
    }

    /// Takes what is left in the free columns.
    fn collect<S: Simd>(&self, simd: S, free: usize, rows: &mut Accumulator, block: &mut Block) {
        simd.within(
            #[inline(always)]
            || {
                let mut next = 0;
                while let Some(column) = rows.reach.first_in(next..free).map(Column::new) {
                    next = column.index() + 1;
                    rows.reach.take(column);
                    let ([low, high], nonzero) = self.take(simd, &mut rows.sums[column]);
                    if nonzero != 0 {
                        block.columns.push(column);
                        block.entries.push(Entries([simd.narrow(low), simd.narrow(high)]));
                    }
                }
            },
        )
    }

    /// Gauss–Jordan elimination among the rows of `block`, in order. Gives each row that has a lead from `least` on,
    /// with that lead. Those rows are then monic, and their leads' columns are removed.
    pub fn echelonise(&self, block: &mut Block, least: Column) -> Vec<(usize, Column)> {
        let field = self.field;
        let mut leads = Vec::new();
        for row in 0..BLOCK {
            let Some(last) = block.leading_entry(row, least) else { continue };
            leads.push((row, block.columns.remove(last)));
            // Each other row subtracts (its entry/pivot) times this row. This row subtracts ((pivot − 1)/pivot)
            // times itself, which makes it monic.
            let mut numerators = block.entries.remove(last);
            let pivot = numerators.get(row).0;
            numerators.set(row, Montgomery(field.sub(pivot, self.one().0)));
            let scale =
                field.mul(field.neg(self.one().0), field.inverse(pivot).expect("the pivot is not zero"));
            let multipliers =
                Entries(numerators.0.map(|register| Residues(register.0.map(|x| field.mul(x, scale)))));
            dispatch!(self.kernel, simd => self.add_own_row(simd, &mut block.entries[..last], row, &multipliers));
        }
        leads
    }

    /// Adds to each row its multiplier times the row `source`.
    fn add_own_row<S: Simd>(&self, simd: S, columns: &mut [Entries], source: usize, multipliers: &Entries) {
        simd.within(
            #[inline(always)]
            || {
                let one = simd.factor(self.one().0);
                for entries in columns {
                    let factor = simd.factor(entries.get(source).0);
                    for (register, multiplier) in entries.0.iter_mut().zip(&multipliers.0) {
                        let own = simd.mul(simd.widen(register), one);
                        let added = simd.mul(simd.widen(multiplier), factor);
                        *register = simd.narrow(self.moduli.reduce(simd, simd.add(own, added)));
                    }
                }
            },
        );
    }
}

/// Tails with a common list of columns, each with a multiplier for every row, waiting to be added in one pass.
#[derive(Default)]
struct Pass<'a> {
    count: usize,
    list: List,
    /// That of the longest tail. The shorter ones have zeros in their slots.
    len: u32,
    tails: [&'a [Montgomery]; FUSED],
    multipliers: [[Residues; REGISTERS]; FUSED],
}

impl<'a> Pass<'a> {
    #[inline(always)]
    fn push(&mut self, eliminator: &'a BlockEliminator<'_>, row: &Row, multipliers: [Residues; REGISTERS]) {
        if row.len == 0 {
            return;
        }
        self.tails[self.count] = &eliminator.slots[row.slot];
        self.multipliers[self.count] = multipliers;
        self.count += 1;
        self.list = row.list;
        self.len = self.len.max(row.len);
    }

    #[inline(always)]
    fn flush<S: Simd>(
        &mut self,
        simd: S,
        eliminator: &BlockEliminator<'_>,
        matrix: &Matrix,
        rows: &mut Accumulator,
    ) {
        let columns = matrix.list(self.list, self.len);
        add_rows(
            simd,
            &mut rows.sums,
            columns,
            &self.tails[..self.count],
            &self.multipliers,
            &eliminator.moduli.bounds,
        );
        rows.reach.mark(columns);
        self.count = 0;
        self.len = 0;
    }
}
