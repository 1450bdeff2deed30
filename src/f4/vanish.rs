//! Checks that rows reduce to zero modulo a batch of primes, by rows or by columns.
//!
//! By rows, each row sweeps over all pivots. By columns, the normal forms of the pivots' monomials are
//! worked out once for all rows, a few free columns at a time. That wins when there are more rows than
//! free columns, as in dimension zero. Both compute the same remainders.

use super::matrix::{Matrix, NO_COLUMN, Row};
use super::replay::Replay;
use super::shape::Slot;
use super::trace::{Cost, Placement, Step, Task};
use crate::algebra::Polynomial;
use crate::arith::kernel::{FUSED, Kernel, Residues, Simd, Sums, dispatch};
use crate::arith::lanes::{Batch, SplitPrime};
use crate::error::Result;
use crate::runtime::Context;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The free columns that are worked on together.
const COLUMNS: usize = 4;

/// A product by columns costs about this many by rows, since a row skips the pivots that it does not reach.
const PRICE_BY_COLUMNS: f64 = 2.0;

/// Rows that must reduce to zero.
pub enum Check {
    ByRows(Step),
    ByColumns(ByColumns),
}

struct Combination {
    slot: Slot,
    /// The pivot whose column holds the lead, or [`NO_COLUMN`].
    lead: u32,
    /// Its part of [`ByColumns::reducible`].
    reducible: Range<u32>,
    /// An index into [`ByColumns::lists`].
    list: u32,
}

pub struct ByColumns {
    free: usize,
    pivots: usize,
    /// The pivots, each after those that it reaches; then the rows.
    combinations: Vec<Combination>,
    /// Entries in pivot columns: the position in the slot, and the pivot.
    reducible: Vec<(u32, u32)>,
    /// Entries in free columns, ascending in each list: the position in the slot, and the column.
    irreducible: Vec<(u32, u32)>,
    /// Each list's part of `irreducible`.
    lists: Vec<Range<usize>>,
}

impl ByColumns {
    /// The leads of `rows` must be pivot columns.
    fn new(matrix: &Matrix, rows: &[Row]) -> Self {
        let all = || matrix.pivots.iter().rev().chain(rows);
        // For each list: its length, its number, and where its reducible entries are.
        let mut lists: FxHashMap<u32, (u32, u32, Range<usize>)> = FxHashMap::default();
        let key = |row: &Row| if row.len == 0 { NO_COLUMN } else { row.list };
        for row in all() {
            let entry = lists.entry(key(row)).or_insert((0, NO_COLUMN, 0..0));
            entry.0 = entry.0.max(row.len);
        }
        let (free, pivots) = (matrix.free, matrix.pivots.len());
        let (combinations, reducible, irreducible) = (Vec::new(), Vec::new(), Vec::new());
        let mut result = Self { free, pivots, combinations, reducible, irreducible, lists: Vec::new() };
        for row in all() {
            let (len, number, reducible) = lists.entry(key(row)).or_default();
            if *number == NO_COLUMN {
                let starts = (result.reducible.len(), result.irreducible.len());
                for (position, &column) in (0..).zip(matrix.list(row.list, *len)) {
                    match column.checked_sub(free as u32) {
                        Some(pivot) => result.reducible.push((position, pivot)),
                        None => result.irreducible.push((position, column)),
                    }
                }
                (*number, *reducible) = (result.lists.len() as u32, starts.0..result.reducible.len());
                result.lists.push(starts.1..result.irreducible.len());
            }
            let count = result.reducible[reducible.clone()].partition_point(|entry| entry.0 < row.len);
            let lead = if row.lead == NO_COLUMN { NO_COLUMN } else { row.lead - free as u32 };
            let reducible = reducible.start as u32..(reducible.start + count) as u32;
            result.combinations.push(Combination { slot: row.slot, lead, reducible, list: *number });
        }
        result
    }
}

impl Check {
    /// Both ways to check `rows`, whose leads must be pivot columns, the cheaper first.
    pub fn ways(matrix: Matrix, rows: Vec<Row>) -> [Self; 2] {
        let by_columns = Self::ByColumns(ByColumns::new(&matrix, &rows));
        let (groups, columns, leads, targets) = (0..matrix.groups.len(), Vec::new(), Vec::new(), Vec::new());
        let by_rows = Self::ByRows(Step::new(matrix, vec![Task { rows, groups, columns, leads, targets }]));
        let price = |check: &Self| check.cost().products + 16.0 * check.cost().reductions;
        if PRICE_BY_COLUMNS * price(&by_columns) < price(&by_rows) {
            [by_columns, by_rows]
        } else {
            [by_rows, by_columns]
        }
    }

    pub fn cost(&self) -> Cost {
        match self {
            Self::ByRows(step) => step.cost(),
            Self::ByColumns(check) => {
                let entries: usize = check.combinations.iter().map(|c| c.reducible.len()).sum();
                let columns = check.free.next_multiple_of(COLUMNS) as f64;
                Cost {
                    products: columns * entries as f64,
                    reductions: columns * check.combinations.len() as f64,
                }
            }
        }
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::ByRows(step) => step.bytes(),
            Self::ByColumns(c) => 8 * (c.reducible.len() + c.irreducible.len()) + 36 * c.combinations.len(),
        }
    }
}

