//! The reduced basis of the ideal of the points of some pieces: the algorithm of Buchberger and Möller.
//!
//! Monomials are visited in ascending order, each as its values on the pieces, end to end. One that depends on the
//! earlier ones is a lead, and the dependence is its element. The triangular factors are kept so that every step is a sum
//! of products.

use super::lanes::Lanes;
use super::substitution::Coordinates;
use super::vector::Vector;
use super::{Piece, Sequel};
use crate::algebra::{MonomialOrder, divides};
use crate::error::Result;
use crate::f4::trace::Cost;
use crate::f4::{Rejection, Skeleton};

/// The monomials that were visited, ascending, each with whether it is standard.
pub type Staircase = Vec<(Vec<u32>, bool)>;

/// The standard monomials so far, as combinations of *rows* that have a 1 at their pivot and 0 at the earlier ones.
struct Span {
    pivots: Vec<usize>,
    /// For each position, its entry in each row.
    columns: Vec<Vector>,
    /// For each row, its share in each later monomial, and 1 over that in its own.
    shares: Vec<(Vector, Vector)>,
}

impl Span {
    /// Adds a vector. If it depends on the earlier ones, gives its negated coefficients on them instead.
    fn add(&mut self, lanes: &mut Lanes<'_, '_>, vector: &Vector) -> Result<Option<Vector>> {
        let rank = self.pivots.len();
        let mut shares = lanes.zeros(rank);
        for (row, &pivot) in self.pivots.iter().enumerate() {
            let earlier = lanes.dot(shares.first(row), self.columns[pivot].from(0))?;
            shares.set(row, &lanes.difference(&vector.entry(pivot), &earlier), 0);
        }
        let known = lanes.dots(vector.len(), &|position| [shares.from(0), self.columns[position].from(0)])?;
        let rest = lanes.difference(vector, &known);
        let Some(pivot) = lanes.used_len(&rest).checked_sub(1) else {
            return self.solve(lanes, shares).map(Some);
        };
        let inverse = lanes.inverse(&rest, pivot)?;
        let row = lanes.scaled(&inverse, rest.from(0))?;
        self.columns.iter_mut().enumerate().for_each(|(position, column)| column.set(rank, &row, position));
        self.shares
            .iter_mut()
            .enumerate()
            .for_each(|(row, (later, _))| later.set(rank - row - 1, &shares, row));
        self.shares.push((lanes.zeros(vector.len() - rank), inverse));
        self.pivots.push(pivot);
        Ok(None)
    }

    fn solve(&self, lanes: &mut Lanes<'_, '_>, mut shares: Vector) -> Result<Vector> {
        for (row, (later, inverse)) in self.shares.iter().enumerate().rev() {
            let known = lanes.dot(shares.from(row + 1), later.from(0))?;
            let coefficient = lanes.scaled(inverse, lanes.difference(&shares.entry(row), &known).from(0))?;
            shares.set(row, &coefficient, 0);
        }
        Ok(lanes.negated(shares))
    }
}

/// The staircase, and the elements with their coefficients ascending. `inputs` has the polynomials of each piece.
pub fn relations(
    lanes: &mut Lanes<'_, '_>,
    inputs: Vec<Vector>,
    order: &MonomialOrder,
) -> Result<(Staircase, Vec<Vector>)> {
    let variables = order.grading().len();
    let pieces = inputs.chunks(variables + 1).map(|piece| Coordinates::new(lanes, piece.to_vec()));
    let pieces: Vec<Coordinates> = pieces.collect::<Result<_>>()?;
    let points: usize = pieces.iter().map(|piece| piece.modulus.degree()).sum();
    lanes.make_room((3 * points).saturating_mul(points))?;
    let mut span =
        Span { pivots: Vec::new(), columns: vec![lanes.zeros(points); points], shares: Vec::new() };
    let (mut staircase, mut elements) = (Staircase::new(), Vec::new());
    let mut standard: Vec<Vec<Vector>> = Vec::new();
    // Descending. Each but 1 comes with a standard monomial and a variable, whose product it is.
    let mut candidates = vec![(vec![0; variables + 1], None::<(usize, usize)>)];
    while let Some((monomial, factors)) = candidates.pop() {
        if staircase.iter().any(|(lead, is_standard)| !is_standard && divides(lead, &monomial)) {
            continue;
        }
        let (mut values, mut vector, mut start) = (Vec::new(), lanes.zeros(points), 0);
        for (index, piece) in pieces.iter().enumerate() {
            values.push(match factors {
                None => lanes.integers(&[1]),
                Some((earlier, variable)) => lanes.product_modulo(
                    &standard[earlier][index],
                    &piece.values[variable],
                    &piece.modulus,
                )?,
            });
            vector.put(start, values[index].from(0));
            start += piece.modulus.degree();
        }
        let tail = span.add(lanes, &vector)?;
        staircase.push((monomial.clone(), tail.is_none()));
        if let Some(tail) = tail {
            lanes.make_room(tail.len() + 1)?;
            let mut element = tail.part(0..tail.len() + 1);
            element.set(tail.len(), &lanes.integers(&[1]), 0);
            elements.push(element);
            continue;
        }
        for variable in 0..variables {
            let mut next = monomial.clone();
            next[variable] += 1;
            if let Err(index) = candidates.binary_search_by(|(it, _)| order.compare(&next, it)) {
                candidates.insert(index, (next, Some((standard.len(), variable))));
            }
        }
        standard.push(values);
    }
    lanes.expect(standard.len(), points)?;
    Ok((staircase, elements))
}

/// Takes the polynomials of `pieces`, and gives the elements for this staircase.
pub fn sequel(pieces: &[Piece], order: &MonomialOrder, staircase: Staircase) -> Sequel {
    let mut skeleton = Skeleton { width: order.grading().len() + 1, ..Skeleton::default() };
    let mut standard = Vec::new();
    for (index, (monomial, is_standard)) in (0..).zip(&staircase) {
        skeleton.monomials.extend(monomial);
        if *is_standard {
            standard.push(index);
        } else {
            skeleton.supports.push([index].into_iter().chain(standard.iter().rev().copied()).collect());
        }
    }
    let points = pieces.iter().map(Piece::degree).sum::<usize>() as f64;
    let cost =
        Cost { products: 4.0 * points * points, reductions: 8.0 * points }.times(staircase.len() as f64);
    let label = staircase.iter().map(|&(_, is_standard)| is_standard.into()).collect();
    let order = order.clone();
    let work = move |lanes: &mut Lanes<'_, '_>, inputs| {
        let (found, elements) = relations(lanes, inputs, &order)?;
        match found.iter().zip(&staircase).find(|(found, expected)| found != expected) {
            None => Ok(elements),
            Some(((_, true), _)) => Err(lanes.reject(Rejection::OffTrace)),
            Some(_) => Err(lanes.reject(Rejection::PivotVanished)),
        }
    };
    Sequel { work: Box::new(work), skeleton, cost, label }
}
