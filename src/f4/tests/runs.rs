//! Whole runs, by each route, against Buchberger's algorithm.

use super::plain::{PlainRing, at_place, of_run};
use super::*;
use crate::algebra::unbounded_variable;
use crate::arith::field::prime::PrimeField;
use crate::arith::kernel::Kernel;
use crate::f4::elimination::blocks::BlockEliminator;
use crate::f4::run::engine::Engine;
use crate::f4::run::f4::Strategy;
use crate::f4::symbolic::meter::Meter;
use crate::f4::{Job, Place, Request, Route, System};

const SECOND_PRIME: u32 = 1_073_741_783;

/// Says whether the ideal is proper and of dimension zero.
fn check(case: usize, ring: &Ring, generators: &[Polynomial], route: Route) -> bool {
    let place = Place::Narrow { field: PrimeField::new(PRIME), root: 0 };
    let job = &Job::basis(ring, generators);
    let mut system = System::new(job, Kernel::default(), None);
    system.route = Some(route);
    let second = Place::Narrow { field: PrimeField::new(SECOND_PRIME), root: 0 };
    let request =
        Request { place, control: case.is_multiple_of(2).then_some(second), is_traced: case % 4 < 2 };
    let runs = system.run(request, Context::unlimited()).unwrap();
    assert_eq!(runs.control.is_some(), request.control.is_some(), "case {case}");
    for run in runs.control.iter().chain([&runs.first]) {
        let oracle = PlainRing { p: run.place.prime(), order: ring.order() };
        assert_eq!(
            of_run(run),
            oracle.basis(generators.iter().map(|it| at_place(it, run.place))),
            "case {case}"
        );
    }
    let run = runs.first;
    run.coefficients.len() > 1 && unbounded_variable(3, run.skeleton.leads().flatten()).is_none()
}

#[test]
fn f4_finds_buchbergers_basis() {
    for (case, mut random) in cases(150) {
        let ring = &ring(None, ORDERS[case % ORDERS.len()]);
        check(case, ring, &random_generators(ring, &mut random), Route::Direct);
    }
}

#[test]
fn fglm_and_homogenising_find_buchbergers_basis() {
    let mut by_fglm = 0;
    for (case, mut random) in cases(120) {
        let ring = &ring(None, ["lp", "(dp(1),dp(2))", "(Dp(2),lp(1))"][case % 3]);
        by_fglm += usize::from(check(case, ring, &random_generators(ring, &mut random), Route::Detour));
    }
    assert!((20..100).contains(&by_fglm), "{by_fglm} of the ideals had dimension zero");
}

/// Terms of at most `degree`, whose degrees by `weights` are equal modulo `modulus`.
fn symmetric_polynomial(
    ring: &Ring,
    degree: u32,
    (weights, modulus): ([u32; 3], u32),
    random: &mut SmallRng,
) -> Polynomial {
    let class = |exponents: &[u32; 3]| (0..3).map(|i| weights[i] * exponents[i]).sum::<u32>() % modulus;
    let mut terms: Vec<[u32; 3]> = (0..60).map(|_| [0; 3].map(|_| random.random_range(0..=degree))).collect();
    terms.retain(|exponents| exponents.iter().sum::<u32>() <= degree);
    let term = |[x, y, z]: &[u32; 3]| format!("+{}*x^{x}*y^{y}*z^{z}", random.random_range(1..50));
    let text: String = terms.iter().filter(|it| class(it) == class(&terms[0])).map(term).collect();
    read_polynomial(ring, &format!("0{text}"), Context::unlimited()).unwrap()
}

#[test]
fn matrices_that_a_symmetry_splits_give_buchbergers_basis() {
    for (case, mut random) in cases(72) {
        let ring = &ring(None, ["dp", "Dp", "wp(2,3,2)"][case % 3]);
        let symmetry = [([1, 1, 0], 2), ([0, 1, 2], 3), ([1, 2, 1], 100), ([1, 0, 3], 4)][case / 3 % 4];
        let generators = [3, 3, 4].map(|degree| symmetric_polynomial(ring, degree, symmetry, &mut random));
        check(case, ring, &generators, Route::Direct);
    }
}

