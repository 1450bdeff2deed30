//! Monomial orders, as a list of criteria that are tried in turn.
//!
//! A monomial is a slice with one exponent for each variable and then its component: 0 in an ideal,
//! and from 1 in a free module. Invariant: the criteria tell any two monomials apart. The engine takes an order only if it
//! is global, or truncated, so that no chain of reductions is infinite.

use super::Block;
use std::cmp::Ordering;
use std::ops::Range;

/// One way to compare monomials. Positions index the monomial's slice, the component included.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Criterion {
    /// The greater sum of exponents wins.
    Degree(Range<usize>),
    /// The greater weighted sum wins; the weights belong to the positions from `first` on.
    Weights { first: usize, weights: Vec<i32> },
    /// The greater exponent at the first difference wins.
    Lex(Range<usize>),
    /// The smaller exponent at the last difference wins.
    RevLex(Range<usize>),
    /// An entry below `bound` at `position` wins over one that is not.
    Below { position: usize, bound: u32 },
}

impl Criterion {
    /// The number that it compares, if that is just one; otherwise 0.
    #[inline]
    pub fn value(&self, monomial: &[u32]) -> i128 {
        match self {
            Self::Degree(range) => {
                monomial[range.clone()].iter().map(|&exponent| u64::from(exponent)).sum::<u64>().into()
            }
            Self::Weights { first, weights } => monomial[*first..]
                .iter()
                .zip(weights)
                .map(|(&exponent, &weight)| i128::from(i64::from(exponent) * i64::from(weight)))
                .sum(),
            Self::Below { position, bound } => (monomial[*position] < *bound).into(),
            Self::Lex(_) | Self::RevLex(_) => 0,
        }
    }
}

/// How the variables compare with 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OrderKind {
    /// All are greater.
    Global,
    /// All are less.
    Local,
    Mixed,
}

/// A monomial order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MonomialOrder {
    criteria: Vec<Criterion>,
    grading: Vec<u32>,
    /// The monomials whose degree by `grading` reaches this are zero.
    truncation: Option<u64>,
    /// Singular's spelling; empty for an order that was made from criteria.
    pub(super) blocks: Vec<Block>,
}

impl MonomialOrder {
    /// `grading` is a positive weight for each variable that suits it.
    pub fn from_criteria(criteria: Vec<Criterion>, grading: Vec<u32>) -> Self {
        Self { criteria, grading, truncation: None, blocks: Vec::new() }
    }

    /// The same order, in which the monomials whose degree by `grading` reaches `bound` are zero.
    pub fn truncated(&self, grading: Vec<u32>, bound: u64) -> Self {
        Self { truncation: Some(bound), ..Self::from_criteria(self.criteria.clone(), grading) }
    }

    pub fn truncation(&self) -> Option<u64> {
        self.truncation
    }

    /// Singular's `lp`.
    pub fn lex(variables: usize) -> Self {
        let criteria = vec![Criterion::Lex(0..variables), Criterion::Lex(variables..variables + 1)];
        let blocks = vec![Block::Lex(variables), Block::ComponentsAscending];
        Self { blocks, ..Self::from_criteria(criteria, vec![1; variables]) }
    }

    /// Singular's `ds`.
    pub fn negative_degrevlex(variables: usize) -> Self {
        Self::revlex_after(Criterion::Weights { first: 0, weights: vec![-1; variables] }, vec![1; variables])
    }

    /// The order with one more variable, of weight 1, that compares the degree first and then as this one does.
    pub fn homogenised(&self) -> Self {
        let (component, grading) = (self.grading.len(), [&self.grading[..], &[1]].concat());
        let moved = |criterion: &Criterion| match criterion {
            Criterion::Lex(on) if on.start == component => Criterion::Lex(on.end..on.end + 1),
            Criterion::RevLex(on) if on.start == component => Criterion::RevLex(on.end..on.end + 1),
            other => other.clone(),
        };
        let degree = Criterion::Weights { first: 0, weights: grading.iter().map(|&it| it as i32).collect() };
        Self::from_criteria([degree].into_iter().chain(self.criteria.iter().map(moved)).collect(), grading)
    }

