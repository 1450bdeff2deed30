//! The radical, the primes and the primary components, as reduced bases, and the count that shows no point to be missing.
//!
//! Invariant: a basis of the ideal of some pieces has as many standard monomials as they have points. So it is proved to be
//! that ideal once it vanishes on them.

use super::{Attempt, Solved, solve};
use crate::algebra::{MonomialOrder, Polynomial, Ring, standard_monomials, unbounded_variable, unchanged};
use crate::error::Result;
use crate::f4::Job;
use crate::modular::{Outcome, Settings, Source, Verification};
use crate::ops::Submodule;
use crate::ops::groebner::basis_at;
use crate::quotient::relations::{relations, sequel};
use crate::quotient::{Piece, loading};
use crate::runtime::Context;
use std::slice::from_ref;

pub struct Component {
    /// That of its residue field over K.
    pub degree: usize,
    pub multiplicity: usize,
    pub prime: Vec<Polynomial>,
    pub primary: Option<Vec<Polynomial>>,
}

/// How many monomials no lead divides; `None` for infinitely many.
fn colength(ring: &Ring, basis: &[Polynomial], context: Context<'_>) -> Result<Option<usize>> {
    let (leads, variables) = (Vec::from_iter(basis.iter().map(|it| it.monomial(0))), ring.variable_count());
    if unbounded_variable(variables, leads.iter().copied()).is_some() {
        return Ok(None);
    }
    Ok(Some(standard_monomials(&leads, variables, context)?.0.len()))
}

impl Attempt<'_, '_> {
    /// The reduced basis of the ideal of the points of `pieces`, in the order of `ring`.
    fn ideal_of(&mut self, ring: &Ring, pieces: &[Piece]) -> Result<Option<Vec<Polynomial>>> {
        let context = self.solver.context;
        let _memory = context.reserve(pieces.iter().map(Piece::bytes).sum())?;
        let polynomials = &Vec::from_iter(pieces.iter().flat_map(Piece::polynomials).cloned());
        let inputs = &Vec::from_iter(polynomials);
        let trace = loading(inputs, &[]);
        let learn = self.solver.sample(Source { trace: &trace, inputs }, &|lanes, inputs| {
            relations(lanes, inputs, ring.order())
        });
        let Some((staircase, _)) = learn? else { return Ok(None) };
        let leads = Vec::from_iter(
            staircase.iter().filter(|(_, is_standard)| !is_standard).map(|(lead, _)| lead.clone()),
        );
        let (job, sequel) =
            ((&Job::basis(ring, polynomials), self.number), sequel(pieces, ring.order(), staircase));
        self.solver.lift_sequel(job, trace, sequel, &mut |solver, basis| {
            let mut is_right =
                basis.iter().zip(&leads).all(|(it, lead)| it.is_monic() && it.monomial(0) == lead);
            for piece in pieces {
                is_right = is_right && solver.seem_to_vanish(piece, &basis)?;
            }
            Ok(is_right.then_some(basis))
        })
    }

