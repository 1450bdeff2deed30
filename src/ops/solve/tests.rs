//! Each proof of solving, against errors that the first hundred primes hide. M is their product.
//!
//! The right answers are worked by hand.

use super::{Request, components, factor, parametrisation, points, radical};
use crate::algebra::Polynomial;
use crate::arith::kernel::Kernel;
use crate::modular::Verification::{self, Exact, Modular, Proof};
use crate::modular::tests::{forcing, lines, primes_from, read};
use crate::modular::{Settings, Solver};
use crate::ops::Submodule;
use crate::quotient::Piece;
use crate::runtime::Context;
use crate::text::Problem;
use rug::Integer;

const GAUSSIAN: &str = "ring R=(0,a),(x,y),dp; minpoly=a^2+1;";
const RATIONAL: &str = "ring R=0,(x,y),dp;";

fn unlucky(level: Verification) -> Settings {
    forcing(level, &primes_from(1 << 29, 100))
}

fn product() -> Integer {
    primes_from(1 << 29, 100).into_iter().map(Integer::from).product()
}

fn problem(ring: &str, list: &str) -> Problem {
    read(&format!("{ring} ideal I={};", list.replace('M', &product().to_string())))
}

fn span(problem: &Problem) -> Submodule<'_> {
    Submodule { ring: &problem.ring, generators: &problem.generators, rank: 0 }
}

fn text(ring: &str, list: &str) -> String {
    let problem = problem(ring, list);
    lines(&problem.ring, &problem.generators).join(",")
}

/// The primes, each with its multiplicity.
fn primes(ring: &str, list: &str, settings: &Settings) -> Vec<(String, usize)> {
    let problem = &problem(ring, list);
    let (found, ..) = components(span(problem), false, settings, Context::unlimited()).unwrap();
    let mut found =
        Vec::from_iter(found.iter().map(|it| (lines(&problem.ring, &it.prime).join(","), it.multiplicity)));
    found.sort();
    found
}

#[track_caller]
fn assert_primes(list: &str, level: Verification, expected: &[(&str, usize)]) {
    for ring in [RATIONAL, GAUSSIAN] {
        let mut expected = Vec::from_iter(expected.iter().map(|&(prime, it)| (text(ring, prime), it)));
        expected.sort();
        assert_eq!(primes(ring, list, &unlucky(level)), expected, "{ring} {list} {level:?}");
    }
}

#[test]
fn substitution_finds_what_the_first_primes_hide() {
    // The piece is written in x: t² − 3 has the points (t/3·a, t), which are (2a, 6)/f′.
    for (piece, equations, vanishes) in [
        ("x^2-3, 2*a, 6", "x*y-a, y^2-3", true),
        ("x^2-3, 2*a+M, 6", "x*y-a, y^2-3", false),
        ("x^2-3, 2*a/(1+M*a), 6", "x*y-a, y^2-3", false),
        ("x^2-3-M, 2*a, 6", "x*y-a, y^2-3", false),
        ("x^2-3, 2*a, 6", "x*y-a, y^2-3+M*x^7", false),
        ("x^2-3, 2*a, 6", "x*y-a/(1+M), y^2-3", false),
    ] {
        let (Problem { ring, generators, .. }, equations) =
            (problem(GAUSSIAN, piece), problem(GAUSSIAN, equations).generators);
        let (polynomial, numerators): (Polynomial, _) = (generators[0].clone(), generators[1..].to_vec());
        let (piece, settings) = (&Piece { multiplicity: 1, polynomial, numerators }, &unlucky(Exact));
        let solver = &mut Solver::new(ring.field(), settings, Context::unlimited());
        assert!(solver.seem_to_vanish(piece, &equations).unwrap());
        assert_eq!(solver.vanish(&ring, piece, &equations).unwrap(), vanishes);
    }
}

#[test]
fn a_piece_with_a_repeated_point_is_not_taken() {
    let Problem { ring, generators, .. } = problem(GAUSSIAN, "x^2, 0, 0, x, y");
    let piece =
        &Piece { multiplicity: 1, polynomial: generators[0].clone(), numerators: generators[1..3].to_vec() };
    let settings = &Settings::default();
    assert!(
        !Solver::new(ring.field(), settings, Context::unlimited())
            .seem_to_vanish(piece, &generators[3..])
            .unwrap()
    );
}

