//! The inner loop of all elimination: adds multiples of several rows that share their columns.
//!
//! Fusing rows saves loads and stores of the sums; reducing several target rows at once saves loads of
//! the coefficients.

use super::{Moduli, Montgomery, Residues, Simd, Sums};

/// The most rows that one pass adds: as many products as a sum can take between two folds.
pub const FUSED: usize = 8;

/// What names a column.
pub trait Position: Copy {
    fn position(self) -> usize;
}

impl Position for u32 {
    #[inline(always)]
    fn position(self) -> usize {
        self as usize
    }
}

/// An entry of a row: one residue for all lanes, or one for each.
pub trait Coefficient: Copy {
    fn spread<S: Simd>(&self, simd: S) -> S::Vector;
}

impl Coefficient for Montgomery {
    #[inline(always)]
    fn spread<S: Simd>(&self, simd: S) -> S::Vector {
        simd.factor(self.0)
    }
}

impl Coefficient for Residues {
    #[inline(always)]
    fn spread<S: Simd>(&self, simd: S) -> S::Vector {
        simd.widen(self)
    }
}

/// `sums[columns[j]][t] += Σ_i multipliers[i][t] * rows[i][j]`, for at most [`FUSED`] rows that are each at
/// least as long as `columns`.
#[inline(always)]
pub fn add_rows<S: Simd, C: Coefficient, const TARGETS: usize>(
    simd: S,
    sums: &mut [[Sums; TARGETS]],
    columns: &[impl Position],
    rows: &[&[C]],
    multipliers: &[[Residues; TARGETS]],
    bounds: &Sums,
) {
    macro_rules! by_count {
        ($($count:literal)*) => {
            match rows.len() {
                $($count => add_fused::<S, C, TARGETS, $count>(simd, sums, columns, rows, multipliers, bounds),)*
                count => debug_assert_eq!(count, 0),
            }
        };
    }
    by_count!(1 2 3 4 5 6 7 8);
}

#[inline(always)]
fn add_fused<S: Simd, C: Coefficient, const TARGETS: usize, const ROWS: usize>(
    simd: S,
    sums: &mut [[Sums; TARGETS]],
    columns: &[impl Position],
    rows: &[&[C]],
    multipliers: &[[Residues; TARGETS]],
    bounds: &Sums,
) {
    simd.within(
        #[inline(always)]
        move || {
            let bounds = simd.load(bounds);
            let mut factors = [[simd.zero(); TARGETS]; ROWS];
            let mut entries: [&[C]; ROWS] = [&[]; ROWS];
            for i in 0..ROWS {
                entries[i] = &rows[i][..columns.len()];
                for t in 0..TARGETS {
                    factors[i][t] = simd.widen(&multipliers[i][t]);
                }
            }
            for (j, &column) in columns.iter().enumerate() {
                let target = &mut sums[column.position()];
                let mut totals = [simd.zero(); TARGETS];
                for i in 0..ROWS {
                    // SAFETY: every entry of `entries` was cut to the length of `columns` above.
                    let entry = unsafe { entries[i].get_unchecked(j) }.spread(simd);
                    for t in 0..TARGETS {
                        totals[t] = simd.add(totals[t], simd.mul(entry, factors[i][t]));
                    }
                }
                for t in 0..TARGETS {
                    target[t] = simd.store(simd.fold(simd.add(simd.load(&target[t]), totals[t]), bounds));
                }
            }
        },
    );
}

/// The same for one row, within a caller that is compiled for `simd`. It also sets the mark of each column to 1.
#[inline(always)]
pub fn add_row<S: Simd, C: Coefficient, const TARGETS: usize>(
    simd: S,
    (sums, marks): (&mut [[Sums; TARGETS]], &mut [u8]),
    (columns, row): (&[impl Position], &[C]),
    multipliers: [S::Vector; TARGETS],
    bounds: &Sums,
) {
    let (sums, bounds) = (&mut sums[..marks.len()], simd.load(bounds));
    for (column, entry) in columns.iter().zip(&row[..columns.len()]) {
        let (target, entry) = (&mut sums[column.position()], entry.spread(simd));
        marks[column.position()] = 1;
        for t in 0..TARGETS {
            let sum = simd.add(simd.load(&target[t]), simd.mul(entry, multipliers[t]));
            target[t] = simd.store(simd.fold(sum, bounds));
        }
    }
}

/// `Σ_j coefficients[j] * rows[columns[j]]`, reduced. It is the transpose of [`add_rows`], and reads where that writes.
#[inline(always)]
pub fn combine_rows<S: Simd, const WIDTH: usize>(
    simd: S,
    rows: &[[Residues; WIDTH]],
    columns: &[impl Position],
    coefficients: &[Montgomery],
    moduli: &Moduli,
) -> [S::Vector; WIDTH] {
    let bounds = simd.load(&moduli.bounds);
    let mut totals = [simd.zero(); WIDTH];
    let (whole, rest) = columns.as_chunks::<FUSED>();
    let (whole_coefficients, rest_coefficients) = coefficients[..columns.len()].as_chunks::<FUSED>();
    macro_rules! add_some {
        ($columns:expr, $coefficients:expr) => {
            for (column, coefficient) in $columns.iter().zip($coefficients) {
                let (row, factor) = (&rows[column.position()], coefficient.spread(simd));
                for w in 0..WIDTH {
                    totals[w] = simd.add(totals[w], simd.mul(simd.widen(&row[w]), factor));
                }
            }
            for total in &mut totals {
                *total = simd.fold(*total, bounds);
            }
        };
    }
    for (columns, coefficients) in whole.iter().zip(whole_coefficients) {
        add_some!(columns, coefficients);
    }
    add_some!(rest, rest_coefficients);
    for total in &mut totals {
        *total = moduli.reduce(simd, *total);
    }
    totals
}
