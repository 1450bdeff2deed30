//! Proves rows by the multipliers that their reductions really take, where the bounds made in advance ask for many more primes.
//!
//! A bound has to allow for every denominator along the longest chain of pivots, and most of those cancel. Here the rows are
//! reduced modulo a few primes at once, and the multipliers are [measured](measure). Each [`strand`] of rows takes more primes until
//! that proves them, or no longer pays.
//!
//! At the end the other rows are reduced modulo the same primes, which then count towards their bounds. Invariant: that is done
//! before a prime is noted.

mod measure;
mod strand;
#[cfg(test)]
mod tests;

pub use measure::Scales;

use super::{ExactTest, Gauge, Notes, Operands, Pending, Primes, Program, log_of_product, primes_for};
use crate::arith::kernel::Kernel;
use crate::arith::lanes::{batches, lanes_for};
use crate::error::{ErrorKind, Result};
use crate::f4::symbolic::matrix::Row;
use crate::f4::{Resident, Workspace, bundles};
use crate::runtime::Context;
use crate::tuning::exact_test::{
    bytes_for_measuring, is_telling_failure, rows_in_strand, tasks_at_once, whole_batches,
};
use measure::Ruler;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use strand::{State, Strand};

/// The batches so far.
struct Stock<'a> {
    kernel: Kernel,
    scales: &'a Scales,
    degree: usize,
    /// The logarithm that the noted primes have reached.
    start: i64,
    residents: Vec<Resident<'a>>,
    /// In their order.
    primes: Vec<u32>,
    /// For each batch, the number of primes up to its last.
    ends: Vec<usize>,
    spare_workspaces: Mutex<Vec<Workspace<'a>>>,
    context: Context<'a>,
}

/// One attempt on a program.
struct Measuring<'a> {
    test: ExactTest<'a>,
    program: &'a Program<'a>,
    stock: Stock<'a>,
    /// For some rows, by their numbers, at how many of the first batches they have vanished.
    tried: FxHashMap<u32, usize>,
    /// The work of the whole test, and what is left of it.
    total: f64,
    work_left: f64,
}

impl<'a> Stock<'a> {
    fn primes_in(&self, batches: usize) -> usize {
        self.ends[..batches].last().copied().unwrap_or(0)
    }

    /// The fewest that have so many primes, if there are enough.
    fn batches_for(&self, primes: usize) -> Option<usize> {
        self.ends.iter().position(|&end| end >= primes).map(|index| index + 1)
    }

    fn ruler(&self, batches: usize) -> Result<Ruler<'a>> {
        let batches = Vec::from_iter(self.residents[..batches].iter().map(|resident| &resident.batch));
        Ruler::new(self.kernel, self.scales, &batches, self.context)
    }

    fn with_workspace<T>(&self, work: impl FnOnce(&mut Workspace<'a>) -> Result<T>) -> Result<T> {
        let spare = || self.spare_workspaces.lock().unwrap_or_else(PoisonError::into_inner);
        let taken = spare().pop();
        let mut workspace = taken.map_or_else(|| Workspace::new(self.context), Ok)?;
        work(&mut workspace).inspect(|_| spare().push(workspace))
    }
}

impl ExactTest<'_> {
    /// Takes the rows that this proves out of the program, and notes its primes. `false` if a remainder is not zero. `total` is the
    /// work of the whole test.
    pub(super) fn measure_multipliers(
        &self,
        Pending { program, notes, .. }: &mut Pending<'_>,
        primes: &mut dyn Primes,
        total: f64,
    ) -> Result<bool> {
        let Some(scales) = &program.scales else { return Ok(true) };
        let stock = Stock {
            kernel: self.kernel,
            scales,
            degree: self.ring.field().degree(),
            start: log_of_product(notes.passed.iter().copied()),
            residents: Vec::new(),
            primes: Vec::new(),
            ends: Vec::new(),
            spare_workspaces: Mutex::default(),
            context: self.context,
        };
        let work_left = program.work_left(stock.start, stock.degree) as f64;
        let measuring =
            Measuring { test: *self, program, stock, tried: FxHashMap::default(), total, work_left };
        // The ordinary rounds hold far fewer primes at once.
        let verdict = match self.context.tentatively(|| measuring.run(notes, primes)) {
            Err(error) if error.kind() == ErrorKind::MemoryLimit => Ok(true),
            verdict => verdict,
        };
        program.drop_rows(&notes.proved);
        verdict
    }
}

impl<'a> Measuring<'a> {
    fn run(mut self, notes: &mut Notes, primes: &mut dyn Primes) -> Result<bool> {
        let context = self.test.context;
        let (mut strands, mut most_primes) = (self.strands().into_iter(), self.most_primes());
        while strands.len() > 0 {
            let mut group = Vec::from_iter(strands.by_ref().take(tasks_at_once(context.threads())));
            if !self.advance(&mut group, most_primes, &notes.passed, primes)? {
                return Ok(false);
            }
            // The cheaper matrices come first. If the bounds were about right there, they will be for the others.
            if group
                .iter()
                .filter_map(Strand::failed_need)
                .any(|need| is_telling_failure(need, self.program.need()))
            {
                most_primes = self.stock.primes.len();
            }
            let known = notes.proved.len();
            group.iter().for_each(|strand| self.take_in(strand, &mut notes.proved));
            primes.save_proved(notes, known)?;
            self.report();
        }
        // Each save has all the primes, so there are only a few.
        let batches = self.stock.residents.len();
        let (at_once, mut reached) = (batches.div_ceil(16).max(context.threads()), self.stock.start);
        for first in (0..batches).step_by(at_once) {
            let end = batches.min(first + at_once);
            if !self.others_vanish(first..end, &mut reached)? {
                return Ok(false);
            }
            notes.passed.extend(&self.stock.primes[self.stock.primes_in(first)..self.stock.primes_in(end)]);
            primes.save(self.program.method, notes)?;
            self.report();
        }
        Ok(true)
    }

