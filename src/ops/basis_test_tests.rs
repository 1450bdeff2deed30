//! Each argument that spares the pairs or the homogenised basis, against bases that are right modulo the first primes.
//!
//! M is the product of the first hundred primes that the solver draws. The right bases are worked by hand.

use super::basis_test::BasisTest;
use super::completeness::{Completeness, may_have_graded_route};
use super::proof::GradedBasis;
use crate::f4::{Count, Job, Route};
use crate::modular::tests::{forcing, primes_from, read, solve};
use crate::modular::{Candidate, Derivation, Solver, Verification};
use crate::runtime::Context;
use crate::verify::{Claim, Primes};
use rug::Integer;

const DP: &str = "ring R=(0,a),(x,y,z,w),dp; minpoly=a^2+1;";
const LP: &str = "ring R=(0,a),(x,y,z,w),lp; minpoly=a^2+1;";

fn first_primes() -> Vec<u32> {
    primes_from(1 << 29, 100)
}

fn script(ring: &str, list: &str) -> String {
    let product: Integer = first_primes().into_iter().map(Integer::from).product();
    format!("{ring} ideal I={};", list.replace('M', &product.to_string()))
}

/// What the arguments say of a basis.
#[derive(Debug, PartialEq)]
struct Shown {
    lies_in_ideal: bool,
    by_regular_sequence: bool,
    by_complete_intersection: bool,
    by_graded_basis: bool,
}

const NOTHING: Shown = Shown {
    lies_in_ideal: false,
    by_regular_sequence: false,
    by_complete_intersection: false,
    by_graded_basis: false,
};
const ONLY_INCLUSION: Shown = Shown { lies_in_ideal: true, ..NOTHING };

fn shown(ring: &str, generators: &str, basis: &str) -> Shown {
    shown_at(&first_primes(), ring, generators, basis)
}

fn shown_at(primes: &[u32], ring: &str, generators: &str, basis: &str) -> Shown {
    let (problem, basis) = (read(&script(ring, generators)), &read(&script(ring, basis)).generators);
    let (ring, generators, context) = (&problem.ring, &problem.generators, Context::unlimited());
    let solver = &mut Solver::new(ring.field(), &forcing(Verification::Exact, primes), context);
    let job = &Job::basis(ring, generators);
    let plan = &solver.plan(job, 0).unwrap();
    let derivation = &mut Derivation::new(job, plan, basis, context).unwrap();
    let lies_in_ideal = derivation.holds(solver).unwrap();
    // The layout is made for a place that hides the error too.
    let (field, root) = plan.provenance.as_ref().unwrap().place.narrow().unwrap();
    let claim = Claim { reducers: basis, vanishing: generators, pairs_vanish: true };
    let pairs = solver
        .exact_test(ring)
        .program(claim, crate::verify::Method::Probed { field, root }, u64::MAX)
        .unwrap();
    let mut completeness = Completeness::new(ring, generators, basis, derivation);
    let by_complete_intersection =
        pairs.is_some_and(|pairs| completeness.follows_from_complete_intersection(solver, &pairs).unwrap());
    let by_regular_sequence = completeness.follows_from_regular_sequence(solver).unwrap();
    let by_graded_basis = completeness.follows_from_graded_basis(solver).unwrap();
    Shown { lies_in_ideal, by_regular_sequence, by_complete_intersection, by_graded_basis }
}

/// The level `proof` must get past the first primes to `basis`.
fn assert_is_proved(ring: &str, generators: &str, basis: &str) {
    let expected = read(&script(ring, basis));
    let found = solve(&script(ring, generators), &forcing(Verification::Proof, &first_primes())).0;
    assert_eq!(found, crate::modular::tests::lines(&expected.ring, &expected.generators));
}

