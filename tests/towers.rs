//! Fields with several generators and cyclotomic fields, against Singular.
//!
//! Singular finds a primitive element of its own, by a lexicographic basis, and computes over that.

mod support;

use nfgb::{Basis, ErrorKind, Format, Ideal, Options, Ring};
use rand::{Rng, SeedableRng, rngs::SmallRng};
use support::{singular_basis, singular_is_present};

/// Generators and their minimal polynomials.
const TOWERS: [(&str, &str); 9] = [
    ("a,b", "a^2-2, b^2-a"),
    ("a,b,c", "a^2-2, b^2-3, c^2+1"),
    ("a,b", "a^3-2, b^2+a*b+a^2"),
    ("a,b", "3*a^2-5, (2*a+1)*b^3-a*b+1/7"),
    ("a,b,c", "a^2-5, 2*b-1-a, b*c^2-3"),
    ("a,b,c", "2*a-3, b^2-a, (b+1)*c-a"),
    ("a,b", "a-2, a*b-1"),
    // Here a+b is not primitive.
    ("a,b", "a^2-2, (b+a)^2-3"),
    ("a,b,c", "a^2+1, b^2-2, (c+a+b)^2-a-3"),
];

fn basis(problem: &str) -> Basis {
    let options = Options::new();
    Ideal::read(problem.as_bytes(), &options).unwrap().groebner_basis(&options).unwrap()
}

fn printed(basis: &Basis, format: Format) -> String {
    let mut text = Vec::new();
    basis.write_to(&mut text, format, &Options::new()).unwrap();
    String::from_utf8(text).unwrap()
}

