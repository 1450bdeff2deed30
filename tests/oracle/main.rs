//! nfgb against a plain Buchberger over K that shares no code and no arithmetic with it.
//!
//! `NFGB_TEST_EFFORT=10 cargo test --test oracle` tries ten times as many ideals.

mod buchberger;
mod field;
mod order;
mod random;
#[path = "../support/mod.rs"]
mod support;

use nfgb::{Ideal, Options, Ring, Verification};
use random::{Case, FIELD_KINDS, OrderKind};
use std::time::Duration;

/// For each kind of order and each kind of field.
const CASES: u64 = 24;

/// The oracle's basis as text, and whether it goes beyond tidying the generators.
fn expected(case: &Case) -> Option<(String, bool)> {
    let basis = buchberger::reduced_basis(&case.ring, &case.generators)?;
    let text: String = basis.iter().map(|g| case.ring.text(g) + "\n").collect();
    let is_new =
        |g: &&buchberger::Polynomial| case.generators.iter().all(|f| f.keys().last() != g.keys().last());
    let has_algebraic_coefficient = text.contains('a');
    let is_substantial = basis.iter().filter(is_new).any(|g| g.len() > 1)
        && basis.len() > 1
        && (has_algebraic_coefficient || case.ring.field.degree() == 1);
    Some((text, is_substantial))
}

fn computed(case: &Case, options: &Options) -> Result<String, nfgb::Error> {
    let (variables, order) = (case.ring.variables.join(","), case.ring.order.to_string());
    let ring = match &case.minpoly {
        Some(minpoly) => Ring::over_number_field(minpoly, "a", &variables, &order)?,
        None => Ring::over_rationals(&variables, &order)?,
    };
    let mut ideal = Ideal::new(&ring);
    for generator in &case.generators {
        ideal.add(&case.ring.text(generator))?;
    }
    Ok(ideal.groebner_basis(options)?.iter().map(|element| format!("{element}\n")).collect())
}

fn compare_with_nfgb(order: OrderKind) {
    let effort = std::env::var("NFGB_TEST_EFFORT").map_or(1, |effort| effort.parse().unwrap());
    let cases = CASES * effort;
    for field in FIELD_KINDS {
        let mut substantial = 0;
        for seed in 0..cases {
            let case = Case::new(order, field, seed);
            let Some((basis, is_substantial)) = expected(&case) else { continue };
            substantial += u64::from(is_substantial);
            for level in [Verification::Modular, Verification::Exact] {
                let threads = 1 + seed as usize % 2;
                // The limit only turns a hang into a failure that shows its input.
                let options = Options::new().time_limit(Duration::from_secs(120));
                let answer = computed(&case, &options.verification(level).seed(seed).threads(threads));
                let run = format!("{level:?}, seed {seed}, {threads} threads, on\n{}", case.script());
                assert_eq!(answer.unwrap_or_else(|error| panic!("{error}\n{run}")), basis, "{run}");
            }
        }
        assert!(3 * substantial >= cases, "only {substantial} of {cases} ideals over {field:?} tested much");
    }
}

/// The oracle is itself checked, on the first substantial case over each kind of field.
fn compare_with_singular(order: OrderKind) {
    for field in FIELD_KINDS {
        let mut cases = (0..CASES).map(|seed| Case::new(order, field, seed));
        let substantial = cases.find_map(|case| match expected(&case) {
            Some((basis, true)) => Some((case.script(), basis)),
            _ => None,
        });
        let (script, basis) = substantial.unwrap();
        assert_eq!(basis, support::singular_basis(&script), "{script}");
    }
}

macro_rules! orders {
    ($($name:ident: $order:ident),*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn nfgb_agrees_with_the_oracle() {
                compare_with_nfgb(OrderKind::$order);
            }

            #[test]
            fn the_oracle_agrees_with_singular() {
                if support::singular_is_present() {
                    compare_with_singular(OrderKind::$order);
                }
            }
        }
    )*};
}

orders!(
    degrevlex: DegRevLex, deglex: DegLex, lex: Lex, weighted_revlex: WeightedRevLex,
    weighted_lex: WeightedLex, matrix: Matrix, extra_weights: ExtraWeights, blocks: Blocks
);
