//! Points, components and factors whose values are known in closed form. MPFR evaluates those.

use nfgb::{ErrorKind, Format, Ideal, Options, Point, PointQuery, Points, Verification};
use rug::float::Constant;
use rug::ops::Pow;
use rug::{Float, Integer};

const BITS: u32 = 4000;
const LEVELS: [Verification; 3] = [Verification::Modular, Verification::Exact, Verification::Proof];

fn number(text: &str) -> Float {
    Float::with_val(BITS, Float::parse(text).unwrap())
}

fn ideal(ring: &str, generators: &str) -> Ideal {
    Ideal::read(format!("ring R = {ring}; ideal I = {generators};").as_bytes(), &Options::new()).unwrap()
}

/// The points, which must be the same at every level.
fn solve(ring: &str, generators: &str, query: &PointQuery) -> Points {
    let at = |level| ideal(ring, generators).solve(query, &Options::new().verification(level)).unwrap();
    let [modular, exact, proof] = LEVELS.map(at);
    assert_eq!([&modular, &exact, &proof].map(Points::guarantee), LEVELS);
    for other in [&modular, &proof] {
        assert_eq!(other.len(), exact.len());
        for (a, b) in other.iter().zip(exact.iter()) {
            assert_eq!((a.multiplicity(), a.is_real()), (b.multiplicity(), b.is_real()));
            for ((_, a), (_, b)) in a.values().zip(b.values()) {
                let distance = (number(a.re()) - number(b.re())).hypot(&(number(a.im()) - number(b.im())));
                assert!(distance <= number(a.radius()) + number(b.radius()));
            }
        }
    }
    exact
}

fn lines(points: &Points) -> Vec<String> {
    points.iter().map(|point| point.to_string()).collect()
}

fn holds(point: Point<'_>, values: &[[Float; 2]]) -> bool {
    point.values().zip(values).all(|((_, value), [re, im])| {
        (number(value.re()) - re).hypot(&(number(value.im()) - im))
            <= number(value.radius()) + number("1e-1100")
    })
}

/// Each expected point is in one enclosure, and each enclosure has one.
#[track_caller]
fn assert_are(points: &Points, expected: &[Vec<[Float; 2]>]) {
    assert_eq!(points.len(), expected.len(), "{points:?}");
    for point in points.iter() {
        let held = Vec::from_iter(expected.iter().filter(|values| holds(point, values)));
        assert_eq!(held.len(), 1, "{point}");
        assert_eq!(
            point.is_real(),
            held[0].iter().all(|[_, im]| im.clone().abs() < number("1e-1100")),
            "{point}"
        );
    }
    assert!(expected.iter().all(|values| points.iter().any(|point| holds(point, values))));
}

fn real(value: Float) -> [Float; 2] {
    [value, number("0")]
}

/// Radius times exp(2πi·k/n).
fn turned(radius: &Float, k: u32, n: u32) -> [Float; 2] {
    let (sin, cos) = (Float::with_val(BITS, Constant::Pi) * (2 * k) / n).sin_cos(number("0"));
    [cos * radius, sin * radius]
}

#[test]
fn roots_that_are_1e_60_apart_are_told_apart() {
    let [root, gap] = [number("2").sqrt(), number("1e-60")];
    for query in [PointQuery::new(), PointQuery::new().real(true)] {
        // In one prime, and in two.
        let points = solve("0, x, dp", "(x-1)^2-2/(10^120)", &query);
        assert_are(&points, &[-1, 1].map(|sign| vec![real(root.clone() * &gap * sign + 1)]));
        let points = solve("0, x, dp", "(x^2-2)*((x-1/(10^60))^2-2)", &query);
        let all = [(-1, 0), (-1, 1), (1, 0), (1, 1)];
        assert_are(&points, &all.map(|(sign, shift)| vec![real(root.clone() * sign + gap.clone() * shift)]));
    }
}

#[test]
fn the_way_into_a_cluster_counts_against_the_memory_limit() {
    let (cluster, query) = (ideal("0, x, dp", "(x-1)^2*10^3000-2"), &PointQuery::new().real(true));
    let within = |bytes| cluster.solve(query, &Options::new().memory_limit(bytes)).map(|points| points.len());
    assert_eq!(
        (within(2_000_000).unwrap_err().kind(), within(40_000_000).unwrap()),
        (ErrorKind::MemoryLimit, 2)
    );
}

