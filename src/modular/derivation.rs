//! Shows that a result lies in the input ideal, by checking over K every step of the trace that led to it.
//!
//! The polynomials on the way are lifted like any result. The early ones are short, and serve as inputs from then on, so
//! a step is replayed only modulo as many primes as it needs. Invariant: the lift is not trusted. If it goes wrong, the
//! derivation shows nothing.

use super::store::Identity;
use super::{Lift, Plan, Solver};
use crate::algebra::Polynomial;
use crate::error::{Error, Result};
use crate::f4::symbolic::index::Slot;
use crate::f4::trace::{Placement, Target, Trace, TracedMatrix};
use crate::f4::{Job, Provenance, Skeleton};
use crate::runtime::{Context, Memory, Phase};
use crate::tuning::exact_test::SHARE_TO_DROP;
use crate::tuning::f4::work;
use crate::verify::{Value, needed_results};
use rustc_hash::FxHashSet;
use std::borrow::Cow;

pub struct Derivation<'d> {
    job: &'d Job<'d>,
    plan: &'d Plan,
    pub provenance: &'d Provenance,
    /// By slot.
    values: Vec<Option<Value<'d>>>,
    /// The plan whose outputs are the slots that have no value yet, and its lift.
    lifting: Option<(Plan, Lift)>,
    /// Zero until it is known.
    work_of_test: u64,
    verdict: Option<bool>,
    /// That of the values and the plan, and that of the images.
    memory: Memory<'d>,
    images_memory: Memory<'d>,
    pub context: Context<'d>,
}

/// Where the terms of `element` lie in its slot; `None` if it is not on the skeleton.
fn place_element(plan: &Plan, index: usize, element: &Polynomial) -> Option<Placement> {
    let output = &plan.trace.outputs[index];
    let (mut expected, mut own) = (plan.skeleton.monomials_of(index), element.monomials());
    (element.is_monic() && expected.next() == own.next()).then_some(())?;
    let mut expected = expected.zip(&output.positions);
    let positions =
        own.map(|monomial| expected.find(|&(it, _)| it == monomial).map(|(_, &position)| position));
    Some(Placement { slot: output.slot, size: output.size, positions: positions.collect::<Option<_>>()? })
}

impl<'d> Derivation<'d> {
    /// `plan` must have a provenance. If `basis` is not its result, the derivation shows nothing.
    pub fn new(
        job: &'d Job<'d>,
        plan: &'d Plan,
        basis: &'d [Polynomial],
        context: Context<'d>,
    ) -> Result<Self> {
        let mut values: Vec<Option<Value>> = (0..plan.trace.slots).map(|_| None).collect();
        let outputs = plan.trace.outputs.len();
        let placed =
            context.map(basis.iter().enumerate().take(outputs), |(i, it)| Ok(place_element(plan, i, it)))?;
        let fits = basis.len() == outputs && placed.iter().all(Option::is_some);
        let of_inputs = job.polynomials.iter().zip(plan.trace.inputs.iter().cloned());
        let of_outputs =
            basis.iter().zip(placed).filter_map(|(element, placement)| Some((element, placement?)));
        for (polynomial, placement) in of_inputs.chain(of_outputs) {
            let slot = placement.slot;
            values[slot] = Some(Value { polynomial: Cow::Borrowed(polynomial), placement });
        }
        let provenance = plan.provenance.as_ref().expect("the plan was made by this process");
        let verdict = (!fits).then_some(false);
        Ok(Self {
            job,
            plan,
            provenance,
            values,
            lifting: None,
            work_of_test: 0,
            verdict,
            memory: context.reserve(0)?,
            images_memory: context.reserve(0)?,
            context,
        })
    }

    /// Whether the basis is shown to lie in the ideal of the generators that are [used](Self::uses), both over K and at
    /// the place of the run. If the solver's budget runs out, a later call goes on from there.
    pub fn holds(&mut self, solver: &mut Solver<'_>) -> Result<bool> {
        if self.verdict.is_none() {
            self.verdict = Some(self.lift(solver)? && self.test(solver)?);
            self.give_up();
        }
        Ok(self.verdict == Some(true))
    }

    /// Frees its memory. Unless it holds already, it shows nothing from then on.
    pub fn give_up(&mut self) {
        self.verdict.get_or_insert(false);
        (self.values, self.lifting) = (Vec::new(), None);
        self.memory.shrink(usize::MAX);
        self.images_memory.shrink(usize::MAX);
    }

    /// For each generator, whether a step reads it.
    pub fn uses(&self) -> Vec<bool> {
        let read: FxHashSet<Slot> = self.plan.trace.matrices.iter().flat_map(TracedMatrix::reads).collect();
        self.plan.trace.inputs.iter().map(|input| read.contains(&input.slot)).collect()
    }

