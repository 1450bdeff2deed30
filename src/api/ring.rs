//! The ring that users hold: shared, so that it may be dropped before its ideals and bases.

use crate::error::Result;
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
    pub fn over_number_field(minpoly: &str, generator: &str, variables: &str, order: &str) -> Result<Self> {
        text::read_ring(Some(minpoly), Some(generator), variables, Some(order)).map(Self::share)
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
