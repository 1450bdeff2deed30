//! The complex points of an ideal of dimension zero, each in a certified enclosure.

use super::list::{json_members, write_within};
use super::parametrisation::no_script;
use super::{Format, Ideal, Options, Ring, Statistics};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_DIGITS, too_large};
use crate::modular::Verification;
use crate::numeric::{self, Decimal};
use crate::ops::solve::{self, Enclosed, Request};
use crate::text;
use std::fmt;
use std::io::{self, Write};

/// Which points are wanted, and how precisely. The default is all of them, under every embedding, to 16 digits.
#[derive(Clone, Debug)]
#[must_use]
pub struct PointQuery {
    only_real: bool,
    digits: u32,
    embedding: Option<String>,
}

/// Points, in an order that depends only on the ideal and the query. Under each embedding the real ones come first.
#[derive(Clone)]
pub struct Points {
    ring: Ring,
    enclosed: Enclosed,
    guarantee: Verification,
    statistics: Statistics,
}

/// One of some [`Points`]. It displays as `a = 1.414, x = 1/2, y = 0.5000+0.8660*I`.
#[derive(Clone, Copy, Debug)]
pub struct Point<'a> {
    ring: &'a Ring,
    point: &'a numeric::Point,
}

/// A complex number that is within [`Self::radius`] of [`Self::re`] + [`Self::im`]·i. Those are decimals, which may have an
/// exponent. It displays as its digits, or as the fraction if it is rational.
#[derive(Clone, Copy, Debug)]
pub struct Value<'a>(&'a Decimal);

impl Default for PointQuery {
    fn default() -> Self {
        Self { only_real: false, digits: 16, embedding: None }
    }
}

impl PointQuery {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps only the points whose values are all real, those of the field's generators included.
    pub fn real(self, only_real: bool) -> Self {
        Self { only_real, ..self }
    }

    /// Sets the significant digits of each value. A point gets more where that is needed to tell it from the others.
    pub fn digits(self, digits: u32) -> Self {
        Self { digits, ..self }
    }

    /// Chooses one embedding by a number for each generator, as in `a=1.41, b=-0.5+0.87*I`. Each generator in turn is its
    /// root that is nearest to that. A radical needs none, and then has its principal value.
    pub fn embedding(self, values: &str) -> Self {
        Self { embedding: Some(values.into()), ..self }
    }
}

fn checked(digits: u32) -> Result<u32> {
    match digits {
        0 => Err(Error::new(ErrorKind::InvalidArgument, "the number of digits must be at least 1")),
        1..=MAX_DIGITS => Ok(digits),
        _ => Err(too_large("the number of digits", MAX_DIGITS)),
    }
}

impl Ideal {
    /// The complex points.
    ///
    /// ```
    /// use nfgb::{Ideal, Options, PointQuery};
    ///
    /// let ideal = Ideal::read(b"ring R = 0, (x,y), dp; ideal I = x^3-2, 2*y-1;", &Options::new())?;
    /// let points = ideal.solve(&PointQuery::new().real(true).digits(5), &Options::new())?;
    /// assert_eq!(points.get(0).unwrap().to_string(), "x = 1.2599, y = 1/2");
    /// let finer = points.refine(20, &Options::new())?;
    /// assert_eq!(finer.get(0).unwrap().value("x").unwrap().re(), "1.2599210498948731648");
    /// # Ok::<(), nfgb::Error>(())
    /// ```
    pub fn solve(&self, query: &PointQuery, options: &Options) -> Result<Points> {
        self.require_number_field("solving")?;
        let embedding = query.embedding.as_ref().map(|text| text::read_embedding(text, self.ring.0.field()));
        let request = &Request {
            only_real: query.only_real,
            digits: checked(query.digits)?,
            embedding: embedding.transpose()?.unwrap_or_default(),
        };
        options.run(|settings, context| {
            let (enclosed, guarantee, report) = solve::points(self.span(), request, settings, context)?;
            let statistics = Statistics::new(report, settings.seed, context.threads());
            Ok(Points { ring: self.ring.clone(), enclosed, guarantee, statistics })
        })
    }
}

impl Points {
    /// The number of points, each counted once.
    pub fn len(&self) -> usize {
        self.enclosed.points.len()
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.enclosed.points.is_empty()
    }

