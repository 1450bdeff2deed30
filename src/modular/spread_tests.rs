//! A test whose shares come in any order, twice, or never.

use super::tests::{forcing, primes_from, read};
use super::*;
use crate::error::ErrorKind;
use crate::text::Problem;
use rug::Integer;
use sha2::{Digest, Sha256};

const RING: &str = "ring R=(0,a),(x,y),dp; minpoly=a^2+1;";

/// The postponed derivation of a basis.
fn postponed(problem: &Problem, basis: &str) -> SpreadTest {
    postponed_in(RING, problem, basis)
}

fn postponed_in(ring: &str, problem: &Problem, basis: &str) -> SpreadTest {
    let (basis, context) = (read(&format!("{ring} ideal I={basis};")).generators, Context::unlimited());
    let solver = &mut Solver::new(problem.ring.field(), &forcing(Verification::Exact, &[]), context);
    let job = &Job::basis(&problem.ring, &problem.generators);
    let plan = &solver.plan(job, 0).unwrap();
    solver.postpone_tests();
    assert!(Derivation::new(job, plan, &basis, context).unwrap().holds(solver).unwrap());
    solver.take_postponed_tests().pop().unwrap()
}

fn verdicts(problem: &Problem, plan: &TestPlan, share: u64) -> crate::error::Result<Verdicts> {
    let job = &Job::basis(&problem.ring, &problem.generators);
    Solver::new(problem.ring.field(), &Settings::default(), Context::unlimited()).verdicts_of_shares(
        job,
        plan,
        share..share + 1,
    )
}

fn add(problem: &Problem, test: &mut SpreadTest, share: u64) -> usize {
    test.add(&verdicts(problem, &test.plan, share).unwrap())
}

/// The row of x needs far more primes than that of y.
fn example() -> (Problem, &'static str) {
    (read(&format!("{RING} ideal I=2*x^2-2*3^500*a, 2*y-6;")), "y-3, x^2-3^500*a")
}

#[test]
fn late_shares_count_only_after_the_earlier_ones_or_others_in_their_place() {
    let (problem, basis) = &example();
    let mut test = postponed(problem, basis);
    let shares = (0..).take_while(|&share| add(problem, &mut test, share) > 0 && !test.has_passed()).count()
        as u64
        + 1;
    assert!(test.has_passed() && shares > 4);

    for in_place_of_the_first in [0, 1000] {
        let mut test = postponed(problem, basis);
        for share in (1..shares).rev() {
            assert!(add(problem, &mut test, share) > 0 && add(problem, &mut test, share) == 0);
        }
        assert!(!test.has_passed() && test.next_share == shares);
        add(problem, &mut test, in_place_of_the_first);
        assert!(test.has_passed());
    }
}

#[test]
fn a_prime_counts_once_in_however_many_shares() {
    let (problem, basis) = &example();
    let mut test = postponed(problem, basis);
    let mut first = verdicts(problem, &test.plan, 0).unwrap();
    for share in 0..1000 {
        first.0[0].share = share;
        test.add(&first);
    }
    assert!(!test.has_passed() && !test.is_refuted);
}

#[test]
fn a_share_refutes_a_wrong_basis() {
    let hidden: Integer = primes_from(1 << 29, 100).into_iter().map(Integer::from).product();
    let (problem, basis) = &example();
    let mut test = postponed(problem, &format!("{basis}+{hidden}"));
    add(problem, &mut test, 1);
    assert!(test.is_refuted);
    for share in 0..100 {
        add(problem, &mut test, share);
    }
    assert!(!test.has_passed());
}

#[test]
fn a_test_at_places_stays_one_in_its_bytes_and_its_shares() {
    let ring = "ring R=(0,a),(x,y),dp; minpoly=5*a^3-a-2;";
    let problem = &read(&format!("{ring} ideal I=2*x^2-2*3^500*a, 2*y-6;"));
    let (job, context) = (&Job::basis(&problem.ring, &problem.generators), Context::unlimited());
    for (basis, is_right) in [("y-3, x^2-3^500*a", true), ("y-3, x^2-3^500*a^2", false)] {
        let mut test = postponed_in(ring, problem, basis);
        let copy = TestPlan::from_bytes(&test.plan.to_bytes(job, context).unwrap(), job, context).unwrap();
        assert!(copy.program.is_at_places);
        // Whole primes would have passed by now.
        let primes: usize = (0..8).map(|share| test.add(&verdicts(problem, &copy, share).unwrap())).sum();
        assert!(!test.has_passed() && primes == if is_right { 64 } else { 0 });
        (8..30).for_each(|share| _ = test.add(&verdicts(problem, &copy, share).unwrap()));
        assert_eq!((test.has_passed(), test.is_refuted), (is_right, !is_right));
    }
}

