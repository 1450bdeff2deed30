//! Records that are cut, flipped, forged, foreign or newer, and checkpoints that are resumed.

use super::record::{Kind, Writer};
use super::*;
use crate::error::ErrorKind;
use crate::modular::Verdict;
use crate::modular::tests::{lines, read, solve};
use crate::modular::{Lift, Plan, Settings, Solver};
use crate::ops::{self, Lifting, Submodule};
use crate::runtime::Context;
use crate::text::Problem;
use sha2::{Digest, Sha256};

const EXAMPLE: &str = "ring R=(0,a),(x,y),dp; minpoly=a^2+1; ideal I=x^2+a*y, a*x*y-x+a;";
const BASIS: [&str; 3] = ["y^2+(a)*x+(a)*y", "x*y+(a)*x+1", "x^2+(a)*y"];

fn span(problem: &Problem) -> Submodule<'_> {
    Submodule { ring: &problem.ring, generators: &problem.generators, rank: 0 }
}

fn records(problem: &Problem) -> (Plan, Vec<u8>, Vec<u8>) {
    let (span, settings, context) = (span(problem), &Settings::default(), Context::unlimited());
    let plan = ops::plan(span, 0, settings, context).unwrap().0;
    let images = ops::images(span, &plan, 0..1, settings, context).unwrap();
    let bytes =
        (plan.to_bytes(&span.job(), context).unwrap(), images.to_bytes(&span.job(), &plan, context).unwrap());
    (plan, bytes.0, bytes.1)
}

/// The basis from a plan and images as bytes, if they give one.
fn finish(
    problem: &Problem,
    plan: &[u8],
    images: Option<&[u8]>,
) -> crate::error::Result<Option<Vec<String>>> {
    let (span, settings, context) = (span(problem), &Settings::default(), Context::unlimited());
    let plan = Plan::from_bytes(plan, &span.job(), context)?;
    let images = match images {
        Some(bytes) => Images::from_bytes(bytes, &span.job(), &plan, context)?,
        None => ops::images(span, &plan, 0..1, settings, context)?,
    };
    let mut lifting = Lifting::new(span, &plan, Default::default(), settings, context)?;
    lifting.add(span, &plan, images.clone(), context)?;
    assert_eq!(lifting.add(span, &plan, images, context)?, 0, "repeated images are recognised");
    let Verdict::Done(outcome) = lifting.try_finish(span, &plan, settings, context)? else { return Ok(None) };
    Ok(Some(lines(span.ring, &outcome.basis)))
}

fn with_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    let end = bytes.len() - 32;
    let checksum = Sha256::digest(&bytes[..end]);
    bytes[end..].copy_from_slice(&checksum);
    bytes
}

#[test]
fn every_cut_and_every_flipped_byte_is_recognised() {
    let problem = read(EXAMPLE);
    let (_, plan, images) = records(&problem);
    assert_eq!(finish(&problem, &plan, Some(&images)).unwrap().unwrap(), BASIS);
    let spoilt = |bytes: &[u8], at: usize| {
        [bytes[..at].to_vec(), [&bytes[..at], &[bytes[at] ^ 4], &bytes[at + 1..]].concat()]
    };
    for bad in (0..plan.len()).flat_map(|at| spoilt(&plan, at)) {
        assert_eq!(finish(&problem, &bad, Some(&images)).unwrap_err().kind(), ErrorKind::DamagedData);
    }
    for bad in (0..images.len()).flat_map(|at| spoilt(&images, at)) {
        assert_eq!(finish(&problem, &plan, Some(&bad)).unwrap_err().kind(), ErrorKind::DamagedData);
    }
}

#[test]
fn a_change_under_a_right_checksum_neither_panics_nor_misleads() {
    let problem = read(EXAMPLE);
    let (_, plan, images) = records(&problem);
    let forged = |bytes: &[u8], at: usize| {
        [bytes[at] ^ 1, bytes[at] ^ 2, bytes[at].wrapping_add(9)]
            .map(|byte| with_checksum([&bytes[..at], &[byte], &bytes[at + 1..]].concat()))
    };
    let plans = (56..plan.len() - 32)
        .step_by(4)
        .flat_map(|at| forged(&plan, at))
        .map(|bad| finish(&problem, &bad, None));
    let others = (56..images.len() - 32)
        .step_by(4)
        .flat_map(|at| forged(&images, at))
        .map(|bad| finish(&problem, &plan, Some(&bad)));
    let outcomes: Vec<_> = plans.chain(others).collect();
    assert!(outcomes.iter().flatten().flatten().all(|basis| *basis == BASIS));
    assert!(outcomes.iter().any(Result::is_err) && outcomes.iter().flatten().any(Option::is_none));
}

#[test]
fn foreign_and_newer_records_are_told_apart() {
    let (problem, other) = (read(EXAMPLE), read(&EXAMPLE.replace("-x+a", "-x+2*a")));
    let ((_, plan, images), (_, other_plan, other_images)) = (records(&problem), records(&other));
    for (plan, images) in [(&other_plan, &images), (&plan, &other_images), (&images, &plan), (&plan, &plan)] {
        assert_eq!(finish(&problem, plan, Some(images)).unwrap_err().kind(), ErrorKind::ForeignData);
    }
    let mut newer = Writer::new(Kind::Plan, &Identity([0; 32])).finish(Context::unlimited()).unwrap().0;
    newer[8] = 2;
    assert_eq!(finish(&problem, &with_checksum(newer), None).unwrap_err().kind(), ErrorKind::NewerData);
}

#[test]
fn a_checkpoint_supplies_the_plan_the_images_and_the_exact_test() {
    let script =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/problems/large/katsura5-d3-lex.sing"))
            .unwrap();
    let folder = tempfile::tempdir().unwrap();
    let settings = |seed| Settings { seed, checkpoint: Some(folder.path().into()), ..Settings::default() };
    let (expected, (basis, first)) = (solve(&script, &Settings::default()).0, solve(&script, &settings(1)));
    assert!(basis == expected && first.primes_reused == 0);
    let (basis, second) = solve(&script, &settings(2));
    assert!(basis == expected && second.primes_reused > first.primes_used);
    assert_eq!(
        (second.plans_reused, second.traces_learnt, second.primes_verifying, second.primes_used),
        (1, 0, 0, first.primes_used)
    );

    for entry in std::fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().path()) {
        if entry.extension().is_some_and(|extension| extension != "plan") {
            let bytes = std::fs::read(&entry).unwrap();
            std::fs::write(&entry, &bytes[..bytes.len() * 3 / 4]).unwrap();
        }
    }
    let (basis, third) = solve(&script, &settings(1));
    assert!(basis == expected && third.records_skipped > 0 && third.primes_reused < second.primes_reused);
}

#[test]
fn the_modular_test_of_a_stored_plan_avoids_the_prime_of_its_trace() {
    let ideal = |constant: u32| read(&format!("ring R=0,x,dp; ideal I=x-{constant};"));
    let (problem, settings, context) = (ideal(1), &Settings::default(), Context::unlimited());
    let (job, solver) = (span(&problem).job(), || Solver::new(problem.ring.field(), settings, context));
    let learnt_at = solver().primes.place(job.polynomials, context).unwrap().prime() as u32;
    let plan = Plan::from_bytes(&records(&problem).1, &job, context).unwrap();
    let passes = |constant| {
        let tested = solver().modular_test(&job, &plan, &Lift::new(&plan, None), &ideal(constant).generators);
        matches!(tested.unwrap(), crate::modular::Tested::Passed(_))
    };
    assert!(passes(1) && !passes(1 + learnt_at));
}
