//! The ring that users hold: shared, so that it may be dropped before its ideals and bases.

use super::numbers::copy_all;
use super::{Options, RationalRef};
use crate::algebra::NumberField;
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::{Context, Phase};
use crate::{algebra, text};
use std::sync::Arc;

/// A polynomial ring over Q or a number field, with a monomial order. Cheap to clone.
///
/// ```
/// let ring = nfgb::Ring::over_number_field("a^3-2", "a", "x,y,z", "(dp(2),lp(1))")?;
/// assert_eq!(ring.field_degree(), 3);
/// assert_eq!(ring.variables(), ["x", "y", "z"]);
/// # Ok::<(), nfgb::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ring(pub(super) Arc<algebra::Ring>);

impl Ring {
    /// Q\[`variables`\]. The names are separated by commas, and `order` is in Singular's spelling.
    pub fn over_rationals(variables: &str, order: &str) -> Result<Self> {
        Self::over_rationals_with(variables, order, &Options::new())
    }

    /// Like [`Self::over_rationals`], within the limits of `options` and under their callback.
    pub fn over_rationals_with(variables: &str, order: &str, options: &Options) -> Result<Self> {
        Self::make(options, |context| text::read_ring_parts(None, None, variables, Some(order), context))
    }

    /// Q(`generator`)\[`variables`\], where the generator is a root of `minpoly`, which must be irreducible.
    ///
    /// Both may be lists with commas. Each polynomial is then over the field of the earlier generators.
    ///
    /// ```
    /// let ring = nfgb::Ring::over_number_field("a^2-2, b^3-a", "a,b", "x,y", "dp")?;
    /// assert_eq!((ring.field_degree(), ring.generator_degrees()), (6, &[2, 3][..]));
    /// # Ok::<(), nfgb::Error>(())
    /// ```
    pub fn over_number_field(minpoly: &str, generator: &str, variables: &str, order: &str) -> Result<Self> {
        Self::over_number_field_with(minpoly, generator, variables, order, &Options::new())
    }

    /// Like [`Self::over_number_field`], within the limits of `options` and under their callback.
    pub fn over_number_field_with(
        minpoly: &str,
        generator: &str,
        variables: &str,
        order: &str,
        options: &Options,
    ) -> Result<Self> {
        Self::make(options, |context| {
            text::read_ring_parts(Some(minpoly), Some(generator), variables, Some(order), context)
        })
    }

    /// Q(`generator`)\[`variables`\], where the generator is a primitive `n`-th root of unity.
    pub fn over_cyclotomic_field(n: u32, generator: &str, variables: &str, order: &str) -> Result<Self> {
        Self::over_cyclotomic_field_with(n, generator, variables, order, &Options::new())
    }

    /// Like [`Self::over_cyclotomic_field`], within the limits of `options` and under their callback.
    pub fn over_cyclotomic_field_with(
        n: u32,
        generator: &str,
        variables: &str,
        order: &str,
        options: &Options,
    ) -> Result<Self> {
        Self::over(generator, variables, order, options, |names, context| match names {
            [name] => NumberField::rationals().adjoin_root_of_unity(name, n, context),
            _ => Err(Error::new(ErrorKind::InvalidArgument, "a cyclotomic field has one generator")),
        })
    }

