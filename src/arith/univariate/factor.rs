//! Roots and factors of polynomials over F_p, by distinct degrees and then Cantor–Zassenhaus.
//!
//! Invariants: polynomials are as in [`univariate`](super); results depend on the input alone.

use super::{div_rem, dot, gcd, product_coefficient, push_product, trim, trimmed};
use crate::arith::field::prime::PrimeField;
use crate::error::Result;
use crate::runtime::Context;
use crate::tuning::solve::LEAST_LEN_FOR_KERNEL;
use rand::{Rng, SeedableRng, rngs::SmallRng};

/// F_p[t] modulo a monic polynomial of positive degree n. Elements have at most n coefficients.
struct Quotient {
    field: PrimeField,
    degree: usize,
    /// Entry (i, j) is the coefficient of t^i in t^(n+j).
    overflow: Vec<u32>,
    /// Room for a product before it is reduced.
    product: Vec<u32>,
}

impl Quotient {
    fn new(field: PrimeField, modulus: &[u32]) -> Self {
        let n = modulus.len() - 1;
        let mut overflow = vec![0; n * n];
        for j in 0..n {
            let top = field.neg(if j == 0 { 1 } else { overflow[(n - 1) * n + j - 1] });
            for i in 0..n {
                let shifted = if i == 0 || j == 0 { 0 } else { overflow[(i - 1) * n + j - 1] };
                overflow[i * n + j] = field.mul_add(top, modulus[i], shifted);
            }
        }
        Self { field, degree: n, overflow, product: Vec::with_capacity(2 * n) }
    }

    fn reduce_product_into(&self, a: &mut Vec<u32>) {
        let (low, high) = self.product.split_at(self.degree.min(self.product.len()));
        let rows = low.iter().zip(self.overflow.chunks_exact(self.degree));
        a.clear();
        a.extend(rows.map(|(&c, row)| dot(self.field, c, high, row)));
    }

    fn multiply(&mut self, a: &mut Vec<u32>, b: &[u32]) {
        self.product.clear();
        push_product(self.field, a, b, &mut self.product);
        self.reduce_product_into(a);
    }

    /// Replaces `a` by its square, times t if `shift`.
    fn square(&mut self, a: &mut Vec<u32>, shift: bool) {
        let field = self.field;
        self.product.clear();
        self.product.extend(shift.then_some(0));
        if a.len() >= LEAST_LEN_FOR_KERNEL {
            push_product(field, a, a, &mut self.product);
            return self.reduce_product_into(a);
        }
        self.product.extend((0..(2 * a.len()).saturating_sub(1)).map(|k| {
            let half = product_coefficient(field, &a[..k.div_ceil(2)], a, k);
            let middle = if k % 2 == 0 { a[k / 2] } else { 0 };
            field.mul_add(middle, middle, 2 * half)
        }));
        self.reduce_product_into(a);
    }

    fn power(&mut self, base: &[u32], exponent: u32) -> Vec<u32> {
        let is_variable = base == [0, 1];
        let mut power = Vec::with_capacity(self.degree);
        power.push(1);
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            let set = exponent >> bit & 1 == 1;
            self.square(&mut power, set && is_variable);
            if set && !is_variable {
                self.multiply(&mut power, base);
            }
        }
        power
    }

    /// The matrix of a ↦ a^p, given t^p: entry (i, j) is the coefficient of t^i in t^(pj).
    fn frobenius_matrix(&mut self, image: &[u32], context: Context<'_>) -> Result<Vec<u32>> {
        let (field, n) = (self.field, self.degree);
        // A matrix for multiplication by t^p halves the cost of each column.
        let times_image = orbit_matrix(n, image.to_vec(), context, |a| self.multiply(a, &[0, 1]))?;
        orbit_matrix(n, vec![1], context, |a| *a = apply(field, &times_image, n, a))
    }
}

/// The n × n matrix whose columns are `column` and its images under `step`.
fn orbit_matrix(
    n: usize,
    mut column: Vec<u32>,
    context: Context<'_>,
    mut step: impl FnMut(&mut Vec<u32>),
) -> Result<Vec<u32>> {
    let mut matrix = vec![0; n * n];
    for j in 0..n {
        poll(n, context)?;
        if j > 0 {
            step(&mut column);
        }
        column.iter().enumerate().for_each(|(i, &c)| matrix[i * n + j] = c);
    }
    Ok(matrix)
}

