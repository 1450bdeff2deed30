//! The denominators in the parameters that a text divides by. A term of a [`Sum`](super::sum::Sum) names its own by a number.
//!
//! Invariant: number 0 is the denominator 1, and no denominator has two numbers.

use crate::algebra::Factored;
use crate::error::Result;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

#[derive(Default)]
pub struct Divisors {
    /// Those from number 1 on.
    all: RefCell<Vec<Factored>>,
    numbers: RefCell<FxHashMap<Factored, u32>>,
    /// For a divisor, another and its exponent.
    products: RefCell<FxHashMap<[u32; 3], u32>>,
}

impl Divisors {
    pub fn number_of(&self, denominator: &Factored) -> u32 {
        if denominator.powers().is_empty() {
            return 0;
        }
        let mut all = self.all.borrow_mut();
        *self.numbers.borrow_mut().entry(denominator.clone()).or_insert_with(|| {
            all.push(denominator.clone());
            all.len() as u32
        })
    }

    pub fn get(&self, number: u32) -> Factored {
        number
            .checked_sub(1)
            .map_or_else(Factored::default, |index| self.all.borrow()[index as usize].clone())
    }

    /// The number of `a` times a power of `b`, and the bytes that this has added.
    pub fn product(&self, a: u32, b: u32, exponent: u32) -> Result<(u32, usize)> {
        if b == 0 || (a, exponent) == (0, 1) {
            return Ok((a + b, 0));
        }
        if let Some(&known) = self.products.borrow().get(&[a, b, exponent]) {
            return Ok((known, 0));
        }
        let product = self.get(a).times(&self.get(b), exponent)?;
        let number = self.number_of(&product);
        self.products.borrow_mut().insert([a, b, exponent], number);
        Ok((number, 200 + 32 * product.powers().len()))
    }
}
