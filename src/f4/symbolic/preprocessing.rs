//! Symbolic preprocessing: gives every monomial of the selected rows a column, and every reducible one a pivot.
//!
//! A pivot brings monomials of its own, so the columns are visited from the greatest down until none is left. With a
//! [`Probe`], a column in which all rows cancel gets no pivot. Invariant: in the result, no reducer's lead divides the
//! monomial of a free column that is not dead. In a truncated order, a monomial that is zero gets a pivot with no tail.

use super::cells::{Width, Words};
use super::frontier::{Frontier, Overflow};
use super::index::{Column, List, Monomial, Support};
use super::matrix::Row;
use super::meter::Meter;
use super::monomials::{Monomials, exponent_overflow};
use super::packed::{MOST_BITS, PackedReducers, PackedTable};
use super::pairs::Selection;
use super::probe::{Coefficients, Multipliers, Probe};
use super::reducers::Reducers;
use super::shape::{Multiple, Shape, Shapes};
use crate::algebra::MonomialOrder;
use crate::error::{Error, Result};
use crate::runtime::Memory;
use crate::runtime::pages::prefer_huge_pages;
use crate::tuning::f4::{LEAST_LEN_FOR_SHARED_LISTS, is_worth_thinning, work};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// A matrix whose columns are numbered as they were met.
pub struct Draft<'c> {
    pub(super) columns: usize,
    /// Descending by lead.
    pub(super) pivots: Vec<Row>,
    /// A list that rows may share has room for a whole support, and is filled as far as its longest row needs.
    pub(super) lists: Vec<Column>,
    pub(super) rows: Vec<Row>,
    /// The free columns that are not dead, descending, and their monomials.
    pub(super) free: Vec<Column>,
    pub free_monomials: Vec<Monomial>,
    /// Minus what is left of the probe in each of those; empty without a probe.
    pub(super) residual: Vec<Multipliers>,
    pub(super) memory: Memory<'c>,
}

/// Builds matrices. It keeps the packed monomials from one to the next.
#[derive(Default)]
pub struct Preprocessor {
    table: Option<PackedTable>,
    /// The width that exponents have needed so far.
    bits: u32,
    /// Those of all its matrices.
    pub columns_so_far: usize,
}

/// What a matrix is made of.
#[derive(Clone, Copy)]
pub struct Ingredients<'a> {
    pub order: &'a MonomialOrder,
    pub reducers: &'a Reducers,
    /// Those of the probe. Without them every column counts as live.
    pub coefficients: Option<[Coefficients<'a>; 2]>,
}

enum Interruption {
    Overflow,
    Failure(Error),
}

impl From<Overflow> for Interruption {
    fn from(_: Overflow) -> Self {
        Self::Overflow
    }
}

impl From<Error> for Interruption {
    fn from(error: Error) -> Self {
        Self::Failure(error)
    }
}

type Progress<T> = std::result::Result<T, Interruption>;

/// What the builders of some drafts share.
#[derive(Clone, Copy)]
struct Sources<'a> {
    supports: &'a [Vec<Monomial>],
    table: &'a PackedTable,
    reducers: &'a PackedReducers<'a>,
    ingredients: Ingredients<'a>,
}

/// A draft whose free monomials are still packed.
struct Built<'c> {
    draft: Draft<'c>,
    free_words: Vec<u64>,
}

struct ListInProgress {
    list: List,
    filled: u32,
}

struct Builder<'a, 'c, W, const KEY: usize> {
    draft: Draft<'c>,
    supports: &'a [Vec<Monomial>],
    table: &'a PackedTable,
    frontier: Frontier<'a, W, KEY>,
    order: &'a MonomialOrder,
    reducers: &'a PackedReducers<'a>,
    /// Room for the search among them.
    sought: Vec<u64>,
    probe: Option<Probe<'a>>,
    least_shared_len: u32,
    /// The list of each multiple of a support that rows may share. Its first column tells the multiplier.
    lists: FxHashMap<(Support, Column), ListInProgress>,
    /// What the current multiplier adds to packed words.
    shift: Vec<u64>,
    meter: &'a mut Meter<'c>,
}

