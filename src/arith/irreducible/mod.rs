//! Whether an integer polynomial is irreducible over Q.
//!
//! Degree patterns modulo a few primes settle most inputs. The rest are lifted p-adically and recombined.
//!
//! Invariants: a factor is returned only after an exact division; irreducibility rests on exact arithmetic
//! and proved bounds alone; each costly step is charged to a budget and obeys the call's limits.

pub mod hensel;
pub mod knapsack;

use super::field::prime::{PRIME_LIMIT, PrimeField, is_working_prime};
use super::integer_polynomials::{derivative, multiply};
use super::irreducible::hensel::{balanced, lift_factors, logarithmic_derivative};
use super::irreducible::knapsack::Knapsack;
use super::univariate::factor::DistinctDegrees;
use super::univariate::{gcd, make_monic};
use crate::error::{Error, ErrorKind, Result};
use crate::runtime::Context;
use rug::{Complete, Integer};

/// Roughly in word multiplications: some tens of seconds.
const WORK_LIMIT: f64 = 4e10;
/// Small primes are quick to factor modulo, and from here on they seldom divide a discriminant.
const FIRST_PRIME: u32 = 257;
/// Up to this many groups of p-adic factors, trying every subset beats the lattice.
const FEW_GROUPS: usize = 6;
/// Precision beyond the coefficient bound, so that false combinations show.
const SPARE_BITS: u32 = 64;

/// A factor of positive degree below that of `f`, primitive and with a positive leading coefficient, or
/// `None` if `f` is irreducible over Q. `f` is constant first and has a non-zero leading coefficient.
pub fn proper_factor(f: &[Integer], context: Context) -> Result<Option<Vec<Integer>>> {
    search(f, &mut Budget { work: WORK_LIMIT, context })
}

/// The work that may still be done.
struct Budget<'a> {
    work: f64,
    context: Context<'a>,
}

impl Budget<'_> {
    fn spend(&mut self, work: f64) -> Result<()> {
        self.work -= work;
        if self.work < 0.0 { Err(too_large()) } else { self.context.check() }
    }

    fn spend_products(&mut self, count: usize, bits: u32) -> Result<()> {
        self.spend(count as f64 * (30.0 + 3.0 * (f64::from(bits) / 64.0).powf(1.6)))
    }
}

fn too_large() -> Error {
    Error::new(ErrorKind::TooLarge, "the minimal polynomial is too large to be tested for irreducibility")
}

fn search(f: &[Integer], budget: &mut Budget) -> Result<Option<Vec<Integer>>> {
    if f.len() <= 2 {
        return Ok(None);
    }
    let degree = f.len() - 1;
    let words: usize = f.iter().map(|c| 10 + c.significant_digits::<u64>()).sum();
    // A prime costs about degree³, so large degrees go on to lifting sooner.
    let mut patterns_left = (256 / degree).clamp(3, 10);
    let mut possible_degrees = vec![true; degree + 1];
    let mut best: Option<(usize, PrimeField, DistinctDegrees)> = None;
    let mut repeated = RepeatedPart::default();
    // Primes above the degree keep the degree of the derivative.
    let first = u32::try_from(f.len()).map_err(|_| too_large())?.max(FIRST_PRIME);
    for field in (first..PRIME_LIMIT).filter(|&p| is_working_prime(p)).map(PrimeField::new) {
        budget.spend(2.0 * words as f64 + 2.0 * (degree as f64).powi(3))?;
        let mut image: Vec<u32> = f.iter().map(|c| field.reduce_integer(c)).collect();
        if image[degree] == 0 {
            continue;
        }
        make_monic(field, &mut image);
        let Some(split) = DistinctDegrees::new(field, &image, budget.context)? else {
            if best.is_none()
                && let Some(factor) = repeated.refine(f, field, &image, budget)?
            {
                return Ok(Some(factor));
            }
            continue;
        };
        let degrees = split.degrees();
        keep_subset_sums(&mut possible_degrees, &degrees);
        if !possible_degrees[1..degree].contains(&true) {
            return Ok(None);
        }
        if best.as_ref().is_none_or(|(count, ..)| degrees.len() < *count) {
            best = Some((degrees.len(), field, split));
        }
        patterns_left -= 1;
        if patterns_left == 0 {
            break;
        }
    }
    let (_, field, split) = best.ok_or_else(too_large)?;
    recombine(f, field, &split.factors(budget.context)?, budget)
}