#[test]
fn a_complex_pair_next_to_the_axis_is_not_real() {
    let (ring, generators) = ("0, (x,y), dp", "((x-1)^2+3/(10^200))*(x^2-2), y-x^2");
    assert_eq!(solve(ring, generators, &PointQuery::new().real(true).digits(3)).len(), 2);
    let (points, height) = (solve(ring, generators, &PointQuery::new()), number("3e-200").sqrt());
    let pair =
        |sign| vec![[number("1"), height.clone() * sign], [1 - number("3e-200"), height.clone() * 2 * sign]];
    let on_axis = |sign| vec![real(number("2").sqrt() * sign), real(number("2"))];
    assert_are(&points, &[pair(1), pair(-1), on_axis(1), on_axis(-1)]);
    // Mignotte's polynomial has two real roots next to 1/100, and with a plus a complex pair.
    for (sign, count) in [('-', 4), ('+', 0)] {
        let mignotte = format!("x^40{sign}2*(100*x-1)^2");
        assert_eq!(solve("0, x, dp", &mignotte, &PointQuery::new().real(true)).len(), count);
        let all = solve("0, x, dp", &mignotte, &PointQuery::new());
        assert_eq!((all.len(), all.iter().filter(Point::is_real).count()), (40, count));
    }
}

#[test]
fn high_multiplicities_are_counted() {
    let points = solve("0, (x,y), dp", "(x^2-2)^9*(3*x-1)^4, (y-x)^3", &PointQuery::new().digits(4));
    let mut found = lines(&points);
    found.sort();
    let expected = [
        "x = -1.414, y = -1.414 (multiplicity 27)",
        "x = 1.414, y = 1.414 (multiplicity 27)",
        "x = 1/3, y = 1/3 (multiplicity 12)",
    ];
    assert_eq!(found, expected);
    // No linear form generates this quotient.
    let fat = solve("0, (x,y,z), lp", "x^3, y^3, z^3, x*y*z", &PointQuery::new());
    assert_eq!(lines(&fat), ["x = 0, y = 0, z = 0 (multiplicity 19)"]);
}

#[test]
fn no_variable_need_separate_and_there_may_be_no_point() {
    let (radius, one) = (&number("2").root(5), &number("1"));
    let grid = Vec::from_iter((0..20).map(|k| vec![turned(radius, k % 5, 5), turned(one, k / 5, 4)]));
    assert_are(&solve("0, (x,y), lp", "x^5-2, y^4-1", &PointQuery::new()), &grid);
    assert!(solve("0, (x,y), dp", "x*y-1, x", &PointQuery::new()).is_empty());
    assert!(solve("0, x, dp", "x^2+1", &PointQuery::new().real(true)).is_empty());
}

#[test]
fn chebyshevs_roots_are_refined_to_a_thousand_digits() {
    let composed = (0..6).fold("x".to_owned(), |inner, _| format!("(2*{inner}^2-1)"));
    let points = solve("0, x, dp", &composed, &PointQuery::new().real(true).digits(1));
    let roots =
        Vec::from_iter((0..64).rev().map(|k| vec![real(turned(&number("1"), 2 * k + 1, 256)[0].clone())]));
    let finer = points.refine(1000, &Options::new()).unwrap();
    for points in [&points, &finer] {
        assert_are(points, &roots);
        assert!(points.iter().zip(&roots).all(|(point, root)| holds(point, root)));
    }
    assert!(finer.iter().all(|point| number(point.value("x").unwrap().radius()) <= number("1e-1000")));
}

#[test]
fn rational_values_are_exact_and_tiny_ones_are_not_zero() {
    let points = solve("0, (x,y,z,w), dp", "x^2-2, 3*y-x^2, z, 10^50*w-x", &PointQuery::new().digits(3));
    assert_eq!(lines(&points)[1], "x = 1.41, y = 2/3, z = 0, w = 1.41e-50");
    let point = points.get(1).unwrap();
    let exact = Vec::from_iter(point.values().map(|(_, value)| value.exact()));
    assert_eq!((exact, point.value("z").unwrap().radius()), (vec![None, Some("2/3"), Some("0"), None], "0"));
}

