//! Lays out the claim that the steps of a trace hold over K, for given coefficients in its slots.
//!
//! Each step becomes a matrix whose rows must vanish. If all do, and the place of the run divides no denominator, then the
//! results of the trace lie in the ideal of its inputs: see "Derivations" in `docs/guarantees.md`.

use super::program::{Operands, Program};
use super::{ExactTest, Method};
use crate::algebra::Polynomial;
use crate::error::{Error, ErrorKind, Result};
use crate::f4::symbolic::index::{Column, Slot};
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::f4::trace::{Placement, Step, Target, Trace, TracedMatrix};
use rustc_hash::FxHashSet;
use std::borrow::Cow;

/// The coefficients in a slot: those of the polynomial's last terms. Its monomials do not matter.
pub struct Value<'v> {
    pub polynomial: Cow<'v, Polynomial>,
    pub placement: Placement,
}

/// How a step is checked.
enum Check {
    /// Each source, less its result, vanishes by the pivots.
    NormalForms,
    /// The sources vanish by the pivots and the results.
    Echelon,
    /// The sources are in echelon form for another order, as FGLM's are. The results vanish by them, and those that nothing
    /// reads are left out.
    Combination,
}

fn check_of(step: &Step<'_>) -> Check {
    if step.leads.is_empty() {
        return Check::NormalForms;
    }
    let leads: FxHashSet<Column> = step.sources.iter().filter_map(|row| row.lead.some()).collect();
    let reaches_a_lead = |row| step.matrix.tail(row).iter().any(|column| leads.contains(column));
    if step.groups == 0 && leads.len() == step.sources.len() && !step.sources.iter().any(reaches_a_lead) {
        Check::Combination
    } else {
        Check::Echelon
    }
}

/// The results of a matrix that its check needs, each with its lead, if it has one.
pub fn needed_results(traced: &TracedMatrix) -> Vec<(Target, Column)> {
    let step = traced.step();
    let leads = step.leads.iter().copied().chain(std::iter::repeat(Column::NONE));
    let mut results: Vec<_> = step.targets.iter().copied().zip(leads).collect();
    if let Check::Combination = check_of(&step) {
        let unread: FxHashSet<Slot> = traced.spent.iter().copied().collect();
        results.retain(|(target, _)| !unread.contains(&target.slot));
    }
    results
}

/// Whether each step reads only inputs and earlier results, and all of those have values that fit.
fn is_ordered(trace: &Trace, values: &[Option<Value<'_>>]) -> bool {
    let mut is_derived = vec![false; trace.slots];
    trace.inputs.iter().for_each(|input| is_derived[input.slot] = true);
    let fits = |slot: Slot, len| {
        let within = |value: &Value<'_>| {
            len <= value.placement.size && value.placement.positions.iter().all(|&position| position < len)
        };
        values[slot].as_ref().is_some_and(within)
    };
    let holds = |traced: &TracedMatrix| {
        let is_known = |row: &Row| if row.slot == Slot(0) { row.len == 0 } else { is_derived[row.slot] };
        let step = traced.step();
        step.sources.len() == step.targets.len()
            && step.rows_read().all(is_known)
            && needed_results(traced).into_iter().all(|(target, _)| {
                fits(target.slot, target.len) && !std::mem::replace(&mut is_derived[target.slot], true)
            })
    };
    trace.matrices.iter().all(holds) && trace.outputs.iter().all(|output| is_derived[output.slot])
}

/// The matrix and the rows that must vanish. `one` is a slot that holds 1.
fn lay_out(traced: &TracedMatrix, one: Slot) -> Result<(Matrix, Vec<Row>)> {
    let step = traced.step();
    let mut matrix =
        Matrix { columns: step.matrix.columns, lists: step.matrix.lists.clone(), ..Matrix::default() };
    step.pivots().for_each(|group| matrix.add_group(group.iter().copied()));
    let mut results: Vec<Row> =
        needed_results(traced).iter().map(|(target, lead)| target.as_row(*lead)).collect();
    let check = check_of(&step);
    let mut rows = step.sources;
    match check {
        Check::Echelon => {}
        Check::Combination => std::mem::swap(&mut rows, &mut results),
        // A new column, with 1 in the source and as the lead of its result, makes the one be subtracted from the other.
        Check::NormalForms => {
            for (source, result) in rows.iter_mut().zip(&mut results) {
                if let Some(monomial) = source.lead.some() {
                    if source.len > 0 {
                        return Err(Error::new(
                            ErrorKind::Internal,
                            "a normal form is of a monic polynomial",
                        ));
                    }
                    *source = Row { slot: one, list: matrix.add_list([monomial])?, len: 1, ..*source };
                }
                source.lead = Column::at(matrix.columns)?;
                result.lead = source.lead;
                matrix.columns += 1;
            }
        }
    }
    results.sort_by_key(|pivot| (pivot.list, pivot.len));
    results.chunk_by(|a, b| a.list == b.list).for_each(|group| matrix.add_group(group.iter().copied()));
    put_free_columns_first(&mut matrix, &mut rows);
    Ok((matrix, rows))
}

fn put_free_columns_first(matrix: &mut Matrix, rows: &mut [Row]) {
    matrix.free = matrix.columns - matrix.pivots.len();
    let mut renumbered = vec![Column::NONE; matrix.columns];
    for (new, pivot) in (matrix.free..).zip(&matrix.pivots) {
        assert_eq!(renumbered[pivot.lead], Column::NONE, "the pivots have different leads");
        renumbered[pivot.lead] = Column::new(new);
    }
    let free = renumbered.iter_mut().filter(|column| **column == Column::NONE);
    free.zip(0..).for_each(|(column, new)| *column = Column::new(new));
    matrix.lists.iter_mut().for_each(|column| *column = renumbered[*column]);
    for row in matrix.pivots.iter_mut().chain(rows) {
        row.lead = row.lead.some().map_or(Column::NONE, |lead| renumbered[lead]);
    }
}

impl<'a> ExactTest<'a> {
    /// `values` has one for each input and each of the [`needed_results`], by slot.
    pub fn derivation(&self, trace: &Trace, values: &'a [Option<Value<'_>>]) -> Result<Program<'a>> {
        if !is_ordered(trace, values) {
            return Err(Error::new(ErrorKind::Internal, "a step of the trace has no values"));
        }
        let degree = self.ring.field().degree();
        // Zero or one, in a slot that has so many coefficients.
        let constant = |slot: Slot, size: u32| {
            let coordinates = Vec::from_iter((0..degree * size as usize).map(|power| (power == 0).into()));
            let indices = vec![0; coordinates.len()];
            let polynomial = Polynomial::of_coefficients(degree, coordinates, indices, vec![1.into()]);
            (Cow::Owned(polynomial), Placement { slot, size, positions: (0..size).collect() })
        };
        let operand = |(index, value): (usize, &'a Option<Value<'_>>)| match value {
            Some(value) => (Cow::Borrowed(&*value.polynomial), value.placement.clone()),
            None => constant(Slot::new(index), 0),
        };
        let one = Slot::new(trace.slots);
        let (polynomials, placements) =
            values.iter().enumerate().skip(1).map(operand).chain([constant(one, 1)]).unzip();
        let operands = Operands { polynomials, placements, reducers: trace.slots };
        let _memory = self.context.reserve(trace.bytes())?;
        let matrices = self.context.map(&trace.matrices, |traced| lay_out(traced, one))?;
        Program::new(self, operands, matrices, Method::Derived, u64::MAX)
    }
}
