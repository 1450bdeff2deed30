//! What one text may spend on being expanded: memory that is held, and products of terms.
//!
//! Both allowances grow with the text, so only text that expands to far more than itself is refused.

use super::divisors::Divisors;
use crate::error::Result;
use crate::limits::{EXPANSION_BYTES, EXPANSION_PER_TEXT_BYTE, EXPANSION_PRODUCTS, too_large};
use crate::runtime::{Context, Memory};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// The call's limits are polled after this much work, and told of memory in steps of this many bytes.
const POLL_EVERY: usize = 1 << 12;
const MEMORY_STEP: usize = 1 << 16;

pub struct Budget<'c> {
    pub context: Context<'c>,
    /// All sums of the text share them.
    pub divisors: Divisors,
    extra: usize,
    work: Cell<usize>,
    held: Cell<usize>,
    /// The bytes reserved with the call, at least `held`.
    reserved: Cell<usize>,
    memory: RefCell<Memory<'c>>,
}

impl<'c> Budget<'c> {
    pub fn new(text_bytes: usize, context: Context<'c>) -> Result<Rc<Self>> {
        let (extra, memory) =
            (text_bytes.saturating_mul(EXPANSION_PER_TEXT_BYTE), context.reserve(0)?.into());
        let divisors = Divisors::default();
        Ok(Rc::new(Self {
            context,
            divisors,
            extra,
            work: 0.into(),
            held: 0.into(),
            reserved: 0.into(),
            memory,
        }))
    }

    /// Refuses a step that is foreseen to need more than is left.
    pub fn foresee(&self, products: usize, bytes: usize) -> Result<()> {
        let (most_bytes, most_products) = (EXPANSION_BYTES + self.extra, EXPANSION_PRODUCTS + self.extra);
        if self.held.get().saturating_add(bytes) > most_bytes {
            return Err(too_large("the expansion", format_args!("{} MB", most_bytes / 1_000_000)));
        }
        if self.work.get().saturating_add(products) > most_products {
            let limit = format!("{} million products of terms", most_products / 1_000_000);
            return Err(too_large("the expansion", limit));
        }
        Ok(())
    }

    /// The number of one divisor times a power of another. What that takes is held until the text is read.
    pub fn divisor_product(self: &Rc<Self>, a: u32, b: u32, exponent: u32) -> Result<u32> {
        let (number, bytes) = self.divisors.product(a, b, exponent)?;
        if bytes > 0 {
            let mut allocation = Allocation::new(self);
            allocation.grow(bytes)?;
            allocation.bytes = 0;
            self.spend(bytes)?;
        }
        Ok(number)
    }

    /// Counts work in products of small terms, and now and then polls the call's limits.
    pub fn spend(&self, products: usize) -> Result<()> {
        let before = self.work.replace(self.work.get().saturating_add(products));
        if before / POLL_EVERY != self.work.get() / POLL_EVERY {
            self.foresee(0, 0)?;
            self.context.check()?;
        }
        Ok(())
    }
}

/// The memory that one value holds, given back on drop.
pub struct Allocation<'c> {
    pub budget: Rc<Budget<'c>>,
    bytes: usize,
}

impl<'c> Allocation<'c> {
    pub fn new(budget: &Rc<Budget<'c>>) -> Self {
        Self { budget: Rc::clone(budget), bytes: 0 }
    }

    pub fn grow(&mut self, bytes: usize) -> Result<()> {
        let budget = &self.budget;
        let held = budget.held.get().saturating_add(bytes);
        if held > budget.reserved.get() {
            budget.foresee(0, bytes)?;
            budget.memory.borrow_mut().resize(held + MEMORY_STEP)?;
            budget.reserved.set(held + MEMORY_STEP);
        }
        budget.held.set(held);
        self.bytes += bytes;
        Ok(())
    }

    /// Takes over the memory of a value that has been moved into this one.
    pub fn absorb(&mut self, mut other: Self) {
        self.bytes += std::mem::take(&mut other.bytes);
    }
}

impl Drop for Allocation<'_> {
    fn drop(&mut self) {
        self.budget.held.set(self.budget.held.get() - self.bytes);
    }
}
