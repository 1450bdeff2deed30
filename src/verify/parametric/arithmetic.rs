//! Computes the remainders themselves, as fractions. Nothing is cancelled, so this is for small or very sparse claims.

use crate::algebra::{Algebra, Fraction};
use crate::error::{Error, Result};
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::tuning::parameters::WORK_OF_EXACT_PRODUCT;
use crate::verify::{ExactTest, Program};
use std::cell::Cell;

impl ExactTest<'_> {
    /// Whether all rows reduce to zero, unless that takes more work than `budget`.
    pub(super) fn vanish_by_arithmetic(&self, program: &Program<'_>, budget: u64) -> Result<bool> {
        let left = Cell::new(budget / WORK_OF_EXACT_PRODUCT);
        let spend = &|products: usize| {
            left.set(
                left.get()
                    .checked_sub((products as u64).saturating_add(10))
                    .ok_or_else(Error::over_budget)?,
            );
            self.context.check()
        };
        let ring = self.ring.parameter_ring().expect("the ring has parameters");
        let algebra = Algebra { ring, context: self.context, spend };
        let mut slots = vec![Vec::new()];
        for (polynomial, placement) in program.operands.polynomials.iter().zip(&program.operands.placements) {
            let mut slot = vec![None; placement.size as usize];
            for (&position, fraction) in
                placement.positions.iter().rev().zip(polynomial.fractions().iter().rev())
            {
                slot[position as usize] = Some(fraction);
            }
            slots.push(slot);
        }
        for reductions in &program.reductions {
            for row in &reductions.rows {
                if !vanishes(&reductions.matrix, &slots, row, algebra)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

fn vanishes(
    matrix: &Matrix,
    slots: &[Vec<Option<&Fraction>>],
    row: &Row,
    algebra: Algebra<'_>,
) -> Result<bool> {
    (algebra.spend)(matrix.columns / 16)?;
    let tail = |row: &Row| {
        matrix.tail(row).iter().zip(&slots[row.slot]).filter_map(|(&column, it)| Some((column, (*it)?)))
    };
    // What has been added to each column.
    let (mut summands, mut memory) = (vec![Vec::new(); matrix.columns], algebra.context.reserve(0)?);
    tail(row).for_each(|(column, fraction)| summands[column].push(fraction.clone()));
    row.lead.some().into_iter().for_each(|lead| summands[lead].push(Fraction::whole(algebra.one())));
    for pivot in matrix.groups.iter().flat_map(|group| matrix.group(group)) {
        let own = std::mem::take(&mut summands[pivot.lead]);
        if own.is_empty() {
            continue;
        }
        let multiplier = Fraction::sum(&own, algebra)?.negated();
        for (column, fraction) in tail(pivot).filter(|_| !multiplier.is_zero()) {
            let product = multiplier.times(fraction, algebra)?;
            memory.grow(product.numerator.bytes())?;
            summands[column].push(product);
        }
    }
    for own in summands.iter().filter(|own| !own.is_empty()) {
        if !Fraction::sum(own, algebra)?.is_zero() {
            return Ok(false);
        }
    }
    Ok(true)
}
