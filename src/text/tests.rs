//! The reader and the printer, end to end. Expected texts are what Singular prints with `short = 0`.

use super::*;
use crate::algebra::{Polynomial, Ring};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::*;
use crate::runtime::{Context, Limits, run};
use rand::{Rng, SeedableRng, rngs::SmallRng};
use rug::Rational;

fn ring(variables: &str) -> Ring {
    read_ring(Some("a^3-2"), Some("a"), variables, None).unwrap()
}

fn print(ring: &Ring, polynomial: &Polynomial) -> String {
    let mut out = String::new();
    write_polynomial(ring, polynomial, &mut out);
    out
}

fn echo(ring: &Ring, text: &str) -> Result<String> {
    Ok(print(ring, &read_polynomial(ring, text, Context::unlimited())?))
}

fn generators(bytes: impl AsRef<[u8]>) -> Result<String> {
    let problem = read_problem(bytes.as_ref(), None, Context::unlimited())?;
    let copies = problem.ring.for_output(&problem.generators, Context::unlimited())?;
    Ok(copies
        .unwrap_or(problem.generators)
        .iter()
        .map(|g| print(&problem.ring, g))
        .collect::<Vec<_>>()
        .join(", "))
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T>, words: &str) -> Error {
    let error = result.expect_err(words);
    assert!(error.to_string().contains(words), "wanted {words:?} in {error}");
    assert!(error.position().is_some(), "{error} has no place");
    error
}

#[test]
fn prints_as_singular_does() {
    let plain = ring("x,y");
    let entries_first = read_ring(Some("a^3-2"), Some("a"), "x,y", Some("(c,dp)")).unwrap();
    for (ring, text, printed) in [
        (
            &plain,
            "x-a*y-1/2+(a/2-1/3)*x*y-3/4*x^2-x^3-2/3*a^2*y^5-y^2",
            "(-2/3*a^2)*y^5-x^3-3/4*x^2+(1/2*a-1/3)*x*y-y^2+x+(-a)*y-1/2",
        ),
        (&plain, "-a", "(-a)"),
        (&plain, "1+a", "(a+1)"),
        (&plain, "-1", "-1"),
        (&plain, "a^3-2", "0"),
        (&plain, "[x+a,-1,0,-y/2+1]", "x*gen(1)-1/2*y*gen(4)+gen(4)-gen(2)+(a)*gen(1)"),
        (&entries_first, "x*gen(1)-1/2*y*gen(4)+gen(4)-gen(2)+a", "[x+(a),-1,0,-1/2*y+1]"),
        (&entries_first, "-gen(3)", "[0,0,-1]"),
    ] {
        assert_eq!(echo(ring, text).unwrap(), printed);
    }
}

#[test]
fn reads_each_system() {
    let ring = ring("x,y");
    for text in [
        "1/2*x^2*y+(a)*x-3",
        "1/2x2y+ax-3",
        "x**2*y/2 + a*x - 3",
        "1//2*x^2*y + a*x - 3",
        "(1/2)*x^2*y+a*x-3",
        "-3 + a x + (x^2 y)/2",
        "1/2 x^2 y + a x − 3",
        "0.5*x^2*y + a*x - 3.",
        "5e-1 x²·y + x*a + -3",
        "x*(x*y/2 + a) - .3E1",
        "x(x y + 2a)/2 - 3",
        "x^2y/a^3 + 2*x*a^-2 - 3",
        "x^(1+1)*y/4 + y*x^{2}/4 + a^4*x/2 - 3",
        "\u{feff}5*^-1*x^2*y\r\n\t+ a*var(1) - 30\\\n  0/100",
    ] {
        assert_eq!(echo(&ring, text).unwrap(), "1/2*x^2*y+(a)*x-3", "{text}");
    }
}

