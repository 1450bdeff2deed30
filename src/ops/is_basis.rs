//! Whether given polynomials are a Gröbner basis: the exact test alone.

use super::{Submodule, local};
use crate::algebra::{OrderKind, Polynomial, PolynomialBuilder, Ring};
use crate::error::Result;
use crate::modular::{Settings, Solver};
use crate::runtime::Context;
use crate::verify::Claim;
use rug::Rational;

/// Whether the generators are a Gröbner basis of their span. Either answer is proved, at every level.
pub fn is_groebner_basis(span: Submodule<'_>, settings: &Settings, context: Context<'_>) -> Result<bool> {
    if span.ring.order().kind() != OrderKind::Global {
        return local::is_standard_basis(&mut Solver::new(span.ring.field(), settings, context), span);
    }
    let _memory = context.reserve(span.generators.iter().map(Polynomial::bytes).sum())?;
    let reducers =
        &context.map(span.generators.iter().filter(|g| !g.is_zero()), |g| monic(span.ring, g, context))?;
    Solver::new(span.ring.field(), settings, context)
        .holds(span.ring, Claim { reducers, vanishing: &[], pairs_vanish: true })
}

fn monic(ring: &Ring, polynomial: &Polynomial, context: Context<'_>) -> Result<Polynomial> {
    let field = ring.field();
    if polynomial.is_monic() {
        return Ok(polynomial.clone());
    }
    let coefficient = |term| {
        (0..field.degree()).map(|power| polynomial.coordinate(term, power).into()).collect::<Vec<Rational>>()
    };
    let inverse = field.inverse(&coefficient(0), context)?;
    let mut builder = PolynomialBuilder::new(ring, polynomial.len());
    for (term, monomial) in polynomial.monomials().enumerate() {
        context.check()?;
        builder.push_monomial(monomial);
        let product = field.mul(&coefficient(term), &inverse, context)?;
        product
            .into_iter()
            .enumerate()
            .for_each(|(power, coordinate)| builder.set_coordinate(power, coordinate));
    }
    Ok(builder.finish())
}