    /// The point at `index`, counted from 0.
    pub fn get(&self, index: usize) -> Option<Point<'_>> {
        self.enclosed.points.get(index).map(|point| Point { ring: &self.ring, point })
    }

    /// The points, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Point<'_>> {
        self.enclosed.points.iter().map(|point| Point { ring: &self.ring, point })
    }

    /// The same points in the same order, with the same guarantee, to so many digits. The ideal is not solved again.
    pub fn refine(&self, digits: u32, options: &Options) -> Result<Self> {
        let digits = checked(digits)?;
        let enclosed = options.run(|settings, context| self.enclosed.refined(digits, settings, context))?;
        Ok(Self {
            ring: self.ring.clone(),
            enclosed,
            guarantee: self.guarantee,
            statistics: self.statistics.clone(),
        })
    }

    /// At `Exact` every enclosure is proved to hold a solution. At `Proof` none is missing, and the multiplicities are proved.
    pub fn guarantee(&self) -> Verification {
        self.guarantee
    }

    /// The counts and times of the run that solved the ideal.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// The same with a guarantee of at most `level`, for an ideal that was known no better.
    #[must_use]
    pub fn at_most(self, level: Verification) -> Self {
        Self { guarantee: self.guarantee.min(level), ..self }
    }

    /// Writes one point a line, or JSON as in `docs/solving.md`. It has no layout for [`Format::Singular`].
    pub fn write_to(&self, out: impl Write + Send, format: Format, options: &Options) -> io::Result<()> {
        write_within(out, 0, options, |out, context| {
            let out = &mut io::BufWriter::new(out);
            let is_json = match format {
                Format::Singular => return Err(no_script()),
                format => format == Format::Json,
            };
            if is_json {
                text::write_json_head(&self.ring.0, &json_members(0, self.guarantee, &self.statistics), out)?;
                out.write_all(b",\n\"points\":[")?;
            }
            for (index, point) in self.iter().enumerate() {
                context.check().map_err(io::Error::other)?;
                let line = match index {
                    _ if !is_json => format!("{point}\n"),
                    0 => format!("\n{}", point.to_json()),
                    _ => format!(",\n{}", point.to_json()),
                };
                out.write_all(line.as_bytes())?;
            }
            out.write_all(if is_json { b"\n]}\n" } else { b"" })?;
            out.flush()
        })
    }
}

impl<'a> Point<'a> {
    /// Its multiplicity.
    pub fn multiplicity(&self) -> usize {
        self.point.multiplicity
    }

    /// Whether all its values are real. That is decided exactly.
    pub fn is_real(&self) -> bool {
        self.point.is_real
    }

    /// Each generator of the field and then each variable, with its value.
    pub fn values(&self) -> impl Iterator<Item = (&'a str, Value<'a>)> + use<'a> {
        let names = self.ring.field_generators().iter().chain(self.ring.variables());
        names.map(String::as_str).zip(self.point.values.iter().map(Value))
    }

    /// That of the generator or the variable with this name.
    pub fn value(&self, name: &str) -> Option<Value<'a>> {
        self.values().find(|&(own, _)| own == name).map(|(_, value)| value)
    }

    fn to_json(self) -> String {
        let member = |(name, Value(Decimal { re, im, radius, exact }))| {
            let exact = exact.as_ref().map_or(String::new(), |exact| format!(r#","exact":"{exact}""#));
            format!(r#"{}:{{"re":"{re}","im":"{im}","radius":"{radius}"{exact}}}"#, text::json_string(name))
        };
        let values = Vec::from_iter(self.values().map(member)).join(",");
        format!(
            r#"{{"multiplicity":{},"real":{},"values":{{{values}}}}}"#,
            self.multiplicity(),
            self.is_real()
        )
    }
}

impl<'a> Value<'a> {
    /// The real part of the centre.
    pub fn re(&self) -> &'a str {
        &self.0.re
    }

    /// The imaginary part of the centre.
    pub fn im(&self) -> &'a str {
        &self.0.im
    }

    /// One unit in the last place, or `0` if the digits are the value itself.
    pub fn radius(&self) -> &'a str {
        &self.0.radius
    }

    /// The value as an integer or a fraction, just if it is rational.
    pub fn exact(&self) -> Option<&'a str> {
        self.0.exact.as_deref()
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.exact(), self.re(), self.im()) {
            (Some(text), ..) | (None, text, "0") => f.write_str(text),
            (None, "0", im) => write!(f, "{im}*I"),
            (None, re, im) => write!(f, "{re}{}{im}*I", if im.starts_with('-') { "" } else { "+" }),
        }
    }
}

impl fmt::Display for Point<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (name, value)) in self.values().enumerate() {
            write!(f, "{}{name} = {value}", if index == 0 { "" } else { ", " })?;
        }
        if self.multiplicity() > 1 { write!(f, " (multiplicity {})", self.multiplicity()) } else { Ok(()) }
    }
}

impl fmt::Debug for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(|point| point.to_string())).finish()
    }
}