#[test]
fn exact_rejects_a_wrong_coefficient_and_a_point_too_many() {
    for (list, hidden, right) in [
        ("x^2*(x-1-M), y", &[("y,x", 2), ("y,x-1", 1)][..], &[("y,x", 2), ("y,x-1-M", 1)][..]),
        ("x*(x-1), M*x+y, y", &[("y,x", 1), ("y,x-1", 1)], &[("y,x", 1)]),
        ("x^2-3, y-(1+M)*x", &[("x-y,y^2-3", 1)], &[("x-y/(1+M),y^2-3*(1+M)^2", 1)]),
    ] {
        assert_primes(list, Modular, hidden);
        assert_primes(list, Exact, right);
        assert_primes(list, Proof, right);
    }
}

#[test]
fn proof_rejects_a_missing_point_a_wrong_multiplicity_and_a_false_unit_ideal() {
    for (list, hidden, right) in [
        ("(x-1)*(M*x-1), y", &[("y,x-1", 1)][..], &[("y,x-1", 1), ("y,x-1/M", 1)][..]),
        ("x*(x-M), y", &[("y,x", 2)], &[("y,x", 1), ("y,x-M", 1)]),
        // The multiplicities have the right sum.
        ("x^2*(x-1), y*(y-M), x*y", &[("y,x-1", 1), ("y,x", 3)], &[("y,x-1", 1), ("y,x", 2), ("y-M,x", 1)]),
        ("M*x-1, y", &[], &[("y,x-1/M", 1)]),
    ] {
        assert_primes(list, Modular, hidden);
        assert_primes(list, Proof, right);
    }
}

#[test]
fn proof_rejects_a_radical_that_is_too_large() {
    let problem = &problem(RATIONAL, "x*(x-M), y^2");
    let basis = |level| {
        lines(&problem.ring, &radical(span(problem), &unlucky(level), Context::unlimited()).unwrap().basis)
            .join(",")
    };
    assert_eq!((basis(Modular), basis(Proof)), (text(RATIONAL, "y,x"), text(RATIONAL, "y,x^2-M*x")));
}

#[test]
fn newtons_test_rejects_points_that_are_no_solutions() {
    let problem = &problem(RATIONAL, "x^2-3, y-(1+M)*x");
    let request = &Request { only_real: true, digits: 4, embedding: Vec::new() };
    let last = |level| {
        let (found, ..) = points(span(problem), request, &unlucky(level), Context::unlimited()).unwrap();
        found.points[1].values[1].re.clone()
    };
    assert_eq!(last(Modular), "1.732");
    let exponent = (product() * 1732u32 / 1000u32).to_string().len() - 1;
    assert!(last(Exact).ends_with(&format!("e{exponent}")), "{}", last(Exact));
}

#[test]
fn factors_are_right_at_every_level() {
    for (polynomial, expected) in [
        ("x*(x-M)*(x^2+1)", &["x", "x-M", "x-a", "x+a"][..]),
        ("x^2+1+M", &["x^2+1+M"]),
        ("(x-1)*(M*x-1)", &["x-1", "x-1/M"]),
    ] {
        let problem = &problem(GAUSSIAN, polynomial);
        let (found, level, _) = factor(span(problem), &unlucky(Modular), Context::unlimited()).unwrap();
        assert!(
            level == Proof && found.len() == expected.len() && found.iter().all(|it| it.multiplicity == 1)
        );
        let found = Vec::from_iter(found.iter().flat_map(|it| lines(&problem.ring, &it.prime)));
        assert!(expected.iter().all(|it| found.contains(&text(GAUSSIAN, it))), "{found:?}");
    }
}

#[test]
fn every_kernel_gives_the_same_representation() {
    let ring = "ring R=(0,a),(x,y),dp; minpoly=a^3-a-1;";
    for list in ["x^5+a*y^2-1, y^4-x*y+a", "(x^2-a)^2*(x-y), y^3*(y^2+x)"] {
        let problem = &problem(ring, list);
        let with = |kernel| {
            let settings = &Settings { kernel, ..Settings::default() };
            let (found, ..) = parametrisation(span(problem), settings, Context::unlimited()).unwrap();
            Vec::from_iter(found.pieces.iter().flat_map(Piece::polynomials).cloned())
        };
        let all = Vec::from_iter(Kernel::available().map(with));
        assert!(!all[0].is_empty() && all.iter().all(|it| *it == all[0]));
    }
}
