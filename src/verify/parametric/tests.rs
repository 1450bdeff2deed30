//! Each route of the test, on bases that are right, and on bases that are wrong in ways that primes or points can hide.

use super::*;
use crate::arith::field::prime::PrimeField;
use crate::verify::tests::{judge, primes, product_of_primes};

const RINGS: [&str; 2] = ["ring R=(0,s,t),(x,y),dp;", "ring R=(0,a,s,t),(x,y),dp; minpoly=3*a^2+a+1;"];
const GENERATORS: &str = "x^2+s*y, (t+1)*x*y-x+s";
/// By hand: the pair of the generators gives the first.
const BASIS: [&str; 3] = ["y^2-x/(t+1)-y/(t+1)", "x*y-x/(t+1)+s/(t+1)", "x^2+s*y"];

/// The verdict of both routes, with no probe before them.
fn accepts(ring: &str, basis: &str, generators: &str) -> bool {
    judge(ring, basis, generators, |test, claim, draw| {
        let grid =
            Grid::new(*test, test.matrices(claim, Method::Complete, u64::MAX).unwrap().unwrap()).unwrap();
        let verdict = grid.passes(draw).unwrap();
        assert_eq!(test.vanish_by_arithmetic(&grid.program, u64::MAX).unwrap(), verdict, "{basis}");
        assert_eq!(test.holds_with_parameters(claim, draw, u64::MAX).unwrap(), verdict, "{basis}");
        verdict
    })
}

#[test]
fn the_basis_passes_and_no_other_set_does() {
    for ring in RINGS {
        assert!(accepts(ring, &BASIS.join(","), GENERATORS));
        assert!(!accepts(ring, &BASIS[1..].join(","), GENERATORS));
        assert!(!accepts(ring, &BASIS.join(","), &format!("{GENERATORS}, x+t")));
        assert!(!accepts(ring, &BASIS.join(",").replace("y^2", "t*y^2"), GENERATORS));
    }
}

#[test]
fn an_error_that_a_hundred_primes_divide_is_found() {
    let hidden = product_of_primes(100);
    for ring in RINGS {
        for error in [format!("{hidden}"), format!("{hidden}*s^3*t/(t+1)"), format!("{hidden}/(7*s+t)^2")] {
            let basis = format!("{}+{error},{},{}", BASIS[0], BASIS[1], BASIS[2]);
            assert!(!accepts(ring, &basis, GENERATORS), "{error}");
        }
    }
    // The height is in a denominator, and then in the powers of a.
    assert!(!accepts(RINGS[0], &format!("x+s/({hidden}*t+t+1)"), "(t+1)*x+s"));
    assert!(!accepts(RINGS[0], &format!("x+s/({hidden}+1)"), "x+s"));
    assert!(!accepts(RINGS[1], &format!("x+a*s/(({hidden}+1)*a*t+1)"), "(a*t+1)*x+a*s"));
}

#[test]
fn an_error_that_only_one_point_of_the_grid_shows_is_found() {
    for (in_s, in_t) in [(3, 0), (0, 5), (2, 2), (9, 1), (8, 9)] {
        for field in primes().step_by(9).take(2).map(PrimeField::new) {
            // The Newton polynomial of the grid's last point vanishes at all the others.
            let origin = grid::origin(field, 2);
            let factors =
                |name, first: u32, count| (0..count).map(move |node| format!("*({name}-{})", first + node));
            let newton =
                String::from_iter(factors("s", origin[0], in_s).chain(factors("t", origin[1], in_t)));
            assert!(!judge(RINGS[0], "x", &format!("x+1{newton}"), |test, claim, draw| {
                let grid =
                    Grid::new(*test, test.matrices(claim, Method::Complete, u64::MAX).unwrap().unwrap())
                        .unwrap();
                let mut drawn = draw.draw(40, Default::default()).unwrap();
                drawn.retain(|prime| prime.field == field);
                grid.vanishes_modulo(&drawn, 0).unwrap().is_some()
            }));
        }
    }
}

#[test]
fn no_budget_lets_a_false_claim_pass() {
    let wrong = format!("{}+{}*s^3*t/(t+1),{},{}", BASIS[0], product_of_primes(100), BASIS[1], BASIS[2]);
    let budgets = || (0..32).map(|power| (1 << (2 * power)) - 1);
    assert!(judge(RINGS[0], &wrong, GENERATORS, |test, claim, draw| {
        let verdicts = Vec::from_iter(budgets().map(|budget| {
            test.holds_with_parameters(claim, draw, budget)
                .map_err(|error| assert!(error.is_over_budget()))
                .ok()
        }));
        verdicts[0].is_none() && verdicts[31] == Some(false) && !verdicts.contains(&Some(true))
    }));
}
