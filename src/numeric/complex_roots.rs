//! Isolates all roots of a monic, square-free polynomial f that does not vanish at zero.
//!
//! With *nodes* b_i and the *weights* w_i = f(b_i)/∏(b_i − b_j), the roots are those of 1 + Σ w_i/(x − b_i). Aberth's
//! iteration runs on that equation in machine numbers, and its results are the next nodes (Bini and Robol 2014). By
//! Gerschgorin's theorem, discs of radius n·|w_i| about the nodes that do not meet have one root each.

use super::approximate::{Approximate, reserve};
use super::ball::{Ball, Complex, are_close, difference};
use super::root::Root;
use super::size::{Rough, Size};
use crate::error::Result;
use crate::runtime::Context;
use crate::tuning::solve::{SWEEPS_IN_ROUND, shared_precision};
use rug::Float;

struct Node {
    point: Complex,
    rough: Rough,
    /// That of f, until the node moves.
    value: Option<Ball>,
}

/// What the other nodes make of one.
struct Weight {
    weight: Rough,
    /// The distance to the nearest, and the radius of its disc.
    room: Size,
    radius: Size,
    /// Those whose rough values do not tell their differences, with the differences.
    close: Vec<(usize, Rough)>,
}

impl Weight {
    /// Whether its disc is so far from the others that Newton's iteration converges from the node.
    fn is_settled(&self, degree: usize) -> bool {
        self.radius * Size::of_count(16 * degree) < self.room
    }

    /// The differences between node `index` and each other one.
    #[inline]
    fn differences<'n>(
        &'n self,
        index: usize,
        nodes: &'n [Node],
    ) -> impl Iterator<Item = (usize, Rough)> + 'n {
        let (own, mut close) = (nodes[index].rough, self.close.iter().peekable());
        let others = nodes.iter().enumerate().filter(move |&(other, _)| other != index);
        others.map(move |(other, node)| {
            *close.next_if(|it| it.0 == other).unwrap_or(&(other, own - node.rough))
        })
    }
}

impl Node {
    fn new(point: Complex) -> Self {
        Self { rough: point.rough(), point, value: None }
    }

    fn moved(&self, offset: Rough, precision: u32) -> Self {
        let (mut point, [re, im]) = (self.point.widened(precision), offset.parts());
        point.add(&Complex { re, im });
        Self::new(point)
    }
}

/// On the circles that the Newton polygon gives (Bini 1996).
fn first_nodes(f: &Approximate<'_>) -> Vec<Node> {
    let heights = f.coefficients.iter().map(|it| it.greatest()).enumerate().filter(|(_, it)| !it.is_zero());
    let slope = |(i, a): (usize, f64), (j, b): (usize, f64)| (a - b) / (j - i) as f64;
    let mut hull: Vec<(usize, f64)> = Vec::new();
    for corner in heights.map(|(power, it)| (power, it.log10() * std::f64::consts::LOG2_10)) {
        while let [.., a, b] = hull[..]
            && slope(a, b) >= slope(b, corner)
        {
            hull.pop();
        }
        hull.push(corner);
    }
    let mut nodes = Vec::new();
    for edge in hull.windows(2) {
        let (count, logarithm) = (edge[1].0 - edge[0].0, slope(edge[0], edge[1]));
        for k in 0..count {
            // The offset keeps the nodes from sharing a symmetry of the roots.
            let angle = std::f64::consts::TAU * k as f64 / count as f64 + 0.7 + edge[0].0 as f64;
            let (radius, (sin, cos)) = ((logarithm - logarithm.floor()).exp2(), angle.sin_cos());
            let [re, im] = Rough::new(radius * cos, radius * sin, logarithm.floor() as i64).parts();
            nodes.push(Node::new(Complex { re, im }));
        }
    }
    nodes
}

fn weight(index: usize, nodes: &[Node], value: &Ball) -> Weight {
    let (own, mut close) = (&nodes[index], Vec::new());
    let (mut product, mut nearest) = (Rough::ONE, i64::MAX / 2);
    for (other, node) in nodes.iter().enumerate().filter(|&(other, _)| other != index) {
        let gap = difference((&own.point, own.rough), (&node.point, node.rough));
        close.extend(are_close(own.rough, own.rough - node.rough).then_some((other, gap)));
        (product, nearest) = (product * gap, nearest.min(gap.exponent()));
    }
    // The product errs by far less than a half.
    let radius = (Size::of_count(2 * nodes.len()) * value.greatest() / product.size()).up();
    let room = if product.is_zero() { Size::ZERO } else { Size::new(1.0, nearest).down() };
    Weight { weight: value.centre.rough() * product.inverse(), room, radius, close }
}

