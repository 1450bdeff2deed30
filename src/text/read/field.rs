//! Reads the minimal polynomials of a field's generators, each over the field of those before it.

use super::names::Names;
use super::polynomial::budget::Budget;
use super::polynomial::expression::expression;
use super::polynomial::scope::{Integers, Scope, small_integer};
use super::polynomial::sum::coordinate_index;
use super::ring::rational_ring;
use super::scanner::{Scanner, quote};
use crate::algebra::{NumberField, Ring};
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::Phase;
use rug::Rational;
use std::rc::Rc;

const CYCLOTOMIC: &str = "cyclotomic";

pub fn missing_minpoly(generator: &str) -> Error {
    let message = format!(
        "missing minpoly: {} has no minimal polynomial; transcendental parameters are declared apart from the generators",
        quote(generator)
    );
    Error::new(ErrorKind::Unsupported, message)
}

/// Takes minimal polynomials for the first generators, with commas between them.
pub fn field(
    scanner: &mut Scanner,
    generators: &[String],
    integers: &Integers,
    budget: &Rc<Budget>,
) -> Result<NumberField> {
    let (mut field, context) = (NumberField::rationals(), budget.context);
    context.report(Phase::Field, 0, 0);
    // A declared name always wins.
    let is_hidden = generators.iter().any(|name| name.split('(').next() == Some(CYCLOTOMIC));
    for (level, generator) in generators.iter().enumerate() {
        if level > 0 && !scanner.eat(',') {
            break;
        }
        let start = scanner.start();
        let extended = if scanner.peek_word() == CYCLOTOMIC && !is_hidden {
            field.adjoin_root_of_unity(generator, root_order(scanner, integers)?, context)
        } else {
            minpoly(scanner, &field, &generators[level..], integers, budget).and_then(|minpoly| {
                match generators {
                    [_] => NumberField::with_minpoly(generator.clone(), minpoly, context),
                    _ => field.adjoin(generator, minpoly, context),
                }
            })
        };
        field = extended.map_err(|error| scanner.place(start, error))?;
    }
    if scanner.peek() == Some(',') {
        let message =
            format!("there are more minimal polynomials than generators ({})", generators.join(", "));
        return Err(scanner.error(scanner.position, ErrorKind::Syntax, message));
    }
    context.report(Phase::Input, 0, 0);
    Ok(field)
}

fn expect_end(scanner: &mut Scanner, what: &str) -> Result<()> {
    if matches!(scanner.peek(), None | Some(';' | ',')) { Ok(()) } else { Err(scanner.expected(what)) }
}

/// Takes `cyclotomic(n)`, and gives n.
fn root_order(scanner: &mut Scanner, integers: &Integers) -> Result<u32> {
    scanner.position += CYCLOTOMIC.len();
    scanner.expect('(')?;
    let n = small_integer(scanner, integers)
        .ok_or_else(|| scanner.expected("an integer that fits in 32 bits"))?;
    scanner.expect(')')?;
    expect_end(scanner, "the end of the minimal polynomial")?;
    Ok(n.max(0).unsigned_abs())
}

/// Takes a polynomial over `below` in the first of `names`, and lays it out for [`NumberField::adjoin`].
fn minpoly(
    scanner: &mut Scanner,
    below: &NumberField,
    names: &[String],
    integers: &Integers,
    budget: &Rc<Budget>,
) -> Result<Vec<Rational>> {
    let invalid = |message: String| Err(Error::new(ErrorKind::InvalidInput, message));
    let ring = &Ring::new(
        below.clone(),
        names.to_vec(),
        rational_ring(names.to_vec(), budget.context)?.order().clone(),
    )?;
    let (values, machine_integers, radicals) = &Default::default();
    let scope =
        Scope { ring, names: &Names::new(ring), integers, values, machine_integers, radicals, budget };
    let sum = expression(scanner, &scope)?;
    expect_end(scanner, "an operator or the end of the minimal polynomial")?;
    if sum.is_vector() {
        return invalid("the minimal polynomial cannot be a vector".into());
    }
    let sum = sum.collect(ring)?;
    if let Some(later) = (1..names.len()).find(|&slot| sum.terms().any(|(term, _)| term[slot] > 0)) {
        let (name, later) = (quote(&names[0]), quote(&names[later]));
        return invalid(format!("the minimal polynomial of {name} uses {later}, which is declared after it"));
    }
    let degree = sum.terms().next().map_or(0, |(term, _)| term[0] as usize);
    below.check_step(degree)?;
    let mut coordinates = vec![Rational::new(); (degree + 1) * below.degree()];
    for (term, c) in sum.terms() {
        coordinates[term[0] as usize * below.degree() + coordinate_index(ring, &term[ring.width()..])] =
            c.clone();
    }
    Ok(coordinates)
}
