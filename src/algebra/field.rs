//! The coefficient field K = Q[t]/(f).
//!
//! Invariant: f is irreducible, has coprime integer coefficients and a positive leading one. Q has f = t.
//!
//! With several generators, t is a primitive element that the user never sees. A [`Polynomial`] has its
//! coordinates on the powers of t, except where [`NumberField::on_generators`] has prepared it for output.

use super::Radicals;
use super::coordinates::primitive_part;
use super::cyclotomic::cyclotomic_polynomial;
use super::spelling::{in_tower, univariate};
use super::tower::{Extension, Tower};
use super::tower_steps::{Adjunction, inverse, scaled, trim};
use super::{Dense, Polynomial, Ring, irreducible_factors};
use crate::arith::irreducible::proper_factor;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_FIELD_DEGREE, MAX_GENERATORS, too_large};
use crate::runtime::Context;
use rug::{Integer, Rational};
use std::sync::Arc;

/// Over a larger field, finding the factor would take far longer than the refusal.
const MOST_DEGREE_FOR_A_FACTOR: usize = 64;

/// An algebraic number field, with the power basis 1, t, …, t^(d−1).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NumberField {
    /// The generators' names; none for plain Q.
    generators: Vec<String>,
    /// The degree of each over the field of those before it.
    degrees: Vec<usize>,
    /// Present if there are several.
    tower: Option<Arc<Tower>>,
    /// The coefficients of f, constant first.
    minimal_polynomial: Vec<Integer>,
    radicals: Option<Arc<Radicals>>,
}

impl NumberField {
    pub fn rationals() -> Self {
        let minimal_polynomial = vec![Integer::new(), Integer::from(1)];
        Self { generators: Vec::new(), degrees: Vec::new(), tower: None, minimal_polynomial, radicals: None }
    }

