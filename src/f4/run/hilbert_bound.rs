//! Traverso's criterion: once the leads have as many monomials of a degree as the ideal can, its other pairs of that
//! degree reduce to zero.
//!
//! The bound is a known Hilbert series, or else that of a regular sequence with the generators' degrees. If the leads reach
//! the latter up to some degree, then up to there the generators' top forms have only Koszul syzygies. So it holds for
//! inhomogeneous input too, as long as no element's degree has fallen.
//!
//! The leads' own series is kept up to date: a new lead m lowers the numerator of an ideal I by t^deg(m) times that of I : m.
//! The pairs know that quotient already, and it is mostly spanned by a few variables.
//!
//! Invariant: every variable has degree 1, and the elements are polynomials, not vectors.

use crate::algebra::hilbert::{self, Numerator, times_binomial};
use crate::error::Result;
use crate::f4::symbolic::monomials::Monomials;
use crate::f4::symbolic::pairs::Quotient;
use crate::f4::symbolic::shape::Shape;
use crate::runtime::Context;
use std::collections::BTreeMap;

/// Longer series are not worth comparing.
const MOST_TERMS: usize = 4096;

pub struct HilbertBound {
    /// For each k, what is to be multiplied by (1 − t)^k. The sum is the expected numerator less that of the leads.
    difference: BTreeMap<usize, Numerator>,
}

impl HilbertBound {
    fn expecting(numerator: Numerator) -> Result<Self> {
        Ok(Self { difference: BTreeMap::from([(0, hilbert::sum(numerator, [(0, (-1).into())])?)]) })
    }

    pub fn of_regular_sequence(degrees: impl Iterator<Item = u64>) -> Result<Option<Self>> {
        hilbert::of_regular_sequence(degrees, MOST_TERMS)?.map(Self::expecting).transpose()
    }

    /// The series of the homogenised ideal, from a minimal basis for a graded order; `None` if it takes over `most_work`.
    pub fn of_basis(
        monomials: &Monomials,
        basis: &[Shape],
        mut most_work: usize,
        context: Context<'_>,
    ) -> Result<Option<Self>> {
        debug_assert!(basis.iter().all(|element| monomials.component(element.leading()) == 0));
        let leads = basis.iter().map(|element| hilbert::support(monomials.exponents(element.leading())));
        let numerator = hilbert::numerator_within(leads.collect(), &mut most_work, context)?;
        numerator.filter(|it| it.len() <= MOST_TERMS).map(Self::expecting).transpose()
    }

    /// A coefficient is taken to be short.
    pub fn bytes(&self) -> usize {
        64 * self.difference.values().map(Vec::len).sum::<usize>()
    }

    /// `quotient` is that of the earlier leads by the new one. Says whether `work_left` was enough; if not, the bound is
    /// of no further use.
    pub fn add_lead(
        &mut self,
        degree: u64,
        quotient: &Quotient,
        work_left: &mut usize,
        context: Context<'_>,
    ) -> Result<bool> {
        let is_variable = |exponents: &&[u32]| exponents.iter().map(|&it| u64::from(it)).sum::<u64>() == 1;
        let others: Vec<_> =
            quotient.generators().filter(|it| !is_variable(it)).map(hilbert::support).collect();
        let variables = quotient.generators().count() - others.len();
        let numerator = if others.is_empty() {
            Some(vec![(0, 1.into())])
        } else {
            hilbert::numerator_within(others, work_left, context)?
        };
        let known = self.difference.entry(variables).or_default();
        let Some(numerator) = numerator.filter(|it| it.len() + known.len() <= MOST_TERMS) else {
            return Ok(false);
        };
        *known =
            hilbert::sum(std::mem::take(known), numerator.into_iter().map(|(power, c)| (power + degree, c)))?;
        Ok(true)
    }

    /// The first degree in which the leads fall short, or `u64::MAX`; `None` if the series has become too long.
    pub fn first_incomplete_degree(&mut self, context: Context<'_>) -> Result<Option<u64>> {
        while let Some((k, terms)) =
            self.difference.last_entry().filter(|it| *it.key() > 0).map(|it| it.remove_entry())
        {
            context.check()?;
            let lower = self.difference.entry(k - 1).or_default();
            *lower = hilbert::sum(std::mem::take(lower), times_binomial(terms, 1)?)?;
            if lower.len() > MOST_TERMS {
                return Ok(None);
            }
        }
        Ok(Some(self.difference[&0].first().map_or(u64::MAX, |&(power, _)| power)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::MonomialOrder;
    use crate::f4::symbolic::pairs::Pairs;
    use rand::{Rng, SeedableRng};

    fn first_gap(mut bound: HilbertBound, leads: &[[u32; 4]]) -> u64 {
        let (order, context) = (&MonomialOrder::standard_degrevlex(4), Context::unlimited());
        let (monomials, mut pairs) = (&mut Monomials::new(4), Pairs::default());
        for lead in leads {
            let shape = Shape::of_monomial(monomials.intern(lead).unwrap());
            let quotient = pairs.add(monomials, order, shape, 0).unwrap();
            assert!(
                bound
                    .add_lead(lead.iter().sum::<u32>().into(), &quotient, &mut { usize::MAX }, context)
                    .unwrap()
            );
        }
        bound.first_incomplete_degree(context).unwrap().unwrap()
    }

    #[test]
    fn the_first_degree_that_lacks_a_lead_is_found() {
        let of =
            |leads| first_gap(HilbertBound::of_regular_sequence([2, 2].into_iter()).unwrap().unwrap(), leads);
        assert_eq!(of(&[[2, 0, 0, 0]]), 2);
        assert_eq!(of(&[[2, 0, 0, 0], [1, 1, 0, 0]]), 3);
        assert_eq!(of(&[[2, 0, 0, 0], [1, 1, 0, 0], [0, 3, 0, 0]]), u64::MAX);
        assert_eq!(of(&[[2, 0, 0, 0], [0, 1, 1, 0]]), u64::MAX);
    }

    #[test]
    fn the_series_that_is_kept_up_to_date_is_that_of_all_leads() {
        let (mut random, context) = (rand::rngs::SmallRng::seed_from_u64(1), Context::unlimited());
        for _ in 0..300 {
            let mut leads: Vec<[u32; 4]> =
                (0..12).map(|_| [0; 4].map(|_| random.random_range(0..5))).collect();
            leads.sort_by_key(|lead| lead.iter().sum::<u32>());
            let is_minimal = |&index: &usize| {
                !leads[..index].iter().any(|lower| lower.iter().zip(leads[index]).all(|(&a, b)| a <= b))
            };
            let leads: Vec<[u32; 4]> = (0..12).filter(is_minimal).map(|index| leads[index]).collect();
            let whole =
                hilbert::numerator(leads.iter().map(|it| hilbert::support(it)).collect(), context).unwrap();
            let bound = || HilbertBound::expecting(whole.clone()).unwrap();
            assert_eq!(first_gap(bound(), &leads), u64::MAX, "{leads:?}");
            let (last, others) = leads.split_last().unwrap();
            assert_eq!(first_gap(bound(), others), u64::from(last.iter().sum::<u32>()), "{leads:?}");
        }
    }
}