#[test]
fn no_place_lies_over_a_prime_that_divides_the_leading_coefficient() {
    // Modulo 5 the rest of f has the root 3.
    let problem = read("ring R=(0,a),(x),dp; minpoly=5*a^3-a-2; ideal I=x;");
    let mut source = super::primes::PrimeSource::new(problem.ring.field(), 0, &[5]);
    assert_ne!(source.draw_places(1, Context::unlimited()).unwrap()[0].field.prime(), 5);
}

#[test]
fn a_changed_record_is_refused_or_does_no_harm() {
    let (problem, basis) = &example();
    let (job, context) = (&Job::basis(&problem.ring, &problem.generators), Context::unlimited());
    let plan = postponed(problem, basis).plan;
    let bytes = plan.to_bytes(job, context).unwrap();
    let (copy, own) =
        (TestPlan::from_bytes(&bytes, job, context).unwrap(), verdicts(problem, &plan, 1).unwrap());
    let as_bytes = own.to_bytes(job, &plan, context).unwrap();
    assert_eq!(verdicts(problem, &copy, 1).unwrap().to_bytes(job, &copy, context).unwrap(), as_bytes);
    assert_eq!(Verdicts::from_bytes(&as_bytes, job, &copy, context).unwrap().primes(), own.primes());

    let forged = |bytes: &[u8], at: usize, byte: u8| {
        let body = [&bytes[..at], &[byte], &bytes[at + 1..bytes.len() - 32]].concat();
        [&body[..], &Sha256::digest(&body)[..]].concat()
    };
    let mut kinds = Vec::new();
    for at in (56..bytes.len() - 32).step_by(4) {
        for byte in [bytes[at] ^ 1, bytes[at] ^ 2, bytes[at].wrapping_add(9)] {
            let read = TestPlan::from_bytes(&forged(&bytes, at, byte), job, context);
            let outcome = read.and_then(|plan| verdicts(problem, &plan, 0));
            kinds.push(outcome.map(|verdicts| verdicts.0[0].has_passed).map_err(|error| error.kind()));
        }
    }
    assert!(kinds.iter().all(|kind| matches!(kind, Ok(_) | Err(ErrorKind::DamagedData))));
    assert!(kinds.contains(&Ok(false)) && kinds.contains(&Err(ErrorKind::DamagedData)));
    let with_an_even_prime = forged(&as_bytes, as_bytes.len() - 36, 0);
    let refused = Verdicts::from_bytes(&with_an_even_prime, job, &plan, context).err();
    assert_eq!(refused.map(|error| error.kind()), Some(ErrorKind::DamagedData));
}

#[test]
fn after_a_failed_share_the_lift_decides_by_itself() {
    let (problem, _) = &example();
    let span = crate::ops::Submodule { ring: &problem.ring, generators: &problem.generators, rank: 0 };
    let (settings, context) = (&Settings::default(), Context::unlimited());
    let (plan, report) = crate::ops::plan(span, 0, settings, context).unwrap();
    let mut lifting = crate::ops::Lifting::new(span, &plan, report, settings, context).unwrap();
    lifting.spreads_tests = true;
    lifting
        .add(span, &plan, crate::ops::images(span, &plan, 0..10, settings, context).unwrap(), context)
        .unwrap();
    assert!(matches!(lifting.try_finish(span, &plan, settings, context), Ok(Verdict::NeedsPrimes)));

    let test_plan = lifting.test_plan().unwrap().clone();
    let mut failed = verdicts(problem, &test_plan, 0).unwrap();
    failed.0[0].has_passed = false;
    assert_eq!(lifting.add_verdicts(span, &test_plan, &failed, context).unwrap(), 0);
    let Ok(Verdict::Done(outcome)) = lifting.try_finish(span, &plan, settings, context) else {
        panic!("no basis")
    };
    assert!(outcome.report.primes_verifying > 16 && lifting.stage == 2 && lifting.test_plan().is_none());
}