/// Looks at the limits, unless the degree is so small that this would cost more than the work.
fn poll(degree: usize, context: Context<'_>) -> Result<()> {
    if degree > 32 { context.check() } else { Ok(()) }
}

fn apply(field: PrimeField, matrix: &[u32], n: usize, a: &[u32]) -> Vec<u32> {
    matrix.chunks_exact(n).map(|row| dot(field, 0, a, row)).collect()
}

/// a − t^k.
fn minus_power(field: PrimeField, a: &[u32], k: usize) -> Vec<u32> {
    let mut difference = a.to_vec();
    difference.resize(a.len().max(k + 1), 0);
    difference[k] = field.sub(difference[k], 1);
    difference
}

/// gcd(f, a − t^k).
fn gcd_with_difference(field: PrimeField, f: &[u32], a: &[u32], k: usize) -> Vec<u32> {
    gcd(field, f, &minus_power(field, a, k))
}

/// Whether `a` is a non-zero square, by quadratic reciprocity.
fn is_square(field: PrimeField, mut a: u32) -> bool {
    let (mut n, mut square) = (field.prime(), true);
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        square ^= (twos % 2 == 1 && matches!(n % 8, 3 | 5)) ^ (a % 4 == 3 && n % 4 == 3);
        (a, n) = (n % a, a);
    }
    square && n == 1
}

/// Tonelli–Shanks.
fn square_root(field: PrimeField, a: u32) -> Option<u32> {
    if !is_square(field, a) {
        return (a == 0).then_some(0);
    }
    let mut order = (field.prime() - 1).trailing_zeros();
    let odd = u64::from(field.prime() >> order);
    let partial = field.pow(a, odd / 2);
    let mut root = field.mul(partial, a);
    let mut error = field.mul(partial, root);
    if error == 1 {
        return Some(root);
    }
    let mut unit = field.pow((2..field.prime()).find(|&c| !is_square(field, c))?, odd);
    while error != 1 {
        let squares = std::iter::successors(Some(error), |&x| Some(field.mul(x, x)));
        let error_order = squares.take(order as usize).position(|x| x == 1)? as u32;
        let correction = field.pow(unit, 1 << (order - error_order - 1));
        (order, unit) = (error_order, field.mul(correction, correction));
        (root, error) = (field.mul(root, correction), field.mul(error, unit));
    }
    Some(root)
}

fn discriminant(field: PrimeField, quadratic: &[u32]) -> u32 {
    field.mul_add(quadratic[1], quadratic[1], field.neg(field.reduce(4 * u64::from(quadratic[0]))))
}

fn quadratic_root(field: PrimeField, quadratic: &[u32]) -> Option<u32> {
    let root = square_root(field, discriminant(field, quadratic))?;
    Some(field.mul(field.sub(root, quadratic[1]), field.prime().div_ceil(2)))
}

/// Splits `f` in two, the smaller part first. `draw` gives random elements that are constant modulo each
/// of the two or more irreducible factors.
fn split(field: PrimeField, f: &[u32], mut draw: impl FnMut() -> Vec<u32>) -> [Vec<u32>; 2] {
    let mut ring = Quotient::new(field, f);
    loop {
        let part = gcd_with_difference(field, f, &ring.power(&draw(), field.prime() / 2), 0);
        if (2..f.len()).contains(&part.len()) {
            let mut parts = [div_rem(field, f, &part).0, part];
            parts.sort_by_key(Vec::len);
            return parts;
        }
    }
}

/// A root of `monic_f`, if it has one. It need not be square-free.
pub fn find_root(field: PrimeField, monic_f: &[u32]) -> Option<u32> {
    let mut f = trimmed(monic_f).to_vec();
    if f.len() > 3 {
        f = gcd_with_difference(field, &f, &Quotient::new(field, &f).power(&[0, 1], field.prime()), 1);
    }
    let mut rng = SmallRng::seed_from_u64(0);
    while f.len() > 3 {
        [f, _] = split(field, &f, || vec![rng.random_range(0..field.prime()), 1]);
    }
    match f.len() {
        2 => Some(field.neg(f[0])),
        3 => quadratic_root(field, &f),
        _ => None,
    }
}

