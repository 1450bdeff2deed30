//! The monomials of a run in packed form, and the search among packed leads for a reducer.
//!
//! Invariant: every monomial of the table fits the packing.

use super::divisors::Divisors;
use super::index::{Monomial, Slot};
use super::monomials::Monomials;
use super::packing::Packing;
use super::reducers::Reducers;
use super::shape::Shape;
use crate::algebra::{MAX_EXPONENT, MonomialOrder};
use crate::error::Result;
use crate::runtime::Context;
use rustc_hash::FxHashMap;

/// The bits of the greatest exponent that is allowed.
pub const MOST_BITS: u32 = MAX_EXPONENT.ilog2() + 1;

const SPARE_BITS: u32 = 4;

fn bits_of(number: u32) -> u32 {
    u32::BITS - number.leading_zeros()
}

pub struct PackedTable {
    order: MonomialOrder,
    bits: Vec<u32>,
    pub packing: Packing,
    /// Those of each monomial, end to end.
    pub words: Vec<u64>,
}

impl PackedTable {
    /// Brings `earlier` up to date, or starts afresh. Each exponent that can occur gets at least `least_bits`.
    pub fn of(
        earlier: Option<Self>,
        monomials: &Monomials,
        order: &MonomialOrder,
        least_bits: u32,
        context: Context<'_>,
    ) -> Result<Self> {
        let component = monomials.variables();
        let greatest = monomials.greatest_exponents();
        // Exponents in a matrix mostly stay near those of its rows.
        let with_room = |&exponent: &u32| bits_of(exponent + exponent / 2 + 1).min(MOST_BITS);
        let (before, after) = (&greatest[..component], &greatest[component + 1..]);
        let mut common = before.iter().chain(after).map(with_room).fold(least_bits, u32::max);
        // A product has no component, and no variable, that the table lacks.
        let widths = |common: u32| -> Vec<u32> {
            let width = |(position, &exponent)| {
                if position == component || exponent == 0 { bits_of(exponent) } else { common }
            };
            greatest.iter().enumerate().map(width).collect()
        };
        let suits = |table: &Self| {
            table.order == *order && table.bits.iter().zip(widths(common)).all(|(&has, needs)| has >= needs)
        };
        let mut table = earlier.filter(suits).unwrap_or_else(|| {
            let mut packing = Packing::new(order, &widths(common), component);
            // Room that takes no further word is free, and may save building a matrix again.
            for _ in 0..SPARE_BITS.min(MOST_BITS - common) {
                let wider = Packing::new(order, &widths(common + 1), component);
                if wider.words() > packing.words() || wider.is_ordered != packing.is_ordered {
                    break;
                }
                packing = wider;
                common += 1;
            }
            Self { order: order.clone(), packing, bits: widths(common), words: Vec::new() }
        });
        let _memory = context.reserve(size_of::<u64>() * table.packing.words() * monomials.len())?;
        for monomial in table.words.len() / table.packing.words()..monomials.len() {
            if monomial % 64 == 63 {
                context.check()?;
            }
            table.packing.pack(monomials.exponents(Monomial::new(monomial)), &mut table.words);
        }
        Ok(table)
    }

    /// The bits that each exponent has.
    pub fn exponent_bits(&self, variables: usize) -> u32 {
        self.bits
            .iter()
            .enumerate()
            .filter(|&(position, _)| position != variables)
            .fold(0, |most, (_, &bits)| most.max(bits))
    }

    #[inline]
    pub fn get(&self, monomial: Monomial) -> &[u64] {
        let width = self.packing.words();
        &self.words[monomial.index() * width..][..width]
    }
}

#[derive(Clone, Copy)]
pub struct PackedReducer {
    pub shape: Shape,
    /// Whether another reducer has the same support, so that their multiples may have the same columns.
    pub shares_support: bool,
}

/// The reducers, with the preferred ones first.
pub struct PackedReducers<'a> {
    packing: &'a Packing,
    reducers: Vec<PackedReducer>,
    divisors: Divisors,
    /// The plain words of each lead, end to end.
    leads: Vec<u64>,
}

impl<'a> PackedReducers<'a> {
    pub fn new(table: &'a PackedTable, reducers: &Reducers) -> Self {
        let packing = &table.packing;
        let mut members = FxHashMap::default();
        let mut leads = Vec::new();
        for shape in reducers.by_preference() {
            *members.entry(shape.support).or_insert(0usize) += 1;
            leads.extend(packing.plain(table.get(shape.leading())));
        }
        let masks: Vec<u64> = leads.chunks(packing.words()).map(|lead| packing.mask(lead)).collect();
        let reducer = |&shape: &Shape| PackedReducer { shape, shares_support: members[&shape.support] > 1 };
        Self {
            packing,
            reducers: reducers.by_preference().iter().map(reducer).collect(),
            divisors: Divisors::new(&masks),
            leads,
        }
    }

    pub fn len(&self) -> usize {
        self.reducers.len()
    }

    /// For a pivot that reads none of it. The exact test has no empty slot, but it always has a reducer.
    pub fn any_slot(&self) -> Slot {
        self.reducers.first().map_or(Slot::default(), |reducer| reducer.shape.slot)
    }

    /// `sought` is room for the plain words.
    #[inline(always)]
    pub fn find(&self, words: &[u64], sought: &mut [u64]) -> Option<PackedReducer> {
        sought.iter_mut().zip(self.packing.plain(words)).for_each(|(own, word)| *own = word);
        let divides = |index| self.packing.divides(&self.leads[index * words.len()..][..words.len()], sought);
        self.divisors.first(self.packing.mask(sought), divides).map(|index| self.reducers[index])
    }
}
