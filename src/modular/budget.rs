//! Lets routes to one result take turns: each runs until it has done so much work.
//!
//! Work is counted, as a [`Meter`](crate::f4::symbolic::meter::Meter) does, so the choice does not depend on the machine.
//! Invariant: only the call that set a budget sees it run out.

use super::Solver;
use crate::error::{ErrorKind, Result};
use crate::f4::symbolic::meter::{is_over_budget, over_budget};

impl Solver<'_> {
    /// `None` if `route` would take more than `budget`.
    pub fn within<T>(
        &mut self,
        budget: u64,
        route: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let outer = self.budget;
        if outer.unwrap_or(u64::MAX) <= budget {
            return route(self).map(Some);
        }
        self.budget = Some(budget);
        let result = route(self);
        self.budget = outer.map(|outer| outer - (budget - self.budget_left()));
        match result {
            // Another route may do without the exponents or the numbers that were too large.
            Err(error) if is_over_budget(&error) || error.kind() == ErrorKind::TooLarge => Ok(None),
            result => result.map(Some),
        }
    }

    pub fn budget_left(&self) -> u64 {
        self.budget.unwrap_or(u64::MAX)
    }

    /// Call it before the work.
    pub fn spend(&mut self, work: u64) -> Result<()> {
        self.budget = self.budget.map(|left| left.checked_sub(work).ok_or_else(over_budget)).transpose()?;
        Ok(())
    }
}