#[test]
fn expands() {
    let ring = ring("x,y");
    for (text, printed) in [
        ("(x+a)^3", "x^3+(3*a)*x^2+(3*a^2)*x+2"),
        ("(x-y)(x+y)-x^2", "-y^2"),
        ("x/(a+1)", "(1/3*a^2-1/3*a+1/3)*x"),
        ("(a*x+x+y-1)^2", "(a^2+2*a+1)*x^2+(2*a+2)*x*y+y^2+(-2*a-2)*x-2*y+1"),
        ("a^301/2^100", "(a)"),
        ("(x+y)^0-0^0+0^5", "0"),
        ("-2^2-x^2", "-x^2-4"),
        ("x^2147483647", "x^2147483647"),
        ("x/(y-y+2)", "1/2*x"),
    ] {
        assert_eq!(echo(&ring, text).unwrap(), printed, "{text}");
    }
    let gaussian = read_ring(Some("i^2+1"), Some("i"), "x", None).unwrap();
    assert_eq!(echo(&gaussian, "i^2147483647*x").unwrap(), "(-i)*x");
    assert_eq!(echo(&ring, "(x+y+a+1)^12").unwrap(), echo(&ring, &["(x+y+a+1)"; 12].join("*")).unwrap());
}

#[test]
fn names() {
    for (variables, text, printed) in [
        ("x(1..3)", "x(1)*x[2]+x_3^2+x₁+Subscript[x, 2]", "x(1)*x(2)+x(3)^2+x(1)+x(2)"),
        ("x[1,2], x_2", "x[1, 2]+x_(1,2)+x(2)", "2*x[1,2]+x_2"),
        ("x(1..2)(2..1)", "x(2)(1)+x(1)(2)(x(1)(1)+1)", "x(1)(2)*x(1)(1)+x(1)(2)+x(2)(1)"),
        ("α,β", "2αβ+\\[Alpha]^2", "α^2+2*α*β"),
        ("x,x1,x12,xy,y", "x12+xy+3x1^2+x3", "x^3+3*x1^2+x12+xy"),
        ("e,x", "2e3+2e-3", "2*e^3+2*e-3"),
    ] {
        assert_eq!(echo(&ring(variables), text).unwrap(), printed);
    }
    assert_refused(echo(&ring("x1,x2"), "x12"), "unknown variable `x12`");
    assert_refused(echo(&ring("x,x(1)"), "x(2)"), "unknown variable `x(2)`");
}

#[test]
fn two_readings_are_both_shown() {
    let ring = ring("x,y,x1,e");
    for (text, words) in [
        ("3a^2", "`3*a^2` or `(3*a)^2`"),
        ("x12", "`x^12` or `x1^2`"),
        ("xy^2", "`x*y^2` or `(x*y)^2`"),
        ("2y2^3", "`2*(y^2)^3` or `(2*y^2)^3`"),
        ("x^2^3", "`(x^2)^3` or `x^(2^3)`"),
        ("2/3^2", "`(2/3)^2` or `2/(3^2)`"),
        ("x/2/3", "`/(2/3)` or `/(2*3)`"),
        ("x/2a", "`/(2*a)` or `/2*a`"),
        ("1.5e3", "`1.5*10^(3)` or `1.5*e3`"),
    ] {
        assert_refused(echo(&ring, text), words);
    }
}

#[test]
fn faults_are_named_and_placed() {
    let ring = ring("x,y");
    for (text, words, position) in [
        ("", "expected a number", (1, 1)),
        ("x+\r\n\ty+q", "unknown variable `q`", (2, 4)),
        ("x+y\ny+1", "between the lines", (2, 1)),
        ("12 34", "expected an operator, but found `34`", (1, 4)),
        ("x+(y", "unclosed bracket", (1, 3)),
        ("x+y)", "found `)`", (1, 4)),
        ("1/0", "division by zero", (1, 3)),
        ("x/(a^3-2)", "division by zero", (1, 3)),
        ("1/x", "division by a variable", (1, 3)),
        ("1+x^-1", "negative exponent", (1, 3)),
        ("x^(1/2)", "must be an integer", (1, 3)),
        ("log(x)", "function `log`", (1, 1)),
        ("[x]*[y]", "vector", (1, 5)),
        ("gen(1)^2", "vector", (1, 1)),
        ("gen(0)", "gen(1)", (1, 1)),
    ] {
        assert_eq!(assert_refused(echo(&ring, text), words).position(), Some(position), "{text}");
    }
}

