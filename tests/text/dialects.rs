//! What other systems print and what their users write, against the same thing in plain text.

use crate::{assert_reads, assert_refused, matrix, read, read_with, reader};
use eliminant::{Context, ErrorKind, Order, PdeSystem, Reader, Result, Unknowns};

/// The ring and its order, and then the polynomials.
fn with_ring(text: &str) -> Result<String> {
    let (ring, polys) = Reader::default().polys(text, &Context::new())?;
    Ok(format!("{ring} {} {polys:?}", ring.order()))
}

#[track_caller]
fn assert_all(read: impl Fn(&str) -> Result<String>, cases: &[(&str, &str)]) {
    let wrong: Vec<_> = cases.iter().filter(|(text, expected)| read(text).as_deref() != Ok(expected)).collect();
    let wrong: Vec<_> = wrong.into_iter().map(|(text, _)| (text, read(text))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn lists_in_the_words_of_other_systems() {
    let texts = [
        "ideal(x^2-y, x*y-1)",
        "ideal (x^2 - y,\n x*y - 1);",
        "ideal{x^2-y, x*y-1}",
        "I = ideal([x^2-y, x*y-1])",
        "J := PolynomialIdeal(x^2-y, x*y-1):",
        "ideal(x^2-y), ideal(x*y-1)",
        "<x^2-y, x*y-1>",
        "J := ⟨x^2-y, x*y-1⟩;",
        "(x^2-y, x*y-1)",
        "F = [x**2 - y, x*y - 1]",
        "F := [x^2-y]: G := [x*y-1]:",
        "f = x^2 - y\ng = x*y - 1\nI = ideal(f, g)",
        "f := x^2: g := x*y - 1: sys := {f = y, g};",
        "x^2 == y && x y == 1",
        "{x^2 == y ∧ x*y == 1}",
        "matrix{{x^2-y, x*y-1}}",
        "_[1]=x2-y\n_[2]=xy-1",
        "o2 = | x2-y xy-1 |\n\n             1       2\no2 : Matrix R  <--- R",
        "             2\no4 = ideal (x  - y, x*y - 1)\n\no4 : Ideal of R",
        "o4 = {x^2 - y, x*y - 1}",
        "(1) x^2 - y\n(2) x*y - 1",
        "x^2 - y [1]\nx*y - 1 [2]",
        "x^2 - y (a)\nx*y - 1 (b)",
        "$x^2-y \\qquad xy-1$",
        "$x^2-y$ and $xy-1$",
        "\\begin{cases} x^2=y & (1) \\\\ xy=1 \\quad (2) \\end{cases}",
        "\\begin{array}{ll} x^2-y & xy-1 \\end{array}",
        "\\begin{split} x^2 \\\\ - y \\end{split} \\[ xy - 1 \\]",
        "restart:\nwith(Groebner):\n[x^2-y, x*y-1]",
        "(a) x^2 - y\n(b) x*y - 1",
        "1) x^2 - y\n2) x*y - 1",
        "x^2 - y,   (3.1a)\nx*y - 1    (3.1b)",
        "$x^2 - y$, $xy - 1$",
        "\\[ x^{2} = y \\]\n\\[ xy = 1. \\]",
        "\\begin{align*}\n x^2 &= y, \\tag{1} \\\\\n xy &= 2 \\nonumber \\\\\n &\\quad - 1\n\\end{align*}",
        "\\left\\{\\begin{array}{l} x^2 - y \\\\ x y - 1 \\end{array}\\right.",
        "I = \\langle x^2 - y,\\; xy - 1 \\rangle",
    ];
    assert_reads(&Reader::default(), &texts.map(|text| (text, "x^2 - y, x*y - 1")));
}

#[test]
fn ring_lines() {
    assert_all(
        with_ring,
        &[
            ("ring r = 0,(y,x),dp; ideal i = x2+y2-1, x-y;", "Q[y, x] degrevlex [y^2 + x^2 - 1, -y + x]"),
            ("ideal i = x2y-1, x-y;", "Z[x, y] degrevlex [x^2*y - 1, x - y]"),
            ("ring r=0,(x,y),dp; ideal i=x2,y; ideal j=x-1; short=0; timer=1; std(j);", "Q[x, y] degrevlex [x - 1]"),
            ("ring r=0,x,dp; int n=3; poly f=x+n; f=f*x; ideal i=f;", "Q[x] degrevlex [x^2 + 3*x]"),
            ("R.<x,y>=QQ[]\nf = x^2+y\nf", "Q[x, y] degrevlex [x^2 + y]"),
            (
                "R, (y, x) = polynomial_ring(QQ, [\"y\", \"x\"])\nI = ideal(R, [x + 1//2])",
                "Q[y, x] degrevlex [x + 1/2]",
            ),
            ("_[1]=2e2+3e+1\n_[2]=a2b-3e-1", "Z[a, b, e] degrevlex [2*e^2 + 3*e + 1, a^2*b - 3*e - 1]"),
            ("o3 = | 2e2-a |", "Z[a, e] degrevlex [2*e^2 - a]"),
            ("ring r=7,x,lp;\npoly f=x2-1;", "F_7[x] lex [x^2 + 6]"),
            ("ring R = (0,a),(x,y),(c,Dp); ideal I = (a2+1)*x2, ay;", "Q(a)[x, y] deglex [(a^2 + 1)*x^2, a*y]"),
            ("ring r = 0,(x(1..2),t),(dp(2),lp); x(2)+t;", "Q[x(1), x(2), t] block(degrevlex:2,lex:1) [x(2) + t]"),
            ("ring r = 0,x(1..2)(1..2),dp(4); ideal i;", "Q[x(1)(1), x(1)(2), x(2)(1), x(2)(2)] degrevlex []"),
            ("ring r = 0,(x,y),wp(1,3); x2+y;", "Q[x, y] weighted(1,3) [y + x^2]"),
            ("ring r = 0,(x,y),Wp(1,2); x2+y;", "Q[x, y] matrix([[1,2],[1,0]]) [x^2 + y]"),
            ("ring r = 0,(x,y),M(0,1,1,0); x+y;", "Q[x, y] matrix([[0,1],[1,0]]) [y + x]"),
            (
                "LIB \"primdec.lib\";\nring r = 0,(x,y),dp; // the plane\noption(redSB);\npoly f = x+1; poly g = y;\n\
                 ideal i = f^2, // first\n  f*g // second\n;\nideal j = std(i);\nj;\nquit;",
                "Q[x, y] degrevlex [x^2 + 2*x + 1, x*y + y]",
            ),
            ("> ring r = 0,(x,y),dp;\nI[1]=x2\nI[2]=-y", "Q[x, y] degrevlex [x^2, -y]"),
            ("R = QQ[y,x]; I = ideal(x+y)", "Q[y, x] degrevlex [y + x]"),
            (
                "-- a line\nR = ZZ/5[a..c, MonomialOrder => Lex] -- small\nI = ideal(a-c^2) -- one\ngens gb I",
                "F_5[a, b, c] lex [a + 4*c^2]",
            ),
            ("S = frac(QQ[a])[x_1..x_2]\nideal(x_1/a)", "Q(a)[x_1, x_2] degrevlex [1/a*x_1]"),
            ("R = QQ[t,x,MonomialOrder=>Eliminate 1]; t+x^2", "Q[t, x] matrix([[1,0],[1,1],[0,-1]]) [t + x^2]"),
            (
                "R.<y,x> = QQ[]\nf = x + y\nI = R.ideal([f^2])\nI.groebner_basis()",
                "Q[y, x] degrevlex [y^2 + 2*y*x + x^2]",
            ),
            ("sage: R.<x,y>=PolynomialRing(GF(3), 2, order='lex')\nsage: Ideal(x - y^2)", "F_3[x, y] lex [x + 2*y^2]"),
            ("R = PolynomialRing(QQ, 'y, x'); x = y", "Q[y, x] degrevlex [-y + x]"),
            ("R = PolynomialRing(QQ, 2, 'x'); x1", "Q[x0, x1] degrevlex [x1]"),
            ("P<x,y> := PolynomialRing(RationalField(), 2);\nI := ideal<P | y^2 - x>;", "Q[x, y] lex [-x + y^2]"),
            (
                "Ideal (x, y) of Multivariate Polynomial Ring in y, x over Finite Field of size 7",
                "F_7[y, x] degrevlex [x, y]",
            ),
            (
                "i1 : R = ZZ/3[y,x]\n\no1 = R\n\no1 : PolynomialRing\n\ni2 : x-y\n\no2 = - y + x\n\no2 : R",
                "F_3[y, x] degrevlex [2*y + x]",
            ),
        ],
    );
    use ErrorKind::{BadArgument, Parse, Unsupported};
    for (text, kind, cause) in [
        ("ring r = 0,(x,y),ds; x;", BadArgument, "local order"),
        ("ring r = real,(x,y),dp; x;", Unsupported, "'real' are not supported"),
        ("ring r = 10,(x,y),dp; x;", BadArgument, "10 is not prime"),
        ("ring r = 0,(x,y),dp; z;", Parse, "unknown variable z"),
        ("ring r = 0,(x,y),dp; ideal i = x2; radical(i);", Parse, "radical(..) is not a polynomial"),
        ("ring r = 0,x,dp; ring s = 0,y,dp;", Parse, "a second ring"),
        ("ring r = 0,x(1..700000),dp;", Parse, "not a short range"),
        ("R = QQ[x, Degrees => {2}]; x", Unsupported, "Degrees"),
        ("R = QQ[x,y]/(x^2); y", Unsupported, "quotient"),
        ("R.<x,y> = PolynomialRing(QQ, 3); x", Parse, "3 variables"),
        ("ideal(x) + ideal(y)", Parse, "the end of the statement"),
    ] {
        assert_refused(read(text), kind, cause);
    }
    assert_refused(read_with(&reader(None, "", Some("5")), "ring r = 7,x,dp; x;"), BadArgument, "characteristic 7");
}

#[test]
fn what_only_resembles_a_script_keeps_its_reading() {
    assert_reads(
        &Reader::default(),
        &[
            ("f = x^2\ng = f + 1", "-x^2 + f, -f + g - 1"),
            ("x[1]=t\nx[2]=t^2", "-t + x[1], -t^2 + x[2]"),
            ("_[1]=x1+x2\n_[2]=x2", "x1 + x2, x2"),
            ("_[1]=x2^2+y2", "x2^2 + y2"),
            ("_[1]=x2-x3", "x2 - x3"),
            ("_[1]=x3-1\n_[2]=x2+1", "x3 - 1, x2 + 1"),
            ("_[1]=mu+nu", "mu + nu"),
            ("_[1]=alpha+beta", "alpha + beta"),
            ("ideal I = x2 + y2;", "x2 + y2"),
            ("o3 = x - 1", "o3 - x + 1"),
            ("RR = ring + QQ, ideal*matrix", "-QQ + RR - ring, ideal*matrix"),
            ("[x + 1]*2 = y\n[x] = 1", "2*x - y + 2, x - 1"),
            ("a = {{x}*y}", "-x*y + a"),
            ("(x) y\n(y) z", "x*y, y*z"),
            ("ring = y; ring + x = 1", "ring - y, ring + x - 1"),
            ("x = 1, [y]", "x - 1, y"),
            ("-- x\ny = --z", "x, y - z"),
            ("x + 3 (2)", "x + 6"),
            ("1. x + 2. y\n2. x - y", "x + 2*y, 2*x - y"),
            ("(x +\n1) (y +\n2) z", "x*y*z + 2*x*z + y*z + 2*z"),
            ("x # \\alpha $", "x"),
        ],
    );
}

#[test]
fn macaulay2_in_two_dimensions() {
    let rule = "-".repeat(40);
    let wrapped = format!("      3     2\no1 = x  + 2x  +\n     {rule}\n      10\n     y   - 1");
    assert_all(
        read,
        &[
            ("      2\no3 = x  - 1", "x^2 - 1"),
            ("o3 =\n 2\nx  - 1", "x^2 - 1"),
            ("      2 3     10\no3 = x y  - 2z", "-2*z^10 + x^2*y^3"),
            ("      2\no5 = x x  + x\n      1 2    10", "x_1^2*x_2 + x_10"),
            ("     1 2   10     3\no6 = -x  - --y - ---\n     2      3    100", "1/2*x^2 - 10/3*y - 3/100"),
            ("o7 = x    + y\n      1,2", "x[1,2] + y"),
            ("o8 = | x_1^2x_2 x_2-1 |", "x_1^2*x_2, x_2 - 1"),
            (&wrapped, "y^10 + x^3 + 2*x^2 - 1"),
            (" 2    2\nx  + y  - 1", "x^2 + y^2 - 1"),
        ],
    );
    assert_refused(read("     x + 1\no3 = -----\n       y"), ErrorKind::Parse, "toString");
    assert_refused(read("             3\n       2\no3 = (x  + 1)"), ErrorKind::Parse, "toString");
}

#[test]
fn latex() {
    assert_all(
        read,
        &[
            (r"\frac{1}{2}x^{2} - 3\alpha \cdot y + \left(x+1\right)^2", "3/2*x^2 - 3*alpha*y + 2*x + 1"),
            (r"\frac12 x - \dfrac{x + \frac{1}{3}}{2}", "-1/6"),
            (r"$2xy^2z$", "2*x*y^2*z"),
            (r"$x_1x_{10}^2 + x^{3}_{2} + x^2_1$", "x_2^3 + x_1*x_10^2 + x_1^2"),
            (r"\eta e t a + \mathrm{foo}\,x", "a*e*eta*t + foo*x"),
            (r"a\left(x + 1\right) + \bigl(y\bigr)\times 2 + a_{1,2}", "a*x + a + a[1,2] + 2*y"),
            (r"$2e+1$", "2*e + 1"),
        ],
    );
    assert_reads(&reader(Some("α,x1"), "b", None), &[(r"\frac{\alpha x_1}{2b}", "1/(2*b)*α*x1")]);
    assert_refused(read(r"x + \sqrt{2}"), ErrorKind::Parse, r"line 1: \sqrt has no meaning");
    assert_refused(read("x\n\\frac{1}{x}"), ErrorKind::Undefined, "line 2");
    assert_refused(read("$x$ where $y$"), ErrorKind::Parse, "'where' stands outside");
    assert_refused(read(r"\begin{aligned} &x \\ &-y \end{aligned}"), ErrorKind::Parse, "may be a polynomial or go on");
    assert_refused(read(r"\frac{1}{2"), ErrorKind::Parse, "never closed");
    assert_refused(read(r"$f(x) = x^2$"), ErrorKind::Parse, "f(..) is not a polynomial");
}

#[test]
fn julias_rationals() {
    assert_reads(&Reader::default(), &[("x + 1//2, -3//4*x, (x + 1)//2", "x + 1/2, -3/4*x, 1/2*x + 1/2")]);
    assert_reads(&reader(None, "a", None), &[("1//a*x + a//(a + 1)", "1/a*x + a/(a + 1)")]);
    assert_refused(read("x/1//2"), ErrorKind::Parse, "may divide the divisor");
    assert_refused(read("x // 2"), ErrorKind::Parse, "write '/' to divide");
}

#[test]
fn matrices_of_other_systems() {
    let texts = [
        "matrix{{a,b,c},{d,e,f}}",
        "M = matrix {{a, b, c},\n {d, e, f}}",
        "Matrix(2, 3, [a, b, c, d, e, f])",
        "Matrix(2, 3, [[a, b, c], [d, e, f]])",
        "matrix(QQ, 2, 3, [a, b, c, d, e, f])",
        "Matrix(2, 3, {(1, 1) = a, (1, 2) = b, (1, 3) = c, (2, 1) = d, (2, 2) = e, (2, 3) = f}, datatype = anything, \
         storage = rectangular, order = Fortran_order, shape = [])",
        "<<a, d> | <b, e> | <c, f>>",
        "A := <<a | b | c>, <d | e | f>>;",
        "<a, b, c; d, e, f>",
        "<a, d | b, e | c, f>",
        "Matrix(<<a, d | b, e> | <c, f>>)",
        "matrix m[2][3] = a, b, c, d, e, f;",
        "m[1,1]=a\nm[1,2]=b\nm[1,3]=c\nm[2,1]=d\nm[2,2]=e\nm[2,3]=f",
        "o1 = {1} | a b c |\n     {1} | d e f |",
        r"\begin{pmatrix} a & b & c \\ d & e & f \\ \end{pmatrix}",
        r"A = \left[\begin{array}{rrr}a & b & c\\d & e & f\end{array}\right]",
    ];
    assert_all(matrix, &texts.map(|text| (text, "[[a, b, c], [d, e, f]]")));
    assert_all(matrix, &[("Matrix(2, {(1, 2) = x})", "[[0, x], [0, 0]]"), ("matrix(GF(3), [[4]])", "[[1]]")]);
    let several = Reader::default().matrices("A := [[x]]: Mat([[y]]) [[z]] B := matrix{{1}}", &Context::new()).unwrap();
    assert_eq!(several.iter().map(ToString::to_string).collect::<String>(), "[[x]][[y]][[z]][[1]]");
    for (text, cause) in [
        ("Matrix(2, 2, [a, b, c])", "2 by 2, but it has 3 entries"),
        ("Matrix(2, 2, [[a, b]])", "2 by 2, but it is 1 by 2"),
        ("Matrix(2, 2, {(3, 1) = a})", "a position from 1 to 2"),
        ("Matrix(2, 2, {(1, 2) = a}, shape = [symmetric])", "shape = [symmetric]"),
        ("<<a, b> | <c>>", "column 2 has 1 entries"),
        ("<<a> | <b>, <c>>", "between all columns"),
    ] {
        assert_refused(matrix(text), ErrorKind::Parse, cause);
    }
    assert_refused(matrix("Matrix(4000000000, 4000000000, {})"), ErrorKind::Limit, "too large");
}

#[test]
fn derivatives_by_slots() {
    let cx = Context::new();
    let forms = |variables: &str, parameters: &str, text: &str| {
        let ring = reader(Some(variables), parameters, Some("Q")).polys("", &cx)?.0;
        let system = PdeSystem::differential(&ring, &Unknowns::named("u,v")?, text, &cx)?;
        system
            .equations()
            .iter()
            .map(|form| form.to_text(&cx))
            .collect::<Result<Vec<_>>>()
            .map(|forms| forms.join(", "))
    };
    for (variables, text, plain) in [
        ("x,y", "D[1](u)(x,y) - u(x,y), D[2](v)(x,y)", "u_x - u, v_y"),
        ("x,y", "D[1,1,2](u)(x,y) + D[1$2, 2](v)(x,y)", "u_xxy + v_xxy"),
        ("x,y", "x*(D[2](u))(x, y) + (D[1]@@3)(v)(x,y)", "x*u_y + v_xxx"),
        ("x,y", "D[1](u)(y,x), D[2](u), (D[1](u)(x,y) + v)*2", "u_y, u_y, 2*u_x + 2*v"),
        ("x,y", "Derivative[2,1][u][x,y] == v[x,y] && Derivative[0, 1][v][x, y] == 0", "u_xxy - v, v_y"),
        ("x,y", "D[2 u[x,y], x], D(u, y), (D[u[x,y], x]), diff(D[1](u)(x,y), y)", "2*u_x, u_y, u_x, u_xy"),
        (
            "x",
            "(D@@2)(u)(x) + D(v)(x), ((D@@3)(u))(x), (D(u))(x), Derivative[2][v][x] + u'[x]",
            "u'' + v', u''', u', v'' + u'",
        ),
        ("x", "sys := {diff(u(x), x) = v(x), D(v)(x) = 0};", "u' - v, v'"),
    ] {
        assert_eq!(forms(variables, "", text), Ok(forms(variables, "", plain).unwrap()), "{text}");
    }
    assert_eq!(forms("x", "D", "D (u) + (D)*(v)"), forms("x", "D", "D*u + D*v"));
    for (text, cause) in [
        ("D[3](u)(x,y)", "no argument 3"),
        ("D[0](u)(x,y)", "no argument 0"),
        ("D(u)(x,y)", "u has 2 arguments"),
        ("Derivative[1][u][x,y]", "u has 2 arguments"),
        ("D[1](w)(x,y)", "unknown function w"),
    ] {
        assert_refused(forms("x,y", "", text), ErrorKind::Parse, cause);
    }
}

#[test]
fn orders_by_their_names_elsewhere() {
    for (names, order) in [
        ("dp grevlex tdeg GRevLex drl DegreeReverseLexicographic", "degrevlex"),
        ("Dp grlex GLex DegreeLexicographic", "deglex"),
        ("lp plex Lex Lexicographic", "lex"),
        ("wp(2,3)", "weighted(2,3)"),
        ("(dp(2),lp(1)) block(dp:2,lp:1)", "block(degrevlex:2,lex:1)"),
    ] {
        assert!(names.split(' ').all(|name| name.parse::<Order>() == order.parse()), "{names}");
    }
    assert_refused("ds".parse::<Order>().map(|order| order.to_string()), ErrorKind::BadArgument, "local order");
}

#[test]
fn a_name_is_kept_whole_or_refused() {
    for (list, name) in [("x#1,y,z", "'x#1'"), ("x,y//z", "'y//z'"), ("x(*1*),y", "'x(*1*)'"), ("x[1]y", "'x[1]y'")] {
        assert_refused(read_with(&reader(Some(list), "", None), "1"), ErrorKind::BadArgument, name);
        assert_refused(read_with(&reader(None, list, None), "1"), ErrorKind::BadArgument, name);
    }
    let (ring, _) = reader(Some(" x y, z[1, 2],\nw_{1},"), "", None).polys("", &Context::new()).unwrap();
    assert_eq!(ring.variables(), ["x", "y", "z[1,2]", "w_1"]);
}
