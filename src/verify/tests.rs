//! The exact test on bases that are right, and on bases that are wrong in ways that primes can hide.

use super::*;
use crate::arith::field::prime::is_working_prime;
use crate::arith::univariate::factor::DistinctDegrees;
use crate::text::read_problem;
use rug::Integer;

const RING: &str = "ring R=(0,a),(x,y),dp; minpoly=a^2+1;";
const GENERATORS: &str = "x^2+a*y, a*x*y-x+a";

/// The primes that the test is given, in order.
pub fn primes() -> impl Iterator<Item = u32> + Clone {
    (1 << 29..).filter(|&n| is_working_prime(n))
}

pub fn product_of_primes(count: usize) -> Integer {
    primes().take(count).map(Integer::from).product()
}

pub fn root_of(prime: FactoredPrime) -> Option<(PrimeField, u32)> {
    Some((prime.field, prime.field.neg(prime.factors.iter().find(|it| it.len() == 2)?[0])))
}

/// The primes, and the place of the probe.
struct InOrder<I>(I, (PrimeField, u32));

impl<I: Iterator<Item = FactoredPrime>> Primes for InOrder<I> {
    fn draw(&mut self, count: usize, _: Cost) -> Result<Vec<FactoredPrime>> {
        Ok(self.0.by_ref().take(count).collect())
    }

    fn draw_places(&mut self, count: usize) -> Result<Vec<FactoredPrime>> {
        let place = |prime| root_of(prime).map(|(field, root)| FactoredPrime::of_place(field, root));
        Ok(self.0.by_ref().filter_map(place).take(count).collect())
    }

    fn are_split(&self) -> bool {
        false
    }

    fn place(&mut self, _: &[Polynomial]) -> Result<(PrimeField, u32)> {
        Ok(self.1)
    }

    fn has_notes_of_first_method(&self) -> Result<bool> {
        Ok(false)
    }

    fn notes(&mut self, _: &Ring, _: &Program<'_>) -> Result<Notes> {
        Ok(Notes::default())
    }

    fn save(&mut self, _: Method, _: &Notes) -> Result<()> {
        Ok(())
    }

    fn save_proved(&mut self, _: &Notes, _: usize) -> Result<()> {
        Ok(())
    }
}

fn accepts(ring: &str, basis: &str, generators: &str) -> bool {
    judge(ring, basis, generators, |test, claim, draw| {
        test.lay_out(claim, draw, u64::MAX).unwrap().is_some_and(|it| test.decide(claim, it, draw).unwrap())
    })
}

/// Whether the basis is reduced, and `decide` accepts it.
pub fn judge(
    ring: &str,
    basis: &str,
    generators: &str,
    decide: impl for<'a> Fn(&ExactTest<'a>, Claim<'a>, &mut dyn Primes) -> bool,
) -> bool {
    let context = Context::unlimited();
    let read =
        |list: &str| read_problem(format!("{ring} ideal I={list};").as_bytes(), None, context).unwrap();
    let (basis, generators) = (read(basis), read(generators));
    let admissible = primes().map(PrimeField::new).filter_map(|field| {
        let f = basis.ring.field().minimal_polynomial();
        let scale = field.inverse(field.reduce_integer(&f[f.len() - 1]))?;
        let modulus: Vec<u32> = f.iter().map(|c| field.mul(field.reduce_integer(c), scale)).collect();
        Some(FactoredPrime {
            field,
            factors: DistinctDegrees::new(field, &modulus, context).unwrap()?.factors(context).unwrap(),
            modulus,
        })
    });
    let test = ExactTest { ring: &basis.ring, kernel: Kernel::default(), context };
    // It is one of the primes that hide the errors, so the probe cannot find those.
    let draw = &mut InOrder(admissible.clone(), admissible.clone().find_map(root_of).unwrap());
    let claim = Claim { reducers: &basis.generators, vanishing: &generators.generators, pairs_vanish: true };
    test.is_reduced(&basis.generators).unwrap() && decide(&test, claim, draw)
}

#[test]
fn the_papers_basis_is_accepted() {
    assert!(accepts(RING, "y^2+a*x+a*y, x*y+a*x+1, x^2+a*y", GENERATORS));
}

#[test]
fn a_large_basis_is_accepted_and_no_change_to_it_is() {
    let script =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/problems/large/katsura4-d4.sing"))
            .unwrap();
    let (ring, generators) = script.trim().trim_end_matches(';').split_once("ideal I =").unwrap();
    let basis = crate::modular::tests::solve(&script, &Default::default()).0;
    assert!(accepts(ring, &basis.join(","), generators));
    for index in 0..basis.len() {
        let mut changed = basis.clone();
        changed[index] += &format!("+{}*a*x5", product_of_primes(8));
        assert!(!accepts(ring, &changed.join(","), generators));
        changed.remove(index);
        assert!(!accepts(ring, &changed.join(","), generators));
    }
}

#[test]
fn one_wrong_coefficient_is_rejected() {
    assert!(!accepts(RING, "y^2+a*x+2*a*y, x*y+a*x+1, x^2+a*y", GENERATORS));
    assert!(!accepts(RING, "y^2+a*x+a*y, x*y+a*x+1, x^2-a*y", GENERATORS));
}

