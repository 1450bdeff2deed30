//! Each recovery of the loop, forced with tiny primes. Expected bases are the paper's, or worked by hand.

use super::*;
use crate::algebra::Ring;
use crate::arith::field::prime::is_working_prime;
use crate::ops::{Submodule, groebner_basis};
use crate::text::{Problem, read_problem, write_polynomial};

pub fn read(script: &str) -> Problem {
    read_problem(script.as_bytes(), None, Context::unlimited()).unwrap()
}

pub fn lines(ring: &Ring, polynomials: &[Polynomial]) -> Vec<String> {
    let copies = ring.for_output(polynomials, Context::unlimited()).unwrap();
    let lines = copies.as_deref().unwrap_or(polynomials).iter().map(|polynomial| {
        let mut line = String::new();
        write_polynomial(ring, polynomial, &mut line);
        line
    });
    lines.collect()
}

pub fn solve(script: &str, settings: &Settings) -> (Vec<String>, Report) {
    let Problem { ring, generators, rank, .. } = &read(script);
    let outcome =
        groebner_basis(Submodule { ring, generators, rank: *rank }, settings, Context::unlimited()).unwrap();
    (lines(ring, &outcome.basis), outcome.report)
}

pub fn forcing(verification: Verification, primes: &[u32]) -> Settings {
    Settings { verification, first_primes: primes.to_vec(), ..Settings::default() }
}

pub fn primes_from(least: u32, count: usize) -> Vec<u32> {
    (least..).filter(|&n| is_working_prime(n)).take(count).collect()
}

const LEVELS: [Verification; 2] = [Verification::Modular, Verification::Exact];

#[test]
fn the_papers_example_comes_out_of_tiny_primes_of_both_splitting_types() {
    let script = "ring R=(0,a),(x,y),dp; minpoly=a^2+1; ideal I=x^2+a*y, a*x*y-x+a;";
    let (basis, report) = solve(script, &forcing(Verification::Exact, &primes_from(5, 60)));
    assert_eq!(basis, ["y^2+(a)*x+(a)*y", "x*y+(a)*x+1", "x^2+(a)*y"]);
    assert_eq!(report.splitting_types.keys().cloned().collect::<Vec<_>>(), [vec![1, 1], vec![2]]);
}

#[test]
fn a_prime_that_is_not_of_type_b_is_dropped() {
    // Modulo 5, a − 2 vanishes in one factor of a² + 1 and not in the other.
    let script = "ring R=(0,a),(x,y),dp; minpoly=a^2+1; ideal I=(a-2)*x+y;";
    let (basis, report) = solve(script, &forcing(Verification::Exact, &[13, 17, 5]));
    assert_eq!(basis, ["x+(-1/5*a-2/5)*y"]);
    assert_eq!((report.primes_not_type_b, report.traces_learnt), (1, 1));
}

#[test]
fn three_is_not_of_type_b_for_the_papers_three_ideals() {
    for generators in ["x+y+a-1", "a^2*x+y", "a*x+y+a"] {
        let script = format!("ring R=(0,a),(x,y),dp; minpoly=a^3+a+1; ideal I=x^2+x*y+a, {generators};");
        let (basis, report) = solve(&script, &forcing(Verification::Exact, &[47, 67, 3]));
        assert_eq!(report.primes_not_type_b, 1, "{generators}");
        assert_eq!(basis, solve(&script, &Settings::default()).0);
    }
}

#[test]
fn an_unlucky_learning_prime_is_outvoted() {
    // Modulo 7 the generators agree but for the constant, so the ideal is the whole ring there.
    let script = "ring R=0,(x,y),dp; ideal I=x+y, x+8*y+1;";
    for level in LEVELS {
        let (basis, report) = solve(script, &forcing(level, &[7, 11, 13]));
        assert_eq!(basis, ["y+1/7", "x-1/7"]);
        assert_eq!(report.primes_outvoted, 1);
    }
}

#[test]
fn an_unlucky_majority_is_overturned_by_a_replay() {
    let script = "ring R=0,(x,y),dp; ideal I=x+y, x+78*y+1;";
    let (basis, report) = solve(script, &forcing(Verification::Modular, &[7, 11]));
    assert_eq!(basis, ["y+1/77", "x-1/77"]);
    assert!(report.primes_off_trace > 0 && report.traces_learnt == 2);
}

