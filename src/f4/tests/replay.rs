//! Recording and replay, against full runs.

use super::*;
use crate::arith::field::prime::{PrimeField, is_working_prime};
use crate::arith::kernel::Kernel;
use crate::arith::lanes::FactoredPrime;
use crate::arith::univariate::evaluate;
use crate::arith::univariate::factor::DistinctDegrees;
use crate::f4::trace::Trace;
use crate::f4::{Job, Place, Rejection, Request, Run, System, replay};

/// Consecutive primes, which split the monic f in several ways.
fn factored_primes(ring: &Ring, count: usize) -> Vec<FactoredPrime> {
    let factored = |p| {
        let field = PrimeField::new(p);
        let modulus: Vec<u32> =
            ring.field().minimal_polynomial().iter().map(|c| field.reduce_integer(c)).collect();
        let degrees = DistinctDegrees::new(field, &modulus, Context::unlimited()).unwrap().unwrap();
        FactoredPrime { field, factors: degrees.factors(Context::unlimited()).unwrap(), modulus }
    };
    (0..=PRIME).rev().filter(|&n| is_working_prime(n)).take(count).map(factored).collect()
}

fn roots(prime: &FactoredPrime) -> impl Iterator<Item = u32> {
    prime.factors.iter().filter(|factor| factor.len() == 2).map(|factor| prime.field.neg(factor[0]))
}

fn run(job: &Job<'_>, field: PrimeField, root: u32, is_traced: bool) -> Run {
    let request = Request { place: Place::Narrow { field, root }, control: None, is_traced };
    System::new(job, Kernel::default(), None).run(request, Context::unlimited()).unwrap().first
}

fn tails(run: &Run) -> Vec<u32> {
    run.coefficients.iter().flat_map(|element| &element[1..]).map(|&value| value as u32).collect()
}

fn replay_all(trace: &Trace, job: &Job<'_>, primes: &[FactoredPrime]) -> Vec<Result<Vec<u32>, Rejection>> {
    let inputs = &Vec::from_iter(trace.inputs.iter().zip(job.polynomials).map(crate::f4::Input::new));
    // Two batches, so that the second takes its coordinates from the first.
    let bundle = &Vec::from_iter(primes.chunks(primes.len().div_ceil(2)).map(<[_]>::to_vec));
    let on = |kernel| replay(kernel, trace, inputs, bundle, None, Context::unlimited()).unwrap();
    let images = on(Kernel::default());
    assert!(Kernel::available().all(|kernel| on(kernel) == images));
    images
}

#[test]
fn a_trace_is_well_formed_and_gives_its_own_run_back() {
    for (case, mut random) in cases(100) {
        let ring = &ring(None, ORDERS[case % ORDERS.len()]);
        // Many generators make tasks with several chunks.
        let mut generators = random_generators(ring, &mut random);
        if case % 4 == 0 {
            generators = (0..40).map(|_| random_polynomial(ring, 3, 9, &mut random)).collect();
        }
        let job = &Job::basis(ring, &generators);
        let primes = factored_primes(ring, 1);
        let traced = run(job, primes[0].field, 0, true);
        let (trace, _) = traced.trace.as_ref().unwrap();
        assert!(trace.is_well_formed(&generators, Context::unlimited()).unwrap(), "case {case}");
        assert!(
            trace.matrices.iter().all(|it| it.matrix.is_scheduled(it.tasks[0].groups.clone())),
            "case {case}"
        );
        assert_eq!(replay_all(trace, job, &primes), [Ok(tails(&traced))], "case {case}");
    }
}

#[test]
fn a_replay_agrees_with_a_full_run_at_every_root_of_every_prime() {
    let mut beside_larger_factors = 0;
    for (case, mut random) in cases(40) {
        let ring =
            &ring(Some(["a^2+1", "a^3-2", "a^4+a+1", "a^5-a-1"][case % 4]), ORDERS[case % ORDERS.len()]);
        let generators = random_generators(ring, &mut random);
        let job = &Job::basis(ring, &generators);
        let mut primes = factored_primes(ring, 8);
        let teacher = primes.remove(primes.iter().position(|prime| roots(prime).next().is_some()).unwrap());
        let (trace, _) = run(job, teacher.field, roots(&teacher).next().unwrap(), true).trace.unwrap();
        for (prime, image) in primes.iter().zip(replay_all(&trace, job, &primes)) {
            let image = image.unwrap();
            for root in roots(prime) {
                let values =
                    image.chunks(ring.field().degree()).map(|element| evaluate(prime.field, element, root));
                assert_eq!(Vec::from_iter(values), tails(&run(job, prime.field, root, false)), "case {case}");
                beside_larger_factors += usize::from(prime.degrees().any(|degree| degree > 1));
            }
        }
    }
    assert!(beside_larger_factors > 20);
}

#[test]
fn a_replay_rejects_a_trace_that_lacks_a_term() {
    let mut tried = 0;
    for (case, mut random) in cases(40) {
        let ring = &ring(None, "dp");
        let generators = random_generators(ring, &mut random);
        let job = &Job::basis(ring, &generators);
        let primes = factored_primes(ring, 3);
        let (mut trace, _) = run(job, primes[0].field, 0, true).trace.unwrap();
        if trace.outputs.last_mut().and_then(|output| output.positions.pop()).is_some() {
            assert_eq!(replay_all(&trace, job, &primes), vec![Err(Rejection::OffTrace); 3], "case {case}");
            tried += 1;
        }
    }
    assert!(tried > 20);
}
