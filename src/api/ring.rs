//! The ring that users hold: shared, so that it may be dropped before its ideals and bases.

use crate::algebra::NumberField;
use crate::error::{Error, ErrorKind, Result};
use crate::{algebra, text};
use std::sync::Arc;

/// A polynomial ring over Q or a number field, with a global monomial order. Cheap to clone.
///
/// ```
/// let ring = nfgb::Ring::over_number_field("a^3-2", "a", "x,y,z", "(dp(2),lp(1))")?;
/// assert_eq!(ring.field_degree(), 3);
/// assert_eq!(ring.variables(), ["x", "y", "z"]);
/// # Ok::<(), nfgb::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ring(pub(crate) Arc<algebra::Ring>);

impl Ring {
    /// Q\[`variables`\]. The names are separated by commas, and `order` is in Singular's spelling.
    pub fn over_rationals(variables: &str, order: &str) -> Result<Self> {
        text::read_ring(None, None, variables, Some(order)).map(Self::share)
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
        text::read_ring(Some(minpoly), Some(generator), variables, Some(order)).map(Self::share)
    }

    /// Q(`generator`)\[`variables`\], where the generator is a primitive `n`-th root of unity.
    pub fn over_cyclotomic_field(n: u32, generator: &str, variables: &str, order: &str) -> Result<Self> {
        let ring = text::read_ring_over(generator, variables, Some(order), |names, context| match names {
            [name] => NumberField::rationals().adjoin_root_of_unity(name, n, context),
            _ => Err(Error::new(ErrorKind::InvalidArgument, "a cyclotomic field has one generator")),
        });
        ring.map(Self::share)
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

    pub(crate) fn share(ring: algebra::Ring) -> Self {
        Self(Arc::new(ring))
    }
}
