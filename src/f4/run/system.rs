//! Chooses how a job is run: the grading, the strategy, the route and the linear algebra.

use super::engine::Engine;
use super::f4::Strategy;
use super::{Count, Place, Provenance, Route, Run};
use crate::algebra::{MonomialOrder, homogeneous_grading};
use crate::arith::kernel::Kernel;
use crate::error::{Error, ErrorKind, Result};
use crate::f4::elimination::Eliminator;
use crate::f4::elimination::blocks::BlockEliminator;
use crate::f4::elimination::wide::WideEliminator;
use crate::f4::symbolic::meter::Meter;
use crate::f4::symbolic::pairs::Selection;
use crate::f4::symbolic::reducers::Reducers;
use crate::f4::symbolic::shape::Shape;
use crate::f4::{Goal, Job, Part};
use crate::runtime::Context;
use crate::tuning::f4::{DETOUR_ADVANTAGE, FIRST_ROUTE_BUDGET, ROUTE_BUDGET_GROWTH};
use std::sync::{Mutex, PoisonError};

/// A job, ready to be run at any place.
pub struct System<'a> {
    pub job: &'a Job<'a>,
    kernel: Kernel,
    /// The ring's order, with the grading that pairs are chosen by.
    order: MonomialOrder,
    strategy: Strategy,
    /// `None` until a run has found the better one.
    pub route: Option<Route>,
    /// The most work for a run whose route is known.
    pub budget: u64,
}

/// Where to run a job, and what is wanted of it.
#[derive(Clone, Copy)]
pub struct Request {
    pub place: Place,
    /// A second place of the same width, which shares the symbolic work.
    pub control: Option<Place>,
    pub is_traced: bool,
}

pub struct Runs {
    pub first: Run,
    /// `None` if the second place went another way than the first. It then needs a run of its own.
    pub control: Option<Run>,
    pub route: Route,
}

/// One try at a run.
#[derive(Clone, Copy)]
struct Attempt {
    request: Request,
    route: Route,
}

/// How far the direct route has come.
struct Turns {
    /// That of its last turn.
    budget: u64,
    outcome: Option<Result<Runs>>,
}

impl<'a> System<'a> {
    pub fn new(job: &'a Job<'a>, kernel: Kernel, route: Option<Route>) -> Self {
        let Job { ring, polynomials, .. } = *job;
        let own_grading = || ring.order().grading().to_vec();
        let is_module = polynomials.iter().any(|polynomial| polynomial.rank() > 0);
        // With a grading that the order refines, or that the input respects, F4 needs no help.
        let suited_grading = match job.goal {
            Goal::Basis(_) | Goal::Border { .. } if ring.order().truncation().is_none() => {
                ring.order().refined_grading(is_module).or_else(|| homogeneous_grading(ring, polynomials))
            }
            _ => Some(own_grading()),
        };
        let strategy = if suited_grading.is_some() { Strategy::Normal } else { Strategy::Sugar };
        let route = if suited_grading.is_some() { Some(Route::Direct) } else { route };
        let grading = suited_grading.unwrap_or_else(own_grading);
        let order = match ring.order().truncation() {
            Some(bound) => ring.order().truncated(grading, bound),
            None => MonomialOrder::from_criteria(ring.order().criteria().to_vec(), grading),
        };
        Self { job, kernel, order, strategy, route, budget: u64::MAX }
    }

    /// Runs the job at places that divide no denominator.
    pub fn run(&self, request: Request, context: Context<'_>) -> Result<Runs> {
        let Some(route) = self.route else { return self.run_both_routes(request, context) };
        self.run_route(route, request, context)
    }

    fn run_route(&self, route: Route, request: Request, context: Context<'_>) -> Result<Runs> {
        self.attempt(Attempt { request, route }, Meter::new(context, self.budget))?
            .ok_or_else(Error::over_budget)
    }