/// The next offset of a root from its node; `None` if rounding errors hide its error.
fn aberth_step(index: usize, nodes: &[Node], weights: &[Weight], offsets: &[Rough]) -> Option<Rough> {
    let offset = offsets[index];
    let (mut sum, mut slope, mut repulsion, mut largest) = (Rough::ONE, Rough::ZERO, Rough::ZERO, 0);
    for (other, gap) in weights[index].differences(index, nodes) {
        let to_node = gap + offset;
        let inverse = to_node.inverse();
        let term = weights[other].weight * inverse;
        (sum, slope, largest) = (sum + term, slope + term * inverse, largest.max(term.exponent()));
        if !offsets[other].is_zero() {
            repulsion = repulsion + (inverse - (to_node - offsets[other]).inverse());
        }
    }
    // The equation is taken times x − b_i, so that it has no pole at its own node.
    let value = offset * sum + weights[index].weight;
    let noise = (offset.exponent() + largest).max(weights[index].weight.exponent()) - 44;
    (value.exponent() > noise).then(|| offset - value * (sum - offset * slope + value * repulsion).inverse())
}

/// `at` gives the polynomial to a precision, and `first` is one at which its constant is known not to be zero. If it is
/// real, the roots below the real axis are left out.
pub fn isolate<'c>(
    first: Approximate<'c>,
    at: &dyn Fn(u32) -> Result<Approximate<'c>>,
    is_real: bool,
    context: Context<'c>,
) -> Result<Vec<Root>> {
    let (degree, mut nodes, mut f) = (first.degree(), first_nodes(&first), first);
    loop {
        let _memory = reserve(3 * degree, f.precision(), context)?;
        let value =
            |node: &Node| node.value.clone().map_or_else(|| f.value(&Ball::exact(node.point.clone())), Ok);
        let values = context.map(&nodes, value)?;
        let weights = context.map(0..degree, |index| Ok(weight(index, &nodes, &values[index])))?;
        let mut active = Vec::from_iter((0..degree).filter(|&index| !weights[index].is_settled(degree)));
        nodes.iter_mut().zip(values).for_each(|(node, value)| node.value = Some(value));
        if active.is_empty() {
            return Ok(nodes
                .into_iter()
                .zip(weights)
                .filter_map(|(node, it)| root(node, it, is_real, f.precision()))
                .collect());
        }
        if let Some(index) = weights.iter().position(|it| it.room.is_zero()) {
            let nudge = Rough::new(
                1.0,
                1.0,
                nodes[index].rough.exponent().max(-1 << 20) - i64::from(f.precision() / 2),
            );
            nodes[index] = nodes[index].moved(nudge, f.precision());
            continue;
        }
        let is_vague =
            |node: &Node| node.value.as_ref().is_some_and(|it| it.radius.scaled(48) > it.centre.size());
        if active.iter().any(|&index| is_vague(&nodes[index])) {
            f = at(shared_precision(f.precision() + f.precision() / 2))?;
            nodes.iter_mut().filter(|node| is_vague(node)).for_each(|node| node.value = None);
            continue;
        }
        let mut offsets = vec![Rough::ZERO; degree];
        for _ in 0..SWEEPS_IN_ROUND {
            let mut moving = Vec::new();
            for index in active {
                context.check()?;
                if let Some(offset) = aberth_step(index, &nodes, &weights, &offsets) {
                    offsets[index] = offset;
                    moving.push(index);
                }
            }
            active = moving;
        }
        for (node, offset) in nodes.iter_mut().zip(offsets).filter(|(_, offset)| !offset.is_zero()) {
            *node = node.moved(offset, f.precision());
        }
    }
}

/// If the disc of a real polynomial's root meets the axis, the conjugate root is in its territory, and so is the same.
fn root(Node { mut point, .. }: Node, weight: Weight, has_conjugates: bool, precision: u32) -> Option<Root> {
    let height = Complex::real(point.im.clone()).size();
    let is_real = has_conjugates && height.down() <= weight.radius;
    if is_real {
        point.im = Float::new(point.precision());
    }
    let territory = Ball { centre: point.clone(), radius: weight.room.scaled(-1) };
    let is_wanted = is_real || !has_conjugates || point.im.is_sign_positive();
    let estimate = Ball { centre: point, radius: weight.radius };
    is_wanted.then_some(Root { territory, estimate, is_real, precision })
}
