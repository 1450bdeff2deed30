//! The points of a rational univariate representation, to any number of digits.
//!
//! Invariant: the separating form takes a point's enclosure into the territory of its root. So no other point is in it.

use super::approximate::{Approximate, Powers};
use super::ball::{Ball, Complex};
use super::decimal::{Decimal, last_place, tolerance};
use super::embedding::{Choice, Embedding};
use super::newton::Square;
use super::root::{Root, in_rounds, raised};
use super::separation::{Wanted, separate, with_derivative};
use super::size::Size;
use crate::algebra::{NumberField, Polynomial};
use crate::error::{Error, ErrorKind, Result};
use crate::quotient::Piece;
use crate::runtime::Context;
use rug::{Integer, Rational};

/// Newton's test is tried with the coordinates known to so many bits beyond their digits, in turn.
const BITS_FOR_NEWTON: [i64; 3] = [48, 256, 1024];

/// No larger power of a coordinate is put into Newton's test, so that none leaves the range of MPFR.
const GREATEST_EXPONENT_FOR_NEWTON: i64 = 1 << 24;

pub struct System {
    pub field: NumberField,
    /// The field's generators, as constants.
    pub generators: Vec<Polynomial>,
    /// The coefficients of the linear form that is the pieces' variable.
    pub form: Vec<i64>,
    /// Their polynomials are irreducible and distinct.
    pub pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
pub struct Point {
    pub multiplicity: usize,
    pub is_real: bool,
    /// Those of the generators, and then those of the variables.
    pub values: Vec<Decimal>,
}

/// The roots under one embedding, by piece.
#[derive(Clone, Debug)]
struct Fibre {
    embedding: Embedding,
    /// Whether it stands for the conjugate embedding too.
    is_mirrored: bool,
    roots: Vec<Vec<Root>>,
}

/// The points that are wanted, each known well enough to be told from the others.
#[derive(Clone, Debug)]
pub struct Located(Vec<Fibre>);

impl Located {
    pub fn has_points_on(&self, piece: usize) -> bool {
        self.0.iter().any(|fibre| !fibre.roots[piece].is_empty())
    }
}

pub struct Embeddings {
    list: Vec<Embedding>,
    /// The roots that are wanted under a real one.
    of_real: Wanted,
    /// Whether each of the others stands for its conjugate too.
    are_mirrored: bool,
}

/// A point whose digits are being found.
struct Progress<'r> {
    root: &'r mut Root,
    /// The failures of Newton's test.
    failures: usize,
    values: Vec<Decimal>,
}

/// A piece under an embedding, to one precision.
struct Prepared<'c> {
    polynomial: [Approximate<'c>; 2],
    /// None for a rational coordinate.
    numerators: Vec<Option<Approximate<'c>>>,
    square: Option<Square<'c>>,
}

/// The value of a variable, if it is the same rational number at all roots: its numerator is then that times the derivative.
fn rational_value(polynomial: &Polynomial, numerator: &Polynomial, degree: usize) -> Option<Rational> {
    if numerator.is_zero() {
        return Some(Rational::new());
    }
    let terms = polynomial.monomials().take_while(|monomial| monomial[0] > 0);
    if !terms.map(|monomial| monomial[0] - 1).eq(numerator.monomials().map(|monomial| monomial[0])) {
        return None;
    }
    let value = Rational::from(numerator.coordinate(0, 0)) / polynomial.monomial(0)[0];
    let is_multiple = |term: usize, power| {
        let ((a, b), (c, d)) = (numerator.coordinate(term, power), polynomial.coordinate(term, power));
        Integer::from(a * d) * value.denom()
            == Integer::from(b * c) * value.numer() * polynomial.monomial(term)[0]
    };
    (0..numerator.len()).all(|term| (0..degree).all(|power| is_multiple(term, power))).then_some(value)
}