/// Opens a ring over Q(t) in which each generator's name is a number.
fn through_primitive_element((names, minpolys): (&str, &str), variables: &str, order: &str) -> String {
    let weighted = names.split(',').zip([1, 3, 7]).map(|(name, weight)| format!("-{weight}*{name}"));
    let numbers =
        (2..).zip(names.split(',')).map(|(k, name)| format!("number {name} = leadcoef(@values[{k}]);"));
    format!(
        "ring @T = 0, ({names},t), lp; option(redSB);
        ideal @shape = std(ideal({minpolys}, t{}));
        ideal @values = @shape[1], reduce(ideal({names}), @shape);
        execute(\"ring R = (0,t), ({variables}), {order}; minpoly = \" + string(@shape[1]) + \";\");
        ideal @values = imap(@T, @values); {}",
        String::from_iter(weighted),
        String::from_iter(numbers),
    )
}

/// `statements` declare the ideal `I`. Singular prints its own basis, and ours with each element as it is.
fn compare(tower: (&str, &str), variables: &str, order: &str, statements: &str) {
    let (names, minpolys) = tower;
    let problem = format!("ring R = (0,{names}), ({variables}), {order}; minpoly = {minpolys}; {statements}");
    let ours = basis(&problem);
    let lines = printed(&ours, Format::Lines);
    assert_eq!(lines, String::from_iter(ours.iter().map(|element| format!("{element}\n"))));
    assert_eq!(printed(&basis(&printed(&ours, Format::Singular)), Format::Lines), lines, "{problem}");
    if singular_is_present() {
        // Singular would divide long integers as integers.
        let shown = lines.lines().map(|line| format!("print(string({}));\n", line.replace('/', "*@one/")));
        let both = singular_basis(&format!(
            "short = 0; {} number @one = 1; {statements} short = 0;\n{} print(\"and\");",
            through_primitive_element(tower, variables, order),
            String::from_iter(shown),
        ));
        let (found, expected) = both.split_once("and\n").unwrap();
        assert!(found == expected, "{problem}\n{both}");
    }
}

fn random_polynomial(names: &str, random: &mut SmallRng) -> String {
    let term = |monomial: &str| {
        let mut part = || {
            let powers = names.split(',').map(|name| format!("*{name}^{}", random.random_range(0..4)));
            let powers = String::from_iter(powers);
            format!("({}){powers}", random.random_range(-5..6))
        };
        format!("({}+{})*{monomial}", part(), part())
    };
    ["x^2", "x*y", "y^2", "x", "1"].map(term).join("+")
}

#[test]
fn random_ideals_agree_with_singular() {
    let mut random = SmallRng::seed_from_u64(1);
    for tower in TOWERS {
        for order in ["dp", "lp"] {
            let [f, g] = [(); 2].map(|()| random_polynomial(tower.0, &mut random));
            compare(tower, "x,y", order, &format!("poly f = {f}; ideal I = f/(a+3*b+7)+b^41*y, {g};"));
        }
    }
}

#[test]
fn the_papers_first_problem_agrees_with_a_second_generator() {
    let text = include_str!("../problems/paper/I1.sing");
    let polynomials = &text[text.find("poly f1").unwrap()..text.find("ideal I1").unwrap()];
    for (minpolys, third) in [("a^2+1, b^2-a-2", "f3+b*z^3"), ("a^2+1, b^2-3", "f3-3+b")] {
        // Singular's `std` alone is too slow here.
        let statements = format!(
            "LIB \"nfmodstd.lib\"; {polynomials}
            ideal J = f1, f2, {third}, f4; ideal I = nfmodStd(J);"
        );
        compare(("a,b", minpolys), "x,y,z", "dp", &statements);
    }
}

#[test]
fn results_are_input_to_further_operations() {
    let options = Options::new();
    let ideal = |generators: &str| {
        let problem = format!("ring R = (0,a,b), (x,y), dp; minpoly = a^2-2, b^2-3; ideal I = {generators};");
        Ideal::read(problem.as_bytes(), &options).unwrap()
    };
    let given = ideal("a*x-b, b*y-a");
    let certificate = given.certificate(&options).unwrap();
    let basis = certificate.basis();
    assert_eq!(printed(basis, Format::Lines), "y+(-1/3*a*b)\nx+(-1/2*a*b)\n");
    let remainders = basis.normal_forms(&ideal("a*x+y, x*y-1"), &options).unwrap();
    assert_eq!(Vec::from_iter(remainders.iter().map(|r| r.to_string())), ["(1/3*a*b+b)", "0"]);
    let eliminated = basis.to_ideal().eliminate(&[1], &options).unwrap();
    assert_eq!(printed(&eliminated, Format::Lines), "x+(-1/2*a*b)\n");
    let mut script = Vec::new();
    certificate.write_to(&mut script, Format::Singular, &options).unwrap();
    let script = String::from_utf8(script).unwrap();
    for list in ["(a)*x+(-b),\n(b)*y+(-a);", "(1/3*b)*gen(2),\n(1/2*a)*gen(1);", "x+(-1/2*a*b);"] {
        assert!(script.contains(list), "{script}");
    }
}

#[test]
fn six_square_roots() {
    let (names, minpolys) = ("a,b,c,d,e,f", "a^2-2, b^2-3, c^2-5, d^2-7, e^2-11, f^2-13");
    let ring = Ring::over_number_field(minpolys, names, "x,y", "dp").unwrap();
    assert_eq!((ring.field_degree(), ring.generator_degrees()), (64, &[2; 6][..]));
    let mut ideal = Ideal::new(&ring);
    ideal.add("a*b*c*d*e*f*x-1").unwrap();
    ideal.add("(e+f)*y-2").unwrap();
    let basis = ideal.groebner_basis(&Options::new()).unwrap();
    assert_eq!(printed(&basis, Format::Lines), "y+(-f+e)\nx+(-1/30030*a*b*c*d*e*f)\n");
}

#[test]
fn long_elements_with_unrelated_denominators_come_back() {
    let term = |k: u32| format!("+(1/{}*a*b-{k}/{}*a)*x^{k}", u128::from(k).pow(k % 13), 2 * k + 1);
    let line = format!("x^999{}", String::from_iter((2..600).rev().filter(|k| k % 13 > 0).map(term)));
    let problem = format!("ring R = (0,a,b), x, dp; minpoly = 3*a^2-2, b^2-5; ideal I = (a+b)*({line});");
    assert_eq!(printed(&basis(&problem), Format::Lines), line + "\n");
}

#[test]
fn every_format_is_in_the_generators() {
    let basis = basis("ring R = (0,α,b), x, dp; minpoly = α^2-2, α*b^2-b-1; ideal I = 2*x-α*b+6*b;");
    let script = printed(&basis, Format::Singular);
    assert!(script.starts_with("ring R = (0,alpha,b), (x), "), "{script}");
    assert!(script.contains("minpoly = alpha^2-2, b^2-1/2*alpha*b-1/2*alpha;\n"), "{script}");
    assert!(script.ends_with("x+(-1/2*alpha*b+3*b);\n"), "{script}");
    let json: serde_json::Value = serde_json::from_str(&printed(&basis, Format::Json)).unwrap();
    assert_eq!(json["generators"], serde_json::json!(["α", "b"]));
    assert_eq!(json["minpolys"], serde_json::json!(["α^2-2", "b^2-1/2*α*b-1/2*α"]));
    assert_eq!(json["degrees"], serde_json::json!([2, 2]));
    assert_eq!(json["basis"][0][1]["numerators"], serde_json::json!(["0", "0", "3", "-1"]));
    assert_eq!(json["basis"][0][1]["denominators"], serde_json::json!(["1", "1", "1", "2"]));
}

#[test]
fn what_is_no_field_is_refused_by_name() {
    use ErrorKind::{InvalidInput, Syntax, TooLarge, Unsupported};
    let reducible = "`b` gives no field extension: its minimal polynomial is reducible over Q(a)";
    for (names, minpolys, kind, words) in [
        ("a,b", "a^2-2, b^2-8", InvalidInput, reducible),
        ("a,b", "a^2-2, b^2-2", InvalidInput, reducible),
        ("a,b", "a^2-2, (b-a/3)*(b^2-3)", InvalidInput, "a factor of degree 1, b-1/3*a"),
        ("a,b", "a^2+1, cyclotomic(8)", InvalidInput, "a factor of degree 2"),
        ("a,b", "a^2-2, (b-a)^2", InvalidInput, "a repeated root"),
        ("a,b", "a^2-4, b^2-3", InvalidInput, "`a` gives no field extension"),
        ("a,b,c", "a^2-2, b^2-3, c^2-6", InvalidInput, "`c` gives no field extension"),
        ("a,b", "a^2-2, (a^2-2)*b+a", InvalidInput, "constant in Q(a)"),
        ("a,b", "a^2-2, 0", InvalidInput, "`b` gives no field extension"),
        ("a,b", "a^2-2, b/(a^2-2)", InvalidInput, "division by zero"),
        ("a,b", "a^2-b, b^2-2", InvalidInput, "of `a` uses `b`, which is declared after it"),
        ("a,b", "a^2-2", Unsupported, "`b` has no minimal polynomial"),
        ("a,b", "a^2-2, b^2-3, b^2-5", Syntax, "more minimal polynomials than generators"),
        ("a,a", "a^2-2, a^2-3", InvalidInput, "`a` is declared twice"),
        ("a,x", "a^2-2, x^2-3", InvalidInput, "duplicate variable"),
        ("a,b", "a^2-2, b^513-3", TooLarge, "the degree of the field"),
        ("a(1..65)", "a(1)", TooLarge, "the number of generators"),
        ("a", "cyclotomic(0)", InvalidInput, "must be positive"),
        ("a", "cyclotomic(1031)", TooLarge, "cyclotomic(1031)"),
        ("a", "cyclotomic(5)+1", Syntax, "the end of the minimal polynomial"),
    ] {
        let problem = format!("ring R = (0,{names}), x, dp; minpoly = {minpolys}; ideal I = x;");
        let from_file = Ideal::read(problem.as_bytes(), &Options::new()).unwrap_err();
        assert!(from_file.position().is_some(), "{from_file}");
        for error in [from_file, Ring::over_number_field(minpolys, names, "x", "dp").unwrap_err()] {
            assert!(error.kind() == kind && error.to_string().contains(words), "{minpolys}: {error}");
        }
    }
}

#[test]
fn cyclotomic_polynomials_are_singulars() {
    let orders = Vec::from_iter((1..=40).chain([105, 128, 165]));
    let minpoly = |&n: &u32| {
        let ring = Ring::over_cyclotomic_field(n, "z", "x", "dp").unwrap();
        assert_eq!(ring, Ring::over_number_field(&format!("cyclotomic({n})"), "z", "x", "dp").unwrap());
        let script = printed(&Ideal::new(&ring).groebner_basis(&Options::new()).unwrap(), Format::Singular);
        script.lines().nth(1).unwrap().replace("minpoly = ", "").replace(';', "\n")
    };
    let ours = String::from_iter(orders.iter().map(minpoly));
    if singular_is_present() {
        // Singular's is the factor of z^n-1 that is left when those of lower orders are divided out.
        let print = |n: &u32| {
            let divisors = (1..*n).filter(|&d| n.is_multiple_of(d));
            let steps = String::from_iter(divisors.map(|d| format!("f = f/gcd(f, z^{d}-1);")));
            format!("f = z^{n}-1; {steps} print(string(f/leadcoef(f)));\n")
        };
        let prints = String::from_iter(orders.iter().map(print));
        assert_eq!(ours, singular_basis(&format!("ring R = 0, z, dp; short = 0; poly f; {prints} ideal I;")));
    }
}