#[test]
fn limits_refuse() {
    let ring = ring("x,y,z");
    let nested = |depth: usize| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    for (text, words) in [
        ("x^2147483648", "exponent"),
        ("x^2147483647*x", "exponent"),
        ("x99999999999", "exponent"),
        ("(x^70000+1)^70000", "exponent"),
        ("(x+y+z+a)^1000000", "expansion"),
        ("(x+1)^2000000000", "expansion"),
        ("(1+x+x^2+x^3)^15000", "expansion"),
        ("7^2000000000", "number"),
        ("a^2000000000", "number"),
        ("(a/3+1)^2000000000", "number"),
        ("1e99999999999999999999", "number"),
        ("gen(1000001)", "component"),
        (&nested(MAX_NESTING + 1), "nesting"),
        (&"x".repeat(2000), "name"),
    ] {
        assert_eq!(assert_refused(echo(&ring, text), words).kind(), ErrorKind::TooLarge);
    }
    assert_refused(read_ring(None, None, "x(1..101)(1..100)", None), "number of variables");
    for (variables, order) in [("x", "wp(4294967295)"), ("x", "M(-2147483649)"), ("x(1..2147483648)", "dp")] {
        let error = assert_refused(read_ring(None, None, variables, Some(order)), "limit is 2147483647");
        assert_eq!(error.kind(), ErrorKind::TooLarge);
    }
    assert_refused(read_ring(Some("a^2000000000+1"), Some("a"), "x", None), "degree");
    let on_small_stack = std::thread::Builder::new().stack_size(64 << 10);
    let deepest = on_small_stack.spawn(move || echo(&ring, &nested(MAX_NESTING))).unwrap();
    assert_eq!(deepest.join().unwrap().unwrap(), "x");
}

#[test]
fn the_page_states_the_limits() {
    let page = include_str!("../../docs/limits.md").replace(',', "");
    for limit in [
        MAX_VARIABLES,
        MAX_EXPONENT as usize,
        MAX_RANK as usize,
        MAX_SERIES_TERMS,
        MAX_STANDARD_MONOMIALS,
        MAX_FIELD_DEGREE,
        MAX_GENERATORS,
        MAX_PARAMETERS,
        MAX_INTERPOLATED_DEGREE,
        MAX_ORDER_MATRIX,
        MAX_NAME_BYTES,
        MAX_NESTING,
        MAX_LIST_NESTING,
        MAX_NUMBER_BITS as usize,
        EXPANSION_BYTES,
        EXPANSION_PRODUCTS,
    ] {
        assert!(page.contains(&format!("| {limit} ")), "{limit}");
    }
}

#[test]
fn orders() {
    let sorted = |order| echo(&read_ring(None, None, "x,y,z", Some(order))?, "x+y^2+z^3+x*z+y");
    for (order, printed) in [
        ("dp", "z^3+y^2+x*z+x+y"),
        ("Dp", "z^3+x*z+y^2+x+y"),
        ("lp", "x*z+x+y^2+y+z^3"),
        ("rp", "z^3+x*z+y^2+y+x"),
        ("wp(5,2,1)", "x*z+x+y^2+z^3+y"),
        ("Wp(3,3,1)", "y^2+x*z+x+y+z^3"),
        ("(dp(1),dp)", "x*z+x+z^3+y^2+y"),
        ("(a(0,1),lp,c)", "y^2+y+x*z+x+z^3"),
        ("M(1,1,1, 0,0,-1, 0,-1,0)", "z^3+y^2+x*z+x+y"),
        ("Wp(1,0,0)", "x*z+x+z^3+y^2+y"),
        ("ds", "x+y+y^2+x*z+z^3"),
        ("Ds", "x+y+x*z+y^2+z^3"),
        ("ls", "z^3+y+y^2+x+x*z"),
        ("rs", "x+y+y^2+x*z+z^3"),
        ("ws(3,1,1)", "y+y^2+x+z^3+x*z"),
        ("(dp(1),ls)", "x+x*z+z^3+y+y^2"),
    ] {
        assert_eq!(sorted(order).unwrap(), printed, "{order}");
    }
    for (order, words) in [
        ("M(1,2,3,4,5,6,7,8,9)", "singular"),
        ("(M(1,0,0,1,1),dp)", "not square"),
        ("dp(2)", "covers 2"),
        ("(dp(1),c,dp(2))", "first or its last"),
        ("(dp,a(1))", "more weights"),
        ("grevlex", "unknown order"),
    ] {
        assert_refused(sorted(order), words);
    }
}

