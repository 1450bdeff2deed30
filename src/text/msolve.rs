//! Reads msolve's input: a line of variables, a line with the characteristic, then polynomials and commas.

use super::Problem;
use super::budget::{Budget, Share};
use super::expression::expression;
use super::names::Names;
use super::ring::{characteristic, rational_ring, variable_list};
use super::scanner::Scanner;
use super::scope::{Integers, Scope, Values};
use crate::error::{ErrorKind, Result};
use std::rc::Rc;

/// Whether the text starts with names and then a comma or a number, as no Singular script does.
pub fn is_msolve(mut scanner: Scanner) -> bool {
    super::scope::indexed_name(&mut scanner, &Integers::default()).is_ok()
        && matches!(scanner.peek(), Some(',' | '0'..='9'))
}

pub fn read_msolve(mut scanner: Scanner, budget: Rc<Budget>) -> Result<Problem> {
    let (integers, start) = (&Integers::default(), scanner.start());
    let ring =
        rational_ring(variable_list(&mut scanner, integers)?).map_err(|error| scanner.place(start, error))?;
    if !matches!(scanner.peek(), Some('0'..='9')) {
        return Err(scanner.expected("the characteristic, on the line after msolve's variables"));
    }
    characteristic(&mut scanner, integers)?;
    let scope = Scope {
        ring: &ring,
        names: &Names::new(&ring),
        integers,
        values: &Values::default(),
        budget: &budget,
    };
    let (mut generators, mut share) = (Vec::new(), Share::new(&budget));
    loop {
        let start = scanner.start();
        let sum = expression(&mut scanner, &scope)?;
        if sum.is_vector() {
            return Err(scanner.error(start, ErrorKind::InvalidInput, "msolve's format has no vectors"));
        }
        generators.push(sum.finish(&ring, &mut share).map_err(|error| scanner.place(start, error))?);
        if !scanner.eat(',') {
            scanner.expect_end("an operator or `,`")?;
            return Ok(Problem { ring, generators, rank: 0 });
        }
    }
}