    pub fn kind(&self) -> OrderKind {
        let variables = self.grading.len();
        // Each is decided by the first criterion that tells it from 1.
        let mut signs = vec![0; variables + 1];
        for criterion in &self.criteria {
            let mut decide = |position: usize, sign: i32| {
                if signs[position] == 0 {
                    signs[position] = sign;
                }
            };
            match criterion {
                Criterion::Below { .. } => {}
                Criterion::Degree(range) | Criterion::Lex(range) => range.clone().for_each(|i| decide(i, 1)),
                Criterion::RevLex(range) => range.clone().for_each(|i| decide(i, -1)),
                Criterion::Weights { first, weights } => {
                    (*first..).zip(weights).for_each(|(i, &w)| decide(i, w))
                }
            }
        }
        match signs[..variables].iter().filter(|&&sign| sign < 0).count() {
            0 => OrderKind::Global,
            below if below == variables => OrderKind::Local,
            _ => OrderKind::Mixed,
        }
    }

    /// The degree by `grading`, then reverse lexicographically, and then the component.
    pub fn degrevlex(grading: Vec<u32>) -> Self {
        let weights = grading.iter().map(|&weight| weight as i32).collect();
        Self::revlex_after(Criterion::Weights { first: 0, weights }, grading)
    }

    /// Singular's `dp`. It orders as [`Self::degrevlex`] with all weights 1 does, but stored plans tell the two apart.
    pub fn standard_degrevlex(variables: usize) -> Self {
        Self::revlex_after(Criterion::Degree(0..variables), vec![1; variables])
    }

    fn revlex_after(degree: Criterion, grading: Vec<u32>) -> Self {
        let variables = grading.len();
        Self::from_criteria(
            vec![degree, Criterion::RevLex(0..variables), Criterion::Lex(variables..variables + 1)],
            grading,
        )
    }

    /// The order that tries `first` before its own criteria.
    pub fn preceded_by(&self, first: Criterion) -> Self {
        Self::from_criteria([&[first], &self.criteria[..]].concat(), self.grading.clone())
    }

    /// The blocks in Singular's terms, `c` or `C` among them. An order made from criteria has none.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    pub fn criteria(&self) -> &[Criterion] {
        &self.criteria
    }

    /// A positive weight for each variable: its own in a `wp`, `Wp`, `ws` or `Ws` block if that is positive, and otherwise 1.
    pub fn grading(&self) -> &[u32] {
        &self.grading
    }

    /// The weights of the degree that the order compares first, if it does. In an ideal, components do not count.
    pub fn refined_grading(&self, is_module: bool) -> Option<Vec<u32>> {
        let variables = self.grading.len();
        match self.first_criterion(is_module)? {
            Criterion::Degree(range) if *range == (0..variables) => Some(vec![1; variables]),
            Criterion::Weights { first: 0, weights } if weights.len() == variables => weights
                .iter()
                .map(|&weight| u32::try_from(weight).ok().filter(|&weight| weight > 0))
                .collect(),
            _ => None,
        }
    }

    /// The same for an order in which the lower degree wins.
    pub fn opposed_grading(&self, is_module: bool) -> Option<Vec<u32>> {
        match self.first_criterion(is_module)? {
            Criterion::Weights { first: 0, weights } if weights.len() == self.grading.len() => {
                weights.iter().map(|&weight| (weight < 0).then_some(weight.unsigned_abs())).collect()
            }
            _ => None,
        }
    }

    /// The first criterion that can tell two monomials apart.
    pub fn first_criterion(&self, is_module: bool) -> Option<&Criterion> {
        let component = self.grading.len();
        let is_on_component = |criterion: &Criterion| matches!(criterion, Criterion::Lex(on) | Criterion::RevLex(on) if on.start == component);
        self.criteria.iter().find(|criterion| is_module || !is_on_component(criterion))
    }

    pub fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        for criterion in &self.criteria {
            let ordering = match criterion {
                Criterion::Lex(range) => a[range.clone()].cmp(&b[range.clone()]),
                Criterion::RevLex(range) => {
                    let pairs = a[range.clone()].iter().zip(&b[range.clone()]);
                    pairs.rev().find(|(x, y)| x != y).map_or(Ordering::Equal, |(x, y)| y.cmp(x))
                }
                _ => criterion.value(a).cmp(&criterion.value(b)),
            };
            if ordering.is_ne() {
                return ordering;
            }
        }
        Ordering::Equal
    }
}
