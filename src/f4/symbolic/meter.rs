//! Counts the work of a full run, so that a route can be given up, and polls the call's limits.
//!
//! Work is counted, not timed, so the route that is chosen does not depend on the machine.
//! [`work`](crate::tuning::f4::work) says what each part counts as.

use crate::error::{Error, Result};
use crate::runtime::Context;
use crate::tuning::f4::WORK_BETWEEN_CHECKS;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Is told what was spent when that passes the budget. It gives a budget that covers it, or none.
pub type Extension<'a> = &'a (dyn Fn(u64) -> Option<u64> + Sync);

#[derive(Clone, Copy)]
pub struct Meter<'a> {
    pub context: Context<'a>,
    spent: u64,
    budget: u64,
    extension: Option<Extension<'a>>,
}

impl<'a> Meter<'a> {
    pub fn new(context: Context<'a>, budget: u64) -> Self {
        Self { context, spent: 0, budget, extension: None }
    }

    pub fn extended_by(self, extension: Extension<'a>) -> Self {
        Self { extension: Some(extension), ..self }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn exhausted(&self) -> bool {
        self.spent > self.budget
    }

    /// Applies `work` to each item, in parallel. Each has what is left of the budget, and their sum is then spent.
    pub fn map<T: Send, U: Send>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        work: impl Fn(T, &mut Self) -> Result<U> + Sync,
    ) -> Result<Vec<U>> {
        let (start, spent) = (*self, AtomicU64::new(0));
        let results = self.context.map(items, |item| {
            let mut own = start;
            let result = work(item, &mut own);
            spent.fetch_add(own.spent - start.spent, Relaxed);
            result
        });
        self.spend(spent.into_inner() as usize).and(results)
    }

    /// Fails when the budget is used up or the call must end. Returns whether the limits were polled.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<bool> {
        let before = self.spent;
        self.spent = before.saturating_add(work as u64);
        if self.exhausted() {
            self.extend()?;
        }
        let poll = before / WORK_BETWEEN_CHECKS != self.spent / WORK_BETWEEN_CHECKS;
        if poll {
            self.context.check()?;
        }
        Ok(poll)
    }

    #[cold]
    fn extend(&mut self) -> Result<()> {
        self.budget = self.extension.and_then(|it| it(self.spent)).ok_or_else(Error::over_budget)?;
        Ok(())
    }
}