#[test]
fn a_regular_sequence_proves_its_basis_and_no_other() {
    let (generators, basis) = ("x^2+a*y, a*x*y-x+a", "y^2+a*x+a*y, x*y+a*x+1, x^2+a*y");
    // The top forms x² and xy share a factor, and a degree falls. By Bézout's theorem the series then differs too.
    assert_eq!(shown(DP, generators, basis), Shown { by_complete_intersection: true, ..ONLY_INCLUSION });
    let (generators, basis) = ("x^2+a*y^2+1, x*y+z", "x*y+z, x^2+a*y^2+1, y^3+a*x*z-a*y");
    assert_eq!(
        shown(DP, generators, basis),
        Shown { by_regular_sequence: true, by_complete_intersection: true, ..ONLY_INCLUSION }
    );
    for wrong in [
        "x*y+z, x^2+a*y^2+1, y^3+(a+M)*x*z-a*y",
        "x*y+z, x^2+a*y^2+1, y^3+a/(1+M*a)*x*z-a*y",
        "x*y+z, x^2+a*y^2+1, y^3+a*x*z-a*y+M",
        "x*y+z, x^2+a*y^2+1",
        "x*y+z, x^2+a*y^2+1, y^3+a*x*z-a*y, z^3",
        "1",
    ] {
        assert_eq!(shown(DP, generators, wrong), NOTHING, "{wrong}");
    }
}

#[test]
fn a_wrong_coefficient_is_found_in_every_kind_of_step() {
    for (ring, generators, wrong, right) in [
        // In an echelon form, in a polynomial on the way, in a tail that is reduced, and after a change of order.
        (DP, "x*y-1, x^2-(1+M)*y", "y^2-x, x*y-1, x^2-y", "y^2-1/(1+M)*x, x*y-1, x^2-(1+M)*y"),
        (
            DP,
            "x^2-1, x^2+x*y-(2+M), y^2-y*z-1",
            "z, x-y, y^2-1",
            "y-(1+M)^2/(M*(M+2))*z, x-(1+M)/(M*(M+2))*z, z^2-(M*(M+2))^2/(1+M)^2",
        ),
        (DP, "x^2-(1+M)*y, x^3+y-2-x*y*(1+M)", "y-2, x^2-2", "y-2, x^2-2-2*M"),
        (LP, "x^2-(1+M)*y, y^2-x", "y^4-y, x-y^2", "y^4-(1+M)*y, x-y^2"),
    ] {
        assert_eq!(shown(ring, generators, wrong), NOTHING, "{generators}");
        assert_is_proved(ring, generators, right);
    }
}

#[test]
fn an_element_too_many_and_a_false_unit_ideal_have_no_derivation() {
    for ring in [DP, LP] {
        for (generators, wrong, right) in [
            ("M*x-1, y", "1", "y, x-1/M"),
            ("x*y-1, x*y+M*y-2, z", "1", "z, y-1/M, x-M"),
            ("x*y-1, x*y-1+z*(M*w+1)", "z, x*y-1", "z*w+z/M, x*y-1"),
            ("x^2-1, x^2-1+y*(M*x+1)-M*y*x+M*z^2*y", "y, x^2-1", "x^2-1, y*z^2+y/M"),
        ] {
            assert_eq!(shown(ring, generators, wrong), NOTHING, "{generators}");
            if ring == DP {
                assert_is_proved(ring, generators, right);
            }
        }
    }
}

#[test]
fn the_same_errors_are_found_at_places() {
    let cubic = "ring R=(0,a),(x,y,z,w),dp; minpoly=3*a^3-a+1;";
    for (generators, wrong, right) in [
        ("x*y-a, x^2-(1+M)*y", "y^2-a*x, x*y-a, x^2-y", "y^2-a/(1+M)*x, x*y-a, x^2-(1+M)*y"),
        ("x*y-a, x*y-a+z*(M*w+1)", "z, x*y-a", "z*w+z/M, x*y-a"),
        ("M*x-a, y", "1", "y, x-a/M"),
    ] {
        assert_eq!(shown(cubic, generators, wrong), NOTHING, "{generators}");
        assert_is_proved(cubic, generators, right);
    }
    assert_eq!(shown(cubic, "x*z-(a+M)*z, x*y-a*y", "x*z-(a+M)*z, x*y-a*y"), ONLY_INCLUSION);
    assert_is_proved(cubic, "x*z-(a+M)*z, x*y-a*y", "y*z, x*z-(a+M)*z, x*y-a*y");
}

