//! Fields with parameters. Expected values are worked by hand, or are Singular's.

mod support;

use nfgb::{ErrorKind, Format, Ideal, List, Options, Plan, PointQuery, Problem, Ring, Verification};
use std::time::Duration;

const LEVELS: [Verification; 3] = [Verification::Modular, Verification::Exact, Verification::Proof];
const RATIONAL: &str = "ring R = (0,s,t), (x,y), dp;";
const GAUSSIAN: &str = "ring R = (0,a,s,t), (x,y), dp; minpoly = a^2+1;";
const TOWER: &str = "ring R = (0,a,b,s,t), (x,y), dp; minpoly = a^2-2, b^2-a;";

fn read(script: &str) -> Result<Ideal, nfgb::Error> {
    Problem::read(script.as_bytes(), None, &Options::new()).map(|problem| problem.ideal().clone())
}

fn ideal(ring: &str, generators: &str) -> Ideal {
    read(&format!("{ring} {} I = {generators};", if generators.contains('[') { "module" } else { "ideal" }))
        .unwrap()
}

fn source(name: &str) -> String {
    std::fs::read_to_string(format!("{}/problems/parameters/{name}.sing", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

fn joined(list: &List) -> String {
    Vec::from_iter(list.iter().map(|it| it.to_string())).join(", ")
}

fn basis(ideal: &Ideal, options: &Options) -> String {
    joined(&ideal.groebner_basis(options).unwrap())
}

#[test]
fn bases_are_in_lowest_terms_at_every_level() {
    for (ring, generators, expected) in [
        (RATIONAL, "(t^2-1)*x+(t+1)*y+t-1", "x+1/(t-1)*y+1/(t+1)"),
        (RATIONAL, "x/(2*t)+(s+1)/(4*t^2)-y/3", "x+(-2*t)/3*y+(s+1)/(2*t)"),
        (RATIONAL, "(t/t-1)*x^2+y*(1/(s+t))^-2+s^2-t^2", "y+(s-t)/(s+t)"),
        (RATIONAL, "t*x, s*y+0/t", "y, x"),
        (RATIONAL, "x-s, x-t", "1"),
        (RATIONAL, "0", ""),
        (RATIONAL, "x^2-2, 3*y-x", "x-3*y, y^2-2/9"),
        // Scalings take away both parameters, one of them with a weight of 2.
        (RATIONAL, "s*x^2-t^3, t*y-x", "x+(-t)*y, y^2+(-t)/(s)"),
        (RATIONAL, "[x,s], [t*y,x+1]", "x*gen(1)+(s)*gen(2), x*gen(2)+(t)*y*gen(1)+gen(2)"),
        // The gcd is over the field.
        (GAUSSIAN, "(t^2+1)*x+t+a", "x+1/(t+(-a))"),
        (GAUSSIAN, "(a*s+t+1)*x+a*y+1", "x+1/(s+(-a)*t+(-a))*y+(-a)/(s+(-a)*t+(-a))"),
        (TOWER, "(t^4-2)*x+(t-b)*(t^2+a)*s", "x+(s)/(t+(b))"),
        (RATIONAL, "(t^2-2)*x+t-sqrt(2)", "x+1/(t+(sqrt(2)))"),
    ] {
        for level in LEVELS {
            assert_eq!(
                basis(&ideal(ring, generators), &Options::new().verification(level)),
                expected,
                "{generators}"
            );
        }
    }
}

#[test]
fn bases_are_singulars_in_every_byte() {
    for name in ["katsura5-one-parameter", "cyclic5-two-parameters", "noon4-two-parameters"] {
        let found = basis(&read(&source(name)).unwrap(), &Options::new()).replace(", ", "\n") + "\n";
        if support::singular_is_present() {
            assert!(found == support::singular_basis(&format!("{} I = slimgb(I);", source(name))), "{name}");
        }
    }
}

#[test]
fn few_terms_of_high_degree_are_cheap() {
    let options = &Options::new().time_limit(Duration::from_secs(60));
    let long = ideal(RATIONAL, "(t^1000000+s+1)*x-s^2000000-1, y-x*t");
    assert_eq!(basis(&long, options), "y+(-s^2000000*t-t)/(s+t^1000000+1), x+(-s^2000000-1)/(s+t^1000000+1)");
    // The dense bound is 41¹² terms, and a common factor has to go.
    let product = Vec::from_iter((1..=12).map(|index| format!("t({index})^40"))).join("*");
    let sum = Vec::from_iter((1..=12).map(|index| format!("t({index})"))).join("+");
    let wide = ideal("ring R = (0,t(1..12)), x, dp;", &format!("(t(1)+t(2)+1)*(({sum}+1)*x+{product}+2)"));
    assert_eq!(basis(&wide, options), format!("x+({product}+2)/({sum}+1)"));
}

#[test]
fn sums_of_many_fractions_are_read() {
    let sum = Vec::from_iter((1..=300).map(|i| format!("1/(t+{i})-1/(t+{})", i + 1))).join("+");
    assert_eq!(basis(&ideal(RATIONAL, &format!("x+{sum}")), &Options::new()), "x+300/(t^2+302*t+301)");
    let (long, short) = ("1/(t+1)+1/(t+2)+1/(t+3)", "(3*t^2+12*t+11)/(t^3+6*t^2+11*t+6)");
    assert_eq!(basis(&ideal(RATIONAL, &format!("x+({long}+t)^20-({short}+t)^20")), &Options::new()), "x");
    let harmonic = Vec::from_iter((1..=300).map(|i| format!("1/(t+{i})"))).join("+");
    assert_eq!(basis(&ideal(RATIONAL, &format!("x*({harmonic})")), &Options::new()), "x");
}

#[test]
fn ideal_arithmetic_drops_repeats_as_singular_does() {
    for (statements, generators) in [
        ("ideal I = t*x+1; ideal J = I+ideal(t^2*x+t);", 1),
        ("ideal I = t*x+1; ideal J = I+ideal(t^2*x+s);", 2),
        ("ideal I = (t+1)*x+y, (t^2-1)*x+(t-1)*y; ideal J = I*I;", 1),
        ("ideal I = x+(t^2-1)/(t-1), x+t+1; ideal J = I^2;", 1),
    ] {
        assert_eq!(read(&format!("{RATIONAL} {statements}")).unwrap().len(), generators, "{statements}");
    }
}

#[test]
fn a_hundred_parameters_end_within_the_limits() {
    let options = &Options::new().time_limit(Duration::from_secs(60));
    let joined = |count, sign| Vec::from_iter((1..=count).map(|index| format!("t({index})"))).join(sign);
    // The grid has more points than a float can count.
    let f = format!("(x+({})^2000+{}+1)", joined(100, "*"), joined(100, "+"));
    assert!(
        ideal("ring R = (0,t(1..100)), x, dp;", &format!("{f}, x*{f}")).is_groebner_basis(options).unwrap()
    );
    let wide = ideal("ring R = (0,t(1..256)), x, dp;", &format!("x+{}+1", joined(256, "+")));
    let error = wide.groebner_basis(&options.clone().memory_limit(20 << 20)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MemoryLimit);
}

#[test]
fn operations_work() {
    for options in &LEVELS.map(|level| Options::new().verification(level)) {
        let of = |generators| ideal(RATIONAL, generators);
        let conic = of("x^2+(s+1)*y^2-t, (t+1)*x-y");
        let forms = conic
            .groebner_basis(options)
            .unwrap()
            .normal_forms(&of("x/s, (t+1)*x*y-y^2, 0"), options)
            .unwrap();
        assert_eq!(joined(&forms), "1/(s*t+s)*y, 0, 0");
        assert_eq!(
            joined(&conic.eliminate(&[0], options).unwrap()),
            "y^2+(-t^3-2*t^2-t)/(s*t^2+2*s*t+s+t^2+2*t+2)"
        );
        assert_eq!(conic.invariants(options).unwrap().degree(), "2");
        assert_eq!(joined(&conic.invariants(options).unwrap().monomial_basis(options).unwrap()), "1, y");
        let line = of("(x-s-1)^2*((t+1)*y-1)");
        assert_eq!(joined(&line.saturate(&of("x-s-1"), options).unwrap()), "y-1/(t+1)");
        assert_eq!(joined(&line.quotient(&of("(t+1)*y-1"), options).unwrap()), "x^2+(-2*s-2)*x+(s^2+2*s+1)");
        assert_eq!(
            joined(&of("x-s").intersect(&of("t*x-1"), options).unwrap()),
            "x^2+(-s*t-1)/(t)*x+(s)/(t)"
        );
        assert_eq!(joined(&of("(s+1)*x, t*y").syzygies(options).unwrap()), "x*gen(2)+(-t)/(s+1)*y*gen(1)");
        assert_eq!(
            joined(of("x-s, x-t-1").certificate(options).unwrap().cofactors()),
            "1/(s-t-1)*gen(2)-1/(s-t-1)*gen(1)"
        );
        assert!(of("t*x^2+s+1, y/s-t-1").is_groebner_basis(options).unwrap());
        assert!(!of("t*x^2+s+1, x*y/s-t-1").is_groebner_basis(options).unwrap());
    }
}

#[test]
fn the_denominators_are_coprime_and_primitive() {
    let basis =
        ideal(RATIONAL, "(2*t+1)*(s+1)*x-1, s*(2*t+1)*(s-t)*y-3").groebner_basis(&Options::new()).unwrap();
    let denominators = basis.denominators(&Options::new()).unwrap();
    assert_eq!(
        (joined(&denominators), denominators.ring().variables()),
        ("2*t+1, s, s+1, s-t".into(), basis.ring().parameters())
    );
    let [numerator, denominator] = basis.get(1).unwrap().terms().last().unwrap().fraction().unwrap();
    assert_eq!([numerator.to_string(), denominator.to_string()], ["-1", "2*s*t+s+2*t+1"]);
}

#[test]
fn fractions_come_in_without_text() {
    let (options, ring) =
        (&Options::new(), Ring::over_rationals("x", "dp").unwrap().with_parameters("t").unwrap());
    let (mut ideal, mut parts) = (Ideal::new(&ring), Ideal::new(&ring.parameter_ring().unwrap()));
    parts.add_all(&["t^2-1", "t", "1", "t", "t", "t"], options).unwrap();
    ideal.add_fractions(&[(&[1], 0), (&[0], 0), (&[0], 0)], &parts, options).unwrap();
    assert_eq!(basis(&ideal, options), "x+1/(t-1)");
    assert_eq!(
        ideal.add_fractions(&[(&[1], 0)], &parts, options).unwrap_err().kind(),
        ErrorKind::InvalidArgument
    );
    assert_eq!(
        ideal.add_fractions(&[], &ideal.clone(), options).unwrap_err().kind(),
        ErrorKind::RingMismatch
    );
}

#[test]
fn a_written_script_reads_back() {
    for name in ["katsura4-gaussian-parameter", "noon4-two-parameters"] {
        let (options, mut script) = (&Options::new(), Vec::new());
        let first = read(&source(name)).unwrap().groebner_basis(options).unwrap();
        first.write_to(&mut script, Format::Singular, options).unwrap();
        let again = read(&String::from_utf8(script).unwrap()).unwrap();
        assert!(
            again.is_groebner_basis(options).unwrap() && basis(&again, options) == joined(&first),
            "{name}"
        );
    }
}

#[test]
fn json_has_the_parameters_and_both_parts() {
    let (options, mut json) = (&Options::new(), Vec::new());
    ideal(RATIONAL, "2*t*x+s")
        .groebner_basis(options)
        .unwrap()
        .write_to(&mut json, Format::Json, options)
        .unwrap();
    let json = String::from_utf8(json).unwrap();
    let part = |exponents, number| {
        format!(r#"[{{"exponents":[{exponents}],"numerators":["{number}"],"denominators":["1"]}}]"#)
    };
    let term =
        format!(r#"{{"exponents":[0,0],"numerator":{},"denominator":{}}}]"#, part("1,0", 1), part("0,1", 2));
    assert!(json.contains(r#""parameters":["s","t"]"#) && json.contains(&term), "{json}");
}

#[test]
fn what_is_not_offered_is_refused_by_name() {
    let (options, ideal) = (&Options::new(), &ideal(RATIONAL, "x-s, y-t"));
    for (error, name) in [
        (ideal.solve(&PointQuery::new(), options).err(), "solving"),
        (ideal.radical(options).err(), "radical"),
        (ideal.components(options).err(), "components"),
        (ideal.parametrisation(options).err(), "parametrisation"),
        (ideal.factor(options).err(), "factorisation"),
        (Plan::new(ideal, options).err(), "plan"),
        (read("ring R = (0,t), x, ds; ideal I = x;").err(), "local"),
        (Ideal::read(b"ring R = (0,t), x, dp; ideal I = x;", options).err(), "missing minpoly"),
        (Ring::over_number_field("a^2+1", "a,t", "x", "dp").err(), "missing minpoly"),
    ] {
        assert!(
            error.is_some_and(|it| it.kind() == ErrorKind::Unsupported && it.to_string().contains(name)),
            "{name}"
        );
    }
    for (generators, cause) in [
        ("x/(t/t-1)", "division by zero"),
        ("1/(x+t)", "division by a variable"),
        ("x^t", "exponent"),
        ("sqrt(t)", "roots"),
    ] {
        let error = read(&format!("{RATIONAL} ideal I = {generators};")).unwrap_err();
        assert!(error.to_string().contains(cause) && error.to_string().contains("line 1"), "{error}");
    }
}

#[test]
fn limits_hold_and_a_checkpoint_resumes() {
    let endless = ideal(RATIONAL, "(x+s*y+t+1)^9+s*y^8+t, (y+t*x-s+2)^9+x^7+s*t*x");
    let error = endless.eliminate(&[0], &Options::new().time_limit(Duration::from_millis(300))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TimeLimit);
    for name in ["I3a-field-and-parameter", "cyclic5-two-parameters"] {
        let (ideal, folder) = (&read(&source(name)).unwrap(), tempfile::tempdir().unwrap());
        assert_eq!(
            ideal.groebner_basis(&Options::new().memory_limit(300_000)).unwrap_err().kind(),
            ErrorKind::MemoryLimit
        );
        let saving = &Options::new().checkpoint(folder.path().to_owned());
        let (first, second) = (basis(ideal, saving), ideal.groebner_basis(saving).unwrap());
        assert!(first == joined(&second) && second.statistics().primes_reused() > 0, "{name}");
        assert!(basis(ideal, &Options::new().threads(1).seed(3)) == first, "{name}");
        let other = read(&source(name).replace("-t;", "-t-1;").replace("(a+t)", "(a-t)")).unwrap();
        assert_eq!(other.groebner_basis(saving).unwrap_err().kind(), ErrorKind::ForeignData);
    }
}

/// The inputs reduce to zero by this basis only through remainders of millions of terms.
#[test]
fn two_general_conics_have_four_common_tangents() {
    let ring = "ring R = (0,A1,B1,C1,D1,E1,F1,A2,B2,C2,D2,E2,F2), (k,b), lp;";
    let touches =
        |conic: &str| "(B#*b+2*C#*k*b+D#+E#*k)^2-4*(A#+B#*k+C#*k^2)*(C#*b^2+E#*b+F#)".replace('#', conic);
    let tangents = ideal(ring, &["1", "2"].map(touches).join(","));
    let found = basis(&tangents, &Options::new());
    assert_eq!(
        Vec::from_iter(found.split(", ").map(|it| it.split(['+', '-']).next().unwrap())),
        ["b^4", "k"]
    );
}
