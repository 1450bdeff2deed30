//! Lays the residue fields of several primes across vector lanes: the paper's levels 2 and 3.
//!
//! A factor of f of degree e takes 2e−1 lanes, which hold an element's values at the points 0, …, 2e−2.
//! Sums of products can then be formed lane by lane; such a sum must be *settled* (interpolated, reduced
//! modulo the factor, evaluated again) before it is multiplied or tested. A linear factor is one lane and
//! needs no settling. Lanes are grouped in planes of eight, and a prime's lanes are consecutive.

use super::kernel::{FUSED, LANES, Moduli, Residues, Simd};
use super::prime_field::PrimeField;
use super::univariate::{div_rem, dot, inverse_mod, mul, mul_mod};
use std::ops::Range;

/// A prime, with the factorisation of the minimal polynomial modulo it.
#[derive(Clone, Debug)]
pub struct SplitPrime {
    pub field: PrimeField,
    /// f modulo p, monic and square-free.
    pub modulus: Vec<u32>,
    /// The monic factors. Each has 2·degree − 1 ≤ p, so that its points are distinct.
    pub factors: Vec<Vec<u32>>,
}

/// The lanes that a factor of this degree takes.
pub fn lanes_for(degree: usize) -> usize {
    2 * degree - 1
}

impl SplitPrime {
    pub fn lanes(&self) -> usize {
        self.degrees().map(lanes_for).sum()
    }

    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.factors.iter().map(|factor| factor.len() - 1)
    }
}

/// A block-diagonal linear map from lanes to lanes.
pub struct LaneMap {
    /// For each plane of the result: its first source lane, and a weight vector for each source lane.
    planes: Vec<(usize, Vec<Residues>)>,
}

impl LaneMap {
    fn new(planes: usize) -> Self {
        Self { planes: vec![(0, Vec::new()); planes] }
    }

    /// Sets the weights of lane `source` in the lanes from `first` on. Sources must come in ascending order.
    fn set(&mut self, source: usize, first: usize, weights: impl IntoIterator<Item = u32>) {
        for (lane, weight) in (first..).zip(weights) {
            let (start, columns) = &mut self.planes[lane / LANES];
            if columns.is_empty() {
                *start = source;
            }
            if columns.len() <= source - *start {
                columns.resize(source - *start + 1, Residues::default());
            }
            columns[source - *start].0[lane % LANES] = weight;
        }
    }

    /// One plane of the images of `N` elements, whose lanes lie in `sources`.
    #[inline(always)]
    pub fn apply<S: Simd, const N: usize>(
        &self,
        simd: S,
        plane: usize,
        moduli: &Moduli,
        sources: [&[[u32; LANES]]; N],
    ) -> [S::Vector; N] {
        let (start, columns) = &self.planes[plane];
        let mut lanes: [&[u32]; N] = [&[]; N];
        for n in 0..N {
            lanes[n] = &sources[n].as_flattened()[*start..][..columns.len()];
        }
        let mut sums = [simd.zero(); N];
        for (j, column) in columns.iter().enumerate() {
            let weights = simd.widen(column);
            for n in 0..N {
                sums[n] = simd.add(sums[n], simd.mul(weights, simd.factor(lanes[n][j])));
                if j % FUSED == FUSED - 1 {
                    sums[n] = simd.fold(sums[n], simd.load(&moduli.bounds));
                }
            }
        }
        for sum in &mut sums {
            *sum = moduli.reduce(simd, simd.fold(*sum, simd.load(&moduli.bounds)));
        }
        sums
    }
}

/// Primes that are worked on together.
pub struct Batch<'a> {
    pub primes: &'a [SplitPrime],
    /// The lanes of each prime.
    pub spans: Vec<Range<usize>>,
    /// The primes of each plane.
    pub moduli: Vec<Moduli>,
    /// From plain coordinates on 1, a, …, held in the first d lanes of each prime, to values.
    pub split: LaneMap,
    /// `None` when every factor is linear.
    pub settle: Option<LaneMap>,
    /// The inverse of `split`: Chinese remaindering for polynomials, the paper's Algorithm 1.
    pub join: LaneMap,
}

