//! Radicals, `I`, `RootOf`, and ring lines over extensions and over Z/n.

use crate::{assert_reads, assert_refused, matrix, read, read_with, reader};
use eliminant::ErrorKind::{BadArgument, Limit, Parse, Unsupported};
use eliminant::{Context, Order, Reader, Result, Ring};

fn with_ring(text: &str) -> Result<String> {
    Reader::default().polys(text, &Context::new()).map(|(ring, polys)| format!("{ring} {polys:?}"))
}

fn over(field: &str) -> Reader {
    reader(None, "", Some(field))
}

fn warnings(reader: &Reader, text: &str) -> Vec<String> {
    reader.warnings(text, &Context::new()).unwrap()
}

#[test]
fn radicals_are_printed_as_numbers() {
    assert_reads(
        &Reader::default(),
        &[
            ("sqrt(2), Sqrt[2], 2^(1/2), 2**(1/2), √2, √(2), 2^{2/4}", &["sqrt(2)"; 7].join(", ")),
            ("2^(1/3), cbrt(2), ∛2, root(2, 3), 4^(1/6)", &["root(2,3)"; 5].join(", ")),
            ("sqrt(3/4)*x, (2/3)^(1/2)*sqrt(2), sqrt(0.12)", "1/2*sqrt(3)*x, 2/3*sqrt(3), 1/5*sqrt(3)"),
            ("2^(-1/2), 1/2^(1/2), 2^(3/2), -2^(1/2)", "1/2*sqrt(2), 1/2*sqrt(2), 2*sqrt(2), -sqrt(2)"),
            ("x√2 + 2sqrt(2)x, sqrt(2)(x + 1), sqrt(2)^2", "3*sqrt(2)*x, sqrt(2)*x + sqrt(2), 2"),
            ("x - sqrt(\n2)\ny", "x - sqrt(2), y"),
        ],
    );
    assert_eq!(with_ring("sqrt(4)*x + sqrt(0) + 27^(2/3)").as_deref(), Ok("Z[x] [2*x + 9]"));
    assert_eq!(matrix("[[sqrt(2), 1], [I, x]]").as_deref(), Ok("[[sqrt(2), 1], [I, x]]"));
}

#[test]
fn dependent_radicals_have_their_signs() {
    for zero in [
        "sqrt(8) - 2*sqrt(2)",
        "sqrt(6) - sqrt(2)*sqrt(3)",
        "sqrt(6)*sqrt(10) - 2*sqrt(15)",
        "2^(1/6) - sqrt(2)/2^(1/3)",
        "8^(1/4)*2^(1/4) - 2",
        "(2^(1/4)*3^(1/4))^2 - sqrt(6)",
        "12^(1/3)*18^(1/3) - 6",
        "sqrt(-1) - I",
        "sqrt(-2)*sqrt(-3) + sqrt(6)",
        "sqrt(-12) - 2*I*sqrt(3)",
        "sqrt(2*1000003^2) - 1000003*sqrt(2)",
    ] {
        assert_eq!(read(zero).as_deref(), Ok("0"), "{zero}");
    }
    let degree =
        |text| Reader::default().polys(text, &Context::new()).unwrap().0.coefficients().generator_names().len();
    assert_eq!([degree("sqrt(6), sqrt(10), sqrt(15)"), degree("sqrt(2), 2^(1/4)")], [2, 1]);
}

#[test]
fn what_is_printed_reads_back() {
    let cx = Context::new();
    for text in ["(x + sqrt(2) + 3^(1/3) + I)^3", "(x + 2^(1/4) + 6^(1/2))^2", "x*RootOf(_Z^3 - sqrt(5)*_Z + 1)^4"] {
        let (ring, polys) = Reader::default().polys(text, &cx).unwrap();
        let printed = polys[0].to_string();
        let again = Ring::new(ring.coefficients().to_string().parse().unwrap(), &["x"], Order::default()).unwrap();
        assert_eq!(again.parse(&printed, &cx).as_ref(), Ok(&polys[0]));
        assert_eq!(again.parse(text, &cx).as_ref(), Ok(&polys[0]), "{text}");
        assert!(text.contains("RootOf") || read(&printed) == Ok(printed));
    }
}

