//! Whether given polynomials are a Gröbner basis: the exact test alone.

use super::{Submodule, local};
use crate::algebra::{Algebra, Fraction, OrderKind, Polynomial, Ring};
use crate::error::Result;
use crate::modular::{Settings, Solver};
use crate::runtime::Context;
use crate::verify::Claim;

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
    if polynomial.is_monic() {
        return Ok(polynomial.clone());
    }
    let Some(parameters) = ring.parameter_ring() else {
        return polynomial.times(&polynomial.inverse_of_lead(ring, context)?, ring, context);
    };
    let algebra = Algebra::new(parameters, context);
    let inverse = polynomial.fractions()[0].inverse(algebra)?;
    let tail = polynomial.fractions()[1..].iter().map(|fraction| fraction.times(&inverse, algebra));
    let fractions: Vec<Fraction> =
        [Ok(Fraction::whole(algebra.one()))].into_iter().chain(tail).collect::<Result<_>>()?;
    Polynomial::from_fractions(ring, polynomial.monomials().zip(fractions).collect(), algebra)
}
