//! Numbers and polynomials drawn from the fuzzer's bytes, as arrays and as text.
//!
//! Invariant: the values may be anything, but every pointer is NULL or has the length stated with it.

use crate::abi;
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use std::ffi::c_int;

pub const VARIABLES: [&str; 4] = ["x", "y", "z", "w"];

struct Integer {
    limbs: Vec<u64>,
    sign: c_int,
    is_null: bool,
}

impl Integer {
    fn draw(bytes: &mut Unstructured, usual: u64) -> Result<Self> {
        let kind: u8 = bytes.arbitrary()?;
        let limbs = match kind / 2 {
            0..40 => vec![usual],
            40..100 => vec![bytes.arbitrary::<u8>()?.into()],
            100..124 => (0..kind % 5).map(|_| bytes.arbitrary()).collect::<Result<_>>()?,
            _ => vec![bytes.arbitrary()?; bytes.int_in_range(0..=40)?],
        };
        let sign = if kind == 255 { bytes.arbitrary::<i8>()?.into() } else { 1 - 2 * c_int::from(kind % 2) };
        Ok(Self { limbs, sign, is_null: kind == 254 })
    }

    fn is_zero(&self) -> bool {
        self.limbs.iter().all(|&limb| limb == 0)
    }

    fn is_valid(&self) -> bool {
        (!self.is_null || self.limbs.is_empty()) && (self.sign.abs() == 1 || self.sign == 0 && self.is_zero())
    }

    fn view(&self) -> abi::Integer {
        let limbs = if self.is_null { std::ptr::null() } else { self.limbs.as_ptr() };
        abi::Integer { limbs, len: self.limbs.len(), sign: self.sign }
    }

    fn text(&self) -> String {
        let limbs = self.limbs.iter().enumerate().map(|(place, limb)| format!("+{limb}*2^{}", 64 * place));
        format!("(({})*(0{}))", self.sign, limbs.collect::<String>())
    }
}

/// Numerators and denominators.
pub struct Fractions(Vec<[Integer; 2]>);

impl Fractions {
    pub fn draw(bytes: &mut Unstructured, len: usize) -> Result<Self> {
        let fraction = |index| Ok([Integer::draw(bytes, u64::from(index == 0))?, Integer::draw(bytes, 1)?]);
        (0..len).map(fraction).collect::<Result<_>>().map(Self)
    }

    pub fn are_valid(&self) -> bool {
        self.0.iter().all(|[above, below]| above.is_valid() && below.is_valid() && !below.is_zero())
    }

    pub fn views(&self) -> Vec<abi::Rational> {
        self.0.iter().map(|fraction| fraction.each_ref().map(Integer::view)).collect()
    }

    /// The polynomial in `a` with these coefficients.
    pub fn text(&self) -> String {
        let term = |(power, [above, below]): (usize, &[Integer; 2])| {
            let generator = if power == 0 { String::new() } else { format!("*a^{power}") };
            format!("+({}/{}){generator}", above.text(), below.text())
        };
        format!("(0{})", self.0.iter().enumerate().map(term).collect::<String>())
    }
}

pub struct Polynomial {
    pub coordinates: usize,
    pub terms: Vec<(Vec<u32>, Fractions)>,
}

impl Polynomial {
    pub fn draw(bytes: &mut Unstructured, variables: usize, degree: usize) -> Result<Self> {
        let coordinates = match bytes.arbitrary::<u8>()? {
            0..128 => 1,
            128..232 => degree,
            other => usize::from(other - 232),
        };
        let term = |bytes: &mut Unstructured| {
            let exponents = (0..variables).map(|_| exponent(bytes)).collect::<Result<_>>()?;
            Ok((exponents, Fractions::draw(bytes, coordinates)?))
        };
        let terms = (0..bytes.int_in_range(0..=6)?).map(|_| term(bytes)).collect::<Result<_>>()?;
        Ok(Self { coordinates, terms })
    }

    pub fn is_valid(&self) -> bool {
        let fits = |&exponent: &u32| exponent < 1 << 31;
        self.coordinates > 0
            && self.terms.iter().all(|(monomial, value)| monomial.iter().all(fits) && value.are_valid())
    }

    pub fn text(&self) -> String {
        let term = |(monomial, value): &(Vec<u32>, Fractions)| {
            let powers = VARIABLES.iter().zip(monomial).map(|(name, power)| format!("*{name}^{power}"));
            format!("+{}{}", value.text(), powers.collect::<String>())
        };
        format!("0{}", self.terms.iter().map(term).collect::<String>())
    }
}

/// Mostly small, else next to a power of two, where a packed exponent would overflow.
fn exponent(bytes: &mut Unstructured) -> Result<u32> {
    Ok(match bytes.arbitrary::<u8>()? {
        small @ 0..240 => u32::from(small % 4),
        near @ 240..255 => (1u32 << bytes.int_in_range(2..=31)?) - u32::from(near % 3),
        255 => bytes.arbitrary()?,
    })
}

pub fn order(bytes: &mut Unstructured, variables: usize) -> Result<String> {
    let kind = bytes.int_in_range(0..=9)?;
    let mut weights = |count: usize, least: i64| {
        let weight = |_| Ok((i64::from(exponent(bytes)?) + least).to_string());
        Ok((0..count).map(weight).collect::<Result<Vec<_>>>()?.join(","))
    };
    Ok(match kind {
        0..4 => ["dp", "lp", "Dp", "rp"][kind].into(),
        4 => format!("wp({})", weights(variables, 1)?),
        5 => format!("Wp({})", weights(variables, 1)?),
        6 => format!("(a({}),dp)", weights(variables, 0)?),
        7 => format!("M({})", weights(variables * variables, -1)?),
        8 => "(lp(1),dp)".into(),
        _ => "(dp(2),Dp)".into(),
    })
}