    /// The routes take turns with growing budgets, and the first to finish is returned.
    fn run_both_routes(&self, request: Request, context: Context<'_>) -> Result<Runs> {
        match context.tentatively(|| self.take_turns(request, context)) {
            // The detour can pass the limits on exponents and on memory where the basis does not.
            Err(error) if matches!(error.kind(), ErrorKind::TooLarge | ErrorKind::MemoryLimit) => {
                self.run_route(Route::Direct, request, context)
            }
            outcome => outcome,
        }
    }

    /// The direct route starts afresh each time, and the detour waits for it where it is.
    fn take_turns(&self, request: Request, context: Context<'_>) -> Result<Runs> {
        // Other threads of the detour may wait for a turn to end, so it must not wait for them.
        let direct = |budget| {
            let outcome =
                self.attempt(Attempt { request, route: Route::Direct }, Meter::new(context.alone(), budget));
            // It would have more memory without the detour's.
            outcome
                .transpose()
                .filter(|it| it.as_ref().err().is_none_or(|it| it.kind() != ErrorKind::MemoryLimit))
        };
        if let Some(outcome) = direct(FIRST_ROUTE_BUDGET) {
            return outcome;
        }
        let turns = Mutex::new(Turns { budget: FIRST_ROUTE_BUDGET, outcome: None });
        let extension = |spent: u64| {
            let mut turns = turns.lock().unwrap_or_else(PoisonError::into_inner);
            while turns.outcome.is_none() && spent > turns.budget.saturating_mul(DETOUR_ADVANTAGE) {
                turns.budget = turns.budget.saturating_mul(ROUTE_BUDGET_GROWTH);
                turns.outcome = direct(turns.budget);
            }
            turns.outcome.is_none().then(|| turns.budget.saturating_mul(DETOUR_ADVANTAGE))
        };
        let meter = Meter::new(context, 0).extended_by(&extension);
        let detour = self.attempt(Attempt { request, route: Route::Detour }, meter).transpose();
        let direct = turns.into_inner().unwrap_or_else(PoisonError::into_inner).outcome;
        direct.or(detour).expect("only the end of the direct route stops the detour")
    }

    /// `None` if the budget runs out.
    fn attempt(&self, attempt: Attempt, meter: Meter<'_>) -> Result<Option<Runs>> {
        let context = meter.context;
        let narrow = |field| BlockEliminator::new(field, self.kernel, context);
        match (attempt.request.place, attempt.request.control) {
            (Place::Narrow { field, .. }, Some(Place::Narrow { field: second, .. })) => {
                let first = narrow(field);
                let control = first.for_another(second);
                self.attempt_with(first, Some(control), attempt, meter)
            }
            (Place::Wide { field, .. }, Some(Place::Wide { field: second, .. })) => self.attempt_with(
                WideEliminator::new(field),
                Some(WideEliminator::new(second)),
                attempt,
                meter,
            ),
            (Place::Narrow { field, .. }, _) => self.attempt_with(narrow(field), None, attempt, meter),
            (Place::Wide { field, .. }, _) => {
                self.attempt_with(WideEliminator::new(field), None, attempt, meter)
            }
        }
    }

    fn attempt_with<E: Eliminator>(
        &self,
        eliminator: E,
        control: Option<E>,
        attempt: Attempt,
        meter: Meter<'_>,
    ) -> Result<Option<Runs>> {
        let mut engine = Engine::new(
            self.job.ring.variable_count(),
            eliminator,
            control,
            meter,
            attempt.request.is_traced,
        )?;
        match self.reach_goal(&mut engine, attempt) {
            Err(_) if engine.meter.exhausted() => Ok(None),
            result => result.map(Some),
        }
    }

