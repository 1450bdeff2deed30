//! The complex points of an ideal, in enclosures.
//!
//! At `exact` a point is proved to be a solution by Newton's test where that applies, since it is far cheaper, and otherwise by
//! substituting its piece. Invariant: Newton's test is made again for all digits that are given out.

use super::separating_form::Extension;
use super::{Representation, Solved, solve};
use crate::error::{Error, ErrorKind, Result};
use crate::modular::{Settings, Solver, Verification};
use crate::numeric::{Choice, Located, Point, System, generators_of};
use crate::ops::Submodule;
use crate::runtime::{Context, Phase};
use std::sync::Arc;

pub struct Request {
    pub only_real: bool,
    pub digits: u32,
    pub embedding: Choice,
}

/// Points, with all that is needed for more digits.
#[derive(Clone)]
pub struct Enclosed {
    shared: Arc<(System, Extension)>,
    located: Located,
    /// For each piece, whether its points are still to be proved solutions.
    is_open: Vec<bool>,
    pub points: Vec<Point>,
}

impl Enclosed {
    /// Finds the digits, and says whether all points have passed their test.
    fn enclose(&mut self, solver: &mut Solver<'_>, digits: u32) -> Result<bool> {
        let (system, Extension { ring, equations, form }) = &*self.shared;
        let square = Vec::from_iter(equations[..equations.len() - 1].iter().filter(|it| !it.is_zero()));
        let needs_substitution = |&index: &usize| {
            let piece = &system.pieces[index];
            let has_rational = || system.rational_values(piece).iter().any(Option::is_some);
            self.is_open[index] && (square.len() != form.len() || piece.multiplicity > 1 || has_rational())
        };
        let mut substituted = Vec::from_iter((0..system.pieces.len()).filter(needs_substitution));
        loop {
            for index in substituted {
                if !solver.as_final_test(|solver| solver.vanish(ring, &system.pieces[index], equations))? {
                    return Ok(false);
                }
                self.is_open[index] = false;
            }
            solver.enter(Phase::Enclosing, 0, 0);
            let for_newton = |index: usize| self.is_open[index].then_some(&square[..]);
            match system.points(&mut self.located, digits, &for_newton, solver.context)? {
                Ok(points) => {
                    self.points = points;
                    return Ok(true);
                }
                Err(index) => substituted = vec![index],
            }
        }
    }

    /// The same points in the same order, with so many digits.
    pub fn refined(&self, digits: u32, settings: &Settings, context: Context<'_>) -> Result<Self> {
        let (shared, located, is_open) = (self.shared.clone(), self.located.clone(), self.is_open.clone());
        let mut refined = Self { shared, located, is_open, points: Vec::new() };
        let settings = &Settings { checkpoint: None, is_intermediate: true, ..settings.clone() };
        if refined.enclose(&mut Solver::new(&self.shared.0.field, settings, context), digits)? {
            return Ok(refined);
        }
        Err(Error::new(
            ErrorKind::Internal,
            "unlucky primes gave points that have only their first digits right; solve again",
        ))
    }
}

pub fn points(
    span: Submodule<'_>,
    request: &Request,
    settings: &Settings,
    context: Context<'_>,
) -> Result<Solved<Enclosed>> {
    let (field, generators) = (span.ring.field(), &generators_of(span.ring.field(), context)?);
    context.report(Phase::Enclosing, 0, 0);
    let embeddings = &System::embeddings(field, request.only_real, request.embedding.clone(), context)?;
    solve(span, settings, context, &|attempt, separated| {
        let Some(representation) = attempt.represent(separated)? else { return Ok(None) };
        if attempt.level == Verification::Proof && !attempt.passes(&representation)? {
            return Ok(None);
        }
        let Representation { extension, pieces } = representation;
        let _memory = context.reserve(pieces.iter().map(|piece| piece.bytes()).sum())?;
        let system = System {
            field: field.clone(),
            generators: generators.clone(),
            form: extension.form.clone(),
            pieces,
        };
        attempt.solver.enter(Phase::Enclosing, 0, 0);
        let located = system.locate(embeddings, context)?;
        let is_open = |index| attempt.level == Verification::Exact && located.has_points_on(index);
        let is_open = (0..system.pieces.len()).map(is_open).collect();
        let mut enclosed =
            Enclosed { shared: Arc::new((system, extension)), located, is_open, points: Vec::new() };
        Ok(enclosed.enclose(attempt.solver, request.digits)?.then_some(enclosed))
    })
}