    /// Like [`Self::over_number_field_with`], with the coefficients of each minimal polynomial as numbers, constant
    /// first. From the second generator on, each coefficient has a coordinate for each monomial in the earlier
    /// generators, in the order of [`NewTerm::new`](crate::NewTerm::new).
    ///
    /// ```
    /// use nfgb::{Options, RationalRef, Ring};
    ///
    /// // a² − 2, and b² − a.
    /// let first = [-2, 0, 1].map(RationalRef::from);
    /// let second = [0, -1, 0, 0, 1, 0].map(RationalRef::from);
    /// let ring = Ring::over_minimal_polynomials(&[&first, &second], "a,b", "x", "dp", &Options::new())?;
    /// assert_eq!(ring, Ring::over_number_field("a^2-2, b^2-a", "a,b", "x", "dp")?);
    /// # Ok::<(), nfgb::Error>(())
    /// ```
    pub fn over_minimal_polynomials(
        minpolys: &[&[RationalRef<'_>]],
        generators: &str,
        variables: &str,
        order: &str,
        options: &Options,
    ) -> Result<Self> {
        Self::over(generators, variables, order, options, |names, context| {
            let refuse = |message: String| Err(Error::new(ErrorKind::InvalidArgument, message));
            match (names.len(), minpolys.len()) {
                (names, count) if names == count => {}
                (_, 1) => return refuse("several generators need a minimal polynomial each".into()),
                (names, count) => {
                    return refuse(format!(
                        "the `count` of minimal polynomials is {count}, and that of names {names}"
                    ));
                }
            }
            if let ([name], [minpoly]) = (names, minpolys) {
                return NumberField::with_minpoly(
                    name.clone(),
                    copy_all(*minpoly, "minpoly", context)?,
                    context,
                );
            }
            let mut values = copy_all(minpolys.iter().copied().flatten(), "minpolys", context)?.into_iter();
            let mut field = NumberField::rationals();
            for (name, minpoly) in names.iter().zip(minpolys) {
                if !minpoly.len().is_multiple_of(field.degree()) {
                    return refuse(format!(
                        "each coefficient for `{name}` needs {} coordinates",
                        field.degree()
                    ));
                }
                field = field.adjoin(name, values.by_ref().take(minpoly.len()).collect(), context)?;
            }
            Ok(field)
        })
    }

    /// The same ring over a field that also has the radicals in these polynomials, such as `sqrt(2)`, `2^(1/3)`, `I` and
    /// `cos(pi/7)`. They have their principal values. One that the earlier ones do not give becomes a generator.
    ///
    /// ```
    /// use nfgb::{Ideal, Options, Ring};
    ///
    /// let (text, options) = (["sqrt(2)*x-sqrt(3)-sqrt(6)"], &Options::new());
    /// let mut ideal = Ideal::new(&Ring::over_rationals("x", "dp")?.with_radicals(&text, options)?);
    /// ideal.add_all(&text, options)?;
    /// assert_eq!(ideal.ring().field_generators(), ["sqrt(2)", "sqrt(3)"]);
    /// assert_eq!(ideal.groebner_basis(options)?.get(0).unwrap().to_string(), "x+(-1/2*sqrt(2)*sqrt(3)-sqrt(3))");
    /// # Ok::<(), nfgb::Error>(())
    /// ```
    pub fn with_radicals(&self, polynomials: &[impl AsRef<str>], options: &Options) -> Result<Self> {
        let texts = &Vec::from_iter(polynomials.iter().map(AsRef::as_ref));
        options
            .run_alone(Phase::Input, |context| text::with_radicals(&self.0, texts, context))
            .map(Self::wrapping)
    }

    /// The names of the field's generators, in order; none for Q.
    pub fn field_generators(&self) -> &[String] {
        self.0.field().generators()
    }

    /// The degree of each generator over the field of those before it.
    pub fn generator_degrees(&self) -> &[usize] {
        self.0.field().degrees()
    }

    /// The degree of the coefficient field over Q.
    pub fn field_degree(&self) -> usize {
        self.0.field().degree()
    }

    /// The names of the variables, in order.
    pub fn variables(&self) -> &[String] {
        self.0.variables()
    }

    /// The ring over the field that `field` builds from the names of the generators.
    fn over(
        generators: &str,
        variables: &str,
        order: &str,
        options: &Options,
        field: impl FnOnce(&[String], Context<'_>) -> Result<NumberField> + Send,
    ) -> Result<Self> {
        Self::make(options, |context| {
            text::read_ring_over(generators, variables, Some(order), context, field)
        })
    }

    fn make(
        options: &Options,
        build: impl FnOnce(Context<'_>) -> Result<algebra::Ring> + Send,
    ) -> Result<Self> {
        options.run_alone(Phase::Field, build).map(Self::wrapping)
    }

    pub(super) fn wrapping(ring: algebra::Ring) -> Self {
        Self(Arc::new(ring))
    }
}