    fn reach_goal(&self, engine: &mut Engine<'_, impl Eliminator>, attempt: Attempt) -> Result<Runs> {
        let Request { place, control, .. } = attempt.request;
        let inputs = self.job.polynomials.iter().map(|polynomial| engine.load(polynomial, place, control));
        let inputs: Vec<Shape> = inputs.collect::<Result<_>>()?;
        let (results, count) = match self.job.goal {
            Goal::Basis(ref part) => self.reduced_basis(engine, &inputs, part, attempt.route)?,
            Goal::Border { is_whole } => {
                let (mut basis, _) = self.reduced_basis(engine, &inputs, &Part::default(), attempt.route)?;
                basis.extend(engine.border(&self.order, &basis, is_whole)?);
                (basis, Count::Nothing)
            }
            Goal::NormalForms { basis } => {
                let (basis, dividends) = inputs.split_at(basis);
                let basis = with_leads(engine, &self.order, basis)?;
                (self.remainders(engine, &basis, dividends)?, Count::Nothing)
            }
            Goal::LocalChange { bound } => {
                let variables = self.job.ring.variable_count();
                let from = &MonomialOrder::negative_degrevlex(variables).truncated(vec![1; variables], bound);
                let basis = with_leads(engine, from, &inputs)?;
                (engine.change_local_order(from, &basis, &self.order)?, Count::Nothing)
            }
            Goal::Cofactors { generators, first_tag } => {
                let (generators, dividends) = inputs.split_at(generators);
                engine.first_tag = Some(first_tag);
                // Reducing by elements whose degree fell would make the cofactors grow with every step.
                let (basis, _) = engine.minimal_basis_by_homogenising(&self.order, generators, None)?;
                (self.remainders(engine, &basis, dividends)?, Count::Nothing)
            }
        };
        let trace = engine.take_trace(&inputs, &results);
        if let Some(trace) = &trace {
            debug_assert!(trace.is_well_formed(self.job.polynomials, engine.meter.context)?);
        }
        let unload = |(eliminator, place)| {
            engine.unload(
                eliminator,
                place,
                &results,
                matches!(self.job.goal, Goal::Basis(_) | Goal::Border { .. } | Goal::LocalChange { .. }),
            )
        };
        let trace = trace.map(|trace| (trace, Provenance { place, work: engine.meter.spent(), count }));
        let first = Run { trace, ..unload((&engine.eliminator, place))? };
        let control = engine.control.as_ref().zip(control).map(unload).transpose()?;
        Ok(Runs { first, control, route: attempt.route })
    }

    fn reduced_basis(
        &self,
        engine: &mut Engine<'_, impl Eliminator>,
        generators: &[Shape],
        part: &Part,
        route: Route,
    ) -> Result<(Vec<Shape>, Count)> {
        let (mut basis, count) = match route {
            Route::Direct => {
                let basis = engine.minimal_basis(&self.order, generators, self.strategy, None)?;
                (basis.elements, if basis.is_counted { Count::RegularSequence } else { Count::Nothing })
            }
            Route::Detour => engine.minimal_basis_by_detour(&self.order, generators)?,
        };
        let monomials = &engine.shapes.monomials;
        basis.retain(|element| part.holds(monomials.exponents(element.leading()), monomials.variables()));
        Ok((engine.interreduce(&self.order, basis)?, count))
    }

    fn remainders(
        &self,
        engine: &mut Engine<'_, impl Eliminator>,
        basis: &[Shape],
        dividends: &[Shape],
    ) -> Result<Vec<Shape>> {
        let reducers = Reducers::new(&engine.shapes.monomials, basis);
        engine.normal_forms(&self.order, &reducers, Selection::of_rows(dividends.iter().copied()))
    }
}

/// A reduced basis, ascending. This changes no coefficient, but gives the elements leads and merged supports.
fn with_leads(
    engine: &mut Engine<'_, impl Eliminator>,
    order: &MonomialOrder,
    basis: &[Shape],
) -> Result<Vec<Shape>> {
    let echelon =
        engine.echelon(order, &Reducers::default(), &[Selection::of_rows(basis.iter().copied())])?;
    Ok(echelon.iter().rev().map(|element| element.shape).collect())
}
