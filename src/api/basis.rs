//! A reduced basis, which only a computation can make, and the normal forms by it.

use super::{Ideal, List, Options};
use crate::error::Result;
use crate::modular::Verification;
use crate::ops;
use std::ops::Deref;

/// A reduced Gröbner basis: a [`List`] that is monic and ascends by leading monomial. That of the zero ideal is
/// empty. Its guarantee is at least the level that was asked for.
#[derive(Clone, Debug)]
pub struct Basis(pub(super) List);

impl Deref for Basis {
    type Target = List;

    fn deref(&self) -> &List {
        &self.0
    }
}

impl Basis {
    /// The normal form of each generator of `dividends`, in order. That of a member is zero. The guarantee is the
    /// weaker of the basis's and the reduction's.
    ///
    /// ```
    /// use nfgb::{Ideal, Options};
    ///
    /// let ideal = Ideal::read(b"ring R = 0, (x,y), dp; ideal I = x^2-y;", &Options::new())?;
    /// let mut dividends = Ideal::new(ideal.ring());
    /// dividends.add("x^4-y^2")?;
    /// let remainders = ideal.groebner_basis(&Options::new())?.normal_forms(&dividends, &Options::new())?;
    /// assert!(remainders.iter().all(|remainder| remainder.is_zero()));
    /// # Ok::<(), nfgb::Error>(())
    /// ```
    pub fn normal_forms(&self, dividends: &Ideal, options: &Options) -> Result<List> {
        self.span.check_same_module(dividends)?;
        options.run(|settings, context| {
            let mut outcome = ops::normal_forms(self.span.span(), &dividends.generators, settings, context)?;
            outcome.guarantee = outcome.guarantee.min(self.guarantee);
            List::new("normal_forms", (self.ring(), self.rank()), outcome, settings, context)
        })
    }

    /// The same basis with a guarantee of at most `level`, for one whose input was known no better.
    #[must_use]
    pub fn at_most(mut self, level: Verification) -> Self {
        self.0.guarantee = self.0.guarantee.min(level);
        self
    }
}
