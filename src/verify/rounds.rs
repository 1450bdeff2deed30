//! Reduces the rows of a program modulo primes, round after round, until each has passed its bound.
//!
//! Invariant: a prime is noted only after every row that the earlier ones leave unproved has vanished modulo it, or has been
//! proved by its [`multipliers`](super::multipliers).

use super::{ExactTest, Gauge, Pending, Primes, Program, log_of_product, primes_for};
use crate::arith::field::prime::PrimeField;
use crate::arith::lanes::{FactoredPrime, batches};
use crate::error::{ErrorKind, Result};
use crate::f4::{OnDone, Rows, bundles, vanishes, vanishes_at_place};
use crate::tuning::exact_test::{MOST_PRIMES_ONE_BY_ONE, parts_of_rows, primes_in_round};
use rustc_hash::FxHashSet;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// One of so many parts of each matrix's rows. Every row is in just one.
fn part_of(mut matrices: Rows<'_>, part: usize, parts: usize) -> Rows<'_> {
    for (index, (_, rows)) in matrices.iter_mut().enumerate() {
        // The first rows are the dearest, so the parts take turns with them.
        let piece = (part + index) % parts;
        *rows = &rows[rows.len() * piece / parts..rows.len() * (piece + 1) / parts];
    }
    matrices.retain(|(_, rows)| !rows.is_empty());
    matrices
}

impl ExactTest<'_> {
    /// Whether every row has the remainder zero over K.
    pub fn passes(&self, mut pending: Pending<'_>, primes: &mut dyn Primes) -> Result<bool> {
        let degree = self.ring.field().degree();
        let total = pending.program.work_left(0, degree) as f64;
        if !self.measure_multipliers(&mut pending, primes, total)? {
            return Ok(false);
        }
        let mut reached = pending.reached();
        let Pending { program, notes, .. } = &mut pending;
        let work_left = |reached| program.work_left(reached, degree) as f64;
        while reached < program.need() {
            let done_before = 1.0 - work_left(reached) / total;
            Gauge::report(self.context, done_before);
            let round = primes_in_round(
                program.cost_of_next_prime(reached).products,
                program.degree_at_prime(degree),
            );
            let count = primes_for(program.need() - reached).min(round * self.context.threads());
            let drawn = self.draw_admitted(program, primes, &notes.passed, (count, reached))?;
            let mut replays = Vec::new();
            for batch in batches(&drawn) {
                if reached < program.need() {
                    replays.push((batch, reached));
                    let own = batch.iter().map(|prime| prime.field.prime());
                    reached += log_of_product(own.clone());
                    notes.passed.extend(own);
                }
            }
            let gauge =
                Gauge::new(self.context, done_before..1.0 - work_left(reached) / total, program, &replays);
            let on_done = &|matrix: &_, rows| gauge.count(matrix, rows);
            if !self.all_vanish(program, replays, self.context.threads(), on_done)? {
                return Ok(false);
            }
            primes.save(program.method, notes)?;
        }
        Ok(true)
    }

    /// Whether the rows whose need is above `threshold` have the remainder zero modulo primes that the program admits.
    /// The work is cut for so many `threads`.
    pub fn passes_modulo(
        &self,
        program: &Program<'_>,
        threshold: i64,
        primes: &[FactoredPrime],
        threads: usize,
    ) -> Result<bool> {
        self.all_vanish(
            program,
            batches(primes).map(|batch| (batch, threshold)).collect(),
            threads,
            &|_, _| (),
        )
    }

    /// Whether the place divides no denominator, and every row has the remainder zero there.
    pub fn passes_at(&self, program: &Program<'_>, field: PrimeField, root: u32) -> Result<bool> {
        self.vanish_at(program, &program.unproved(0), field, root)
    }

    fn vanish_at(
        &self,
        program: &Program<'_>,
        rows: &Rows<'_>,
        field: PrimeField,
        root: u32,
    ) -> Result<bool> {
        let _memory =
            self.context.reserve(program.operands.placements.iter().map(|it| 4 * it.size as usize).sum())?;
        let Some(slots) = program.operands.at(field, root, self.context)? else { return Ok(false) };
        vanishes_at_place(self.kernel, rows, field, slots, self.context)
    }

    /// At most `count` distinct primes that have not `passed` already, and that divide no denominator. They are for the rows that
    /// `reached` leaves unproved.
    pub(super) fn draw_admitted(
        &self,
        program: &Program<'_>,
        primes: &mut dyn Primes,
        passed: &[u32],
        (count, reached): (usize, i64),
    ) -> Result<Vec<FactoredPrime>> {
        let mut drawn = match program.is_at_places {
            true => primes.draw_places(count)?,
            false => primes.draw(count, program.cost_of_next_prime(reached))?,
        };
        // A prime that counted twice would prove nothing.
        let mut known: FxHashSet<u32> = passed.iter().copied().collect();
        drawn.retain(|prime| known.insert(prime.field.prime()));
        let admitted = self
            .context
            .map(drawn, |prime| Ok(program.admits(prime.field.prime().into()).then_some(prime)))?;
        Ok(admitted.into_iter().flatten().collect())
    }

    /// Each batch comes with the logarithm that the primes before it have reached.
    fn all_vanish(
        &self,
        program: &Program<'_>,
        mut batches: Vec<(&[FactoredPrime], i64)>,
        threads: usize,
        on_done: OnDone<'_>,
    ) -> Result<bool> {
        // A few primes would leave most lanes idle, so the rows take the lanes.
        let is_few = |(batch, _): &mut (&[FactoredPrime], _)| batch.len() <= MOST_PRIMES_ONE_BY_ONE;
        if program.degree_at_prime(self.ring.field().degree()) == 1
            && let Some((batch, reached)) = batches.pop_if(is_few)
        {
            for prime in batch {
                if !self.vanish_at(program, &program.unproved(reached), prime.field, prime.root())? {
                    return Ok(false);
                }
            }
        }
        let bundles = &bundles(&batches, |(batch, _)| batch.len(), threads);
        let parts = parts_of_rows(bundles.len(), threads);
        // Each part has its own copy of the polynomials.
        if parts > 1 {
            match self.context.tentatively(|| self.vanish_in_parts(program, bundles, parts, on_done)) {
                Err(error) if error.kind() == ErrorKind::MemoryLimit => {}
                verdict => return verdict,
            }
        }
        self.vanish_in_parts(program, bundles, 1, on_done)
    }

    fn vanish_in_parts(
        &self,
        program: &Program<'_>,
        bundles: &[&[(&[FactoredPrime], i64)]],
        parts: usize,
        on_done: OnDone<'_>,
    ) -> Result<bool> {
        let is_refuted = AtomicBool::new(false);
        let tasks = bundles.iter().flat_map(|&bundle| (0..parts).map(move |part| (bundle, part)));
        self.context.map(tasks, |(bundle, part)| {
            let inputs = &program.inputs(bundle[0].1);
            let own_rows = |&(batch, reached)| (batch, part_of(program.unproved(reached), part, parts));
            let rows = Vec::from_iter(bundle.iter().map(own_rows));
            let is_needed = !is_refuted.load(Relaxed) && rows.iter().any(|(_, rows)| !rows.is_empty());
            if is_needed && !vanishes(self.kernel, inputs, &rows, on_done, self.context)? {
                is_refuted.store(true, Relaxed);
            }
            Ok(())
        })?;
        Ok(!is_refuted.into_inner())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::f4::symbolic::index::{Column, List, Slot};
    use crate::f4::symbolic::matrix::{Matrix, Row};

    #[test]
    fn every_row_is_in_one_part() {
        let matrix = &Matrix::default();
        let rows =
            Vec::from_iter((0..45).map(|len| Row { lead: Column::NONE, slot: Slot(1), list: List(0), len }));
        let matrices: Rows =
            (0..10usize).map(|size| (matrix, &rows[size * size.saturating_sub(1) / 2..][..size])).collect();
        for parts in 1..12 {
            let all = (0..parts).flat_map(|part| part_of(matrices.clone(), part, parts));
            let mut found: Vec<Row> = all.flat_map(|(_, rows)| rows).copied().collect();
            found.sort_by_key(|row| row.len);
            assert_eq!(found, rows, "{parts} parts");
        }
    }
}
