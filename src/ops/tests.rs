//! The level `proof` against primes that fool the other levels, and cofactors that are worked by hand.

use super::*;
use crate::error::ErrorKind;
use crate::modular::tests::{forcing, lines, primes_from, read, solve};
use crate::modular::{Settings, Verification};
use crate::runtime::Context;
use rug::Integer;

#[test]
fn primes_that_fool_the_other_levels_do_not_fool_the_proof() {
    let primes = primes_from(1 << 20, 120);
    let product: Integer = primes.iter().copied().map(Integer::from).product();
    let ring = "ring R=(0,a),(x,y),dp; minpoly=a^2+1;";
    // Modulo each forced prime the generators span a larger ideal, whose basis passes the exact test.
    for (generators, fooled, right) in [
        (
            format!("x+a*y, x+(a+{product})*y+1"),
            vec!["1"],
            vec![format!("y+1/{product}"), format!("x+(-1/{product}*a)")],
        ),
        (format!("y, {product}*x^2+x"), vec!["y", "x"], vec!["y".into(), format!("x^2+1/{product}*x")]),
    ] {
        let script = format!("{ring} ideal I={generators};");
        assert_eq!(solve(&script, &forcing(Verification::Modular, &primes)).0, fooled);
        assert_eq!(solve(&script, &forcing(Verification::Exact, &primes)).0, fooled);
        let (basis, report) = solve(&script, &forcing(Verification::Proof, &primes));
        assert_eq!(basis, right);
        assert!(report.exact_tests_failed > 0);
    }
}

#[test]
fn the_guarantee_is_a_proof_only_where_one_was_made() {
    for (generators, level, expected) in [
        ("x^2+y, x*y", Verification::Exact, Verification::Exact),
        ("x^2+y, x*y", Verification::Proof, Verification::Proof),
        ("x^2+y^2, x*y", Verification::Exact, Verification::Proof),
        ("x^2+y^2, x*y", Verification::Modular, Verification::Modular),
    ] {
        let problem = read(&format!("ring R=0,(x,y),lp; ideal I={generators};"));
        let outcome = groebner_basis(span(&problem), &forcing(level, &[]), Context::unlimited()).unwrap();
        assert_eq!(outcome.guarantee, expected, "{generators} at {level:?}");
    }
}

pub fn span(problem: &crate::text::Problem) -> Span<'_> {
    Span { ring: &problem.ring, generators: &problem.generators, rank: problem.rank }
}

#[test]
fn cofactors_certify_the_unit_ideal_and_refuse_a_stranger() {
    let ring = "ring R=(0,a),(x,y),dp; minpoly=a^2+1;";
    let lift = |generators: &str, members: &str| {
        let (ideal, members) =
            (read(&format!("{ring} ideal I={generators};")), read(&format!("{ring} ideal J={members};")));
        let outcome =
            cofactors(span(&ideal), &members.generators, &Settings::default(), Context::unlimited());
        outcome.map(|outcome| lines(&ideal.ring, &outcome.basis))
    };
    // 1 = a·(x·y − a) − a·y·x, since a² = −1.
    assert_eq!(lift("x*y-a, 0, x", "1, 0").unwrap(), ["(-a)*y*gen(3)+(a)*gen(1)", "0"]);
    assert_eq!(lift("x*y-a", "x*y-a, x").unwrap_err().kind(), ErrorKind::InvalidInput);
}
