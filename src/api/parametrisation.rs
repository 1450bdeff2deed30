//! The rational univariate representation of an ideal of dimension zero.

use super::list::{json_members, write_within};
use super::{Format, Ideal, List, Options, Ring, Statistics};
use crate::error::{Error, ErrorKind, Result};
use crate::modular::{Outcome, Verification};
use crate::ops::solve;
use crate::text;
use std::io;
use std::ops::Deref;

/// A linear form t that separates the points, and the points as functions of t. It is a slice of [`Piece`]s, one for each
/// prime over the field, ascending by degree.
#[derive(Clone, Debug)]
pub struct Parametrisation {
    ring: Ring,
    form: Vec<i64>,
    pieces: Vec<Piece>,
    guarantee: Verification,
    statistics: Statistics,
}

/// The points at which t is a root of one irreducible polynomial.
#[derive(Clone, Debug)]
pub struct Piece {
    degree: usize,
    multiplicity: usize,
    polynomials: List,
}

impl Ideal {
    /// The rational univariate representation over the field.
    ///
    /// ```
    /// use nfgb::{Ideal, Options};
    ///
    /// let ideal = Ideal::read(b"ring R = 0, (x,y), dp; ideal I = x*y-1, y^2-2;", &Options::new())?;
    /// let found = ideal.parametrisation(&Options::new())?;
    /// let lines = Vec::from_iter(found[0].polynomials().iter().map(|it| it.to_string()));
    /// // t = y is a root of f = t² − 2, and x = 2/f′, y = 4/f′.
    /// assert!(found.form() == [0, 1] && lines == ["y^2-2", "2", "4"]);
    /// # Ok::<(), nfgb::Error>(())
    /// ```
    pub fn parametrisation(&self, options: &Options) -> Result<Parametrisation> {
        self.require_number_field("the parametrisation")?;
        options.run(|settings, context| {
            let (representation, guarantee, report) = solve::parametrisation(self.span(), settings, context)?;
            let last = self.ring.variables().len() - 1;
            let pieces = context.map(representation.pieces, |piece| {
                let _memory = context.reserve(2 * piece.bytes())?;
                let basis = context.map(piece.polynomials(), |it| {
                    it.moved(&self.ring.0, |_, new| new.swap(0, last), context)
                })?;
                let outcome = Outcome { basis, guarantee, report: report.clone() };
                let polynomials = List::new("polynomials", (&self.ring, 0), outcome, settings, context)?;
                Ok(Piece { degree: piece.degree(), multiplicity: piece.multiplicity, polynomials })
            })?;
            let (form, statistics) =
                (representation.extension.form, Statistics::new(report, settings.seed, context.threads()));
            Ok(Parametrisation { ring: self.ring.clone(), form, pieces, guarantee, statistics })
        })
    }
}

impl Deref for Parametrisation {
    type Target = [Piece];

    fn deref(&self) -> &[Piece] {
        &self.pieces
    }
}

impl Piece {
    /// The number of its points.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// That of each of its points.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// The monic f, and then for each variable the g with which that is g(t)/f′(t) at each root t of f. They are written in
    /// the ring's last variable, which stands for t.
    pub fn polynomials(&self) -> &List {
        &self.polynomials
    }
}

impl Parametrisation {
    /// The coefficient of each variable in t.
    pub fn form(&self) -> &[i64] {
        &self.form
    }

    /// At `Exact` every point is proved to be a solution. At `Proof` none is missing, and the multiplicities are proved.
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
        self.pieces.iter_mut().for_each(|piece| piece.polynomials.guarantee = self.guarantee);
        self
    }

    /// Like [`List::write_to`], in the layouts of `docs/solving.md`. It has none for [`Format::Singular`].
    pub fn write_to(&self, out: impl io::Write + Send, format: Format, options: &Options) -> io::Result<()> {
        let view = |it: &Piece| text::Group {
            degree: it.degree,
            multiplicity: it.multiplicity,
            lists: vec![("polynomials", it.polynomials.shown.clone())],
        };
        let (ring, groups) = (&*self.ring.0, &Vec::from_iter(self.iter().map(view)));
        write_within(out, groups.iter().map(text::Group::text_size).sum(), options, |out, context| {
            match format {
                Format::Lines => text::write_parametrisation(ring, &self.form, groups, out, context),
                Format::Singular => Err(no_script()),
                Format::Json => {
                    let form = Vec::from_iter(self.form.iter().map(|it| format!("\"{it}\""))).join(",");
                    let members =
                        format!("{},\"form\":[{form}]", json_members(0, self.guarantee, &self.statistics));
                    text::write_groups_json(ring, &members, ("pieces", groups), out, context)
                }
            }
        })
    }
}

pub(super) fn no_script() -> io::Error {
    io::Error::other(Error::new(
        ErrorKind::Unsupported,
        "this result cannot be written as a script for Singular",
    ))
}
