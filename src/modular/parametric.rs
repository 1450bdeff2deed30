//! The loop for a ring with parameters. Each image is an interpolation, whose parts are lifted like any other polynomials.
//!
//! The vote, the modular test and the final test are the usual ones, at places that also have a point for the parameters.
//! Invariant: the terms of the parts are learnt from one prime, and a later one that has another ends the attempt.

use super::images::Image;
use super::modular_test::Tested;
use super::store::{Identity, Images};
use super::{Candidate, FinalTest, LIFTS_PER_TRACE, Lift, Plan, Solver};
use crate::algebra::{Algebra, Factored, Fraction, Polynomial, Ring};
use crate::arith::lanes::FactoredPrime;
use crate::error::{Error, ErrorKind, Result};
use crate::f4::trace::Trace;
use crate::f4::{Job, Rejection, Skeleton};
use crate::interpolation::{BlackBox, Coefficients, Interpolator, Part, Structure};
use crate::limits::{MAX_INTERPOLATED_DEGREE, too_large};
use crate::runtime::Phase;
use crate::tuning::lift::PRIMES_FOR_EACH_NEW_ONE;
use crate::tuning::parameters::{FIRST_SURVEY_POINTS, SHARE_OF_EXACT_ARITHMETIC, SURVEY_GROWTH};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// After so many unlucky primes in a row, what was learnt is doubted.
const MOST_DROPPED: usize = 32;

/// Where each part is among the polynomials that are lifted. Neighbours there should have like rational denominators.
fn order_of_lift(structure: &Structure) -> Vec<usize> {
    let factors = structure.factors.len();
    let mut order = Vec::from_iter(0..structure.parts());
    order[factors..].sort_by_key(|part| structure.denominator_of[part - factors]);
    order
}

fn skeleton_of(parts: &[Part], order: &[usize], parameters: usize) -> Skeleton {
    let mut skeleton = Skeleton { width: parameters + 1, ..Skeleton::default() };
    for &part in order {
        let first = (skeleton.monomials.len() / skeleton.width) as u32;
        skeleton.supports.push((first..first + parts[part].len() as u32).collect());
        skeleton
            .monomials
            .extend(parts[part].exponents.chunks(parameters).flat_map(|it| it.iter().chain(&[0])));
    }
    skeleton
}

/// The coordinates of the parts on the terms of the plan's skeleton.
fn laid_out(parts: &[Part], order: &[usize], factors: usize, plan: &Plan) -> Result<Vec<u32>, Rejection> {
    let (parameters, mut image) = (plan.skeleton.width - 1, Vec::new());
    for (element, &part) in order.iter().enumerate() {
        let own = &parts[part];
        let mut terms = own.exponents.chunks(parameters).zip(own.coordinates.chunks(plan.degree)).peekable();
        for (index, monomial) in plan.skeleton.monomials_of(element).enumerate() {
            match terms.next_if(|(own, _)| **own == monomial[..parameters]) {
                Some((_, coordinates)) => image.extend(coordinates),
                None if terms.peek().is_some_and(|(own, _)| **own > monomial[..parameters]) => break,
                // A factor that has lost its lead was scaled by another number.
                None if index == 0 && part < factors => return Err(Rejection::PivotVanished),
                None => image.resize(image.len() + plan.degree, 0),
            }
        }
        if terms.next().is_some() {
            return Err(Rejection::OffTrace);
        }
    }
    Ok(image)
}

impl<'a> Solver<'a> {
    /// [`Self::solve`] for a ring with these `parameters`.
    pub(super) fn solve_with_parameters(
        &mut self,
        job: &Job<'_>,
        parameters: &Ring,
        final_test: FinalTest<'_, 'a>,
    ) -> Result<Vec<Polynomial>> {
        let inputs = &Coefficients::new(job.polynomials, parameters.variable_count());
        let mut plan = self.plan(job, 0)?;
        loop {
            let _memory = self.context.reserve(plan.bytes())?;
            if let Some(result) = self.follow((job, parameters), &plan, inputs, final_test)? {
                return Ok(result);
            }
            plan = self.plan(job, plan.attempt + 1)?;
        }
    }

