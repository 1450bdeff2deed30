//! Cyclotomic polynomials, and those of the real parts of their roots.

use crate::error::{Error, ErrorKind, Result};
use crate::limits::{MAX_FIELD_DEGREE, too_large};
use rug::Integer;

/// The minimal polynomial of a primitive `n`-th root of unity, constant first.
pub fn cyclotomic_polynomial(n: u32) -> Result<Vec<Integer>> {
    match n {
        0 => {
            return Err(Error::new(ErrorKind::InvalidInput, "the order of a root of unity must be positive"));
        }
        1 => return Ok(vec![Integer::from(-1), Integer::from(1)]),
        _ => {}
    }
    // The product of (1 − x^(n/s))^μ(s) over the square-free divisors s: each n/s, and whether μ(s) is 1.
    let (mut rest, mut degree) = (n as usize, n as usize);
    let mut factors = vec![(rest, true)];
    for p in 2..=MAX_FIELD_DEGREE + 1 {
        if rest.is_multiple_of(p) {
            degree -= degree / p;
            factors = factors.iter().flat_map(|&(power, sign)| [(power, sign), (power / p, !sign)]).collect();
        }
        while rest.is_multiple_of(p) {
            rest /= p;
        }
    }
    if rest > 1 || degree > MAX_FIELD_DEGREE {
        return Err(too_large(&format!("the degree of cyclotomic({n})"), MAX_FIELD_DEGREE));
    }
    let mut series = vec![Integer::new(); degree + 1];
    series[0] += 1;
    for (power, multiplies) in factors {
        for k in power..=degree {
            let (index, sign) = if multiplies { (degree + power - k, -1) } else { (k, 1) };
            let change = series[index - power].clone() * sign;
            series[index] += change;
        }
    }
    Ok(series)
}

/// The minimal polynomial of cos(2π/`n`), constant first.
pub fn cosine_polynomial(n: u32) -> Result<Vec<Integer>> {
    let cyclotomic = cyclotomic_polynomial(n)?;
    if n <= 2 {
        return Ok(cyclotomic);
    }
    // It is palindromic, and z^k + z^−k is twice Chebyshev's T_k at the real part of z.
    let upper = &cyclotomic[cyclotomic.len() / 2..];
    let monomial = |power| Vec::from_iter((0..=upper.len()).map(|it| Integer::from(it == power)));
    let (mut sum, mut previous, mut current) = (vec![Integer::new(); upper.len()], monomial(0), monomial(1));
    sum[0] += &upper[0];
    for coefficient in &upper[1..] {
        sum.iter_mut().zip(&current).for_each(|(total, it)| *total += Integer::from(coefficient * it) * 2);
        previous.iter_mut().for_each(|it| *it *= -1);
        previous[1..].iter_mut().zip(&current).for_each(|(next, it)| *next += it * 2);
        std::mem::swap(&mut previous, &mut current);
    }
    Ok(sum)
}
