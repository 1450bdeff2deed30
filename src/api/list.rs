//! A computed list of polynomials or vectors, and its printing.

use super::{Ideal, Options, Ring, Statistics};
use crate::algebra::{self, Polynomial};
use crate::error::{Error, Result};
use crate::modular::{Outcome, Settings, Verification};
use crate::runtime::{Context, Phase};
use crate::text;
use std::sync::Arc;
use std::{fmt, io};

/// How [`List::write_to`] lays out a result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One element a line, in Singular's long syntax.
    #[default]
    Lines,
    /// A script that declares the ring and the elements. [`Ideal::read`] reads it, and so does Singular unless the field has several generators.
    Singular,
    /// One JSON object with the ring, the guarantee, the statistics and the terms. Big integers are strings.
    Json,
}

/// Polynomials or vectors that a computation gave, with what is known of them. Cheap to clone.
#[derive(Clone, Debug)]
pub struct List {
    /// The name of its member in JSON.
    name: &'static str,
    pub(super) span: Ideal,
    /// The same elements, in the form in which they go out.
    pub(super) shown: Arc<Vec<Polynomial>>,
    pub(super) guarantee: Verification,
    statistics: Statistics,
}

/// One member of a [`List`]. It displays in Singular's long syntax, as in `x*y+(a)*x+1` or `x*gen(2)+gen(1)`.
#[derive(Clone, Copy, Debug)]
pub struct Element<'a> {
    pub(super) ring: &'a algebra::Ring,
    pub(super) polynomial: &'a Polynomial,
}

impl List {
    pub(super) fn new(
        name: &'static str,
        (ring, rank): (&Ring, usize),
        outcome: Outcome,
        settings: &Settings,
        context: Context<'_>,
    ) -> Result<Self> {
        let generators = Arc::new(outcome.basis);
        let converted = ring.0.for_output(&generators, context)?;
        Ok(Self {
            name,
            shown: converted.map_or_else(|| Arc::clone(&generators), Arc::new),
            span: Ideal { ring: ring.clone(), generators, rank },
            guarantee: outcome.guarantee,
            statistics: Statistics::new(outcome.report, settings.seed, context.threads()),
        })
    }

    /// The ring that the elements lie in.
    pub fn ring(&self) -> &Ring {
        &self.span.ring
    }

    /// The rank of the free module that the elements lie in; 0 if they are polynomials.
    pub fn rank(&self) -> usize {
        self.span.rank
    }

    /// The number of elements.
    pub fn len(&self) -> usize {
        self.span.len()
    }

    /// Whether there is no element.
    pub fn is_empty(&self) -> bool {
        self.span.is_empty()
    }

    /// The element at `index`, counted from 0.
    pub fn get(&self, index: usize) -> Option<Element<'_>> {
        self.shown.get(index).map(|polynomial| Element { ring: &self.ring().0, polynomial })
    }

    /// The elements, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Element<'_>> {
        self.shown.iter().map(|polynomial| Element { ring: &self.ring().0, polynomial })
    }

    /// What is known about this result.
    pub fn guarantee(&self) -> Verification {
        self.guarantee
    }

    /// The counts and times of the run that made it.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// The ideal or module that the elements generate. Nothing is copied. Its guarantees will speak of these
    /// generators, whatever was known of them.
    pub fn to_ideal(&self) -> Ideal {
        self.span.clone()
    }

    /// Writes the elements in `format`, on the threads, within the limits and under the callback of `options`.
    /// Only a few pieces for each thread are held as text at once. `out` needs no buffer.
    pub fn write_to(&self, out: impl io::Write + Send, format: Format, options: &Options) -> io::Result<()> {
        let (ring, elements) = (&*self.ring().0, self.shown.as_slice());
        write_within(out, text::rough_text_size(elements), options, |out, context| match format {
            Format::Lines => text::write_lines(ring, elements, out, context),
            Format::Singular => text::write_script(ring, elements, self.rank(), out, context),
            Format::Json => {
                text::write_json(ring, &self.json_members(), &[(self.name, elements)], out, context)
            }
        })
    }

    /// One whose elements are read off `source`, and so are known as well as its own.
    pub(super) fn derived_from(
        name: &'static str,
        span: Ideal,
        shown: Vec<Polynomial>,
        source: &Self,
    ) -> Self {
        Self {
            name,
            span,
            shown: shown.into(),
            guarantee: source.guarantee,
            statistics: source.statistics.clone(),
        }
    }

    pub(super) fn elements(&self) -> &[Polynomial] {
        &self.span.generators
    }

    pub(super) fn json_members(&self) -> String {
        json_members(self.rank(), self.guarantee, &self.statistics)
    }
}

/// Those that every result has.
pub(super) fn json_members(rank: usize, guarantee: Verification, statistics: &Statistics) -> String {
    format!(r#""rank":{rank},"guarantee":"{guarantee}","statistics":{}"#, statistics.to_json())
}

/// Has `write` print about `bytes` of text within the limits of `options`, and flushes.
pub(super) fn write_within(
    mut out: impl io::Write + Send,
    bytes: usize,
    options: &Options,
    write: impl FnOnce(&mut (dyn io::Write + Send), Context<'_>) -> io::Result<()> + Send,
) -> io::Result<()> {
    options
        .run_on_text(Phase::Output, bytes, |context| Ok(write(&mut out, context)))
        .map_err(io::Error::other)??;
    out.flush()
}

impl Element<'_> {
    /// Whether this is zero, as the normal form of a member is.
    pub fn is_zero(&self) -> bool {
        self.polynomial.is_zero()
    }

    /// The text that it displays as, within the limits of `options` and under their callback.
    pub(crate) fn to_text(self, options: &Options) -> Result<Vec<u8>> {
        let alone = std::slice::from_ref(self.polynomial);
        options.run_alone(Phase::Output, |context| {
            let _memory = context.reserve(text::rough_text_size(alone))?;
            let mut line = Vec::new();
            text::write_lines(self.ring, alone, &mut line, context)
                .map_err(|cause| cause.downcast::<Error>().expect("a vector takes any bytes"))?;
            // The line's end is no part of the element.
            line.pop();
            Ok(line)
        })
    }
}

impl fmt::Display for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = String::new();
        text::write_polynomial(self.ring, self.polynomial, &mut line);
        f.write_str(&line)
    }
}
