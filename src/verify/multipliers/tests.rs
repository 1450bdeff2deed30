//! The measurement on rows that reduce to zero, and on rows that do so only modulo the primes that measure them.

use super::measure::Ruler;
use crate::arith::lanes::batches;
use crate::f4::{Resident, Workspace};
use crate::verify::tests::{judge, product_of_primes};
use crate::verify::{Claim, Method, Reductions, primes_for};
use rug::Integer;
use rug::ops::Pow;

const Q: &str = "ring R=0,(x,y),dp;";
const GAUSSIAN: &str = "ring R=(0,a),(x,y),dp; minpoly=a^2+1;";
const NOT_MONIC: &str = "ring R=(0,a),(x,y),dp; minpoly=7*a^4-a+3;";

/// Whether the first primes prove the rows, which must vanish modulo them.
fn are_proved(ring: &str, reducers: &str, rows: &str, primes: usize) -> bool {
    judge(ring, reducers, rows, |test, claim, draw| {
        let claim = Claim { pairs_vanish: false, ..claim };
        let program = test.program(claim, Method::Complete, u64::MAX).unwrap().unwrap();
        let (Reductions { matrix, rows, .. }, scales) =
            (&program.reductions[0], program.scales.as_ref().unwrap());
        let drawn = draw.draw(primes, Default::default()).unwrap();
        let load =
            |batch| Resident::load(test.kernel, &program.inputs(0), &scales.values, &[batch], test.context);
        let residents = Vec::from_iter(batches(&drawn).flat_map(|batch| load(batch).unwrap()));
        let workspace = &mut Workspace::new(test.context).unwrap();
        let reduce = |resident| Resident::multipliers(resident, workspace, matrix, rows).unwrap();
        let multipliers =
            residents.iter().map(reduce).map(|it| it.expect("the primes hide the remainder").remove(0));
        let batches = &Vec::from_iter(residents.iter().map(|resident| &resident.batch));
        let mut ruler = Ruler::new(test.kernel, scales, batches, test.context).unwrap();
        ruler.denominator(rows, &Vec::from_iter(multipliers), &1.into()).unwrap().is_some()
    })
}

/// A polynomial in x with so many terms, each a short fraction times `coefficient`.
fn dense(terms: usize, coefficient: &str) -> String {
    let term = |k: usize| format!("{}/{}*({coefficient})*x^{k}", k % 17 + 1, [1, 13, 1009, 4][k % 4]);
    format!("({})", Vec::from_iter((0..terms).map(term)).join("+"))
}

#[test]
fn short_multipliers_prove_a_row_whose_bound_is_long() {
    for (ring, c) in [(Q, "2"), (GAUSSIAN, "a+2"), (NOT_MONIC, "a^3+2")] {
        let reducer = &format!("x^2+x/({c})+5/11");
        let rows = &format!("({reducer})*{}, ({reducer})*{}", dense(300, c), dense(201, "1/65521"));
        assert!(are_proved(ring, reducer, rows, 8), "{ring}");
        assert!(!are_proved(ring, reducer, rows, 1), "{ring}");
        assert!(judge(ring, reducer, rows, |test, claim, draw| {
            let mut pending = test.lay_out(claim, draw, u64::MAX).unwrap().unwrap();
            assert!(primes_for(pending.program.need()) > 20);
            test.measure_multipliers(&mut pending, draw, 1.0).unwrap()
                && pending.program.need() == 0
                && pending.notes.passed.len() <= 8
        }));
    }
}

/// In each case one thing is long that the bound must count, and it leaves a remainder that the primes divide.
#[test]
fn a_remainder_that_the_first_hundred_primes_hide_is_not_proved() {
    let m = product_of_primes(100);
    let power = Integer::from(3).pow_mod(&2000.into(), &m).unwrap();
    let (q, root) = (dense(40, "1"), m.clone().sqrt());
    let rest = &m - &root * root.clone();
    for ring in [Q, GAUSSIAN] {
        for (long, reducer, row) in [
            ("the row", "x-1".into(), format!("(x-1)*{q}+{m}")),
            ("the row's denominator", "x-1".into(), format!("x-1/(1+{m})")),
            ("a pivot", format!("x-1-{m}"), format!("(x-1)*{q}")),
            ("a pivot's denominator", format!("x-1/(1+{m})"), format!("(x-1)*{q}")),
            ("the multipliers", "x-3".into(), format!("x^2000-{power}")),
            ("their denominator", "x-1/3".into(), format!("{power}*x^2000-1")),
            ("a multiplier times its pivot", format!("x+{root}"), format!("{root}*x-{rest}")),
            ("a negative one", format!("x+{root}"), format!("{rest}-{root}*x")),
        ] {
            assert!(!are_proved(ring, &reducer, &row, 100), "{long}");
        }
    }
}

