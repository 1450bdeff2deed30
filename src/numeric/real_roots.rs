//! Isolates the real roots of a real, square-free polynomial that does not vanish at zero, by bisection.
//!
//! An interval has an *expansion* of the polynomial on the disc of twice its size, in fixed point. As intervals shrink,
//! their expansions lose their high terms and their low bits, which go into a bound on the error. An interval ends when it is
//! shown to have no root, or when the linear term outweighs the later ones, and its disc has one.
//!
//! Invariant: on the unit disc, the polynomial times a function without zeros is the expansion plus a series whose
//! coefficients sum to at most the error. Its derivative is at most twice the degree times that.

use super::approximate::{Approximate, reserve};
use super::ball::{Ball, Complex};
use super::root::{Root, in_rounds};
use super::separation::{Isolation, Obstacle};
use super::size::Size;
use crate::arith::integer_polynomials::translated;
use crate::error::Result;
use crate::runtime::{Context, Memory};
use crate::tuning::solve::{GRAEFFE_STEPS, bits_in_expansion, first_precision, share_of_precision};
use rug::{Float, Integer};

/// The interval from (index − 1)·2^exponent to (index + 1)·2^exponent.
#[derive(Clone)]
struct Interval {
    index: Integer,
    exponent: i64,
}

struct Expansion {
    coefficients: Vec<Integer>,
    /// The error that came with the polynomial, and that of all cuts since.
    inherited: Size,
    cut: Size,
}

/// The numbers from one power of two to the next, of one sign.
struct Octave<'c> {
    whole: Interval,
    /// Where the last attempt had too few bits. All that lies before is done.
    stuck: Option<Interval>,
    precision: u32,
    slack: u32,
    /// Ascending, each with whether the polynomial rises there. One may come twice.
    roots: Vec<(Root, bool)>,
    obstacles: Vec<Obstacle>,
    memory: Memory<'c>,
}

impl Interval {
    fn point(&self, offset: f64) -> Complex {
        let mut point = Float::with_val(self.index.significant_bits() + 64, &self.index);
        point += offset;
        Complex::real(point << self.exponent as i32)
    }

    fn ends_before(&self, other: &Self) -> bool {
        self.point(1.0).re <= other.point(-1.0).re
    }
}

impl Expansion {
    /// That for an octave, in x over 8 times its unit 2^`exponent`. On the octave's disc x is from 1 to 5 units in size, so
    /// low terms that are small there go into the error, and the rest is divided by an even power of x.
    fn of_octave(f: &Approximate<'_>, exponent: i64) -> Self {
        let sizes_at = |exponent: i64| {
            Vec::from_iter(
                (0..).zip(&f.coefficients).map(|(power, it)| it.greatest().scaled(power * exponent)),
            )
        };
        let greatest = |sizes: &[Size]| sizes.iter().copied().fold(Size::ZERO, Size::max);
        let bits_for = |large_terms: usize| share_of_precision(f.precision(), large_terms, f.degree());
        let (at_two, at_one) = (sizes_at(exponent + 1), sizes_at(exponent));
        let least_large = greatest(&at_two).scaled(-64);
        let bits = bits_for(at_two.iter().filter(|&&it| it > least_large).count());
        let tolerance = greatest(&at_two).scaled(-bits);
        let (mut first, mut dropped) = (0, Size::ZERO);
        while let [a, b, _, _, ..] = at_one[first..]
            && (dropped + a + b).scaled(first as i64 + 2) < tolerance
        {
            (first, dropped) = (first + 2, dropped + a + b);
        }
        let at_eight = &sizes_at(exponent + 3)[first..];
        let top = greatest(at_eight);
        let large_terms = at_eight.iter().rposition(|&it| it > top.scaled(-64)).unwrap_or(0);
        let scale = bits_for(large_terms).max(bits) - top.exponent();
        let terms =
            || (0..).zip(&f.coefficients).skip(first).map(|(power, it)| (power * (exponent + 3) + scale, it));
        let rounded = |(shift, it): (i64, &Ball)| {
            let is_tiny = it.greatest().scaled(shift).exponent() < -1;
            (!is_tiny)
                .then(|| it.centre.re.clone() << shift as i32)
                .and_then(|it| it.to_integer())
                .unwrap_or_default()
        };
        let errors: Size = terms().map(|(shift, it)| it.radius.scaled(shift)).sum();
        let inherited = errors + Size::of_count(at_eight.len()) + dropped.scaled(3 * first as i64 + scale);
        let mut coefficients = Vec::from_iter(terms().map(rounded));
        while coefficients.len() > 2 && coefficients.pop_if(|it| it.is_zero()).is_some() {}
        Self { coefficients, inherited, cut: Size::ZERO }
    }