/// Each of these bases lies in the ideal, and is a Gröbner basis modulo the first primes. Over K, a pair leaves M·y·z.
#[test]
fn a_missing_element_fails_the_count() {
    for (generators, missing) in [
        // The codimension is one less than the number of generators.
        ("x*z-(1+M)*z, x*y-y", "x*z-(1+M)*z, x*y-y"),
        ("x*z-(1+M)*z*w, x*y-y*w", "x*z-(1+M)*z*w, x*y-y*w"),
        (
            "w, z^2-z, y^2-y, x*z-(1+M)*z, x*y-y, (x-1)*(x-1-M)",
            "w, z^2-z, y^2-y, x*z-(1+M)*z, x*y-y, (x-1)*(x-1-M)",
        ),
        // The codimension is right for the generators that are used. Only the other one has the missing element.
        ("x*y-1, x*y-1+M*z", "x*y-1"),
    ] {
        assert_eq!(shown(LP, generators, missing), ONLY_INCLUSION, "{generators}");
    }
    assert_eq!(shown(DP, "x*z-(1+M)*z, x*y-y", "x*z-(1+M)*z, x*y-y"), ONLY_INCLUSION);
    assert_is_proved(DP, "x*z-(1+M)*z, x*y-y", "y*z, x*z-(1+M)*z, x*y-y");
}

#[test]
fn the_same_bases_are_counted_when_nothing_is_missing() {
    for list in ["x*z-z, x*y-y", "x*z-z*w, x*y-y*w", "w, z^2-z, y^2-y, x*z-z, x*y-y, (x-1)^2"] {
        assert_eq!(shown(LP, list, list), Shown { by_graded_basis: true, ..ONLY_INCLUSION }, "{list}");
    }
    assert_eq!(
        shown(DP, "x*y-1, 2*x*y-2", "x*y-1"),
        Shown { by_complete_intersection: true, ..ONLY_INCLUSION }
    );
}

#[test]
fn a_homogenised_run_needs_a_prime_that_divides_no_denominator_of_the_graded_basis() {
    // The lead is x·z modulo the first primes and y² over K, which give the same series.
    let problem = read(&script(LP, "x*z+M*y^2+1"));
    let graded_basis = &read(&script(DP, "y^2+x*z/M+1/M")).generators;
    let (ring, generators, context) = (&problem.ring, &problem.generators, Context::unlimited());
    let job = &Job::basis(ring, generators);
    let is_accepted = |primes: &[u32]| {
        let solver = &mut Solver::new(ring.field(), &forcing(Verification::Exact, primes), context);
        let plan = &solver.learn_once(job, Route::Detour).unwrap();
        let derivation = &mut Derivation::new(job, plan, generators, context).unwrap();
        let run = derivation.provenance;
        assert_eq!(run.count, Count::Homogenised { leads: vec![vec![(0, 1), (2, 1)]] });
        Completeness::new(ring, generators, generators, derivation).has_homogenised(
            run,
            graded_basis,
            1 << 20,
            context,
        )
    };
    assert!(is_accepted(&[]).unwrap() && !is_accepted(&first_primes()).unwrap());
}

#[test]
fn the_leads_of_vectors_are_not_counted() {
    let problem = read(&script(DP, "x").replace("ideal I=x", "module I=[x], [0,y]"));
    let (ring, generators, context) = (&problem.ring, &problem.generators, Context::unlimited());
    let solver = &mut Solver::new(ring.field(), &Default::default(), context);
    let job = &Job::basis(ring, generators);
    let checked = solver.solve(job, &mut |solver, candidate| {
        let basis = candidate.polynomials;
        let derivation = &mut Derivation::new(job, candidate.plan, basis, context)?;
        assert!(derivation.holds(solver)? && derivation.provenance.count == Count::Nothing);
        let claim = Claim { reducers: basis, vanishing: generators, pairs_vanish: true };
        let pairs = solver.lay_out(ring, claim)?.unwrap();
        Ok(!Completeness::new(ring, generators, basis, derivation)
            .follows_from_complete_intersection(solver, &pairs.program)?)
    });
    assert_eq!(checked.unwrap().len(), 2);
}

#[test]
fn a_derivation_needs_a_place_that_divides_no_denominator() {
    // 13 is the norm of a + 5 over 2. At one of its two places the run finds this basis, and at the other it has no x.
    let both = ["a+5", "a-5"].map(|c| {
        let (generators, basis) = (format!("({c})*x-y"), format!("x-y/({c})"));
        assert!(shown_at(&[17, 29], DP, &generators, &basis).lies_in_ideal);
        assert_eq!(solve(&script(DP, &generators), &forcing(Verification::Proof, &[13])).0.len(), 1);
        shown_at(&[13, 17], DP, &generators, &basis).lies_in_ideal
    });
    assert!(both.contains(&false));
}