/// A square-free polynomial, split as far as the degrees of its irreducible factors tell them apart.
#[derive(Clone, Debug)]
pub struct DistinctDegrees {
    field: PrimeField,
    degree: usize,
    /// Each degree that occurs, ascending, with the product of the factors of that degree.
    parts: Vec<(usize, Vec<u32>)>,
    /// The matrix of a ↦ a^p. Present whenever two factors share a degree above 1.
    frobenius: Vec<u32>,
}

impl DistinctDegrees {
    /// `None` if `monic_f` is not square-free.
    pub fn new(field: PrimeField, monic_f: &[u32], context: Context<'_>) -> Result<Option<Self>> {
        let f = trimmed(monic_f);
        let Some(degree) = f.len().checked_sub(1) else { return Ok(None) };
        let mut this = Self { field, degree, parts: Vec::new(), frobenius: Vec::new() };
        match degree {
            0 => {}
            1 => this.parts.push((1, f.to_vec())),
            2 => {
                let discriminant @ 1.. = discriminant(field, f) else { return Ok(None) };
                this.parts.push((if is_square(field, discriminant) { 1 } else { 2 }, f.to_vec()));
            }
            _ => {
                let derivative: Vec<u32> = (1..=degree).map(|i| field.mul(f[i], i as u32)).collect();
                if gcd(field, f, &derivative).len() > 1 {
                    return Ok(None);
                }
                this.separate(f, context)?;
            }
        }
        Ok(Some(this))
    }

    fn separate(&mut self, f: &[u32], context: Context<'_>) -> Result<()> {
        let field = self.field;
        let mut ring = Quotient::new(field, f);
        let mut power = ring.power(&[0, 1], field.prime());
        let (mut rest, mut degree) = (f.to_vec(), 1);
        // A product is cheaper than a gcd, so one gcd says whether several degrees have any factor.
        let together = (f.len() / LEAST_LEN_FOR_KERNEL).clamp(1, 16);
        while 2 * degree < rest.len() {
            let mut powers = Vec::new();
            while powers.len() < together.min(degree) && 2 * degree < rest.len() {
                poll(self.degree, context)?;
                if degree == 2 {
                    self.frobenius = ring.frobenius_matrix(&power, context)?;
                }
                if degree >= 2 {
                    power = apply(field, &self.frobenius, self.degree, &power);
                }
                powers.push((degree, minus_power(field, &power, 1)));
                degree += 1;
            }
            let mut product = powers[0].1.clone();
            powers[1..].iter().for_each(|(_, difference)| ring.multiply(&mut product, difference));
            let mut common = gcd(field, &rest, &product);
            let last = degree - 1;
            for (degree, difference) in powers {
                if common.len() == 1 {
                    break;
                }
                let part = if degree == last { common.clone() } else { gcd(field, &common, &difference) };
                if part.len() > 1 {
                    (rest, common) = (div_rem(field, &rest, &part).0, div_rem(field, &common, &part).0);
                    self.parts.push((degree, part));
                }
            }
        }
        if rest.len() > 1 {
            self.parts.push((rest.len() - 1, rest));
        }
        Ok(())
    }

    /// The degree of each irreducible factor, ascending.
    pub fn degrees(&self) -> Vec<usize> {
        self.parts.iter().flat_map(|(d, part)| std::iter::repeat_n(*d, (part.len() - 1) / d)).collect()
    }

    /// The monic irreducible factors, ascending by degree and then by coefficients.
    pub fn factors(&self, context: Context<'_>) -> Result<Vec<Vec<u32>>> {
        let field = self.field;
        let mut rng = SmallRng::seed_from_u64(0);
        let (mut factors, mut pending) = (Vec::new(), self.parts.clone());
        while let Some((degree, f)) = pending.pop() {
            poll(self.degree, context)?;
            if f.len() == degree + 1 {
                factors.push(f);
            } else if let Some(root) = (f.len() == 3).then(|| quadratic_root(field, &f)).flatten() {
                factors.extend([vec![field.neg(root), 1], vec![field.add(f[1], root), 1]]);
            } else {
                pending.extend(
                    split(field, &f, || self.random_trace(&f, degree, &mut rng)).map(|g| (degree, g)),
                );
            }
        }
        factors.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        Ok(factors)
    }

