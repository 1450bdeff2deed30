//! The radical and the components of an ideal of dimension zero, and the factors of a polynomial.

use super::list::{json_members, write_within};
use super::{Basis, Format, Ideal, List, Options, Ring, Statistics};
use crate::error::Result;
use crate::modular::{Outcome, Settings, Verification};
use crate::ops::solve::{self, Solved};
use crate::runtime::Context;
use crate::text;
use std::io;
use std::ops::Deref;

/// The primes over the field of an ideal of dimension zero, ascending by degree. The unit ideal has none. It is a slice of
/// [`Component`]s.
#[derive(Clone, Debug)]
pub struct Components {
    ring: Ring,
    components: Vec<Component>,
    /// Whether they are the factors of one polynomial.
    are_factors: bool,
    guarantee: Verification,
    statistics: Statistics,
}

/// A prime: the ideal of some points that are conjugate over the field.
#[derive(Clone, Debug)]
pub struct Component {
    degree: usize,
    multiplicity: usize,
    basis: Basis,
    primary: Option<Basis>,
}

impl Ideal {
    /// The reduced basis of the radical. [`ErrorKind::InvalidInput`](crate::ErrorKind::InvalidInput) if the dimension is
    /// positive, here and in all that solves an ideal.
    pub fn radical(&self, options: &Options) -> Result<Basis> {
        self.require_number_field("the radical")?;
        self.basis_by(0, options, solve::radical)
    }

    /// The primes over the field. One of degree 1 is a point with coordinates in the field.
    ///
    /// ```
    /// use nfgb::{Ideal, Options};
    ///
    /// let ideal = Ideal::read(b"ring R = 0, (x,y), lp; ideal I = y^2*(y^2-2), x-y-1;", &Options::new())?;
    /// let components = ideal.components(&Options::new())?;
    /// assert_eq!((components[0].degree(), components[0].multiplicity()), (1, 2));
    /// assert_eq!(components[1].basis().get(0).unwrap().to_string(), "y^2-2");
    /// # Ok::<(), nfgb::Error>(())
    /// ```
    pub fn components(&self, options: &Options) -> Result<Components> {
        self.require_number_field("finding components")?;
        self.components_by(options, |settings, context| {
            solve::components(self.span(), false, settings, context)
        })
    }

    /// The same, each with its [primary component](Component::primary).
    pub fn primary_decomposition(&self, options: &Options) -> Result<Components> {
        self.require_number_field("primary decomposition")?;
        self.components_by(options, |settings, context| {
            solve::components(self.span(), true, settings, context)
        })
    }

    /// Factors the one generator, which has one variable. Each component's basis is a monic, irreducible factor. That is
    /// proved at every level.
    pub fn factor(&self, options: &Options) -> Result<Components> {
        self.require_number_field("factorisation")?;
        let factors =
            self.components_by(options, |settings, context| solve::factor(self.span(), settings, context))?;
        Ok(Components { are_factors: true, ..factors })
    }

    fn components_by(
        &self,
        options: &Options,
        operation: impl FnOnce(&Settings, Context<'_>) -> Result<Solved<Vec<solve::Component>>> + Send,
    ) -> Result<Components> {
        options.run(|settings, context| {
            let (found, guarantee, report) = operation(settings, context)?;
            let basis = |basis| {
                let outcome = Outcome { basis, guarantee, report: report.clone() };
                List::new("basis", (&self.ring, 0), outcome, settings, context).map(Basis)
            };
            let components =
                context.map(found, |solve::Component { degree, multiplicity, prime, primary }| {
                    Ok(Component {
                        degree,
                        multiplicity,
                        basis: basis(prime)?,
                        primary: primary.map(basis).transpose()?,
                    })
                })?;
            let statistics = Statistics::new(report, settings.seed, context.threads());
            Ok(Components { ring: self.ring.clone(), components, are_factors: false, guarantee, statistics })
        })
    }
}

impl Deref for Components {
    type Target = [Component];

    fn deref(&self) -> &[Component] {
        &self.components
    }
}

impl Component {
    /// The number of its points: the degree of its residue field over the coefficient field.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// That of each of its points.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// The reduced basis of the prime.
    pub fn basis(&self) -> &Basis {
        &self.basis
    }

    /// The reduced basis of its primary component, if that was asked for.
    pub fn primary(&self) -> Option<&Basis> {
        self.primary.as_ref()
    }
}

impl Components {
    /// At `Exact` each is proved to be a prime that contains the ideal. At `Proof` none is missing, and the multiplicities
    /// and the primary components are proved too.
    pub fn guarantee(&self) -> Verification {
        self.guarantee
    }

    /// The counts and times of the run.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// The same with a guarantee of at most `level`, for an ideal that was known no better.
    #[must_use]
    pub fn at_most(mut self, level: Verification) -> Self {
        self.guarantee = self.guarantee.min(level);
        let bases = self.components.iter_mut().flat_map(|it| it.primary.iter_mut().chain([&mut it.basis]));
        bases.for_each(|basis| basis.0.guarantee = self.guarantee);
        self
    }

    /// Like [`List::write_to`], in the layouts of `docs/solving.md`.
    pub fn write_to(&self, out: impl io::Write + Send, format: Format, options: &Options) -> io::Result<()> {
        let view = |it: &'_ Component| text::Group {
            degree: it.degree,
            multiplicity: it.multiplicity,
            lists: [("basis", Some(&it.basis)), ("primary", it.primary.as_ref())]
                .into_iter()
                .filter_map(|(name, basis)| Some((name, basis?.shown.clone())))
                .collect(),
        };
        let (ring, groups) = (&*self.ring.0, &Vec::from_iter(self.iter().map(view)));
        write_within(out, groups.iter().map(text::Group::text_size).sum(), options, |out, context| {
            match format {
                Format::Lines if self.are_factors => text::write_factors(ring, groups, out, context),
                Format::Lines => text::write_components(ring, groups, out, context),
                Format::Singular => text::write_groups_script(ring, groups, out, context),
                Format::Json => {
                    let members = json_members(0, self.guarantee, &self.statistics);
                    text::write_groups_json(ring, &members, ("components", groups), out, context)
                }
            }
        })
    }
}
