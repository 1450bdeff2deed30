//! The rational univariate representation: lifted for each multiplicity, factored over K, and restricted to each factor.
//!
//! Invariant: the polynomials of the pieces are irreducible and distinct, whatever the primes.

use super::Attempt;
use super::separating_form::{Extension, Separated};
use crate::algebra::{Dense, Polynomial, irreducible_factors};
use crate::error::Result;
use crate::f4::Job;
use crate::modular::{Solver, Verification};
use crate::quotient::parametrisation::{of_table, restricted};
use crate::quotient::{Piece, loading};
use crate::runtime::Phase;

pub struct Representation {
    pub extension: Extension,
    /// Ascending by degree, and then by multiplicity.
    pub pieces: Vec<Piece>,
}

/// Orders polynomials in one variable by their degrees, and then by nothing that depends on a prime.
pub(super) fn compare(a: &Polynomial, b: &Polynomial) -> std::cmp::Ordering {
    let denominators = |it: &'_ Polynomial| {
        Vec::from_iter(it.denominator_indices().iter().map(|&k| it.denominators()[k as usize].clone()))
    };
    a.monomials()
        .cmp(b.monomials())
        .then_with(|| a.numerators().cmp(b.numerators()))
        .then_with(|| denominators(a).cmp(&denominators(b)))
}

/// Whether each piece has a monic polynomial of this degree, and passes the modular test.
fn seem_right(
    solver: &mut Solver<'_>,
    pieces: &[Piece],
    degrees: &[usize],
    equations: &[Polynomial],
) -> Result<bool> {
    for (piece, &degree) in pieces.iter().zip(degrees) {
        if !(piece.polynomial.is_monic()
            && piece.degree() == degree
            && solver.seem_to_vanish(piece, equations)?)
        {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Attempt<'_, '_> {
    /// One piece for each multiplicity. Its polynomial is square-free.
    pub(super) fn lift(&mut self, separated: Separated) -> Result<Option<Representation>> {
        let is_whole = !separated.is_radical();
        let Separated { extension, classes, table } = separated;
        let Some((table, trace)) = table else {
            return Ok(Some(Representation { extension, pieces: Vec::new() }));
        };
        let (multiplicities, degrees): (Vec<usize>, Vec<usize>) = classes.iter().copied().unzip();
        let assemble = |polynomials: Vec<Polynomial>| {
            let mut polynomials = polynomials.into_iter();
            let piece = |&multiplicity| {
                let polynomial = polynomials.next()?;
                Some(Piece {
                    multiplicity,
                    polynomial,
                    numerators: polynomials.by_ref().take(extension.form.len()).collect(),
                })
            };
            Vec::from_iter(multiplicities.iter().map_while(piece))
        };
        let _memory = self.solver.context.reserve(table.bytes())?;
        let job = (&extension.job(is_whole), self.number);
        let pieces =
            self.solver.lift_sequel(job, trace, of_table(table, &classes), &mut |solver, polynomials| {
                let pieces = assemble(polynomials);
                Ok(seem_right(solver, &pieces, &degrees, &extension.equations)?.then_some(pieces))
            })?;
        Ok(pieces.map(|pieces| Representation { extension, pieces }))
    }

    /// The monic, irreducible factors of a square-free polynomial.
    pub(super) fn factors(&mut self, polynomial: Dense) -> Result<Vec<Dense>> {
        self.solver.enter(Phase::Factoring, 0, 0);
        irreducible_factors(self.span.ring.field(), polynomial, self.solver.context)
    }

    fn split(&mut self, piece: Piece, extension: &Extension) -> Result<Option<Vec<Piece>>> {
        let context = self.solver.context;
        let factors = self.factors(Dense::new(self.span.ring.field(), &piece.polynomial, 0, context)?)?;
        if factors.len() == 1 {
            return Ok(Some(vec![piece]));
        }
        let mut factors = context.map(factors, |factor| factor.monic(context))?;
        factors.sort_by(compare);
        let degrees = Vec::from_iter(factors.iter().map(|factor| factor.univariate_len() - 1));
        let (sequel, Piece { multiplicity, polynomial, numerators }) = (restricted(&piece, &degrees), piece);
        let polynomials = &Vec::from_iter([polynomial].into_iter().chain(numerators).chain(factors));
        let factors = &polynomials[extension.form.len() + 1..];
        let (job, trace) =
            (&Job::basis(&extension.ring, polynomials), loading(&Vec::from_iter(polynomials), &[]));
        self.solver.lift_sequel((job, self.number), trace, sequel, &mut |solver, numerators| {
            let mut numerators = numerators.into_iter();
            let piece = |factor: &Polynomial| Piece {
                multiplicity,
                polynomial: factor.clone(),
                numerators: numerators.by_ref().take(extension.form.len()).collect(),
            };
            let pieces = Vec::from_iter(factors.iter().map(piece));
            Ok(seem_right(solver, &pieces, &degrees, &extension.equations)?.then_some(pieces))
        })
    }

    /// `None` if the primes were unlucky.
    pub(super) fn represent(&mut self, separated: Separated) -> Result<Option<Representation>> {
        let Some(Representation { extension, pieces: classes }) = self.lift(separated)? else {
            return Ok(None);
        };
        let _memory = self.solver.context.reserve(2 * classes.iter().map(Piece::bytes).sum::<usize>())?;
        let mut pieces = Vec::new();
        for class in classes {
            let Some(own) = self.split(class, &extension)? else { return Ok(None) };
            pieces.extend(own);
        }
        pieces.sort_by(|a, b| compare(&a.polynomial, &b.polynomial));
        if pieces.windows(2).any(|pair| pair[0].polynomial == pair[1].polynomial) {
            return Ok(None);
        }
        pieces.sort_by_key(|piece| (piece.degree(), piece.multiplicity));
        Ok(Some(Representation { extension, pieces }))
    }

    /// The final test of the level.
    pub(super) fn passes(&mut self, Representation { extension, pieces }: &Representation) -> Result<bool> {
        if self.level == Verification::Modular {
            return Ok(true);
        }
        self.as_final_test(|attempt| {
            for piece in pieces {
                if !attempt.solver.vanish(&extension.ring, piece, &extension.equations)? {
                    return Ok(false);
                }
            }
            Ok(attempt.level == Verification::Exact || attempt.are_all_points(pieces)?)
        })
    }

    pub(super) fn as_final_test<T>(&mut self, test: impl FnOnce(&mut Attempt<'_, '_>) -> T) -> T {
        let Self { span, level, number, .. } = *self;
        self.solver.as_final_test(|solver| test(&mut Attempt { solver, span, level, number }))
    }
}
