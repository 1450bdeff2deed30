//! Rings with parameters, and their coefficients on the way in and out.
//!
//! A coefficient crosses as two polynomials in the ring of the parameters, so no type is new.

use super::{Element, Ideal, List, Options, Ring, Term};
use crate::algebra::{Algebra, Fraction, Polynomial, distinct_factors, primitive};
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::Phase;
use crate::text;
use std::sync::Arc;

fn no_parameters() -> Error {
    Error::new(ErrorKind::InvalidArgument, "the ring has no parameters")
}

impl Ring {
    /// The same ring with these further parameters, which are separated by commas. They are transcendental over the number field.
    ///
    /// ```
    /// use nfgb::{Ideal, Options, Ring};
    ///
    /// let mut ideal = Ideal::new(&Ring::over_rationals("x", "dp")?.with_parameters("s,t")?);
    /// ideal.add("(t^2-2)*x+s+1")?;
    /// let basis = ideal.groebner_basis(&Options::new())?;
    /// assert_eq!(basis.get(0).unwrap().to_string(), "x+(s+1)/(t^2-2)");
    /// assert_eq!(basis.denominators(&Options::new())?.get(0).unwrap().to_string(), "t^2-2");
    /// # Ok::<(), nfgb::Error>(())
    /// ```
    pub fn with_parameters(&self, names: &str) -> Result<Self> {
        text::with_parameters(&self.0, names).map(Self::wrapping)
    }

    /// The names of the parameters, in order.
    pub fn parameters(&self) -> &[String] {
        self.0.parameters()
    }

    /// The ring of the numerators and denominators: it has the same number field, the parameters as its variables, and the order `lp`.
    pub fn parameter_ring(&self) -> Option<Self> {
        self.0.parameter_ring().cloned().map(Self::wrapping)
    }
}

impl Ideal {
    /// Adds a generator in a ring with parameters, within the limits of `options` and under their callback. Each of `monomials` has its
    /// exponents and its component. `parts` lies in the [`Ring::parameter_ring`], and its generators are the numerator and the
    /// denominator for each monomial in turn. The monomials may come in any order, and repeat.
    pub fn add_fractions(
        &mut self,
        monomials: &[(&[u32], u32)],
        parts: &Self,
        options: &Options,
    ) -> Result<()> {
        let refuse = |message: String| Err(Error::new(ErrorKind::InvalidArgument, message));
        let parameters = &*parts.ring.0;
        if self.ring.0.parameter_ring().ok_or_else(no_parameters)? != parameters {
            return Err(Error::new(
                ErrorKind::RingMismatch,
                "the rings differ: `parts` must lie in the ring of the parameters",
            ));
        }
        if parts.rank > 0 || parts.len() != 2 * monomials.len() {
            return refuse(format!(
                "`parts` must be an ideal with 2 generators for each of {} terms",
                monomials.len()
            ));
        }
        (monomials.iter().enumerate())
            .try_for_each(|(index, &monomial)| self.check_monomial(index, monomial))?;
        self.add_each(1, options, |_, ring, context| {
            let _memory = context
                .reserve(parts.generators.iter().map(|it| 2 * it.bytes() + 4 * ring.0.width()).sum())?;
            let algebra = Algebra::new(parameters, context);
            let monomials = Vec::from_iter(
                monomials.iter().map(|&(exponents, component)| [exponents, &[component]].concat()),
            );
            let mut terms = Vec::new();
            for (monomial, [numerator, denominator]) in monomials.iter().zip(parts.generators.as_chunks().0) {
                context.check()?;
                let placed = |error: Error| error.in_item("term", terms.len() + 1);
                let inverse = Fraction::whole(denominator.clone()).inverse(algebra).map_err(placed)?;
                terms.push((&monomial[..], Fraction::whole(numerator.clone()).times(&inverse, algebra)?));
            }
            Polynomial::from_fractions(&ring.0, terms, algebra)
        })
    }

    /// Refuses an operation, by its `name`, that is offered only for global orders and no parameters.
    pub(super) fn require_number_field(&self, name: &str) -> Result<()> {
        if self.ring.0.has_parameters() {
            return Err(Error::new(
                ErrorKind::Unsupported,
                format!("{name} is not supported with parameters"),
            ));
        }
        self.require_global(name)
    }
}

impl List {
    /// Polynomials in the [`Ring::parameter_ring`], such that every coefficient has a value where none of them vanishes. They are
    /// primitive and pairwise coprime, but need not be irreducible. [`ErrorKind::InvalidArgument`] if the ring has no parameters.
    pub fn denominators(&self, options: &Options) -> Result<Self> {
        let ring = self.ring().parameter_ring().ok_or_else(no_parameters)?;
        options.run_alone(Phase::Output, |context| {
            let factors = distinct_factors(self.elements());
            let _memory = context.reserve(factors.iter().map(|it| 3 * it.bytes()).sum())?;
            let mut factors =
                context.map(factors, |factor| primitive(factor, Algebra::new(&ring.0, context)))?;
            factors.sort_by(|a, b| {
                a.monomials().cmp(b.monomials()).then_with(|| a.numerators().cmp(b.numerators()))
            });
            let shown = ring.0.for_output(&factors, context)?.unwrap_or_else(|| factors.clone());
            let span = Ideal { ring: ring.clone(), generators: Arc::new(factors), rank: 0 };
            Ok(Self::derived_from("denominators", span, shown, self))
        })
    }

    /// The numerator and the denominator of each term of an element in turn, in the [`Ring::parameter_ring`].
    pub(crate) fn parts(&self, element: Element<'_>, options: &Options) -> Result<Self> {
        let ring = self.ring().parameter_ring().ok_or_else(no_parameters)?;
        options.run_alone(Phase::Output, |context| {
            let parts =
                || element.polynomial.fractions().iter().flat_map(|it| <[_; 2]>::from(it.as_output()));
            let _memory = context.reserve(parts().map(|it| 2 * it.bytes()).sum())?;
            let shown = context.map(parts(), |part| Ok(part.clone()))?;
            let generators = context.map(&shown, |part| ring.0.field().on_powers(part.clone(), context))?;
            Ok(Self::derived_from(
                "parts",
                Ideal { ring: ring.clone(), generators: generators.into(), rank: 0 },
                shown,
                self,
            ))
        })
    }
}

impl<'a> Term<'a> {
    /// With parameters, the numerator and the denominator of the coefficient, in the [`Ring::parameter_ring`]. They are coprime,
    /// and so are all their coordinates, which are integers. The denominator's leading coefficient is a positive integer.
    pub fn fraction(&self) -> Option<[Element<'a>; 2]> {
        let (ring, parts) =
            (self.ring.parameter_ring()?, self.polynomial.fractions()[self.index].as_output());
        Some(<[_; 2]>::from(parts).map(|polynomial| Element { ring, polynomial }))
    }
}