impl Preprocessor {
    /// One for each selection. They are built side by side.
    pub fn drafts<'c>(
        &mut self,
        shapes: &mut Shapes,
        ingredients: Ingredients<'_>,
        selections: &[Selection],
        meter: &mut Meter<'c>,
    ) -> Result<Vec<Draft<'c>>> {
        loop {
            let earlier = self.table.take();
            let table =
                PackedTable::of(earlier, &shapes.monomials, ingredients.order, self.bits, meter.context)?;
            let table = &*self.table.insert(table);
            let _memory = meter.context.reserve(size_of_val(&table.words[..]))?;
            let reducers = &PackedReducers::new(table, ingredients.reducers);
            let built = meter.map(selections, |selection, meter| {
                match (Sources { supports: &shapes.supports, table, reducers, ingredients })
                    .build(selection, meter)
                {
                    Ok(built) => Ok(Some(built)),
                    Err(Interruption::Overflow) => Ok(None),
                    Err(Interruption::Failure(error)) => Err(error),
                }
            })?;
            if let Some(built) = built.into_iter().collect::<Option<Vec<Built>>>() {
                self.columns_so_far += built.iter().map(|built| built.draft.columns).sum::<usize>();
                return built
                    .into_iter()
                    .map(|it| it.interned(&mut shapes.monomials, table, meter))
                    .collect();
            }
            let bits = table.exponent_bits(shapes.monomials.variables());
            if bits == MOST_BITS {
                return Err(exponent_overflow());
            }
            self.bits = (bits + bits.div_ceil(4)).min(MOST_BITS);
        }
    }
}

impl<'c> Built<'c> {
    fn interned(
        self,
        monomials: &mut Monomials,
        table: &PackedTable,
        meter: &mut Meter<'_>,
    ) -> Result<Draft<'c>> {
        let Self { mut draft, free_words } = self;
        let mut counted = monomials.bytes();
        for words in free_words.chunks(table.packing.words()) {
            draft.free_monomials.push(monomials.intern_each(table.packing.unpack(words))?);
            if meter.spend(work::interning(monomials.variables()))? {
                draft.memory.grow(monomials.bytes() - counted)?;
                counted = monomials.bytes();
            }
        }
        Ok(draft)
    }
}

impl Sources<'_> {
    fn build<'c>(self, selection: &Selection, meter: &mut Meter<'c>) -> Progress<Built<'c>> {
        let packing = &self.table.packing;
        match (packing.words(), packing.is_ordered) {
            (1, true) => Builder::<_, 1>::new(Words::<1>, self, meter)?.build(selection),
            (2, true) => Builder::<_, 2>::new(Words::<2>, self, meter)?.build(selection),
            (3, true) => Builder::<_, 3>::new(Words::<3>, self, meter)?.build(selection),
            (4, true) => Builder::<_, 4>::new(Words::<4>, self, meter)?.build(selection),
            (words, _) => Builder::<_, 3>::new(words, self, meter)?.build(selection),
        }
    }
}

impl<'a, 'c, W: Width, const KEY: usize> Builder<'a, 'c, W, KEY> {
    fn new(width: W, sources: Sources<'a>, meter: &'a mut Meter<'c>) -> Result<Self> {
        let Sources { supports, table, reducers, ingredients } = sources;
        let draft = Draft {
            columns: 0,
            pivots: Vec::new(),
            lists: Vec::new(),
            rows: Vec::new(),
            free: Vec::new(),
            free_monomials: Vec::new(),
            residual: Vec::new(),
            memory: meter.context.reserve(0)?,
        };
        Ok(Self {
            draft,
            supports,
            table,
            frontier: Frontier::new(width, &table.packing, ingredients.order),
            order: ingredients.order,
            reducers,
            sought: vec![0; width.words()],
            probe: ingredients.coefficients.map(Probe::new),
            least_shared_len: if ingredients.coefficients.is_some() { LEAST_LEN_FOR_SHARED_LISTS } else { 1 },
            lists: FxHashMap::default(),
            shift: vec![0; width.words()],
            meter,
        })
    }

