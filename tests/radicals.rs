//! Radicals in the spellings of other systems, and bare lists. Expected values are classical identities, or MPFR's.

mod support;

use nfgb::{Error, ErrorKind, Format, Ideal, Options, PointQuery, Problem, Ring};

fn ideal(text: &str) -> Result<Ideal, Error> {
    Ideal::read(text.as_bytes(), &Options::new())
}

fn over_q(generators: &str) -> String {
    format!("ring R = 0, (x,y), dp; ideal J = {generators};")
}

fn basis(text: &str) -> String {
    let basis = ideal(text).unwrap().groebner_basis(&Options::new()).unwrap();
    Vec::from_iter(basis.iter().map(|it| it.to_string())).join(", ")
}

#[test]
fn identities_hold_between_principal_values() {
    for identity in [
        "sqrt(2)*sqrt(3) = sqrt(6)",
        "sqrt(-2)*sqrt(-3) = -sqrt(6)",
        "sqrt(8) = 2**(3/2)",
        "sqrt(5+2*sqrt(6)) = √2+√(3)",
        "Sqrt[3-2 Sqrt[2]] = Sqrt[2]-1",
        "sqrt 2 = 2^(-1/2)*2",
        "(-8)^(1/3) = 1+sqrt(3)*I",
        "CubeRoot[-8]+surd(-32,5)+real_root(16,4) = -2",
        "cbrt(2+sqrt(5)) = (1+sqrt(5))/2",
        "root(4,6) = 2**Rational(1,3)",
        "(2+11*I)^(1/3) = 2+ii",
        "sqrt(-I) = exp(-pi*ii/4)",
        // Radicands on the branch cut, in fields that are not real.
        "sqrt(E(5)^2+E(5)^3-4*cos(pi/5)^2*(1+0*I)+2*cos(pi/5)) = 2*I*cos(pi/5)",
        "sqrt(zeta3+zeta3^2) = I",
        "(-1)^(2/5) = E^((2 I Pi)/5)",
        "e^(2/5*I*pi) = Cos[(2 Pi)/5]+I Sin[2 Pi/5]",
        "Exp[I Pi/3] = -zeta3^2",
        "cos(1/5*pi) = (1+sqrt(5))/4",
        "sin(π/12) = (sqrt(6)-sqrt(2))/4",
        "8*cos(pi/7)*cos(2*pi/7)*cos(3*pi/7) = 1",
        "8*sin(pi/7)*sin(2*pi/7)*sin(-3*pi/7) = -sqrt(7)",
        "cos(pi/2-pi/3)+sin(0)+cos(pi) = sqrt(3)/2-1",
        "(cbrt(2)-1)^(1/3) = cbrt(1/9)-cbrt(2/9)+cbrt(4/9)",
        "1/2^(1/3) = 3/2**(-2/3)/6",
        "sqrt(3/2)*sqrt(10)+sqrt(7) = sqrt(60)/2+sqrt(105)/sqrt(15)",
        "sqrt(0)+sqrt(9/4) = 3/2",
    ] {
        assert_eq!(basis(&over_q(identity)), "", "{identity}");
        assert_eq!(basis(&over_q(&identity.replacen(" = ", " = 1+", 1))), "1", "{identity}");
    }
}

#[test]
fn a_radicand_next_to_the_cut_keeps_its_side() {
    for (sign, expected) in [('+', "1.00*I"), ('-', "-1.00*I")] {
        let found = ideal(&over_q(&format!("x-sqrt(-1{sign}I/10^60), y"))).unwrap();
        let points = found.solve(&PointQuery::new().digits(3), &Options::new()).unwrap();
        assert_eq!(
            (points.len(), points.get(0).unwrap().value("x").unwrap().to_string()),
            (1, expected.into())
        );
    }
}

