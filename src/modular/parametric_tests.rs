//! Unlucky values of the parameters, forced through the primes that decide them. Expected bases are worked by hand.

use super::tests::{forcing, primes_from, solve};
use super::*;
use crate::algebra::point_of_place;
use crate::arith::field::prime::PrimeField;

/// The value of t at the place of a prime.
fn value_at(prime: u32) -> u32 {
    point_of_place(PrimeField::new(prime), 1)[0]
}

#[test]
fn an_unlucky_value_is_outvoted() {
    // At t = c the generators agree but for the constant, so the ideal is the whole ring there.
    let primes = primes_from(1 << 29, 1);
    let c = value_at(primes[0]);
    let script = format!("ring R=(0,t),(x,y),dp; ideal I=x+y+1, x+(t-{c}+1)*y+2;");
    let (basis, report) = solve(&script, &forcing(Verification::Modular, &primes));
    assert_eq!(basis, [format!("y+1/(t-{c})"), format!("x+(t-{})/(t-{c})", c + 1)]);
    assert_eq!(report.primes_outvoted, 1);
}

#[test]
fn an_unlucky_majority_is_overturned() {
    let primes = primes_from(1 << 29, 2);
    let vanishing = format!("(t-{})*(t-{})", value_at(primes[0]), value_at(primes[1]));
    // The survey sees the term that the trace lacks. A row that vanished is seen only by the exact test.
    for (level, second) in [(Verification::Modular, "+1"), (Verification::Exact, "")] {
        let script = format!("ring R=(0,t),(x,y),dp; ideal I=x+y, x+y+{vanishing}*y{second};");
        let (basis, report) = solve(&script, &forcing(level, &primes));
        assert_eq!((basis.len(), report.traces_learnt), (2, 2), "{basis:?}");
        assert_eq!(basis, solve(&script, &Settings::default()).0);
    }
}

#[test]
fn a_place_at_a_pole_of_the_input_is_passed_over() {
    let primes = primes_from(1 << 29, 1);
    let c = value_at(primes[0]);
    let script = format!("ring R=(0,t),x,dp; ideal I=x/(t-{c})+t+1;");
    let (basis, report) = solve(&script, &forcing(Verification::Exact, &primes));
    assert_eq!((basis, report.primes_outvoted), (vec![format!("x+(t^2-{}*t-{c})", c - 1)], 0));
}

#[test]
fn lines_that_meet_unlucky_values_get_other_nodes() {
    // With primes of ten bits, about every hundredth point is unlucky.
    let (s, t) = ("(s^2+t+1)", "(t^3-s-2)");
    for field in ["(0,s,t),(x,y),dp;", "(0,a,s,t),(x,y),dp; minpoly=a^3-a-1;"] {
        let script = format!("ring R={field} ideal I={s}*x+{t}*y-1, {t}*x-{s}*y+s*t;");
        let determinant = "(s^4+2*s^2*t+3*s^2-2*s*t^3+4*s+t^6-4*t^3+t^2+2*t+5)";
        let expected = [
            format!("y+(-s^3*t-s*t^2-s*t+s-t^3+2)/{determinant}"),
            format!("x+(-s^2*t-s^2+s*t^4-2*s*t-t-1)/{determinant}"),
        ];
        let mut dropped = 0;
        for least in [300, 500, 700, 900] {
            let (basis, report) = solve(&script, &forcing(Verification::Exact, &primes_from(least, 40)));
            assert_eq!(basis, expected, "{field} from {least}");
            dropped += report.points_dropped;
        }
        assert!(dropped > 0);
    }
}

#[test]
fn a_term_that_the_first_prime_hides_is_found() {
    let primes = primes_from(1 << 29, 5);
    let hidden: rug::Integer = primes.iter().map(|&prime| rug::Integer::from(prime)).product();
    let script =
        format!("ring R=(0,s,t),(x,y),dp; ideal I=(s+t+1)*x+y, (s+t+1)*(s^2+{hidden}*s*t+t^2+s+2)+y;");
    let (basis, report) = solve(&script, &forcing(Verification::Exact, &primes));
    assert_eq!(basis[1], format!("x+(-s^2-{hidden}*s*t-s-t^2-2)"));
    assert!(report.primes_off_trace > 0 && report.traces_learnt == 2);
}
