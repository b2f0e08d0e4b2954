//! Reading and printing: what people paste, what is refused, and round trips.

use eliminant::{Coefficients, Context, Error, ErrorKind, Order, Poly, Reader, Result, Ring, read_text};

mod text {
    mod algebraic;
    mod dialects;
    mod grammar;
    mod warnings;
}

fn reader(variables: Option<&str>, parameters: &str, coefficients: Option<&str>) -> Reader {
    let mut reader = Reader::default();
    reader.variables = variables.map(String::from);
    reader.parameters = parameters.into();
    reader.coefficients = coefficients.map(|text| text.parse().unwrap());
    reader
}

/// The polynomials of a text, printed with commas between.
fn read_with(reader: &Reader, text: &str) -> Result<String> {
    Ok(reader.polys(text, &Context::new())?.1.iter().map(Poly::to_string).collect::<Vec<_>>().join(", "))
}

fn read(text: &str) -> Result<String> {
    read_with(&Reader::default(), text)
}

fn matrix(text: &str) -> Result<String> {
    Ok(Reader::default().matrices(text, &Context::new())?[0].to_string())
}

#[track_caller]
fn assert_reads(reader: &Reader, cases: &[(&str, &str)]) {
    let wrong = |&&(text, expected): &&(&str, &str)| read_with(reader, text).as_deref() != Ok(expected);
    let wrong: Vec<_> = cases.iter().filter(wrong).map(|(text, _)| (text, read_with(reader, text))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[track_caller]
fn assert_refused(result: Result<String>, kind: ErrorKind, cause: &str) {
    let fits = |error: &Error| error.kind() == kind && error.message().contains(cause);
    assert!(result.as_ref().is_err_and(fits), "expected {kind:?} with '{cause}', got {result:?}");
}

#[test]
fn operators_and_numbers() {
    assert_reads(
        &Reader::default(),
        &[
            ("1 - z + y*x**2*3/4", "3/4*x^2*y - z + 1"),
            ("-x^2, (-x)^2, -2^2, 2^3^2, x^(2*3 - 1), x^{10}, 0^0", "-x^2, x^2, -4, 512, x^5, x^10, 1"),
            ("x - -y, x*-y, +x, x/-2, 2^-2, (1/2)^(-2)", "x + y, -x*y, x, -1/2*x, 1/4, 4"),
            ("[x + {y - (x + 1)}]*2", "2*y - 2"),
            ("1/2/3, 1/2*3, (x + 1)/2, x/2 + x/3, 1/2x", "1/6, 3/2, 1/2*x + 1/2, 5/6*x, 1/2*x"),
            ("0.1, .5x, 2., 1.25e2, 1E-3, 007", "1/10, 1/2*x, 2, 125, 1/1000, 7"),
            ("x^2 = y - 1, x == 0, x = -(y - 1) + 2", "x^2 - y + 1, x, x + y - 3"),
            ("2x, 2 x y, 3x^2y, 2(x + 1), (x + 1)(x - 1), x(x + 1)", "2*x, 2*x*y, 3*x^2*y, 2*x + 2, x^2 - 1, x^2 + x"),
            ("x − 2·y × 3, x² + y¹⁰, xˆ3, 6 ÷ 4, x\u{a0}+\u{2009}1", "x - 6*y, y^10 + x^2, x^3, 3/2, x + 1"),
            ("x - x, 0*x, x^0, x*y*x", "0, 0, 1, x^2*y"),
            (
                "123456789012345678901234567890123456789012345678901 - 1",
                "123456789012345678901234567890123456789012345678900",
            ),
            ("x^9223372036854775807", "x^9223372036854775807"),
        ],
    );
}

#[test]
fn names() {
    assert_reads(
        &Reader::default(),
        &[
            ("x10 + x2 + x1", "x1 + x2 + x10"),
            ("x[10] + x[2]^2 + x[1, 2]", "x[2]^2 + x[1,2] + x[10]"),
            ("x(2)*x(1) + x(1)(2)", "x(1)*x(2) + x(1)(2)"),
            ("x_{1}x_{2} + x_1", "x_1*x_2 + x_1"),
            ("β + 2α^2", "2*α^2 + β"),
            ("x₁₀ + x₂, y' + y", "x₂ + x₁₀, y + y'"),
            ("alpha*a + x*x2", "a*alpha + x*x2"),
        ],
    );
    assert_reads(
        &reader(Some("y,x"), "", None),
        &[("x + y", "y + x"), ("2xy^2 + x2y3 - x2", "y^3*x^2 + 2*y^2*x - x^2")],
    );
    assert_reads(&reader(Some("x, y, xy"), "", None), &[("xy - x*y", "-x*y + xy")]);
    for name in ["", "2x", "x y", "x+y", "x[", "x#"] {
        assert!(Ring::new(Coefficients::Integers, &[name], Order::Lex).is_err(), "{name}");
    }
    assert_refused(read_with(&reader(Some("x,x"), "", None), "x"), ErrorKind::BadArgument, "declared twice");
}

#[test]
fn lists() {
    let both = [
        "x + 1, -y",
        "x + 1; -y;",
        "x + 1\n-y\n",
        "\n\nx + 1\r\n\r\n-y\r\n",
        "x + 1\r-y",
        "x +\n1\n-y",
        "(x\n+ 1)\n-y",
        "x\n+ 1,\n-y,\n",
        "[x + 1, -y];",
        "{x + 1, -y}:",
        "[\nx + 1\n-y\n]",
        "\u{feff}# a system, with a comma\nx + 1 # first\n-y # (second",
        "F := [x + 1, -y]:",
        "f := x + 1: g := -y:",
        "// Singular\nideal I = x + 1, -y;",
        "poly f = x + 1;\npoly g = -y;",
        "_[1]=x+1\n_[2]=-y",
        "Out[3]= {1 + x, (* Mathematica *) -y}",
        "%1 = x + 1 /* PARI */\n%2 = -y",
        "x + 0\\\n1, -y",
        "\x1b[1;32mx + 1\x1b[0m, -y",
    ];
    assert_reads(&Reader::default(), &both.map(|text| (text, "x + 1, -y")));
    assert_reads(&Reader::default(), &[("[]", ""), ("x\n - y;", "x - y"), ("x\ny;", "x, y")]);
}

#[test]
fn encodings() {
    let text = "α^2 − 1,\r\nx";
    for mark in ["", "\u{feff}"] {
        let marked = format!("{mark}{text}");
        let files: [Vec<u8>; 5] = [
            marked.clone().into_bytes(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        ];
        for bytes in files {
            assert_eq!(read(&decode(&bytes)).as_deref(), Ok("α^2 - 1, x"), "{bytes:x?}");
        }
    }
    assert_eq!(read(&decode(b"# Gr\xf6bner\nx")).as_deref(), Ok("x"));
    assert_refused(read(&decode(b"x\xb2")), ErrorKind::Parse, "line 1, column 2: these bytes are not text");
}

#[test]
fn msolve_files() {
    let (ring, polys) = Reader::default().polys("y, x\r\n7\r\nx + y\n- 1,\n1/2*x\n", &Context::new()).unwrap();
    assert_eq!(format!("{ring} {polys:?}"), "F_7[y, x] [y + x + 6, 4*x]");
    assert_reads(
        &Reader::default(),
        &[("x,y\n0\nx/2", "1/2*x"), ("x\n0\nx^2 - 1,", "x^2 - 1"), ("x\n4\nx^2", "x, 4, x^2")],
    );
    assert_refused(read("x,y\n10\nx"), ErrorKind::BadArgument, "10 is not prime");
    assert_refused(read("x,y\n7\nz"), ErrorKind::Parse, "line 3, column 1: unknown variable z");
    assert_refused(read_with(&reader(None, "", Some("5")), "x,y\n7\nx"), ErrorKind::BadArgument, "characteristic 7");
}

#[test]
fn matrices() {
    for text in [
        "[[a, 1], [2b, 0]]",
        "{{a, 1},\n {2 b, 0}};",
        "Matrix([[a, 1], [2*b, 0]])",
        "[a, 1; 2*b, 0]",
        "A := [[a, 1]\n[2b, 0]]:",
    ] {
        assert_eq!(matrix(text).as_deref(), Ok("[[a, 1], [2*b, 0]]"), "{text}");
    }
    for text in ["[]", "[[], []]", "[[1/2]]"] {
        assert_eq!(matrix(text).as_deref(), Ok(text));
    }
    assert_refused(matrix("[[1, 2],\n [3]]"), ErrorKind::Parse, "line 2, column 2: the matrix is ragged");
    assert_refused(matrix("[[1, 2], 3]"), ErrorKind::Parse, "a row in brackets");
    assert_refused(matrix("[a b; c d]"), ErrorKind::Parse, "a factor or the next entry");
    assert_refused(matrix("x + 1"), ErrorKind::Parse, "expected a matrix");
}

#[test]
fn coefficients() {
    let ring = |text| Reader::default().polys(text, &Context::new()).unwrap().0.to_string();
    assert_eq!([ring("4/2*x"), ring("x/2")], ["Z[x]", "Q[x]"]);
    assert_reads(&reader(None, "", Some("7")), &[("-x + 1/2, 0.25, 7x, x^7, 3^(6*10^17)", "6*x + 4, 2, 0, x^7, 1")]);
    assert_reads(
        &reader(None, "", Some("2^127 - 1")),
        &[("2^128*x - 1", "2*x + 170141183460469231731687303715884105726")],
    );
    assert_reads(
        &reader(None, "a,b", None),
        &[
            ("a*x + b*x - a/2", "(a + b)*x - 1/2*a"),
            ("(a^2 - b^2)/(a - b)*x", "(a + b)*x"),
            ("-x/(2a) + 1/(a*b) + y*b^-2", "-1/(2*a)*x + 1/b^2*y + 1/(a*b)"),
        ],
    );
    assert_refused(read_with(&reader(None, "", Some("Z")), "x/2"), ErrorKind::Undefined, "not an integer");
    assert_refused(read_with(&reader(None, "", Some("10")), "x"), ErrorKind::BadArgument, "10 is not prime");
    assert_refused(read_with(&reader(None, "", Some("7")), "x/14"), ErrorKind::Undefined, "division by zero modulo 7");
    assert_refused(read_with(&reader(None, "a", None), "x/(a - a)"), ErrorKind::Undefined, "division by zero");
}

#[test]
fn what_is_ambiguous_is_refused() {
    for (text, cause) in [
        ("x^2 + 2xy + y^2", "line 1, column 8: xy may be one variable or a product"),
        ("x1x2 - x1 - x2", "x1x2 may be one variable or a product"),
        ("x2y - 3z", "x2y may be one variable or a product"),
        ("x + x(2)", "x(2) may be a variable or a multiple of x"),
        ("exp(2)*x", "exp(2) is not evaluated"),
        ("Rational(1, 2)*x", "is not evaluated"),
        ("sin(x)", "sin(..) is not a polynomial"),
        ("x/2y", "may multiply or divide"),
        ("x, y\nz", "line 2, column 1: this line may start a polynomial"),
        ("2e+1 + e", "may be one number"),
        ("f1: x + y", "a ':' may only end a line"),
        ("x\n7\nx^2", "msolve header"),
    ] {
        assert_refused(read(text), ErrorKind::Parse, cause);
    }
}

#[test]
fn bad_input_names_its_cause() {
    use ErrorKind::{Limit, Parse, Undefined};
    for (text, kind, cause) in [
        ("x +", Parse, "line 1, column 4: expected a number, a name or an opening bracket, but the text ends"),
        ("x,\r\nα*(y + 1", Parse, "line 2, column 3: this '(' is never closed"),
        ("(x]", Parse, "matches no opening bracket"),
        ("# nothing\n", Parse, "the input is empty"),
        ("x^", Parse, "an integer as the exponent"),
        ("x^y", Parse, "an integer as the exponent"),
        ("x^(1/2)", Parse, "an integer as the exponent"),
        ("x^1.5", Parse, "an integer as the exponent"),
        ("x,,y", Parse, "column 3"),
        ("1 000", Parse, "expected an operator"),
        ("x = y = z", Parse, "found '='"),
        ("x < 1", Parse, "unexpected character '<'"),
        ("x\0 + y + z + 1", Parse, "unexpected character"),
        ("x (* y", Parse, "comment is never closed"),
        ("()", Parse, "found ')'"),
        ("1/0", Undefined, "column 3: division by zero"),
        ("x/(y - y)", Undefined, "division by zero"),
        ("0^-1", Undefined, "division by zero"),
        ("1/x", Undefined, "division by the variable x"),
        ("x^-1", Undefined, "division by the variable x"),
        ("x^9223372036854775808", Limit, "exponent"),
        ("x^9223372036854775807*x", Limit, "exponent"),
        ("(x^4294967296)^4294967296", Limit, "exponent"),
        ("x^9^9^9", Limit, "exponent"),
        ("200*2^(10^12)", Limit, "too large"),
        ("1e999999999999999999999", Limit, "too large"),
        ("(x + y + z + 1)^1000000", Limit, "too large"),
    ] {
        assert_refused(read(text), kind, cause);
    }
    assert_refused(
        read_with(&reader(Some("x,y"), "", None), "x + w"),
        Parse,
        "unknown variable w; the variables are x, y",
    );
}

#[test]
fn depth_and_length_cost_no_stack() {
    let nested = |depth| format!("{}x{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(read(&nested(10_000)).as_deref(), Ok("x"));
    assert_eq!(read(&format!("{}x", "-".repeat(100_001))).as_deref(), Ok("-x"));
    assert_eq!(read(&format!("{}x", "x*y*".repeat(50_000))).as_deref(), Ok("x^50001*y^50000"));
    assert_refused(read(&nested(1_000_000)), ErrorKind::Limit, "nested");
    assert_refused(read(&format!("x{}", "^1".repeat(100_000))), ErrorKind::Limit, "nested");
}

#[test]
fn reading_and_printing_obey_the_context() {
    let (text, mut cx) = ((0..20_000).map(|i| format!("+x^{i}")).collect::<String>(), Context::new());
    let poly = Reader::default().polys(&text, &cx).unwrap().1.remove(0);
    let outcomes =
        |cx: &Context| [poly.ring().parse(&text, cx).err(), poly.to_text(cx).err()].map(|e| e.unwrap().kind());
    cx.set_memory_budget(Some(50_000));
    assert_eq!(outcomes(&cx), [ErrorKind::Limit; 2]);
    cx.set_memory_budget(None);
    cx.cancel();
    assert_eq!(outcomes(&cx), [ErrorKind::Cancelled; 2]);
}

const ORDERS: [(&str, &str); 6] = [
    ("lex", "x*z + x + y^2 + z^3"),
    ("deglex", "z^3 + x*z + y^2 + x"),
    ("degrevlex", "z^3 + y^2 + x*z + x"),
    ("weighted(1,5,2)", "y^2 + z^3 + x*z + x"),
    ("block(lex:1,degrevlex:2)", "x*z + x + z^3 + y^2"),
    ("matrix([[0,0,1],[0,1,0],[1,0,0]])", "z^3 + x*z + y^2 + x"),
];

#[test]
fn terms_are_printed_in_the_order_of_the_ring() {
    for (order, expected) in ORDERS {
        let mut reader = Reader::default();
        reader.order = order.parse().unwrap();
        assert_eq!(reader.order.to_string(), order);
        assert_reads(&reader, &[("x + y^2 + z^3 + x*z", expected)]);
    }
    assert!(
        ["", "lexx", "lex lex", "weighted(1,", "weighted(-1)", "block(lex)"]
            .iter()
            .all(|o| o.parse::<Order>().is_err())
    );
}

struct Random(u64);

impl Random {
    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        items[(self.0 >> 33) as usize % items.len()].clone()
    }

    /// A sum of products of the atoms and a few numbers, made without the reader.
    fn poly(&mut self, ring: &Ring, atoms: &[Poly], cx: &Context) -> Poly {
        (0..self.pick(&[1, 1, 2, 4])).fold(ring.constant(0), |sum, _| {
            let number = ring.constant(self.pick(&[1, 1, -1, 2, -6, i128::MAX]));
            let factors = if atoms.is_empty() { 0 } else { self.pick(&[0, 1, 2, 3]) };
            sum.add(&(0..factors).fold(number, |term, _| term.mul(&self.pick(atoms), cx).unwrap()), cx).unwrap()
        })
    }
}

#[test]
fn what_is_printed_reads_back() {
    let (cx, mut random) = (Context::new(), Random(1));
    for (order, _) in ORDERS {
        for (numbers, parameters) in [("Z", 0), ("Q", 0), ("2", 0), ("32003", 0), ("2^89 - 1", 0), ("Q", 2), ("7", 2)] {
            let (parameters, variables) = (&["e", "α"][..parameters], ["x(1)", "y[2,3]", "E1"]);
            let ring = Ring::with_parameters(numbers.parse().unwrap(), parameters, &variables, order.parse().unwrap())
                .unwrap();
            let atoms = ring.generators();
            for _ in 0..40 {
                let (top, bottom) = (random.poly(&ring, &atoms, &cx), random.poly(&ring, &atoms[3..], &cx));
                let poly = top.div_exact(&bottom, &cx).unwrap_or(top);
                assert_eq!(ring.parse(&poly.to_string(), &cx).as_ref(), Ok(&poly), "in {ring}");
            }
        }
    }
}

#[test]
fn no_sequence_of_tokens_panics() {
    let tokens: Vec<&str> = "x y a xy 0 2 1.5 e + - * / ^ ( ) [ ] { } , ; : := = \n \r ² _ # \\ %1 α poly"
        .split(' ')
        .chain([" "])
        .collect();
    let (reader, mut cx, mut random) = (reader(None, "a", None), Context::new(), Random(2));
    cx.set_memory_budget(Some(1 << 16));
    for _ in 0..100_000 {
        let text: String = (0..random.pick(&[2, 3, 5, 8])).map(|_| random.pick(&tokens)).collect();
        let _ = reader.matrices(&format!("[{text}]"), &cx);
        for poly in reader.polys(&text, &cx).map_or(Vec::new(), |(_, polys)| polys) {
            assert_eq!(poly.ring().parse(&poly.to_string(), &cx).as_ref(), Ok(&poly), "{text:?}");
        }
    }
}

fn decode(bytes: &[u8]) -> String {
    read_text(bytes, &Context::new()).unwrap()
}

#[test]
fn an_endless_source_ends_at_the_budget() {
    let mut cx = Context::new();
    cx.set_memory_budget(Some(8 << 20));
    assert_eq!(read_text(std::io::repeat(b'x'), &cx).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn long_integers_are_converted_by_halves() {
    let (ring, cx) = (Ring::new(Coefficients::Integers, &[""; 0], Order::Lex).unwrap(), Context::new());
    for length in [131_072, 131_073, 158_000, 262_144, 600_001] {
        for (digits, value) in [
            ("9".repeat(length), format!("10^{length} - 1")),
            (format!("-7{}3", "0".repeat(length)), format!("-70*10^{length} - 3")),
            ("142857".repeat(length / 6), format!("(10^{} - 1)/7", length / 6 * 6)),
        ] {
            let value = ring.parse(&value, &cx).unwrap();
            assert!(value.to_string() == digits && ring.parse(&digits, &cx).unwrap() == value, "{length}");
        }
        assert_eq!(ring.parse(&format!("{}5", "0".repeat(length)), &cx), Ok(ring.constant(5)));
    }
    assert!(ring.parse("3^7000001 - 3*3^3000000*3^4000000", &cx).unwrap().is_zero());
}

#[test]
fn brackets_that_are_whole_terms() {
    assert_reads(
        &reader(None, "a", None),
        &[
            ("((x + 1) + (y - 2)) - (x - (y - (z + 1/2)))", "2*y - z - 3/2"),
            ("-(x/a + 1) + (2) = (x/a) - (1 - (y)) + 0", "-2/a*x - y + 2"),
            ("((x) - (x)), ((0) + (0))^0, 2*((x) + 1)^2 - ((x))*(x)", "0, 1, x^2 + 4*x + 2"),
            ("(x)\n- (y)\n+ (1/a)*x*y - (2/a)*a*x", "x, -y, 1/a*x*y - 2*x"),
        ],
    );
    let terms: Vec<String> = (0..5000).map(|i| format!("+ {i}*x^{i}")).collect();
    assert_eq!(read(&format!("{}0{})", "(".repeat(5000), terms.join(")"))), read(&terms.concat()));
}

#[test]
fn a_long_common_denominator_is_reduced() {
    let sum = |term: &dyn Fn(u64) -> String| (1..200).map(|i| term((1 << 40) + i)).collect::<String>();
    let (ring, polys) = Reader::default().polys(&sum(&|n| format!("+x^{n}/{n}")), &Context::new()).unwrap();
    for text in [sum(&|n| format!("+6*x^{n}/{}", 6 * n)), sum(&|n| format!("+x^{n}/{n} + x/{m} - x/{m}", m = n * 977))]
    {
        assert!(ring.parse(&text, &Context::new()).unwrap() == polys[0]);
    }
}

/// Terms in few of many variables are sorted in another way, but must come out as in a ring of just those.
#[test]
fn unused_variables_change_no_order() {
    let (cx, mut random) = (Context::new(), Random(3));
    let unused: Vec<String> = (0..200).map(|i| format!("u{i}")).collect();
    let names = [&["x".into(), "y".into(), "z".into()], &unused[..]].concat();
    for (order, _) in ORDERS {
        let order: Order = order.parse().unwrap();
        let wider = match order.clone() {
            Order::Block(blocks) => Order::Block([blocks, vec![(Order::DegRevLex, 200)]].concat()),
            Order::Weighted(_) | Order::Matrix(_) => Order::Block(vec![(order.clone(), 3), (Order::Lex, 200)]),
            plain => plain,
        };
        let narrow = Ring::new(Coefficients::Rationals, &names[..3], order).unwrap();
        let wide = Ring::new(Coefficients::Rationals, &names, wider).unwrap();
        for _ in 0..50 {
            let [a, b] = [(); 2].map(|()| random.poly(&narrow, &narrow.generators(), &cx));
            let text = a.mul(&b, &cx).unwrap().to_string();
            assert_eq!(wide.parse(&text, &cx).unwrap().to_string(), text);
        }
    }
}

#[test]
fn small_entries_are_shared() {
    let (text, mut cx) =
        (format!("[{}]", vec![format!("[{}-1]", "0, 17, ".repeat(100)); 200].join(", ")), Context::new());
    cx.set_memory_budget(Some(4 << 20));
    assert_eq!(Reader::default().matrices(&text, &cx).unwrap()[0].to_string(), text);
    assert_reads(&reader(None, "", Some("7")), &[("-1, 8; -0, 1e1, .5, 2x, 3", "6, 1, 0, 3, 4, 2*x, 3")]);
    assert_eq!("00".parse(), Ok(Coefficients::Rationals));
}