#[test]
fn names_keep_their_readings() {
    assert_eq!(with_ring("I^2 + 1").as_deref(), Ok("Z[I] [I^2 + 1]"));
    assert!(warnings(&Reader::default(), "I^2")[0].contains("write sqrt(-1)"));
    assert_reads(&Reader::default(), &[("I^2 + sqrt(2)^2", "1"), ("ideal I = x - sqrt(2);", "x - sqrt(2)")]);
    assert_reads(&Reader::default(), &[("I := x - sqrt(2):", "x - sqrt(2)"), ("sqrt + sqrt(1/2)", "3/2*sqrt")]);
    assert_reads(&reader(Some("sqrt(2)"), "", None), &[("sqrt(2)^2", "sqrt(2)^2")]);
    assert_reads(&reader(Some("I"), "", None), &[("I^2*sqrt(-4)", "2*a*I^2")]);
    assert_reads(&reader(Some("x,y"), "t", None), &[("2xy*sqrt(2)/t", "2*sqrt(2)/t*x*y")]);
    assert!(warnings(&Reader::default(), "I + sqrt(2)").is_empty() && warnings(&over("Q(I: I^2 + 1)"), "I").is_empty());
}

#[test]
fn roots_of_polynomials() {
    assert_eq!(with_ring("a*RootOf(_Z^2 + 1)^3").as_deref(), Ok("Q(b: b^2 + 1)[a] [-b*a]"));
    assert_reads(
        &Reader::default(),
        &[
            ("RootOf(_Z^2 - RootOf(_Z^2 - 2))^2 - RootOf(2*_Z^2 - 4)", "0"),
            ("RootOf(_Z^2 - 2, index = 1) + RootOf(_Z^2 - 2, index = 2)", "0"),
            ("RootOf(_Z^3-2, index=1) + RootOf(_Z^3-2, index=3) + RootOf(_Z^3-2, index=2)", "0"),
            ("RootOf(_Z^2 + 1, label = _L1)^2, RootOf(2*_Z - 1)", "-1, 1/2"),
            ("RootOf(x^2 + x + 1, x) - RootOf(y^2 + y + 1)", "0"),
        ],
    );
    assert_reads(&over("2"), &[("RootOf(_Z^2 + _Z + 1)^2", "a + 1")]);
    assert_eq!(
        warnings(&Reader::default(), "x - RootOf(_Z^2 + 1)"),
        ["line 1, column 5: RootOf(_Z^2 + 1) is called a in results, which are over Q(a: a^2 + 1)"]
    );
}

#[test]
fn a_given_field_is_searched() {
    assert_reads(&over("Q(a: a^2 - 2)"), &[("sqrt(2), sqrt(1/2), RootOf(_Z^2 - 2)", "a, 1/2*a, a")]);
    assert_reads(&over("Q(i: i^2 + 1)"), &[("I*x, sqrt(-9)", "i*x, 3*i")]);
    assert_reads(&over("Q(w: w^2 + w + 1)"), &[("sqrt(-3)", "2*w + 1")]);
    assert_reads(&over("Q(t: t^4 - 10*t^2 + 1)"), &[("sqrt(2) + sqrt(3), sqrt(6) - sqrt(2)*sqrt(3)", "t, 0")]);
    assert_reads(&over("Q(z: z^4 + 1)"), &[("(1 + I)/sqrt(2)", "z")]);
    assert_reads(&over("Q(a: a^3 - 2)(w: w^2 + w + 1)"), &[("4^(1/3)", "a^2")]);
    for (field, text, cause) in [
        ("Q(a: a^2 - 2)", "x + I", "column 5: I: this number is not in Q(a: a^2 - 2)"),
        ("Q", "sqrt(3)", "not in Q"),
        ("7", "sqrt(2)", "no root is the positive one in F_7"),
        ("Q(a: a^2 - 2)", "RootOf(_Z^2 - 2, index = 2)", "not clear which root"),
        ("Q(a: a^2 - 2)", "RootOf((_Z - a)*(_Z - 1))", "no generator"),
    ] {
        assert_refused(read_with(&over(field), text), Parse, cause);
    }
}

