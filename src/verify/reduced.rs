//! The parts of the exact test that need only the monomials.

use super::ExactTest;
use crate::algebra::{OrderKind, Polynomial, minimal_generators};
use crate::error::Result;
use crate::f4::symbolic::reducers::Reducers;
use crate::f4::symbolic::shape::{Shape, Shapes};

/// Leading monomials, ready to be tried as divisors.
struct Leads {
    shapes: Shapes,
    reducers: Reducers,
}

impl Leads {
    fn new(variables: usize) -> Self {
        Self { shapes: Shapes::new(variables), reducers: Reducers::default() }
    }

    fn add(&mut self, element: &Polynomial) -> Result<()> {
        let lead = self.shapes.monomials.intern(element.monomial(0))?;
        self.reducers.push(&self.shapes.monomials, Shape::of_monomial(lead));
        Ok(())
    }

    fn divide_one_of<'m>(&mut self, monomials: impl Iterator<Item = &'m [u32]>) -> Result<bool> {
        for monomial in monomials {
            let monomial = self.shapes.monomials.intern(monomial)?;
            if self.reducers.find(&self.shapes.monomials, monomial).is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl ExactTest<'_> {
    /// Whether `basis` is monic and ascending by lead, and no lead divides any other of its monomials.
    pub fn is_reduced(&self, basis: &[Polynomial]) -> Result<bool> {
        let ascends =
            |a: &Polynomial, b: &Polynomial| self.ring.order().compare(a.monomial(0), b.monomial(0)).is_lt();
        if !basis.iter().all(Polynomial::is_monic) || !basis.is_sorted_by(ascends) {
            return Ok(false);
        }
        if self.ring.order().kind() != OrderKind::Global {
            return self.is_locally_reduced(basis);
        }
        // A divisor is not greater than its multiple, so only earlier leads matter.
        let mut earlier = Leads::new(self.ring.variable_count());
        for element in basis {
            self.context.check()?;
            if earlier.divide_one_of(element.monomials())? {
                return Ok(false);
            }
            earlier.add(element)?;
        }
        Ok(true)
    }

    /// In a local order a divisor is greater than its multiple, and a lead may divide a term of its own element.
    fn is_locally_reduced(&self, basis: &[Polynomial]) -> Result<bool> {
        let mut leads = Leads::new(self.ring.variable_count());
        basis.iter().try_for_each(|element| self.context.check().and_then(|()| leads.add(element)))?;
        for element in basis {
            self.context.check()?;
            if leads.divide_one_of(element.monomials().skip(1))? {
                return Ok(false);
            }
        }
        Ok(minimal_generators(basis.iter().rev().map(|element| element.monomial(0)), self.context)?.len()
            == basis.len())
    }

    /// Whether no lead of the nonzero `basis` divides a monomial of `polynomials`.
    pub fn are_irreducible(&self, basis: &[Polynomial], polynomials: &[Polynomial]) -> Result<bool> {
        let mut leads = Leads::new(self.ring.variable_count());
        for element in basis {
            self.context.check()?;
            leads.add(element)?;
        }
        for polynomial in polynomials {
            self.context.check()?;
            if leads.divide_one_of(polynomial.monomials())? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