#[test]
fn fields() {
    let field = |minpoly| read_ring(Some(minpoly), Some("a"), "x", None).map(|ring| ring.field().clone());
    assert_eq!(field("-6*a^3+a/5-7/2").unwrap().minimal_polynomial(), [35, -2, 0, 60]);
    assert_refused(field("(a^2+1)^2"), "a^2+1");
    // No root, and no repeated factor: (a^2+2*a+2)(a^2-2*a+2).
    assert_refused(field("a^4+4"), "2*a+2");
    assert_eq!(field("a^64+1").unwrap().degree(), 64);
    assert_refused(field("5"), "constant");
    assert_refused(field("a-a"), "zero");
    let (field, context) = (field("6*a^7-a/5+7/2").unwrap(), Context::unlimited());
    let mut random = SmallRng::seed_from_u64(2);
    for length in 1..20 {
        let element: Vec<Rational> = (0..length).map(|_| (random.random_range(1..9), 7).into()).collect();
        let inverse = field.inverse(&element, context).unwrap();
        assert_eq!(field.mul(&element, &inverse, context).unwrap(), [1, 0, 0, 0, 0, 0, 0]);
    }
}

#[test]
fn terms_in_any_order() {
    let ring = ring("x,y");
    let term = |monomial: &[u32], coordinates: &[i32]| {
        (monomial.to_vec(), coordinates.iter().map(|&c| Rational::from((c, 2))).collect())
    };
    let terms = [
        term(&[0, 1, 0], &[1]),
        term(&[0, 0, 0], &[-2, 0, 0, 1]),
        term(&[1, 0, 0], &[0, 0, 0, 0, 1]),
        term(&[0, 1, 0], &[2, 1]),
    ];
    assert_eq!(
        print(&ring, &Polynomial::from_terms(&ring, terms, Context::unlimited()).unwrap()),
        "(a)*x+(1/2*a+3/2)*y"
    );
    for monomial in [&[1, 0][..], &[u32::MAX, 0, 0], &[0, 0, 1]] {
        assert!(
            Polynomial::from_terms(
                &ring,
                [term(&[0, 0, 0], &[1]), term(monomial, &[1])],
                Context::unlimited()
            )
            .is_err()
        );
    }
}

const SCRIPT: &str = "// Gröbner\nLIB \"nfmodstd.lib\"; option(redSB);\nint n = 2; intvec w = 1,1;\n\
    ring R = (QQ,a), x(1..n), wp(w); /* ; */ minpoly = a2+1; short = 0;\nnumber c = 1//2*a;\n\
    poly f(1) = x(1)^n+c; // ideal J = 0;\nideal I = f(1), //1\n x(2)*f(1);\nI[3] = I[1]-x(1)^2;\n\
    int t = timer; ideal G = nfmodStd(I); \"done; ideal\"; G; timer-t; print(size(G));\nquit;\nqring";

#[test]
fn scripts_in_any_encoding() {
    let expected = "x(1)^2+(1/2*a), x(1)^2*x(2)+(1/2*a)*x(2), (1/2*a)";
    let marked = format!("\u{feff}{SCRIPT}");
    for bytes in [
        SCRIPT.into(),
        marked.clone().into_bytes(),
        SCRIPT.replace('\n', "\r\n").replace(' ', "\t").into_bytes(),
        SCRIPT.replace('\n', "\r").into_bytes(),
        SCRIPT.chars().map(|c| c as u8).collect(),
        SCRIPT.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect::<Vec<u8>>(),
    ] {
        assert_eq!(generators(bytes).unwrap(), expected);
    }
}

