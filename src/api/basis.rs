//! A computed basis, and its printing.

use super::{Options, Ring, Statistics};
use crate::algebra::Polynomial;
use crate::modular::Verification;
use crate::{runtime, text};
use std::{fmt, io};

/// The text that one task prints, unless a single element is longer.
const PIECE_BYTES: usize = 64 << 10;
/// The pieces in flight for each thread: enough to even out their sizes.
const PIECES_PER_THREAD: usize = 8;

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

    /// Writes one element a line, on the threads and within the time limit of `options`.
    /// Only a few elements for each thread are held as text at once. `out` needs no buffer.
    pub fn write_to(&self, mut out: impl io::Write + Send, options: &Options) -> io::Result<()> {
        let pieces = self.pieces();
        let limits = options.limits_for_text(pieces.iter().map(|(_, bytes)| bytes).sum());
        let print = |&(elements, bytes): &(&[Polynomial], usize)| {
            let mut lines = String::with_capacity(bytes);
            for element in elements {
                text::write_polynomial(&self.ring.0, element, &mut lines);
                lines.push('\n');
            }
            Ok(lines)
        };
        let mut write = |texts: Vec<String>| texts.iter().try_for_each(|text| out.write_all(text.as_bytes()));
        let written = runtime::run(&limits, None, |context| {
            let batch_size = if context.threads() == 1 { 1 } else { PIECES_PER_THREAD * context.threads() };
            let mut printed = Vec::new();
            for batch in pieces.chunks(batch_size) {
                let (written, next) = context.join(|| Ok(write(printed)), || context.map(batch, print))?;
                if written.is_err() {
                    return Ok(written);
                }
                printed = next;
            }
            Ok(write(printed))
        });
        written.map_err(io::Error::other)??;
        out.flush()
    }

    /// Cuts the elements into runs worth a task, each with the rough size of its text.
    fn pieces(&self) -> Vec<(&[Polynomial], usize)> {
        let (mut pieces, mut start, mut bytes) = (Vec::new(), 0, 0);
        for (index, element) in self.elements.iter().enumerate() {
            bytes += rough_text_size(element);
            if bytes >= PIECE_BYTES || index + 1 == self.len() {
                pieces.push((&self.elements[start..=index], bytes));
                (start, bytes) = (index + 1, 0);
            }
        }
        pieces
    }
}

/// A limb has under 20 digits; names and signs are guessed at.
fn rough_text_size(polynomial: &Polynomial) -> usize {
    let coordinates = polynomial.numerators().iter().zip(polynomial.denominator_indices());
    let limbs = coordinates.filter(|(numerator, _)| !numerator.is_zero()).map(|(numerator, &index)| {
        numerator.significant_digits::<u64>()
            + polynomial.denominators()[index as usize].significant_digits::<u64>()
    });
    20 * (limbs.sum::<usize>() + polynomial.len())
}

impl fmt::Display for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = String::new();
        text::write_polynomial(&self.ring.0, self.polynomial, &mut line);
        f.write_str(&line)
    }
}
