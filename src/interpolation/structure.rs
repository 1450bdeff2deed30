//! The denominators of a result as products of a few coprime factors, and how to find those on any line.
//!
//! Both are learnt on one random line, where gcds are those of univariate polynomials. Invariant: the factors are pairwise
//! coprime there, and each step uses only earlier ones.

use crate::arith::field::prime::PrimeField;
use crate::arith::univariate::{div_rem, gcd_with_checks};
use crate::error::Result;
use crate::runtime::Context;
use rustc_hash::FxHashMap;

/// Indices with exponents.
pub type Powers = Vec<(usize, u32)>;

/// Gives a polynomial on a line, up to a constant.
pub enum Step {
    Parameter(usize),
    /// The denominator that a coefficient has left, after it is multiplied by powers of earlier steps.
    Denominator {
        coefficient: usize,
        known: Powers,
    },
    Gcd(usize, usize),
    Quotient(usize, usize),
}

/// Those on some line, or in some parameter.
#[derive(Clone)]
pub struct Degrees {
    pub steps: Vec<usize>,
    pub numerators: Vec<usize>,
}

pub struct Structure {
    pub(super) steps: Vec<Step>,
    /// The step that gives each factor.
    pub factors: Vec<usize>,
    /// The distinct denominators, as powers of the factors.
    pub denominators: Vec<Powers>,
    /// For each coefficient, the index of its own.
    pub denominator_of: Vec<usize>,
    pub(super) total_degrees: Degrees,
}

/// A coefficient on the line, in lowest terms.
pub struct OnLine {
    pub numerator_degree: usize,
    /// Monic.
    pub denominator: Vec<u32>,
}

/// Makes a coprime base.
struct Refinement<'c> {
    field: PrimeField,
    steps: Vec<(Step, Vec<u32>)>,
    base: Vec<usize>,
    context: Context<'c>,
}

impl Refinement<'_> {
    fn push(&mut self, step: Step, polynomial: Vec<u32>) -> usize {
        self.steps.push((step, polynomial));
        self.steps.len() - 1
    }

    /// The powers of the base that divide a polynomial, and what is left.
    fn divide_out(&self, polynomial: &[u32]) -> Result<(Powers, Vec<u32>)> {
        let (mut powers, mut rest) = (Powers::new(), polynomial.to_vec());
        for &step in &self.base {
            let mut exponent = 0;
            while let (quotient, remainder) = div_rem(self.field, &rest, &self.steps[step].1)
                && remainder.is_empty()
            {
                self.context.check()?;
                (rest, exponent) = (quotient, exponent + 1);
            }
            powers.extend((exponent > 0).then_some((step, exponent)));
        }
        Ok((powers, rest))
    }

    fn insert(&mut self, step: usize) -> Result<()> {
        let mut waiting = vec![step];
        while let Some(new) = waiting.pop() {
            self.context.check()?;
            let polynomial = &self.steps[new].1;
            if polynomial.len() == 1 {
                continue;
            }
            let with_gcd = |(index, &old): (usize, &usize)| {
                gcd_with_checks(self.field, &self.steps[old].1, polynomial, || self.context.check())
                    .map(|common| (common.len() > 1).then_some((index, common)))
                    .transpose()
            };
            let Some((index, common)) = self.base.iter().enumerate().find_map(with_gcd).transpose()? else {
                self.base.push(new);
                continue;
            };
            let old = self.base.remove(index);
            let common = self.push(Step::Gcd(old, new), common);
            for multiple in [old, new] {
                let (quotient, _) = div_rem(self.field, &self.steps[multiple].1, &self.steps[common].1);
                if quotient.len() > 1 {
                    waiting.push(self.push(Step::Quotient(multiple, common), quotient));
                }
            }
            waiting.push(common);
        }
        Ok(())
    }
}

impl Structure {
    /// `parameters` has each of those on the line, made monic.
    pub fn new(
        field: PrimeField,
        parameters: Vec<Vec<u32>>,
        coefficients: &[OnLine],
        context: Context<'_>,
    ) -> Result<Self> {
        let mut numbers: FxHashMap<&[u32], usize> = FxHashMap::default();
        // For each distinct denominator, the coefficient that shows it from the fewest values.
        let (mut witnesses, mut denominator_of) = (Vec::new(), Vec::new());
        for (index, coefficient) in coefficients.iter().enumerate() {
            let number = *numbers.entry(&coefficient.denominator).or_insert(witnesses.len());
            witnesses.resize(witnesses.len().max(number + 1), index);
            witnesses[number] =
                std::cmp::min_by_key(witnesses[number], index, |&it| coefficients[it].numerator_degree);
            denominator_of.push(number);
        }
        let steps = Vec::from_iter((0..).map(Step::Parameter).zip(parameters));
        let mut refinement = Refinement { field, base: (0..steps.len()).collect(), steps, context };
        let mut cheapest_first = witnesses.clone();
        cheapest_first
            .sort_by_key(|&it| coefficients[it].numerator_degree + coefficients[it].denominator.len());
        for coefficient in cheapest_first {
            let (known, rest) = refinement.divide_out(&coefficients[coefficient].denominator)?;
            if rest.len() > 1 {
                let step = refinement.push(Step::Denominator { coefficient, known }, rest);
                refinement.insert(step)?;
            }
        }

        let (mut factors, mut denominators) = (Vec::new(), Vec::new());
        for &witness in &witnesses {
            let (mut powers, _) = refinement.divide_out(&coefficients[witness].denominator)?;
            for (step, _) in &mut powers {
                let factor = factors.iter().position(|it| it == step).unwrap_or(factors.len());
                factors.resize(factors.len().max(factor + 1), *step);
                *step = factor;
            }
            denominators.push(powers);
        }
        let (steps, degrees) = refinement.steps.into_iter().map(|(step, it)| (step, it.len() - 1)).unzip();
        let numerators = coefficients.iter().map(|it| it.numerator_degree).collect();
        Ok(Self {
            steps,
            factors,
            denominators,
            denominator_of,
            total_degrees: Degrees { steps: degrees, numerators },
        })
    }

    /// Those of the factors, and then of the numerators.
    pub(super) fn degrees_of_parts<'d>(&'d self, degrees: &'d Degrees) -> impl Iterator<Item = usize> + 'd {
        self.factors.iter().map(|&step| degrees.steps[step]).chain(degrees.numerators.iter().copied())
    }

    pub fn parts(&self) -> usize {
        self.factors.len() + self.denominator_of.len()
    }
}