    fn simple(generator: String, minimal_polynomial: Vec<Integer>) -> Self {
        let degrees = vec![minimal_polynomial.len() - 1];
        Self { generators: vec![generator], degrees, tower: None, minimal_polynomial, radicals: None }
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
            let modulo_factor = Self::simple(generator, factor);
            let is_repeated = modulo_factor.reduce(derivative, context)?.iter().all(Rational::is_zero);
            let roots = if is_repeated { "a repeated root, and " } else { "" };
            return invalid(format!(
                "the minimal polynomial (minpoly) is reducible over Q; it has {roots}{shown}"
            ));
        }
        Ok(Self::simple(generator, minimal_polynomial))
    }

    /// The next step of a tower. `minpoly` is constant first, with d coordinates for each coefficient.
    pub fn adjoin(&self, generator: &str, mut minpoly: Vec<Rational>, context: Context) -> Result<Self> {
        let (below, names) = (self.degree(), self.generators.join(","));
        let refusal = |cause: &str| {
            Error::new(ErrorKind::InvalidInput, format!("`{generator}` gives no field extension: {cause}"))
        };
        if self.generators.is_empty() {
            return Self::with_minpoly(generator.into(), minpoly, context).map_err(|error| {
                if error.kind() == ErrorKind::InvalidInput { refusal(&error.to_string()) } else { error }
            });
        }
        trim(&mut minpoly, below);
        if minpoly.len() <= below {
            return Err(refusal(&format!("its minimal polynomial is a constant in Q({names})")));
        }
        self.check_step(minpoly.len() / below - 1)?;
        let mut steps = self.steps().map_or_else(|| vec![self.only_step()], <[Adjunction]>::to_vec);
        // The leading coefficient is not zero, and the steps so far are a field.
        let scale = inverse(&steps, &minpoly[minpoly.len() - below..], context)?.unwrap_or_default();
        let minpoly = scaled(&steps, &scale, &minpoly, context)?;
        steps.push(Adjunction { below, minpoly: minpoly.clone() });
        let degree = minpoly.len() / below - 1;
        let extension = match self.tower.as_deref() {
            Some(tower) if degree == 1 => {
                Extension::Field(tower.with_linear_step(steps), self.minimal_polynomial.clone())
            }
            tower => Tower::extend(tower, steps, context)?,
        };
        let flaw = match extension {
            Extension::Field(tower, minimal_polynomial) => {
                let generators = [self.generators.as_slice(), &[generator.into()]].concat();
                let degrees = [self.degrees.as_slice(), &[degree]].concat();
                return Ok(Self {
                    generators,
                    degrees,
                    tower: Some(tower.into()),
                    minimal_polynomial,
                    radicals: None,
                });
            }
            Extension::RepeatedRoot => "a repeated root".into(),
            Extension::Factor(degree) if below > MOST_DEGREE_FOR_A_FACTOR => {
                format!("a factor of degree {degree}")
            }
            Extension::Factor(_) => self.least_factor(generator, &minpoly, context)?,
        };
        Err(refusal(&format!("its minimal polynomial is reducible over Q({names}); it has {flaw}")))
    }

    /// The monic irreducible factors of a square-free polynomial that is laid out as [`Self::adjoin`] takes it.
    pub fn factors(&self, polynomial: &[Rational], context: Context) -> Result<Vec<Polynomial>> {
        let terms =
            (0..).zip(polynomial.chunks(self.degree())).map(|(power, it)| (vec![power, 0], it.to_vec()));
        let whole = Polynomial::from_terms(&Ring::univariate(self), terms, context)?;
        let factors = irreducible_factors(self, Dense::new(self, &whole, 0, context)?, context)?;
        context.map(factors, |factor| factor.monic(context))
    }

    /// A polynomial in one variable, in that layout.
    pub fn laid_out(&self, polynomial: &Polynomial, context: Context) -> Result<Vec<Rational>> {
        let converted = self.on_generators(std::slice::from_ref(polynomial), context)?;
        let (polynomial, degree) =
            (converted.as_ref().map_or(polynomial, |copies| &copies[0]), self.degree());
        let mut coordinates = vec![Rational::new(); polynomial.univariate_len() * degree];
        for (term, monomial) in polynomial.monomials().enumerate() {
            for (index, coordinate) in
                coordinates[monomial[0] as usize * degree..][..degree].iter_mut().enumerate()
            {
                *coordinate = polynomial.coordinate(term, index).into();
            }
        }
        Ok(coordinates)
    }

    /// In words, one of those factors that has the least degree.
    fn least_factor(&self, name: &str, polynomial: &[Rational], context: Context) -> Result<String> {
        let factors = self.factors(polynomial, context)?;
        let least = factors.iter().min_by_key(|it| it.univariate_len()).expect("there is a factor");
        let names = &[&self.generators[..], &[name.into()]].concat();
        let shown = in_tower(names, &self.degrees, &self.laid_out(least, context)?);
        Ok(format!("a factor of degree {}, {shown}", least.univariate_len() - 1))
    }

    /// The same field, whose last generators are these.
    pub fn with_radicals(self, radicals: Radicals) -> Self {
        Self { radicals: Some(radicals.into()), ..self }
    }

    pub fn radicals(&self) -> Option<&Radicals> {
        self.radicals.as_deref()
    }

    /// The generators that are no radicals. They come first.
    pub fn declared_generators(&self) -> &[String] {
        &self.generators[..self.generators.len() - self.radicals().map_or(0, |it| it.values.len())]
    }

    /// Adjoins a primitive `n`-th root of unity. Over Q that is known to be a field.
    pub fn adjoin_root_of_unity(&self, generator: &str, n: u32, context: Context) -> Result<Self> {
        let coefficients = cyclotomic_polynomial(n)?;
        if self.generators.is_empty() {
            return Ok(Self::simple(generator.into(), coefficients));
        }
        self.check_step(coefficients.len() - 1)?;
        let mut minpoly = vec![Rational::new(); coefficients.len() * self.degree()];
        minpoly.iter_mut().step_by(self.degree()).zip(coefficients).for_each(|(slot, c)| *slot = c.into());
        self.adjoin(generator, minpoly, context)
    }

    /// Refuses a further step of this degree, if that would pass a limit.
    pub fn check_step(&self, degree: usize) -> Result<()> {
        if self.generators.len() >= MAX_GENERATORS {
            return Err(too_large("the number of generators", MAX_GENERATORS));
        }
        if degree > MAX_FIELD_DEGREE / self.degree() {
            let what = if self.generators.is_empty() { "minimal polynomial" } else { "field" };
            return Err(too_large(&format!("the degree of the {what}"), MAX_FIELD_DEGREE));
        }
        Ok(())
    }

    fn only_step(&self) -> Adjunction {
        let f = &self.minimal_polynomial;
        Adjunction { below: 1, minpoly: f.iter().map(|c| Rational::from((c, &f[self.degree()]))).collect() }
    }

    /// The steps, if there are several.
    pub(super) fn steps(&self) -> Option<&[Adjunction]> {
        self.tower.as_ref().map(|tower| tower.steps.as_slice())
    }

    /// The monic minimal polynomials of several generators, laid out as [`Self::adjoin`] takes them.
    pub fn tower_minpolys(&self) -> impl Iterator<Item = &[Rational]> {
        self.steps().unwrap_or_default().iter().map(|step| step.minpoly.as_slice())
    }

    /// The polynomial whose coordinates are given on the monomials in the generators.
    pub fn on_powers(&self, polynomial: Polynomial, context: Context) -> Result<Polynomial> {
        let Some(tower) = &self.tower else { return Ok(polynomial) };
        Ok(tower.to_powers.convert(&polynomial, context)?.0)
    }

    /// Copies with their coordinates on the monomials in the generators; `None` if they have those already.
    pub fn on_generators(
        &self,
        polynomials: &[Polynomial],
        context: Context,
    ) -> Result<Option<Vec<Polynomial>>> {
        let Some(tower) = &self.tower else { return Ok(None) };
        let copies =
            context.map(polynomials, |polynomial| tower.to_generators.convert(polynomial, context))?;
        Ok(Some(copies.into_iter().map(|(copy, _memory)| copy).collect()))
    }

    #[cfg(test)]
    pub fn new(generator: String, minpoly: Vec<Rational>) -> Result<Self> {
        Self::with_minpoly(generator, minpoly, Context::unlimited())
    }

    pub fn degree(&self) -> usize {
        self.minimal_polynomial.len() - 1
    }

    pub fn generators(&self) -> &[String] {
        &self.generators
    }

    /// The degree of each generator over the field of those before it.
    pub fn degrees(&self) -> &[usize] {
        &self.degrees
    }

    /// At least the sum of the sizes of the coefficients of t, as a linear form in the generators.
    pub fn primitive_weight(&self) -> Integer {
        let coefficients = self.tower.iter().flat_map(|tower| &tower.primitive);
        coefficients.map(|it| it.numer().clone().abs()).sum::<Integer>().max(1.into())
    }

    pub fn is_tower(&self) -> bool {
        self.tower.is_some()
    }

    /// The coefficients of f, constant first.
    pub fn minimal_polynomial(&self) -> &[Integer] {
        &self.minimal_polynomial
    }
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