#[test]
fn each_embedding_of_a_tower_has_its_points() {
    let (ring, generators) = ("(0,a,b), x, dp; minpoly = a^2-2, b^2-a", "x^2-b");
    let [a, b, x] = [2, 4, 8].map(|n| number("2").root(n));
    let all = Vec::from_iter((0..8).map(|k| vec![turned(&a, k, 2), turned(&b, k, 4), turned(&x, k, 8)]));
    assert_are(&solve(ring, generators, &PointQuery::new()), &all);
    assert_are(&solve(ring, generators, &PointQuery::new().real(true)), &[all[0].clone(), all[4].clone()]);
    let chosen = PointQuery::new().embedding("a=-1, b=-0.3-2*I");
    assert_are(&solve(ring, generators, &chosen), &[all[3].clone(), all[7].clone()]);
    let refusal = ideal(ring, generators).solve(&chosen.real(true), &Options::new()).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Unsupported);
    let far =
        solve("(0,a), x, dp; minpoly = a^2-2*10^1300", "x", &PointQuery::new().digits(2).embedding("a=1"));
    assert_eq!(lines(&far), ["a = 1.4e650, x = 0"]);
}

#[test]
fn what_cannot_be_solved_is_refused_with_its_cause() {
    use ErrorKind::{InvalidArgument, InvalidInput, Syntax, TooLarge};
    let (ring, new) = ("(0,a), (x,y,z), dp; minpoly = a^2-2", PointQuery::new);
    for (generators, query, kind, words) in [
        ("x*y-a", new(), InvalidInput, "dimension 2"),
        ("0", new(), InvalidInput, "dimension 3"),
        ("x, y, z", new().digits(0), InvalidArgument, "at least 1"),
        ("x, y, z", new().digits(1_000_001), TooLarge, "digits"),
        ("x, y, z", new().embedding("a=0"), InvalidInput, "near"),
        ("x, y, z", new().embedding("b=1"), InvalidInput, "`b`"),
        ("x, y, z", new().embedding("a=1.2.3"), Syntax, "`1.2.3` for `a`"),
    ] {
        let error = ideal(ring, generators).solve(&query, &Options::new()).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{query:?}: {error:?}");
    }
}

fn factors(ring: &str, polynomial: &str) -> Vec<String> {
    let mut text = Vec::new();
    let found = ideal(ring, polynomial).factor(&Options::new()).unwrap();
    found.write_to(&mut text, Format::Lines, &Options::new()).unwrap();
    let mut lines = Vec::from_iter(String::from_utf8(text).unwrap().lines().map(String::from));
    lines.sort();
    lines
}

#[test]
fn polynomials_that_split_at_every_prime_are_factored() {
    // The minimal polynomial of √2 + √3 + √5, by Swinnerton-Dyer.
    let sum = "x^8-40*x^6+352*x^4-960*x^2+576";
    assert_eq!(factors("0, x, dp", sum), [sum]);
    assert_eq!(factors("(0,a), x, dp; minpoly = a^2-7", sum), [sum]);
    assert_eq!(factors("(0,a), x, dp; minpoly = a^2-30", sum).len(), 2);
    let linear = factors("(0,a,b), x, dp; minpoly = a^2-2, b^2-3", "(x^4-10*x^2+1)*(2*x-1)^3");
    assert_eq!(linear, ["(x-1/2)^3", "x+(-b+a)", "x+(-b-a)", "x+(b+a)", "x+(b-a)"]);
    assert_eq!(factors("(0,a), (y,x), dp; minpoly = cyclotomic(15)", "x^30-1").len(), 30);
    assert_eq!(factors("0, x, dp", "x^105-1").len(), 8);
    assert!(factors("0, x, dp", "7").is_empty());
}

#[test]
fn a_checkpoint_spares_the_primes_of_each_lift() {
    let folder = tempfile::tempdir().unwrap();
    let large = Integer::from(3).pow(200);
    let ideal = ideal("(0,a), (x,y), dp; minpoly = a^2+1", &format!("(x^2-a*y-{large})^2*(x-a), y^3-x-1"));
    let run = || {
        let found = ideal.parametrisation(&Options::new().checkpoint(folder.path().to_owned())).unwrap();
        let mut text = Vec::new();
        found.write_to(&mut text, Format::Lines, &Options::new()).unwrap();
        (text, found.statistics().primes_reused(), found.statistics().primes_used())
    };
    let [(first, at_first, _), (second, reused, used)] = [run(), run()];
    assert!(first == second && at_first == 0 && reused > 20 && reused >= used, "{reused} of {used}");
}