/// Strikes out each degree that is no sum of some of `degrees`.
pub fn keep_subset_sums(possible: &mut [bool], degrees: &[usize]) {
    let mut sums = vec![false; possible.len()];
    sums[0] = true;
    for &degree in degrees {
        (degree..sums.len()).rev().for_each(|sum| sums[sum] |= sums[sum - degree]);
    }
    possible.iter_mut().zip(sums).for_each(|(possible, reached)| *possible &= reached);
}

/// The primitive part of `candidate`, if that divides `f`.
fn exact_factor(
    f: &[Integer],
    mut candidate: Vec<Integer>,
    budget: &mut Budget,
) -> Result<Option<Vec<Integer>>> {
    let degree = candidate.len() - 1;
    // Mignotte's bound holds for the cofactor too, and stops a failing division from swelling.
    let most_bits = one_norm(f).significant_bits().saturating_add(f.len() as u32);
    budget.spend_products(f.len() * (degree + 20), most_bits)?;
    let content = candidate.iter().fold(Integer::new(), |content, c| content.gcd(c));
    let content = if candidate[degree] < 0 { -content } else { content };
    candidate.iter_mut().for_each(|c| c.div_exact_mut(&content));
    let mut rest = f.to_vec();
    for k in (0..f.len() - degree).rev() {
        budget.context.check()?;
        let (quotient, remainder) = rest[k + degree].div_rem_ref(&candidate[degree]).complete();
        if !remainder.is_zero() || quotient.significant_bits() > most_bits {
            return Ok(None);
        }
        rest[k..].iter_mut().zip(&candidate).for_each(|(c, x)| *c -= &quotient * x);
    }
    Ok(rest.iter().all(Integer::is_zero).then_some(candidate))
}

pub fn one_norm(f: &[Integer]) -> Integer {
    f.iter().map(|c| c.clone().abs()).sum()
}

/// gcd(f, f′) with the leading coefficient of f, by Chinese remaindering.
#[derive(Default)]
struct RepeatedPart {
    coefficients: Vec<Integer>,
    modulus: Integer,
}

impl RepeatedPart {
    /// Takes in a prime modulo which `f` has a repeated factor. Returns a factor of `f` once one shows.
    fn refine(
        &mut self,
        f: &[Integer],
        field: PrimeField,
        image: &[u32],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Integer>>> {
        let slope: Vec<u32> = derivative(f).iter().map(|c| field.reduce_integer(c)).collect();
        let common = gcd(field, image, &slope);
        // An unlucky prime gives too high a degree.
        if self.coefficients.is_empty() || common.len() < self.coefficients.len() {
            *self = Self { coefficients: vec![Integer::new(); common.len()], modulus: 1.into() };
        } else if common.len() > self.coefficients.len() {
            return Ok(None);
        }
        let Some(scale) = field.inverse(field.reduce_integer(&self.modulus)) else { return Ok(None) };
        let (p, lead) = (field.prime(), field.reduce_integer(&f[f.len() - 1]));
        let mut stable = true;
        for (c, &residue) in self.coefficients.iter_mut().zip(&common) {
            let digit = field.mul(field.sub(field.mul(residue, lead), field.reduce_integer(c)), scale);
            *c += &self.modulus * (i64::from(digit) - i64::from(if digit > p / 2 { p } else { 0 }));
            stable &= digit == 0;
        }
        self.modulus *= p;
        if stable { exact_factor(f, self.coefficients.clone(), budget) } else { Ok(None) }
    }
}

/// The p-adic factors g of f, at a precision from which any true factor can be read.
struct Lifted<'a> {
    f: &'a [Integer],
    modulus: Integer,
    factors: Vec<Vec<Integer>>,
    /// f·g′/g for each factor.
    derivatives: Vec<Vec<Integer>>,
    /// Bounds the coefficients of f·g′/g for a true factor g. That is a sum of at most deg f polynomials
    /// f/(t − α), and dividing from the top if |α| ≤ 1, else from the bottom, bounds those by ‖f‖₁.
    bound: &'a Integer,
}