impl System {
    /// For each variable, its value on the piece if that is rational. An irreducible piece has it at all points or none.
    pub fn rational_values(&self, piece: &Piece) -> Vec<Option<Rational>> {
        piece.numerators.iter().map(|it| rational_value(&piece.polynomial, it, self.field.degree())).collect()
    }

    /// The embeddings that fit the choice, as far as they can have points that are wanted. A radical that it leaves open
    /// has its principal value.
    pub fn embeddings(
        field: &NumberField,
        only_real: bool,
        mut choice: Choice,
        context: Context<'_>,
    ) -> Result<Embeddings> {
        choice.resize(field.generators().len(), None);
        let principal = field.radicals().into_iter().flat_map(|it| &it.values);
        for (chosen, value) in choice[field.declared_generators().len()..].iter_mut().zip(principal) {
            chosen.get_or_insert_with(|| value.clone());
        }
        let of_real = if only_real { Wanted::Real } else { Wanted::Upper };
        let is_open = choice.iter().all(Option::is_none);
        let mut list = if is_open {
            Embedding::all(field, of_real, context)?
        } else {
            Embedding::nearest(field, &choice, context)?
        };
        list.retain(|it| it.root.is_real || !only_real);
        // The variables may still be real there, so that no points would be a wrong answer to what was meant.
        if list.is_empty() && !is_open {
            let message = "real points are not supported where the field's generators or radicals are not real; ask for all points";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        Ok(Embeddings { list, of_real, are_mirrored: is_open })
    }

    /// Isolates the points.
    pub fn locate(&self, embeddings: &Embeddings, context: Context<'_>) -> Result<Located> {
        let polynomials = Vec::from_iter(self.pieces.iter().map(|piece| &piece.polynomial));
        let fibre = |embedding: Embedding| {
            let wanted = if embedding.root.is_real { embeddings.of_real } else { Wanted::All };
            let roots =
                separate(&polynomials, &|precision| embedding.powers(precision, context), wanted, context)?;
            Ok(Fibre { is_mirrored: embeddings.are_mirrored && !embedding.root.is_real, embedding, roots })
        };
        context.map(embeddings.list.clone(), fibre).map(Located)
    }

    fn generator_values(
        &self,
        embedding: &Embedding,
        digits: u32,
        context: Context<'_>,
    ) -> Result<Vec<Decimal>> {
        let coarsest =
            embedding.root.territory.radius / Size::of_integer(&self.field.primitive_weight()).scaled(3);
        let value = |generator: &Polynomial| {
            if generator.numerators().iter().skip(1).all(Integer::is_zero) {
                let value =
                    if generator.is_zero() { Rational::new() } else { generator.coordinate(0, 0).into() };
                return Ok(Decimal::of_rational(&value, digits, coarsest));
            }
            let mut precision = 128;
            loop {
                let ball = embedding.powers(precision, context)?.coefficients(generator, context)?.remove(0);
                match place_of(&ball, digits, coarsest, 0) {
                    Ok(place) => return Ok(Decimal::of_ball(&ball, place)),
                    Err([radius, wanted]) => precision = raised(precision, radius, wanted),
                }
            }
        };
        self.generators.iter().map(value).collect()
    }

    /// The points, in an order that does not depend on `digits`. Newton's test is put to those of each piece for which
    /// `equations` gives any. If it fails, gives that piece instead.
    pub fn points<'e>(
        &self,
        located: &mut Located,
        digits: u32,
        equations: &(dyn Fn(usize) -> Option<&'e [&'e Polynomial]> + Sync),
        context: Context<'_>,
    ) -> Result<std::result::Result<Vec<Point>, usize>> {
        let rational_values = context.map(&self.pieces, |piece| Ok(self.rational_values(piece)))?;
        let (mut points, mut memory) = (Vec::new(), context.reserve(0)?);
        for Fibre { embedding, is_mirrored, roots } in &mut located.0 {
            let count: usize = roots.iter().map(Vec::len).sum();
            memory.grow(
                (4 * count * (self.form.len() + self.generators.len()))
                    .saturating_mul(200 + 2 * digits as usize),
            )?;
            let generators = self.generator_values(embedding, digits, context)?;
            let by_piece = context.map(roots.iter_mut().enumerate(), |(index, roots)| {
                let (piece, rationals) = (&self.pieces[index], &rational_values[index][..]);
                let task =
                    Task { piece, rationals, form: &self.form, digits, equations: equations(index), context };
                Ok(task.values(embedding, roots)?.ok_or(index))
            })?;
            let mut own = Vec::new();
            for ((values, roots), piece) in by_piece.into_iter().zip(&*roots).zip(&self.pieces) {
                let values = match values {
                    Ok(values) => values,
                    Err(index) => return Ok(Err(index)),
                };
                for (values, root) in values.into_iter().zip(roots) {
                    let values = [&generators[..], &values].concat();
                    own.push((
                        root,
                        Point { multiplicity: piece.multiplicity, is_real: root.is_real, values },
                    ));
                }
            }
            let key = |root: &Root| {
                (!root.is_real, root.territory.centre.re.clone(), root.territory.centre.im.clone())
            };
            own.sort_by(|(a, _), (b, _)| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
            for (root, point) in own {
                let has_conjugate = *is_mirrored || embedding.root.is_real && !root.is_real;
                let values = has_conjugate.then(|| point.values.iter().map(Decimal::conjugate).collect());
                let conjugate = values.map(|values| Point { values, ..point });
                points.extend([point].into_iter().chain(conjugate));
            }
        }
        Ok(Ok(points))
    }
}