    fn build(mut self, selection: &Selection) -> Progress<Built<'c>> {
        self.add_selection(selection)?;
        self.visit_columns(&selection.pivots)?;
        let Self { mut draft, frontier, .. } = self;
        draft.columns = frontier.columns();
        let free_words =
            draft.free.iter().flat_map(|&column| frontier.cells.monomial(column)).copied().collect();
        Ok(Built { draft, free_words })
    }

    fn add_selection(&mut self, selection: &Selection) -> Progress<()> {
        for (index, &Multiple { multiplier, shape }) in selection.pivots.iter().enumerate() {
            self.multiply_by(multiplier);
            let lead = self.column(shape.leading())?;
            assert_eq!(lead.index(), index, "the selection's pivots have different leads");
        }
        for &Multiple { multiplier, shape } in &selection.rows {
            self.multiply_by(multiplier);
            let lead = shape.lead.map_or(Ok(Column::NONE), |lead| self.column(lead))?;
            let row = self.row(lead, shape, true)?;
            if let Some(probe) = &mut self.probe {
                probe.add_row(&mut self.frontier.cells, lead, &self.draft.lists[row.entries()], row.slot);
            }
            self.draft.rows.push(row);
        }
        Ok(())
    }

    /// `chosen` has the pivots for the first columns.
    fn visit_columns(&mut self, chosen: &[Multiple]) -> Progress<()> {
        let (packing, width) = (&self.table.packing, self.frontier.cells.width.words());
        let sorting = if packing.is_ordered { 0 } else { work::sorting_unpacked(width) };
        while let Some(column) = self.next_column() {
            self.spend(work::column(width, self.reducers.len()) + sorting)?;
            let sums = self.frontier.cells.sums(column);
            let Some(multipliers) = self.probe.as_ref().map_or(Some([0; 2]), |it| it.multipliers(sums))
            else {
                continue;
            };
            let monomial = self.frontier.cells.monomial(column);
            if self.order.truncation().is_some_and(|bound| self.degree(monomial) >= u128::from(bound)) {
                let list = List::at(self.draft.lists.len())?;
                self.draft.pivots.push(Row { lead: column, slot: self.reducers.any_slot(), list, len: 0 });
                continue;
            }
            let (shape, may_share) = match chosen.get(column.index()) {
                Some(multiple) => (multiple.shape, true),
                None => match self.reducers.find(monomial, &mut self.sought[..width]) {
                    Some(reducer) => (reducer.shape, reducer.shares_support),
                    None => {
                        self.draft.free.push(column);
                        self.draft.residual.extend(self.probe.is_some().then_some(multipliers));
                        continue;
                    }
                },
            };
            set_difference(&mut self.shift[..width], monomial, self.table.get(shape.leading()));
            let pivot = self.row(column, shape, may_share)?;
            if let Some(probe) = &mut self.probe {
                probe.add_tail(
                    &mut self.frontier.cells,
                    multipliers,
                    &self.draft.lists[pivot.entries()],
                    pivot.slot,
                );
            }
            self.draft.pivots.push(pivot);
        }
        Ok(())
    }

    fn degree(&self, monomial: &[u64]) -> u128 {
        let exponents = self.table.packing.unpack(monomial).zip(self.order.grading());
        exponents.map(|(exponent, &weight)| u128::from(u64::from(exponent) * u64::from(weight))).sum()
    }

    #[inline(always)]
    fn next_column(&mut self) -> Option<Column> {
        let live = self.draft.pivots.len() + self.draft.free.len();
        let probe = self.probe.as_ref().filter(|_| is_worth_thinning(live, self.frontier.passed()));
        self.frontier.visit(probe.map(|probe| |sums| probe.multipliers(sums).is_none()))
    }

    fn multiply_by(&mut self, multiplier: Monomial) {
        set_difference(&mut self.shift, self.table.get(multiplier), self.table.get(Monomial::ONE));
    }

    /// The column of the current multiplier times a monomial.
    fn column(&mut self, monomial: Monomial) -> Progress<Column> {
        let mut column = [Column::NONE];
        self.frontier.multiply(&self.shift, &[monomial], &self.table.words, &mut column)?;
        Ok(column[0])
    }

    /// The row of the current multiplier times a polynomial.
    #[inline(always)]
    fn row(&mut self, lead: Column, shape: Shape, may_share: bool) -> Progress<Row> {
        let Shape { slot, len, .. } = shape;
        let support = &self.supports[shape.support];
        let mut list = List::at(self.draft.lists.len())?;
        let mut missing = 0..len as usize;
        let mut end = list.index() + missing.end;
        if may_share && len >= self.least_shared_len {
            let first = self.column(support[0])?;
            match self.lists.entry((shape.support, first)) {
                Entry::Vacant(entry) => {
                    entry.insert(ListInProgress { list, filled: len });
                    end = list.index() + support.len();
                }
                Entry::Occupied(mut entry) => {
                    let known = entry.get_mut();
                    end = list.index();
                    list = known.list;
                    missing.start = missing.end.min(known.filled as usize);
                    known.filled = known.filled.max(len);
                }
            }
        }
        let room = self.draft.lists.capacity();
        self.draft.lists.resize(List::at(end)?.index(), Column(0));
        if self.draft.lists.capacity() > room {
            prefer_huge_pages(&self.draft.lists);
        }
        let columns = &mut self.draft.lists[list.index()..][missing.clone()];
        self.frontier.multiply(&self.shift, &support[missing.clone()], &self.table.words, columns)?;
        self.spend(work::row(self.shift.len(), missing.len(), len as usize))?;
        Ok(Row { lead, slot, list, len })
    }

    #[inline(always)]
    fn spend(&mut self, work: usize) -> Result<()> {
        if self.meter.spend(work)? { self.count_memory() } else { Ok(()) }
    }

    #[cold]
    fn count_memory(&mut self) -> Result<()> {
        Column::at(self.frontier.columns())?;
        let draft = 2 * (size_of_val(&self.draft.lists[..]) + size_of_val(&self.draft.pivots[..]));
        let others = 40 * self.lists.len() + 8 * self.frontier.columns();
        self.draft.memory.resize(self.frontier.bytes() + draft + others)
    }
}

#[inline(always)]
fn set_difference(difference: &mut [u64], a: &[u64], b: &[u64]) {
    let operands = a[..difference.len()].iter().zip(&b[..difference.len()]);
    difference.iter_mut().zip(operands).for_each(|(own, (a, b))| *own = a.wrapping_sub(*b));
}
