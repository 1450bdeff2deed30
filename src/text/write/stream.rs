//! Writes a list of polynomials of any size: threads print pieces while the earlier ones go out.
//!
//! Invariants: the bytes do not depend on the cuts or the threads; only two batches of pieces are held.

use super::polynomial::{own_spelling, write_terms};
use crate::algebra::{Polynomial, Ring};
use crate::runtime::Context;
use std::io::{self, Write};
use std::ops::Range;

/// Short polynomials are gathered until their text is worth a task.
const PIECE_BYTES: usize = 64 << 10;
/// A long one is cut into runs of this much text, and of enough terms to repay converting a denominator anew.
const RUN_BYTES: usize = 256 << 10;
const RUN_TERMS: usize = 16;
/// The pieces in flight for each thread: enough to even out their sizes.
const PIECES_PER_THREAD: usize = 8;

/// Appends the text of a run of terms.
type Print<'a> = &'a (dyn Fn(&Polynomial, Range<usize>, &mut String) + Sync);

/// What one task prints: runs of terms, each with its polynomial's index.
#[derive(Default)]
struct Piece {
    runs: Vec<(usize, Range<usize>)>,
    bytes: usize,
}

/// Writes one polynomial a line.
pub fn write_lines(
    ring: &Ring,
    polynomials: &[Polynomial],
    out: &mut (dyn Write + Send),
    context: Context,
) -> io::Result<()> {
    let print =
        |polynomial: &_, terms, text: &mut _| write_terms(ring, own_spelling(ring), polynomial, terms, text);
    write_list(polynomials, ["\n", "\n"], &print, out, context)
}

/// Writes each polynomial, followed by `separator` or, if it is the last, by `terminator`.
pub(super) fn write_list(
    polynomials: &[Polynomial],
    [separator, terminator]: [&str; 2],
    print: Print,
    out: &mut (dyn Write + Send),
    context: Context,
) -> io::Result<()> {
    let print_piece = |piece: &Piece| {
        let memory = context.reserve(piece.bytes)?;
        let mut text = String::with_capacity(piece.bytes);
        for (index, terms) in &piece.runs {
            print(&polynomials[*index], terms.clone(), &mut text);
            if terms.end == polynomials[*index].len() {
                text += if index + 1 == polynomials.len() { terminator } else { separator };
            }
        }
        Ok((text, memory))
    };
    let mut write =
        |texts: Vec<(String, _)>| texts.iter().try_for_each(|(text, _)| out.write_all(text.as_bytes()));
    let batch_size = if context.threads() == 1 { 1 } else { PIECES_PER_THREAD * context.threads() };
    let mut printed = Vec::new();
    for batch in pieces(polynomials).chunks(batch_size) {
        let step = context.join(|| Ok(write(printed)), || context.map(batch, print_piece));
        let (written, next) = step.map_err(io::Error::other)?;
        written?;
        printed = next;
    }
    write(printed)
}

fn pieces(polynomials: &[Polynomial]) -> Vec<Piece> {
    let (mut pieces, mut piece) = (Vec::new(), Piece::default());
    for (index, polynomial) in polynomials.iter().enumerate() {
        let mut add_run = |terms, bytes| {
            piece.runs.push((index, terms));
            piece.bytes += bytes;
            if piece.bytes >= PIECE_BYTES {
                pieces.push(std::mem::take(&mut piece));
            }
        };
        let (mut start, mut bytes) = (0, 0);
        for (term, size) in term_sizes(polynomial).enumerate() {
            if bytes >= RUN_BYTES && (term - start >= RUN_TERMS || !polynomial.fractions().is_empty()) {
                add_run(start..term, bytes);
                (start, bytes) = (term, 0);
            }
            bytes += size;
        }
        add_run(start..polynomial.len(), bytes);
    }
    pieces.push(piece);
    pieces
}

/// About how many bytes the polynomials take as text.
pub fn rough_text_size(polynomials: &[Polynomial]) -> usize {
    polynomials.iter().flat_map(term_sizes).sum()
}

/// A limb has under 20 digits; names and signs are guessed at.
fn term_sizes(polynomial: &Polynomial) -> impl Iterator<Item = usize> {
    let degree = polynomial.numerators().len() / polynomial.len().max(1);
    (0..polynomial.len()).map(move |term| {
        if let Some(fraction) = polynomial.fractions().get(term) {
            return fraction.parts().map(|part| rough_text_size(std::slice::from_ref(part))).sum();
        }
        let coordinates = (0..degree).map(|power| polynomial.coordinate(term, power));
        let limbs = coordinates
            .filter(|(numerator, _)| !numerator.is_zero())
            .map(|(numerator, denominator)| numerator.as_limbs().len() + denominator.as_limbs().len());
        20 * (limbs.sum::<usize>() + 1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::{Limits, run};
    use crate::text::{read_polynomial, read_ring};

    #[test]
    fn a_long_element_is_cut_and_reads_the_same() {
        let ring = read_ring(Some("a^2+1"), Some("a"), "x", Some("(c,dp)")).unwrap();
        let terms = (2..6000).rev().map(|k| format!("(1/{k}*a-{k})*x^{k}"));
        let sum = Vec::from_iter(terms).join("+");
        let lines = [sum.clone(), "0".into(), format!("[0,{sum},0,x,{sum}]"), "x".into()];
        let polynomials =
            lines.each_ref().map(|line| read_polynomial(&ring, line, Context::unlimited()).unwrap());
        assert!(pieces(&polynomials[..1]).iter().filter(|piece| piece.bytes > 0).count() > 1);
        for threads in [1, 3] {
            let (limits, mut text) = (Limits { threads, ..Limits::default() }, Vec::new());
            run(&limits, None, |context| Ok(write_lines(&ring, &polynomials, &mut text, context)))
                .unwrap()
                .unwrap();
            assert!(text == (lines.join("\n") + "\n").as_bytes());
        }
    }
}