impl Lifted<'_> {
    /// The true factor that these p-adic factors make up, if they do.
    fn try_subset(&self, subset: &[usize], budget: &mut Budget) -> Result<Option<Vec<Integer>>> {
        let degree = self.f.len() - 1;
        let small = |j: usize| {
            balanced(subset.iter().map(|&i| &self.derivatives[i][j]).sum(), &self.modulus).abs()
                <= *self.bound
        };
        if !(0..degree).all(small) {
            return Ok(None);
        }
        budget.spend_products(degree * degree, self.modulus.significant_bits())?;
        let product = subset.iter().try_fold(vec![self.f[degree].clone()], |product, &i| {
            let product = multiply(&product, &self.factors[i], budget.context)?;
            Ok(product.into_iter().map(|c| balanced(c, &self.modulus)).collect())
        })?;
        exact_factor(self.f, product, budget)
    }

    /// The verdict on f, if the groups that the lattice has formed so far give one.
    fn decide(&self, knapsack: &mut Knapsack, budget: &mut Budget) -> Result<Option<Verdict>> {
        let mut groups = knapsack.groups();
        let exhaustive = groups.len() <= FEW_GROUPS;
        if exhaustive {
            // Of a factor and its cofactor, one leaves out the last group.
            groups.pop();
            let union = |mask: usize| {
                let chosen = groups.iter().enumerate().filter(|(k, _)| mask >> k & 1 == 1);
                chosen.flat_map(|(_, group)| group).copied().collect()
            };
            groups = (1..1 << groups.len()).map(union).collect();
        }
        for subset in &groups {
            budget.context.check()?;
            if let Some(factor) = self.try_subset(subset, budget)? {
                return Ok(Some(Some(factor)));
            }
        }
        Ok(exhaustive.then_some(None))
    }
}

/// A proper factor, or `None` for an irreducible polynomial.
type Verdict = Option<Vec<Integer>>;