#[test]
fn results_are_in_the_users_radicals_and_read_back() {
    for (generators, expected) in [
        ("2^(1/3)*x-1", "x+(-1/2*(2^(1/3))^2)"),
        ("x-Sqrt[2], y-I x", "y+(-Sqrt[2]*I), x+(-Sqrt[2])"),
        ("x-sqrt(1+sqrt(2))^3", "x+(-sqrt(2)*sqrt(sqrt(2)+1)-sqrt(sqrt(2)+1))"),
        ("x-(E^(2 Pi I/5))^2", "x+(-(E^(2*I*Pi/5))^2)"),
        ("x-cos(1/7*pi)^2", "x+(-cos(pi/7)^2)"),
    ] {
        assert_eq!(basis(&over_q(generators)), expected);
        assert_eq!(basis(&over_q(&format!("{generators}, {expected}"))), expected);
    }
    let mut script = Vec::new();
    let found = ideal(&over_q("x-sqrt(2), y-2^(1/3)")).unwrap().groebner_basis(&Options::new()).unwrap();
    found.write_to(&mut script, Format::Singular, &Options::new()).unwrap();
    let script = String::from_utf8(script).unwrap();
    assert!(
        script.starts_with("// r1 is sqrt(2)\n// r2 is 2^(1/3)\n") && basis(&script) == "y+(-r2), x+(-r1)"
    );
}

#[test]
fn a_declared_name_wins() {
    assert_eq!(basis("ring R = 0, (x,I), dp; ideal J = x-I^2, I-ii;"), "I+(-ii), x+1");
    assert_eq!(basis("ring R = 0, (x,i), dp; ideal J = ii;"), "i^2");
    assert_eq!(basis("ring R = 0, (x,sqrt(2)), dp; ideal J = sqrt(2)^2;"), "sqrt(2)^2");
    assert_eq!(basis("ring R = 0, x, dp; int I = 3; ideal J = x-I;"), "x-3");
    assert_eq!(
        basis("ring R = 0, x, dp; number n = sqrt(2); ideal I = n*x-I; print(std(I));"),
        "x+(-1/2*sqrt(2)*I)"
    );
    assert_eq!(basis("ring R = (0,a), x, dp; minpoly = a^2-2; ideal I = a*x-sqrt(3);"), "x+(-1/2*a*sqrt(3))");
    assert_eq!(
        basis("ring S = 0, x, dp; poly f = sqrt(2); ring R = 0, x, dp; ideal I = x-sqrt(8);"),
        "x+(-sqrt(8))"
    );
}

