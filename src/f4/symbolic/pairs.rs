//! The critical pairs that the criteria of Gebauer and Möller leave, and the choice of the next ones.
//!
//! A pair of elements f and g stands for the S-polynomial u·f − v·g, where u·lm(f) = v·lm(g) is the lcm of the
//! leads. F4 never forms that difference: u·f becomes a pivot, and v·g a row that is reduced by it.
//!
//! Invariant: if every pair that was ever handed out reduces to zero, and none is left, the elements are a
//! Gröbner basis.

use super::index::Monomial;
use super::monomials::Monomials;
use super::shape::{Multiple, Shape};
use crate::algebra::MonomialOrder;
use crate::error::Result;

struct Element {
    shape: Shape,
    /// By how much its sugar, the degree that it would have if the input were homogenised, exceeds its lead's.
    excess: u64,
}

#[derive(Clone, Copy)]
struct Active {
    element: u32,
    /// The divisor mask of its lead.
    mask: u64,
}

#[derive(Clone, Copy)]
struct Pair {
    lcm: Monomial,
    /// The lcm's divisor mask.
    mask: u64,
    /// The degree of the lcm, plus the greater excess.
    sugar: u64,
    elements: [u32; 2],
}

/// An element that could make a pair with a new one. Its *multiplier* is their lcm divided by the new lead.
struct Partner {
    element: u32,
    /// The multiplier's total degree, and where its exponents start in [`Quotient::multipliers`].
    degree: u64,
    offset: usize,
    is_coprime: bool,
}

/// A monomial ideal, which the multipliers of some partners generate.
pub struct Quotient {
    list: Vec<Partner>,
    /// That of one multiplier.
    length: usize,
    multipliers: Vec<u32>,
}

#[derive(Default)]
pub struct Pairs {
    elements: Vec<Element>,
    /// The elements whose lead no later lead divides.
    active: Vec<Active>,
    pending: Vec<Pair>,
    /// Whether the shortest of the halves with one lcm is the pivot, and not the newest.
    prefers_short: bool,
}

/// What a matrix starts from.
#[derive(Default)]
pub struct Selection {
    /// One half of a pair for each lcm.
    pub pivots: Vec<Multiple>,
    /// What is to be reduced: the other halves. The earlier ones are preferred.
    pub rows: Vec<Multiple>,
}

impl Selection {
    pub fn bytes(&self) -> usize {
        (self.pivots.capacity() + self.rows.capacity()) * size_of::<Multiple>()
    }

    pub fn of_rows(rows: impl IntoIterator<Item = impl Into<Multiple>>) -> Self {
        Self { pivots: Vec::new(), rows: rows.into_iter().map(Into::into).collect() }
    }
}

impl Pairs {
    pub fn with_short_pivots() -> Self {
        Self { prefers_short: true, ..Self::default() }
    }

    pub fn bytes(&self) -> usize {
        2 * self.pending.capacity() * size_of::<Pair>()
    }

    /// The size of the lists that adding an element goes through.
    pub fn len(&self) -> usize {
        self.active.len() + self.pending.len()
    }

    /// The elements whose lead no later lead divides.
    pub fn active(&self) -> Vec<Shape> {
        self.active.iter().map(|active| self.elements[active.element as usize].shape).collect()
    }

    pub fn lowest_sugar(&self) -> Option<u64> {
        self.pending.iter().map(|pair| pair.sugar).min()
    }

    /// For pairs that are known to reduce to zero.
    pub fn drop_below(&mut self, sugar: u64) {
        self.pending.retain(|pair| pair.sugar >= sugar);
    }

    /// Gebauer and Möller's update, for a new monic element. Gives the ideal of the earlier leads, divided by its lead.
    pub fn add(
        &mut self,
        monomials: &mut Monomials,
        order: &MonomialOrder,
        shape: Shape,
        excess: u64,
    ) -> Result<Quotient> {
        let lead = shape.leading();
        let new = self.elements.len() as u32;
        self.drop_chained(monomials, lead);
        let quotient = self.partners(monomials, lead).minimal(monomials);
        // The product criterion.
        for &Partner { element, .. } in quotient.list.iter().filter(|partner| !partner.is_coprime) {
            let other = &self.elements[element as usize];
            let lcm = monomials.lcm(lead, other.shape.leading())?;
            let sugar = monomials.degree(order, lcm).saturating_add(excess.max(other.excess));
            // No tail has a lower degree than its lead, so both halves of a later pair are zero.
            if order.truncation().is_none_or(|bound| sugar < bound) {
                self.pending.push(Pair { lcm, mask: monomials.mask(lcm), sugar, elements: [element, new] });
            }
        }
        let mask = monomials.mask(lead);
        self.active.retain(|other| {
            mask & !other.mask != 0
                || !monomials.divides(lead, self.elements[other.element as usize].shape.leading())
        });
        self.active.push(Active { element: new, mask });
        self.elements.push(Element { shape, excess });
        Ok(quotient)
    }

