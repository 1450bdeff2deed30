//! Many fractions in lowest terms, with a table of their denominators.

use super::fractions::Canceller;
use crate::error::Result;
use crate::runtime::Context;
use crate::tuning::lift::CANCELLED_TOGETHER;
use rug::Integer;
use rustc_hash::FxHashMap;

/// Consecutive coordinates in lowest terms.
pub struct Fractions {
    pub numerators: Vec<Integer>,
    /// For each numerator, its entry in `denominators`. The first of those is 1.
    pub indices: Vec<u32>,
    pub denominators: Vec<Integer>,
}

impl Fractions {
    /// `cancellable` divides the denominator, and is a multiple of its gcd with each numerator that is not zero.
    pub fn in_lowest_terms(
        mut numerators: Vec<Integer>,
        denominator: &Integer,
        cancellable: &Integer,
        context: Context<'_>,
    ) -> Result<Self> {
        let canceller = Canceller::new(cancellable);
        let mut indices = Vec::with_capacity(numerators.len());
        let mut denominators = vec![Integer::from(1)];
        let mut index_of_gcd: FxHashMap<Integer, u32> = FxHashMap::default();
        let mut index_of = |gcd: &Integer| {
            if let Some(&index) = index_of_gcd.get(gcd) {
                return index;
            }
            let index = denominators.len() as u32;
            denominators.push(denominator.div_exact_ref(gcd).into());
            index_of_gcd.insert(gcd.clone(), index);
            index
        };
        for together in numerators.chunks_mut(CANCELLED_TOGETHER) {
            context.check()?;
            canceller.cancel(together, |gcd| indices.push(gcd.map_or(0, &mut index_of)));
        }
        Ok(Self { numerators, indices, denominators })
    }

    /// The coordinates of the element 1.
    pub fn one(degree: usize) -> Self {
        let numerators = (0..degree).map(|power| Integer::from(power == 0)).collect();
        Self { numerators, indices: vec![0; degree], denominators: vec![Integer::from(1)] }
    }

    /// Puts `parts` end to end, with each denominator in the table once.
    pub fn concatenate(parts: impl Iterator<Item = Self>, count: usize) -> Self {
        let mut numerators = Vec::with_capacity(count);
        let mut indices = Vec::with_capacity(count);
        let mut index_of: FxHashMap<Integer, u32> = FxHashMap::from_iter([(Integer::from(1), 0)]);
        for part in parts {
            let renumber = |denominator| {
                let unused = index_of.len() as u32;
                *index_of.entry(denominator).or_insert(unused)
            };
            let new_indices: Vec<u32> = part.denominators.into_iter().map(renumber).collect();
            indices.extend(part.indices.into_iter().map(|index| new_indices[index as usize]));
            numerators.extend(part.numerators);
        }
        let mut denominators = vec![Integer::new(); index_of.len()];
        for (denominator, index) in index_of {
            denominators[index as usize] = denominator;
        }
        Self { numerators, indices, denominators }
    }
}
