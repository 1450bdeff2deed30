//! Every kernel that this CPU has, against the portable twin and against plain remainders.

use super::*;
use std::array::from_fn;

const PRIMES: [u32; LANES] = [3, 5, 251, 65521, 536_870_923, 1_073_741_789, 1_073_741_783, 7];

#[derive(Clone, Copy)]
struct Column(usize);

impl Position for Column {
    fn position(self) -> usize {
        self.0
    }
}

/// Extreme residues half of the time, since they are the ones that would overflow.
fn residues(state: &mut u64) -> Residues {
    Residues(PRIMES.map(|p| {
        *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        [0, p, p - 1, p, (*state >> 8) as u32 % p, (*state >> 9) as u32 % p][(*state >> 48) as usize % 6]
    }))
}

fn outcome<S: Simd>(simd: S, count: usize) -> Vec<(Sums, Residues, Residues, u8)> {
    let (moduli, mut state) = (Moduli::new(PRIMES), count as u64);
    let columns = [4, 0, 2, 5].map(Column);
    let mut sums = [[Sums::default(); 2]; 6];
    let mut expected = [[[0u128; LANES]; 2]; 6];
    for _ in 0..40 {
        let rows: Vec<[Residues; 4]> = (0..count).map(|_| from_fn(|_| residues(&mut state))).collect();
        let multipliers: Vec<[Residues; 2]> = (0..count).map(|_| from_fn(|_| residues(&mut state))).collect();
        let slices: Vec<&[Residues]> = rows.iter().map(|row| &row[..]).collect();
        let (mut one_by_one, mut marks) = (sums, [0; 6]);
        for (row, multiplier) in slices.iter().zip(&multipliers) {
            let factors = multiplier.each_ref().map(|it| simd.widen(it));
            add_row(simd, (&mut one_by_one, &mut marks), (&columns, row), factors, &moduli.bounds);
            assert_eq!(marks, [1, 0, 1, 0, 1, 1]);
        }
        add_rows(simd, &mut sums, &columns, &slices, &multipliers, &moduli.bounds);
        assert_eq!(one_by_one, sums);
        add_rows(
            simd,
            &mut sums,
            &columns,
            &vec![&[1, 2, 0, 2].map(Montgomery)[..]; count],
            &multipliers,
            &moduli.bounds,
        );
        for (row, multiplier) in rows.iter().zip(&multipliers) {
            for (j, t, lane) in (0..8 * LANES).map(|k| (k % 4, k / 4 % 2, k / 8)) {
                let entry = u128::from(row[j].0[lane]) + [1, 2, 0, 2][j];
                expected[columns[j].0][t][lane] += entry * u128::from(multiplier[t].0[lane]);
            }
        }
    }
    let results = sums.as_flattened().iter().zip(expected.as_flattened()).map(|(sum, expected)| {
        let reduced = moduli.reduce(simd, simd.load(sum));
        let (residues, negated) = (simd.narrow(reduced), simd.narrow(moduli.negate(simd, reduced)));
        for (lane, p) in PRIMES.into_iter().enumerate() {
            assert!(residues.0[lane] < p);
            assert_eq!((u128::from(residues.0[lane]) << 32) % u128::from(p), expected[lane] % u128::from(p));
            assert_eq!(residues.0[lane] + negated.0[lane], p);
            assert_eq!(simd.nonzero(reduced) >> lane & 1 == 1, residues.0[lane] != 0);
        }
        (*sum, residues, negated, simd.nonzero(reduced))
    });
    results.collect()
}

#[test]
fn every_kernel_agrees_with_its_portable_twin() {
    for kernel in Kernel::available() {
        for count in 0..=FUSED {
            assert_eq!(dispatch!(kernel, simd => outcome(simd, count)), outcome(portable::Portable, count));
        }
        println!("kernel {} agrees", kernel.name());
    }
}

fn combined_and_weighed<S: Simd>(simd: S, count: usize) -> [Residues; 2] {
    let (moduli, mut state) = (Moduli::new(PRIMES), count as u64);
    let rows: Vec<[Residues; 1]> = (0..5).map(|_| [residues(&mut state)]).collect();
    let columns: Vec<Column> = (0..count).map(|index| Column(index * index % 5)).collect();
    let coefficients: Vec<Montgomery> = (0..count as u32).map(|index| Montgomery(2 - index % 3)).collect();
    let [combined] =
        combine_rows(simd, &rows, &columns, &coefficients, &moduli).map(|vector| simd.narrow(vector));
    for (lane, p) in PRIMES.map(u64::from).into_iter().enumerate() {
        let products = columns
            .iter()
            .zip(&coefficients)
            .map(|(column, it)| u64::from(rows[column.0][0].0[lane]) * u64::from(it.0));
        assert_eq!((u64::from(combined.0[lane]) << 32) % p, products.sum::<u64>() % p);
    }
    // With every power −1, the result is minus the sum of the digits, over 2^64.
    let powers = [[Sums(PRIMES.map(|p| u64::from(p) - 1)); 2]; 60];
    let weighed = simd.narrow(weigh_limbs(simd, &vec![u64::MAX; count], &powers, &moduli));
    for (lane, p) in PRIMES.map(u128::from).into_iter().enumerate() {
        assert_eq!(((u128::from(weighed.0[lane]) << 64) + 2 * count as u128 * u128::from(u32::MAX)) % p, 0);
    }
    [combined, weighed]
}

#[test]
fn every_kernel_combines_rows_and_weighs_limbs_as_its_portable_twin_does() {
    for kernel in Kernel::available() {
        for count in 0..60 {
            let expected = combined_and_weighed(portable::Portable, count);
            assert_eq!(dispatch!(kernel, simd => combined_and_weighed(simd, count)), expected);
        }
    }
}

fn sums_of_products<S: Simd>(simd: S, count: usize) -> Vec<Residues> {
    let (moduli, mut state) = (Moduli::new(PRIMES), count as u64);
    let mut row = || Vec::from_iter((0..count).map(|_| residues(&mut state)));
    let (vector, rows): (_, [_; BLOCK_ROWS]) = (row(), from_fn(|_| row()));
    let mut block = vec![BlockColumn::default(); count];
    for (index, row) in rows.iter().enumerate() {
        block.iter_mut().zip(row).for_each(|(column, entry)| column.set(index, entry));
    }
    let narrow = |sum| simd.narrow(moduli.reduce(simd, sum));
    let sums = multiply_block(simd, &block, &vector, &moduli.bounds).map(narrow);
    for (sum, row) in sums.iter().zip(&rows) {
        assert_eq!(*sum, narrow(sum_of_products(simd, row, &vector, &moduli.bounds)));
        for (lane, p) in PRIMES.map(u128::from).into_iter().enumerate() {
            let products =
                row.iter().zip(&vector).map(|(a, b)| u128::from(a.0[lane]) * u128::from(b.0[lane]));
            assert_eq!((u128::from(sum.0[lane]) << 32) % p, products.sum::<u128>() % p);
        }
    }
    sums.into()
}

#[test]
fn every_kernel_sums_products_as_its_portable_twin_does() {
    for kernel in Kernel::available() {
        for count in 0..60 {
            let expected = sums_of_products(portable::Portable, count);
            assert_eq!(dispatch!(kernel, simd => sums_of_products(simd, count)), expected);
        }
    }
}
