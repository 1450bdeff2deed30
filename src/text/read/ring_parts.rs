//! Reads a ring whose parts come as separate texts, as they do from a host.

use super::field::{field, missing_minpoly};
use super::polynomial::budget::Budget;
use super::polynomial::scope::Integers;
use super::ring::{generator_list, order as read_order, variable_list, whole};
use crate::algebra::{NumberField, Ring};
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::Context;

/// The ring with these parts, each in Singular's spelling. Without the first two it is over Q; the
/// default order is `dp`.
pub fn read_ring_parts(
    minpoly: Option<&str>,
    generator: Option<&str>,
    variables: &str,
    order: Option<&str>,
    context: Context,
) -> Result<Ring> {
    match (minpoly, generator) {
        (None, None) => with_field(NumberField::rationals(), variables, order, context),
        (None, Some(generator)) => Err(missing_minpoly(generator)),
        (Some(_), None) => {
            Err(Error::new(ErrorKind::InvalidArgument, "a minimal polynomial needs its generator's name"))
        }
        (Some(minpoly), Some(generators)) => {
            read_ring_over(generators, variables, order, context, |names, context| {
                let budget = Budget::new(minpoly.len(), context)?;
                whole(minpoly, "an operator", |scanner| {
                    let field = field(scanner, names, &Integers::default(), &budget)?;
                    let missing = names.get(field.generators().len()).map(|name| missing_minpoly(name));
                    missing.map_or(Ok(field), |error| Err(scanner.place(scanner.position, error)))
                })
            })
        }
    }
}

#[cfg(test)]
pub fn read_ring(
    minpoly: Option<&str>,
    generator: Option<&str>,
    variables: &str,
    order: Option<&str>,
) -> Result<Ring> {
    read_ring_parts(minpoly, generator, variables, order, Context::unlimited())
}

/// The ring over the field that `make` builds from the names of the generators.
pub fn read_ring_over(
    generators: &str,
    variables: &str,
    order: Option<&str>,
    context: Context,
    make: impl FnOnce(&[String], Context) -> Result<NumberField>,
) -> Result<Ring> {
    let names = whole(generators, "`,` between generators", |s| generator_list(s, &Integers::default()))?;
    with_field(make(&names, context)?, variables, order, context)
}

fn with_field(field: NumberField, variables: &str, order: Option<&str>, context: Context) -> Result<Ring> {
    let integers = Integers::default();
    let variables = whole(variables, "`,` between variables", |scanner| {
        let is_bracketed = scanner.eat('(');
        let names = variable_list(scanner, &integers)?;
        if is_bracketed {
            scanner.expect(')')?;
        }
        Ok(names)
    })?;
    let order = whole(order.unwrap_or("dp"), "the end of the order", |scanner| {
        read_order(scanner, variables.len(), &integers, true, context).map(|(order, _)| order)
    })?;
    Ring::new(field, variables, order)
}

/// The ring with these further parameters.
pub fn with_parameters(ring: &Ring, names: &str) -> Result<Ring> {
    let names =
        whole(names, "`,` between parameters", |scanner| variable_list(scanner, &Integers::default()))?;
    ring.with_parameters([ring.parameters(), &names].concat())
}