#[test]
fn unclear_numbers_are_refused() {
    for (text, kind, cause) in [
        ("RootOf(_Z^2 - 1)", BadArgument, "has the factor _Z - 1"),
        ("sqrt(2) + RootOf(_Z^2 - 2)", BadArgument, "has the factor _Z"),
        ("RootOf(_Z^2 - 2, label = p) - RootOf(_Z^2 - 2, label = q)", BadArgument, "reducible"),
        ("RootOf(_Z^2 - t)", Unsupported, "second name, t"),
        ("RootOf(1 + 2)", Parse, "constant"),
        ("sqrt(1 + sqrt(2))", Parse, "nested radical"),
        ("(-8)^(1/3)", Parse, "systems differ"),
        ("sqrt(x)", Parse, "sqrt(..) is not a polynomial"),
        ("x^2^(1/2)", Parse, "exponent"),
        ("2^(1/2)^2", Parse, "exponent"),
        ("2^(1/100000)", Limit, "degree"),
    ] {
        assert_refused(read(text), kind, cause);
    }
}

#[test]
fn ring_lines() {
    for (text, expected) in [
        ("ring r = (0,a),x,dp; minpoly = a2+1; ideal i = a3x-1;", "Q(a: a^2 + 1)[x] [-a*x - 1]"),
        ("ring r = (2,t),x,dp;\nminpoly = t^2+t+1;\npoly f = t3*x;", "F_2(t: t^2 + t + 1)[x] [x]"),
        ("ring r = (0,a),x,dp; minpoly = 0; ideal i = a2x;", "Q(a)[x] [a^2*x]"),
        ("ring r = (4,t),x,dp; ideal i = t2x;", "F_2(t: t^2 + t + 1)[x] [(t + 1)*x]"),
        ("ring r = (2^3,g),x,dp; ideal i = 3x;", "F_2(g: g^3 + g + 1)[x] [x]"),
        ("R.<a> = GF(9)[]\na + 4", "F_3(z2: z2^2 + 1)[a] [a + 1]"),
        ("R = ZZ/12[x]\n13*x", "(Z/12)[x] [x]"),
        ("R.<x> = Zmod(12)[]\n-x", "(Z/12)[x] [11*x]"),
        ("ring r = (integer,12),x,dp; ideal i = 14x;", "(Z/12)[x] [2*x]"),
        ("R = QQ[x]\nx - sqrt(2)", "Q(sqrt(2): sqrt(2)^2 - 2)[x] [x - sqrt(2)]"),
    ] {
        assert_eq!(with_ring(text).as_deref(), Ok(expected));
    }
    for (text, kind, cause) in [
        ("ring r = (0,a),x,dp; minpoly = a2-1; x;", BadArgument, "has the factor a - 1"),
        ("ring r = (0,a,b),x,dp; minpoly = a2+1; x;", Parse, "exactly one parameter"),
        ("ring r = (0,a),x,dp; minpoly = a2+1; minpoly = a2+2; x;", Parse, "second minpoly"),
        ("ring r = (2^8,a),x,dp; ideal i = a2x;", Unsupported, "another number in each system"),
        ("R = GF(2^8)[x]\nx + a", Unsupported, "another number in each system"),
        ("R = GF(12)[x]\nx", BadArgument, "no power of a prime"),
        ("ring r = 4,x,dp; x;", BadArgument, "4 is not prime"),
    ] {
        assert_refused(read(text), kind, cause);
    }
    let script = "ring r = (0,a),x,dp; minpoly = a2+1; ideal i = a2x;";
    assert_reads(&over("Q(a: a^2 + 1)"), &[(script, "-x")]);
    assert_refused(read_with(&over("Q(a: a^2 - 2)"), script), BadArgument, "the file is over Q(a: a^2 + 1)");
    assert_reads(&over("F_2(a: a^3 + a^2 + 1)"), &[("ring r = (8,a),x,dp; ideal i = a3;", "a^2 + 1")]);
    assert_refused(read_with(&over("7"), "R = ZZ/12[x]\nx"), BadArgument, "characteristic 12");
}
