//! What the leading monomials tell of a quotient.

use super::{Ideal, IntegerRef, List, Options, Statistics};
use crate::error::Result;
use crate::modular::Verification;
use crate::ops;
use rug::Integer;
use std::fmt::{self, Write};
use std::sync::Arc;

/// The dimension, degree and Hilbert series of the quotient by an ideal or a submodule. Every variable has
/// degree 1. It displays as `name: value` lines.
#[derive(Clone, Debug)]
pub struct Invariants {
    values: ops::Invariants,
    /// Generators with the input's leading monomials: those monomials themselves, if the run found them.
    staircase: Ideal,
    guarantee: Verification,
    statistics: Statistics,
}

impl Ideal {
    /// The invariants of the quotient. At [`Verification::Modular`] no coefficient is lifted.
    ///
    /// ```
    /// use nfgb::{Ideal, Options};
    ///
    /// let ideal = Ideal::read(b"ring R = 0, (x,y), dp; ideal I = x^2-y, y^2-1;", &Options::new())?;
    /// let invariants = ideal.invariants(&Options::new())?;
    /// assert_eq!((invariants.dimension(), invariants.degree()), (0, "4".into()));
    /// # Ok::<(), nfgb::Error>(())
    /// ```
    pub fn invariants(&self, options: &Options) -> Result<Invariants> {
        options.run(|settings, context| {
            let (values, outcome) = ops::invariants(self.span(), settings, context)?;
            let mut staircase = self.clone();
            if ops::keeps_order(self.span()) {
                staircase.generators = Arc::new(outcome.basis);
            }
            let statistics = Statistics::new(outcome.report, settings.seed, context.threads());
            Ok(Invariants { values, staircase, guarantee: outcome.guarantee, statistics })
        })
    }
}

impl Invariants {
    /// The Krull dimension; −1 if the quotient is zero. For a mixed order it is that of the leading monomials.
    pub fn dimension(&self) -> i64 {
        self.values.dimension
    }

    /// The degree, in decimal, since it has no bound. For a finite quotient it is the dimension over the field.
    pub fn degree(&self) -> String {
        self.values.degree.to_string()
    }

    /// The degree as a number.
    pub fn degree_as_integer(&self) -> IntegerRef<'_> {
        IntegerRef::of(&self.values.degree)
    }

    /// The Hilbert series times (1 − t)ⁿ, for n variables: ascending powers of t, with their coefficients.
    pub fn hilbert_numerator(&self) -> impl ExactSizeIterator<Item = (u64, IntegerRef<'_>)> {
        views(&self.values.numerator)
    }

    /// The same for the series times (1 − t)^dimension. [`ErrorKind::TooLarge`](crate::ErrorKind::TooLarge) if that
    /// has too many terms.
    pub fn reduced_hilbert_numerator(&self) -> Result<impl ExactSizeIterator<Item = (u64, IntegerRef<'_>)>> {
        self.values.checked_reduced_numerator().map(views)
    }

    /// The Hilbert series in t, such as `(1+2*t)/(1-t)^2`. It is in lowest terms, unless that makes the numerator
    /// too long.
    pub fn hilbert_series(&self) -> String {
        let (numerator, power) = match self.values.checked_reduced_numerator() {
            Ok(reduced) => (reduced, self.dimension().max(0) as usize),
            Err(_) => (&self.values.numerator[..], self.staircase.ring.variables().len()),
        };
        let text = series(numerator);
        let (open, close) = if numerator.len() > 1 { ("(", ")") } else { ("", "") };
        match power {
            0 => text,
            1 => format!("{open}{text}{close}/(1-t)"),
            _ => format!("{open}{text}{close}/(1-t)^{power}"),
        }
    }

    /// The monomials that no leading monomial divides, ascending: a basis of a finite quotient over the field.
    /// [`ErrorKind::InvalidInput`](crate::ErrorKind::InvalidInput) if the dimension is positive.
    pub fn monomial_basis(&self, options: &Options) -> Result<List> {
        let staircase = &self.staircase;
        options.run(|settings, context| {
            let mut outcome = ops::monomial_basis(staircase.span(), settings, context)?;
            outcome.guarantee = outcome.guarantee.min(self.guarantee);
            List::new("monomials", (&staircase.ring, staircase.rank), outcome, settings, context)
        })
    }

    /// What is known of the basis whose leading monomials gave these.
    pub fn guarantee(&self) -> Verification {
        self.guarantee
    }

    /// The counts and times of the run.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}

fn views(terms: &[(u64, Integer)]) -> impl ExactSizeIterator<Item = (u64, IntegerRef<'_>)> {
    terms.iter().map(|(power, coefficient)| (*power, IntegerRef::of(coefficient)))
}

fn series(terms: &[(u64, Integer)]) -> String {
    let mut text = String::new();
    for (power, coefficient) in terms {
        let sign = if coefficient.is_negative() { "-" } else { "+" };
        let magnitude = coefficient.as_abs();
        let factor = if *magnitude == 1 { String::new() } else { format!("{}*", *magnitude) };
        let written = match power {
            0 => write!(text, "{sign}{}", *magnitude),
            1 => write!(text, "{sign}{factor}t"),
            _ => write!(text, "{sign}{factor}t^{power}"),
        };
        written.expect("a string takes any text");
    }
    if terms.is_empty() { "0".into() } else { text.trim_start_matches('+').into() }
}

impl fmt::Display for Invariants {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "dimension: {}\ndegree: {}", self.dimension(), self.degree())?;
        writeln!(f, "Hilbert series: {}", self.hilbert_series())
    }
}