#[test]
fn a_proof_resumes_from_its_checkpoint() {
    let script =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/problems/paper/I6.sing")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let settings = |seed| crate::modular::Settings {
        seed,
        checkpoint: Some(folder.path().into()),
        ..forcing(Verification::Proof, &[])
    };
    let (modular, (basis, first)) =
        (solve(&script, &forcing(Verification::Modular, &[])), solve(&script, &settings(1)));
    assert!(basis == modular.0 && first.primes_used > 4 * modular.1.primes_used && first.primes_reused == 0);
    let (basis, second) = solve(&script, &settings(2));
    assert!(basis == modular.0 && second.primes_verifying == 0);
    assert!(second.primes_used == first.primes_used && second.primes_reused > 2 * first.primes_used);
}

#[test]
fn a_run_that_miscounts_its_leads_is_not_believed() {
    let problem = read(&script(DP, "x*z-z, x*y-y"));
    let (ring, generators, context) = (&problem.ring, &problem.generators, Context::unlimited());
    let solver = &mut Solver::new(ring.field(), &Default::default(), context);
    let job = &Job::basis(ring, generators);
    let mut plan = solver.plan(job, 0).unwrap();
    plan.provenance.as_mut().unwrap().count = Count::RegularSequence;
    let derivation = &mut Derivation::new(job, &plan, generators, context).unwrap();
    assert!(derivation.holds(solver).unwrap());
    assert!(
        !Completeness::new(ring, generators, generators, derivation)
            .follows_from_regular_sequence(solver)
            .unwrap()
    );
}

/// A generator is a long multiple of the basis, so that its bound is loose.
fn long_division() -> String {
    let quotient = Vec::from_iter((0..400).map(|k| format!("{}*x^{k}", k % 7 + 1))).join("+");
    format!("ring R=0,(x),dp; ideal I=x^2+x/3+5/11, (x^2+x/3+5/11)*({quotient});")
}

#[test]
fn rows_that_their_multipliers_have_proved_are_not_tried_again() {
    let (problem, folder) = (read(&long_division()), tempfile::tempdir().unwrap());
    let (ring, generators) = (&problem.ring, &problem.generators);
    let settings = crate::modular::Settings { checkpoint: Some(folder.path().into()), ..Default::default() };
    let primes_tried = |is_spread: bool| {
        let mut solver = Solver::new(ring.field(), &settings, Context::unlimited());
        solver.open_checkpoint(&Job::basis(ring, generators)).unwrap();
        is_spread.then(|| solver.postpone_tests());
        let claim = Claim { reducers: &generators[..1], vanishing: generators, pairs_vanish: true };
        assert!(solver.holds(ring, claim).unwrap() && solver.take_postponed_tests().is_empty());
        solver.into_report().primes_verifying
    };
    assert_eq!([false, false, true].map(primes_tried), [8, 0, 0]);
    let is_of_rows = |path: &std::path::PathBuf| path.extension().is_some_and(|it| it == "proved");
    let files = std::fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().path());
    files.filter(is_of_rows).for_each(|path| std::fs::write(path, "damaged").unwrap());
    assert_eq!(primes_tried(false), 8);
}

#[test]
fn a_test_that_lacks_the_memory_to_measure_goes_by_its_bounds() {
    let problem = read(&long_division());
    let (ring, generators) = (&problem.ring, &problem.generators);
    let primes_within = |bytes: usize| {
        let limits = crate::runtime::Limits { memory: Some(bytes), ..crate::runtime::Limits::one_thread() };
        let holds = |context: Context<'_>| {
            let mut solver = Solver::new(ring.field(), &Default::default(), context);
            let claim = Claim { reducers: &generators[..1], vanishing: generators, pairs_vanish: true };
            assert!(solver.holds(ring, claim)?);
            Ok(solver.into_report().primes_verifying)
        };
        crate::runtime::run(&limits, None, holds).ok()
    };
    let primes = Vec::from_iter((1..100).filter_map(|step| primes_within(5000 * step)));
    assert!(primes[0] > 30 && primes[primes.len() - 1] == 8, "{primes:?}");
}