#[test]
fn statements() {
    for (text, expected) in [
        ("ring r=QQ[x,y]; ideal I=x; ideal J=y; def K=std(I+J+ideal(1,2));", "1"),
        ("ring r=(0,(x,y),lp); ideal I=x; ideal J=y; I=I,J,3; groebner(I);", "x, y, 3"),
        ("ring r=0,x,dp; ideal I=x; ring s=0,y,dp; ideal I; I[2]=y;", "0, y"),
        ("ring r=0,(x,y),dp; vector v=[x,y]; module M=x*v,y;", "x^2*gen(1)+x*y*gen(2), y*gen(1)"),
        ("\u{feff}x,\ty\r\n0\r\n-x^2+1/2*y,\r\nx*y-1", "-x^2+1/2*y, x*y-1"),
        ("x, y\n0\n-x^2+1/2*y,\nx*y-1\n", "-x^2+1/2*y, x*y-1"),
    ] {
        assert_eq!(generators(text).unwrap(), expected);
    }
    for (text, words) in [
        ("qring Q=std(I);", "`qring`"),
        ("degBound=3;", "`degBound`"),
        ("I=subst(I,x+1,1);", "`subst(f, x, g, ...)`"),
        ("ideal J=I^-1;", "from 0 on"),
        ("poly f,g=x;", "more names than values"),
        ("poly f=I;", "this is a list"),
        ("option(redSB)\nideal J=y;", "expected `;`"),
        ("ideal G=std(I); ideal J=G[1];", "computed basis"),
        ("ideal J=y", "end of the text"),
        ("int n=1; n++;", "expected `;`"),
        ("ideal J=y+1//2\n,x;", "ambiguous"),
        ("/* ideal J=y;", "never closed"),
        ("poly x=1;", "already"),
        ("ideal J=[x,y];", "vector"),
        ("minpoly=x^2+1;", "generator"),
        ("ring s=0,z,dp;", "no ideal"),
        ("ring s=(0,a),z,dp; ideal J=z; minpoly=a2+1;", "missing minpoly"),
        ("ring s=7,z,dp;", "positive characteristic"),
    ] {
        assert_refused(generators(format!("ring r=0,(x,y),dp; ideal I=x; {text}")), words);
    }
    assert_refused(generators("x,y\n65521\nx+y"), "positive characteristic");
    assert_refused(generators(b"ring r=0,\xe9,dp;"), "UTF-8");
}

#[test]
fn written_scripts_read_back() {
    let source = "ring r=(0,α),(x[1],R,size),(c,dp(1),wp(2,3)); minpoly=α^2/2-3; module M=[x[1]^70000,α*R],[0,size/3];";
    let problem = read_problem(source.as_bytes(), None, Context::unlimited()).unwrap();
    let mut script = Vec::new();
    write_script(&problem.ring, &problem.generators, problem.rank, &mut script, Context::unlimited())
        .unwrap();
    let script = String::from_utf8(script).unwrap();
    assert_eq!(generators(&script).unwrap(), "[x(1)^70000,(alpha)*R], [0,1/3*vsize]");
    let again = read_problem(script.as_bytes(), None, Context::unlimited()).unwrap();
    assert_eq!((again.ring.order(), again.rank), (problem.ring.order(), 2));
    assert_eq!(again.ring.field().minimal_polynomial(), [-6, 0, 1]);
}

#[test]
fn damaged_scripts_are_read_or_refused_with_a_place() {
    let pieces: Vec<&str> =
        "( ) [ ] { ^ ** / // /* - , ; = . .. 0 9 e x a \\ \\[ \n \" ² − α _ gen( std( I + * } if( diff( ::"
            .split(' ')
            .collect();
    let mut random = SmallRng::seed_from_u64(3);
    for _ in 0..20_000 {
        let mut text: Vec<char> = SCRIPT.chars().collect();
        for _ in 0..random.random_range(1..4) {
            let start = random.random_range(0..text.len() - 3);
            let end = start + random.random_range(0..3);
            text.splice(start..end, pieces[random.random_range(0..pieces.len())].chars());
        }
        let text: String = text.into_iter().collect();
        assert!(generators(&text).err().is_none_or(|error| error.position().is_some()), "{text}");
    }
}

#[test]
fn long_expansions_obey_the_call() {
    let (ring, one_thread) = (ring("x,y,z"), Limits::one_thread);
    let stopped = |limits: Limits| {
        let read = |context: Context| read_polynomial(&ring, "(x+y+z+a)^120", context).map(drop);
        run(&limits, None, read).unwrap_err().kind()
    };
    let time = Some(std::time::Duration::from_millis(2));
    assert_eq!(stopped(Limits { time, ..one_thread() }), ErrorKind::TimeLimit);
    assert_eq!(stopped(Limits { memory: Some(1 << 20), ..one_thread() }), ErrorKind::MemoryLimit);
}