#[test]
fn only_declared_generators_have_several_embeddings() {
    let count =
        |text| ideal(text).unwrap().solve(&PointQuery::new().real(true), &Options::new()).unwrap().len();
    assert_eq!(count("ring R = 0, x, dp; ideal I = x^2+sqrt(2);"), 0);
    assert_eq!(count("ring R = (0,a), x, dp; minpoly = a^2-3; ideal I = x^2-sqrt(2);"), 4);
    let error =
        ideal("(x-1)*(x-I)").unwrap().solve(&PointQuery::new().real(true), &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}

#[test]
fn what_has_no_certain_value_is_refused() {
    use ErrorKind::{InvalidInput, Syntax, TooLarge, Unsupported};
    let declared = |it| format!("ring R = (0,a), x, dp; minpoly = a^2-2; ideal J = {it};");
    for (text, kind, words) in [
        (over_q("sqrt(x)"), InvalidInput, "only a number has roots"),
        (over_q("x^(1/2)"), InvalidInput, "must be an integer"),
        (over_q("2^sqrt(2)"), Syntax, "sqrt(2)"),
        (over_q("cos(1)"), Unsupported, "rational multiples of pi"),
        (over_q("exp(pi)"), Unsupported, "rational multiples of pi*I"),
        (over_q("cos(1/2pi)"), Unsupported, "rational multiples"),
        (over_q("cos(pi/0)"), Unsupported, "rational multiples"),
        (over_q("x/(sqrt(4)-2)"), InvalidInput, "division by zero"),
        (over_q("surd(-4,2)"), InvalidInput, "no real root"),
        (over_q("surd(I,3)"), InvalidInput, "no real root"),
        (over_q("sqrt(2,3)"), InvalidInput, "one argument"),
        (over_q("√2/3"), Syntax, "ambiguous"),
        (over_q("2^(1/1025)"), TooLarge, "degree"),
        (over_q("cos(pi/100003)"), TooLarge, "degree"),
        (over_q("I, x"), Syntax, "unknown variable `I`"),
        (over_q("x, std(I^2)"), Syntax, "unknown variable `I`"),
        (declared("sqrt(8)"), InvalidInput, "ambiguous"),
        (declared("sqrt(a)"), InvalidInput, "no principal root"),
        ("ring R = (0,a), x, dp; minpoly = a^2-sqrt(2); ideal J = x;".into(), Unsupported, "sqrt(2)"),
    ] {
        let error = ideal(&text).unwrap_err();
        assert!(
            error.kind() == kind && error.to_string().contains(words) && error.position().is_some(),
            "{text}: {error:?}"
        );
    }
    let ring = Ring::over_rationals("x", "dp").unwrap();
    assert_eq!(Ideal::new(&ring).add("x-sqrt(2)").unwrap_err().kind(), Unsupported);
}

#[test]
fn square_roots_give_singulars_basis_over_a_primitive_element() {
    if !support::singular_is_present() {
        return;
    }
    let (generators, values) = (
        "sqrt(2)*x^2-sqrt(3)*y+1, sqrt(6)*x*y-y^2+sqrt(2)",
        ["((a^3-9*a)/2)", "((11*a-a^3)/2)", "((a^2-5)/2)"],
    );
    let in_a = |text: &str| {
        let pairs = ["sqrt(2)", "sqrt(3)", "sqrt(6)"].into_iter().zip(values);
        let list = pairs.fold(text.to_owned(), |text, (name, value)| text.replace(name, value));
        format!("ring R = (0,a), (x,y), dp; minpoly = a^4-10*a^2+1; ideal I = {list};")
    };
    let ours = in_a(&basis(&over_q(generators)));
    assert_eq!(support::singular_basis(&ours), support::singular_basis(&in_a(generators)));
}

#[test]
fn a_bare_list_chooses_its_ring_and_says_so() {
    for text in [
        "x10^2 - x2, a*x2 - 1/2",
        "x10^2 = x2\r\n\r\na x2 = 0.5\n",
        "x10**2 -\n x2\n(a*x2\n - 1//2) // half",
        "[Eq(x10**2, x2), a*x2 - Rational(1, 2)]",
        "{x10^2 == x2, a x2 == 1/2};",
        "\u{feff}ideal(x10^2-x2,\n a*x2-5e-1)",
        "x10^2-x2; a*x2-sqrt(1/4);\n",
    ] {
        let problem = Problem::read(text.as_bytes(), None, &Options::new()).unwrap();
        assert_eq!(
            problem.warnings(),
            ["no ring is declared, so the variables are a > x2 > x10, and the order is dp"]
        );
        assert_eq!(basis(text), "x10^2-x2, a*x2-1/2", "{text}");
    }
    assert_eq!(basis("(x-I)*(x+I), y[1]-e^(I*pi)"), "y[1]+1, x^2+1");
    assert_eq!(basis("x, y"), "y, x");
    assert_eq!(basis("x = 1\n-y = 2"), "y+2, x-1");
    assert_eq!(basis("zeta1-zeta3, E(2)-E(5)"), "zeta1-zeta3, E(2)-E(5)");
    assert!(
        Problem::read(b"S*I-R", None, &Options::new()).unwrap().warnings()[0]
            .ends_with("I is the imaginary unit")
    );
    for (text, words) in [
        ("x^2\n-y", "may begin a polynomial or continue one"),
        ("x, y\nx^2-y,\ny", "characteristic"),
        ("x^2, y\nx-1", "between the lines"),
        ("x-log(2)", "not known to be algebraic"),
        ("x^2 = y\n - z\nz = 1", "may begin a polynomial or continue one"),
        ("x^2 = y\n + 1", "may begin a polynomial or continue one"),
        ("x-ln(2)", "`ln(2)` is not supported"),
        ("x-S(1)/2", "`S(1)` is not supported"),
        ("x-tan(pi/8)", "`tan` is not supported"),
        ("x-\\[Pi]", "not known to be algebraic"),
        ("x-E^(I*Pi/3)^2", "ambiguous"),
        ("x-pi", "not known to be algebraic"),
        ("x-tan(y)", "`tan` is not supported"),
        ("[[x,y],[y,x]]", "module"),
        ("1+2", "no variable"),
        ("x^2-1,, y", "expected a number"),
        ("[x^2-1, y", "unclosed"),
    ] {
        let error = ideal(text).unwrap_err();
        assert!(error.to_string().contains(words) && error.position().is_some(), "{text}: {error}");
    }
}
