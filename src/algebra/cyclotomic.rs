//! Cyclotomic polynomials.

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
