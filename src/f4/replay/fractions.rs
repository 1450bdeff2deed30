//! Reduces rows, and replays a trace, over K(t₁, …, t_k) itself. Only whole factors are cancelled, so this is for small or very sparse work.

use crate::algebra::{Algebra, Fraction, Polynomial};
use crate::error::Result;
use crate::f4::symbolic::index::Column;
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::f4::trace::{Placement, Task, Trace};
use std::collections::BTreeMap;
use std::ops::Range;

/// A row with no entry that is zero.
type Sparse = BTreeMap<Column, Fraction>;

pub struct FractionSlots<'a> {
    /// `None` for zero.
    values: Vec<Vec<Option<Fraction>>>,
    algebra: Algebra<'a>,
}

impl<'a> FractionSlots<'a> {
    pub fn new<'p>(
        count: usize,
        inputs: impl Iterator<Item = (&'p Polynomial, &'p Placement)>,
        algebra: Algebra<'a>,
    ) -> Self {
        let mut values = vec![Vec::new(); count];
        for (polynomial, placement) in inputs {
            values[placement.slot] = vec![None; placement.size as usize];
            for (&position, fraction) in
                placement.positions.iter().rev().zip(polynomial.fractions().iter().rev())
            {
                values[placement.slot][position as usize] = Some(fraction.clone());
            }
        }
        Self { values, algebra }
    }

    /// What is left of a row by some groups of pivots.
    pub fn remainder(&self, matrix: &Matrix, groups: Range<usize>, row: &Row) -> Result<Sparse> {
        let algebra = self.algebra;
        (algebra.spend)(matrix.columns)?;
        let tail = |row: &Row| {
            matrix
                .tail(row)
                .iter()
                .zip(&self.values[row.slot])
                .filter_map(|(&column, it)| Some((column, it.as_ref()?)))
        };
        // What has been added to each column.
        let (mut summands, mut memory) = (vec![Vec::new(); matrix.columns], algebra.context.reserve(0)?);
        tail(row).for_each(|(column, fraction)| summands[column].push(fraction.clone()));
        row.lead.some().into_iter().for_each(|lead| summands[lead].push(Fraction::whole(algebra.one())));
        let bytes = |fractions: &[Fraction]| fractions.iter().map(|it| it.numerator.bytes()).sum::<usize>();
        memory.grow(summands.iter().map(|own| bytes(own)).sum())?;
        for pivot in matrix.groups[groups].iter().flat_map(|group| matrix.group(group)) {
            let own = std::mem::take(&mut summands[pivot.lead]);
            if own.is_empty() {
                continue;
            }
            let multiplier = Fraction::sum(&own, algebra)?.cancelled(algebra)?.negated();
            memory.shrink(bytes(&own));
            drop(own);
            for (column, fraction) in tail(pivot).filter(|_| !multiplier.is_zero()) {
                let product = multiplier.times(fraction, algebra)?;
                memory.grow(product.numerator.bytes())?;
                summands[column].push(product);
            }
        }
        let mut remainder = Sparse::new();
        for (column, own) in Column::below(matrix.columns).zip(summands).filter(|(_, own)| !own.is_empty()) {
            remainder.extend(Some((column, Fraction::sum(&own, algebra)?)).filter(|(_, sum)| !sum.is_zero()));
        }
        Ok(remainder)
    }

    /// The coefficients of each output's tail; `None` if a check of the trace fails.
    pub fn replay(mut self, trace: &Trace) -> Result<Option<Vec<Vec<Fraction>>>> {
        let mut memory = self.algebra.context.reserve(0)?;
        for (matrix, task) in
            trace.matrices.iter().flat_map(|it| it.tasks.iter().map(move |task| (&it.matrix, task)))
        {
            let Some(rows) = self.results(matrix, task)? else { return Ok(None) };
            memory.grow(rows.iter().flat_map(Sparse::values).map(|it| it.numerator.bytes()).sum())?;
            for (mut row, target) in rows.into_iter().zip(&task.targets) {
                self.values[target.slot] =
                    matrix.list(target.list, target.len).iter().map(|column| row.remove(column)).collect();
                self.values[target.slot].resize(target.size as usize, None);
                if !row.is_empty() {
                    return Ok(None);
                }
            }
        }
        let terms = |output: &Placement| {
            let slot = &self.values[output.slot];
            let terms = output.positions.iter().map(|&position| slot[position as usize].clone());
            (slot.iter().flatten().count() == output.positions.len()).then(|| terms.collect())?
        };
        Ok(trace.outputs.iter().map(terms).collect())
    }

    /// The rows of a task in reduced echelon form, without their leads. `None` if a lead is zero.
    fn results(&self, matrix: &Matrix, task: &Task) -> Result<Option<Vec<Sparse>>> {
        let algebra = self.algebra;
        let remainders = task.rows.iter().map(|row| self.remainder(matrix, task.groups.clone(), row));
        let mut rows: Vec<Sparse> = remainders.collect::<Result<_>>()?;
        for (index, lead) in task.leads.iter().enumerate() {
            let mut pivot = std::mem::take(&mut rows[index]);
            let Some(inverse) =
                pivot.remove(lead).map(|it| it.cancelled(algebra)?.inverse(algebra)).transpose()?
            else {
                return Ok(None);
            };
            for entry in pivot.values_mut() {
                *entry = entry.times(&inverse, algebra)?.cancelled(algebra)?;
            }
            for row in &mut rows {
                let Some(multiplier) = row.remove(lead).map(|it| it.negated()) else { continue };
                for (&column, entry) in &pivot {
                    let summands = Vec::from_iter(
                        row.remove(&column).into_iter().chain([multiplier.times(entry, algebra)?]),
                    );
                    row.extend(
                        Some((column, Fraction::sum(&summands, algebra)?)).filter(|(_, sum)| !sum.is_zero()),
                    );
                }
            }
            rows[index] = pivot;
        }
        Ok(Some(rows))
    }
}
