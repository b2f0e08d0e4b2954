//! The binary form: what is written reads back, what a release has written stays readable, and damage is refused.

use eliminant::{Basis, BigInt, Context, ErrorKind, Matrix, Order, Poly, Ring, Stored};
use std::fs;
use std::path::{Path, PathBuf};

fn ring(coefficients: &str, parameters: &[&str], variables: &[&str], order: &str) -> Ring {
    let order: Order = order.parse().unwrap();
    Ring::with_parameters(coefficients.parse().unwrap(), parameters, variables, order).unwrap()
}

fn poly(ring: &Ring, text: &str) -> Poly {
    ring.parse(text, &Context::new()).unwrap()
}

/// The value of each file in `stored/version-1`. Those files are never written again.
fn values() -> Vec<(&'static str, Stored)> {
    let cx = &Context::new();
    let plain = ring("Z", &[], &["x", "y"], "degrevlex");
    let parametric = ring("Q", &["t"], &["x", "y"], "weighted(2,3)");
    let residues = ring("32003", &[], &["x"], "lex");
    let names: Vec<String> = (0..300).map(|i| format!("v{i}")).collect();
    let wide = ring("Z", &[], &names.iter().map(String::as_str).collect::<Vec<_>>(), "deglex");
    let domains = ["2^89 - 1", "Z/12", "GF(2^8)", "Q(a: 2*a^2 + 1)(b: b^3 - a)"].map(|field| {
        let generator = if field.contains('(') { "a" } else { "5" };
        Stored::Poly(poly(&ring(field, &[], &["x"], "lex"), &format!("({generator}*x + 1/7)^3")))
    });
    let polys = [poly(&plain, "0"), poly(&plain, "-3^90*x^(2^40) + y"), poly(&parametric, "x/(2*t + 1) - y^2/3")];
    let matrices = [
        parametric.parse_matrix("[[x, 1/t], [0, x]]", cx),
        Matrix::from_words(&plain, 2, 2, &[i64::MIN, 0, 1, -1], cx),
        Matrix::sparse(&residues, 30, 40, vec![(29, 2, poly(&residues, "x - 1"))], cx),
        Matrix::new(&plain, 0, 3, Vec::new()),
    ];
    let chain = poly(&plain, "x^4 + y*x + 1").subresultants(&poly(&plain, "x^3 - y"), 0, cx).unwrap();
    chain.get(1, cx).unwrap();
    let parts = [
        ("integer", Stored::Integer(-BigInt::from(7).pow(40))),
        ("text", Stored::Text("α".into())),
        ("truth", Stored::Truth(true)),
    ];
    vec![
        ("ring", Stored::Ring(parametric)),
        ("polynomials", Stored::List(polys.map(Stored::Poly).into())),
        ("domains", Stored::List(domains.into())),
        ("wide", Stored::Poly(poly(&wide, "v0^2*v299 - 5*v17"))),
        ("matrices", Stored::List(matrices.map(|matrix| Stored::Matrix(matrix.unwrap())).into())),
        ("basis", Stored::Basis(Basis::new(&plain, &plain.parse_list("2*x^2 - y, y^2 - x", cx).unwrap(), cx).unwrap())),
        ("chain", Stored::Chain(chain)),
        ("record", Stored::Record(parts.map(|(name, part)| (name.into(), part)).into())),
    ]
}

/// All that a caller can learn from a value.
fn described(value: &Stored) -> String {
    let cx = &Context::new();
    let of_ring = |ring: &Ring| format!("{ring} by {}", ring.order());
    let texts = |polys: &[Poly]| format!("{:?}", polys.iter().map(Poly::to_string).collect::<Vec<_>>());
    match value {
        Stored::Ring(ring) => of_ring(ring),
        Stored::Poly(poly) => format!("{poly} in {}", of_ring(poly.ring())),
        Stored::Matrix(matrix) => format!("{matrix} of {} columns in {}", matrix.columns(), of_ring(matrix.ring())),
        Stored::Basis(basis) => {
            let remainder = basis.normal_form(&poly(basis.ring(), "x^9 + y"), cx).unwrap();
            format!("{} {} {remainder} in {}", texts(basis.groebner()), basis.is_proved(), of_ring(basis.ring()))
        }
        Stored::Chain(chain) => texts(&chain.all(cx).unwrap()),
        Stored::List(items) => items.iter().map(|item| described(item) + ";").collect(),
        Stored::Record(parts) => parts.iter().map(|(name, part)| format!("{name}: {};", described(part))).collect(),
        other => format!("{other:?}"),
    }
}

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/stored/version-1/{name}.elim"))
}

#[test]
fn the_files_of_version_1_are_read_and_written_alike() {
    let cx = &Context::new();
    for (name, value) in values() {
        assert_eq!(value.to_bytes(cx).unwrap(), fs::read(fixture(name)).unwrap(), "{name}");
        assert_eq!(described(&Stored::load(fixture(name), cx).unwrap()), described(&value), "{name}");
    }
}

#[test]
fn every_cut_and_every_altered_byte_is_refused() {
    let cx = &Context::new();
    let bytes = fs::read(fixture("polynomials")).unwrap();
    let refusal = |bytes: &[u8]| {
        let error = Stored::read(bytes, cx).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Parse, "{error}");
        error.message().to_string()
    };
    for place in 1..bytes.len() {
        assert!(refusal(&bytes[..place]).contains("truncated"));
        let mut altered = bytes.clone();
        altered[place] ^= 1 << (place % 8);
        refusal(&altered);
    }
    assert!(refusal(&[&bytes[..], &[0]].concat()).contains("goes on beyond"));
    assert!(refusal(&[&bytes[..8], &[2], &bytes[9..]].concat()).contains("version 2"));
    assert!(refusal(b"x^2 + y^2 - 1, x - y, and so on").contains("not a file that Eliminant has stored"));
}

#[test]
fn reading_keeps_the_memory_budget() {
    let large = poly(&ring("Z", &[], &["x", "y", "z"], "lex"), "(x + y + z + 1)^40");
    let bytes = Stored::Poly(large).to_bytes(&Context::new()).unwrap();
    let mut frugal = Context::new();
    frugal.set_memory_budget(Some(100_000));
    assert_eq!(Stored::from_bytes(&bytes, &frugal).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn saving_replaces_a_file_whole_or_not_at_all() {
    let cx = &Context::new();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("saving");
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    let path = folder.join("result");
    Stored::Text("first".into()).save(&path, cx).unwrap();
    // A reader that has the former file open must still find all of it. Windows may refuse to replace such a file.
    let opened = (!cfg!(windows)).then(|| fs::File::open(&path).unwrap());
    Stored::Text("second".into()).save(&path, cx).unwrap();
    assert!(opened.is_none_or(|opened| matches!(Stored::read(opened, cx), Ok(Stored::Text(text)) if text == "first")));
    let deep = (0..40).fold(Stored::Truth(true), |inner, _| Stored::List(vec![inner]));
    assert_eq!(deep.save(&path, cx).unwrap_err().kind(), ErrorKind::Limit);
    assert!(matches!(Stored::load(&path, cx), Ok(Stored::Text(text)) if text == "second"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    assert!(Stored::Truth(true).save(folder.join("no/folder"), cx).unwrap_err().message().contains("cannot write"));
}
