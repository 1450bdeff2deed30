//! One root of a square-free polynomial, and Newton's iteration on it.
//!
//! Invariant: the polynomial has just this root in its territory, and the iteration from the estimate converges to it.

use super::approximate::Approximate;
use super::ball::{Ball, Complex};
use super::size::Size;
use crate::error::Result;
use crate::runtime::Context;
use crate::tuning::solve::shared_precision;

/// From a territory's centre, every step at least halves the error, and soon squares it.
const MOST_STEPS: usize = 64;

#[derive(Clone, Debug)]
pub struct Root {
    pub territory: Ball,
    /// It holds the root. The centre is real if the root is.
    pub estimate: Ball,
    pub is_real: bool,
    /// That at which to work on it next.
    pub precision: u32,
}

impl Root {
    pub fn new(territory: Ball, start: Complex, is_real: bool) -> Self {
        let estimate =
            Ball { radius: (territory.radius + start.minus(&territory.centre).size()).up(), centre: start };
        Self { territory, estimate, is_real, precision: 128 }
    }

    /// Iterates as far as the precision of `f` allows, unless the radius is below `enough` before.
    pub fn polish(&mut self, [f, derivative]: &[Approximate<'_>; 2], enough: Size) -> Result<()> {
        let mut point = self.estimate.centre.widened(f.precision());
        for _ in 0..MOST_STEPS {
            if self.estimate.radius <= enough {
                break;
            }
            let at = Ball::exact(point);
            let (value, slope) = (f.value(&at)?, derivative.value(&at)?);
            if slope.least() <= slope.radius.scaled(3) {
                break;
            }
            // Some root is within the degree times Newton's step.
            let radius = (Size::of_count(f.degree()) * value.greatest() / slope.least()).up();
            let estimate = Ball { centre: at.centre.clone(), radius };
            if radius < self.estimate.radius && self.territory.holds(&estimate) {
                self.estimate = estimate;
            }
            if value.centre.size() <= value.radius.scaled(3) {
                break;
            }
            point = at.centre;
            point.add(&value.centre.times(&slope.centre.inverse()).negated());
        }
        Ok(())
    }

    /// Says whether the radius has come down to `target`, and otherwise raises the precision.
    pub fn reach(&mut self, f: &[Approximate<'_>; 2], target: Size) -> Result<bool> {
        let before = self.estimate.radius;
        self.polish(f, target)?;
        let (radius, precision) = (self.estimate.radius, f[0].precision());
        if radius > target {
            self.precision = raised(precision, if radius < before { radius } else { Size::HUGE }, target);
        }
        Ok(radius <= target)
    }
}

/// What a precision should become, after it has given `radius` where `wanted` was needed.
pub fn raised(precision: u32, radius: Size, wanted: Size) -> u32 {
    let missing = radius.exponent().saturating_sub(wanted.exponent());
    let is_telling = radius < Size::HUGE && !wanted.is_zero();
    precision.saturating_add(if is_telling {
        u32::try_from(missing.max(0) + 32).unwrap_or(u32::MAX)
    } else {
        precision
    })
}

/// Applies `step` to each item until it returns `true`, and lets those that ask for about the same precision share what
/// `prepare` makes. A step that fails must raise its item's precision.
pub fn in_rounds<T: Send, P: Sync>(
    mut pending: Vec<&mut T>,
    precision: impl Fn(&T) -> u32,
    prepare: impl Fn(u32) -> Result<P>,
    step: impl Fn(&P, &mut T) -> Result<bool> + Sync,
    context: Context<'_>,
) -> Result<()> {
    while let Some(least) = pending.iter().map(|item| precision(item)).min() {
        let shared = shared_precision(least.min(1 << 30));
        let (now, later): (Vec<_>, Vec<_>) = pending.into_iter().partition(|item| precision(item) <= shared);
        let prepared = &prepare(shared)?;
        let failed = context.map(now, |item| Ok((!step(prepared, item)?).then_some(item)))?;
        pending = later.into_iter().chain(failed.into_iter().flatten()).collect();
    }
    Ok(())
}
