//! The least linear recurrence of a sequence, term by term: the algorithm of Berlekamp and Massey.
//!
//! Invariant: the terms so far obey `connection`, and no shorter recurrence.

use super::lanes::Lanes;
use super::vector::Vector;
use crate::error::Result;

pub struct Recurrence {
    /// The terms so far lie at its end, the latest first.
    terms: Vector,
    pub count: usize,
    /// The polynomial from its lead down, and then zeros.
    connection: Vector,
    pub degree: usize,
    /// The connection before the degree last rose, and −1 over the error that it made then.
    previous: Vector,
    scale: Vector,
    /// The terms since then.
    gap: usize,
}

impl Recurrence {
    /// For at most `capacity` terms.
    pub fn new(lanes: &Lanes<'_, '_>, capacity: usize) -> Self {
        let one = lanes.integers(&[1]);
        Self {
            terms: lanes.zeros(capacity),
            count: 0,
            connection: one.part(0..capacity + 2),
            degree: 0,
            scale: lanes.negated(one.clone()),
            previous: one,
            gap: 0,
        }
    }

    /// Takes in the first entry of `term`.
    pub fn push(&mut self, lanes: &mut Lanes<'_, '_>, term: &Vector) -> Result<()> {
        (self.count, self.gap) = (self.count + 1, self.gap + 1);
        let latest = self.terms.len() - self.count;
        self.terms.set(latest, term, 0);
        let error = lanes.dot(self.connection.first(self.degree + 1), self.terms.from(latest))?;
        if lanes.is_zero(&error, 0) {
            return Ok(());
        }
        let outgrown = (2 * self.degree < self.count).then(|| self.connection.part(0..self.degree + 1));
        let factor = lanes.dot(error.from(0), self.scale.from(0))?;
        lanes.add_multiple(&mut self.connection, self.gap, &factor, self.previous.from(0))?;
        if let Some(outgrown) = outgrown {
            self.scale = lanes.inverse(&error, 0).map(|inverse| lanes.negated(inverse))?;
            (self.previous, self.degree, self.gap) = (outgrown, self.count - self.degree, 0);
        }
        Ok(())
    }

    /// The monic f such that the sum of term k over t^(k+1) is a polynomial N over f.
    pub fn polynomial(&self) -> Vector {
        self.connection.part(0..self.degree + 1).reversed()
    }

    /// 1/N modulo f. The last two fractions differ by a constant over the product of their denominators.
    pub fn inverse_of_numerator(&self, lanes: &mut Lanes<'_, '_>) -> Result<Vector> {
        Ok(lanes.scaled(&lanes.negated(self.scale.clone()), self.previous.from(0))?.reversed())
    }
}