    /// Says whether every slot that the test needs has a value.
    fn lift(&mut self, solver: &mut Solver<'_>) -> Result<bool> {
        if self.lifting.is_none() {
            let results = self.plan.trace.matrices.iter().flat_map(needed_results).map(|(target, _)| target);
            let whole = |Target { slot, size, len, .. }| Placement {
                slot,
                size,
                positions: (0..len).rev().collect(),
            };
            let wanted: Vec<_> =
                results.filter(|target| self.values[target.slot].is_none()).map(whole).collect();
            if wanted.is_empty() {
                return Ok(true);
            }
            self.memory.grow(self.plan.bytes())?;
            let plan = self.plan_for(wanted, self.plan.trace.matrices.clone(), solver)?;
            let mut lift = Lift::new(&plan, solver.checkpoint.clone());
            solver.add_saved_images(self.job, &plan, &mut lift)?;
            self.lifting = Some((plan, lift));
        }
        while let Some((plan, lift)) =
            self.lifting.as_mut().filter(|(plan, _)| !plan.trace.outputs.is_empty())
        {
            if lift.refutes_trace() {
                return Ok(false);
            }
            self.images_memory.resize(lift.bytes())?;
            solver.enter(Phase::Lift, lift.primes(), 0);
            let ready = if lift.primes() == 0 { 0 } else { lift.ready(plan, solver.context)? };
            if is_worth_dropping(plan, ready, lift.primes())
                && let Some(polynomials) = lift.first(ready, solver.field, plan, solver.context)?
            {
                self.take_in(polynomials, solver)?;
                continue;
            }
            let value = |input: &Placement| self.values[input.slot].as_ref().map(|it| &*it.polynomial);
            let inputs: Vec<_> = plan.trace.inputs.iter().filter_map(value).collect();
            solver.add_round(self.job, &inputs, plan, lift)?;
        }
        self.lifting = None;
        self.images_memory.resize(0)?;
        Ok(true)
    }

    /// Makes values of the first outputs of the lift, and goes on with the others.
    fn take_in(&mut self, polynomials: Vec<Polynomial>, solver: &mut Solver<'_>) -> Result<()> {
        let (mut plan, mut lift) = self.lifting.take().expect("the polynomials came from a lift");
        self.memory.grow(polynomials.iter().map(Polynomial::bytes).sum())?;
        lift.drop_first(polynomials.len(), &plan);
        let wanted = plan.trace.outputs.split_off(polynomials.len());
        for (polynomial, Placement { slot, size, .. }) in polynomials.into_iter().zip(plan.trace.outputs) {
            let placement =
                Placement { slot, size, positions: polynomial.monomials().map(|it| it[0]).collect() };
            self.values[slot] = Some(Value { polynomial: Cow::Owned(polynomial), placement });
        }
        let plan = self.plan_for(wanted, plan.trace.matrices, solver)?;
        solver.add_saved_images(self.job, &plan, &mut lift)?;
        self.lifting = Some((plan, lift));
        Ok(())
    }

    /// The plan that computes `wanted` from the values so far. A coefficient's position stands for its monomial.
    fn plan_for(
        &self,
        wanted: Vec<Placement>,
        mut matrices: Vec<TracedMatrix>,
        solver: &Solver<'_>,
    ) -> Result<Plan> {
        let is_wanted: FxHashSet<Slot> = wanted.iter().map(|output| output.slot).collect();
        matrices.retain(|traced| traced.writes().any(|slot| is_wanted.contains(&slot)));
        let mut seen: FxHashSet<Slot> = matrices.iter().flat_map(TracedMatrix::writes).collect();
        let read = matrices.iter().flat_map(TracedMatrix::reads).filter(|&slot| seen.insert(slot));
        let inputs = read.filter_map(|slot| Some(self.values[slot].as_ref()?.placement.clone())).collect();
        let skeleton = Skeleton {
            width: 1,
            monic: false,
            monomials: (0..wanted.iter().map(|output| output.size).max().unwrap_or(0)).collect(),
            supports: wanted.iter().map(|output| output.positions.clone()).collect(),
        };
        let trace = Trace::new(self.plan.trace.slots, inputs, matrices, wanted);
        let plan = Plan::new(self.job, self.plan.attempt, trace, skeleton, self.plan.route);
        let identity =
            solver.checkpoint.as_ref().map(|_| Identity::of_steps(self.job, &plan.trace, solver.context));
        Ok(Plan { identity: identity.transpose()?.map(Into::into).unwrap_or_default(), ..plan })
    }

    fn test(&mut self, solver: &mut Solver<'_>) -> Result<bool> {
        if self.work_of_test > solver.budget_left() {
            return Err(Error::over_budget());
        }
        let test = solver.exact_test(self.job.ring);
        let program = test.derivation(&self.plan.trace, &self.values)?;
        if !program.admits(self.provenance.place.prime()) {
            return Ok(false);
        }
        let pending = test.resume(program, solver)?;
        self.work_of_test = pending.work(self.plan.degree);
        solver.spend(self.work_of_test)?;
        solver.postpone(pending)?.map_or(Ok(true), |pending| test.passes(pending, solver))
    }
}

/// Whether the first outputs of a plan are all of them, or take much of the work of a further prime.
fn is_worth_dropping(plan: &Plan, count: usize, primes: usize) -> bool {
    let Some(next) = plan.trace.outputs.get(count) else { return true };
    let finished =
        plan.trace.matrices.iter().take_while(|traced| traced.writes().all(|slot| slot != next.slot));
    let replays: u64 = finished.map(|traced| traced.cost().work(plan.degree)).sum();
    let saved = replays + work::lifting(plan.offsets[count], 0);
    count > 0 && primes > 0 && saved as f64 >= SHARE_TO_DROP * plan.work_of_primes(0..1) as f64
}
