//! Factorisation in K[x]. The factors are proved irreducible, and their product is checked by exact division.

use super::representation::compare;
use super::{Component, Solved, solve};
use crate::algebra::{Dense, Polynomial, Ring};
use crate::error::{Error, ErrorKind, Result};
use crate::modular::{Settings, Verification};
use crate::ops::Submodule;
use crate::runtime::Context;

/// The index of the one variable in the one generator that is not zero.
fn only_polynomial(span: Submodule<'_>) -> Result<(&Polynomial, usize)> {
    let refuse = |cause: String| Err(Error::new(ErrorKind::InvalidInput, format!("cannot factor: {cause}")));
    let polynomials = Vec::from_iter(span.generators.iter().filter(|it| !it.is_zero()));
    let [polynomial] = polynomials[..] else {
        return refuse(format!(
            "it takes one polynomial that is not zero, and the input has {}",
            polynomials.len()
        ));
    };
    let names = span.ring.variables();
    let mut occurring =
        (0..names.len()).filter(|&variable| polynomial.monomials().any(|it| it[variable] > 0));
    match (occurring.next(), occurring.next()) {
        (Some(a), Some(b)) => refuse(format!(
            "the polynomial has both `{}` and `{}`, and may have one variable",
            names[a], names[b]
        )),
        (variable, _) => Ok((polynomial, variable.unwrap_or(0))),
    }
}

/// The monic irreducible factors of a polynomial in one variable, as the primes of its ideal.
pub fn factor(
    span: Submodule<'_>,
    settings: &Settings,
    context: Context<'_>,
) -> Result<Solved<Vec<Component>>> {
    let ((polynomial, variable), field) = (only_polynomial(span)?, span.ring.field());
    let ring = &Ring::univariate(field);
    let generators = &[polynomial.moved(ring, |old, new| new[0] = old[variable], context)?];
    let univariate = Submodule { ring, generators, rank: span.rank };
    let (mut factors, _, report) = solve(univariate, settings, context, &|attempt, separated| {
        let whole = Dense::new(field, &generators[0], 0, context)?.with_rational_lead(field, context)?;
        // As many distinct roots as its degree at one prime show that it is square-free.
        if separated.classes == [(1, whole.degree())] {
            return Ok(Some(Vec::from_iter(attempt.factors(whole)?.into_iter().map(|factor| (factor, 1)))));
        }
        let Some(representation) = attempt.lift(separated)? else { return Ok(None) };
        let (mut rest, mut factors) =
            (whole.ready_for_division(field, context)?, Vec::<(Dense, usize)>::new());
        for piece in representation.pieces {
            let square_free = Dense::new(field, &piece.polynomial, 0, context)?;
            for _ in 0..piece.multiplicity {
                let Some(quotient) = rest.quotient(field, &square_free, u32::MAX, context)? else {
                    return Ok(None);
                };
                rest = quotient;
            }
            for factor in attempt.factors(square_free)? {
                if factors.iter().any(|(other, _)| *other == factor) {
                    return Ok(None);
                }
                factors.push((factor, piece.multiplicity));
            }
        }
        Ok((rest.degree() == 0).then_some(factors))
    })?;
    let mut factors = context
        .map(factors.drain(..), |(factor, multiplicity)| Ok((factor.monic(context)?, multiplicity)))?;
    factors.sort_by(|(a, _), (b, _)| compare(a, b));
    let component = |(factor, multiplicity): (Polynomial, usize)| {
        let prime = vec![factor.moved(span.ring, |_, new| new.swap(0, variable), context)?];
        Ok(Component { degree: factor.univariate_len() - 1, multiplicity, prime, primary: None })
    };
    Ok((context.map(factors, component)?, Verification::Proof, report))
}