    fn error(&self) -> Size {
        (self.inherited + self.cut).up()
    }

    /// Puts (`centre` + 2u)/2^`shift` for the variable. That must take the unit disc into itself.
    fn zoom(&self, centre: i32, shift: usize, slack: u32, context: Context<'_>) -> Result<Self> {
        let degree = self.coefficients.len() - 1;
        let scaled = |(power, it): (usize, &Integer)| Integer::from(it << (shift * (degree - power)));
        let mut coefficients =
            translated(&Vec::from_iter(self.coefficients.iter().enumerate().map(scaled)), centre, context)?;
        coefficients.iter_mut().enumerate().for_each(|(power, it)| *it <<= power);
        let scale = (shift * degree) as i64;
        let mut zoomed =
            Self { coefficients, inherited: self.inherited.scaled(scale), cut: self.cut.scaled(scale) };
        zoomed.shorten(slack);
        Ok(zoomed)
    }

    fn shorten(&mut self, slack: u32) {
        let bits = |it: &Integer| i64::from(it.significant_bits());
        let top = self.coefficients.iter().map(bits).max().unwrap_or(0);
        let large_terms = self.coefficients.iter().rposition(|it| bits(it) + 64 >= top).unwrap_or(0);
        let noise = self.error().exponent() - 24 - i64::from(self.coefficients.len().ilog2());
        let dropped = (top - i64::from(bits_in_expansion(slack, large_terms))).max(noise).max(0);
        self.coefficients.iter_mut().for_each(|it| *it >>= dropped as usize);
        self.inherited = self.inherited.scaled(-dropped).up();
        self.cut = (self.cut.scaled(-dropped) + Size::of_count(2 * self.coefficients.len())).up();
        while self.coefficients.len() > 2
            && self.coefficients.pop_if(|it| it.significant_bits() <= 1).is_some()
        {}
        self.coefficients.resize(self.coefficients.len().max(2), Integer::new());
    }

    /// Whether the disc of radius 3/4 is shown to have no root: the constant term outweighs the others, perhaps only once
    /// the roots are squared, which cancels a steep slope (Graeffe). `sizes` are those of the coefficients.
    fn has_no_root(&self, sizes: &[Size]) -> bool {
        let radii = std::iter::successors(Some(Size::of_count(1)), |&power| Some(power * Size::new(0.75, 0)));
        let sizes = Vec::from_iter(sizes.iter().zip(radii).map(|(&size, power)| size * power));
        let norm: Size = sizes.iter().copied().sum();
        if sizes[0].scaled(24) < norm || self.error() >= sizes[0] {
            return false;
        }
        let signed = |(size, it): (&Size, &Integer)| {
            (*size / norm).to_f64() * if it.is_negative() { -1.0 } else { 1.0 }
        };
        let mut terms = Vec::from_iter(sizes.iter().zip(&self.coefficients).map(signed));
        // It covers the roundings in a term, and all that underflows or is dropped.
        let rounding = 4.0 * f64::EPSILON * (terms.len() + 4) as f64;
        while terms.pop_if(|it| it.abs() < f64::EPSILON / 4.0).is_some() {}
        let mut error = (self.error() / norm).up().to_f64() + rounding;
        for _ in 0..GRAEFFE_STEPS {
            let norm = terms.iter().map(|it| it.abs()).sum::<f64>() * (1.0 + rounding);
            if 2.0 * terms[0].abs() > 1.001 * (norm + error) {
                return true;
            }
            // The coefficients of p(x)·p(−x), which is even.
            let term = |k: usize| {
                let pairs = (2 * k).saturating_sub(terms.len() - 1)..terms.len().min(2 * k + 1);
                pairs.map(|j| terms[j] * terms[2 * k - j] * if j % 2 == 0 { 1.0 } else { -1.0 }).sum()
            };
            (terms, error) = (
                (0..terms.len()).map(term).collect(),
                1.001 * (2.0 * norm + error) * error + rounding * norm * norm,
            );
        }
        false
    }

