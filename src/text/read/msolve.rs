//! Reads msolve's files: its input, and the bases that it prints with `-g 1` or `-g 2`.

use super::outside_a_script;
use super::polynomial::budget::{Allocation, Budget};
use super::polynomial::expression::expression;
use super::polynomial::radicals::RadicalTable;
use super::polynomial::scope::{Integers, Scope};
use super::ring::{characteristic, rational_ring, variable_list};
use super::scanner::{Scanner, quote, starts_word};
use crate::algebra::{Polynomial, Ring};
use crate::error::{ErrorKind, Result};
use crate::runtime::Context;
use crate::text::Problem;
use std::rc::Rc;

/// Whether the text starts with `#`, or with names and then a number. So it is if a line of several names lacks that.
pub fn is_msolve(mut scanner: Scanner) -> bool {
    if scanner.peek() == Some('#') {
        return true;
    }
    match variable_list(&mut scanner, &Integers::default()) {
        Ok(names) => {
            scanner.peek().is_some_and(|next| next.is_ascii_digit() || names.len() > 1 && starts_word(next))
        }
        Err(error) => error.kind() == ErrorKind::TooLarge,
    }
}

pub fn read_msolve(mut scanner: Scanner, budget: &Rc<Budget>) -> Result<Problem> {
    let is_output = scanner.peek() == Some('#');
    let mut ring = if is_output {
        output_header(&mut scanner, budget.context)?
    } else {
        input_header(&mut scanner, budget.context)?
    };
    if is_output {
        scanner.expect('[')?;
    }
    let radicals = &RadicalTable::growing();
    let read =
        |ring: &Ring| outside_a_script(ring, radicals, budget, |scope| polynomials(scanner.clone(), scope));
    let (generators, mut scanner) = radicals.read(&mut ring, read)?;
    if is_output {
        scanner.expect(']')?;
        scanner.eat(':');
    }
    scanner.expect_end("an operator or `,`")?;
    Ok(Problem::of_ideal(ring, generators))
}

fn variables(scanner: &mut Scanner, context: Context) -> Result<Ring> {
    let start = scanner.start();
    rational_ring(variable_list(scanner, &Integers::default())?, context)
        .map_err(|error| scanner.place(start, error))
}

/// A line of variables, and a line with the characteristic.
fn input_header(scanner: &mut Scanner, context: Context) -> Result<Ring> {
    let ring = variables(scanner, context)?;
    if !matches!(scanner.peek(), Some('0'..='9')) {
        return Err(scanner.expected("the characteristic, on the line after msolve's variables"));
    }
    characteristic(scanner, &Integers::default())?;
    Ok(ring)
}

/// Lines that start with `#`. Three of them state the ring.
fn output_header(scanner: &mut Scanner, context: Context) -> Result<Ring> {
    let (mut ring, mut has_characteristic) = (None, false);
    while scanner.eat('#') {
        if scanner.eat_str("field characteristic:") {
            characteristic(scanner, &Integers::default())?;
            has_characteristic = true;
        } else if scanner.eat_str("variable order:") {
            ring = Some(variables(scanner, context)?);
        } else {
            let is_order = scanner.eat_str("monomial order:");
            let line = scanner.rest().split(['\n', '\r']).next().unwrap_or_default();
            if is_order && line.trim() != "graded reverse lexicographical" {
                let message = format!("msolve's monomial order {} is not supported", quote(line.trim()));
                return Err(scanner.error(scanner.position, ErrorKind::Unsupported, message));
            }
            scanner.position += line.len();
        }
    }
    let expected = "msolve's lines `#field characteristic:` and `#variable order:`";
    ring.filter(|_| has_characteristic).ok_or_else(|| scanner.expected(expected))
}

/// Polynomials with commas between them, and perhaps one after the last. Also gives the place after them.
fn polynomials<'t>(mut scanner: Scanner<'t>, scope: &Scope) -> Result<(Vec<Polynomial>, Scanner<'t>)> {
    let (ring, mut generators, mut allocation) = (scope.ring, Vec::new(), Allocation::new(scope.budget));
    loop {
        let start = scanner.start();
        let sum = expression(&mut scanner, scope)?;
        if sum.is_vector() {
            return Err(scanner.error(start, ErrorKind::InvalidInput, "msolve's format has no vectors"));
        }
        generators.push(sum.finish(ring, &mut allocation).map_err(|error| scanner.place(start, error))?);
        if !scanner.eat(',') || matches!(scanner.peek(), None | Some(']')) {
            return Ok((generators, scanner));
        }
    }
}