#[test]
fn a_row_that_vanished_for_the_voters_is_found_by_the_exact_test() {
    // The second generator is the first modulo 7 and 11, and no replay looks at it again.
    let script = "ring R=0,(x,y),dp; ideal I=x+y, x+78*y;";
    let (basis, report) = solve(script, &forcing(Verification::Exact, &[7, 11]));
    assert_eq!(basis, ["y", "x"]);
    assert_eq!(report.exact_tests_failed, 1);
}

#[test]
fn a_term_missing_from_the_learnt_support_is_recovered() {
    let script = "ring R=(0,a),(x,y),dp; minpoly=a^2+1; ideal I=x^2+65*a*y+1;";
    for level in LEVELS {
        // The other voter has the term.
        let (basis, report) = solve(script, &forcing(level, &[5, 17]));
        assert_eq!((basis, report.full_runs), (vec!["x^2+(65*a)*y+1".to_owned()], 3));
        // Only the replays have it.
        let (basis, report) = solve(script, &forcing(level, &[5, 13]));
        assert_eq!((basis, report.traces_learnt), (vec!["x^2+(65*a)*y+1".to_owned()], 2));
    }
}

#[test]
fn a_premature_reconstruction_is_caught() {
    // Modulo the first primes the coefficient looks like 1.
    let primes = primes_from(1000, 16);
    let coefficient = primes.iter().fold(rug::Integer::from(1), |product, &p| product * p) + 1u32;
    let script = format!("ring R=0,(x),dp; ideal I=x+{coefficient};");
    let expected = vec![format!("x+{coefficient}")];

    let (basis, report) =
        solve(&script, &forcing(Verification::Modular, &[&[3001, 3011], &primes[..]].concat()));
    assert_eq!((&basis, report.modular_tests_failed > 0, report.traces_learnt), (&expected, true, 1));

    // The prime of the modular test is fooled too.
    let (basis, report) = solve(&script, &forcing(Verification::Exact, &primes[..10]));
    assert_eq!((&basis, report.modular_tests_failed, report.exact_tests_failed), (&expected, 0, 1));
}

#[test]
fn algebraic_denominators_save_primes() {
    // Singular's basis has integers of 946 bits, so rational denominators need 32 primes at the least.
    let script =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/problems/paper/I3b.sing")).unwrap();
    let reports = ["a^7-7*a+3", "6*a^7-a/5+7/2"]
        .map(|f| solve(&script.replace("a^7-7*a+3", f), &Settings::default()).1);
    assert!(reports[0].primes_used < 32, "{} primes", reports[0].primes_used);
    assert!(reports.iter().all(|report| report.modular_tests_failed + report.exact_tests_failed == 0));
}

#[test]
fn a_cyclotomic_field_gets_only_primes_that_split_completely() {
    for (n, degree) in [(3, 2), (8, 4), (30, 8), (105, 48)] {
        let script = format!("ring R=(0,a),(x,y),dp; minpoly=cyclotomic({n}); ideal I=(a+2)*x-a-2, y-a^{n};");
        let (basis, report) = solve(&script, &Settings::default());
        assert_eq!(basis, ["y-1", "x-1"]);
        assert_eq!(report.splitting_types.into_keys().collect::<Vec<_>>(), [vec![1; degree]]);
    }
}