    /// Its root, if the linear term outweighs the later ones.
    fn root(&self) -> f64 {
        let (slope, exponent) = self.coefficients[1].to_f64_exp();
        let ratio = |it: &Integer| {
            let (value, own) = it.to_f64_exp();
            value / slope * 2f64.powi((i64::from(own) - i64::from(exponent)).max(-2000) as i32)
        };
        let ratios = Vec::from_iter(self.coefficients.iter().map(ratio));
        (0..8).fold(0.0, |x, _| {
            let (value, slope) =
                ratios.iter().rev().fold((0.0, 0.0), |(value, slope), c| (value * x + c, slope * x + value));
            (x - value / slope).clamp(-0.9, 0.9)
        })
    }
}

/// What an expansion shows of its interval.
enum Verdict {
    NoRoot,
    OneRoot,
    TooCoarse,
    Open,
}

impl Expansion {
    fn bytes(&self) -> usize {
        self.coefficients.iter().map(|it| 32 + it.capacity() / 8).sum()
    }

    /// `degree` is that of the whole polynomial.
    fn verdict(&self, degree: usize) -> Verdict {
        let sizes = Vec::from_iter(self.coefficients.iter().map(Size::of_integer));
        let slope_error = self.error() * Size::of_count(2 * degree);
        let bend =
            sizes.iter().enumerate().skip(2).map(|(power, &it)| it * Size::of_count(power)).sum::<Size>();
        if sizes[1] > (bend + slope_error).scaled(4).up() {
            // By Rouché's theorem it then has a root within 0.89, or else none within 3/4.
            if sizes[0] > sizes[1] * Size::new(0.82, 0) { Verdict::NoRoot } else { Verdict::OneRoot }
        } else if self.has_no_root(&sizes) {
            Verdict::NoRoot
        } else if sizes.into_iter().sum::<Size>() < slope_error.scaled(10) {
            Verdict::TooCoarse
        } else {
            Verdict::Open
        }
    }
}

impl Octave<'_> {
    fn note_obstacle(&mut self, interval: &Interval) -> Result<()> {
        let obstacle = Obstacle::above(interval.point(0.0), Size::new(1.0, interval.exponent));
        self.memory.grow(obstacle.bytes())?;
        self.obstacles.push(obstacle);
        Ok(())
    }

    /// Goes on from left to right, and says whether it has come to the end.
    fn search(&mut self, f: &Approximate<'_>, context: Context<'_>) -> Result<bool> {
        let _memory = reserve(4 * f.degree(), f.precision() + 3 * f.degree() as u32, context)?;
        let whole = Expansion::of_octave(f, self.whole.exponent);
        let top = whole.zoom(self.whole.index.to_i32_wrapping(), 3, self.slack, context)?;
        let mut pending = vec![(self.whole.clone(), top.verdict(f.degree()), top, context.reserve(0)?)];
        while let Some((interval, verdict, expansion, _memory)) = pending.pop() {
            context.check()?;
            match verdict {
                Verdict::NoRoot => self.note_obstacle(&interval)?,
                Verdict::OneRoot => {
                    self.note_obstacle(&interval)?;
                    let territory =
                        Ball { centre: interval.point(0.0), radius: Size::new(2.0, interval.exponent) };
                    let root = Root::new(territory, interval.point(2.0 * expansion.root()), true);
                    self.roots.push((root, expansion.coefficients[1].is_positive()));
                }
                Verdict::TooCoarse => {
                    self.precision = f.precision();
                    let lacking = if expansion.inherited > expansion.cut {
                        &mut self.precision
                    } else {
                        &mut self.slack
                    };
                    *lacking = lacking.saturating_mul(2);
                    self.stuck = Some(interval);
                    return Ok(false);
                }
                Verdict::Open => {
                    for side in [1, -1] {
                        let half = Interval {
                            index: interval.index.clone() * 2 + side,
                            exponent: interval.exponent - 1,
                        };
                        if self.stuck.as_ref().is_some_and(|stuck| half.ends_before(stuck)) {
                            continue;
                        }
                        let zoomed = expansion.zoom(side, 2, self.slack, context)?;
                        // On the way into a cluster, most halves end at once. They must not pile up.
                        match zoomed.verdict(f.degree()) {
                            Verdict::NoRoot => self.note_obstacle(&half)?,
                            verdict => {
                                let memory = context.reserve(zoomed.bytes() + half.index.capacity() / 8)?;
                                pending.push((half, verdict, zoomed, memory));
                            }
                        }
                    }
                }
            }
        }
        Ok(true)
    }
}

