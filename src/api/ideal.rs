//! An ideal, as a ring and a list of generators, and the call that computes its basis.

use super::{Basis, Options, Ring, Statistics};
use crate::algebra::Polynomial;
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::{self, Context, Limits, Progress};
use crate::{ops, text};
use std::ops::ControlFlow;

/// An ideal, given by generators.
#[derive(Clone, Debug)]
pub struct Ideal {
    ring: Ring,
    generators: Vec<Polynomial>,
}

impl Ideal {
    /// The zero ideal of `ring`.
    pub fn new(ring: &Ring) -> Self {
        Self { ring: ring.clone(), generators: Vec::new() }
    }

    /// The last ideal of a problem file, read within the limits of `options`.
    ///
    /// ```
    /// use nfgb::{Ideal, Options};
    ///
    /// let ideal = Ideal::read(b"ring R = 0, (x,y), lp; ideal I = x*y-1, x-y;", &Options::new())?;
    /// assert_eq!(ideal.ring().variables(), ["x", "y"]);
    /// # Ok::<(), nfgb::Error>(())
    /// ```
    pub fn read(problem: &[u8], options: &Options) -> Result<Self> {
        let limits = options.limits_for_text(problem.len());
        let problem = runtime::run(&limits, None, |context| text::read_problem(problem, context))?;
        if problem.rank != 0 {
            return Err(Error::new(ErrorKind::Unsupported, "modules are not supported, only ideals"));
        }
        Ok(Self { ring: Ring::share(problem.ring), generators: problem.generators })
    }

    /// The ring that the ideal lies in.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// Adds a generator, such as `x^2+(a+1)*y-1/2`. On failure the ideal is unchanged.
    pub fn add(&mut self, polynomial: &str) -> Result<()> {
        self.add_with(|ring, context| text::read_polynomial(&ring.0, polynomial, context))
    }

    /// Adds the generator that `build` makes, on this thread and within the default memory limit.
    pub(crate) fn add_with(
        &mut self,
        build: impl FnOnce(&Ring, Context<'_>) -> Result<Polynomial> + Send,
    ) -> Result<()> {
        let generator = runtime::run(&Limits::one_thread(), None, |context| build(&self.ring, context))?;
        if generator.rank() != 0 {
            return Err(Error::new(ErrorKind::InvalidInput, "a vector cannot be a generator of an ideal"));
        }
        self.generators.push(generator);
        Ok(())
    }

    /// Computes the reduced Gröbner basis.
    pub fn groebner_basis(&self, options: &Options) -> Result<Basis> {
        self.compute(options, None)
    }

    /// Computes the reduced Gröbner basis, and calls `progress` on this thread: at the start, and then
    /// every 10 ms or so. If that breaks, the call ends with [`ErrorKind::Cancelled`].
    ///
    /// ```
    /// use nfgb::{ErrorKind, Ideal, Options, Ring};
    /// use std::ops::ControlFlow;
    ///
    /// let ideal = Ideal::new(&Ring::over_rationals("x,y", "dp")?);
    /// let result = ideal.groebner_basis_with_progress(&Options::new(), |_| ControlFlow::Break(()));
    /// assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
    /// # Ok::<(), nfgb::Error>(())
    /// ```
    pub fn groebner_basis_with_progress(
        &self,
        options: &Options,
        mut progress: impl FnMut(&Progress) -> ControlFlow<()>,
    ) -> Result<Basis> {
        self.compute(options, Some(&mut |report| progress(report).is_continue()))
    }

    fn compute(
        &self,
        options: &Options,
        callback: Option<&mut dyn FnMut(&Progress) -> bool>,
    ) -> Result<Basis> {
        let settings = options.settings()?;
        runtime::run(&options.limits, callback, |context| {
            let span = ops::Span { ring: &self.ring.0, generators: &self.generators, rank: 0 };
            let outcome = ops::groebner_basis(span, &settings, context)?;
            let statistics = Statistics::new(outcome.report, settings.seed, context.threads());
            Ok(Basis::new(self.ring.clone(), outcome.basis, outcome.guarantee, statistics))
        })
    }
}
