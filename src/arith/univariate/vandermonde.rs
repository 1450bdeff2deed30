//! Solves Σ_j x_j·r_jⁱ = v_i for the x_j, in quadratic time: the step of Zippel's sparse interpolation.
//!
//! With M for the product of the z − r_j, each x_j is the sum of the v_i times the coefficients of M/(z − r_j), over M′(r_j).

use super::{dot, mul};
use crate::arith::field::FiniteField;
use crate::arith::field::prime::PrimeField;
use crate::arith::kernel::{FUSED, Kernel, LANES, Moduli, Residues, Simd, dispatch};
use crate::error::Result;
use crate::runtime::Context;

/// The product of the z − r.
fn with_roots(field: PrimeField, roots: &[u32]) -> Vec<u32> {
    if roots.len() > 32 {
        let (left, right) = roots.split_at(roots.len() / 2);
        return mul(field, &with_roots(field, left), &with_roots(field, right));
    }
    let mut product = vec![0; roots.len() + 1];
    product[roots.len()] = 1;
    for (start, &root) in (0..roots.len()).rev().zip(roots) {
        for index in start..roots.len() {
            product[index] = field.mul_add(product[index + 1], field.neg(root), product[index]);
        }
    }
    product
}

/// `sequences` has several right sides, end to end, each with one value more than there are roots. The result has the x_j of each.
/// `None` if two roots are equal, or if a last value shows that a root is missing.
pub fn solve(
    kernel: Kernel,
    field: PrimeField,
    roots: &[u32],
    sequences: &[u32],
    context: Context<'_>,
) -> Result<Option<Vec<u32>>> {
    let (count, master) = (roots.len(), with_roots(field, roots));
    if sequences.chunks(count + 1).any(|values| dot(field, 0, values, &master) != 0) {
        return Ok(None);
    }
    let master = Vec::from_iter(master.into_iter().map(|it| field.to_montgomery(it)));
    let (mut solutions, mut derivatives) = (vec![0; sequences.len() / (count + 1) * count], vec![0; count]);
    let (moduli, mut quotient) = (Moduli::new([field.prime(); LANES]), vec![Residues::default(); count]);
    for (first, roots) in (0..).step_by(LANES).zip(roots.chunks(LANES)) {
        if count > 256 {
            context.check()?;
        }
        let own = Residues(std::array::from_fn(|lane| field.to_montgomery(roots[lane % roots.len()])));
        dispatch!(kernel, simd => simd.within(
            #[inline(always)]
            || {
                let derivative = divide(simd, &moduli, &master, &own, &mut quotient);
                derivatives[first..][..roots.len()].copy_from_slice(&derivative.0[..roots.len()]);
                for (values, solution) in sequences.chunks(count + 1).zip(solutions.chunks_mut(count)) {
                    let sums = weigh(simd, &moduli, &quotient, values);
                    solution[first..][..roots.len()].copy_from_slice(&sums.0[..roots.len()]);
                }
            },
        ));
    }
    Ok(field.invert_all(&mut derivatives).map(|()| {
        solutions
            .iter_mut()
            .zip(derivatives.iter().cycle())
            .for_each(|(it, &inverse)| *it = field.mul(*it, inverse));
        solutions
    }))
}

/// Fills in M/(z − r) for a root in each lane, and gives M′(r) as a plain residue.
#[inline(always)]
fn divide<S: Simd>(
    simd: S,
    moduli: &Moduli,
    master: &[u32],
    roots: &Residues,
    quotient: &mut [Residues],
) -> Residues {
    let (one, roots) = (simd.widen(&moduli.one), simd.widen(roots));
    let (mut coefficient, mut derivative) = (simd.zero(), simd.zero());
    for (entry, &own) in quotient.iter_mut().zip(&master[1..]).rev() {
        coefficient =
            moduli.reduce(simd, simd.add(simd.mul(coefficient, roots), simd.mul(simd.factor(own), one)));
        derivative = moduli.reduce(simd, simd.add(simd.mul(derivative, roots), simd.mul(coefficient, one)));
        *entry = simd.narrow(coefficient);
    }
    simd.narrow(moduli.reduce(simd, derivative))
}

#[inline(always)]
fn weigh<S: Simd>(simd: S, moduli: &Moduli, quotient: &[Residues], values: &[u32]) -> Residues {
    let (mut total, bounds) = (simd.zero(), simd.load(&moduli.bounds));
    let ((whole, rest), (whole_values, rest_values)) =
        (quotient.as_chunks::<FUSED>(), values[..quotient.len()].as_chunks::<FUSED>());
    macro_rules! add_some {
        ($entries:expr, $values:expr) => {
            let mut sum = simd.zero();
            for (entry, &value) in $entries.iter().zip($values) {
                sum = simd.add(sum, simd.mul(simd.widen(entry), simd.factor(value)));
            }
            total = simd.fold(simd.add(total, sum), bounds);
        };
    }
    for (entries, values) in whole.iter().zip(whole_values) {
        add_some!(entries, values);
    }
    add_some!(rest, rest_values);
    simd.narrow(moduli.reduce(simd, total))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kernel_finds_the_weights_and_notices_a_missing_root() {
        let field = PrimeField::new(1_073_741_789);
        for (kernel, count) in
            Kernel::available().flat_map(|kernel| [1, 7, 8, 9, 70].map(|count| (kernel, count)))
        {
            let roots = Vec::from_iter((0..count).map(|j| field.pow(987_654_321, 3 * j + 1)));
            let weights = Vec::from_iter((0..2 * count).map(|j| field.pow(1_000_000_007, j)));
            let power_sum = |weights: &[u32], i| {
                roots.iter().zip(weights).fold(0, |sum, (&r, &x)| field.mul_add(field.pow(r, i), x, sum))
            };
            let sequence = |weights| (0..=count).map(move |i| power_sum(weights, i));
            let mut sequences = Vec::from_iter(weights.chunks(count as usize).flat_map(sequence));
            assert_eq!(
                solve(kernel, field, &roots, &sequences, Context::unlimited()).unwrap(),
                Some(weights.clone())
            );
            sequences[0] += 1;
            assert_eq!(solve(kernel, field, &roots, &sequences, Context::unlimited()).unwrap(), None);
        }
        assert_eq!(
            solve(Kernel::default(), field, &[5, 5], &[1, 5, 25], Context::unlimited()).unwrap(),
            None
        );
    }
}