impl<'a> Batch<'a> {
    pub fn new(primes: &'a [SplitPrime]) -> Self {
        let planes = primes.iter().map(SplitPrime::lanes).sum::<usize>().div_ceil(LANES);
        let (mut split, mut settle, mut join) =
            (LaneMap::new(planes), LaneMap::new(planes), LaneMap::new(planes));
        let (mut spans, mut lane_primes) = (Vec::new(), Vec::new());
        for prime in primes {
            let (field, start) = (prime.field, lane_primes.len());
            let radix = field.reduce(1 << 32);
            for factor in &prime.factors {
                let (first, points) = (lane_primes.len(), lanes_for(factor.len() - 1));
                let cofactor = div_rem(field, &prime.modulus, factor).0;
                let inverse = inverse_mod(field, &div_rem(field, &cofactor, factor).1, factor);
                let inverse = inverse.expect("f is square-free");
                let powers = point_powers(field, points, factor.len() - 1, radix);
                for (lane, lagrange) in (first..).zip(lagrange_basis(field, points)) {
                    let residue = div_rem(field, &lagrange, factor).1;
                    settle.set(lane, first, powers.iter().map(|row| dot(field, 0, row, &residue)));
                    join.set(lane, start, mul(field, &mul_mod(field, &residue, &inverse, factor), &cofactor));
                }
                lane_primes.resize(first + points, field.prime());
            }
            Self::set_split(&mut split, prime, start);
            spans.push(start..lane_primes.len());
        }
        let linear = primes.iter().all(|prime| prime.degrees().all(|degree| degree == 1));
        lane_primes.resize(planes * LANES, 3);
        let moduli = lane_primes.as_chunks().0.iter().map(|&primes| Moduli::new(primes)).collect();
        Self { primes, spans, moduli, split, settle: (!linear).then_some(settle), join }
    }

    /// Sends each power of a to its remainders modulo the factors, and those to their values.
    fn set_split(split: &mut LaneMap, prime: &SplitPrime, start: usize) {
        let field = prime.field;
        let radix_squared = field.pow(2, 64);
        let powers: Vec<_> =
            prime.degrees().map(|e| point_powers(field, lanes_for(e), e, radix_squared)).collect();
        let mut remainders: Vec<Vec<u32>> =
            prime.degrees().map(|e| (0..e).map(|i| u32::from(i == 0)).collect()).collect();
        for source in start..start + prime.modulus.len() - 1 {
            let values = powers
                .iter()
                .zip(&remainders)
                .flat_map(|(rows, r)| rows.iter().map(|row| dot(field, 0, row, r)));
            split.set(source, start, values);
            for (remainder, factor) in remainders.iter_mut().zip(&prime.factors) {
                remainder.rotate_right(1);
                let top = field.neg(std::mem::take(&mut remainder[0]));
                remainder.iter_mut().zip(factor).for_each(|(r, &c)| *r = field.mul_add(top, c, *r));
            }
        }
    }

    pub fn planes(&self) -> usize {
        self.moduli.len()
    }
}

/// For each point, its first `count` powers times `scale`.
fn point_powers(field: PrimeField, points: usize, count: usize, scale: u32) -> Vec<Vec<u32>> {
    let powers =
        |point| std::iter::successors(Some(scale), move |&x| Some(field.mul(x, point))).take(count).collect();
    (0..points as u32).map(powers).collect()
}

/// For each of the points 0, …, `points` − 1, the polynomial that is 1 there and 0 at the others.
fn lagrange_basis(field: PrimeField, points: usize) -> Vec<Vec<u32>> {
    if points == 1 {
        return vec![vec![1]];
    }
    let linear = |point: usize| [field.neg(point as u32), 1];
    let product = (0..points).fold(vec![1], |product, point| mul(field, &product, &linear(point)));
    let factorial = (1..points as u32).fold(1, |factorial, k| field.mul(factorial, k));
    let mut inverse_factorials = vec![field.inverse(factorial).expect("the points are distinct"); points];
    for k in (1..points).rev() {
        inverse_factorials[k - 1] = field.mul(inverse_factorials[k], k as u32);
    }
    let basis = (0..points).map(|point| {
        let above = points - 1 - point;
        let scale = field.mul(inverse_factorials[point], inverse_factorials[above]);
        let scale = if above % 2 == 1 { field.neg(scale) } else { scale };
        div_rem(field, &product, &linear(point)).0.into_iter().map(|c| field.mul(c, scale)).collect()
    });
    basis.collect()
}

/// Cuts off the first primes that fill whole planes well. Narrow batches stay in the cache.
pub fn first_batch(primes: &[SplitPrime]) -> &[SplitPrime] {
    const WIDEST: usize = 4 * LANES;
    let (mut lanes, mut best) = (0, (0.0, 0));
    for (index, prime) in primes.iter().enumerate() {
        lanes += prime.lanes();
        if index > 0 && lanes > WIDEST {
            break;
        }
        let filled = lanes as f64 / lanes.next_multiple_of(LANES) as f64;
        // A wider batch has to be clearly fuller, unless it takes the last prime and so saves a batch.
        if filled > best.0 + 0.1 || (index + 1 == primes.len() && filled >= best.0) {
            best = (filled, index + 1);
        }
    }
    &primes[..best.1]
}

/// Cuts `primes` into batches.
pub fn batches(mut primes: &[SplitPrime]) -> impl Iterator<Item = &[SplitPrime]> {
    std::iter::from_fn(move || {
        let batch = first_batch(primes);
        primes = &primes[batch.len()..];
        (!batch.is_empty()).then_some(batch)
    })
}
