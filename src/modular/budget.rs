//! Lets routes to one result take turns: each runs until it has done so much work, or meets a limit that another may not.
//!
//! Work is counted, as a [`Meter`](crate::f4::symbolic::meter::Meter) does, and not timed. Invariant: only the call that
//! set a budget sees it run out.

use super::Solver;
use crate::error::{Error, ErrorKind, Result};

/// How a route's turn has ended.
#[derive(PartialEq, Eq)]
pub enum Turn<T> {
    Done(T),
    OverBudget,
    /// It has passed the memory limit, or one on sizes. More work would not help.
    TooLarge,
}

impl Solver<'_> {
    pub fn within<T>(&mut self, budget: u64, route: impl FnOnce(&mut Self) -> Result<T>) -> Result<Turn<T>> {
        let outer = self.budget;
        let is_own = budget < self.budget_left();
        if is_own {
            self.budget = Some(budget);
        }
        let context = self.context;
        let result = context.tentatively(|| route(self));
        if is_own {
            self.budget = outer.map(|outer| outer - (budget - self.budget_left()));
        }
        match result {
            Err(error) if error.is_over_budget() && is_own => Ok(Turn::OverBudget),
            Err(error) if matches!(error.kind(), ErrorKind::TooLarge | ErrorKind::MemoryLimit) => {
                Ok(Turn::TooLarge)
            }
            result => result.map(Turn::Done),
        }
    }

    pub fn budget_left(&self) -> u64 {
        self.budget.unwrap_or(u64::MAX)
    }

    /// Call it before the work.
    pub fn spend(&mut self, work: u64) -> Result<()> {
        self.budget =
            self.budget.map(|left| left.checked_sub(work).ok_or_else(Error::over_budget)).transpose()?;
        Ok(())
    }
}
