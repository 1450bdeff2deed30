//! A computed basis, and its printing.

use super::{Options, Ring, Statistics};
use crate::algebra::Polynomial;
use crate::modular::Verification;
use crate::runtime::{self, Context};
use crate::text;
use std::{fmt, io};

/// How [`Basis::write_to`] lays out a basis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One element a line, in Singular's long syntax.
    #[default]
    Lines,
    /// A script that declares the ring and the basis. Singular and [`Ideal::read`](crate::Ideal::read) read it.
    Singular,
    /// One JSON object with the ring, the guarantee, the statistics and the terms. Big integers are strings.
    Json,
}

/// A reduced Gröbner basis: monic, and ascending by leading monomial. That of the zero ideal is empty.
#[derive(Clone, Debug)]
pub struct Basis {
    ring: Ring,
    elements: Vec<Polynomial>,
    guarantee: Verification,
    statistics: Statistics,
}

/// One polynomial of a [`Basis`]. It displays in Singular's long syntax, as in `x*y+(a)*x+1`.
#[derive(Clone, Copy, Debug)]
pub struct Element<'a> {
    ring: &'a Ring,
    pub(crate) polynomial: &'a Polynomial,
}

impl Basis {
    pub(super) fn new(
        ring: Ring,
        elements: Vec<Polynomial>,
        guarantee: Verification,
        statistics: Statistics,
    ) -> Self {
        Self { ring, elements, guarantee, statistics }
    }

    /// The ring that the basis lies in.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The number of elements.
    pub fn len(&self) -> usize {
        self.elements.len()
    }

    /// Whether this is the basis of the zero ideal.
    pub fn is_empty(&self) -> bool {
        self.elements.is_empty()
    }

    /// The element at `index`, counted from 0.
    pub fn get(&self, index: usize) -> Option<Element<'_>> {
        self.elements.get(index).map(|polynomial| Element { ring: &self.ring, polynomial })
    }

    /// The elements, least leading monomial first.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Element<'_>> {
        self.elements.iter().map(|polynomial| Element { ring: &self.ring, polynomial })
    }

    /// What is known about this result: at least the level that was asked for.
    pub fn guarantee(&self) -> Verification {
        self.guarantee
    }

    /// The counts and times of the run that made this basis.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// Writes the basis in `format`, on the threads and within the limits of `options`.
    /// Only a few pieces for each thread are held as text at once. `out` needs no buffer.
    pub fn write_to(
        &self,
        mut out: impl io::Write + Send,
        format: Format,
        options: &Options,
    ) -> io::Result<()> {
        let (ring, elements) = (&*self.ring.0, self.elements.as_slice());
        let limits = options.limits_for_text(text::rough_text_size(elements));
        let write = |context: Context<'_>| {
            Ok(match format {
                Format::Lines => text::write_lines(ring, elements, &mut out, context),
                Format::Singular => {
                    let rank = elements.iter().map(Polynomial::rank).max().unwrap_or(0);
                    text::write_script(ring, elements, rank, &mut out, context)
                }
                Format::Json => {
                    let (guarantee, statistics) = (self.guarantee, self.statistics.to_json());
                    let members = format!(r#""guarantee":"{guarantee}","statistics":{statistics}"#);
                    text::write_json(ring, &members, elements, &mut out, context)
                }
            })
        };
        runtime::run(&limits, None, write).map_err(io::Error::other)??;
        out.flush()
    }
}

impl fmt::Display for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = String::new();
        text::write_polynomial(&self.ring.0, self.polynomial, &mut line);
        f.write_str(&line)
    }
}