    /// Above `modular`, proves that `basis` vanishes on the pieces.
    fn is_ideal_of(&mut self, ring: &Ring, basis: &[Polynomial], pieces: &[Piece]) -> Result<bool> {
        for piece in pieces {
            if self.level > Verification::Modular
                && !self.as_final_test(|it| it.solver.vanish(ring, piece, basis))?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The generators with the squares of the last basis span ever smaller ideals with the same points, down to the
    /// component. `None` if they do not come to the length that the piece says.
    fn primary(
        &mut self,
        (ring, generators): (&Ring, &[Polynomial]),
        mut basis: Vec<Polynomial>,
        piece: &Piece,
    ) -> Result<Option<Vec<Polynomial>>> {
        let (context, level) = (self.solver.context, self.level.min(Verification::Exact));
        let (mut length, expected) = (piece.degree(), piece.degree() * piece.multiplicity);
        while length < expected {
            let mut both = context.map(&basis, |element| element.times(element, ring, context))?;
            let _memory = context.reserve(both.iter().chain(generators).map(Polynomial::bytes).sum())?;
            both.extend_from_slice(generators);
            basis = self.solver.midway(|solver| basis_at(solver, ring, &both, level))?.0;
            let Some(greater) = colength(ring, &basis, context)?.filter(|&it| it > length) else {
                return Ok(None);
            };
            length = greater;
        }
        Ok((length == expected).then_some(basis))
    }

    /// Proves that the ideal has no other points than these solutions, and that those have their multiplicities.
    pub(super) fn are_all_points(&mut self, pieces: &[Piece]) -> Result<bool> {
        let (context, variables) = (self.solver.context, self.span.ring.variable_count());
        let ring = &self.span.ring.with_order(MonomialOrder::standard_degrevlex(variables));
        let generators = &context.map(self.span.generators, |it| it.moved(ring, unchanged, context))?;
        for piece in pieces.iter().filter(|piece| piece.multiplicity > 1) {
            let Some(prime) = self.ideal_of(ring, from_ref(piece))? else { return Ok(false) };
            if !self.is_ideal_of(ring, &prime, from_ref(piece))?
                || self.primary((ring, generators), prime, piece)?.is_none()
            {
                return Ok(false);
            }
        }
        let (basis, _) = basis_at(self.solver, ring, generators, Verification::Proof)?;
        Ok(colength(ring, &basis, context)?
            == Some(pieces.iter().map(|it| it.degree() * it.multiplicity).sum()))
    }

    /// The basis of an ideal that is the prime of its one piece. Above `modular` it is proved to lie in the ideal.
    fn own_basis(&mut self, piece: &Piece) -> Result<Option<Vec<Polynomial>>> {
        let Submodule { ring, generators, .. } = self.span;
        let level = if self.level == Verification::Modular { self.level } else { Verification::Proof };
        let (basis, _) = self.solver.midway(|solver| basis_at(solver, ring, generators, level))?;
        Ok((colength(ring, &basis, self.solver.context)? == Some(piece.degree())).then_some(basis))
    }
}

/// The primes over K, and their primary components if `with_primaries`.
pub fn components(
    span: Submodule<'_>,
    with_primaries: bool,
    settings: &Settings,
    context: Context<'_>,
) -> Result<Solved<Vec<Component>>> {
    solve(span, settings, context, &|attempt, separated| {
        let Some(representation) = attempt.represent(separated)? else { return Ok(None) };
        let is_prime = matches!(representation.pieces[..], [Piece { multiplicity: 1, .. }]);
        let mut memory = context.reserve(representation.pieces.iter().map(Piece::bytes).sum())?;
        let mut components = Vec::new();
        for piece in &representation.pieces {
            let prime = if is_prime {
                attempt.own_basis(piece)?
            } else {
                attempt.ideal_of(span.ring, from_ref(piece))?
            };
            let Some(prime) = prime else { return Ok(None) };
            let primary =
                with_primaries.then(|| attempt.primary((span.ring, span.generators), prime.clone(), piece));
            let primary = primary.transpose()?.flatten();
            if with_primaries && primary.is_none() {
                return Ok(None);
            }
            memory.grow(prime.iter().chain(primary.iter().flatten()).map(Polynomial::bytes).sum())?;
            components.push(Component {
                degree: piece.degree(),
                multiplicity: piece.multiplicity,
                prime,
                primary,
            });
        }
        for (component, piece) in components.iter().zip(&representation.pieces).filter(|_| !is_prime) {
            if !attempt.is_ideal_of(span.ring, &component.prime, from_ref(piece))? {
                return Ok(None);
            }
        }
        Ok(attempt.passes(&representation)?.then_some(components))
    })
}

/// The reduced basis of the radical.
pub fn radical(span: Submodule<'_>, settings: &Settings, context: Context<'_>) -> Result<Outcome> {
    let (basis, guarantee, report) = solve(span, settings, context, &|attempt, separated| {
        let (level, is_radical) = (attempt.level, separated.is_radical());
        let own_basis = |attempt: &mut Attempt<'_, '_>| {
            Ok(Some(basis_at(attempt.solver, span.ring, span.generators, level)?.0))
        };
        if is_radical && level < Verification::Proof {
            return own_basis(attempt);
        }
        // Only the exact test needs irreducible pieces.
        let found = if level == Verification::Modular {
            attempt.lift(separated)?
        } else {
            attempt.represent(separated)?
        };
        let Some(representation) = found else { return Ok(None) };
        let _memory = context.reserve(representation.pieces.iter().map(Piece::bytes).sum())?;
        let found = if is_radical {
            own_basis(attempt)?
        } else {
            attempt.ideal_of(span.ring, &representation.pieces)?
        };
        let Some(basis) = found else { return Ok(None) };
        let vanishes = is_radical || attempt.is_ideal_of(span.ring, &basis, &representation.pieces)?;
        Ok((vanishes && attempt.passes(&representation)?).then_some(basis))
    })?;
    Ok(Outcome { basis, guarantee, report })
}