#[test]
fn signatures_spare_a_regular_sequence_most_of_its_matrices() {
    // The k-th generator adds up the products of the first k entries in each row of a square of variables.
    let ring = &read_ring(None, None, "x(1..25)", Some("dp")).unwrap();
    let product = |row: usize, k: usize| (0..k).map(move |column| format!("*x({})", 5 * column + row));
    let text = |k| (1..=5).map(|row| format!("+1{}", String::from_iter(product(row, k)))).collect::<String>();
    let generators = [1, 2, 3, 4, 5].map(|k| read_polynomial(ring, &text(k), Context::unlimited()).unwrap());
    // The sugar strategy takes no shortcuts, and on homogeneous input the same pairs.
    let [(spared, leads), (all, expected)] = [Strategy::Normal, Strategy::Sugar].map(|strategy| {
        let (field, context) = (PrimeField::new(PRIME), Context::unlimited());
        let eliminator = BlockEliminator::new(field, Kernel::default(), context);
        let engine = &mut Engine::new(25, eliminator, None, Meter::new(context, u64::MAX), false).unwrap();
        let loaded =
            generators.each_ref().map(|it| engine.load(it, Place::Narrow { field, root: 0 }, None).unwrap());
        let basis = engine.minimal_basis(ring.order(), &loaded, strategy, None).unwrap().elements;
        let leads = basis.iter().map(|element| engine.shapes.monomials.in_ring(element.leading()).to_vec());
        (engine.columns_so_far(), Vec::from_iter(leads))
    });
    assert_eq!(leads, expected);
    assert!(2 * spared < all, "{spared} of {all} columns");
}

#[test]
fn a_hilbert_series_that_is_too_long_only_ends_the_shortcuts() {
    // The quotient of the others by the last has a numerator with 2^22 terms.
    let ring = &read_ring(None, None, "x(1..22),w(1..22)", Some("dp")).unwrap();
    let power_of_w = |i: u32| format!("*w({i})^{}", (1 << 23) + 2 - (1 << i));
    let others = (1..=22).map(|i| format!("x({i})^{}{}", 1 << i, power_of_w(i)));
    let texts = others.chain([format!("1{}", String::from_iter((1..=22).map(power_of_w)))]);
    let generators =
        Vec::from_iter(texts.map(|text| read_polynomial(ring, &text, Context::unlimited()).unwrap()));
    let job = &Job::basis(ring, &generators);
    let place = Place::Narrow { field: PrimeField::new(PRIME), root: 0 };
    let request = Request { place, control: None, is_traced: false };
    let run = System::new(job, Kernel::default(), None).run(request, Context::unlimited()).unwrap().first;
    // Monomials of which none divides another are their own basis.
    assert_eq!(run.coefficients, [[1]; 23]);
}

#[test]
fn a_second_place_that_goes_another_way_is_dropped() {
    let ring = &ring(None, "dp");
    let [first, second] = [PRIME, SECOND_PRIME].map(|p| Place::Narrow { field: PrimeField::new(p), root: 0 });
    for p in [PRIME, SECOND_PRIME] {
        // Modulo p: a row vanishes, a pair reduces to zero, a lead vanishes, and the one term of a tail does.
        for texts in [["x+y", "x+y+P*z"], ["x*y+P*z^2", "x*z"], ["P*x+y", "z"], ["x+P*y", "z"]] {
            let read = |text: &str| {
                read_polynomial(ring, &text.replace('P', &p.to_string()), Context::unlimited()).unwrap()
            };
            let generators = texts.map(read);
            let job = &Job::basis(ring, &generators);
            let request = Request { place: first, control: Some(second), is_traced: true };
            let runs = System::new(job, Kernel::default(), None).run(request, Context::unlimited()).unwrap();
            // A term that only the second place lacks does no harm.
            assert_eq!(runs.control.is_some(), p == SECOND_PRIME && texts[0] == "x+P*y", "{texts:?} for {p}");
            let oracle = PlainRing { p: PRIME.into(), order: ring.order() };
            assert_eq!(of_run(&runs.first), oracle.basis(generators.iter().map(|it| at_place(it, first))));
        }
    }
}

#[test]
fn exponents_and_weights_of_any_size_are_packed() {
    let orders = [
        "lp",
        "dp",
        "M(2147483647,2147483647,2147483646, 0,0,-1, 0,-2147483647,0)",
        "(a(0,1,2147483647),rp)",
    ];
    for (case, order) in orders.into_iter().enumerate() {
        let ring = &ring(None, order);
        for texts in [["x-y^3", "y-z^40", "x^9-z"], ["x^500000000-y", "y^2-z", "x^500000000*z-y"]] {
            let generators = texts.map(|text| read_polynomial(ring, text, Context::unlimited()).unwrap());
            check(case, ring, &generators, Route::Direct);
        }
    }
}