    /// Buchberger's chain criterion: a pair goes if `lead` divides its lcm, and has a smaller lcm with each half.
    fn drop_chained(&mut self, monomials: &Monomials, lead: Monomial) {
        let mask = monomials.mask(lead);
        let is_chained = |pair: &Pair| {
            let has_same_lcm = |&element: &u32| {
                let other = monomials.exponents(self.elements[element as usize].shape.leading());
                let lcm = monomials.exponents(lead).iter().zip(other).map(|(a, b)| a.max(b));
                lcm.eq(monomials.exponents(pair.lcm))
            };
            monomials.divides(lead, pair.lcm) && !pair.elements.iter().any(has_same_lcm)
        };
        // The order of the pairs does not matter, and few go.
        let mut next = 0;
        while let Some(offset) = self.pending[next..].iter().position(|pair| mask & !pair.mask == 0) {
            next += offset;
            if is_chained(&self.pending[next]) {
                self.pending.swap_remove(next);
            } else {
                next += 1;
            }
        }
    }

    /// The active elements in the component of `lead`, less some whose lcm is plainly not minimal.
    fn partners(&self, monomials: &Monomials, lead: Monomial) -> Quotient {
        let own = monomials.exponents(lead);
        let (mut list, mut multipliers) = (Vec::new(), Vec::new());
        // All ones at each variable that is a multiplier by itself. Such a multiplier divides most others.
        let mut single_variables = vec![0; own.len()];
        // The bits by which a mask shows at once that the multiplier has one of those.
        let mut telling_bits = 0;
        for &Active { element, mask } in self.active.iter().rev() {
            // A lead with just one bit may be such a variable itself, and so coprime.
            if mask & telling_bits != 0 && !mask.is_power_of_two() {
                continue;
            }
            let other = self.elements[element as usize].shape.leading();
            if monomials.component(other) != monomials.component(lead) {
                continue;
            }
            let other = monomials.exponents(other);
            let offset = multipliers.len();
            multipliers.extend(other.iter().zip(own).map(|(a, b)| a.saturating_sub(*b)));
            let multiplier = &multipliers[offset..];
            let degree = multiplier.iter().map(|&exponent| u64::from(exponent)).sum();
            if degree == 1 {
                single_variables
                    .iter_mut()
                    .zip(multiplier)
                    .for_each(|(bits, exponent)| *bits |= exponent * u32::MAX);
                if monomials.masks_are_disjoint() {
                    telling_bits = monomials.mask_of(&single_variables) & !monomials.mask(lead);
                }
            } else if multiplier
                .iter()
                .zip(&single_variables)
                .fold(0, |any, (exponent, bits)| any | exponent & bits)
                != 0
            {
                multipliers.truncate(offset);
                continue;
            }
            // Vectors have a nonzero component, so they are never coprime.
            list.push(Partner { element, degree, offset, is_coprime: multiplier == other });
        }
        Quotient { list, length: own.len(), multipliers }
    }

    /// Removes the pairs up to `sugar`, and gives their halves, ascending by lcm.
    pub fn select(
        &mut self,
        monomials: &mut Monomials,
        order: &MonomialOrder,
        sugar: u64,
    ) -> Result<Selection> {
        #[derive(PartialEq, Eq, PartialOrd, Ord)]
        struct Half {
            lcm: Monomial,
            element: u32,
        }
        let chosen = self.pending.extract_if(.., |pair| pair.sugar <= sugar);
        let halves_of = |pair: Pair| pair.elements.map(|element| Half { lcm: pair.lcm, element });
        let mut halves: Vec<Half> = chosen.flat_map(halves_of).collect();
        halves.sort_unstable();
        halves.dedup();
        let mut by_lcm: Vec<&[Half]> = halves.chunk_by(|a, b| a.lcm == b.lcm).collect();
        by_lcm.sort_by(|a, b| monomials.compare(order, a[0].lcm, b[0].lcm));
        let mut selection = Selection::default();
        for halves in by_lcm {
            let len = |&(_, half): &(usize, &Half)| self.elements[half.element as usize].shape.len;
            let shortest = halves.iter().enumerate().min_by_key(len).filter(|_| self.prefers_short);
            let pivot = shortest.map_or(halves.len() - 1, |(index, _)| index);
            for (index, half) in halves.iter().enumerate().rev() {
                let shape = self.elements[half.element as usize].shape;
                let multiple = Multiple { multiplier: monomials.quotient(half.lcm, shape.leading())?, shape };
                if index == pivot {
                    selection.pivots.push(multiple);
                } else {
                    selection.rows.push(multiple);
                }
            }
        }
        Ok(selection)
    }
}

impl Quotient {
    /// Their exponents, ascending by degree.
    pub fn generators(&self) -> impl Iterator<Item = &[u32]> {
        self.list.iter().map(|partner| &self.multipliers[partner.offset..][..self.length])
    }

    /// Keeps one partner for each minimal multiplier.
    fn minimal(mut self, monomials: &Monomials) -> Self {
        // Divisors come before their multiples, and of equal multipliers a coprime one comes first.
        self.list.sort_by_key(|partner| (partner.degree, !partner.is_coprime));
        let mut minimal: Vec<(u64, &[u32])> = Vec::new();
        self.list.retain(|partner| {
            let multiplier = &self.multipliers[partner.offset..][..self.length];
            let mask = monomials.mask_of(multiplier);
            let divides = |&(earlier_mask, earlier): &(u64, &[u32])| {
                earlier_mask & !mask == 0 && earlier.iter().zip(multiplier).all(|(a, b)| a <= b)
            };
            let is_minimal = !minimal.iter().any(divides);
            minimal.extend(is_minimal.then_some((mask, multiplier)));
            is_minimal
        });
        self
    }
}
