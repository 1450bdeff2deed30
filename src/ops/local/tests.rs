//! Each test of a standard basis, against errors that the first hundred primes hide. M is their product.
//!
//! The right answers are worked by hand.

use super::finite::Truncation;
use crate::modular::Solver;
use crate::modular::Verification::{self, Exact, Modular};
use crate::modular::tests::{forcing, lines, primes_from, read};
use crate::ops::tests::span;
use crate::ops::{groebner_basis, normal_forms};
use crate::runtime::Context;
use crate::text::Problem;
use rug::Integer;

fn primes() -> Vec<u32> {
    primes_from(1 << 29, 100)
}

fn problem(order: &str, list: &str) -> Problem {
    let product: Integer = primes().into_iter().map(Integer::from).product();
    read(&format!(
        "ring R=(0,a),(x,y),{order}; minpoly=a^2+1; ideal I={};",
        list.replace('M', &product.to_string())
    ))
}

fn text(order: &str, list: &str) -> Vec<String> {
    let problem = problem(order, list);
    lines(&problem.ring, &problem.generators)
}

fn basis(order: &str, list: &str, level: Verification) -> Vec<String> {
    let problem = &problem(order, list);
    let outcome = groebner_basis(span(problem), &forcing(level, &primes()), Context::unlimited()).unwrap();
    lines(&problem.ring, &outcome.basis)
}

#[test]
fn what_fools_the_modular_test_does_not_fool_the_exact_one() {
    for (order, generators, fooled, right) in [
        // A wrong coefficient, and a missing term.
        ("ds", "x-(a+M)*y^2, y^3", "y^3, x-a*y^2", "y^3, x-(a+M)*y^2"),
        ("ds", "x-M*y^2, y^3", "y^3, x", "y^3, x-M*y^2"),
        // The bound is too high, and then the quotient seems infinite.
        ("ds", "y, y+M*x^2+x^5", "x^5, y", "x^2, y"),
        ("ds", "y, y+M*x^2", "y", "x^2, y"),
        // Lazard's basis.
        ("ds", "x^2+(1+M)*y^3", "x^2+y^3", "x^2+(1+M)*y^3"),
        ("(dp(1),ds(1))", "x*y, x+y+M", "y^2, x+y", "y, x+M+y"),
    ] {
        assert_eq!(basis(order, generators, Modular), text(order, fooled), "{generators}");
        assert_eq!(basis(order, generators, Exact), text(order, right), "{generators}");
    }
}

#[test]
fn a_change_of_order_must_keep_the_ideal_and_the_count() {
    let (given, settings) = (&problem("ls", "x^2, x-y^2"), &forcing(Exact, &primes()));
    let solver = &mut Solver::new(given.ring.field(), settings, Context::unlimited());
    let (mut truncation, known) =
        (Truncation::new(span(given), Context::unlimited()).unwrap(), problem("ds", "y^4, x-y^2"));
    truncation.find_bound(solver).unwrap();
    for (candidate, is_right) in [
        ("x^2, y^2-x", true),
        ("x^2, y^2-(1+M)*x", false),
        ("x^3, y^2-x", false),
        ("y^2-x", false),
        ("x^2, x*y, y^2-x", false),
        ("x^2, y^2-x+x^2", false),
        ("1", false),
    ] {
        let passes =
            truncation.is_same_ideal(solver, &known.generators, &problem("ls", candidate).generators);
        assert_eq!(passes.unwrap(), is_right, "{candidate}");
    }
}

#[test]
fn normal_forms_are_tested_over_the_field() {
    let (basis, dividends) = (&problem("ds", "y^3, x-y^2"), problem("ds", "M*x+x^2").generators);
    for (level, expected) in [(Modular, "0"), (Exact, "M*y^2")] {
        let outcome = normal_forms(span(basis), &dividends, &forcing(level, &primes()), Context::unlimited());
        assert_eq!(lines(&basis.ring, &outcome.unwrap().basis), text("ds", expected));
    }
}
