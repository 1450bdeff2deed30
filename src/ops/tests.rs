//! The level `proof` against primes that fool the other levels, and cofactors that are worked by hand.

use super::leads::leading_monomials;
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

pub fn span(problem: &crate::text::Problem) -> Submodule<'_> {
    Submodule { ring: &problem.ring, generators: &problem.generators, rank: problem.rank }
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

#[test]
fn derived_ideals_and_modules_are_those_worked_by_hand() {
    let context = Context::unlimited();
    let read = |list: &str| read(&format!("ring R=(0,a),(x,y,z),dp; minpoly=a^2+1; {list};"));
    for level in [Verification::Modular, Verification::Exact, Verification::Proof] {
        let settings = &forcing(level, &[]);
        let check = |outcome: crate::error::Result<crate::modular::Outcome>, expected: &[&str]| {
            let outcome = outcome.unwrap();
            assert_eq!(lines(&read("ideal I=0").ring, &outcome.basis), expected);
            assert!(outcome.guarantee >= level);
        };
        let (cusp, fat) = (read("ideal I=x-a*z^2, y-z^3"), read("ideal I=x^2*(y-a), x^3*z"));
        let (x, line, module) = (read("ideal I=x"), read("ideal I=y-a"), read("module M=[x*y,0],[0,x^2]"));
        check(eliminate(span(&cusp), &[2], settings, context), &["x^3+(a)*y^2"]);
        check(saturate(span(&fat), span(&x), settings, context), &["z", "y+(-a)"]);
        check(
            saturate(span(&fat), span(&read("ideal I=0, x, z")), settings, context),
            &["x^2*y+(-a)*x^2", "x^3*z"],
        );
        check(saturate(span(&module), span(&x), settings, context), &["gen(2)", "y*gen(1)"]);
        check(quotient(span(&fat), span(&x), settings, context), &["x*y+(-a)*x", "x^2*z"]);
        check(quotient(span(&module), span(&x), settings, context), &["y*gen(1)", "x*gen(2)"]);
        check(quotient(span(&module), span(&read("module N=[1,1]")), settings, context), &["x^2*y"]);
        check(intersect(span(&x), &[span(&line)], settings, context), &["x*y+(-a)*x"]);
        check(
            syzygies(span(&read("ideal I=a*x, y, 0")), settings, context),
            &["gen(3)", "x*gen(2)+(a)*y*gen(1)"],
        );
        check(leading_monomials(span(&fat), settings, context), &["x^2*y", "x^3*z"]);
        let dividends = read("ideal I=y^3/2+x, 0, y^2+1").generators;
        check(normal_forms(span(&line), &dividends, settings, context), &["x+(-1/2*a)", "0", "0"]);
    }
    for (list, expected) in [("a*x^2-1, 0, 2*y-x^2*a, y-1/2, x^3*a-x", true), ("a*x*y-1, y^2-x", false)] {
        let problem = read(&format!("ideal I={list}"));
        assert_eq!(is_groebner_basis(span(&problem), &Settings::default(), context).unwrap(), expected);
    }
}

#[test]
fn auxiliary_generators_denominators_and_pairs_count_against_the_memory_limit() {
    let limits = crate::runtime::Limits { memory: Some(2_000_000), ..crate::runtime::Limits::one_thread() };
    let refused = |job: &(dyn Fn(Context<'_>) -> crate::error::Result<()> + Sync)| {
        assert_eq!(crate::runtime::run(&limits, None, job).unwrap_err().kind(), ErrorKind::MemoryLimit);
    };
    let (ring, settings) = ("ring R=(0,a),(x(1..60)),dp; minpoly=a^2+1;", &Settings::default());
    let (wide, x) =
        (read(&format!("{ring} module M=x(1)*gen(1000000);")), read(&format!("{ring} ideal I=x(1);")));
    refused(&|context| saturate(span(&wide), span(&x), settings, context).map(drop));
    refused(&|context| quotient(span(&wide), span(&x), settings, context).map(drop));
    let fractions: Vec<String> =
        primes_from(1 << 29, 1200).iter().enumerate().map(|(k, p)| format!("x(1)^{k}/{p}")).collect();
    let squares: Vec<String> =
        (1..=60).flat_map(|i| (1..=i).map(move |j| format!("x({i})*x({j})"))).collect();
    for generators in [format!("x(1)^1200+{}", fractions.join("+")), squares.join(",")] {
        let problem = read(&format!("{ring} ideal I={generators};"));
        refused(&|context| is_groebner_basis(span(&problem), settings, context).map(drop));
    }
}
