//! Local and mixed orders. Expected values are worked by hand, or are Singular's modulo a prime.

use nfgb::{ErrorKind, Ideal, Options, Plan, PointQuery, Verification};
use std::time::Duration;

fn ideal(order: &str, generators: &str) -> Ideal {
    let kind = if generators.contains('[') { "module" } else { "ideal" };
    let script = format!("ring R = (0,a), (x,y), {order}; minpoly = a^2+1; {kind} J = {generators};");
    Ideal::read(script.as_bytes(), &Options::new()).unwrap()
}

fn problem(name: &str) -> Ideal {
    let path = format!("{}/problems/local/{name}.sing", env!("CARGO_MANIFEST_DIR"));
    Ideal::read(&std::fs::read(path).unwrap(), &Options::new()).unwrap()
}

fn joined(list: &nfgb::List) -> String {
    Vec::from_iter(list.iter().map(|it| it.to_string())).join(", ")
}

fn basis(ideal: &Ideal, options: &Options) -> String {
    joined(&ideal.groebner_basis(options).unwrap())
}

#[test]
fn bases_are_the_same_at_every_level() {
    for (order, generators, expected) in [
        // A unit of the local ring, and zeros away from the origin.
        ("ds", "1+x+a*y, x", "1"),
        ("ds", "(x-1)*(x-y^2), (y-2)*y^3", "y^3, x-y^2"),
        ("ds", "x-a*y^2-x*y, y^4", "y^4, x+(-a)*y^2+(-a)*y^3"),
        ("ws(3,1)", "x-y^2, x^2", "x^2, y^2-x"),
        ("ls", "x-y^2, x^2", "x^2, y^2-x"),
        ("rs", "y-x^2, y^2", "y^2, x^2-y"),
        ("(ds,c)", "[x,y^2], [y,0], [0,x], [0,y^3]", "y^3*gen(2), y*gen(1), x*gen(2), x*gen(1)+y^2*gen(2)"),
        ("(c,ds)", "[x^2,1], [y,0], [0,x]", "[0,y], [0,x], [x^2,1], [y]"),
        // A singularity that is not isolated, and one whose tails need not end.
        ("ds", "x*y*(1+x), x^2+x^3", "x*y, x^2"),
        ("ds", "2*x-x^2-y^3", "x-1/2*x^2-1/2*y^3"),
        ("ds", "0", ""),
        // With a weight that is not positive, the degree breaks ties first.
        ("wp(1,0)", "x, y+y^2", "y^2+y, x"),
        ("wp(1,-1)", "x*y+1", "x*y+1"),
        // Here x is global, so 1-y is a unit and 1-x is none.
        ("(dp(1),ds(1))", "(1-y)*(1-x), y^2*(1-y)", "y^2, x-x*y-1+y"),
        ("(dp(1),ds(1))", "x, x+y+1", "1"),
    ] {
        for level in [Verification::Modular, Verification::Exact, Verification::Proof] {
            let found = basis(&ideal(order, generators), &Options::new().verification(level));
            assert_eq!(found, expected, "{order}: {generators}");
        }
    }
}

#[test]
fn the_singularities_have_their_known_values() {
    for (name, dimension, degree) in
        [("tjurina-gaussian", 0, "371"), ("milnor-cyclotomic", 0, "72"), ("tangent-cone-curve", 1, "7")]
    {
        let found = problem(name).invariants(&Options::new()).unwrap();
        assert_eq!(
            (found.dimension(), &*found.degree(), found.guarantee()),
            (dimension, degree, Verification::Proof)
        );
    }
    let options = &Options::new();
    let monomials =
        ideal("ls", "x-y^2, x^2*(1-x)").invariants(options).unwrap().monomial_basis(options).unwrap();
    assert_eq!(joined(&monomials), "x*y, x, y, 1");
    // The multiplicity of the cusp is 2, though the lead in this order has degree 3.
    assert_eq!(ideal("ls", "x^2-y^3").invariants(options).unwrap().degree(), "2");
    assert_eq!(
        ideal("ds", "x^1000000, y^1000000+x^999999*y^2").invariants(options).unwrap().degree(),
        "1000000000000"
    );
}

#[test]
fn just_the_members_of_the_local_ideal_reduce_to_zero() {
    for (order, generators, dividends, expected) in [
        ("ds", "x-y^2-x*y, y^4", "x, x*y^2, 1+y^9", "y^2+y^3, 0, 1"),
        ("ls", "x-y^2, x^2", "y^3, y^4, y^2+1", "x*y, 0, 1+x"),
        ("ds", "(1-x)*(x-y^2)", "x-y^2, y", "0, y"),
        ("(dp(1),ds(1))", "(1-y)*(x-y)", "x-y, 1", "0, 1"),
    ] {
        let options = &Options::new();
        let forms = ideal(order, generators)
            .groebner_basis(options)
            .unwrap()
            .normal_forms(&ideal(order, dividends), options);
        assert_eq!(joined(&forms.unwrap()), expected, "{order}: {generators}");
    }
    let is_basis = |generators| ideal("ds", generators).is_groebner_basis(&Options::new()).unwrap();
    assert!(is_basis("x^2+y^3, y^2+x^3, x*y^5") && !is_basis("x^2+y^3, x*y"));
}

#[test]
fn other_operations_are_refused_by_name() {
    let (local, options) = (&ideal("ds", "x, y"), &Options::new());
    for (error, name) in [
        (local.eliminate(&[0], options).err(), "elimination"),
        (local.saturate(local, options).err(), "saturation"),
        (local.quotient(local, options).err(), "quotient"),
        (local.intersect(local, options).err(), "intersection"),
        (local.syzygies(options).err(), "syzygies"),
        (local.certificate(options).err(), "cofactors"),
        (local.solve(&PointQuery::new(), options).err(), "solving"),
        (local.radical(options).err(), "radical"),
        (local.components(options).err(), "components"),
        (local.parametrisation(options).err(), "parametrisation"),
        (local.factor(options).err(), "factorisation"),
        (Plan::new(local, options).err(), "plan"),
        (ideal("(dp(1),ls(1))", "x").syzygies(options).err(), "mixed order"),
    ] {
        assert!(
            error.is_some_and(|it| it.kind() == ErrorKind::Unsupported && it.to_string().contains(name)),
            "{name}"
        );
    }
}

#[test]
fn the_time_limit_ends_a_long_run() {
    let long = ideal("ds", "(x+a*y+x*y+x^2)^60+y^61, (x-y+x^3+a*y^2)^61+x^63");
    let error = long.groebner_basis(&Options::new().time_limit(Duration::from_millis(50))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TimeLimit);
}

#[test]
fn the_memory_limit_holds_and_a_checkpoint_resumes() {
    for name in ["tjurina-gaussian", "tangent-cone-curve", "mixed-order"] {
        let (ideal, folder) = (&problem(name), tempfile::tempdir().unwrap());
        let error = ideal.groebner_basis(&Options::new().memory_limit(20_000)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::MemoryLimit);
        let saving = &Options::new().checkpoint(folder.path().to_owned());
        let (first, second) = (basis(ideal, saving), ideal.groebner_basis(saving).unwrap());
        assert!(first == joined(&second) && second.statistics().primes_reused() > 0, "{name}");
        assert_eq!(basis(ideal, &Options::new().threads(1).seed(3)), first);
    }
}
