//! Lays out a claim as matrices, from the monomials of its polynomials.
//!
//! Invariant: the claim's reducers are in the slots from 1 on, and its other polynomials follow.

use super::program::{Operands, Program};
use super::{Claim, ExactTest, Method};
use crate::algebra::{MonomialOrder, Polynomial};
use crate::error::Result;
use crate::f4::symbolic::index::{Column, Monomial, Slot};
use crate::f4::symbolic::matrix::{Matrix, Row};
use crate::f4::symbolic::meter::Meter;
use crate::f4::symbolic::multigrading::Splitter;
use crate::f4::symbolic::pairs::{Pairs, Selection};
use crate::f4::symbolic::preprocessing::{Ingredients, Preprocessor};
use crate::f4::symbolic::probe::Coefficients;
use crate::f4::symbolic::reducers::Reducers;
use crate::f4::symbolic::schedule::{Preprocessed, schedule, schedule_with};
use crate::f4::symbolic::shape::{Shape, Shapes};
use crate::f4::symbolic::supports::{merge_supports, positions_in};
use crate::f4::trace::Placement;
use crate::runtime::{Context, Memory};
use crate::tuning::exact_test::tasks_at_once;
use std::borrow::Cow;

pub struct LaidOut<'a> {
    pub operands: Operands<'a>,
    pub matrices: Vec<(Matrix, Vec<Row>)>,
    pub has_dead_columns: bool,
}

impl<'a> ExactTest<'a> {
    /// `None` if a remainder is not zero at the method's place, which refutes the claim.
    pub fn program(&self, claim: Claim<'a>, method: Method, budget: u64) -> Result<Option<Program<'a>>> {
        let Some(LaidOut { operands, matrices, has_dead_columns }) = self.matrices(claim, method, budget)?
        else {
            return Ok(None);
        };
        let mut program = Program::new(self, operands, matrices, method, budget)?;
        program.has_dead_columns = has_dead_columns;
        Ok(Some(program))
    }

    /// The same without the bounds.
    pub(super) fn matrices(
        &self,
        claim: Claim<'a>,
        method: Method,
        budget: u64,
    ) -> Result<Option<LaidOut<'a>>> {
        let polynomials = claim.reducers.iter().chain(claim.vanishing).map(Cow::Borrowed).collect();
        let mut layout = Layout {
            order: self.ring.order(),
            shapes: Shapes::new(self.ring.variable_count()),
            operands: Operands { polynomials, placements: Vec::new(), reducers: claim.reducers.len() },
            context: self.context,
            memory: self.context.reserve(0)?,
        };
        let Some(built) = layout.matrices(claim, method, &mut Meter::new(self.context, budget))? else {
            return Ok(None);
        };
        let has_dead_columns = built.iter().any(|built| built.matrix.free > built.free.len());
        let matrices = built.into_iter().map(|built| (built.matrix, built.rows)).collect();
        Ok(Some(LaidOut { operands: layout.operands, matrices, has_dead_columns }))
    }
}

struct Layout<'a> {
    order: &'a MonomialOrder,
    shapes: Shapes,
    operands: Operands<'a>,
    context: Context<'a>,
    memory: Memory<'a>,
}

impl<'a> Layout<'a> {
    /// `None` if a remainder is not zero at the method's place.
    fn matrices(
        &mut self,
        claim: Claim<'_>,
        method: Method,
        meter: &mut Meter<'a>,
    ) -> Result<Option<Vec<Preprocessed>>> {
        let reducers = self.place_reducers(claim.reducers)?;
        let rows = self.place_rows(claim.vanishing)?;
        // Any lattice is sound, since the halves with one lcm stay together. The input is the quickest way to a good one.
        let graded = match method {
            Method::First { .. } => None,
            _ => Some(if rows.is_empty() { reducers.clone() } else { rows.clone() }),
        };
        let mut splitter = graded.as_deref().map(|polynomials| Splitter::new(polynomials, 0));
        let mut selections = vec![Selection::of_rows(rows)];
        if claim.pairs_vanish {
            selections.extend(self.critical_pairs(&reducers, method)?);
        }
        let reducers = match method {
            Method::First { .. } => Reducers::preferring_latest(&self.shapes.monomials, &reducers),
            _ => Reducers::new(&self.shapes.monomials, &reducers),
        };
        let at_place = match method {
            Method::Probed { field, root } => {
                self.operands.at(field, root, self.context)?.map(|slots| (field, slots))
            }
            _ => None,
        };
        let coefficients = at_place.as_ref().map(|(field, slots)| [Coefficients { field: *field, slots }; 2]);

        let mut preprocessor = Preprocessor::default();
        let mut matrices = Vec::new();
        let mut bytes = selection_bytes(&selections)
            + self.operands.placements.iter().map(|it| 8 * it.size as usize).sum::<usize>();
        let ingredients = Ingredients { order: self.order, reducers: &reducers, coefficients };
        let mut selections = selections.into_iter();
        while let Some(selection) = selections.next() {
            let parts = match &mut splitter {
                Some(splitter) if splitter.may_split() => {
                    splitter.split(&self.shapes, selection, preprocessor.columns_so_far, meter)?
                }
                // No later matrix depends on this one's size, so all can be built side by side.
                _ => [selection].into_iter().chain(&mut selections).collect(),
            };
            for parts in parts.chunks(tasks_at_once(self.context.threads())) {
                let drafts = preprocessor.drafts(&mut self.shapes, ingredients, parts, meter)?;
                if coefficients.is_some() && drafts.iter().any(|draft| !draft.free_monomials.is_empty()) {
                    return Ok(None);
                }
                let scheduled = meter.map(drafts, |draft, meter| {
                    let mut built = match method {
                        Method::First { .. } => schedule_with(draft, true, meter),
                        _ => schedule(draft, meter),
                    }?;
                    built.matrix.lists.shrink_to_fit();
                    Ok(built)
                })?;
                bytes += scheduled
                    .iter()
                    .map(|it| it.matrix.bytes() + 2 * size_of_val(&it.rows[..]))
                    .sum::<usize>();
                self.memory.resize(self.shapes.monomials.bytes() + bytes)?;
                matrices.extend(scheduled);
            }
        }
        Ok(Some(matrices))
    }

