//! A *strand*: some consecutive rows of one matrix, which one thread proves in turn, with more batches whenever those fall short.
//!
//! Neighbours have nearly the same denominator and need as many primes, so each starts from those of the last.
//! Invariant: every row before the open ones is proved.

use super::Stock;
use super::measure::Ruler;
use crate::error::Result;
use crate::f4::{Multipliers, Workspace};
use crate::tuning::exact_test::{is_worth_measuring, more_measuring_primes, pairs_in_sweep, whole_batches};
use crate::verify::{Reductions, primes_for};
use rug::Integer;
use std::collections::VecDeque;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    /// It goes on once there are so many primes.
    Waiting(usize),
    /// Its open rows, if any, are left to their bounds.
    Ended,
    Refuted,
}

pub struct Strand<'a> {
    pub reductions: &'a Reductions,
    pub rows: Range<usize>,
    pub first_open: usize,
    pub state: State,
    /// Whether a measurement has failed since a row was last proved.
    has_failed: bool,
    denominator: Integer,
    /// For the first open rows, two by two, the multipliers at the first batches. All have as many batches.
    pairs: VecDeque<Vec<Multipliers<'a>>>,
}

impl<'a> Strand<'a> {
    pub fn new(reductions: &'a Reductions, rows: Range<usize>, primes: usize, stock: &Stock<'_>) -> Self {
        let mut strand = Self {
            reductions,
            first_open: rows.start,
            rows,
            state: State::Ended,
            has_failed: false,
            denominator: 1.into(),
            pairs: VecDeque::new(),
        };
        strand.ask_for(primes, stock);
        strand
    }

    /// The open rows that have vanished modulo the first batches, and the number of those.
    pub fn tried(&self) -> (Range<usize>, usize) {
        (self.next_rows(self.pairs.len()), self.pairs.front().map_or(0, Vec::len))
    }

    /// That of the row whose measurement failed last, unless it has been proved since.
    pub fn failed_need(&self) -> Option<i64> {
        self.has_failed.then(|| self.reductions.needs[self.first_open])
    }

    fn next_rows(&self, pairs: usize) -> Range<usize> {
        self.first_open..self.rows.end.min(self.first_open + 2 * pairs)
    }

    fn ask_for(&mut self, primes: usize, stock: &Stock<'_>) {
        let is_worth = |&need: &i64| {
            let (cost, by_bound) =
                (self.reductions.cost_of_row, whole_batches(primes_for(need - stock.start), stock.degree));
            is_worth_measuring((cost.products, self.reductions.matrix.pivots.len()), primes, by_bound)
        };
        let first = self.reductions.needs[self.first_open..self.rows.end].first();
        self.state = if first.is_some_and(is_worth) { State::Waiting(primes) } else { State::Ended };
    }

    /// Goes on as far as the batches allow.
    pub fn advance(&mut self, stock: &Stock<'a>, workspace: &mut Workspace<'_>) -> Result<()> {
        let (mut ruler, mut wanted) = (None::<Ruler>, 1);
        while let State::Waiting(primes) = self.state
            && let Some(batches) = stock.batches_for(primes)
        {
            if !self.reduce(stock, batches, wanted, workspace)? {
                self.state = State::Refuted;
                return Ok(());
            }
            let kept = ruler.take().filter(|it| it.batches() == batches);
            let ruler = ruler.insert(kept.map_or_else(|| stock.ruler(batches), Ok)?);
            while let Some(multipliers) = self.pairs.front() {
                let rows = &self.reductions.rows[self.next_rows(1)];
                let found = ruler.denominator(rows, multipliers, &self.denominator)?;
                self.has_failed = found.is_none();
                let Some(denominator) = found else { break };
                wanted = pairs_in_sweep(multipliers.iter().map(Multipliers::bytes).sum());
                (self.denominator, self.first_open) = (denominator, self.first_open + rows.len());
                self.pairs.pop_front();
            }
            let primes = stock.primes_in(batches);
            self.ask_for(if self.has_failed { more_measuring_primes(primes) } else { primes }, stock);
        }
        // Many strands may wait at once.
        self.pairs.truncate(1);
        Ok(())
    }

    /// Brings the pairs that were begun, or else so many new ones, to so many batches. Says whether they vanish.
    fn reduce(
        &mut self,
        stock: &Stock<'a>,
        batches: usize,
        new: usize,
        workspace: &mut Workspace<'_>,
    ) -> Result<bool> {
        if self.pairs.is_empty() {
            self.pairs.resize_with(self.next_rows(new).len().div_ceil(2), Vec::new);
        }
        let (rows, done) = self.tried();
        let Reductions { matrix, rows: all, .. } = self.reductions;
        for resident in &stock.residents[done..batches] {
            let Some(multipliers) = resident.multipliers(workspace, matrix, &all[rows.clone()])? else {
                return Ok(false);
            };
            self.pairs.iter_mut().zip(multipliers).for_each(|(pair, own)| pair.push(own));
        }
        Ok(true)
    }
}
