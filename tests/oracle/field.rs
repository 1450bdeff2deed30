//! Schoolbook arithmetic in K = Q[a]/(f). Q itself is the case f = a.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// A polynomial in a over Q: its coefficients from the constant up, with no zero last.
pub type Number = Vec<BigRational>;

pub fn fraction(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(BigInt::from(numerator), BigInt::from(denominator))
}

pub fn trimmed(mut x: Number) -> Number {
    while x.last().is_some_and(Zero::is_zero) {
        x.pop();
    }
    x
}

/// x + y·z in Q[a].
pub fn add_product(x: &[BigRational], y: &[BigRational], z: &[BigRational]) -> Number {
    let mut sum = x.to_vec();
    sum.resize(x.len().max(y.len() + z.len()), BigRational::zero());
    for (i, left) in y.iter().enumerate() {
        for (j, right) in z.iter().enumerate() {
            sum[i + j] += left * right;
        }
    }
    trimmed(sum)
}

pub fn negative(x: &[BigRational]) -> Number {
    x.iter().map(|c| -c).collect()
}

/// The quotient and the remainder in Q[a].
fn divide(mut x: Number, y: &[BigRational]) -> (Number, Number) {
    let mut quotient = vec![BigRational::zero(); x.len()];
    while x.len() >= y.len() {
        let shift = x.len() - y.len();
        quotient[shift] = &x[x.len() - 1] / &y[y.len() - 1];
        for (k, c) in y.iter().enumerate() {
            x[shift + k] -= &quotient[shift] * c;
        }
        x = trimmed(x);
    }
    (trimmed(quotient), x)
}

pub fn bits(x: &[BigRational]) -> u64 {
    x.iter().map(|c| c.numer().bits() + c.denom().bits()).sum()
}

pub fn power_text(name: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => name.to_owned(),
        _ => format!("{name}^{exponent}"),
    }
}

/// A term with its sign, as Singular writes it. The monomial 1 is the empty text.
pub fn term_text(coefficient: &BigRational, monomial: &str) -> String {
    let sign = if coefficient.is_negative() { '-' } else { '+' };
    match coefficient.abs() {
        size if monomial.is_empty() => format!("{sign}{size}"),
        size if size.is_one() => format!("{sign}{monomial}"),
        size => format!("{sign}{size}*{monomial}"),
    }
}

pub fn number_text(x: &[BigRational]) -> String {
    let terms = x.iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
    let text: String = terms.map(|(exponent, c)| term_text(c, &power_text("a", exponent))).collect();
    text.trim_start_matches('+').to_owned()
}

pub struct Field {
    /// Irreducible, but neither monic nor integral in general.
    pub minpoly: Number,
}

impl Field {
    pub fn degree(&self) -> usize {
        self.minpoly.len() - 1
    }

    /// x + y·z in K.
    pub fn add_product(&self, x: &[BigRational], y: &[BigRational], z: &[BigRational]) -> Number {
        divide(add_product(x, y, z), &self.minpoly).1
    }

    /// By Euclid's algorithm, in which each remainder is its cofactor times x.
    pub fn inverse(&self, x: &[BigRational]) -> Number {
        let mut previous = (self.minpoly.clone(), Number::new());
        let mut current = (x.to_vec(), vec![BigRational::one()]);
        while current.0.len() > 1 {
            let (quotient, remainder) = divide(previous.0, &current.0);
            let cofactor = add_product(&previous.1, &negative(&quotient), &current.1);
            previous = std::mem::replace(&mut current, (remainder, cofactor));
        }
        self.add_product(&[], &current.1, &[current.0[0].recip()])
    }
}