#[test]
fn a_missing_element_is_rejected() {
    // Without the first, the input still reduces to zero; only a critical pair shows the gap.
    assert!(!accepts(RING, "x*y+a*x+1, x^2+a*y", GENERATORS));
    assert!(!accepts(RING, "y^2+a*x+a*y, x*y+a*x+1", GENERATORS));
}

#[test]
fn a_basis_that_is_not_reduced_is_rejected() {
    assert!(accepts(RING, "y, x+1", "y"));
    for basis in ["y, x+y+1", "y, 2*x+1", "x+1, y", "y, y^2", "y, a*x+1"] {
        assert!(!accepts(RING, basis, "y"), "{basis}");
    }
}

#[test]
fn an_error_that_the_first_primes_hide_is_found() {
    for count in [1, 3, 10, 50] {
        let hidden = product_of_primes(count);
        for error in
            [format!("{hidden}"), format!("{hidden}/({hidden}+1)"), format!("{hidden}*a/({hidden}*a+1)")]
        {
            assert!(!accepts(RING, &format!("y^2+a*x+(a+{error})*y, x*y+a*x+1, x^2+a*y"), GENERATORS));
            assert!(!accepts(RING, "y^2+a*x+a*y, x*y+a*x+1, x^2+a*y", &format!("x^2+a*y+{error}")));
        }
    }
}

#[test]
fn the_bound_follows_a_long_chain_of_reductions() {
    let hidden = product_of_primes(12);
    for (ring, c) in
        [(RING, "3"), (RING, "1/3"), (RING, "1/(a+2)"), ("ring R=(0,a),(x,y),dp; minpoly=7*a^2-1;", "a")]
    {
        assert!(accepts(ring, &format!("x-({c})"), &format!("x^400-({c})^400")));
        assert!(!accepts(ring, &format!("x-({c})"), &format!("x^400-({c})^400*(1+{hidden})")));
    }
    // Here the remainder is longer than any number given, so only the chain can account for it.
    let power = Integer::from(3).pow_mod(&Integer::from(400), &hidden).unwrap();
    assert!(!accepts(RING, "x-3", &format!("x^400-{power}")));
    let inverse = power.invert(&hidden).unwrap();
    assert!(!accepts(RING, "x-1/3", &format!("x^400-{inverse}")));
}

#[test]
fn a_column_that_vanishes_only_at_the_probes_place_gets_its_pivot_after_all() {
    let (ring, hidden) = ("ring R=0,(x,y),dp;", product_of_primes(3));
    assert!(accepts(ring, "y-1, x-2", &format!("x-2+{hidden}*y^2-{hidden}")));
    assert!(!accepts(ring, "y-1, x-2", &format!("x-2+{hidden}*y^2")));
}

#[test]
fn the_bound_counts_every_term_of_a_sum() {
    // No number here is above 1, and yet the remainder of x^300 has the binomial coefficients.
    let (ring, hidden) = ("ring R=0,(x,y),dp;", product_of_primes(3));
    let binomial = |k| Integer::from(Integer::binomial_u(300, k));
    let reduced: String = (0..=300).map(|k| format!("-{}*y^{k}", binomial(k) % &hidden)).collect();
    assert!(accepts(ring, "x-y-1", "x^300-(y+1)^300"));
    assert!(!accepts(ring, "x-y-1", &format!("x^300{reduced}")));
}

#[test]
fn an_error_that_the_first_hundred_places_hide_is_found() {
    // The norm of a − k is k³ − 2. So their product vanishes at places whose primes have three times its length.
    let places = (-1020..1020i64).filter_map(|k| {
        let prime =
            u32::try_from((k.pow(3) - 2).abs()).ok().filter(|&it| it > 1000 && is_working_prime(it))?;
        Some((k, FactoredPrime::of_place(PrimeField::new(prime), k.rem_euclid(prime.into()) as u32)))
    });
    let (roots, places): (Vec<i64>, Vec<FactoredPrime>) = places.take(100).unzip();
    let error = Vec::from_iter(roots.iter().map(|k| format!("(a-({k}))"))).join("*");
    assert_eq!(places.len(), 100);
    let accepts = |basis: &str, generators: &str| {
        judge("ring R=(0,a),(x,y),dp; minpoly=a^3-2;", basis, generators, |test, claim, draw| {
            let all = places.iter().cloned().chain(draw.draw_places(1000).unwrap());
            let draw = &mut InOrder(all, (places[0].field, places[0].root()));
            let pending = test.lay_out(claim, draw, u64::MAX).unwrap().expect("the probe sees no error");
            assert!(pending.program.is_at_places);
            test.decide(claim, pending, draw).unwrap()
        })
    };
    let (basis, generators) = ("y^2-a*x, x*y-a, x^2-y", "x^2-y, x*y-a");
    assert!(accepts(basis, generators));
    assert!(accepts(&format!("y-{error}, x-1/({error}+1)"), "x*y+x-1"));
    assert!(!accepts(&format!("y^2-(a+{error})*x, x*y-a, x^2-y"), generators));
    assert!(!accepts(&format!("y^2-a*x/(1+{error}), x*y-a, x^2-y"), generators));
    assert!(!accepts("y-1", &format!("y-1, {error}*x+y-1")));
}
