//! A linear system over Z, by Bareiss's elimination without fractions.

use crate::error::{Error, ErrorKind, Result};
use crate::runtime::Context;
use rug::Integer;

/// The w with w·`rows` = (D, 0, …, 0), and D, which is the determinant up to its sign. It must not be zero.
pub fn first_row_of_inverse(rows: &[Vec<Integer>], context: Context<'_>) -> Result<(Vec<Integer>, Integer)> {
    let size = rows.len();
    let equation = |j: usize| rows.iter().map(|row| row[j].clone()).chain([Integer::from(j == 0)]).collect();
    let mut equations: Vec<Vec<Integer>> = (0..size).map(equation).collect();
    let mut determinant = Integer::from(1);
    for k in 0..size {
        let pivot = (k..size).find(|&i| equations[i][k] != 0);
        equations.swap(k, pivot.ok_or_else(|| Error::new(ErrorKind::Internal, "a determinant is zero"))?);
        let (done, rest) = equations.split_at_mut(k + 1);
        for equation in rest {
            context.check()?;
            let (eliminated, later) = equation.split_at_mut(k + 1);
            for (x, above) in later.iter_mut().zip(&done[k][k + 1..]) {
                *x *= &done[k][k];
                *x -= &eliminated[k] * above;
                x.div_exact_mut(&determinant);
            }
        }
        determinant.clone_from(&done[k][k]);
    }
    let mut solution = vec![Integer::new(); size];
    for (k, equation) in equations.iter().enumerate().rev() {
        let known: Integer = (k + 1..size).map(|j| Integer::from(&equation[j] * &solution[j])).sum();
        solution[k] = (Integer::from(&equation[size] * &determinant) - known).div_exact(&equation[k]);
    }
    Ok((solution, determinant))
}