#[test]
fn every_kernel_and_tiny_primes_give_the_same_basis() {
    for file in
        ["paper/I3a", "paper/I6", "tricky/order-lex", "large/katsura5-d3-lex", "tricky/non-monic-minpoly"]
    {
        let script =
            std::fs::read_to_string(format!("{}/problems/{file}.sing", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let expected = solve(&script, &forcing(Verification::Modular, &primes_from(3, 100))).0;
        for kernel in Kernel::available() {
            let (basis, report) = solve(&script, &Settings { kernel, ..Settings::default() });
            assert!(basis == expected && report.kernel == kernel.name(), "{file} on {}", kernel.name());
        }
    }
}

/// The product of all primes that a narrow place over a^128 + 1 can have.
fn all_splitting_primes() -> rug::Integer {
    let primes = (3 << 20..4 << 20).map(|k| 256 * k + 1).filter(|&n| is_working_prime(n));
    let mut factors: Vec<rug::Integer> = primes.map(Into::into).collect();
    while factors.len() > 1 {
        factors = factors.chunks(2).map(|pair| pair.iter().product()).collect();
    }
    factors.remove(0)
}

#[test]
fn an_input_that_makes_every_narrow_place_unlucky_gets_wide_ones() {
    let start = format!("ring R=(0,a),(x,y),dp; minpoly=a^128+1; bigint M={};", all_splitting_primes());
    let modular = &forcing(Verification::Modular, &[]);
    // Modulo each of those primes the first ideal is the whole ring, and the second a line.
    let problem = read(&format!("{start} ideal I=M*x-1, y;"));
    let span = Submodule { ring: &problem.ring, generators: &problem.generators, rank: 0 };
    let (found, _) = crate::ops::invariants(span, modular, Context::unlimited()).unwrap();
    assert_eq!((found.dimension, found.degree), (0, 1.into()));
    for level in LEVELS {
        let (basis, report) = solve(&format!("{start} ideal I=x+a*y, x+(a+M)*y;"), &forcing(level, &[]));
        assert_eq!(basis, ["y", "x"]);
        assert!(report.primes_not_type_b > 0 && report.traces_learnt == 1);
    }
}

#[test]
fn wide_places_give_the_same_bases() {
    // A long multiple of a generator changes nothing but the width.
    for file in ["large/katsura4-d4", "tricky/order-lex", "large/katsura5-d3-lex", "rational/cyclic7"] {
        let script =
            std::fs::read_to_string(format!("{}/problems/{file}.sing", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let modular = &forcing(Verification::Modular, &[]);
        let long = format!("{script} I = I, 2^3100000*I[1];");
        assert!(primes::is_long(read(&long).ring.field(), &read(&long).generators));
        assert!(solve(&long, modular).0 == solve(&script, modular).0, "{file}");
    }
}

/// The input is its own reduced basis, so the lift must give every coefficient back.
#[test]
fn the_lift_recovers_coefficients_with_any_mix_of_denominators() {
    use rand::{Rng, SeedableRng};
    for seed in 0..40 {
        let random = &mut rand::rngs::SmallRng::seed_from_u64(seed);
        let mut number = |most_digits| -> String {
            (0..random.random_range(1..=most_digits)).map(|_| random.random_range('1'..='9')).collect()
        };
        let shared = format!("({}*a+{})", number(40), number(40));
        let mut tail = || -> String {
            let term =
                |power| format!("+({}*a^2-{})/{shared}/{}*z^{power}", number(200), number(3), number(2));
            (0..6).map(term).collect()
        };
        let minpoly = ["a^2+1", "3*a^3-a+5", "a^5-a-1"][seed as usize % 3];
        let script = format!("ring R=(0,a),(x,y,z),lp; minpoly={minpoly}; ideal I=y{}, x{};", tail(), tail());
        let Problem { ring, generators, .. } = &read(&script);
        let settings = Settings { seed, verification: Verification::Modular, ..Settings::default() };
        assert_eq!(solve(&script, &settings).0, lines(ring, generators), "seed {seed}");
    }
}

#[test]
fn a_route_that_passes_the_memory_limit_ends_alone() {
    let problem = read("ring R=0,x,dp; ideal I=x;");
    let limits = crate::runtime::Limits { memory: Some(1000), ..Default::default() };
    let outcome = crate::runtime::run(&limits, None, |context| {
        let solver = &mut Solver::new(problem.ring.field(), &Settings::default(), context);
        let mut route = |budget, work, bytes| {
            solver
                .within(budget, |solver| solver.spend(work).and_then(|()| context.reserve(bytes).map(drop)))
                .unwrap()
        };
        assert!(route(10, 1, 2000) == Turn::TooLarge && route(10, 11, 0) == Turn::OverBudget);
        assert!(route(10, 10, 1000) == Turn::Done(()) && context.check().is_ok());
        assert!(context.reserve(2000).is_err());
        context.check()
    });
    assert_eq!(outcome.unwrap_err().kind(), crate::error::ErrorKind::MemoryLimit);
}