/// Whether every row of `checks` vanishes modulo each of `primes`, with `inputs` in their slots from 1 on.
pub fn vanishes(
    kernel: Kernel,
    checks: &[Check],
    inputs: &[(&Placement, &Polynomial)],
    primes: &[SplitPrime],
    context: Context<'_>,
) -> Result<bool> {
    let mut is_read = vec![false; inputs.len() + 1];
    for check in checks {
        match check {
            Check::ByRows(step) => step.reads().for_each(|slot| is_read[slot as usize] = true),
            Check::ByColumns(check) => {
                check.combinations.iter().for_each(|c| is_read[c.slot as usize] = true)
            }
        }
    }
    let batch = Batch::new(primes);
    let mut state = Replay::new(&batch, is_read.len(), context)?;
    dispatch!(kernel, simd => {
        for (placement, input) in inputs.iter().filter(|input| is_read[input.0.slot as usize]) {
            state.load(simd, placement, input)?;
        }
        for check in checks {
            match check {
                Check::ByRows(step) => state.step(simd, step)?,
                Check::ByColumns(check) => state.check_by_columns(simd, check)?,
            }
        }
    });
    Ok(state.elements.misfits.iter().all(Option::is_none))
}

impl Replay<'_, '_> {
    fn check_by_columns<S: Simd>(&mut self, simd: S, check: &ByColumns) -> Result<()> {
        let Self { elements, slots, context, .. } = self;
        let (batch, planes) = (elements.batch, elements.batch.planes());
        let _memory = context.reserve(planes * check.pivots * COLUMNS * size_of::<Residues>())?;
        let mut forms = vec![[Residues::default(); COLUMNS]; planes * check.pivots];
        let mut sums = vec![[Sums::default(); COLUMNS]; planes];
        let mut strays = vec![Residues::default(); planes];
        let mut current: Vec<Range<usize>> = check.lists.iter().map(|list| list.start..list.start).collect();
        for first in (0..check.free).step_by(COLUMNS) {
            for (current, list) in current.iter_mut().zip(&check.lists) {
                let ahead = check.irreducible[current.end..list.end].iter();
                *current =
                    current.end..current.end + ahead.take_while(|e| (e.1 as usize) < first + COLUMNS).count();
            }
            simd.within(
                #[inline(always)]
                || {
                    for (index, combination) in check.combinations.iter().enumerate() {
                        if index % 4096 == 0 {
                            context.check()?;
                        }
                        let (slot, lead) = (&slots[combination.slot as usize], combination.lead as usize);
                        let reducible = &check.reducible
                            [combination.reducible.start as usize..combination.reducible.end as usize];
                        let is_pivot = index < check.pivots;
                        for (plane, (moduli, sums)) in batch.moduli.iter().zip(&mut sums).enumerate() {
                            let (tail, forms) =
                                (&slot[plane * (slot.len() / planes)..], &forms[plane * check.pivots..]);
                            let (one, bounds) = (simd.widen(&moduli.one), simd.load(&moduli.bounds));
                            for &(position, column) in
                                &check.irreducible[current[combination.list as usize].clone()]
                            {
                                sums[column as usize - first] =
                                    simd.store(simd.mul(simd.widen(&tail[position as usize]), one));
                            }
                            let mut totals = [simd.zero(); COLUMNS];
                            for c in 0..COLUMNS {
                                totals[c] = simd.load(&sums[c]);
                                if !is_pivot && combination.lead != NO_COLUMN {
                                    totals[c] =
                                        simd.add(totals[c], simd.mul(simd.widen(&forms[lead][c]), one));
                                }
                            }
                            for entries in reducible.chunks(FUSED) {
                                for &(position, pivot) in entries {
                                    let (coefficient, form) =
                                        (simd.widen(&tail[position as usize]), &forms[pivot as usize]);
                                    for c in 0..COLUMNS {
                                        totals[c] =
                                            simd.add(totals[c], simd.mul(coefficient, simd.widen(&form[c])));
                                    }
                                }
                                for total in &mut totals {
                                    *total = simd.fold(*total, bounds);
                                }
                            }
                            for c in 0..COLUMNS {
                                sums[c] = simd.store(totals[c]);
                            }
                        }
                        let present = elements.take(
                            simd,
                            &mut sums,
                            1,
                            #[inline(always)]
                            |plane, values| {
                                for (c, value) in values.into_iter().enumerate() {
                                    if is_pivot {
                                        forms[plane * check.pivots + lead][c] =
                                            simd.narrow(batch.moduli[plane].negate(simd, value));
                                    } else {
                                        strays[plane].include(&simd.narrow(value));
                                    }
                                }
                            },
                        );
                        if is_pivot && !present {
                            (0..planes)
                                .for_each(|plane| forms[plane * check.pivots + lead] = Default::default());
                        }
                    }
                    Result::Ok(())
                },
            )?;
        }
        strays.iter().enumerate().for_each(|(plane, stray)| elements.expect_zero(plane, stray));
        Ok(())
    }
}