#[test]
fn with_parameters_a_count_against_the_graded_basis_proves_the_basis_and_no_other() {
    let is_matched = |generators: &str, basis: &str| {
        let ring = "ring R=(0,a,s,t),(x,y),lp; minpoly=a^2+1;";
        let (problem, basis) = (read(&script(ring, generators)), read(&script(ring, basis)).generators);
        let (ring, settings) = (&problem.ring, &forcing(Verification::Exact, &first_primes()));
        let solver = &mut Solver::new(ring.field(), settings, Context::unlimited());
        let graded_basis = GradedBasis::new(solver, ring, &problem.generators).unwrap();
        graded_basis.is_matched_by(solver, &basis, 1 << 20).unwrap()
    };
    let generators = "x*y-s-1, (t+a)*x-y^2-1";
    let (cubic, linear) = ("y^3+y-(s+1)*(t+a)", "x-(y^2+1)/(t+a)");
    assert!(is_matched(generators, &format!("{cubic}, {linear}")));
    for wrong in [
        format!("{cubic}+M*s/(t+1), {linear}"),
        format!("{cubic}, x-(y^2+1)/((M+1)*t+a)"),
        // These lie in the ideal, and leave too many monomials.
        linear.to_string(),
        format!("y*({cubic}), {linear}"),
        // These leave too few.
        format!("y^2-s, {linear}"),
        "1".to_string(),
    ] {
        assert!(!is_matched(generators, &wrong), "{wrong}");
    }
    // The leads of a curve have its degree even where a point is missing.
    assert!(!is_matched("x-s", "x^2-s*x, x*y-s*y"));
}

#[test]
fn with_parameters_the_turns_reject_what_the_count_does() {
    let source =
        "ring R=(0,s,t,u),(x,y,z),lp; ideal I=x^2+s*y*z+t*x+u, y^2+(t+1)*x*z+y-s, z^2+x*y+(s+t)*z+2*u+1;";
    let (problem, right) = (read(source), solve(source, &forcing(Verification::Modular, &[])).0);
    let (ring, generators) = (&problem.ring, &problem.generators);
    let verdict = |basis: &str| {
        let polynomials = &read(&script("ring R=(0,s,t,u),(x,y,z),lp;", basis)).generators;
        let settings = &forcing(Verification::Exact, &first_primes());
        let mut solver = Solver::new(ring.field(), settings, Context::unlimited());
        let plan = &solver.plan(&Job::basis(ring, generators), 0).unwrap();
        let mut test = BasisTest::new(ring, generators, Verification::Exact);
        let passes = test.passes(&mut solver, Candidate { polynomials, plan, primes: 0 }).unwrap();
        // Only the graded basis needs primes to be lifted.
        (passes, solver.into_report().primes_used > 0)
    };
    assert_eq!(verdict(&right.join(",")), (true, true));
    // The probe's prime hides the error too.
    let solver = &mut Solver::new(ring.field(), &Default::default(), Context::unlimited());
    let probe = solver.place(generators).unwrap().0.prime();
    assert_eq!(verdict(&format!("{}+{probe}*M*s", right.join(","))), (false, true));
}

#[test]
fn vectors_have_no_graded_route() {
    let has_route = |input: &str| {
        let problem = read(&format!("ring R=(0,t),(x,y),lp; {input};"));
        may_have_graded_route(&problem.ring, &problem.generators)
    };
    assert!(has_route("ideal I=x-t, y") && !has_route("module I=[x-t], [0,y]"));
}

/// The input is its own lex basis but for the tails, while the graded basis has many terms in the parameters.
#[test]
fn an_interpolation_stops_within_its_first_prime_when_its_turn_is_over() {
    let source = "ring R=(0,s,t,u),(x,y,z),lp;
        ideal I=x-(y+s*z+t+u+1)^9-z, y-(z+s+t+2)^4-u*z^5, z^12+(s+1)*z^7+t*z^3+s*u*z+s-t+3;";
    let [modular, exact] =
        [Verification::Modular, Verification::Exact].map(|it| solve(source, &forcing(it, &[])));
    assert!(exact.0 == modular.0 && exact.1.primes_used == modular.1.primes_used);
    assert!(exact.1.traces_learnt > modular.1.traces_learnt);
}