    /// The sparse route takes turns with the survey, and has one more before the interpolation. `None` if the plan is wrong.
    fn follow(
        &mut self,
        (job, parameters): (&Job<'_>, &Ring),
        plan: &Plan,
        inputs: &Coefficients<'_>,
        final_test: FinalTest<'_, 'a>,
    ) -> Result<Option<Vec<Polynomial>>> {
        self.enter(Phase::Learn, 0, 0);
        let black_box = BlackBox { kernel: self.kernel, trace: &plan.trace, inputs, context: self.context };
        let (mut most_points, mut dropped) = (FIRST_SURVEY_POINTS, 0);
        while dropped < MOST_DROPPED {
            let (field, root) = self.primes.narrow_place(job.polynomials, self.context)?;
            let interpolator = match Interpolator::new(black_box, (field, root), most_points) {
                Ok(Ok(interpolator)) => Some(interpolator),
                Ok(Err(Rejection::OffTrace)) => break,
                Ok(Err(_)) => {
                    (dropped, self.report.points_dropped) = (dropped + 1, self.report.points_dropped + 1);
                    continue;
                }
                Err(error) if error.is_over_budget() => None,
                Err(error) => return Err(error),
            };
            let work = interpolator
                .as_ref()
                .map_or((most_points * most_points) as u64, |it| it.cost(inputs.most_terms()).work(1));
            let algebra = Algebra::new(parameters, self.context);
            let share = work / SHARE_OF_EXACT_ARITHMETIC;
            if let Some(result) = self.by_sparse_route(job, plan, algebra, share.min(self.budget_left()))? {
                let candidate = Candidate { polynomials: &result, plan, primes: 0 };
                let is_right = matches!(
                    self.modular_test(job, plan, &Lift::new(plan, None), &result)?,
                    Tested::Passed(_)
                ) && self.passes_final_test(candidate, final_test)?;
                return Ok(is_right.then_some(result));
            }
            self.spend(share)?;
            if let Some(interpolator) = interpolator {
                let result = self.lift_parts((job, parameters), plan, &interpolator, final_test);
                self.report.points_dropped += interpolator.unlucky_points.load(Relaxed) as u64;
                return result;
            }
            if most_points > 2 * MAX_INTERPOLATED_DEGREE {
                return Err(too_large(
                    "the degree of a coefficient in the parameters",
                    MAX_INTERPOLATED_DEGREE,
                ));
            }
            most_points = (SURVEY_GROWTH * most_points).min(3 * MAX_INTERPOLATED_DEGREE);
            self.spend(plan.trace.cost().times(most_points as f64).work(1))?;
        }
        Ok(None)
    }

    /// With one parameter the primes fill the lanes, and with more the lines do.
    fn next_primes(&mut self, plan: &Plan, parameters: &Ring, so_far: usize) -> Result<Vec<FactoredPrime>> {
        let primes = match parameters.variable_count() {
            1 => self.choose_primes(plan, so_far)?.concat(),
            _ => self.primes.draw(1 + so_far / PRIMES_FOR_EACH_NEW_ONE, plan.cost, self.context)?,
        };
        self.spend(plan.work_of_lifting(so_far..so_far + primes.len()))?;
        self.enter(Phase::Replay, so_far, 0);
        Ok(primes)
    }

    /// `None` if the plan or what was learnt with it is wrong.
    fn lift_parts(
        &mut self,
        (job, parameters): (&Job<'_>, &Ring),
        plan: &Plan,
        interpolator: &Interpolator<'_>,
        final_test: FinalTest<'_, 'a>,
    ) -> Result<Option<Vec<Polynomial>>> {
        let (context, structure) = (self.context, &interpolator.structure);
        let order = &order_of_lift(structure);
        let of_parts = |skeleton| Plan::new(job, plan.attempt, Trace::default(), skeleton, plan.route);
        let mut parts_plan = Plan { cost: interpolator.cost(1), ..of_parts(Skeleton::default()) };
        let (mut lift, mut memory) = (None::<Lift>, context.reserve(0)?);
        let mut dropped = 0;
        while dropped < MOST_DROPPED {
            let primes = self.next_primes(&parts_plan, parameters, lift.as_ref().map_or(0, Lift::primes))?;
            let outcomes = interpolator.images(&primes, |cost| self.spend(cost.work(plan.degree)))?;
            if outcomes.iter().any(|outcome| matches!(outcome, Err(Rejection::OffTrace))) {
                self.report.primes_off_trace += 1;
                break;
            }
            let terms = |parts: &&Vec<Part>| parts.iter().map(Part::len).sum::<usize>();
            let Some(fullest) = outcomes.iter().flatten().max_by_key(terms) else {
                dropped += primes.len().min(4);
                self.report.primes_not_type_b += primes.len() as u64;
                self.primes.draw_from_all_classes();
                continue;
            };
            dropped = 0;
            let lift = match &mut lift {
                Some(lift) => lift,
                None => {
                    let most_terms = fullest.iter().map(Part::len).max().unwrap_or(1) as f64;
                    let lines = most_terms.powf(1.0 - 1.0 / parameters.variable_count() as f64);
                    let skeleton = skeleton_of(fullest, order, parameters.variable_count());
                    parts_plan = Plan { cost: interpolator.cost(lines as usize), ..of_parts(skeleton) };
                    lift.insert(self.resume_parts(job, structure, &mut parts_plan)?)
                }
            };
            let image = |(prime, outcome): (&FactoredPrime, Result<Vec<Part>, Rejection>)| {
                let outcome =
                    outcome.and_then(|parts| laid_out(&parts, order, structure.factors.len(), &parts_plan));
                Ok(Image::new(
                    &parts_plan,
                    (prime.field, prime.modulus.clone()),
                    prime.degrees().collect(),
                    outcome,
                ))
            };
            let images = Images { next_share: 0, images: context.map(primes.iter().zip(outcomes), image)? };
            self.add_images(job, &parts_plan, lift, images)?;
            memory.resize(parts_plan.bytes() + 4 * parts_plan.skeleton.monomials.len() + lift.bytes())?;
            if lift.refutes_trace() {
                break;
            }
            if lift.primes() == 0 {
                continue;
            }
            let Some(parts) = lift.reconstruct(self.field, &parts_plan, context)? else { continue };
            let _memory = context.reserve(parts.iter().map(Polynomial::bytes).sum())?;
            self.checkpoint.as_deref().map_or(Ok(()), |checkpoint| checkpoint.flush())?;
            let result =
                assemble((job.ring, Algebra::new(parameters, context)), plan, structure, order, parts)?;
            if let Tested::Failed = self.modular_test(job, plan, lift, &result)? {
                if lift.distrust() == LIFTS_PER_TRACE {
                    break;
                }
                continue;
            }
            let candidate = Candidate { polynomials: &result, plan, primes: lift.primes() };
            return Ok(self.passes_final_test(candidate, final_test)?.then_some(result));
        }
        Ok(None)
    }

    /// A lift with the images that the checkpoint has. They depend on the result alone, and not on the trace or the points.
    fn resume_parts(&mut self, job: &Job<'_>, structure: &Structure, plan: &mut Plan) -> Result<Lift> {
        if self.checkpoint.is_some() {
            let powers = structure.denominators.iter().flat_map(|powers| {
                [powers.len()]
                    .into_iter()
                    .chain(powers.iter().flat_map(|&(factor, exponent)| [factor, exponent as usize]))
            });
            let counts =
                [plan.attempt, structure.factors.len(), structure.denominators.len(), structure.parts()];
            let label = (counts.into_iter().chain(powers).chain(structure.denominator_of.iter().copied()))
                .chain(plan.offsets.iter().copied())
                .chain(plan.skeleton.monomials.iter().map(|&exponent| exponent as usize));
            plan.identity = Identity::of_sequel(job, &Vec::from_iter(label), self.context)?.into();
        }
        let mut lift = Lift::new(plan, self.checkpoint.clone());
        self.add_saved_images(job, plan, &mut lift)?;
        Ok(lift)
    }
}

/// The results, from their lifted parts.
fn assemble(
    (ring, algebra): (&Ring, Algebra<'_>),
    plan: &Plan,
    structure: &Structure,
    order: &[usize],
    lifted: Vec<Polynomial>,
) -> Result<Vec<Polynomial>> {
    let mut parts = Vec::from_iter(order.iter().zip(lifted));
    parts.sort_by_key(|(part, _)| **part);
    let mut parts = parts.into_iter().map(|(_, part)| Arc::new(part));
    let factors = Vec::from_iter(parts.by_ref().take(structure.factors.len()));
    if factors.iter().any(|factor| factor.is_zero()) {
        return Err(Error::new(ErrorKind::Internal, "a monic factor has come out as zero"));
    }
    let mut denominators = vec![Factored::default(); structure.denominators.len()];
    for (denominator, powers) in denominators.iter_mut().zip(&structure.denominators) {
        powers
            .iter()
            .try_for_each(|&(factor, exponent)| denominator.push(&factors[factor], exponent.into()))?;
    }
    let fraction =
        |(numerator, &own): (_, &usize)| Fraction { numerator, denominator: denominators[own].clone() };
    plan.with_fractions(ring, parts.zip(&structure.denominator_of).map(fraction).collect(), algebra)
}

impl Plan {
    /// The results, from the coefficients of all their tails.
    pub(super) fn with_fractions(
        &self,
        ring: &Ring,
        fractions: Vec<Fraction>,
        algebra: Algebra<'_>,
    ) -> Result<Vec<Polynomial>> {
        let (skeleton, mut fractions) = (&self.skeleton, fractions.into_iter());
        let element = |element| {
            let lead = skeleton.monic.then(|| Fraction::whole(algebra.one()));
            let terms = skeleton.monomials_of(element).zip(lead.into_iter().chain(fractions.by_ref()));
            Polynomial::from_fractions(ring, terms.collect(), algebra)
        };
        (0..skeleton.supports.len()).map(element).collect()
    }
}
