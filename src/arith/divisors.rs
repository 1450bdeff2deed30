//! Cuts a modulus down to the primes at which something holds, without factoring it.

use rug::Integer;

/// Removes from `modulus` every prime that divides `other`.
pub fn make_coprime(modulus: &mut Integer, other: &Integer) {
    let mut shared = Integer::from(modulus.gcd_ref(other));
    while shared != 1 {
        modulus.div_exact_mut(&shared);
        shared = shared.square().gcd(modulus);
    }
}

/// Removes from `modulus` every prime whose whole power there does not divide `residue`.
pub fn keep_divisors_of(modulus: &mut Integer, residue: &Integer) {
    if !residue.is_divisible(modulus) {
        let failing = modulus.clone().div_exact(&Integer::from(modulus.gcd_ref(residue)));
        make_coprime(modulus, &failing);
    }
}