    /// A random element that is constant modulo each factor of `f`; they all have this degree.
    fn random_trace(&self, f: &[u32], degree: usize, rng: &mut SmallRng) -> Vec<u32> {
        let field = self.field;
        if degree == 1 {
            return vec![rng.random_range(0..field.prime()), 1];
        }
        let element: Vec<u32> = (1..f.len()).map(|_| rng.random_range(0..field.prime())).collect();
        let mut trace = element.clone();
        for _ in 1..degree {
            trace = apply(field, &self.frobenius, self.degree, &trace);
            trace.iter_mut().zip(&element).for_each(|(sum, &c)| *sum = field.add(*sum, c));
            trim(&mut trace);
        }
        div_rem(field, &trace, f).1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::univariate::{evaluate, mul};

    fn random_monic(rng: &mut SmallRng, p: u32, degree: usize) -> Vec<u32> {
        (0..degree).map(|_| rng.random_range(0..p)).chain([1]).collect()
    }

    /// Trial division by every monic polynomial, in the order that `factors` promises.
    fn trial_factors(field: PrimeField, mut f: Vec<u32>) -> Vec<Vec<u32>> {
        let (p, mut factors) = (field.prime(), Vec::new());
        for degree in 1..=f.len() as u32 / 2 {
            for code in 0..p.pow(degree) {
                let g: Vec<u32> = (0..degree).rev().map(|i| code / p.pow(i) % p).chain([1]).collect();
                while div_rem(field, &f, &g).1.is_empty() {
                    f = div_rem(field, &f, &g).0;
                    factors.push(g.clone());
                }
            }
        }
        factors.extend((f.len() > 1).then_some(f));
        factors
    }

    #[test]
    fn small_fields_agree_with_trial_division() {
        let mut rng = SmallRng::seed_from_u64(2);
        for round in 0..1200 {
            let (p, longest) = [(3, 11), (5, 7), (7, 6), (17, 4)][round % 4];
            let field = PrimeField::new(p);
            let f = random_monic(&mut rng, p, 1 + round / 4 % longest);
            let expected = trial_factors(field, f.clone());
            let square_free = expected.windows(2).all(|pair| pair[0] != pair[1]);
            let degrees = expected.iter().map(|g| g.len() - 1).collect();
            let root = find_root(field, &f);
            assert_eq!(root.map(|x| evaluate(field, &f, x)), (expected[0].len() == 2).then_some(0));
            let found = DistinctDegrees::new(field, &f, Context::unlimited()).unwrap();
            let found = found.map(|split| (split.degrees(), split.factors(Context::unlimited()).unwrap()));
            assert_eq!(found, square_free.then_some((degrees, expected)));
        }
    }

    #[test]
    fn large_fields_recover_planted_factors() {
        let mut rng = SmallRng::seed_from_u64(3);
        for round in 0..60 {
            let field = PrimeField::new([1_073_741_789, 998_244_353][round % 2]);
            let mut planted = Vec::new();
            while planted.len() < 1 + round / 3 {
                let g = random_monic(&mut rng, field.prime(), 1 + (planted.len() * round) % 3);
                // Up to degree 3, no root means irreducible.
                if g.len() == 2 || find_root(field, &g).is_none() {
                    planted.push(g);
                }
            }
            let f = planted.iter().fold(vec![1], |f, g| mul(field, &f, g));
            planted.sort_by_key(|g| (g.len(), g.clone()));
            let split = DistinctDegrees::new(field, &f, Context::unlimited()).unwrap().unwrap();
            assert_eq!(split.factors(Context::unlimited()).unwrap(), planted);
            assert_eq!(evaluate(field, &f, find_root(field, &f).unwrap()), 0);
        }
    }
}
