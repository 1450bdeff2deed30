//! The first look at a result: all its coefficients along one random line, at one place.
//!
//! Here the lanes hold eight points. Invariant: no degree is assumed, and points are added until every coefficient has some to spare.

use super::structure::{OnLine, Structure};
use super::{BlackBox, Substitution};
use crate::arith::field::prime::PrimeField;
use crate::arith::kernel::LANES;
use crate::arith::lanes::{Batch, FactoredPrime};
use crate::arith::univariate::geometric::{Nodes, entrywise};
use crate::arith::univariate::{div_rem, gcd_with_checks, mul};
use crate::error::{Error, Result};
use crate::f4::{Rejection, Replayer};
use crate::quotient::{Lanes, Vector};
use crate::tuning::parameters::more_points;
use rand::Rng;

/// A place as a prime of a batch, with the inputs there.
pub(super) struct Site {
    pub prime: FactoredPrime,
    pub residues: Vec<u32>,
}

impl Site {
    pub fn new(black_box: BlackBox<'_>, field: PrimeField, root: u32) -> Option<Self> {
        Some(Self {
            prime: FactoredPrime::of_place(field, root),
            residues: black_box.inputs.at_root(field, root)?,
        })
    }
}

impl BlackBox<'_> {
    pub(super) fn survey(
        self,
        site: &Site,
        most_points: usize,
        random: &mut impl Rng,
    ) -> Result<Result<Structure, Rejection>> {
        let (field, context) = (site.prime.field, self.context);
        let mut draw = || random.random_range(1..field.prime());
        // Parameter j is its slope times z + its offset.
        let (ratio, line) = (draw(), Vec::from_iter((0..self.inputs.parameters).map(|_| (draw(), draw()))));
        let primes = vec![site.prime.clone(); LANES];
        let batch = Batch::new(&primes);
        let replayer = &mut Replayer::new(self.kernel, &batch, self.trace.slots, context)?;
        let substitution = &self.inputs.substitution(&Vec::from_iter(0..line.len()), context)?;
        let terms = &substitution.start(
            &mut Lanes::new(self.kernel, replayer.elements(), context)?,
            &[&site.residues[..]; LANES],
        )?;

        let (mut values, mut found) = (vec![Vec::new(); self.len()], Vec::new());
        let (mut count, mut memory) = (0, context.reserve(0)?);
        while found.len() < values.len() {
            if count >= most_points {
                return Err(Error::over_budget());
            }
            let done = count;
            count = more_points(done).next_multiple_of(LANES);
            memory.resize(substitution.bytes() + 12 * count * values.len())?;
            let Some(nodes) = Nodes::new(field, ratio, count) else {
                return Ok(Err(Rejection::Inadmissible));
            };
            for points in nodes.powers[done..].chunks(LANES) {
                let value = |parameter: usize, lane: usize| {
                    let (slope, offset) = line[parameter];
                    (field, field.mul(slope, field.add(points[lane], offset)))
                };
                let outcome = self.push_values(replayer, (substitution, terms), value, &mut values);
                replayer.unless_all_rejected(outcome)?;
                if let Some(&rejection) = replayer.elements().rejections.iter().flatten().next() {
                    return Ok(Err(rejection));
                }
            }
            self.reconstruct(&nodes, &values, &mut found)?;
        }
        let parameters = line.iter().map(|&(_, offset)| vec![offset, 1]).collect();
        Structure::new(field, parameters, &found, context).map(Ok)
    }

    /// Appends the values of each coefficient at a point in each lane. They stay in Montgomery form, which only scales them.
    fn push_values(
        self,
        replayer: &mut Replayer<'_, '_>,
        (substitution, terms): (&Substitution, &Vector),
        value: impl Fn(usize, usize) -> (PrimeField, u32),
        values: &mut [Vec<u32>],
    ) -> Result<()> {
        let mut lanes = Lanes::new(self.kernel, replayer.elements(), self.context)?;
        let mut left = terms.clone();
        for level in &substitution.levels {
            left = level.substitute(&mut lanes, &left, |lane| value(level.parameter, lane))?;
        }
        let entries = self.inputs.finish(&mut lanes, left)?;
        drop(lanes);
        self.inputs.load(replayer, &self.trace.inputs, &entries)?;
        replayer.run(self.trace, |coefficient, _, residues| values[coefficient].extend(residues.0))
    }

    /// Goes on to the first coefficient that needs more points. Those of one result nearly share a denominator, so each is first
    /// multiplied by those before it.
    fn reconstruct(self, nodes: &Nodes, values: &[Vec<u32>], found: &mut Vec<OnLine>) -> Result<()> {
        let (field, mut end) = (nodes.field, 0);
        for output in &self.trace.outputs {
            end += output.positions.len();
            let (mut common, mut common_values) = (vec![1], vec![1; nodes.len()]);
            while found.len() < end {
                let own = &values[found.len()];
                let mut fraction = nodes.reconstruct(&entrywise(field, own, &common_values), self.context)?;
                if fraction.as_ref().is_none_or(|[_, new]| common.len() + new.len() > nodes.len())
                    && common.len() > 1
                {
                    (common, common_values) = (vec![1], vec![1; nodes.len()]);
                    fraction = nodes.reconstruct(own, self.context)?;
                }
                let Some([numerator, new]) = fraction else { return Ok(()) };
                if new.len() > 1 {
                    common = mul(field, &common, &new);
                    common_values = nodes.evaluate(&common, self.context)?;
                }
                let cancelled = gcd_with_checks(field, &numerator, &common, || self.context.check())?;
                let numerator_degree = numerator.len().saturating_sub(cancelled.len());
                found.push(OnLine { numerator_degree, denominator: div_rem(field, &common, &cancelled).0 });
            }
        }
        Ok(())
    }
}
