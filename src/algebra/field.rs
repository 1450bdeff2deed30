//! The coefficient field K = Q[t]/(f).
//!
//! Invariant: f is irreducible, has coprime integer coefficients and a positive leading one. Q has f = t.

use crate::arith::irreducible::proper_factor;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_FIELD_DEGREE, too_large};
use crate::runtime::Context;
use rug::{Integer, Rational};

/// An algebraic number field, with the power basis 1, a, …, a^(d−1) of its generator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NumberField {
    /// The generator's name; `None` for plain Q.
    generator: Option<String>,
    /// The coefficients of f, constant first.
    minimal_polynomial: Vec<Integer>,
}

impl NumberField {
    pub fn rationals() -> Self {
        Self { generator: None, minimal_polynomial: vec![Integer::new(), Integer::from(1)] }
    }

    /// The field in which `generator` is a root of `minpoly`, given constant first.
    pub fn with_minpoly(generator: String, mut minpoly: Vec<Rational>, context: Context) -> Result<Self> {
        let invalid = |message: String| Err(Error::new(ErrorKind::InvalidInput, message));
        while minpoly.pop_if(|c| c.is_zero()).is_some() {}
        if minpoly.len() < 2 {
            let value = if minpoly.is_empty() { "zero" } else { "constant" };
            return invalid(format!(
                "the minimal polynomial (minpoly) is {value}; it must contain {generator}"
            ));
        }
        if minpoly.len() - 1 > MAX_FIELD_DEGREE {
            return Err(too_large("the degree of the minimal polynomial", MAX_FIELD_DEGREE));
        }
        let minimal_polynomial = primitive_part(&minpoly, context)?;
        if let Some(factor) = proper_factor(&minimal_polynomial, context)? {
            let shown =
                format!("a factor of degree {}, {}", factor.len() - 1, univariate(&generator, &factor));
            let derivative = (0u32..).zip(minpoly).skip(1).map(|(power, c)| c * power).collect();
            let modulo_factor = Self { generator: None, minimal_polynomial: factor };
            let is_repeated = modulo_factor.reduce(derivative, context)?.iter().all(Rational::is_zero);
            let roots = if is_repeated { "a repeated root, and " } else { "" };
            return invalid(format!(
                "the minimal polynomial (minpoly) is reducible over Q; it has {roots}{shown}"
            ));
        }
        Ok(Self { generator: Some(generator), minimal_polynomial })
    }

    #[cfg(test)]
    pub fn new(generator: String, minpoly: Vec<Rational>) -> Result<Self> {
        Self::with_minpoly(generator, minpoly, Context::unlimited())
    }

    pub fn degree(&self) -> usize {
        self.minimal_polynomial.len() - 1
    }

    pub fn generator(&self) -> Option<&str> {
        self.generator.as_deref()
    }

    /// The coefficients of f, constant first.
    pub fn minimal_polynomial(&self) -> &[Integer] {
        &self.minimal_polynomial
    }
}

/// The multiple of a non-zero polynomial with coprime integer coefficients and a positive leading one.
fn primitive_part(polynomial: &[Rational], context: Context) -> Result<Vec<Integer>> {
    let denominator = polynomial
        .iter()
        .try_fold(Integer::from(1), |lcm, c| context.check().map(|()| lcm.lcm(c.denom())))?;
    let _memory = context.reserve(polynomial.len() * denominator.significant_digits::<u8>())?;
    let integral = context.map(polynomial, |c| Ok(denominator.clone().div_exact(c.denom()) * c.numer()))?;
    let mut content =
        integral.iter().try_fold(Integer::new(), |gcd, c| context.check().map(|()| gcd.gcd(c)))?;
    if integral.last().is_some_and(Integer::is_negative) {
        content = -content;
    }
    context.map(integral, |c| Ok(c.div_exact(&content)))
}

/// A non-zero polynomial in `name`, given constant first, in Singular's long syntax.
pub fn univariate(name: &str, coefficients: &[Integer]) -> String {
    let mut text = String::new();
    for (power, coefficient) in coefficients.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
        if coefficient.is_negative() || !text.is_empty() {
            text.push(if coefficient.is_negative() { '-' } else { '+' });
        }
        let magnitude = coefficient.as_abs();
        let number = if *magnitude == 1 { String::new() } else { format!("{}*", *magnitude) };
        text += &match power {
            0 => magnitude.to_string(),
            1 => format!("{number}{name}"),
            _ => format!("{number}{name}^{power}"),
        };
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reducible_minimal_polynomial_is_refused_with_a_factor() {
        let field = |f: &[i32]| NumberField::new("a".into(), f.iter().map(|&c| c.into()).collect());
        assert_eq!(field(&[1, 0, 0, 0, 1]).unwrap().degree(), 4);
        let error = field(&[1, 0, 2, 0, 1]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidInput);
        assert!(error.to_string().ends_with("a repeated root, and a factor of degree 2, a^2+1"), "{error}");
    }
}
