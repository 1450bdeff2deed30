//! The coefficients of a polynomial modulo a prime.

use super::Polynomial;
use super::fraction::point_of_place;
use crate::arith::field::FiniteField;
use crate::error::Result;
use crate::runtime::Context;
use rug::Integer;

/// The least common denominator of a polynomial's coordinates.
pub struct CommonDenominator {
    pub value: Integer,
    /// It divided by each of the polynomial's own denominators, if those quotients are the shorter. They are then quicker to
    /// reduce modulo a prime.
    pub cofactors: Option<Vec<Integer>>,
}

impl CommonDenominator {
    pub fn new(polynomial: &Polynomial, value: Integer, context: Context<'_>) -> Result<Self> {
        let own = polynomial.denominators();
        let limbs: usize = own.iter().map(|it| it.as_limbs().len()).sum();
        let are_shorter = (own.len() + 1) * value.as_limbs().len() + own.len() < 2 * limbs;
        let cofactor = |own| context.check().map(|()| value.div_exact_ref(own).into());
        let cofactors = are_shorter.then(|| own.iter().map(cofactor).collect()).transpose()?;
        Ok(Self { value, cofactors })
    }

    pub fn bytes(&self) -> usize {
        self.cofactors.iter().flatten().chain([&self.value]).map(|it| 32 + it.capacity() / 8).sum()
    }
}

impl Polynomial {
    /// Every coordinate modulo p, term by term; `None` if p divides a denominator.
    pub fn residues<F: FiniteField>(&self, field: F) -> Option<Vec<F::Residue>> {
        let reduce_all =
            |integers: &[Integer]| Vec::from_iter(integers.iter().map(|it| field.reduce_integer(it)));
        let mut inverses = reduce_all(self.denominators());
        field.invert_all(&mut inverses)?;
        let mut residues = reduce_all(self.numerators());
        for (residue, &denominator) in residues.iter_mut().zip(self.denominator_indices()) {
            *residue = field.mul(*residue, inverses[denominator as usize]);
        }
        Some(residues)
    }

    /// Every coefficient modulo p with `root` put in for a, and the prime's own [point](point_of_place) for the
    /// parameters. `None` if a denominator vanishes.
    pub fn evaluate_coefficients<F: FiniteField>(
        &self,
        field: F,
        root: F::Residue,
    ) -> Option<Vec<F::Residue>> {
        if let Some(first) = self.fractions().first() {
            let point = &point_of_place(field, first.numerator.monomial(0).len() - 1);
            return self.fractions().iter().map(|fraction| fraction.evaluate(field, root, point)).collect();
        }
        let residues = self.residues(field)?;
        let degree = residues.len().checked_div(self.len()).unwrap_or(1);
        let horner =
            |value, &coordinate: &F::Residue| field.reduce(field.accumulate(coordinate.into(), value, root));
        Some(residues.chunks(degree).map(|term| term.iter().rev().fold(Default::default(), horner)).collect())
    }
}

/// The least common denominator of a polynomial's coordinates.
pub fn common_denominator(polynomial: &Polynomial, context: Context<'_>) -> Result<Integer> {
    let mut common = polynomial.denominators().iter().max().cloned().unwrap_or_else(|| Integer::from(1));
    for denominator in polynomial.denominators() {
        if !common.is_divisible(denominator) {
            context.check()?;
            common.lcm_mut(denominator);
        }
    }
    Ok(common)
}