    fn next_slot(&self) -> Slot {
        Slot::new(self.operands.placements.len() + 1)
    }

    /// Shapes for monic polynomials, on merged supports.
    fn place_reducers(&mut self, reducers: &[Polynomial]) -> Result<Vec<Shape>> {
        let mut leads = Vec::new();
        let mut tails = Vec::new();
        for reducer in reducers {
            self.context.check()?;
            let mut monomials = self.shapes.intern(reducer)?;
            leads.push(monomials.pop());
            tails.push(monomials);
        }
        // Supports are merged as sets of columns, so each monomial gets one.
        let table = &self.shapes.monomials;
        let mut ascending: Vec<Monomial> = (0..table.len()).map(Monomial::new).collect();
        self.context.sort(&mut ascending, &|&a, &b| table.compare(self.order, a, b))?;
        let mut column_of = vec![Column::NONE; ascending.len()];
        for (column, &monomial) in Column::below(ascending.len()).zip(&ascending) {
            column_of[monomial] = column;
        }
        let columns = |tail: Vec<Monomial>| tail.into_iter().map(|monomial| column_of[monomial]).collect();
        let tails: Vec<Vec<Column>> = tails.into_iter().map(columns).collect();
        let merged = merge_supports(tails.iter().map(Vec::as_slice));
        let monomials = |union: &Vec<Column>| union.iter().map(|&column| ascending[column]).collect();
        let supports: Vec<_> =
            merged.unions.iter().map(|union| self.shapes.add_support(monomials(union))).collect();

        let mut shapes = Vec::new();
        for (index, &union) in merged.union_of.iter().enumerate() {
            let mut positions: Vec<u32> =
                positions_in(&merged.unions[union], &tails[index]).map(|it| it as u32).collect();
            let len = positions.last().map_or(0, |last| last + 1);
            positions.reverse();
            let slot = self.next_slot();
            shapes.push(Shape { lead: leads[index], support: supports[union], len, slot });
            self.operands.placements.push(Placement {
                slot,
                size: merged.unions[union].len() as u32,
                positions,
            });
        }
        Ok(shapes)
    }

    fn place_rows(&mut self, polynomials: &[Polynomial]) -> Result<Vec<Shape>> {
        let mut rows = Vec::new();
        for polynomial in polynomials {
            self.context.check()?;
            let shape = self.shapes.add_polynomial(polynomial, self.next_slot())?;
            self.operands.placements.push(Placement::of_whole(&shape));
            rows.push(shape);
        }
        Ok(rows)
    }

    /// The pairs that the criteria leave, degree by degree.
    fn critical_pairs(&mut self, basis: &[Shape], method: Method) -> Result<Vec<Selection>> {
        let monomials = &mut self.shapes.monomials;
        let mut pairs =
            if let Method::First { .. } = method { Pairs::default() } else { Pairs::with_short_pivots() };
        for &element in basis {
            self.context.check()?;
            pairs.add(monomials, self.order, element, 0)?;
            self.memory.resize(monomials.bytes() + pairs.bytes())?;
        }
        let mut selections = Vec::new();
        while let Some(degree) = pairs.lowest_sugar() {
            self.context.check()?;
            selections.push(pairs.select(monomials, self.order, degree)?);
            self.memory.resize(monomials.bytes() + pairs.bytes() + selection_bytes(&selections))?;
        }
        Ok(selections)
    }
}

fn selection_bytes(selections: &[Selection]) -> usize {
    selections.iter().map(Selection::bytes).sum()
}