/// The term that outweighs all others together on the circle of radius 2^`exponent`, if one does.
fn dominant_term(f: &Approximate<'_>, exponent: i64) -> Option<usize> {
    let sizes =
        Vec::from_iter((0..).zip(&f.coefficients).map(|(power, it)| it.greatest().scaled(power * exponent)));
    let top = (0..sizes.len()).reduce(|a, b| if sizes[a] < sizes[b] { b } else { a })?;
    let others: Size = sizes.iter().enumerate().filter(|&(power, _)| power != top).map(|(_, &it)| it).sum();
    (f.coefficients[top].least().scaled(top as i64 * exponent) > others.up()).then_some(top)
}

/// The k in a range for which a root may have a size from 2^(k−1) to 2^(k+2). A term that dominates on two circles does so
/// between them.
fn push_exponents(
    f: &Approximate<'_>,
    range: std::ops::Range<i64>,
    found: &mut Vec<i64>,
    context: Context<'_>,
) -> Result<()> {
    context.check()?;
    if range.is_empty()
        || dominant_term(f, range.start - 1).is_some_and(|it| dominant_term(f, range.end + 1) == Some(it))
    {
        return Ok(());
    }
    if range.start + 1 == range.end {
        found.push(range.start);
        return Ok(());
    }
    let middle = range.start + (range.end - range.start) / 2;
    push_exponents(f, range.start..middle, found, context)?;
    push_exponents(f, middle..range.end, found, context)
}

/// `at` gives the polynomial to a precision, and `first` is one at which its ends are known not to be zero.
pub fn isolate<'c>(
    first: &Approximate<'_>,
    at: &dyn Fn(u32) -> Result<Approximate<'c>>,
    context: Context<'c>,
) -> Result<Isolation> {
    let [least, greatest] = first.root_exponents();
    let mut exponents = Vec::new();
    push_exponents(first, least - 2..greatest + 2, &mut exponents, context)?;
    let octave = |(index, &exponent): (i32, &i64)| {
        Ok(Octave {
            whole: Interval { index: index.into(), exponent: exponent - 1 },
            stuck: None,
            precision: first_precision(first.degree()),
            slack: 96,
            roots: Vec::new(),
            obstacles: Vec::new(),
            memory: context.reserve(0)?,
        })
    };
    let negative = exponents.iter().rev().map(|it| (-3, it));
    let mut octaves: Vec<Octave> =
        negative.chain(exponents.iter().map(|it| (3, it))).map(octave).collect::<Result<_>>()?;
    in_rounds(
        octaves.iter_mut().collect(),
        |it| it.precision,
        at,
        |f, octave| octave.search(f, context),
        context,
    )?;
    let (mut roots, mut obstacles) = (Vec::new(), Vec::new());
    for octave in octaves {
        roots.extend(octave.roots);
        obstacles.extend(octave.obstacles);
    }
    // The polynomial rises and falls in turn at its roots.
    roots.dedup_by_key(|&mut (_, rises)| rises);
    Ok(Isolation {
        roots: roots.into_iter().map(|(root, _)| root).collect(),
        obstacles,
        least: Size::new(1.0, least),
    })
}