    fn report(&self) {
        Gauge::report(self.test.context, 1.0 - self.work_left.max(0.0) / self.total);
    }

    fn most_primes(&self) -> usize {
        let Operands { polynomials, placements, .. } = &self.program.operands;
        let lanes =
            lanes_for(self.stock.degree) * placements.iter().map(|it| it.size as usize).sum::<usize>();
        bytes_for_measuring(polynomials.iter().map(|it| it.bytes()).sum()) / (size_of::<u32>() * lanes).max(1)
    }

    /// Those that are worth a try, ascending by their matrices' need.
    fn strands(&self) -> Vec<Strand<'a>> {
        let mut strands = Vec::new();
        for reductions in self.program.reductions.iter().rev() {
            let least = whole_batches(
                primes_for(self.stock.scales.least_need(&reductions.matrix)),
                self.stock.degree,
            );
            let work =
                reductions.cost_of_row.times(primes_for(reductions.need()) as f64).work(self.stock.degree);
            let (count, size) = (reductions.rows.len(), rows_in_strand(work));
            let strand = |start| Strand::new(reductions, start..count.min(start + size), least, &self.stock);
            strands.extend((0..count).step_by(size).map(strand).filter(|it| it.state != State::Ended));
        }
        strands
    }

    /// Loads batches until no strand waits for more, or for more than `most_primes`. Says whether all rows have vanished.
    fn advance(
        &mut self,
        group: &mut [Strand<'a>],
        most_primes: usize,
        passed: &[u32],
        primes: &mut dyn Primes,
    ) -> Result<bool> {
        loop {
            let stock = &self.stock;
            stock.context.map(&mut *group, |strand| stock.with_workspace(|it| strand.advance(stock, it)))?;
            if group.iter().any(|strand| strand.state == State::Refuted) {
                return Ok(false);
            }
            let wanted = |strand: &Strand| match strand.state {
                State::Waiting(count) if count <= most_primes => Some(count),
                _ => None,
            };
            let Some(wanted) = group.iter().filter_map(wanted).max() else { return Ok(true) };
            self.load(whole_batches(wanted - stock.primes.len(), stock.degree), passed, primes)?;
        }
    }

    fn load(&mut self, count: usize, passed: &[u32], primes: &mut dyn Primes) -> Result<()> {
        let Self { test, program, stock, .. } = self;
        let known = &[passed, &stock.primes].concat();
        let drawn = test.draw_admitted(program, primes, known, (count, stock.start))?;
        // A strand may pass its rows' bounds by a little, so nothing is left out that was open at the start.
        let inputs = &program.inputs(stock.start);
        let (batches, context) = (Vec::from_iter(batches(&drawn)), test.context);
        let load = |bundle| Resident::load(test.kernel, inputs, &stock.scales.values, bundle, context);
        for resident in
            context.map(bundles(&batches, |it| it.len(), context.threads()), load)?.into_iter().flatten()
        {
            stock.primes.extend(resident.batch.primes.iter().map(|prime| prime.field.prime()));
            stock.ends.push(stock.primes.len());
            stock.residents.push(resident);
        }
        Ok(())
    }

    fn take_in(&mut self, strand: &Strand<'_>, proved: &mut Vec<u32>) {
        let (reductions, done) = (strand.reductions, strand.rows.start..strand.first_open);
        let primes: usize =
            reductions.needs[done.clone()].iter().map(|it| primes_for(it - self.stock.start)).sum();
        self.work_left -= reductions.cost_of_row.times(primes as f64).work(self.stock.degree) as f64;
        proved.extend(&reductions.numbers[done.clone()]);
        self.tried.extend(reductions.numbers[done].iter().map(|&number| (number, usize::MAX)));
        let (rows, batches) = strand.tried();
        self.tried.extend(reductions.numbers[rows].iter().map(|&number| (number, batches)));
    }

    /// Whether each of some batches reduces to zero the rows that the earlier primes leave unproved. Those have `reached` so far,
    /// and it moves on past the batches.
    fn others_vanish(&mut self, batches: Range<usize>, reached: &mut i64) -> Result<bool> {
        let (stock, mut tasks) = (&self.stock, Vec::new());
        let mut memory = stock.context.reserve(0)?;
        for (index, resident) in batches.clone().zip(&stock.residents[batches]) {
            stock.context.check()?;
            for reductions in &self.program.reductions {
                let is_left =
                    |&row: &usize| self.tried.get(&reductions.numbers[row]).is_none_or(|&it| it <= index);
                let left = Vec::from_iter((0..reductions.unproved(*reached)).filter(is_left));
                memory.grow(left.len() * size_of::<Row>())?;
                let work = reductions.cost_of_row.work(stock.degree);
                let primes = |&row: &usize| {
                    primes_for(reductions.needs[row] - *reached).min(resident.batch.primes.len())
                };
                self.work_left -= work as f64 * left.iter().map(primes).sum::<usize>() as f64;
                let task = |some: &[usize]| {
                    (
                        resident,
                        &reductions.matrix,
                        Vec::from_iter(some.iter().map(|&row| reductions.rows[row])),
                    )
                };
                tasks.extend(left.chunks(rows_in_strand(work.saturating_mul(8))).map(task));
            }
            *reached += log_of_product(resident.batch.primes.iter().map(|prime| prime.field.prime()));
        }
        let verdicts = stock.context.map(tasks, |(resident, matrix, rows)| {
            stock.with_workspace(|workspace| resident.vanishes(workspace, matrix, &rows))
        })?;
        Ok(!verdicts.contains(&false))
    }
}
