//! Rational reconstruction, and bringing many fractions with one denominator to lowest terms.

use rug::{Assign, Integer};

/// The fraction n/e ≡ `x` modulo `modulus` with |n|·e·2^`margin` below the modulus and e of at most
/// `denominator_bits` bits: the Farey map, with the cost of a failure bounded by the size of e.
pub fn reconstruct(
    x: &Integer,
    modulus: &Integer,
    denominator_bits: u32,
    margin: u32,
) -> Option<(Integer, Integer)> {
    let room = modulus.significant_bits().checked_sub(margin)?;
    let (mut r0, mut r1) = (modulus.clone(), x.clone());
    let (mut t0, mut t1, mut quotient) = (Integer::new(), Integer::from(1), Integer::new());
    while t1.significant_bits() <= denominator_bits {
        if r1.significant_bits() + t1.significant_bits() <= room {
            return Some(if t1 < 0 { (-r1, -t1) } else { (r1, t1) });
        }
        if r1 == 0 {
            break;
        }
        quotient.assign(&r0 / &r1);
        r0 -= &quotient * &r1;
        t0 -= &quotient * &t1;
        std::mem::swap(&mut r0, &mut r1);
        std::mem::swap(&mut t0, &mut t1);
    }
    None
}

/// Up to this size a gcd is cheap enough to take for each number.
const SMALL_BITS: u32 = 256;

/// The gcd of each of the nonzero `numbers` with the positive `modulus`.
///
/// A gcd costs several modular products, and most of these are small. So one gcd with the product of the
/// numbers finds the part of the modulus that matters, and the rest works with that.
pub fn gcds(numbers: &[&Integer], modulus: &Integer) -> Vec<Integer> {
    let directly = |modulus: &Integer| numbers.iter().map(|n| Integer::from(n.gcd_ref(modulus))).collect();
    if numbers.len() <= 2 || modulus.significant_bits() <= SMALL_BITS {
        return directly(modulus);
    }
    let shared = numbers.iter().fold(Integer::from(1), |product, &n| product * n % modulus).gcd(modulus);
    if shared.significant_bits() <= SMALL_BITS {
        return directly(&shared);
    }
    let common = numbers.iter().fold(shared.clone(), |common, n| common.gcd(n));
    if common.significant_bits() > SMALL_BITS / 4 {
        let quotients: Vec<Integer> = numbers.iter().map(|n| n.div_exact_ref(&common).into()).collect();
        let rest = gcds(&quotients.iter().collect::<Vec<_>>(), &shared.div_exact(&common));
        return rest.into_iter().map(|gcd| gcd * &common).collect();
    }
    numbers.chunks(numbers.len().div_ceil(2)).flat_map(|half| gcds(half, &shared)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::ops::Pow;

    #[test]
    fn a_fraction_comes_back_only_when_the_modulus_has_room() {
        let fraction = (-Integer::from(3).pow(100), Integer::from(1001));
        for (exponent, found) in [(60, false), (90, true)] {
            let modulus = Integer::from(5).pow(exponent);
            let x = fraction.1.clone().invert(&modulus).unwrap() * &fraction.0 % &modulus;
            assert_eq!(reconstruct(&x, &modulus, 16, 24), found.then(|| fraction.clone()));
        }
    }

    #[test]
    fn shared_gcds_equal_single_ones() {
        let parts = [
            Integer::from(2).pow(70),
            Integer::from(3).pow(300),
            Integer::from(7).pow(200),
            Integer::from(11),
        ];
        let modulus: Integer = parts.iter().product();
        for run in [1, 5, 16] {
            let numbers: Vec<Integer> = (0..64u32)
                .map(|i| {
                    let chosen = parts.iter().enumerate().filter(|(k, _)| (i / run) >> k & 1 == 1);
                    chosen.map(|part| part.1).product::<Integer>() * (Integer::from(13).pow(90) - i) * -1
                })
                .collect();
            let expected: Vec<Integer> = numbers.iter().map(|n| n.clone().gcd(&modulus)).collect();
            assert_eq!(gcds(&numbers.iter().collect::<Vec<_>>(), &modulus), expected);
        }
    }
}
