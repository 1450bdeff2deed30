//! Gives the bundled GMP its fast routines on processors that are newer than it is.
//!
//! GMP 6.3 chooses them by the model's number. On Intel's since Ice Lake and on AMD's since Zen 5 it falls back to those for any
//! x86-64, which lack `mulx` and take half as long again. Invariant: an entry of its table only ever gives way to a routine of
//! GMP's own with the same contract, and only if it is such a fallback.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// The routines with which GMP's `struct cpuvec_t` begins.
const ENTRIES: usize = 37;

// The routines are never called from here, so their arguments are left out.
unsafe extern "C" {
    static __gmpn_cpuvec: [AtomicUsize; ENTRIES];
    fn __gmpn_cpuvec_init();
    fn __gmpn_addmul_1_x86_64();
    fn __gmpn_addmul_1_zen();
    fn __gmpn_submul_1_x86_64();
    fn __gmpn_submul_1_zen();
    fn __gmpn_mul_1_x86_64();
    fn __gmpn_mul_1_zen();
    fn __gmpn_mul_basecase_fat();
    fn __gmpn_mul_basecase_zen();
    fn __gmpn_mullo_basecase_fat();
    fn __gmpn_mullo_basecase_zen();
    fn __gmpn_sqr_basecase_fat();
    fn __gmpn_sqr_basecase_zen();
}

/// Each fallback, and a routine that needs no more than BMI2 and ADX.
const REPLACEMENTS: [[unsafe extern "C" fn(); 2]; 6] = [
    [__gmpn_addmul_1_x86_64, __gmpn_addmul_1_zen],
    [__gmpn_submul_1_x86_64, __gmpn_submul_1_zen],
    [__gmpn_mul_1_x86_64, __gmpn_mul_1_zen],
    [__gmpn_mul_basecase_fat, __gmpn_mul_basecase_zen],
    [__gmpn_mullo_basecase_fat, __gmpn_mullo_basecase_zen],
    [__gmpn_sqr_basecase_fat, __gmpn_sqr_basecase_zen],
];

pub fn choose_routines() {
    // Another thread need not wait for the first: the fallbacks serve meanwhile.
    static IS_CHOSEN: AtomicBool = AtomicBool::new(false);
    if IS_CHOSEN.swap(true, Relaxed) || !is_x86_feature_detected!("bmi2") || !is_x86_feature_detected!("adx")
    {
        return;
    }
    // SAFETY: GMP lets any thread fill the table at any time. It is so many aligned words, and a thread that reads one
    // meanwhile gets either routine.
    let table = unsafe {
        __gmpn_cpuvec_init();
        &__gmpn_cpuvec
    };
    for [fallback, faster] in REPLACEMENTS.map(|pair| pair.map(|routine| routine as usize)) {
        let entries = table.iter().filter(|entry| entry.load(Relaxed) == fallback);
        entries.for_each(|entry| entry.store(faster, Relaxed));
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use rug::Integer;
    use rug::ops::Pow;

    #[test]
    fn products_and_quotients_of_every_length_stay_right() {
        super::choose_routines();
        for limbs in 1..70 {
            let (a, b) =
                (Integer::from(3).pow(40 * limbs), (Integer::from(1) << (64 * (limbs / 2 + 1))) - 1u32);
            let [plain_a, plain_b] = [&a, &b].map(|it| it.to_string().parse::<BigUint>().unwrap());
            let product = Integer::from(&a * &b);
            assert_eq!(product.to_string(), (&plain_a * &plain_b).to_string());
            assert_eq!(product.div_exact(&b), a);
            assert_eq!((a.square() / &b).to_string(), (&plain_a * &plain_a / &plain_b).to_string());
        }
    }
}