/// The place to which a ball is rounded, if it has `spare` bits more than that needs. Otherwise, a radius that it has and the
/// one that it should have.
fn place_of(ball: &Ball, digits: u32, coarsest: Size, spare: i64) -> std::result::Result<i64, [Size; 2]> {
    let size = ball.centre.size();
    if ball.radius.scaled(8) >= size {
        return Err([Size::HUGE, size]);
    }
    let place = last_place(size, digits, coarsest);
    let wanted = tolerance(place).scaled(-spare);
    if ball.radius <= wanted { Ok(place) } else { Err([ball.radius, wanted]) }
}

/// The digits of the points of one piece.
struct Task<'t> {
    piece: &'t Piece,
    rationals: &'t [Option<Rational>],
    form: &'t [i64],
    digits: u32,
    equations: Option<&'t [&'t Polynomial]>,
    context: Context<'t>,
}

impl<'t> Task<'t> {
    /// `None` if Newton's test fails.
    fn values(&self, embedding: &Embedding, roots: &mut [Root]) -> Result<Option<Vec<Vec<Decimal>>>> {
        let mut points =
            Vec::from_iter(roots.iter_mut().map(|root| Progress { root, failures: 0, values: Vec::new() }));
        let prepare = |precision| self.prepare(&embedding.powers(precision, self.context)?);
        let step = |prepared: &Prepared<'_>, point: &mut Progress<'_>| self.step(prepared, point);
        in_rounds(points.iter_mut().collect(), |it| it.root.precision, prepare, step, self.context)?;
        Ok(points.into_iter().map(|it| (it.failures < BITS_FOR_NEWTON.len()).then_some(it.values)).collect())
    }