fn recombine(f: &[Integer], field: PrimeField, factors: &[Vec<u32>], budget: &mut Budget) -> Result<Verdict> {
    let degree = f.len() - 1;
    let bound = one_norm(f) * degree;
    // Mignotte: a factor, scaled to the leading coefficient of f, has coefficients below 2^degree·‖f‖₁.
    let mut bits = bound.significant_bits().saturating_add(degree as u32 + SPARE_BITS);
    // A lattice step is charged afterwards, as most cost nothing; this refuses one that would be too long.
    budget.spend_products(factors.len().pow(3), 16 * factors.len() as u32)?;
    let (mut knapsack, context) = (Knapsack::new(factors.len()), budget.context);
    loop {
        budget.spend_products(10 * degree * (degree + 4), bits)?;
        // A derivative for each factor and a few working copies of f, with numbers of twice the precision.
        let _memory = context.reserve((factors.len() + 8) * degree * (32 + bits as usize / 4))?;
        let (modulus, factors) = lift_factors(f, field, factors, bits, context)?;
        let derivatives =
            factors.iter().map(|g| logarithmic_derivative(f, g, &modulus, context)).collect::<Result<_>>()?;
        let lifted = Lifted { f, modulus, factors, derivatives, bound: &bound };
        if let Some(verdict) = lifted.decide(&mut knapsack, budget)? {
            return Ok(verdict);
        }
        // The middle coefficients depend on the most power sums of the roots, and so tell the most.
        for j in (degree / 2..degree).chain(0..degree / 2) {
            let column: Vec<&Integer> = lifted.derivatives.iter().map(|row| &row[j]).collect();
            let rank = knapsack.rank();
            if !knapsack.impose(&column, &lifted.modulus, bits - bound.significant_bits(), context)? {
                continue;
            }
            budget.spend_products(rank.pow(3), 16 * rank as u32)?;
            if let Some(verdict) = lifted.decide(&mut knapsack, budget)? {
                return Ok(verdict);
            }
        }
        bits = bits.saturating_mul(2);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::{Limits, run};
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    fn proper_factor(f: &[Integer]) -> Result<Verdict> {
        super::proper_factor(f, Context::unlimited())
    }

    fn multiply(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        super::multiply(a, b, Context::unlimited()).unwrap()
    }

    fn integers(coefficients: &[i64]) -> Vec<Integer> {
        coefficients.iter().map(|&c| c.into()).collect()
    }

    /// Φ_n = Π (1 − t^(n/d))^μ(d) as a power series, for n > 1.
    fn cyclotomic(n: usize) -> Vec<Integer> {
        let primes: Vec<usize> =
            (2..=n).filter(|&p| n.is_multiple_of(p) && (2..p).all(|q| p % q != 0)).collect();
        let mut series = vec![Integer::new(); primes.iter().fold(n, |phi, p| phi / p * (p - 1)) + 1];
        series[0] += 1;
        for mask in 0..1usize << primes.len() {
            let step = primes.iter().enumerate().fold(n, |step, (k, p)| step / p.pow((mask >> k & 1) as u32));
            let old = series.clone();
            for i in step..series.len() {
                let even = mask.count_ones().is_multiple_of(2);
                series[i] =
                    if even { old[i].clone() - &old[i - step] } else { old[i].clone() + &series[i - step] };
            }
        }
        series
    }

    /// The minimal polynomial of the sum of the square roots of these primes.
    fn multiquadratic(primes: &[u32]) -> Vec<Integer> {
        primes.iter().fold(integers(&[0, 1]), |f, &p| {
            // Horner's rule gives f(t + √p) = a + b√p.
            let (mut a, mut b) = (Vec::new(), Vec::new());
            for c in f.iter().rev() {
                let (old_a, old_b) = (a.clone(), b.clone());
                a.insert(0, c.clone());
                b.insert(0, Integer::new());
                a.iter_mut().zip(&old_b).for_each(|(x, y)| *x += y * p);
                b.iter_mut().zip(&old_a).for_each(|(x, y)| *x += y);
            }
            multiply(&a, &a).into_iter().zip(multiply(&b, &b)).map(|(x, y)| x - y * p).collect()
        })
    }

    fn assert_product_splits(g: Vec<Integer>, h: Vec<Integer>) {
        let factor = proper_factor(&multiply(&g, &h)).unwrap().unwrap();
        assert!(factor == g || factor == h);
    }

    #[test]
    fn cyclotomic_polynomials_are_irreducible() {
        assert_eq!(cyclotomic(12), integers(&[1, 0, -1, 0, 1]));
        for n in (2..100).chain([120, 240, 840]) {
            assert_eq!(proper_factor(&cyclotomic(n)).unwrap(), None, "{n}");
        }
        for (m, n) in [(3, 4), (8, 12), (24, 24), (120, 168), (240, 280)] {
            assert_product_splits(cyclotomic(m), cyclotomic(n));
        }
    }

    #[test]
    fn multiquadratic_polynomials_are_irreducible() {
        assert_eq!(multiquadratic(&[2, 3]), integers(&[1, 0, -10, 0, 1]));
        for count in 1..=6 {
            assert_eq!(proper_factor(&multiquadratic(&[2, 3, 5, 7, 11, 13][..count])).unwrap(), None);
        }
        assert_product_splits(multiquadratic(&[2, 3, 5, 7, 11]), multiquadratic(&[2, 3, 5, 7, 13]));
    }

    #[test]
    fn eisenstein_polynomials_are_irreducible_and_their_products_are_not() {
        let mut rng = SmallRng::seed_from_u64(8);
        let mut eisenstein = |degree: usize, shift: u32| -> Vec<Integer> {
            let middle = (1..degree).map(|_| Integer::from(rng.random_range(-9..9)) << shift);
            let f: Vec<Integer> = std::iter::once(Integer::from(-2)).chain(middle).collect();
            // The first primes that are tried divide the leading coefficient.
            f.into_iter().chain([Integer::from(257 * 263) * (2 * rng.random_range(0..99) + 1)]).collect()
        };
        for round in 0..200 {
            let (g, h) = (eisenstein(1 + round % 11, 1 + round as u32), eisenstein(1 + round % 7, 1));
            assert_eq!(proper_factor(&g).unwrap(), None);
            assert_product_splits(g.clone(), g.clone());
            assert_product_splits(g, h);
        }
    }

    #[test]
    fn many_linear_factors_and_unlucky_primes_are_handled() {
        let linear = |root: i64| integers(&[-root, 1]);
        let f = (-15..15).fold(integers(&[1]), |f, root| multiply(&f, &linear(root)));
        assert!((-15..15).map(linear).any(|g| Some(g) == proper_factor(&f).unwrap()));
        assert_eq!(proper_factor(&integers(&[257 * 263 * 269 * 271, 0, 1])).unwrap(), None);
    }

    #[test]
    fn work_is_bounded() {
        let mut f = vec![Integer::new(); 100_001];
        (f[0], f[100_000]) = (2.into(), 1.into());
        assert_eq!(proper_factor(&f).unwrap_err().kind(), ErrorKind::TooLarge);
        let hard = multiquadratic(&[2, 3, 5, 7, 11]);
        assert_eq!(
            search(&hard, &mut Budget { work: 1e6, context: Context::unlimited() }).unwrap_err().kind(),
            ErrorKind::TooLarge
        );
    }

    #[test]
    fn the_calls_limits_are_obeyed() {
        let hard = multiquadratic(&[2, 3, 5, 7, 11, 13, 17, 19]);
        let failure =
            |limits| run(&limits, None, |context| super::proper_factor(&hard, context)).unwrap_err();
        let time = Some(std::time::Duration::from_millis(1));
        assert_eq!(failure(Limits { time, ..Limits::one_thread() }).kind(), ErrorKind::TimeLimit);
        let memory = Some(100_000);
        assert_eq!(failure(Limits { memory, ..Limits::one_thread() }).kind(), ErrorKind::MemoryLimit);
    }
}