#[test]
fn the_same_holds_in_every_coordinate_and_for_the_second_row() {
    let m = product_of_primes(100);
    let power = Integer::from(3).pow_mod(&2000.into(), &m).unwrap();
    for (ring, reducer, rows) in [
        (GAUSSIAN.into(), "x-3", format!("a*x^2000-{power}*a")),
        (NOT_MONIC.into(), "x-3", format!("a^3*x^2000-{power}*a^3")),
        // Nothing is long but the root of f, and then its leading coefficient.
        (format!("ring R=(0,a),(x,y),dp; minpoly=a^2-2-{m};"), "x-a", "a*x-2".into()),
        (format!("ring R=(0,a),(x,y),dp; minpoly=(1+{m})*a^2-2;"), "x-a", "a*x-2".into()),
    ] {
        assert!(!are_proved(&ring, reducer, &rows, 100), "{rows}");
    }
    for wrong in [format!("x-3+{m}"), format!("x-3/(1+{m})"), format!("x^2000-{power}")] {
        for rows in [format!("x-3, {wrong}"), format!("{wrong}, x-3")] {
            assert!(!are_proved(Q, "x-3", &rows, 100));
        }
    }
}

#[test]
fn a_row_that_is_not_measured_must_vanish_at_the_primes_that_measure_others() {
    // The bound of the short row is so low that the first batch is all it gets.
    let rows = |remainder: Integer| format!("(x^2+x/2+5/11)*{}, x^2+x/2+5/11+{remainder}", dense(300, "1"));
    let passes = |rows: &str| {
        judge(Q, "x^2+x/2+5/11", rows, |test, claim, draw| {
            let mut pending = test.program(claim, Method::Complete, u64::MAX).unwrap().unwrap();
            // Alone in a matrix, it cannot share a measurement with the long row.
            let reductions = &mut pending.reductions[0];
            let (row, need) = (reductions.rows.pop().unwrap(), reductions.needs.pop().unwrap());
            let mut short = Reductions::with_needs(reductions.matrix.clone(), vec![row], vec![need]);
            short.numbers.extend(reductions.numbers.pop());
            pending.reductions.push(short);
            test.passes(test.resume(pending, draw).unwrap(), draw).unwrap()
        })
    };
    assert!(passes(&rows(0.into())) && !passes(&rows(product_of_primes(1))));
}

#[test]
fn a_denominator_that_comes_late_lengthens_the_earlier_multipliers() {
    // The first pivot leaves u and the last −w/v, where u·v − w is the product of the primes. A whole block lies between them.
    let (m, v) = (product_of_primes(100), Integer::from(3).pow(600));
    let (u, minus_w) = m.div_rem_ceil(v.clone());
    let reducers = format!("y^2-({minus_w})/{v}, x*y, x^200-{u}");
    assert!(!are_proved(Q, &reducers, &format!("x^200+x*y*{}+y^2", dense(100, "1")), 100));
}

#[test]
fn the_summands_are_counted() {
    // Each of the 512 pivots leaves a 512th of the product.
    let m = product_of_primes(8);
    let share = |k: u32| Integer::from(&m + k) / 512;
    let reducers = Vec::from_iter((0..512).map(|k| format!("x^{k}*y^{}-{}", 511 - k, share(k)))).join(",");
    let row = Vec::from_iter((0..512).map(|k| format!("x^{k}*y^{}", 511 - k))).join("+");
    assert!(!are_proved(Q, &reducers, &row, 8));
    assert!(are_proved(Q, &reducers, &format!("{row}-{m}"), 10));
}

#[test]
fn a_multiplier_that_one_batch_misses_is_not_measured() {
    let hidden = product_of_primes(8);
    assert!(!are_proved(Q, "x-1", &format!("(x-1)*({hidden}*x^2+1)"), 32));
    assert!(are_proved(Q, "x-1", &format!("(x-1)*(({hidden}+1)*x^2+1)"), 32));
}
