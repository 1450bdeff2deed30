//! The operations whose result is a reduced basis, and the test for one. `docs/operations.md` describes them.

use super::{Basis, Ideal, List, Options};
use crate::error::Result;
use crate::modular::{Outcome, Settings};
use crate::ops::{self, Submodule};
use crate::runtime::Context;

impl Ideal {
    /// Computes the reduced Gröbner basis.
    pub fn groebner_basis(&self, options: &Options) -> Result<Basis> {
        self.basis_by(self.rank, options, ops::groebner_basis)
    }

    /// Whether the generators are a Gröbner basis, reduced or not. Either answer is proved, at every level.
    pub fn is_groebner_basis(&self, options: &Options) -> Result<bool> {
        options.run(|settings, context| ops::is_groebner_basis(self.span(), settings, context))
    }

    /// The relations among the generators: a module with a component for each, zeros included.
    pub fn syzygies(&self, options: &Options) -> Result<Basis> {
        self.require_global("computing syzygies")?;
        self.basis_by(self.rank_of_relations()?, options, ops::syzygies)
    }

    /// The elements that are free of the variables with these indices, counted from 0. The ring stays the same.
    ///
    /// ```
    /// use nfgb::{Ideal, Options};
    ///
    /// let cusp = Ideal::read(b"ring R = 0, (t,x,y), dp; ideal I = x-t^2, y-t^3;", &Options::new())?;
    /// assert_eq!(cusp.eliminate(&[0], &Options::new())?.get(0).unwrap().to_string(), "x^3-y^2");
    /// # Ok::<(), nfgb::Error>(())
    /// ```
    pub fn eliminate(&self, variables: &[usize], options: &Options) -> Result<Basis> {
        self.require_global("elimination")?;
        self.basis_by(self.rank, options, |span, settings, context| {
            ops::eliminate(span, variables, settings, context)
        })
    }

    /// The elements that a power of the ideal `by` multiplies into this.
    pub fn saturate(&self, by: &Self, options: &Options) -> Result<Basis> {
        self.require_global("saturation")?;
        self.check_same_ring(by)?;
        self.basis_by(self.rank, options, |span, settings, context| {
            ops::saturate(span, by.span(), settings, context)
        })
    }

    /// The elements that the ideal `by` multiplies into this; or, if `by` is a module of the same rank, the
    /// ideal of the polynomials that multiply `by` into this.
    pub fn quotient(&self, by: &Self, options: &Options) -> Result<Basis> {
        self.require_global("the quotient")?;
        self.check_same_ring(by)?;
        self.basis_by(if by.rank == 0 { self.rank } else { 0 }, options, |span, settings, context| {
            ops::quotient(span, by.span(), settings, context)
        })
    }

    /// The elements that also lie in `other`, which has the same rank.
    pub fn intersect(&self, other: &Self, options: &Options) -> Result<Basis> {
        self.intersect_all([other], options)
    }

    /// The elements that also lie in each of `others`, which have the same rank. The limits are for the whole call.
    pub fn intersect_all<'a>(
        &self,
        others: impl IntoIterator<Item = &'a Self>,
        options: &Options,
    ) -> Result<Basis> {
        self.require_global("intersection")?;
        let checked = |other: &'a Self| self.check_same_module(other).map(|()| other.span());
        let others: Vec<_> = others.into_iter().map(checked).collect::<Result<_>>()?;
        self.basis_by(self.rank, options, |span, settings, context| {
            ops::intersect(span, &others, settings, context)
        })
    }

    pub(super) fn basis_by(
        &self,
        rank: usize,
        options: &Options,
        operation: impl FnOnce(Submodule<'_>, &Settings, Context<'_>) -> Result<Outcome> + Send,
    ) -> Result<Basis> {
        options.run(|settings, context| {
            let outcome = operation(self.span(), settings, context)?;
            Ok(Basis(List::new("basis", (&self.ring, rank), outcome, settings, context)?))
        })
    }
}