    fn prepare(&self, powers: &Powers) -> Result<Prepared<'t>> {
        let numerator = |(numerator, rational): (_, &Option<Rational>)| {
            rational.is_none().then(|| Approximate::new(numerator, powers, self.context)).transpose()
        };
        Ok(Prepared {
            polynomial: with_derivative(&self.piece.polynomial, powers, self.context)?,
            numerators: self.context.map(self.piece.numerators.iter().zip(self.rationals), numerator)?,
            square: self
                .equations
                .map(|equations| Square::new(equations, powers, self.context))
                .transpose()?,
        })
    }

    /// The greatest radius for a variable's enclosure.
    fn coarsest(&self, root: &Root, variable: usize) -> Size {
        let weight: Size = self.form.iter().map(|&it| Size::new(it as f64, 0)).sum();
        if self.form[variable] == 0 { Size::HUGE } else { root.territory.radius / weight.scaled(3) }
    }

    fn step(&self, prepared: &Prepared<'_>, point: &mut Progress<'_>) -> Result<bool> {
        let Progress { root, failures, values } = point;
        let (precision, mut balls) = (prepared.polynomial[0].precision(), Vec::new());
        let spare = if prepared.square.is_some() { BITS_FOR_NEWTON[*failures] } else { 0 };
        let mut inverse = None;
        values.clear();
        for (variable, (numerator, rational)) in prepared.numerators.iter().zip(self.rationals).enumerate() {
            let coarsest = self.coarsest(root, variable);
            let Some(numerator) = numerator else {
                values
                    .extend(rational.iter().map(|value| Decimal::of_rational(value, self.digits, coarsest)));
                continue;
            };
            if inverse.is_none() {
                root.polish(&prepared.polynomial, Size::ZERO)?;
                inverse = prepared.polynomial[1].value(&root.estimate)?.inverse();
            }
            let ball = inverse
                .as_ref()
                .map(|it| numerator.value(&root.estimate).map(|value| value.times(it)))
                .transpose()?;
            match ball
                .as_ref()
                .map_or(Err([Size::HUGE; 2]), |ball| place_of(ball, self.digits, coarsest, spare))
            {
                Ok(place) => balls.extend(ball.map(|ball| (ball, place))),
                Err([radius, wanted]) => {
                    root.precision = raised(precision, radius, wanted);
                    return Ok(false);
                }
            }
            values.extend(balls.last().map(|(ball, place)| Decimal::of_ball(ball, *place)));
        }
        let Some(square) = &prepared.square else { return Ok(true) };
        if self.is_solution(square, root, balls, spare)? {
            return Ok(true);
        }
        *failures += 1;
        root.precision = precision + BITS_FOR_NEWTON.get(*failures).map_or(0, |&bits| bits as u32);
        Ok(*failures == BITS_FOR_NEWTON.len())
    }

    /// Whether a solution lies within the tolerances of the balls, where the form has a value in the root's territory.
    fn is_solution(
        &self,
        square: &Square<'_>,
        root: &Root,
        balls: Vec<(Ball, i64)>,
        spare: i64,
    ) -> Result<bool> {
        let finest = balls.iter().map(|&(_, place)| tolerance(place)).fold(Size::HUGE, Size::min);
        let radius = balls.iter().map(|(it, _)| it.radius).fold(finest.scaled(-spare), Size::max).scaled(8);
        let point = Vec::from_iter(balls.into_iter().map(|(it, _)| Ball { centre: it.centre, radius }));
        let term = |(it, &coefficient): (&Ball, &i64)| {
            it.times(&Ball::of_integer(&coefficient.into(), it.centre.precision()))
        };
        let form = point
            .iter()
            .zip(self.form)
            .map(term)
            .fold(Ball::exact(Complex::zero(64)), |sum, it| sum.plus(&it));
        let inner = Ball { centre: root.territory.centre.clone(), radius: root.territory.radius.scaled(-2) };
        let degrees = self
            .equations
            .into_iter()
            .flatten()
            .flat_map(|it| it.monomials().map(|it| it.iter().copied().map(i64::from).sum()));
        let bits = point.iter().map(|it| it.greatest().exponent().abs() + 1).fold(0, i64::max);
        let is_in_range = bits.saturating_mul(degrees.fold(0, i64::max)) <= GREATEST_EXPONENT_FOR_NEWTON;
        Ok(radius <= finest && inner.holds(&form) && is_in_range && square.has_solution(&point, radius)?)
    }
}
