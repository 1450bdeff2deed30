//! The roots of several coprime, irreducible polynomials under one embedding, each with a disc that has none of the others.

use super::approximate::{Approximate, Powers};
use super::ball::{Ball, Complex, difference};
use super::root::{Root, in_rounds};
use super::size::{Rough, Size};
use super::{complex_roots, real_roots};
use crate::algebra::Polynomial;
use crate::error::Result;
use crate::runtime::Context;
use rug::Float;

/// Where other roots may be: within `radius` of the centre, but no nearer than `height` to a real number.
pub struct Obstacle {
    centre: Complex,
    rough: Rough,
    radius: Size,
    height: Size,
}

/// The roots of one polynomial that are wanted.
pub struct Isolation {
    pub roots: Vec<Root>,
    /// Each other root that is nearer to a real number than an eighth of its size has its real part in one of these.
    pub obstacles: Vec<Obstacle>,
    /// No other root is smaller.
    pub least: Size,
}

/// Gives an embedding to a precision.
pub type Embed<'e> = &'e (dyn Fn(u32) -> Result<Powers> + Sync);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Real,
    /// Of real polynomials, the real roots and those above the axis.
    Upper,
    All,
}

impl Obstacle {
    /// The roots whose real parts are within `radius` of `centre`, and which are at least so far from the axis.
    pub fn above(centre: Complex, radius: Size) -> Self {
        let centre = Complex { im: Float::new(1), ..centre };
        Self { height: radius, ..Self::of_root(Ball { centre, radius }) }
    }

    pub fn bytes(&self) -> usize {
        2 * size_of::<Self>() + (self.centre.re.prec() + self.centre.im.prec()) as usize / 8
    }

    fn of_root(Ball { centre, radius }: Ball) -> Self {
        Self { rough: centre.rough(), centre, radius, height: Size::ZERO }
    }

    fn distance(&self, other: &Self) -> Size {
        let between = difference((&self.centre, self.rough), (&other.centre, other.rough)).size();
        between.less(self.radius).max(self.height)
    }
}

impl Approximate<'_> {
    /// Every root is between these powers of two, by Fujiwara's bound. The ends must be known not to be zero.
    pub fn root_exponents(&self) -> [i64; 2] {
        let bound = |coefficients: &mut dyn Iterator<Item = &Ball>| {
            let lead = coefficients.next().map_or(0, |it| it.least().exponent());
            let root = |(it, k): (&Ball, i64)| (it.greatest().exponent() + 1 - lead).div_euclid(k) + 1;
            coefficients.zip(1..).map(root).max().unwrap_or(0) + 1
        };
        [-bound(&mut self.coefficients.iter()), bound(&mut self.coefficients.iter().rev())]
    }
}

/// A polynomial and its derivative.
pub fn with_derivative<'c>(
    polynomial: &Polynomial,
    powers: &Powers,
    context: Context<'c>,
) -> Result<[Approximate<'c>; 2]> {
    let f = Approximate::new(polynomial, powers, context)?;
    f.derivative().map(|derivative| [f, derivative])
}

fn isolate(
    polynomial: &Polynomial,
    embed: Embed<'_>,
    wanted: Wanted,
    context: Context<'_>,
) -> Result<Isolation> {
    let known = |roots| Isolation { roots, obstacles: Vec::new(), least: Size::HUGE };
    if polynomial.univariate_len() == 2 {
        let everywhere = Ball { centre: Complex::zero(64), radius: Size::HUGE };
        return Ok(known(vec![Root::new(everywhere, Complex::zero(64), wanted != Wanted::All)]));
    }
    let at = &|precision| Approximate::new(polynomial, &embed(precision)?, context);
    let mut first = at(128)?;
    while first.coefficients.iter().any(|it| it.radius.scaled(16) > it.centre.size()) {
        first = at(2 * first.precision())?;
    }
    match wanted {
        Wanted::Real => real_roots::isolate(&first, at, context),
        _ => complex_roots::isolate(first, at, wanted == Wanted::Upper, context).map(known),
    }
}

/// For each monic polynomial, its roots. The territory of each has no other root of any of them.
pub fn separate(
    polynomials: &[&Polynomial],
    embed: Embed<'_>,
    wanted: Wanted,
    context: Context<'_>,
) -> Result<Vec<Vec<Root>>> {
    let (mut roots, mut unwanted, mut least) = (Vec::new(), Vec::new(), Size::HUGE);
    for isolation in context.map(polynomials, |polynomial| isolate(polynomial, embed, wanted, context))? {
        // Each root has the radius that it must come down to.
        let with_target = |root: Root| {
            let target = root.territory.radius.min(root.estimate.centre.size()).scaled(-32);
            (root, if target.is_zero() { Size::new(1.0, -64) } else { target })
        };
        roots.push(Vec::from_iter(isolation.roots.into_iter().map(with_target)));
        unwanted.extend(isolation.obstacles);
        least = least.min(isolation.least);
    }
    let _memory = context.reserve(unwanted.iter().map(Obstacle::bytes).sum())?;
    loop {
        context.map(polynomials.iter().zip(&mut roots), |(polynomial, roots)| {
            let pending = roots.iter_mut().filter(|(root, target)| root.estimate.radius > *target).collect();
            let prepare = |precision| with_derivative(polynomial, &embed(precision)?, context);
            in_rounds(
                pending,
                |(root, _)| root.precision,
                prepare,
                |f, (root, target)| root.reach(f, *target),
                context,
            )
        })?;
        let all = Vec::from_iter(roots.iter().flatten().map(|(root, _)| root));
        let mirrored = all
            .iter()
            .filter(|root| wanted == Wanted::Upper && !root.is_real)
            .map(|it| it.estimate.conjugate());
        let known =
            Vec::from_iter(all.iter().map(|it| it.estimate.clone()).chain(mirrored).map(Obstacle::of_root));
        let rooms = context.map(0..all.len(), |index| {
            let (own, others) =
                (&known[index], known[..index].iter().chain(&known[index + 1..]).chain(&unwanted));
            let most = own.rough.size().scaled(-4).max(least.less(own.rough.size()));
            Ok(others.map(|other| other.distance(own)).fold(most, Size::min).down())
        })?;
        let mut are_apart = true;
        for ((root, target), &room) in roots.iter_mut().flatten().zip(&rooms) {
            if root.estimate.radius.scaled(8) >= room {
                are_apart = false;
                let known_bits = i64::from(root.precision / 4);
                *target = root.estimate.radius.scaled(-known_bits);
            }
        }
        if are_apart {
            let mut rooms = rooms.into_iter();
            let fence = |((root, _), radius): ((Root, Size), Size)| Root {
                territory: Ball { centre: root.estimate.centre.clone(), radius },
                ..root
            };
            return Ok(roots
                .into_iter()
                .map(|roots| roots.into_iter().zip(&mut rooms).map(fence).collect())
                .collect());
        }
    }
}
