//! The lane maps against plain arithmetic modulo f, and the cutting of batches.

use super::*;
use crate::arith::kernel::{Kernel, Residues, Simd, dispatch};
use crate::arith::univariate::factor::DistinctDegrees;
use crate::arith::univariate::mul_mod;
use crate::runtime::Context;
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

fn random_prime(degree: usize, random: &mut SmallRng) -> FactoredPrime {
    let field = PrimeField::new([29, 65521, 1_073_741_789][random.random_range(0..3)]);
    loop {
        let modulus: Vec<u32> =
            (0..degree).map(|_| random.random_range(0..field.prime())).chain([1]).collect();
        if let Some(degrees) = DistinctDegrees::new(field, &modulus, Context::unlimited()).unwrap() {
            return FactoredPrime { field, factors: degrees.factors(Context::unlimited()).unwrap(), modulus };
        }
    }
}

/// Takes an element for each prime to its values.
fn values<S: Simd>(simd: S, batch: &Batch<'_>, elements: &[Vec<u32>]) -> Vec<Residues> {
    let mut coordinates = batch.zero_lanes();
    for ((lanes, element), prime) in batch.lanes.iter().zip(elements).zip(&*batch.primes) {
        for (lane, &coordinate) in coordinates.as_flattened_mut()[lanes.start..].iter_mut().zip(element) {
            *lane = prime.field.reduce(u64::from(coordinate) << 32);
        }
    }
    let mut values = Vec::new();
    batch.evaluate(simd, &coordinates, |_, register| values.push(register));
    values
}

fn product<S: Simd>(simd: S, batch: &Batch<'_>, a: &[Residues], b: &[Residues]) -> Vec<Residues> {
    let registers = || batch.moduli.iter().enumerate();
    let product =
        registers().map(|(r, moduli)| moduli.reduce(simd, simd.mul(simd.widen(&a[r]), simd.widen(&b[r]))));
    let product: Vec<_> = product.map(|vector| simd.narrow(vector).0).collect();
    let Some(remainder) = &batch.remainder else { return product.into_iter().map(Residues).collect() };
    registers().map(|(r, moduli)| simd.narrow(remainder.apply(simd, r, moduli, [&product])[0])).collect()
}

#[test]
fn products_across_the_lanes_are_products_modulo_f() {
    for seed in 0..200 {
        let random = &mut SmallRng::seed_from_u64(seed);
        let degree = random.random_range(1..=14);
        let primes: Vec<_> = (0..random.random_range(1..5)).map(|_| random_prime(degree, random)).collect();
        let batch = &Batch::new(&primes);
        let mut element = |prime: &FactoredPrime| {
            Vec::from_iter((0..degree).map(|_| random.random_range(0..prime.field.prime())))
        };
        let [a, b] = [(); 2].map(|()| Vec::from_iter(primes.iter().map(&mut element)));
        let plain = |(index, prime): (usize, &FactoredPrime)| {
            let mut product = mul_mod(prime.field, &a[index], &b[index], &prime.modulus);
            product.resize(degree, 0);
            product
        };
        let expected: Vec<Vec<u32>> = primes.iter().enumerate().map(plain).collect();
        for kernel in Kernel::available() {
            let mut coordinates = batch.zero_lanes();
            dispatch!(kernel, simd => {
                let found = product(simd, batch, &values(simd, batch, &a), &values(simd, batch, &b));
                assert_eq!(found, values(simd, batch, &expected), "seed {seed}");
                batch.interpolate(simd, &Vec::from_iter(found.iter().map(|register| register.0)), &mut coordinates);
            });
            let found = batch.lanes.iter().map(|lanes| &coordinates.as_flattened()[lanes.start..][..degree]);
            assert!(found.eq(&expected), "seed {seed}");
        }
    }
}

#[test]
fn the_narrowest_of_equally_full_batches_is_cut() {
    for (degree, available, expected) in [(2, 16, 4), (5, 6, 3), (1, 3, 3), (40, 2, 1)] {
        let prime = FactoredPrime {
            field: PrimeField::new(101),
            modulus: Vec::new(),
            factors: vec![vec![0, 1]; degree],
        };
        assert_eq!(first_batch(&vec![prime; available]).len(), expected);
    }
}
