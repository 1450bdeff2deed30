//! Polynomials as terms and numbers, on their way in and out, with no text between.

use super::numbers::copy_all;
use super::{Element, Ideal, IntegerRef, Options, RationalRef};
use crate::algebra::{self, Polynomial};
use crate::error::{Error, ErrorKind, Result};
use rug::Rational;

/// A term to give to [`Ideal::add_terms`].
#[derive(Clone, Copy, Debug)]
pub struct NewTerm<'a> {
    exponents: &'a [u32],
    component: u32,
    coordinates: &'a [RationalRef<'a>],
}

/// A term of an [`Element`].
#[derive(Clone, Copy, Debug)]
pub struct Term<'a> {
    pub(super) ring: &'a algebra::Ring,
    pub(super) polynomial: &'a Polynomial,
    pub(super) index: usize,
}

impl<'a> NewTerm<'a> {
    /// The term with an exponent for each variable, and with these `coordinates` on 1, a, a², …. There may be fewer
    /// than the field's degree, or more: high powers of a are reduced. Over Q there is just one.
    ///
    /// With several generators a, b, …, coordinate i + d₀·(j + d₁·(…)) belongs to aⁱ·bʲ·…, where d₀, d₁, … are the
    /// [`Ring::generator_degrees`](crate::Ring::generator_degrees).
    pub fn new(coordinates: &'a [RationalRef<'a>], exponents: &'a [u32]) -> Self {
        Self { exponents, component: 0, coordinates }
    }

    /// The same term in a component of a vector, from 1 to the module's rank.
    #[must_use]
    pub fn in_component(self, component: u32) -> Self {
        Self { component, ..self }
    }

    fn check(&self, index: usize, ideal: &Ideal) -> Result<()> {
        let refuse = |message: String| Err(Error::new(ErrorKind::InvalidArgument, message));
        ideal.check_monomial(index, (self.exponents, self.component))?;
        if self.coordinates.len() > 1 && ideal.ring().field_generators().is_empty() {
            return refuse(format!(
                "terms[{index}] has {} coordinates, but the field is Q",
                self.coordinates.len()
            ));
        }
        Ok(())
    }
}

impl Ideal {
    pub(super) fn check_monomial(&self, index: usize, (exponents, component): (&[u32], u32)) -> Result<()> {
        let refuse = |message: String| Err(Error::new(ErrorKind::InvalidArgument, message));
        let (rank, variables) = (self.rank(), self.ring().variables().len());
        if !(rank.min(1)..=rank).contains(&(component as usize)) {
            return refuse(format!("components[{index}]: {component} is out of range for rank {rank}"));
        }
        if exponents.len() != variables {
            return refuse(format!(
                "terms[{index}] has {} exponents, for {variables} variables",
                exponents.len()
            ));
        }
        Ok(())
    }

    /// Adds the sum of `terms` as a generator, within the limits of `options` and under their callback. The terms may
    /// come in any order, repeat, or be zero. On failure the ideal is unchanged.
    ///
    /// ```
    /// use nfgb::{Ideal, NewTerm, Options, RationalRef, Ring};
    ///
    /// let ring = Ring::over_number_field("a^2+1", "a", "x,y", "dp")?;
    /// let mut ideal = Ideal::new(&ring);
    /// // 2·x² + (1/3 + 5a)·y
    /// let (two, other) = ([2.into()], [RationalRef::new(1, 3), 5.into()]);
    /// ideal.add_terms(&[NewTerm::new(&two, &[2, 0]), NewTerm::new(&other, &[0, 1])], &Options::new())?;
    ///
    /// let basis = ideal.groebner_basis(&Options::new())?;
    /// let last = basis.get(0).unwrap().terms().last().unwrap();
    /// assert_eq!(last.exponents(), [0, 1]);
    /// assert_eq!(Vec::from_iter(last.coordinates().map(|it| it.to_string())), ["1/6", "5/2"]);
    /// # Ok::<(), nfgb::Error>(())
    /// ```
    pub fn add_terms(&mut self, terms: &[NewTerm<'_>], options: &Options) -> Result<()> {
        terms.iter().enumerate().try_for_each(|(index, term)| term.check(index, self))?;
        self.add_each(1, options, |_, ring, context| {
            let term_bytes = ring.field_degree() * 2 * size_of::<Rational>()
                + 2 * size_of::<u32>() * ring.variables().len();
            let _memory = context.reserve(terms.len().saturating_mul(term_bytes))?;
            let mut values =
                copy_all(terms.iter().flat_map(|term| term.coordinates), "coefficients", context)?
                    .into_iter();
            let owned = |term: &NewTerm| {
                let monomial = [term.exponents, &[term.component]].concat();
                (monomial, values.by_ref().take(term.coordinates.len()).collect())
            };
            Polynomial::from_terms(&ring.0, terms.iter().map(owned), context)
        })
    }
}

impl<'a> Element<'a> {
    /// The terms, from the leading one down. None is zero.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = Term<'a>> + DoubleEndedIterator + use<'a> {
        let Self { ring, polynomial } = *self;
        (0..polynomial.len()).map(move |index| Term { ring, polynomial, index })
    }
}

impl<'a> Term<'a> {
    /// One for each variable.
    pub fn exponents(&self) -> &'a [u32] {
        let monomial = self.polynomial.monomial(self.index);
        &monomial[..monomial.len() - 1]
    }

    /// From 1 in a vector, and 0 in a polynomial.
    pub fn component(&self) -> u32 {
        self.polynomial.monomial(self.index)[self.exponents().len()]
    }

    /// The coefficient: as many numbers as the field's degree, in the order of [`NewTerm::new`]. With parameters there
    /// is none, and [`Self::fraction`] has the coefficient.
    pub fn coordinates(&self) -> impl ExactSizeIterator<Item = RationalRef<'a>> + use<'a> {
        let Self { ring, polynomial, index } = *self;
        (0..if ring.has_parameters() { 0 } else { ring.field().degree() }).map(move |power| {
            let (numerator, denominator) = polynomial.coordinate(index, power);
            RationalRef::new(IntegerRef::of(numerator), IntegerRef::of(denominator))
        })
    }
}
